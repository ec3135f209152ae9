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
	graph       *network.Graph
	multipliers *assignment.Search
	proof       *steps.Proof
	coarse      bool         // refining did not pay
	enough      problem.Cost // if positive, a bound at which an ascent pauses
	isRoot      bool         // it holds every plan within the cutoff, so its bound is the shop's

	labels    *network.Labels // of the graph, under the latest multipliers
	recorded  bool            // the proof's last multipliers are those
	mix       *assignment.Mix
	potential float64 // the bound that the best multipliers would give, roughly
	strong    strongBranching
}

// verdict is how the work on a node ended.
type verdict int

const (
	open      verdict = iota
	closed            // it holds no plan within the cutoff
	abandoned         // the run was stopped, or the numbers do not fit
)

const (
	mostGrowth    = 8    // of a graph, when it is refined
	trackedAtOnce = 8    // jobs
	leastGain     = 0.05 // the share of the gap that refining must gain each time that it doubles a graph
)

// tighten ascends on a node, sweeps it and refines it, until it is closed or only branching can help.
func (e *explorer) tighten(c *node) verdict {
	began := e.work.Total()
	v := e.ascend(c, e.spread)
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
	return gain >= leastGain*math.Log2(float64(after.Graph.Size())/float64(before.Graph.Size()))
}

// refine removes false paths, if the weighted paths lean on any and the graph does not grow too much.
func (e *explorer) refine(c *node) bool {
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
	c.graph, c.multipliers = refined, c.multipliers.Warmed(1)
	return true
}
