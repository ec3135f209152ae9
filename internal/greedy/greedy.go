// Package greedy makes a plan for a shop without any search.
package greedy

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// Plan returns a feasible plan for a valid shop whose lengths are all positive or problem.Barred.
func Plan(shop *problem.Shop) problem.Plan {
	calendar := timing.NewCalendar(shop)
	plan := problem.Plan{Schedule: make(problem.Schedule, len(shop.Jobs)), Machines: make([]problem.Machine, len(shop.Jobs))}
	for j := range shop.Jobs {
		least, _ := shop.LengthRange(j)
		plan.Schedule[j] = problem.Slot{Job: j, Start: max(shop.Release(j), shop.DueOf(j).From-least)}
	}
	slices.SortFunc(plan.Schedule, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) })
	free := make([]problem.Time, shop.MachineCount())
	for i, wish := range plan.Schedule {
		soonest := timing.Forever
		for m := range problem.Machine(len(free)) {
			if length := shop.Length(wish.Job, m); length != problem.Barred {
				if start := max(free[m], wish.Start, calendar.Stretch(m, max(free[m], wish.Start), length).From); start+length < soonest {
					soonest, plan.Schedule[i].Start, plan.Machines[wish.Job] = start+length, start, m
				}
			}
		}
		free[plan.Machines[wish.Job]] = soonest
	}
	return plan
}
