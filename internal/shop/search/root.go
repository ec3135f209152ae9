package search

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// A job of mean length covers about this many cells of the capacity multipliers, or more in a long shop.
const usualCells, fineCells = 1, 8

// mostJobsAtOnce limits a shop that is split before it has any bound, since a round of its parts would take too long.
const mostJobsAtOnce = 10_000

// buildRoot returns the node of all plans that beat the best, or nil if there is none or it does not fit. Where that
// node would be large, coarse grids go first, and so do the shop's parts if it may be split.
func (e *explorer) buildRoot(maySplit bool) *node {
	if maySplit && len(e.task.Shop().Jobs) <= mostJobsAtOnce && e.solveParts(e.tuning.manyParts) {
		maySplit = false
	}
	if e.done() {
		return nil
	}
	proof := e.newProof()
	dual := e.boundByCapacity(proof, usualCells)
	if dual == nil {
		return nil
	}
	e.improve(40_000 * plugin.Work(len(e.model.Jobs)))
	start := make([]float64, len(dual.Least))
	for j, least := range dual.Least {
		start[j] = dual.Float(least)
	}
	temperature := func() float64 { return float64(max(e.cutoff()-dual.Cost(), 0)+1) / float64(len(start)) }
	var multipliers *assignment.Search
	if e.isLong(dual) {
		multipliers = e.ascendCoarsely(start, temperature())
		if maySplit {
			e.solveParts(2)
		}
		if e.done() {
			return nil
		}
		// Finer capacity multipliers keep the network smaller.
		proof = e.newProof()
		if dual = e.boundByCapacity(proof, fineCells); dual == nil {
			return nil
		}
	}
	g := e.buildGraph(dual)
	if g == nil {
		return nil
	}
	proof.Build(e.limit)
	e.mostSteps, e.dearest = g.MostSteps(), e.limit
	if multipliers == nil {
		multipliers = assignment.NewSearch(start, temperature())
	}
	return &node{graph: g, multipliers: multipliers, proof: proof, isRoot: true}
}

// boundByCapacity raises the bound by capacity multipliers, and lets the local searches build plans by them. It returns
// nil if the model does not fit or the work was stopped.
func (e *explorer) boundByCapacity(proof *steps.Proof, fineness float64) *capacity.Bound {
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
	multipliers, ok := capacity.Find(e.model, busy, fineness, e.memory()/2, e.work, func(rough capacity.Multipliers) {
		evaluate(rough, proof.Copy())
		e.keepImproving()
	})
	if !ok {
		return nil
	}
	dual := evaluate(multipliers, proof)
	if dual != nil {
		until := func(m problem.Machine, t problem.Time) float64 { return dual.Float(dual.Until(e.model.ClassOf[m], t)) }
		e.charges.Store(&beam.Charges{Until: until, Busy: busy, Memory: plugin.Bytes(e.memory() / 4 / int64(max(e.task.Limits().Threads, 2)))})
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
	// A certificate has no step for a backward graph.
	if v == open && root.proof == nil && e.goesBackward() {
		e.task.Logf("no early job is late, so it searches from the machines' ends backward")
		root.graph = root.graph.Reversed()
	}
	if v == open {
		v = e.ascend(root, e.spread)
	}
	// Where the plan is already near the bound, beams do better than wishes.
	if v == open && e.isFar(nearGap) {
		e.wish(root.mix.MeanStarts())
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

// goesBackward reports whether the sweeps should begin where the machines end. While every job is on time, all ways cost
// the same, and a forward sweep would try each of them before it met any cost.
func (e *explorer) goesBackward() bool {
	const mostMachines, longest = 8, 1000 // beyond these the machines can end in too many ways
	const leastShare = 0.15               // of the time, in which no job is late
	shop, class := e.model.Shop, &e.model.Classes[0]
	if m := e.model.Machines(); !e.model.NeverWaits() || m < 2 || m > mostMachines || slices.Max(class.Lengths) > longest {
		return false
	}
	plan, firstLate, late, onTime := e.task.Plan(), model.Forever, 0, 0
	for _, slot := range plan.Schedule {
		if shop.Outcome(slot, plan.MachineOf(slot.Job)).Cost > 0 {
			firstLate, late = min(firstLate, slot.Start), late+1
		}
	}
	for _, slot := range plan.Schedule {
		if slot.Start < firstLate {
			onTime++
		}
	}
	// One of a few late jobs may be the plan's own fault.
	if jobs := len(plan.Schedule); 4*late <= jobs {
		onTime = jobs - late
	}
	return onTime >= e.tuning.leastOnTime && float64(firstLate) >= leastShare*float64(class.Total)/float64(e.model.Machines())
}
