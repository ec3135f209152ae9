package branch

import (
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/retime"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// rootRounds and rounds bound the steps of one tuning.
	rootRounds, rounds = 400, 50
	// A tuning ends when a step promises less than this part of the way to the cutoff, or a tenth of that at the root.
	leastPromise = 0.005
)

// tune returns a relaxation for the present node, with multipliers that it improves from those of another, or from
// none. Floats only guide it: the multipliers are rounded to integers before they count.
func (s *search) tune(here *level, from *relaxation) *relaxation {
	apart, cutoff := s.boundApart(), s.cutoff()
	if apart >= cutoff {
		return from
	}
	if here.relaxation == nil {
		if s.room < s.relaxationSize {
			return from
		}
		here.relaxation, s.room = newRelaxation(s.node), s.room-s.relaxationSize
	}
	r, steps, worthwhile := here.relaxation, rounds, leastPromise
	if len(s.Order) == 0 {
		steps, worthwhile = rootRounds, leastPromise/10
	}
	cells := s.coarseCells
	if s.meter.Total()-s.began > s.coarseWork {
		cells = s.fineCells
	}
	for l := range r.paths {
		if r.paths[l].layOut(r, &r.lanes[l], cutoff-1-apart, cells); s.stopped() {
			return nil
		}
	}
	b := newBundle(r.pointOf(from), len(r.jobs))
	for range steps {
		r.solveAt(b.point)
		value, goal := r.value(), r.scale*s.cutoff()
		if value > goal-r.scale || s.stopped() {
			r.record(s.log)
			return r
		}
		b.learn(float64(value), r.slope(), float64(goal))
		if s.meter.Spend(b.step()); b.promised < worthwhile*(float64(goal)-b.height) {
			break
		}
	}
	r.solveAt(b.centre)
	r.record(s.log)
	return r
}

// pointOf returns the multipliers of another relaxation, or some to start with: a reward for each job, and then the two
// tolls of each link for one tollUnit.
func (r *relaxation) pointOf(from *relaxation) []float64 {
	point := make([]float64, len(r.jobs), len(r.jobs)+2*len(r.links))
	for j := range r.jobs {
		if point[j] = float64(r.scale * r.jobs[j].leastCost); from != nil {
			point[j] = float64(from.rewards[j])
		}
	}
	for i, link := range r.links {
		var tolls sides[problem.Cost]
		// A job whose start is fixed needs no toll, since it has set the first starts of those that wait for it.
		if from != nil && (r.open.has(link.from) || r.firsts[link.from] < r.lasts[link.from]) {
			tolls = from.tolls[i]
		}
		point = append(point, float64(tolls[0])*r.tollUnit, float64(tolls[1])*r.tollUnit)
	}
	return point
}

func (r *relaxation) solveAt(point []float64) {
	rounded := func(x float64, most problem.Cost) problem.Cost {
		return min(max(problem.Cost(min(max(x, -1e18), 1e18)), -most), most)
	}
	for j := range r.rewards {
		r.rewards[j] = rounded(point[j], ceiling)
	}
	most := ceiling / problem.Cost(2*r.model.Horizon+1) / problem.Cost(len(r.links)+1)
	for i, toll := range point[len(r.jobs):] {
		r.tolls[i/2][i%2] = max(rounded(toll/r.tollUnit, most), 0)
	}
	r.solve()
}

// slope returns a subgradient of the last value, from the best paths and the timing of the placed jobs before them.
func (r *relaxation) slope() []float64 {
	slope := make([]float64, len(r.jobs)+2*len(r.links))
	tolls := slope[len(r.jobs):]
	count := func(i int, times sides[problem.Time], sign float64) {
		tolls[2*i] += sign * float64(times[0]) / r.tollUnit
		tolls[2*i+1] += sign * float64(times[1]) / r.tollUnit
	}
	run := func(j int, start, end problem.Time) {
		for i, link := range r.links {
			if link.from == j {
				count(i, link.split(end+link.wait), 1)
			} else if link.to == j {
				count(i, link.split(start), -1)
			}
		}
	}
	for j := range r.jobs {
		if r.open.has(j) {
			slope[j] = 1
		}
	}
	for i, link := range r.links {
		count(i, r.sureSlack(link), 1)
	}
	for l := range r.lanes {
		p, lane, by := &r.paths[l], &r.lanes[l], piecewise.Forever
		p.follow(func(s *step, start problem.Time) {
			slope[s.job]--
			run(s.job, s.RealStart(start), s.RealEnd(start))
		})
		if p.head != nil && p.headCell < p.cells {
			by = max(p.origin+problem.Time(p.headCell+1)*p.width-1-lane.changes.at(lane.family, p.head.Job.Family).time, p.origin)
		}
		for j := lane.tail; j != retime.None && r.linked; j = r.Prior[j] {
			start := r.prefixes[j].BestEnd(by) - r.Modes[j].Length
			run(j, r.Modes[j].RealStart(start), r.Modes[j].RealEnd(start))
			by = start - r.Gap[j]
		}
	}
	return slope
}
