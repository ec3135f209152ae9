package search

import (
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// dive returns a plan that follows a node, within some work. It pins one job after another to a place that it draws from the
// weighted paths. Where ties swamp a sweep and blind a beam, that still leads to a plan. It proves nothing.
func (e *explorer) dive(c *node, work plugin.Work) (problem.Plan, problem.Cost) {
	at := &node{graph: c.graph, multipliers: c.multipliers, mix: c.mix}
	for end := e.work.Total() + work; e.work.Total() < end; {
		next := e.pin(at)
		if next == nil {
			break
		}
		at = next
	}
	return construct.Place(e.model.Shop, model.Calendars(e.model.Shop), e.wish(at.mix.MeanStarts()))
}

// pin returns a node's plans that have some undecided job in one place, or else the others. It returns nil if all jobs are
// decided, or neither holds a plan.
func (e *explorer) pin(c *node) *node {
	candidates := c.mix.Candidates()
	if len(candidates) == 0 {
		return nil
	}
	place := c.mix.DrawPlace(candidates[0].Job, e.random)
	for _, there := range []bool{true, false} {
		e.work.Spend(40 * c.graph.Size())
		child := &node{multipliers: c.multipliers.Warmed(usualWarmer), graph: c.graph.Filter(func(v network.Node) bool {
			o := &c.graph.Arcs[v]
			return o.Job != place.Job || (o.Start == place.Start && o.Class == place.Class) == there
		})}
		if e.ascend(child, usualSpread) == open {
			return child
		}
	}
	return nil
}
