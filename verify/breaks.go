package verify

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// breakIndex holds the breaks of all machines and then those of each one, in order of their beginning.
type breakIndex [][]indexedBreak

type indexedBreak struct {
	from problem.Time
	// Of this break and those before it, the one with the index last ends latest, at until.
	until problem.Time
	last  int
}

// newBreakIndex returns nil for a shop without breaks.
func newBreakIndex(shop *problem.Shop) breakIndex {
	if len(shop.Breaks) == 0 {
		return nil
	}
	index := make(breakIndex, shop.MachineCount()+1)
	for i, b := range shop.Breaks {
		if b.From < b.To {
			index[b.Machine+1] = append(index[b.Machine+1], indexedBreak{b.From, b.To, i})
		}
	}
	for _, list := range index {
		slices.SortStableFunc(list, func(a, b indexedBreak) int { return cmp.Compare(a.from, b.from) })
		for i := 1; i < len(list); i++ {
			if before := list[i-1]; before.until >= list[i].until {
				list[i].until, list[i].last = before.until, before.last
			}
		}
	}
	return index
}

// during returns the index in Shop.Breaks of a break that stops a machine at some time between start and end.
func (index breakIndex) during(m problem.Machine, start, end problem.Time) (int, bool) {
	if index == nil {
		return 0, false
	}
	for _, list := range [...][]indexedBreak{index[0], index[m+1]} {
		begun := sort.Search(len(list), func(i int) bool { return list[i].from >= end })
		if begun > 0 && list[begun-1].until > start {
			return list[begun-1].last, true
		}
	}
	return 0, false
}
