// Package construct makes a good plan for a shop without any search, in O(n log n) for like machines.
//
// It gives each job a wish: a time at which it should start. Wishes are made in work time, which leaves the breaks out.
// [Place] then takes the jobs in the order of their wishes, puts each on the machine that is free first, and times the
// result. Every function takes a valid shop whose lengths are all positive or problem.Barred.
package construct

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Plan returns a feasible plan.
func Plan(shop *problem.Shop) problem.Plan {
	if len(shop.Jobs) == 0 {
		return problem.Plan{Schedule: problem.Schedule{}}
	}
	calendars, clock := model.Calendars(shop), newWorkClock(shop)
	place := func(wishes []Wish) (problem.Plan, problem.Cost) {
		for i := range wishes {
			wishes[i].Start = clock.real(wishes[i].Start)
		}
		return Place(shop, calendars, wishes)
	}
	unbroken := clock.translate(shop)
	free := unreleased(unbroken)
	if free == nil {
		plan, _ := place(wishesFor(unbroken))
		return plan
	}
	// Waiting for a job's release pays where the machines have time to spare, and overtaking it where they have not.
	plan, cost := place(dispatch(unbroken))
	if other, otherCost := place(overtake(unbroken, wishesFor(free))); otherCost < cost {
		return other
	}
	return plan
}

// wishesFor takes a shop without breaks and releases.
func wishesFor(shop *problem.Shop) []Wish {
	if due, common := shop.CommonDue(); common {
		return vShape(shop, due)
	}
	return dispatch(shop)
}

func leastLength(shop *problem.Shop, j int) problem.Time {
	least, _ := shop.LengthRange(j)
	return least
}
