package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
)

// node is a set of plans: those of a graph.
type node struct {
	graph       *network.Graph // nil once it is closed
	multipliers *assignment.Search
	proof       *steps.Proof
	coarse      bool         // refining did not pay
	isRoot      bool         // it holds every plan within the cutoff, so its bound is the shop's
	best        claim        // of its own
	floor       problem.Cost // the best bound of it or of a node above, when its turn began

	labels    *network.Labels // of the graph, under the latest multipliers
	recorded  bool            // the proof's last multipliers are those
	mix       *assignment.Mix
	potential float64      // the bound that the best multipliers would give, roughly
	aim       problem.Cost // the cutoff of its next sweep
	strong    strongBranching
}

// claim is a bound on the plans of a node, with its proof.
type claim struct {
	bound problem.Cost
	proof *steps.Proof
}

// bytes returns the memory of a node that waits.
func (c *node) bytes() int64 {
	const bytesPerJob = 320 // for the multipliers and the steps that their search remembers
	return int64(c.graph.Size())*network.BytesPerArc/2 + bytesPerJob*int64(len(c.graph.Model.Jobs))
}

// note keeps the better claim for a node. That of the root holds for the shop.
func (e *explorer) note(c *node, found claim) {
	if found.bound > c.best.bound {
		if c.best = found; c.isRoot {
			e.raise(found.bound, found.proof)
		}
	}
}

// close leaves nothing of a closed node but its claim.
func (e *explorer) close(c *node) { *c = node{proof: c.proof, best: claim{e.cutoff() + 1, c.proof}} }

// verdict is how the work on a node ended.
type verdict int

const (
	open      verdict = iota
	closed            // it holds no plan within the cutoff
	later             // a sweep has raised its bound, and the next must wait for its turn
	abandoned         // the run was stopped, or the numbers do not fit
)

const (
	mostGrowth    = 8 // of a graph, when it is refined
	trackedAtOnce = 8 // jobs
	// A backward graph may grow sixfold when it is refined, and a large one is not worth the trial.
	mostBackwardArcs = 150_000
	leastGain        = 0.05 // the share of the gap that refining must gain each time that it doubles a graph
)

// tighten ascends on a node, refines it and sweeps it, unless it is better split.
func (e *explorer) tighten(c *node) verdict {
	began := e.work.Total()
	v := e.ascend(c, e.spread)
	// The root is refined in any case, as all nodes gain by that.
	if v == open && !c.isRoot {
		e.wish(c.mix.MeanStarts())
		if e.keepImproving(); e.splitsAtOnce(c) {
			return open
		}
	}
	for v == open {
		e.keepImproving()
		spent := e.work.Total() - began
		if !c.coarse && e.beams(c, spent/2) {
			return closed
		}
		began = e.work.Total()
		before, proof := *c, c.proof.Copy()
		if c.coarse || !e.refine(c) {
			return e.sweep(c, spent)
		}
		if v = e.ascend(c, e.spread); v == open && !e.paid(before.labels, c.labels) {
			*c = before
			c.proof.Become(proof)
			c.coarse = true
			return e.sweep(c, spent)
		}
	}
	return v
}

// paid reports whether refining raised the bound by enough for the arcs that it added.
func (e *explorer) paid(before, after *network.Labels) bool {
	gain := (after.Float(after.Bound) - before.Float(before.Bound)) / before.Float(max(before.Gap(e.cutoff()), 0)+1)
	if e.model.Machines() == 1 {
		gain *= 2 // refining alone ends in a proof there, and branching gains little
	}
	return gain >= leastGain*math.Log2(float64(after.Graph.Size())/float64(before.Graph.Size()))
}

// refine removes false paths, if the weighted paths lean on any and the graph does not grow too much.
func (e *explorer) refine(c *node) bool {
	if c.graph.Backward && c.graph.Size() > mostBackwardArcs {
		return false
	}
	tracked := c.mix.Repeated(e.random, e.work)
	if len(tracked) == 0 {
		return false
	}
	var refined *network.Graph
	most := min(e.mostArcs(), mostGrowth*c.graph.Size()+10000)
	if c.graph.Adjacent {
		tracked = tracked[:min(len(tracked), trackedAtOnce, network.MostTracked)]
		cutoff := e.cutoff()
		if refined = c.labels.Augment(tracked, c.labels.Gap(cutoff), most, e.work); refined != nil {
			c.record()
			c.proof.Augment(cutoff, tracked)
		}
	} else if refined = c.graph.AdjacentDominance(most, e.work); refined != nil {
		c.proof.AdjacentDominance()
	}
	if refined == nil {
		return false
	}
	if c.isRoot {
		e.task.Logf("refined the network from %d to %d arcs", c.graph.Size(), refined.Size())
	}
	c.graph, c.multipliers, c.strong = refined, c.multipliers.Warmed(1), strongBranching{}
	return true
}
