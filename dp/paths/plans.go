package paths

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/dp/internal/local"
	"github.com/cddsolve/cddsolve/dp/internal/prices"
	"github.com/cddsolve/cddsolve/dp/internal/rent"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// searchLocally lets a local search work from the best plan, and offers what it finds.
func (e *explorer) searchLocally(run func(spend func(plugin.Work) bool)) {
	if e.done() {
		return
	}
	if e.local == nil {
		e.local = local.New(e.task.Shop(), e.random.Uint64())
	}
	if e.task.Best() < e.local.Cost() {
		e.local.Adopt(e.task.Plan())
	}
	e.local.SetFloor(e.bound)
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
	if owed := plugin.Work(float64(e.work.Total())*0.15) - e.localWork; owed > 1_000_000 {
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

func (e *explorer) repair(hint local.Hint, work plugin.Work) {
	e.searchLocally(func(spend func(plugin.Work) bool) { e.local.Repair(hint, work, spend) })
}

// repairFavourites makes a plan from the places that the jobs like best under the rents.
func (e *explorer) repairFavourites(favourites []rent.Place) {
	f := e.floor
	order := make([]int, len(favourites))
	for j := range order {
		order[j] = j
	}
	middle := func(j int) problem.Time { return favourites[j].End - f.Classes[favourites[j].Class].Lengths[j]/2 }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middle(a), middle(b)) })
	hint, load := make(local.Hint, f.Shop.MachineCount()), make([]problem.Time, f.Shop.MachineCount())
	for _, j := range order {
		class := &f.Classes[favourites[j].Class]
		m := slices.MinFunc(class.Machines, func(a, b problem.Machine) int { return cmp.Compare(load[a], load[b]) })
		hint[m], load[m] = append(hint[m], local.Visit{Job: f.Jobs[j].Source, End: favourites[j].End}), load[m]+class.Lengths[j]
	}
	e.repair(hint, plugin.Work(20000*float64(min(len(order), 20000))))
}

// repairDraws makes a plan from a weighted path for each machine.
func (e *explorer) repairDraws(mix *prices.Mix) {
	f := e.floor
	hint := make(local.Hint, f.Shop.MachineCount())
	for c := range f.Classes {
		for _, m := range f.Classes[c].Machines {
			for _, o := range mix.Draw(c, e.random) {
				hint[m] = append(hint[m], local.Visit{Job: f.Jobs[o.Job].Source, End: o.Start + f.Classes[c].Lengths[o.Job]})
			}
		}
	}
	e.repair(hint, plugin.Work(30*float64(mix.Graph.Size())))
}
