package arcflow

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// cell numbers the intervals into which a grid divides a class's working time.
type cell int32

// grid holds the strands' lengths and costs in cells of one size. Unless it is a guide, every rounding goes down, so
// each plan has paths that cost no more than it does.
type grid struct {
	*classes
	shape
	cells   []cell // of each class. The cell of that number holds all later starts
	rounded []rounded
	table   []problem.Cost // the costs of the jobs' arcs
	// timePrices has, in a guide, the price of a unit of time in each cell of each class.
	timePrices [][]float64
}

// rounded is a strand on a grid. A job costs table[offset+t] in the cells t from first to last.
type rounded struct {
	length      cell
	cost        problem.Cost
	first, last cell
	offset      int
}

// shape is what a grid is made from. The horizon is a real time.
type shape struct {
	size, horizon problem.Time
	// A guide rounds lengths to the nearest cell. It bounds nothing, but its lanes are as busy as the real ones.
	guide bool
}

func (c *classes) cellsOf(cl *class, s shape) problem.Time {
	return min(cl.clock.Working(s.horizon), cl.lastStart)/s.size + 1
}

// bytes estimates the memory of a grid, with its network and the arrays of one pass over that.
func (c *classes) bytes(s shape) (bytes float64) {
	for k := range c.list {
		cl := &c.list[k]
		cells := float64(c.cellsOf(cl, s))
		states, families := float64(len(cl.change)), float64(len(cl.members))
		bytes += cells * (states*(families+1)*bytesPerArc + (states+families)*bytesPerNode)
		for _, id := range slices.Concat(cl.members...) {
			curve := c.strands[id].curve
			first, last := float64(curve[0].From/s.size), float64(curve[len(curve)-1].To/s.size)
			perCell := bytesPerArc + 8.0
			if c.strands[id].length < s.size {
				perCell += bytesPerArc + bytesPerNode
			}
			bytes += max(min(last, cells)-first+2, 1) * perCell
		}
	}
	return bytes
}

// newGrid returns nil if the work is stopped.
func (c *classes) newGrid(s shape, work *meter.Meter) *grid {
	g := &grid{classes: c, shape: s, rounded: make([]rounded, len(c.strands))}
	for k := range c.list {
		g.cells = append(g.cells, cell(c.cellsOf(&c.list[k], s)))
	}
	entries := 0
	for id := range c.strands {
		st, r := &c.strands[id], &g.rounded[id]
		r.length, r.cost = g.cellAt(st.class, st.length), st.cost
		if s.guide { // with halves going up and down in turn
			r.length = g.cellAt(st.class, st.length+(s.size-problem.Time(id%2))/2)
			if st.mode != nil && st.length > 0 {
				// Nothing would keep the reward of a job that always runs loose from growing.
				r.length = max(r.length, 1)
			}
		}
		if st.mode != nil {
			r.first, r.last = g.cellAt(st.class, st.curve[0].From), g.cellAt(st.class, st.curve[len(st.curve)-1].To)
			r.offset = entries - int(r.first)
			entries += int(r.last-r.first) + 1
		}
	}
	g.table = slices.Repeat([]problem.Cost{piecewise.Infinite}, entries)
	for id := range c.strands {
		if r := &g.rounded[id]; c.strands[id].mode != nil {
			if g.tabulate(&c.strands[id], r); !work.Spend(5 * int(r.last-r.first+1)) {
				return nil
			}
		}
	}
	for k := range c.list {
		g.bridge(&c.list[k])
	}
	return g
}

// cellAt returns the cell of a working time from 0 on.
func (g *grid) cellAt(class int, t problem.Time) cell {
	return cell(min(t/g.size, problem.Time(g.cells[class])))
}

func (g *grid) time(t cell) problem.Time { return problem.Time(t) * g.size }

// exact reports whether the paths without loose arcs are just the plans.
func (g *grid) exact() bool { return g.size == 1 && g.classes.exact }

func (g *grid) tabulate(st *strand, r *rounded) {
	for _, piece := range st.curve {
		for t, last := g.cellAt(st.class, piece.From), g.cellAt(st.class, piece.To); t <= last; t++ {
			from, to := max(g.time(t), piece.From), piece.To
			if t < last {
				to = g.time(t+1) - 1
			}
			cost, _ := piece.Least(from, to)
			g.table[r.offset+int(t)] = min(g.table[r.offset+int(t)], cost)
		}
	}
}

// bridge lowers the changeovers to the least by way of the jobs that are shorter than a cell, as no path runs those.
func (g *grid) bridge(cl *class) {
	for by, members := range cl.members {
		if !slices.ContainsFunc(members, g.isShort) {
			continue
		}
		for _, row := range cl.change {
			for to, id := range row {
				r, first, second := &g.rounded[id], g.rounded[row[by]], g.rounded[cl.change[by][to]]
				r.length, r.cost = min(r.length, first.length+second.length), min(r.cost, first.cost+second.cost)
			}
		}
	}
}

// costIfAny returns piecewise.Infinite for a start that the grid does not offer.
func (g *grid) costIfAny(s start) problem.Cost {
	if r := &g.rounded[s.strand]; r.first <= s.cell && s.cell <= r.last {
		return g.table[r.offset+int(s.cell)]
	}
	return piecewise.Infinite
}

func (g *grid) isShort(id strandID) bool { return g.rounded[id].length == 0 }

// whollyBy returns how many cells of a class have no start after a working time.
func (g *grid) whollyBy(class int, t problem.Time) cell {
	return g.cellAt(class, max(t+1, 0))
}

// partlyBy returns how many cells of a class have some start that is not after a working time.
func (g *grid) partlyBy(class int, t problem.Time) cell {
	if t < 0 {
		return 0
	}
	return g.cellAt(class, t) + 1
}
