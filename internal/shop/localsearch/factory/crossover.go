package factory

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
)

// cross returns a child of two layouts. It keeps the precedences.
//
// The jobs that the first parent starts within some window of time keep their places there. Those before and after it
// take their order and their machines from the second parent.
func (s *searcher) cross(a, b construct.Layout) construct.Layout {
	from, to := a[s.random.Below(len(a))].Start, a[s.random.Below(len(a))].Start
	if from, to = min(from, to), max(from, to); s.coin() {
		from = 0
	}
	type entry struct {
		part  int
		start problem.Time
		job   job
	}
	entries, starts, child := make([]entry, len(a)), make([]problem.Time, len(a)), slices.Clone(b)
	for i, j := range s.Order {
		entries[i], starts[i] = entry{0, b[j].Start, j}, a[j].Start
		switch {
		case a[j].Start >= from && a[j].Start < to:
			entries[i].part, entries[i].start, child[j].Machine = 1, a[j].Start, a[j].Machine
		case s.routed && a[j].Start >= to || !s.routed && b[j].Start >= from+(to-from)/2 || from == 0:
			entries[i].part = 2
		}
	}
	slices.SortStableFunc(entries, func(x, y entry) int { return cmp.Or(x.part-y.part, cmp.Compare(x.start, y.start)) })
	slices.Sort(starts)
	for i, e := range entries {
		child[e.job].Start = starts[i]
	}
	s.Work += workToBreed * len(a)
	return child
}

// blend returns a layout halfway between two others, on the machines of the first.
func (s *searcher) blend(a, b construct.Layout) construct.Layout {
	child := slices.Clone(a)
	for j := range child {
		child[j].Start = (a[j].Start + b[j].Start) / 2
	}
	return child
}
