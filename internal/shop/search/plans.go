package search

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// localShare is the part of the work that goes into the local search while a proof is under way.
const localShare = 0.15

// searchLocally lets a local search work from the best plan, and arcs what it finds.
func (e *explorer) searchLocally(run func(spend func(plugin.Work) bool)) {
	if e.done() {
		return
	}
	if e.local == nil {
		e.local = localsearch.New(e.task.Shop(), e.random.Uint64())
	}
	if e.task.Best() < e.local.Cost() {
		e.local.Adopt(e.task.Plan())
	}
	e.local.SetBound(e.bound)
	began := e.work.Total()
	run(func(work plugin.Work) bool { return e.work.Spend(int(work)) })
	e.localWork += e.work.Total() - began
	if e.local.Cost() < e.task.Best() {
		e.offer(e.local.Plan())
	}
}

// improve goes in slices, so that each gain is seen soon.
func (e *explorer) improve(work plugin.Work) {
	const slice = 200_000_000
	for ; work > 0; work -= slice {
		e.searchLocally(func(spend func(plugin.Work) bool) { e.local.Improve(min(work, slice), spend) })
	}
}

// keepImproving gives the local search its share of the work so far.
func (e *explorer) keepImproving() {
	share := localShare
	if e.spread == fineSpread {
		// Sweeps now take most of the work, and the pool shares them. The local search has only one worker.
		share /= float64(e.pool.Workers())
	}
	if owed := plugin.Work(float64(e.work.Total())*share) - e.localWork; owed > 1_000_000 {
		e.improve(owed)
	}
}

// improveWhileItPays doubles the work on the plan until that has twice found nothing better.
func (e *explorer) improveWhileItPays() {
	for idle := 0; idle < 2 && !e.done(); idle++ {
		best := e.task.Best()
		if e.improve(e.work.Total()); e.task.Best() < best {
			idle = -1
		}
	}
}

// shareCapacity lets the local search build plans by the capacity multipliers.
func (e *explorer) shareCapacity(dual *capacity.Bound) {
	e.searchLocally(func(func(plugin.Work) bool) {
		e.local.SetCharges(func(m problem.Machine, until problem.Time) float64 {
			return math.Ldexp(float64(dual.Until(e.model.ClassOf[m], until)), -int(dual.Shift))
		}, plugin.Bytes(e.memory/8))
	})
}

// repairDraws makes a plan from a weighted path for each machine.
func (e *explorer) repairDraws(mix *assignment.Mix) {
	pre := e.model
	hint := make(localsearch.Hint, pre.Shop.MachineCount())
	for c := range pre.Classes {
		for _, m := range pre.Classes[c].Machines {
			for _, o := range mix.Draw(c, e.random) {
				hint[m] = append(hint[m], localsearch.Visit{Job: pre.Jobs[o.Job].Source, End: o.Start + pre.Classes[c].Lengths[o.Job]})
			}
		}
	}
	e.searchLocally(func(spend func(plugin.Work) bool) { e.local.Repair(hint, 30*plugin.Work(mix.Graph.Size()), spend) })
}
