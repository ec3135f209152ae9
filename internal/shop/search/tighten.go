package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
)

// subcase is a set of plans: those of a graph.
type subcase struct {
	graph  *network.Graph
	prices *assignment.Search
	proof  *steps.Proof
	coarse bool // refining did not pay
	isRoot bool // it holds every plan within the aim, so its bound is the shop's

	labels    *network.Labels // of the graph, under the latest prices
	recorded  bool            // the proof's last prices are those
	mix       *assignment.Mix
	potential float64 // the bound that the best prices would give, roughly
	trials    trials
}

// verdict is how the work on a case ended.
type verdict int

const (
	open      verdict = iota
	closed            // it holds no plan within the aim
	abandoned         // the run was stopped, or the numbers do not fit
)

const (
	mostGrowth    = 8    // of a graph, when it is refined
	watchedAtOnce = 8    // jobs
	leastGain     = 0.05 // the share of the slack that refining must gain each time that it doubles a graph
)

// tighten prices a case, sweeps it and refines it, until it is closed or only parting can help.
func (e *explorer) tighten(c *subcase) verdict {
	began := e.work.Total()
	v := e.price(c, e.spread)
	for v == open {
		e.keepImproving()
		spent := e.work.Total() - began
		if !c.coarse && e.beams(c, spent/2) {
			return closed
		}
		began = e.work.Total()
		before, mark := *c, c.proof.Mark()
		if c.coarse || !e.refine(c) {
			return e.sweep(c, spent)
		}
		if v = e.price(c, e.spread); v == open && !e.paid(before.labels, c.labels) {
			*c = before
			c.proof.Undo(mark)
			c.coarse = true
			return e.sweep(c, spent)
		}
	}
	return v
}

// paid reports whether refining raised the bound by enough for the offers that it added.
func (e *explorer) paid(before, after *network.Labels) bool {
	gain := (after.Float(after.Bound) - before.Float(before.Bound)) / before.Float(max(before.Slack(e.aim()), 0)+1)
	return gain >= leastGain*math.Log2(float64(after.Graph.Size())/float64(before.Graph.Size()))
}

// refine removes false paths, if the weighted paths lean on any and the graph does not grow too much.
func (e *explorer) refine(c *subcase) bool {
	watched := c.mix.Abused(e.random, e.work)
	if len(watched) == 0 {
		return false
	}
	var refined *network.Graph
	most := min(e.mostOffers(), mostGrowth*c.graph.Size()+10000)
	if c.graph.Paired {
		watched = watched[:min(len(watched), watchedAtOnce, network.MostWatched)]
		aim := e.aim()
		if refined = c.labels.Watch(watched, c.labels.Slack(aim), most, e.work); refined != nil {
			c.record()
			c.proof.Watch(aim, watched)
		}
	} else if refined = c.graph.Pair(most, e.work); refined != nil {
		c.proof.Pair()
	}
	if refined == nil {
		return false
	}
	c.graph, c.prices = refined, c.prices.Warmed(1)
	return true
}
