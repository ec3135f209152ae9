package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	growth     = 4.0 // that is wanted in the work from one try to the next
	usualPower = 2.0 // the least by which the work is taken to grow with the gap
	sweepsLead = 0.4 // from this share of a pass's work on, the next cutoff is chosen for its sweep
)

// controller chooses the cutoffs of some kind of try: passes, or sweeps of the root. It takes their work to be a power
// of the gap, and learns that power.
type controller struct {
	firstShare, firstPower float64 // of the whole gap for the first try, and the guess after it

	base, cutoff float64 // the bound from which gaps count, and the last cutoff
	work, power  float64 // of the last try, or 0
	narrowed     bool    // it lowered its cutoff on the way
	hasty        bool    // the power may be as low as 1
}

// next returns a cutoff from least to most. The try should take a few times the work of the last, or else about as much
// as is cheap.
func (c *controller) next(least, most problem.Cost, cheap plugin.Work) problem.Cost {
	const nearEnough = 1.5
	full := float64(most) - c.base
	gap := full * c.firstShare
	if c.work > 0 {
		wanted := max(growth, float64(cheap)/c.work)
		last := max(c.cutoff-c.base, float64(least)-c.base-0.5)
		if gap = last * math.Pow(wanted, 1/c.power); gap*math.Pow(nearEnough, 1/c.power) >= full {
			return most
		}
	}
	return min(max(most-problem.Cost(full-gap+0.5), least), most)
}

// learn takes note of a try that proved a bound.
func (c *controller) learn(bound problem.Cost, work plugin.Work, narrowed bool) {
	const mostPower = 5
	leastPower := usualPower
	if c.hasty {
		leastPower = 1
	}
	cutoff, power := float64(bound-1), c.firstPower
	if before, now := c.cutoff-c.base, cutoff-c.base; narrowed || c.narrowed {
		// The work of such a sweep says little about its bound, but the crowd says that the work grows fast.
		power = mostPower
	} else if c.work > 0 && 0 < before && before < now {
		power = min(max(math.Log(float64(work+1)/c.work)/math.Log(now/before), leastPower), mostPower)
	}
	c.cutoff, c.work, c.power, c.narrowed = cutoff, float64(work), power, narrowed
}

// searchPasses searches the tree below the root with a rising cutoff.
func (e *explorer) searchPasses(root *node) {
	// Only the graph and the multipliers are needed from here on.
	root.labels, root.mix = nil, nil
	e.held.Add(int64(root.graph.Size()) * network.BytesPerArc / 2)
	limit := e.limit
	passes := controller{firstShare: 0.003, firstPower: 1, base: float64(e.bound() - 1)}
	switch {
	case root.graph.Backward:
		passes.firstShare = 0.2 // its sweeps near the bound cost less than the ascent of a pass
	case e.model.Machines() > 1 && e.isFar(e.tuning.wideGap):
		// One branching mostly gains more here than the first passes would. On one machine refining closes wide gaps.
		passes.firstShare, passes.firstPower, e.sweeps.base = 0.15, usualPower, passes.base
		e.branched = true
		e.experience.noteGivenUp(float64(e.cutoff()-e.bound()) / 40)
	}
	for pass := 1; !e.done() && e.bound() <= limit; pass++ {
		leader := &passes
		if e.spread = usualSpread; float64(e.sweepWork.Swap(0)) > sweepsLead*passes.work {
			leader, e.spread = &e.sweeps, fineSpread
		} else if root.graph.Backward && !e.branched {
			e.spread = fineSpread
		}
		e.limit = leader.next(e.bound(), e.cutoff(), 0)
		e.task.Logf("pass %d seeks plans up to %d above the bound", pass, e.limit-e.bound())
		before := e.allWork()
		splits := e.searchTree(&node{graph: root.graph, multipliers: root.multipliers.Warmed(1), proof: root.proof.Copy(), isRoot: true})
		if e.failed.Load() || e.work.Stopped() || e.err != nil {
			return
		}
		if splits > 0 {
			passes.base = e.sweeps.base
		}
		// A pass that one branching has closed was far too easy.
		if passes.hasty = splits == 1; splits > 0 || e.branched {
			e.sweeps.learn(e.bound(), e.allWork()-before, false)
		}
		passes.learn(e.bound(), e.allWork()-before, false)
		e.limit, e.branched = limit, splits > 0
		e.keepImproving()
	}
}

// deepen sweeps the root under a rising cutoff, since a sweep far above the optimum costs many times one that just
// reaches it. If the root has to be split, the pass keeps the cutoff at which that happened.
func (e *explorer) deepen(root *node, ascent plugin.Work) verdict {
	limit := e.limit
	e.sweeps.base = root.labels.Float(root.labels.Bound)
	for {
		c := *root
		c.proof, e.limit = root.proof.Copy(), e.sweeps.next(e.bound(), e.cutoff(), ascent)
		c.aim = e.cutoff()
		e.fixArcs(&c, e.cutoff())
		// A beam that finds a plan lowers the cutoff of the sweep, which then takes far less work.
		if beamed := c; e.sweeps.work > 10*leastSweep {
			beamed.proof = c.proof.Copy()
			e.beams(&beamed, plugin.Work(e.sweeps.work/2))
		}
		began := e.work.Total()
		result := e.sweepOnce(&c, e.cutoff(), e.exactLimits(&c, ascent))
		e.task.Logf("labelling met %d states on %d arcs", result.States, c.graph.Size())
		if result.Abandoned {
			e.limit = result.Cutoff
		} else {
			e.sweeps.learn(result.Bound, max(e.work.Total()-began-c.strong.work, 1), result.Cutoff < e.limit)
			e.experience.noteSwept(c.room(result.Cutoff), result.Peak, 1)
			e.sweepWork.Store(int64(e.sweeps.work))
			e.limit = limit
		}
		if isClosed := e.closes(&c, result); isClosed || result.Abandoned || e.err != nil {
			if *root = c; isClosed {
				return closed
			}
			e.experience.noteGivenUp(root.room(e.cutoff()))
			return open
		}
		e.keepImproving()
	}
}
