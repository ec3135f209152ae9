package factories

import (
	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// paths holds the least values of the paths of open jobs on one lane. A path may run a job any number of times, but not
// twice in a row. Every rounding to the grid goes down.
type paths struct {
	grid

	// By the lane's options. A job is long if it has best, and short if it has not and isShort says so.
	best    [][]cost // by cell: of the paths that begin with it, there or later
	isShort []bool
	gains   []cost // of running a short job once, or not at all
	losses  []cost // what the last value grows by if the job comes next

	changes table // by way of short jobs
}

func (p *paths) readGrid(lines *frame.Reader) error {
	width, err := lines.Number(1, int64(never))
	if err != nil {
		return err
	}
	cells, err := lines.Number(0, min(mostCells, int64(never)/width))
	p.width, p.cells = time(width), int(cells)
	return err
}

func (p *prices) ofChange(c change) cost {
	return cost(exact.Product(int64(p.scale), int64(c.cost)).Clamp(0, int64(ceiling)))
}

// find solves the paths of a node, for its plans in which no open job pays more than room above its least cost.
func (p *paths) find(n *node, l *lane, priced *prices, room cost) error {
	count := len(l.options)
	p.origin, p.best, p.isShort, p.gains, p.losses = n.free(l), make([][]cost, count), make([]bool, count), make([]cost, count), make([]cost, count)
	var long []int
	var short []*option
	var beyond cost // what the last cell gains
	for i, o := range l.options {
		if !n.isOpen(o.job) {
			continue
		}
		offer, j := &n.offers[o.index], o.job.index
		first, last := offer.costs.upTo(n.runs[j].leastCost + room)
		if first = max(first, offer.soonest); first > last {
			continue
		}
		n.buffer = o.curve(first, last, priced.tariffs[j], n.buffer)
		if p.isShort[i] = o.length < p.width; p.isShort[i] {
			short, p.gains[i] = append(short, o), min(min(n.buffer.leastFrom(first), ceiling)-priced.rewards[j], 0)
		} else {
			long, p.best[i] = append(long, i), p.byCell(n.buffer, 0, p.cells+1)
			for k, least := range p.best[i] {
				if p.best[i][k] = unreachable; least < endless {
					p.best[i][k] = min(least, ceiling) - priced.rewards[j]
				}
			}
			beyond += min(p.best[i][p.cells], 0)
		}
	}
	p.changes = n.fronts[l.index].changes.byWayOf(short)
	type move struct {
		cells int
		cost  cost
		best  []cost
	}
	moves := make([][]move, count)
	for _, i := range long {
		p.best[i][p.cells] = beyond + max(p.best[i][p.cells], 0)
		for _, next := range long {
			if c := p.changes.at(l.options[i].family, l.options[next].family); next != i {
				moves[i] = append(moves[i], move{p.cellsIn(l.options[i].length) + p.cellsIn(c.time), priced.ofChange(c), p.best[next]})
			}
		}
	}
	// Until its turn, best holds what the job itself pays in a cell.
	for k := p.cells - 1; k >= 0; k-- {
		for _, i := range long {
			best, rest := p.best[i], beyond
			if best[k] < unreachable {
				for _, m := range moves[i] {
					rest = min(rest, m.cost+m.best[min(k+m.cells, p.cells)])
				}
			}
			best[k] = min(best[k+1], best[k]+rest)
		}
		if err := n.m.budget.Err(); err != nil {
			return err
		}
	}
	return nil
}

// value returns the least value of a lane's placed jobs and a path after them, and sets the losses.
func (p *paths) value(n *node, l *lane, priced *prices) cost {
	f := &n.fronts[l.index]
	placed := priced.upTo(f.tail)
	begin := func(i int, first time, changes table) cost {
		if p.best[i] == nil || first == never {
			return endless
		}
		c := changes.at(n.family(l), l.options[i].family)
		return p.join(placed, p.best[i], first, c.time) + priced.ofChange(c)
	}
	value, gains, hasShort := placed.least(), cost(0), false
	for i, o := range l.options {
		if p.losses[i] = endless; n.isOpen(o.job) {
			p.losses[i] = begin(i, n.offers[o.index].next, f.changes)
			value, gains, hasShort = min(value, p.losses[i]), gains+p.gains[i], hasShort || p.isShort[i]
		}
	}
	for i, o := range l.options {
		if hasShort && n.isOpen(o.job) {
			value = min(value, begin(i, n.offers[o.index].soonest, p.changes))
		}
	}
	for i, o := range l.options {
		switch {
		case p.isShort[i] || !n.isOpen(o.job) || n.offers[o.index].next == never:
			p.losses[i] = 0
		case p.losses[i] < endless:
			p.losses[i] -= value
		}
	}
	return value + gains
}

// join returns the least value of a prefix and a path that begins a gap after it, and not before first.
func (p *paths) join(placed prefix, best []cost, first, gap time) cost {
	least := placed.least()
	value := least + best[p.cells]
	for k := p.cellsIn(first - p.origin); k < p.cells && least+best[k] < value; k++ {
		end := p.origin + time(k+1)*p.width - 1 - gap
		for len(placed) > 1 && placed[0].to < end {
			placed = placed[1:]
		}
		value = min(value, placed[0].at(max(end, placed[0].from))+best[k])
	}
	return value
}
