package search

import (
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	usualSpread, fineSpread = 0.15, 0.02 // fine multipliers pay once sweeps take most of the work

	worthShrinking = 0.8 // the share of a graph's arcs that must be left at most
)

// ascend cools the multipliers until they can gain at most a share of the gap, and fixes arcs on
// the way.
func (e *explorer) ascend(c *node, share float64) verdict {
	for c.mix = nil; ; {
		if v := e.label(c); v != open {
			return v
		}
		gap := c.labels.Gap(e.cutoff())
		if c.mix != nil && c.multipliers.Settled() {
			spread, room := c.mix.Spread(), c.labels.Float(gap)
			c.potential = c.labels.Float(c.labels.Bound) + min(spread, room/2)/2
			if spread < share*room || spread < 0.02 || c.multipliers.Temperature < 1e-3 {
				return open
			}
		}
		c.mix = c.multipliers.Step(c.labels, gap, e.work)
	}
}

// label evaluates the multipliers exactly, and removes the arcs that they rule out.
func (e *explorer) label(c *node) verdict {
	// The helper may have raised the bound past the cutoff. It has then published a proof, and this one is not needed.
	if c.graph.Empty() || c.isRoot && e.bound() > e.cutoff() {
		return closed
	}
	rounded, fits := network.Round(c.multipliers.Multipliers, e.dearest, e.mostSteps)
	if !fits {
		e.tooDear.Store(true)
	}
	if !e.work.Spend(8*c.graph.Size()) || !fits || e.failed.Load() {
		e.failed.Store(true)
		return abandoned
	}
	cutoff := e.cutoff()
	c.labels, c.recorded = c.graph.Label(rounded), false
	gap := c.labels.Gap(cutoff)
	if gap < 0 {
		c.record()
		return closed
	}
	if bound := c.labels.Cost(0); bound > c.best.bound {
		proof := c.proof.Copy()
		proof.Assignment(rounded)
		e.note(c, claim{bound, proof})
	}
	if e.fixArcs(c, cutoff); c.graph.Empty() {
		return closed
	}
	return open
}

// fixArcs shrinks a graph to the arcs that its labels leave to a cutoff, if that is worth a pass over it.
func (e *explorer) fixArcs(c *node, cutoff problem.Cost) {
	gap := c.labels.Gap(cutoff)
	left := c.labels.CountWithin(gap)
	if float64(left) >= worthShrinking*float64(c.graph.Size()) {
		return
	}
	c.record()
	c.proof.FixArcs(cutoff)
	e.work.Spend(6*c.graph.Size() + 15*left)
	if c.graph = c.labels.Within(gap); !c.graph.Empty() {
		c.labels = c.graph.Label(c.labels.Multipliers)
	}
}

// record puts the latest multipliers into the proof, for a step that relies on them.
func (c *node) record() {
	if !c.recorded {
		c.proof.Assignment(c.labels.Multipliers)
		c.recorded = true
	}
}
