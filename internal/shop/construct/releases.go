package construct

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// unreleased returns the shop without its release times, or nil if it has none.
func unreleased(shop *problem.Shop) *problem.Shop {
	if !slices.ContainsFunc(shop.Terms, func(terms problem.Terms) bool { return terms.Release > 0 }) {
		return nil
	}
	free := *shop
	free.Terms = slices.Clone(shop.Terms)
	for j := range free.Terms {
		free.Terms[j].Release = 0
	}
	return &free
}

// overtake reorders wishes that ignore the releases. A job that is not yet released would hold up all that follow it,
// so the first one that is released takes its turn. The machines stay as busy as the wishes had them.
func overtake(shop *problem.Shop, wishes []Wish) []Wish {
	var (
		byRelease = ByTime(len(wishes), func(i int) problem.Time { return shop.Release(wishes[i].Job) })
		reordered = make([]Wish, len(wishes))
		machines  = problem.Time(shop.MachineCount())
		released  queue
		// The pooled machine is free at clock + rest/machines.
		clock, rest problem.Time
	)
	release := func() problem.Time { return shop.Release(wishes[byRelease[0]].Job) }
	for turn := range wishes {
		clock = max(clock, wishes[turn].Start)
		if len(released) == 0 {
			clock = max(clock, release())
		}
		for ; len(byRelease) > 0 && release() <= clock; byRelease = byRelease[1:] {
			released.push(waiter{index: byRelease[0], tiebreak: -byRelease[0]})
		}
		i := released.pop()
		reordered[turn] = Wish{Job: wishes[i].Job, Start: min(clock, wishes[i].Start), Machine: wishes[i].Machine}
		rest += leastLength(shop, wishes[i].Job)
		clock, rest = clock+rest/machines, rest%machines
	}
	return reordered
}
