package branch

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/problem"
)

// bound returns a cost that no plan of the node is below, unless it is at least the cutoff. If it is lower, the lanes
// hold their candidates.
func (n *node) bound(relaxed *relaxation, cutoff problem.Cost) problem.Cost {
	bound := n.boundApart()
	if bound < cutoff && relaxed != nil {
		bound = max(bound, relaxed.bound(cutoff))
	}
	return bound
}

// boundApart lets each open job take its cheapest start as if it were the only one, after its predecessors. It sets the
// first starts of their options, and the candidates of the lanes.
func (n *node) boundApart() problem.Cost {
	for l := range n.lanes {
		n.lanes[l].candidates = n.lanes[l].candidates[:0]
	}
	bound := n.leastCost()
	for _, j := range n.model.Order {
		if !n.open.has(j) {
			continue
		}
		job, ready := &n.jobs[j], n.model.Jobs[j].Release
		for _, before := range n.model.Jobs[j].Before {
			ready = max(ready, n.jobs[before.Job].firstEnd+before.Wait)
		}
		job.firstEnd, job.leastCost = piecewise.Forever, piecewise.Infinite
		work := 10 + 40*len(job.options)
		for _, o := range job.options {
			if n.setStarts(o, ready); o.first <= o.last {
				cost, _ := o.costs.Least(o.first)
				work += len(o.costs)
				job.firstEnd, job.leastCost = min(job.firstEnd, o.RealEnd(o.first)), min(job.leastCost, cost)
			}
		}
		n.work.Spend(work)
		if job.leastCost == piecewise.Infinite {
			return piecewise.Infinite
		}
		bound += job.leastCost
	}
	return bound
}

// setStarts takes the real time at which an option's job is ready.
func (n *node) setStarts(o *option, ready problem.Time) {
	l := &n.lanes[o.Lane]
	if l.jobs&n.open&^l.asleep == 0 {
		o.first = piecewise.Forever
		return
	}
	ready, free := o.Clock.Working(ready), n.free(l)
	o.first = o.Fit(max(ready, free+l.detour.at(l.family, o.Job.Family).time))
	if l.asleep.has(o.job) {
		return
	}
	if o.next = o.Fit(max(ready, free+l.changes.at(l.family, o.Job.Family).time)); o.next <= o.last {
		l.candidates = append(l.candidates, o)
	}
}

// dropCandidates puts to sleep those of a lane whose lookahead passes a limit.
func (l *lane) dropCandidates(limit problem.Cost) {
	l.candidates = slices.DeleteFunc(l.candidates, func(o *option) bool {
		if o.lookahead > limit {
			l.asleep |= only(o.job)
		}
		return o.lookahead > limit
	})
}
