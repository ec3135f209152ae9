// Package greedy makes a good plan for a shop without any search, in O(n log n) for like machines.
//
// It gives each job a wish: a time at which it should start. [Place] then takes the jobs in the order of their wishes,
// puts each on the machine that is free first, and times the result. Every function takes a valid shop whose lengths
// are all positive or problem.Barred.
package greedy

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// Plan returns a feasible plan.
func Plan(shop *problem.Shop) problem.Plan {
	if len(shop.Jobs) == 0 {
		return problem.Plan{Schedule: problem.Schedule{}}
	}
	calendar := timing.NewCalendar(shop)
	due, common := shop.CommonDue()
	if !common {
		plan, _ := Place(shop, calendar, dispatch(shop))
		return plan
	}
	plan, cost := Place(shop, calendar, vShape(shop, due))
	if slices.ContainsFunc(shop.Terms, func(terms problem.Terms) bool { return terms.Release > 0 }) {
		if other, otherCost := Place(shop, calendar, dispatch(shop)); otherCost < cost {
			return other
		}
	}
	return plan
}

func leastLength(shop *problem.Shop, j int) problem.Time {
	least, _ := shop.LengthRange(j)
	return least
}
