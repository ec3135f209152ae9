package arcflow

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/problem"
)

// extent is the real times between which a job's arcs start and end.
type extent struct{ firstStart, lastStart, firstEnd, lastEnd problem.Time }

// starts returns the first and the last working time that an arc stands for.
func (g *grid) starts(s start) (first, last problem.Time) {
	st := &g.strands[s.strand]
	first, last = max(g.time(s.cell), st.curve[0].From), st.curve[len(st.curve)-1].To
	if s.cell < g.cells[st.class] {
		last = min(last, g.time(s.cell+1)-1)
	}
	return first, last
}

// extents skips the dropped arcs, if that list is not nil. A job without arcs has a negative last start.
func (n *network) extents(dropped []bool) []extent {
	firsts, lasts := slices.Repeat([]cell{-1}, len(n.strands)), make([]cell, len(n.strands))
	n.eachStart(func(i int32, s start) {
		if dropped == nil || !dropped[i] {
			if lasts[s.strand] = s.cell; firsts[s.strand] < 0 {
				firsts[s.strand] = s.cell
			}
		}
	})
	extents := slices.Repeat([]extent{{piecewise.Forever, -1, piecewise.Forever, -1}}, len(n.ofJob))
	for j, ids := range n.ofJob {
		for _, id := range ids {
			if e, mode := &extents[j], n.strands[id].mode; firsts[id] >= 0 {
				first, _ := n.starts(start{id, firsts[id]})
				_, last := n.starts(start{id, lasts[id]})
				e.firstStart, e.firstEnd = min(e.firstStart, mode.RealStart(first)), min(e.firstEnd, mode.RealEnd(first))
				e.lastStart, e.lastEnd = max(e.lastStart, mode.RealStart(last)), max(e.lastEnd, mode.RealEnd(last))
			}
		}
	}
	return extents
}

// trim is without, but also drops the arcs of a job that no arc of a predecessor or successor agrees with. It returns
// nil if a job has none left.
func (n *network) trim(dropped []bool) *network {
	extents := n.extents(dropped)
	if slices.ContainsFunc(extents, func(e extent) bool { return e.lastStart < 0 }) {
		return nil
	}
	if n.routed {
		firsts, lasts := make([]cell, len(n.strands)), make([]cell, len(n.strands))
		for _, j := range n.model.Order {
			ready, end := problem.Time(0), piecewise.Forever
			for _, before := range n.model.Jobs[j].Before {
				ready = max(ready, extents[before.Job].firstEnd+before.Wait)
			}
			for _, id := range n.ofJob[j] {
				st := &n.strands[id]
				first := st.mode.Clock.Working(ready)
				firsts[id], end = n.cellAt(st.class, first), min(end, st.mode.RealEnd(first))
			}
			extents[j].firstEnd = max(extents[j].firstEnd, end)
		}
		for _, j := range slices.Backward(n.model.Order) {
			by, start := n.model.Horizon, problem.Time(-1)
			for _, after := range n.model.Jobs[j].After {
				by = min(by, extents[after.Job].lastStart-after.Wait)
			}
			for _, id := range n.ofJob[j] {
				st := &n.strands[id]
				last := st.mode.EndingBy(by)
				lasts[id], start = n.partlyBy(st.class, last)-1, max(start, st.mode.RealStart(last))
			}
			extents[j].lastStart = min(extents[j].lastStart, start)
		}
		n.eachStart(func(i int32, s start) {
			dropped[i] = dropped[i] || s.cell < firsts[s.strand] || s.cell > lasts[s.strand]
		})
	}
	return n.without(dropped)
}
