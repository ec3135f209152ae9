package construct

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Resemble lets like machines trade their work, at the same times, so that more jobs are on their old machines. A search
// does not tell such machines apart, and would otherwise move most jobs for nothing.
func Resemble(f *model.Factory, layout, old Layout) {
	const passes = 20
	lanes, changeovers := make([][]int32, len(f.Calendars)), f.NewChangeovers()
	for _, j := range ByTime(len(layout), func(j int) problem.Time { return layout[j].Start }) {
		if m := layout[j].Machine; f.Length(j, m) > 0 {
			lanes[m] = append(lanes[m], j)
		} else if old[j] != Unplaced && f.Length(j, old[j].Machine) == 0 {
			layout[j].Machine = old[j].Machine
		}
	}
	for pass, traded, budget := 0, true, 100*passes*len(layout); pass < passes && traded; pass++ {
		traded = false
		tried := map[[2]problem.Machine]bool{}
		for j := 0; j < len(layout) && budget > 0; j++ {
			a, b := layout[j].Machine, old[j].Machine
			if old[j] == Unplaced || a == b || tried[[2]problem.Machine{a, b}] {
				continue
			}
			tried[[2]problem.Machine{a, b}], budget = true, budget-len(lanes[a])-len(lanes[b])
			if f.Calendars[a].SameShifts(&f.Calendars[b]) && changeovers.Shared(a, b) && f.Mounted[a] == f.Mounted[b] {
				traded = trade(f, layout, old, lanes, a, b) || traded
			}
		}
	}
}

// trade cuts the work of two machines wherever neither is in a job, and exchanges each piece for which that pays. With
// changeovers there is only one piece.
func trade(f *model.Factory, layout, old Layout, lanes [][]int32, a, b problem.Machine) (traded bool) {
	both := slices.Concat(lanes[a], lanes[b])
	order := ByTime(len(both), func(i int) problem.Time { return layout[both[i]].Start })
	for i, at := range order {
		order[i] = both[at]
	}
	lanes[a], lanes[b] = lanes[a][:0], lanes[b][:0]
	for len(order) > 0 {
		size, gain, alike, busy := 0, 0, true, problem.Time(0)
		for ; size < len(order) && (size == 0 || f.Families() > 1 || layout[order[size]].Start < busy); size++ {
			j := order[size]
			m := layout[j].Machine
			_, end := f.Calendars[m].Run(layout[j].Start, f.Length(j, m))
			busy, alike = max(busy, end), alike && f.Length(j, a) == f.Length(j, b)
			gain += count(old[j].Machine == a+b-m) - count(old[j].Machine == m)
		}
		for _, j := range order[:size] {
			if alike && gain > 0 {
				layout[j].Machine, traded = a+b-layout[j].Machine, true
			}
			lanes[layout[j].Machine] = append(lanes[layout[j].Machine], j)
		}
		order = order[size:]
	}
	return traded
}
