package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// buildRoot returns the node of all plans that beat the best, or nil if there is none or it does not fit.
func (e *explorer) buildRoot() *node {
	proof := e.newProof()
	dual := e.boundByCapacity(proof)
	if dual == nil {
		return nil
	}
	e.improve(40_000 * plugin.Work(len(e.model.Jobs)))
	g := e.buildGraph(dual)
	if g == nil {
		return nil
	}
	proof.Build(e.limit)
	e.mostSteps, e.dearest = g.MostSteps(), e.limit
	start := make([]float64, len(dual.Least))
	for j, least := range dual.Least {
		start[j] = dual.Float(least)
	}
	temperature := float64(e.cutoff()-e.bound()+1) / float64(len(start))
	return &node{graph: g, multipliers: assignment.NewSearch(start, temperature), proof: proof, isRoot: true}
}

// boundByCapacity raises the bound by capacity multipliers, and lets the local searches build plans by them. It returns
// nil if the model does not fit or the work was stopped.
func (e *explorer) boundByCapacity(proof *steps.Proof) *capacity.Bound {
	if e.model == nil {
		return nil
	}
	e.task.Logf("seeks capacity multipliers; classes of machines: %d", len(e.model.Classes))
	evaluate := func(multipliers capacity.Multipliers, proof *steps.Proof) *capacity.Bound {
		dual := capacity.Evaluate(e.model, multipliers, e.work)
		if dual != nil {
			proof.Capacity(multipliers)
			e.raise(dual.Cost(), proof)
		}
		return dual
	}
	busy := e.busyTime()
	multipliers, ok := capacity.Find(e.model, busy, e.memory/2, e.work, func(rough capacity.Multipliers) {
		evaluate(rough, proof.Copy())
		e.keepImproving()
	})
	if !ok {
		return nil
	}
	dual := evaluate(multipliers, proof)
	if dual != nil {
		until := func(m problem.Machine, t problem.Time) float64 { return dual.Float(dual.Until(e.model.ClassOf[m], t)) }
		e.charges.Store(&beam.Charges{Until: until, Busy: busy, Memory: plugin.Bytes(e.memory / 4 / int64(max(e.task.Limits().Threads, 2)))})
	}
	return dual
}

// busyTime is the time in which the best plan runs the model's jobs, with a margin.
func (e *explorer) busyTime() problem.Window {
	shop, plan, busy := e.model.Shop, e.task.Plan(), problem.Window{From: math.MaxInt64}
	for _, slot := range plan.Schedule {
		if shop.Jobs[slot.Job].Beta > 0 {
			busy = problem.Window{From: min(busy.From, slot.Start), To: max(busy.To, shop.Outcome(slot, plan.MachineOf(slot.Job)).End)}
		}
	}
	margin := (busy.To-busy.From)/16 + 1
	return problem.Window{From: max(busy.From-margin, 0), To: min(busy.To+margin, shop.Horizon())}
}

// buildGraph sets the limit to the cutoff of the graph that it returns. While the graph is too large it looks for
// better plans, and then settles for a lower cutoff.
func (e *explorer) buildGraph(dual *capacity.Bound) *network.Graph {
	const atFullCutoff, inAll = 3, 7
	for tries := 1; tries <= inAll && !e.done(); tries++ {
		if e.limit = e.cutoff(); tries > atFullCutoff {
			e.limit = e.bound() + (e.limit-e.bound())/4
		}
		if g := network.Build(e.model, dual, e.limit, e.mostArcs(), e.work); g != nil {
			e.task.Logf("built a network of %d arcs, and seeks assignment multipliers", g.Size())
			return g
		}
		if !e.done() {
			e.task.Logf("the network for plans up to %d above the bound does not fit the memory limit", e.limit-e.bound())
		}
		e.improve(e.work.Total() / 2)
	}
	return nil
}

// prepareRoot does what helps every pass.
func (e *explorer) prepareRoot(root *node) verdict {
	const roughly = 100
	v := e.ascend(root, roughly)
	// If paths repeat many jobs, fine multipliers for them would be wasted.
	if v == open && e.model.Machines() == 1 && len(root.mix.Repeated(e.random, e.work)) > len(e.model.Jobs)/4 {
		e.refine(root)
	}
	if v == open {
		v = e.ascend(root, e.spread)
	}
	if v == open && e.beams(root, e.work.Total()/10) {
		v = closed
	}
	switch v {
	case closed:
		e.raise(e.cutoff()+1, root.proof)
	case open:
		e.task.Logf("arc fixing leaves %d arcs", root.graph.Size())
	}
	return v
}
