package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// buildRoot returns the case of all plans that beat the best, or nil if there is none or it does not fit.
func (e *explorer) buildRoot() *subcase {
	if e.model == nil || e.done() {
		return nil
	}
	var proof *steps.Proof
	if p, ok := e.task.(prover); ok && p.Certifying() {
		proof = &steps.Proof{}
	}
	rents := e.boundByRents(proof)
	if rents == nil {
		return nil
	}
	e.lendRents(rents)
	e.improve(40_000 * plugin.Work(len(e.model.Jobs)))
	g := e.buildGraph(rents)
	if g == nil {
		return nil
	}
	proof.Build(e.ceiling)
	e.mostSteps, e.dearest = g.MostSteps(), e.ceiling
	start := make([]float64, len(rents.Least))
	for j, least := range rents.Least {
		start[j] = math.Ldexp(float64(least), -int(rents.Shift))
	}
	temperature := float64(e.aim()-e.bound+1) / float64(len(start))
	return &subcase{graph: g, prices: assignment.NewSearch(start, temperature), proof: proof, isRoot: true}
}

// boundByRents returns nil if the work was stopped.
func (e *explorer) boundByRents(proof *steps.Proof) *capacity.Bound {
	evaluate := func(tariff capacity.Tariff, proof *steps.Proof) *capacity.Bound {
		rents := capacity.Evaluate(e.model, tariff, e.work)
		if rents != nil {
			proof.Rents(tariff)
			e.raise(rents.Cost(), proof)
		}
		return rents
	}
	tariff, ok := capacity.Find(e.model, e.busyTime(), e.memory/2, e.work, func(rough capacity.Tariff) {
		evaluate(rough, proof.Copy())
		e.keepImproving()
	})
	if !ok {
		return nil
	}
	return evaluate(tariff, proof)
}

// busyTime is the time in which the best plan runs the floor's jobs.
func (e *explorer) busyTime() problem.Window {
	shop, plan, busy := e.model.Shop, e.task.Plan(), problem.Window{From: math.MaxInt64}
	for _, slot := range plan.Schedule {
		if shop.Jobs[slot.Job].Beta > 0 {
			busy = problem.Window{From: min(busy.From, slot.Start), To: max(busy.To, shop.Outcome(slot, plan.MachineOf(slot.Job)).End)}
		}
	}
	return busy
}

// buildGraph sets the ceiling to the aim of the graph that it returns. While the graph is too large it looks for better
// plans, and then settles for a lower ceiling.
func (e *explorer) buildGraph(rents *capacity.Bound) *network.Graph {
	const atFullAim, inAll = 3, 7
	for tries := 1; tries <= inAll && !e.done(); tries++ {
		if e.ceiling = e.aim(); tries > atFullAim {
			e.ceiling = e.bound + (e.ceiling-e.bound)/4
		}
		if g := network.Build(e.model, rents, e.ceiling, e.mostOffers(), e.work); g != nil {
			return g
		}
		e.improve(e.work.Total() / 2)
	}
	return nil
}

// prepareRoot does what helps every pass.
func (e *explorer) prepareRoot(root *subcase) verdict {
	const roughly = 100
	v := e.price(root, roughly)
	// If paths repeat many jobs, fine prices for them would be wasted.
	if v == open && e.model.Machines() == 1 && len(root.mix.Abused(e.random, e.work)) > len(e.model.Jobs)/4 {
		e.refine(root)
	}
	if v == open {
		v = e.price(root, e.spread)
	}
	if v == open && e.beams(root, e.work.Total()/10) {
		v = closed
	}
	e.closeRoot(root, v)
	return v
}

// closeRoot publishes the proof of a root that is closed.
func (e *explorer) closeRoot(root *subcase, v verdict) {
	if v == closed {
		e.raise(e.aim()+1, root.proof)
	}
}
