// Package greedy makes a good plan for a shop without any search, in O(n log n) for like machines.
//
// It gives each job a wish: a time at which it should start. [Place] then takes the jobs in the order of their wishes,
// puts each on the machine that is free first, and times the result. Every function takes a valid shop whose lengths
// are all positive or problem.Barred.
package greedy

import (
	"math"
	"math/bits"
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

// indexBits is enough for the index of any job.
const indexBits = 21

// rank returns 0 to n − 1 in rising order of a key, of which the leading 43 bits count.
func rank(n int, key func(j int) uint64) []int32 {
	keys := make([]uint64, n)
	least, most := uint64(math.MaxUint64), uint64(0)
	for j := range keys {
		keys[j] = key(j)
		least, most = min(least, keys[j]), max(most, keys[j])
	}
	dropped := max(bits.Len64(most-least)-(64-indexBits), 0)
	for j := range keys {
		keys[j] = (keys[j]-least)>>dropped<<indexBits | uint64(j)
	}
	slices.Sort(keys)
	order := make([]int32, n)
	for i, key := range keys {
		order[i] = int32(key & (1<<indexBits - 1))
	}
	return order
}

// ByTime returns 0 to n − 1 in rising order of a time. Times closer than 2^−42 of their range count as equal.
func ByTime(n int, time func(j int) problem.Time) []int32 {
	return rank(n, func(j int) uint64 { return uint64(time(j)) + 1<<63 })
}

// ByRatio returns 0 to n − 1 in rising order of a ratio that is not negative.
func ByRatio(n int, ratio func(j int) float64) []int32 {
	return rank(n, func(j int) uint64 { return math.Float64bits(ratio(j)) })
}
