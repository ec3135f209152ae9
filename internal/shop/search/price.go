package search

import (
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	usualSpread, fineSpread = 0.15, 0.02 // fine prices pay once sweeps take most of the work

	worthShrinking = 0.8    // the share of a graph's offers that must be left at most
	worthDrawing   = 20_000 // on a graph of more offers, a better plan saves more than drawing one costs
)

// price cools the prices until they can gain at most a share of the slack, and drops the offers that they rule out on
// the way.
func (e *explorer) price(c *subcase, share float64) verdict {
	for c.mix = nil; ; {
		if v := e.label(c); v != open {
			return v
		}
		slack := c.labels.Slack(e.aim())
		if c.mix != nil && c.prices.Settled() {
			spread, room := c.mix.Spread(), c.labels.Float(slack)
			c.potential = c.labels.Float(c.labels.Bound) + min(spread, room/2)
			if spread < share*room || spread < 0.02 || c.prices.Temperature < 1e-3 {
				return open
			}
			if c.isRoot && e.ceiling >= e.task.Best()-1 && c.graph.Size() > worthDrawing {
				e.repairDraws(c.mix)
			}
		}
		c.mix = c.prices.Step(c.labels, slack, e.work)
	}
}

// label evaluates the prices exactly, and drops the offers that they rule out.
func (e *explorer) label(c *subcase) verdict {
	if c.graph.Empty() {
		return closed
	}
	rounded, fits := network.Round(c.prices.Prices, e.dearest, e.mostSteps)
	if !fits {
		e.tooDear.Store(true)
	}
	if !e.work.Spend(8*c.graph.Size()) || !fits || e.failed.Load() {
		e.failed.Store(true)
		return abandoned
	}
	aim := e.aim()
	c.labels, c.recorded = c.graph.Label(rounded), false
	slack := c.labels.Slack(aim)
	if slack < 0 {
		c.record()
		return closed
	}
	if c.isRoot && c.labels.Cost(0) > e.bound {
		proof := c.proof.Copy()
		proof.Prices(rounded)
		e.raise(c.labels.Cost(0), proof)
	}
	if e.drop(c, aim); c.graph.Empty() {
		return closed
	}
	return open
}

// drop shrinks a graph to the offers that its labels leave to an aim, if that is worth a pass over it.
func (e *explorer) drop(c *subcase, aim problem.Cost) {
	slack := c.labels.Slack(aim)
	left := c.labels.CountWithin(slack)
	if float64(left) >= worthShrinking*float64(c.graph.Size()) {
		return
	}
	c.record()
	c.proof.Drop(aim)
	e.work.Spend(6*c.graph.Size() + 15*left)
	if c.graph = c.labels.Within(slack); !c.graph.Empty() {
		c.labels = c.graph.Label(c.labels.Prices)
	}
}

// record puts the latest prices into the proof, for a step that relies on them.
func (c *subcase) record() {
	if !c.recorded {
		c.proof.Prices(c.labels.Prices)
		c.recorded = true
	}
}
