package branch

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const mostCells = 2048

// share returns how likely an option is to be chosen, generously.
func (n *node) share(o *option) float64 { return min(1.5/float64(len(n.jobs[o.job].options)), 1) }

// sizeOfRelaxation returns the most memory that the tables of one relaxation take.
func (n *node) sizeOfRelaxation(cellsPerJob int) (size plugin.Bytes) {
	for _, l := range n.lanes {
		jobs := 1.0
		for _, o := range l.options {
			jobs += n.share(o)
		}
		perCell := 16*len(l.options) + 48*min(len(l.options), len(n.model.Families))
		size += plugin.Bytes(perCell*int(min(float64(cellsPerJob)*jobs, mostCells)) + 16*len(l.changes.entries))
	}
	return size
}

// layOut chooses the steps and the grid of a lane, for the plans of the present node in which no job pays more than room
// above its least cost.
func (p *paths) layOut(r *relaxation, l *lane, room problem.Cost, cellsPerJob int) {
	p.origin, p.steps, p.short, p.families, p.stepOf = r.free(l), p.steps[:0], p.short[:0], p.families[:0], [MostJobs]int8{}
	for _, o := range l.options {
		if r.open.has(o.job) && o.first <= o.last {
			from, to := o.costs.Below(r.jobs[o.job].leastCost + room)
			if from = max(from, o.first); from <= to {
				p.steps = append(p.steps, step{option: o, from: from, to: to})
			}
		}
	}
	p.chooseGrid(r, l, float64(cellsPerJob))
	var bridges []*option
	p.steps = slices.DeleteFunc(p.steps, func(s step) bool {
		if s.Length < p.width {
			s.cost = make([]problem.Cost, 1)
			p.short, bridges = append(p.short, s), append(bridges, s.option)
		}
		return s.Length < p.width
	})
	p.changes = l.changes.byWayOf(bridges, p.changes)
	r.work.Spend(len(p.changes.entries) * len(bridges))

	rows := p.cells + 1
	p.costs = resized(p.costs, 2*rows*len(p.steps))
	for i := range p.steps {
		s := &p.steps[i]
		if s.family = slices.Index(p.families, s.Job.Family); s.family < 0 {
			s.family, p.families = len(p.families), append(p.families, s.Job.Family)
		}
		s.cells, s.cost, s.best = p.cellOf(p.origin+s.Length), p.costs[2*i*rows:][:rows], p.costs[(2*i+1)*rows:][:rows]
		p.stepOf[s.job] = int8(i + 1)
	}
	p.moves = p.moves[:0]
	for _, from := range p.families {
		for _, to := range p.families {
			change := p.changes.at(from, to)
			p.moves = append(p.moves, move{p.cellOf(p.origin + change.time), min(r.scale*change.cost, ceiling)})
		}
	}
	p.starting, p.after = resized(p.starting, rows*len(p.families)), resized(p.after, rows*len(p.families))
}

func resized[T any](list []T, size int) []T { return slices.Grow(list[:0], size)[:size] }

// chooseGrid covers the time in which the lane is likely to be busy. Any grid gives a valid bound.
func (p *paths) chooseGrid(r *relaxation, l *lane, cellsPerJob float64) {
	var latest, wished, divisor problem.Time
	var jobs, load float64
	for _, s := range p.steps {
		var change float64
		for _, prior := range p.steps {
			time := l.changes.at(prior.Job.Family, s.Job.Family).time
			change, divisor = change+float64(time)/float64(len(p.steps)), gcd(divisor, time)
		}
		share := r.share(s.option)
		jobs, load = jobs+share, load+share*(float64(s.Length)+change)
		latest, wished, divisor = max(latest, s.to), max(wished, s.from, min(s.settled, s.to)), gcd(divisor, s.Length)
	}
	span := max(min(latest+1, wished+problem.Time(load))-p.origin, 1)
	p.width = 1 + (span-1)/problem.Time(min(cellsPerJob*(jobs+1), mostCells))
	// A width that divides all lengths and changeovers loses nothing in rounding them.
	for parts := min(divisor/p.width, mostCells); parts > 0; parts-- {
		if divisor%parts == 0 {
			p.width = divisor / parts
			break
		}
	}
	p.cells = int(1 + (span-1)/p.width)
}

func gcd(a, b problem.Time) problem.Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
