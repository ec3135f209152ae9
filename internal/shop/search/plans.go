package search

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// localName is under which the log shows the plans of the local search.
const localName = "localsearch"

// nearGap is the share of its cost within which a plan is near the bound.
const nearGap = 0.005

// searchLocally lets a local search do that much work from the best plan, and offers what it finds.
func (e *explorer) searchLocally(work plugin.Work) {
	if e.done() {
		return
	}
	if e.local == nil {
		e.local = localsearch.New(e.task.Shop(), e.random.Uint64())
	}
	if e.task.Best() < e.local.Cost() {
		e.local.Adopt(e.task.Plan())
	}
	if charges := e.charges.Load(); charges != e.charged {
		e.charged = charges
		e.local.SetCharges(*charges)
	}
	if wishes := e.wishes.Load(); wishes != nil && plugin.Work(e.localWork.Load()) >= e.tuning.beforeWishes {
		e.local.SetWishes(*wishes)
	}
	e.local.SetBound(e.bound())
	e.local.Improve(work, func(work plugin.Work) bool {
		e.localWork.Add(int64(work))
		return e.work.Spend(int(work))
	})
	if e.local.Cost() >= e.task.Best() {
		return
	}
	if inside, ok := e.task.(insider); ok {
		e.check(inside.OfferAs(localName, e.local.Plan()))
	} else {
		e.offer(e.local.Plan())
	}
}

// wish lets the local searches start from plans that follow a relaxation's start for each job of the model, and
// returns those wishes.
func (e *explorer) wish(starts []float64) []construct.Wish {
	shop, horizon := e.model.Shop, e.model.Shop.Horizon()
	wishes := make([]construct.Wish, len(shop.Jobs))
	for j := range wishes {
		wishes[j] = construct.Wish{Job: j, Start: horizon, Machine: problem.AllMachines}
	}
	for j, start := range starts {
		wishes[e.model.Jobs[j].Source].Start = problem.Time(start + 0.5)
	}
	slices.SortStableFunc(wishes, func(a, b construct.Wish) int { return cmp.Compare(a.Start, b.Start) })
	e.wishes.Store(&wishes)
	return wishes
}

// isFar reports whether more than some share of the best plan's cost is open.
func (e *explorer) isFar(share float64) bool {
	return float64(e.task.Best()-e.bound()) > share*float64(e.task.Best())
}

// improve does that much local search, or half of it if the helper does as much meanwhile. It goes in slices, so that
// each gain is seen soon.
func (e *explorer) improve(work plugin.Work) {
	const slice = 200_000_000
	for work /= plugin.Work(min(e.pool.Workers(), 2)); work > 0 && !e.done(); work -= slice {
		e.searchLocally(min(work, slice))
	}
}

// keepImproving lets the first explorer make up the local search's share of its work so far. In a part, and in a tree
// with a wide gap, the share is larger while the later half of the local search has narrowed the gap.
func (e *explorer) keepImproving() {
	const usualShare, eagerShare, leastGain = 0.15, 0.4, 0.02
	if e.isFork {
		return
	}
	share, best, done := usualShare, e.task.Best(), e.localWork.Load()
	if e.gainedTo == 0 || float64(e.gainedTo-best) > leastGain*float64(best-e.bound()) {
		e.gainedTo, e.gainedAt = best, done
	}
	if done <= 2*e.gainedAt && (e.tuning.eager || e.branched && e.isFar(nearGap)) {
		share = eagerShare
	}
	if owed := plugin.Work(float64(e.work.Total())*share) - plugin.Work(done); owed > 1_000_000 {
		e.improve(owed)
	}
}

// improveOnAllThreads doubles the work on the plan again and again. Unless it is endless, it stops once that has twice
// gained no more than a thousandth of the cost.
func (e *explorer) improveOnAllThreads(endless bool) {
	leastRound := min(1_000_000*plugin.Work(len(e.task.Shop().Jobs)), 200_000_000)
	var over atomic.Bool
	help := func(fork *explorer) {
		for !over.Load() && !fork.done() {
			fork.improve(leastRound / 8)
		}
	}
	for threads := e.task.Limits().Threads; threads > 1 && !e.done() && e.fork(help); {
		threads--
	}
	defer e.join()
	defer over.Store(true)
	for idle := 0; (endless || idle < 2) && !e.done(); idle++ {
		best := e.task.Best()
		if e.improve(max(e.work.Total(), leastRound)); e.task.Best() < best-best/1000 {
			idle = -1
		}
	}
}

// help is the helper's job. Its work does not count towards the solve's limit, as it takes only time that is spare.
func (s *search) help(task plugin.ShopTask, yield func() bool) {
	e := s.newExplorer(task, 1)
	e.work = meter.New(func(plugin.Work) bool { return yield() })
	// A slice is long beside the copying and checking of a plan, and short beside a beam.
	slice := 1_000_000 + 4000*plugin.Work(len(task.Shop().Jobs))
	for yield() && !e.done() {
		select {
		case errand := <-s.errands:
			errand(e)
		default:
			e.searchLocally(slice)
		}
	}
	s.helperErr = e.err
}
