package factories

import "slices"

// unreachable is the value of a job in a cell in which it cannot start.
const unreachable cost = 1 << 61

// grid cuts a lane's working time into cells. The last has no end.
type grid struct {
	origin, width time
	cells         int // before the last
}

// cellsIn returns how many whole cells a span of time covers, and at most all.
func (g *grid) cellsIn(span time) int { return int(min(span/g.width, time(g.cells))) }

// byCell returns the least value of a curve, or endless, in so many cells from a first one on.
func (g *grid) byCell(c curve, first, count int) []cost {
	least := slices.Repeat([]cost{endless}, max(count, 0))
	for _, p := range c {
		for k := max(g.cellsIn(p.from-g.origin), first); k <= min(g.cellsIn(p.to-g.origin), first+count-1); k++ {
			from, to := max(p.from, g.origin+time(k)*g.width), p.to
			if k < g.cells {
				to = min(to, g.origin+time(k+1)*g.width-1)
			}
			least[k-first] = min(least[k-first], p.least(from, to))
		}
	}
	return least
}
