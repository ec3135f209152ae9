package paths

import (
	"math"

	"github.com/cddsolve/cddsolve/dp/internal/sweep"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// leastSweep is the work that any sweep may take.
const leastSweep = 200_000

// sweep tries to close a case with exact sweeps, unless parting it looks cheaper. At the root it deepens: the aim rises from
// one sweep to the next, since a sweep far above the optimum costs many times one that just reaches it.
func (e *explorer) sweep(c *subcase, pricing plugin.Work) verdict {
	for {
		aim, began, shallow := e.aim(), e.work.Total(), c
		limits := sweep.Limits{Width: math.MaxInt, Memory: e.sweepMemory(c), Crew: e.freeCrew()}
		// Each time that the sweep has doubled its work, a share of that goes into trials.
		granted := int(min(max(4*pricing, leastSweep), math.MaxInt32))
		limits.Work, limits.More = granted, func() int {
			if e.tryQuestions(c, plugin.Work(granted)/4); c.trials.arePromising() {
				return 0
			}
			granted = min(2*granted, math.MaxInt/2)
			return granted / 2
		}
		tried := c.trials.work
		base := c.labels.Float(c.labels.Bound)
		if c.isRoot {
			aim, limits.Crowd, limits.LeastAim = e.depths.next(base, e.bound, aim, pricing), e.depths.crowd(), e.bound
			shallow = e.within(c, aim)
		}
		result := e.sweepOnce(shallow, aim, limits)
		used := e.work.Total() - began - (c.trials.work - tried)
		if result.Abandoned || e.err != nil {
			return open
		}
		if c.isRoot {
			e.depths.learn(base, result, used)
		}
		if result.Bound > e.aim() {
			c.proof.Become(shallow.proof)
			return closed
		}
		e.keepImproving()
	}
}

// sweepMemory leaves room for graphs, and below the root for the sweeps of other explorers.
func (e *explorer) sweepMemory(c *subcase) int64 {
	if c.isRoot {
		return e.freeMemory() * 2 / 3
	}
	return e.freeMemory() * 2 / 3 / int64(e.task.Limits().Threads)
}

// within returns a copy of a case without the offers that a lower aim rules out.
func (e *explorer) within(c *subcase, aim problem.Cost) *subcase {
	shallow := *c
	shallow.proof = c.proof.Copy()
	e.drop(&shallow, aim)
	return &shallow
}

// sweepOnce passes on the plan and the bound that a sweep finds. If that bound passes the aim, the case's proof is whole.
func (e *explorer) sweepOnce(c *subcase, aim problem.Cost, limits sweep.Limits) sweep.Result {
	if c.graph.Empty() {
		if c.isRoot {
			e.raise(aim+1, c.proof)
		}
		return sweep.Result{Bound: aim + 1}
	}
	result := sweep.Run(c.labels, aim, limits, e.work)
	if result.Plan != nil {
		e.offer(e.floor.Plan(result.Plan))
	}
	if result.Bound > e.aim() {
		c.record()
		c.proof.Sweep()
	} else if c.isRoot && result.Bound > e.bound {
		proof := c.proof.Copy()
		proof.Prices(c.labels.Prices)
		proof.Sweep()
		e.raise(result.Bound, proof)
	}
	return result
}

// beams runs ever wider beams within a budget, and reports whether one of them closed the case.
func (e *explorer) beams(c *subcase, budget plugin.Work) bool {
	const narrowest, wider = 64, 6
	end := e.work.Total() + budget + leastSweep/2
	for width := narrowest; ; width *= wider {
		began := e.work.Total()
		result := e.sweepOnce(c, e.aim(), sweep.Limits{Width: width, Work: int(min(2*(end-began), math.MaxInt32)), Memory: e.sweepMemory(c) / 2})
		if result.Bound > e.aim() {
			return true
		}
		if result.Abandoned || e.err != nil || e.work.Total()+2*(e.work.Total()-began) > end {
			return false
		}
	}
}
