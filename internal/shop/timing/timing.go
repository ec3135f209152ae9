// Package timing finds when jobs should end, once their machines and their order on each are fixed.
//
// A stretch is the time between two breaks of a machine. Within one stretch the cost is convex in the end times, and
// [Timer] finds its minimum in O(n log n). Breaks destroy that convexity, so [Best] then runs a dynamic programme over
// piecewise linear functions. The time of neither depends on the size of the lengths.
package timing

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Slot is a job on a machine, with all that its timing depends on.
type Slot struct {
	Job         int
	End, Length problem.Time
	model.Terms
}

// NewSlot returns job j of a shop on a machine, without an end.
func NewSlot(shop *problem.Shop, j int, m problem.Machine) Slot {
	return Slot{Job: j, Length: shop.Length(j, m), Terms: model.TermsOf(shop, j)}
}

// Start returns when the job starts.
func (s *Slot) Start() problem.Time { return s.End - s.Length }

// Best returns the cheapest plan of a valid shop that runs each machine's jobs in the given order. No job may be on a
// machine that cannot run it. Jobs of length 0 ignore the order, and end at their cheapest moment.
//
// exact is false if a machine has so many jobs and breaks that the programme would need more than about 200 MB. The
// plan is then feasible, and the best one for the stretches that it puts the jobs in.
func Best(shop *problem.Shop, sequences [][]int) (plan problem.Plan, exact bool) {
	plan = problem.Plan{Schedule: make(problem.Schedule, 0, len(shop.Jobs)), Machines: make([]problem.Machine, len(shop.Jobs))}
	exact = true
	calendars := model.Calendars(shop)
	var timer Timer
	var slots []Slot
	for i, sequence := range sequences {
		m, calendar := problem.Machine(i), &calendars[i]
		slots = slots[:0]
		for _, j := range sequence {
			plan.Machines[j] = m
			if slot := NewSlot(shop, j, m); slot.Length > 0 {
				slots = append(slots, slot)
			} else {
				plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: slot.BestStart(0)})
			}
		}
		if !calendar.Stops() || !aroundBreaks(calendar, slots, maxPieces) {
			timer.Time(slots, problem.Window{To: model.Forever})
			if calendar.Stops() {
				exact = false
				for k, free := 0, problem.Time(0); k < len(slots); k, free = k+1, slots[k].End {
					slots[k].End = calendar.End(max(free, slots[k].Start()), slots[k].Length)
				}
				timer.TimeStretches(calendar, slots)
			}
		}
		for i := range slots {
			plan.Schedule = append(plan.Schedule, problem.Slot{Job: slots[i].Job, Start: slots[i].Start()})
		}
	}
	return plan, exact
}
