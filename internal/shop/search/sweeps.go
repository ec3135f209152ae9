package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// leastSweep is the work that any sweep may take.
const leastSweep = 200_000

// sweep tries to close a node with exact sweeps, unless parting it looks cheaper.
func (e *explorer) sweep(c *node, ascent plugin.Work) verdict {
	if c.isRoot {
		return e.deepen(c, ascent)
	}
	if e.closes(c, e.sweepOnce(c, e.exactLimits(c, ascent))) {
		return closed
	}
	return open
}

// deepen sweeps the root under a rising ceiling, since a sweep far above the optimum costs many times one that just
// reaches it. If the root has to be parted, the pass keeps the ceiling at which that happened.
func (e *explorer) deepen(root *node, ascent plugin.Work) verdict {
	base, passCutoff := root.labels.Float(root.labels.Bound), e.passCutoff
	e.depths.base = base
	for {
		began, c := e.work.Total(), *root
		c.proof, e.passCutoff = root.proof.Copy(), e.depths.next(base, e.bound, e.cutoff(), ascent)
		e.fixArcs(&c, e.cutoff())
		limits := e.exactLimits(&c, ascent)
		limits.Crowd, limits.LeastCutoff = e.depths.crowd(), e.bound
		result := e.sweepOnce(&c, limits)
		if result.Abandoned {
			e.passCutoff = result.Cutoff
		} else {
			e.depths.learn(base, result.Bound, e.work.Total()-began-c.strongBranching.work, result.Cutoff < e.passCutoff)
			e.passCutoff, e.depths.peak = passCutoff, result.Peak
		}
		if isClosed := e.closes(&c, result); isClosed || result.Abandoned || e.err != nil {
			// The pass holds the root's proof.
			root.proof.Become(c.proof)
			c.proof = root.proof
			if *root = c; isClosed {
				return closed
			}
			e.depths.branched = true
			return open
		}
		e.keepImproving()
	}
}

// exactLimits let a sweep go on until a trial finds a good parting. Each time that the sweep has doubled its work, the
// strong branching get their share of it.
func (e *explorer) exactLimits(c *node, ascent plugin.Work) labelling.Limits {
	const timesAscent, timesStrongBranching = 8, 4
	granted := int(min(max(timesAscent*ascent, leastSweep), math.MaxInt32))
	more := func() int {
		if e.strongBranch(c, plugin.Work(granted)/timesStrongBranching); c.strongBranching.arePromising() {
			return 0
		}
		granted = min(2*granted, math.MaxInt/2)
		return granted / 2
	}
	return labelling.Limits{Width: math.MaxInt, Work: granted, More: more, Memory: e.sweepMemory(c), Pool: e.freePool(), Alternatives: true}
}

// sweepMemory leaves room for graphs, and below the root for the sweeps of other explorers.
func (e *explorer) sweepMemory(c *node) int64 {
	if c.isRoot {
		return e.freeMemory() * 2 / 3
	}
	return e.freeMemory() * 2 / 3 / int64(e.task.Limits().Threads)
}

// sweepOnce passes on the plan and the bound that a sweep finds.
func (e *explorer) sweepOnce(c *node, limits labelling.Limits) labelling.Result {
	cutoff := e.cutoff()
	if c.graph.Empty() {
		if c.isRoot {
			e.raise(cutoff+1, c.proof)
		}
		return labelling.Result{Bound: cutoff + 1, Cutoff: cutoff}
	}
	result := labelling.Run(c.labels, cutoff, limits, e.work)
	if result.Plan != nil {
		e.offer(e.model.Plan(result.Plan))
	}
	if c.isRoot && result.Bound > e.bound {
		proof := c.proof.Copy()
		proof.Assignment(c.labels.Multipliers)
		proof.Sweep(result.Alternatives...)
		e.raise(result.Bound, proof)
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

// beams runs ever wider beams within a budget, and reports whether one of them closed the node.
func (e *explorer) beams(c *node, budget plugin.Work) bool {
	const narrowest, wider = 64, 6
	end := e.work.Total() + budget + leastSweep/2
	for width := narrowest; ; width *= wider {
		began := e.work.Total()
		result := e.sweepOnce(c, labelling.Limits{Width: width, Work: int(min(2*(end-began), math.MaxInt32)), Memory: e.sweepMemory(c) / 2})
		if e.closes(c, result) {
			return true
		}
		if result.Abandoned || e.err != nil || e.work.Total()+2*(e.work.Total()-began) > end {
			return false
		}
	}
}
