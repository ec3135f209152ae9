package branch

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/problem"
)

// paths holds the cheapest paths of open jobs on one lane. A path may run a job any number of times, but not twice in
// a row.
//
// Time is cut into cells, and lengths and changeovers are rounded down to whole cells. A job pays the least that any
// start in its cell costs. The last cell has no end: there each job may run once, and takes no time. So may a job that is
// shorter than a cell, at any time.
type paths struct {
	origin, width problem.Time
	cells         int // before the last

	steps  []step
	stepOf [MostJobs]int8 // from 1, and 0 for a job that is none
	short  []step
	// changes are those between steps, which may go by way of short jobs.
	changes table

	families []int    // of the steps
	moves    []move   // between families
	starting []choice // by cell and family: the paths that start with a job of it, there or later
	after    []choice // by cell and family: the paths that can follow a job of it that has ended there
	costs    []problem.Cost
	beyond   problem.Cost // what the last cell gains

	// Of the last call of value:
	head     *step // the first job of the best path, or nil
	headCell int
}

// step is a job that paths may run.
type step struct {
	*option
	family, cells int          // its index in families, and its length
	from, to      problem.Time // its starts
	// cost and best are by cell: of the job itself, and of the paths that start with it, there or later.
	cost, best []problem.Cost
}

type move struct {
	cells int
	cost  problem.Cost
}

// choice holds the value of the best path and its first step, and that of the best path with another first step.
type choice struct {
	best, second problem.Cost
	step         int
}

func (c *choice) add(value problem.Cost, step int) {
	switch {
	case value < c.best:
		if step != c.step {
			c.second = c.best
		}
		c.best, c.step = value, step
	case value < c.second && step != c.step:
		c.second = value
	}
}

func (c *choice) without(step int) problem.Cost {
	if c.step == step {
		return c.second
	}
	return c.best
}

func (p *paths) cellOf(t problem.Time) int {
	return int(min((t-p.origin)/p.width, problem.Time(p.cells)))
}

// price sets what a step costs in each cell, less its reward.
func (p *paths) price(r *relaxation, s *step) {
	r.curve = s.Curve(s.from, s.to, r.prices[s.job], r.curve)
	r.work.Spend(10 * len(r.curve))
	for k := range s.cost {
		s.cost[k] = unreachable
	}
	last, reward := len(s.cost)-1, r.rewards[s.job]
	for i := range r.curve {
		piece := &r.curve[i]
		for k, from := min(p.cellOf(piece.From), last), piece.From; from <= piece.To; k++ {
			to := piece.To
			if k < last {
				to = min(to, p.origin+problem.Time(k+1)*p.width-1)
			}
			least, _ := piece.Least(from, to)
			s.cost[k], from = min(s.cost[k], min(least, ceiling)-reward), to+1
		}
	}
}

// solve finds the cheapest paths from each cell, backwards.
func (p *paths) solve(r *relaxation) {
	for i := range p.short {
		p.price(r, &p.short[i])
	}
	p.beyond = 0
	for i := range p.steps {
		p.price(r, &p.steps[i])
		p.beyond += min(p.steps[i].cost[p.cells], 0)
	}
	count := len(p.families)
	for k := p.cells; k >= 0 && count > 0; k-- {
		starting, after := p.starting[k*count:][:count], p.after[k*count:][:count]
		for f := range starting {
			starting[f] = choice{unreachable, unreachable, -1}
		}
		for i := range p.steps {
			s := &p.steps[i]
			best := p.beyond + max(s.cost[k], 0)
			if k < p.cells {
				best = min(s.best[k+1], s.cost[k]+p.after[min(k+s.cells, p.cells)*count+s.family].without(i))
			}
			s.best[k] = best
			starting[s.family].add(best, i)
		}
		for f := range after {
			next := choice{p.beyond, p.beyond, -1}
			for g, move := range p.moves[f*count:][:count] {
				if c := &p.starting[min(k+move.cells, p.cells)*count+g]; c.best+move.cost < next.second {
					next.add(c.best+move.cost, c.step)
					next.add(c.second+move.cost, -1)
				}
			}
			after[f] = next
		}
	}
	r.work.Spend(200*len(p.steps) + p.cells*(8*len(p.steps)+3*count*count))
}

// value returns the least value of a lane's placed jobs and a path after them, and sets its candidates' lookahead.
func (p *paths) value(r *relaxation, l *lane) problem.Cost {
	prefix := r.pricedPrefix(l.tail)
	var gains problem.Cost
	hasShort := false
	for i := range p.short {
		if s := &p.short[i]; r.open.has(s.job) {
			gains, hasShort = gains+min(s.cost[0], 0), true
		}
	}
	value := prefix.Least()
	p.head = nil
	try := func(s *step, first problem.Time, change *changeover) problem.Cost {
		best, cell := p.join(r, prefix, s, first, change.time)
		if best += min(r.scale*change.cost, ceiling); best < value {
			value, p.head, p.headCell = best, s, cell
		}
		return best
	}
	for _, o := range l.candidates {
		if o.lookahead = unreachable; p.stepOf[o.job] > 0 {
			o.lookahead = gains + try(&p.steps[p.stepOf[o.job]-1], o.next, l.changes.at(l.family, o.Job.Family))
		}
	}
	if hasShort { // and then any job may be the first step
		for i := range p.steps {
			if s := &p.steps[i]; r.open.has(s.job) && s.first <= s.last {
				try(s, s.first, p.changes.at(l.family, s.Job.Family))
			}
		}
		for _, o := range l.candidates {
			if slices.ContainsFunc(p.short, func(s step) bool { return s.job == o.job }) {
				o.lookahead = gains + value
			}
		}
	}
	return gains + value
}

// join returns the least value of a prefix and a path that starts with a step, a gap later and not before first. It also
// returns the step's cell.
func (p *paths) join(r *relaxation, prefix piecewise.Prefix, s *step, first, gap problem.Time) (best problem.Cost, cell int) {
	best = unreachable
	least, from := prefix.Least(), p.cellOf(first)
	k, end := from, p.origin+problem.Time(from+1)*p.width-1-gap
	for ; k <= p.cells && least+s.best[k] < best; k, end = k+1, end+p.width {
		for len(prefix) > 1 && (prefix[0].To < end || k == p.cells) {
			prefix = prefix[1:]
		}
		if value := prefix[0].At(max(end, prefix[0].From)) + s.best[k]; value < best {
			best, cell = value, k
		}
	}
	r.work.Spend(20 + 3*(k-from))
	return best, cell
}

// follow visits each run of the best path that value found, with its start.
func (p *paths) follow(visit func(s *step, start problem.Time)) {
	run := func(s *step, k int) { visit(s, min(max(p.origin+problem.Time(k)*p.width, s.from), s.to)) }
	for i := range p.short {
		if s := &p.short[i]; s.cost[0] < 0 {
			visit(s, s.from)
		}
	}
	if p.head == nil {
		return
	}
	count := len(p.families)
	for s, k := p.head, p.headCell; s != nil; {
		for k < p.cells && s.best[k] == s.best[k+1] {
			k++
		}
		if k == p.cells {
			break
		}
		run(s, k)
		prior, end, least := s, min(k+s.cells, p.cells), p.beyond
		s = nil
		for i := range p.steps {
			next := &p.steps[i]
			move := p.moves[prior.family*count+next.family]
			if at := min(end+move.cells, p.cells); next != prior && next.best[at]+move.cost < least {
				s, k, least = next, at, next.best[at]+move.cost
			}
		}
	}
	for i := range p.steps {
		if s := &p.steps[i]; s.cost[p.cells] < 0 {
			run(s, p.cells)
		}
	}
}
