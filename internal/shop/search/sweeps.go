package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	leastSweep = 200_000 // the work that any sweep may take
	further    = 1.3     // how much more room a sweep aims to cross than the last
)

// sweep tries to close a node with exact sweeps, or to raise its bound to its aim, unless splitting it looks cheaper.
func (e *explorer) sweep(c *node, ascent plugin.Work) verdict {
	if c.isRoot && !e.branched {
		return e.deepen(c, ascent)
	}
	if e.splitsAtOnce(c) {
		return open
	}
	began, swept := e.work.Total(), *c
	swept.proof = c.proof.Copy()
	e.fixArcs(&swept, c.aim)
	result := e.sweepOnce(&swept, min(c.aim, e.cutoff()), e.exactLimits(c, ascent))
	if result.Abandoned || result.Cutoff < min(c.aim, e.cutoff()) {
		e.experience.noteGivenUp(c.room(result.Cutoff))
	}
	if result.Abandoned {
		return open
	}
	work := max(e.work.Total()-began-(c.strong.work-swept.strong.work), 0)
	e.experience.noteSwept(c.room(result.Cutoff), result.Peak, float64(e.allowance(ascent))/float64(work+1))
	if e.sweepWork.Add(int64(work)); e.closes(&swept, result) {
		*c = swept
		return closed
	}
	c.best = swept.best
	return later
}

// takeAim sets the cutoff of a node's next sweep. That is the pass's, unless sweeps have never got near it.
func (e *explorer) takeAim(c *node) {
	const nearEnough = 1.15
	c.aim = e.cutoff()
	reach, least := e.experience.reachOfSweeps(), max(c.floor, c.best.bound)
	if room := max(further*reach, nearEnough*c.room(least)); reach > 0 && nearEnough*room < c.room(c.aim) {
		c.aim = min(max(c.cutoffAt(room), least), c.aim)
	}
}

// allowance is the work that a sweep may take before it is given up. That is a few times its node's ascent, and no less
// than a split would take.
func (e *explorer) allowance(ascent plugin.Work) plugin.Work {
	const timesAscent, timesBranching = 4, 2
	return max(timesAscent*ascent, timesBranching*e.experience.workOfBranching(), leastSweep)
}

// exactLimits let a sweep go on until strong branching finds a good split. Each time that the sweep has doubled its
// work, strong branching gets a share of it, or a dive once no branching is left to try.
func (e *explorer) exactLimits(c *node, ascent plugin.Work) labelling.Limits {
	const timesStrongBranching, leastPerArc = 4, 700
	granted := int(min(e.allowance(ascent), math.MaxInt32))
	more := func() int {
		share := plugin.Work(granted) / timesStrongBranching
		// Once a backward sweep has only jobs left that can be on time, it meets all their plans. A beam finds one sooner.
		if beamed := *c; c.graph.Backward {
			e.widen(&beamed, share, e.sweepMemory(c)/8)
		}
		// A trial cannot be stopped halfway, so it waits until the share is worth one.
		if share >= leastPerArc*plugin.Work(c.graph.Size()) {
			e.strongBranch(c, share)
		}
		if e.isPromising(c) && plugin.Work(granted) >= e.allowance(0) {
			return 0
		}
		// A dive takes about half an ascent for each job, and each branching on trial took two.
		if t := &c.strong; t.tried > 0 && len(t.candidates) == 0 && share/plugin.Work(len(e.model.Jobs)) > t.work/plugin.Work(4*t.tried) {
			if plan, cost := e.dive(c, share); cost < e.task.Best() {
				e.offer(plan)
			}
		}
		granted = min(2*granted, math.MaxInt/2)
		return granted / 2
	}
	// A sweep lowers its cutoff if this many more states wait than in any before, as the guess of its work was too low.
	const timesPeak = 4
	leastCrowd := 20_000
	if c.graph.Backward {
		leastCrowd *= 10 // as it begins with a crowd
	}
	return labelling.Limits{
		Width: math.MaxInt, Work: granted, More: more, Latest: e.cutoff, Memory: e.sweepMemory(c), Pool: e.pool, Alternatives: true,
		Crowd: max(leastCrowd, timesPeak*e.experience.peakOfSweeps()), LeastCutoff: max(c.floor, c.best.bound, e.bound()),
	}
}

// sweepMemory leaves room for the node's graph and the one that it came from, for the beams and branches beside the
// sweep, and below the root for the sweeps of other explorers.
func (e *explorer) sweepMemory(c *node) int64 {
	share := e.freeMemory()
	if !c.isRoot {
		share /= int64(e.task.Limits().Threads)
	}
	return (share - 2*network.BytesPerArc*int64(c.graph.Size())) * 2 / 3
}

// sweepOnce passes on the plan and the bound that a sweep finds.
func (e *explorer) sweepOnce(c *node, cutoff problem.Cost, limits labelling.Limits) labelling.Result {
	if c.graph.Empty() {
		e.note(c, claim{cutoff + 1, c.proof})
		return labelling.Result{Bound: cutoff + 1, Cutoff: cutoff}
	}
	result := labelling.Run(c.labels, cutoff, limits, e.work)
	if result.Plan != nil {
		e.offer(e.model.Plan(result.Plan))
	}
	if result.Bound > c.best.bound {
		proof := c.proof.Copy()
		proof.Assignment(c.labels.Multipliers)
		proof.Sweep(result.Alternatives...)
		e.note(c, claim{result.Bound, proof})
	}
	return result
}

// closes reports whether a sweep has closed a node, and if so ends its proof. Another thread may lower the cutoff at any
// time, so one look at it must decide both.
func (e *explorer) closes(c *node, result labelling.Result) bool {
	if result.Bound <= e.cutoff() {
		return false
	}
	if !c.graph.Empty() {
		c.record()
		c.proof.Sweep(result.Alternatives...)
	}
	return true
}

// beams runs ever wider beams within a budget, and reports whether one of them closed the node. Those of the root are
// an errand if memory allows, and then show their result only in the bound.
func (e *explorer) beams(c *node, budget plugin.Work) bool {
	spare := e.memory() / 4
	if !c.isRoot || e.pool == nil || labelling.Bytes(c.graph, 1)+int64(c.graph.Size())*network.BytesPerArc > spare {
		return e.widen(c, budget, e.sweepMemory(c)/2)
	}
	copied, limit := &node{graph: c.graph, labels: c.labels, proof: c.proof.Copy(), isRoot: true}, e.limit
	select {
	case <-e.errands:
	default:
	}
	e.errands <- func(helper *explorer) {
		helper.limit = limit
		helper.widen(copied, budget, spare)
	}
	return false
}

func (e *explorer) widen(c *node, budget plugin.Work, memory int64) bool {
	const narrowest, wider = 64, 6
	end := e.work.Total() + budget + leastSweep/2
	for width := narrowest; ; width *= wider {
		began := e.work.Total()
		result := e.sweepOnce(c, e.cutoff(), labelling.Limits{Width: width, Work: int(min(2*(end-began), math.MaxInt32)), Memory: memory})
		if e.closes(c, result) {
			return true
		}
		if result.Abandoned || e.err != nil || e.work.Total()+2*(e.work.Total()-began) > end {
			return false
		}
	}
}
