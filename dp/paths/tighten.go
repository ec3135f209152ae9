package paths

import (
	"math"

	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/prices"
	"github.com/cddsolve/cddsolve/dp/internal/steps"
	"github.com/cddsolve/cddsolve/dp/internal/sweep"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// subcase is a set of plans: those of a graph.
type subcase struct {
	graph  *graph.Graph
	prices *prices.Search
	proof  *steps.Proof
	coarse bool // refining did not pay
	isRoot bool // it holds every plan within the aim, so its bound is the shop's

	labels   *graph.Labels // of the graph, under the latest prices
	recorded bool          // the proof's last prices are those
	mix      *prices.Mix
}

// verdict is how the work on a case ended.
type verdict int

const (
	open      verdict = iota
	closed            // it holds no plan within the aim
	abandoned         // the run was stopped, or the numbers do not fit
)

// tighten prices a case, sweeps it and refines it, until it is closed or only parting can help.
func (e *explorer) tighten(c *subcase, relaxOnly bool) verdict {
	began := e.work.Total()
	for v := e.price(c, 0.15); v == open; {
		e.keepImproving()
		spent := e.work.Total() - began
		e.credit.Add(int64(float64(spent) * 1))
		if !c.coarse && e.beams(c, plugin.Work(float64(spent)*0.5)) {
			return closed
		}
		began = e.work.Total()
		before, steps := *c, c.proof.Mark()
		if c.coarse || !e.refine(c) {
			return e.sweep(c, spent)
		}
		if v = e.price(c, 0.15); v != open {
			return v
		}
		gain := (c.labels.Float(c.labels.Bound) - before.labels.Float(before.labels.Bound)) / before.labels.Float(before.labels.Slack(e.aim())+1)
		if growth := float64(c.graph.Size()) / float64(before.graph.Size()); gain < 0.05*math.Log2(growth) && e.floor.Machines() > int(1) {
			*c = before
			c.proof.Undo(steps)
			c.coarse = true
			return e.sweep(c, spent)
		}
	}
	if e.failed.Load() {
		return abandoned
	}
	return closed
}

// price cools the prices until they can gain little more, and drops the offers that they rule out on the way.
func (e *explorer) price(c *subcase, share float64) verdict {
	for c.mix = nil; ; {
		if v := e.label(c); v != open {
			return v
		}
		slack := c.labels.Slack(e.aim())
		if c.mix != nil && c.prices.Settled() {
			spread, room := c.mix.Spread(), c.labels.Float(slack)
			if spread < share*room || spread < 0.02 || c.prices.Temperature < 1e-3 {
				return open
			}
			if c.isRoot && c.graph.Size() > int(20000) {
				e.repairDraws(c.mix)
			}
		}
		c.mix = c.prices.Step(c.labels, slack, e.work)
	}
}

// label evaluates the prices exactly, and shrinks the graph if that is worth a pass over it.
func (e *explorer) label(c *subcase) verdict {
	if c.graph.Empty() {
		return closed
	}
	rounded, fits := graph.Round(c.prices.Prices, e.dearest, e.mostSteps)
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
	if left := c.labels.CountWithin(slack); float64(left) < 0.8*float64(c.graph.Size()) {
		c.record()
		c.proof.Drop(aim)
		e.work.Spend(6*c.graph.Size() + 15*left)
		if c.graph = c.labels.Within(slack); c.graph.Empty() {
			return closed
		}
		c.labels = c.graph.Label(rounded)
	}
	return open
}

// record puts the latest prices into the proof, for a step that relies on them.
func (c *subcase) record() {
	if !c.recorded {
		c.proof.Prices(c.labels.Prices)
		c.recorded = true
	}
}

func (e *explorer) sweep(c *subcase, pricing plugin.Work) verdict {
	credit := e.credit.Load()
	budget := max(credit/2, int64(float64(pricing)*1), 200_000)
	began := e.work.Total()
	result := sweep.Run(c.labels, e.aim(), sweep.Limits{Width: 1 << 28, Work: int(budget), Memory: (e.memory - e.held.Load()) / 2}, e.work)
	if result.Plan != nil {
		e.offer(e.floor.Plan(result.Plan))
	}
	used := float64(e.work.Total() - began)
	if result.Bound > e.aim() {
		e.credit.Add(int64(used * 8))
		c.record()
		c.proof.Sweep()
		return closed
	}
	e.credit.Add(-int64(used))
	return open
}

// beams runs ever wider beams within a budget, and reports whether one of them closed the case.
func (e *explorer) beams(c *subcase, budget plugin.Work) bool {
	end := e.work.Total() + budget + 100_000
	for width := int(64); ; width *= int(6) {
		began, aim := e.work.Total(), e.aim()
		limits := sweep.Limits{Width: width, Work: int(min(2*(end-began), math.MaxInt32)), Memory: (e.memory - e.held.Load()) / 4}
		result := sweep.Run(c.labels, aim, limits, e.work)
		if result.Plan != nil {
			e.offer(e.floor.Plan(result.Plan))
		}
		if result.Bound > e.aim() {
			c.record()
			c.proof.Sweep()
			return true
		}
		if result.Abandoned || e.work.Total()+2*(e.work.Total()-began) > end {
			return false
		}
	}
}

// refine removes false paths, if the weighted paths lean on any and the graph does not grow too much.
func (e *explorer) refine(c *subcase) bool {
	watched := c.mix.Abused(int(100), e.random)
	e.work.Spend(100 * 30 * len(e.floor.Jobs))
	if len(watched) == 0 {
		return false
	}
	var refined *graph.Graph
	most := min(e.mostOffers(), int(8)*c.graph.Size()+10000)
	if c.graph.Paired {
		watched = watched[:min(len(watched), int(8), graph.MostWatched)]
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

// part returns the two cases of a question, the likelier first.
func (e *explorer) part(c *subcase) (first, second *subcase) {
	doubts := c.mix.Doubts()
	if len(doubts) == 0 {
		question, found := c.graph.AnyQuestion()
		if !found {
			return nil, nil
		}
		doubts = []prices.Doubt{{Question: question}}
	}
	doubt := doubts[0]
	yes, no := c.proof.Ask(doubt.Question)
	e.work.Spend(60 * c.graph.Size())
	first = &subcase{graph: c.graph.Answer(doubt.Question, true), prices: c.prices.Warmed(2), proof: yes, coarse: c.coarse}
	second = &subcase{graph: c.graph.Answer(doubt.Question, false), prices: c.prices.Warmed(2), proof: no, coarse: c.coarse}
	if doubt.Yes < 0.5 {
		return second, first
	}
	return first, second
}
