// Package construct makes a good plan for a shop without any search, in O(n log n) for like machines.
//
// It gives each job a wish: a time at which it should start. Wishes are made in work time, which leaves the breaks out.
// [Place] then takes the jobs in the order of their wishes, puts each on the machine that is free first, and times the
// result. Every function takes a valid shop whose lengths are all positive or problem.Barred.
package construct

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// hurriedFrom is the number of jobs from which a construction takes long enough to heed a limit.
const hurriedFrom = 20_000

// Plan returns a feasible plan. Once goOn returns false, it finishes a large shop by the quickest way.
func Plan(shop *problem.Shop, goOn func() bool) problem.Plan {
	if len(shop.Jobs) == 0 {
		return problem.Plan{Schedule: problem.Schedule{}}
	}
	late := func() bool { return len(shop.Jobs) >= hurriedFrom && !goOn() }
	calendars, clock := model.Calendars(shop), newWorkClock(shop)
	place := func(wishes []Wish) (problem.Plan, problem.Cost) {
		for i := range wishes {
			wishes[i].Start = clock.real(wishes[i].Start)
		}
		return placeAll(shop, calendars, wishes, late)
	}
	unbroken := clock.translate(shop)
	if !slices.ContainsFunc(unbroken.jobs, func(job timing.Slot) bool { return job.Release > 0 }) {
		plan, _ := place(unbroken.wishes(late))
		return plan
	}
	// Waiting for a job's release pays where the machines have time to spare, and overtaking it where they have not.
	plan, cost := place(unbroken.dispatch(late))
	if late() {
		return plan
	}
	unreleased := outline{slices.Clone(unbroken.jobs), unbroken.machines}
	for j := range unreleased.jobs {
		unreleased.jobs[j].Release = 0
	}
	if wishes := unreleased.wishes(late); !late() {
		if other, otherCost := place(unbroken.overtake(wishes)); otherCost < cost {
			return other
		}
	}
	return plan
}

// outline is a shop in work time, where it has no breaks, and with each job at its least length.
type outline struct {
	jobs     []timing.Slot
	machines problem.Time
}

// wishes takes an outline without releases.
func (o outline) wishes(late func() bool) []Wish {
	if slices.ContainsFunc(o.jobs, func(job timing.Slot) bool { return job.Due != o.jobs[0].Due }) {
		return o.dispatch(late)
	}
	return o.vShape()
}

func leastLength(shop *problem.Shop, j int) problem.Time {
	least, _ := shop.LengthRange(j)
	return least
}
