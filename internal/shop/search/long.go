package search

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/coarse"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// tuning says when a search takes the roads for long horizons. No value can make a bound wrong.
type tuning struct {
	// A shop is long if the capacity multipliers leave this share of the cost open, and about this many places.
	leastGap, leastPlaces float64
	// A part has at least leastJobs, and as many for each 4 machines; 0 forbids parts. See parts.Split for leastSlack.
	leastJobs  int
	leastSlack float64
	// A shop of manyParts is split at once, as one curve of capacity multipliers cannot follow it.
	manyParts int
	turn      plugin.Work // of the first round, for each job; each round adds as much
	// eager says that the local search gets more of the work from the start, as long as it gains.
	eager bool
	// beforeWishes is the work of the local search before it follows a relaxation too. Most proofs need less.
	beforeWishes plugin.Work
	// The search goes backward only if the best plan begins with so many jobs that are on time.
	leastOnTime int
	// The first pass is expected to branch if this share of the cost is open.
	wideGap float64
}

var forShops = tuning{
	leastGap: 0.05, leastPlaces: 1e6, leastJobs: 24, leastSlack: 0.2, manyParts: 8, turn: 120_000,
	beforeWishes: 100_000_000, leastOnTime: 22, wideGap: 0.01,
}

// forParts is the tuning of a part's search. It has no helper, and its plan is mostly further off than its bound.
func (t tuning) forParts() tuning {
	return tuning{leastGap: min(t.leastGap, 0.02), leastPlaces: t.leastPlaces / 50, eager: true, leastOnTime: t.leastOnTime}
}

// isLong reports whether the capacity multipliers are too weak to keep the network small.
func (e *explorer) isLong(dual *capacity.Bound) bool {
	best, busy := e.task.Best(), e.busyTime()
	gap, places := best-dual.Cost(), 0.0
	if e.done() || float64(gap) < e.tuning.leastGap*float64(best) {
		return false
	}
	for c := range e.model.Classes {
		// A few jobs can start at few times, however fine their unit is.
		times := e.model.Times(&e.model.Classes[c], int(min(int64(e.tuning.leastPlaces), e.freeMemory()/256)), e.work)
		if times == nil {
			return !e.done()
		}
		for j := range e.model.Jobs {
			ends := e.model.Jobs[j].EndsWithin(gap, busy.To)
			first, _ := slices.BinarySearch(times, max(ends.From, busy.From))
			last, _ := slices.BinarySearch(times, ends.To)
			if places += float64(max(last-first, 0)); places >= e.tuning.leastPlaces {
				return true
			}
		}
	}
	return false
}

// ascendCoarsely raises the bound by assignment multipliers from coarse grids. It returns the search for the root to go
// on with, or nil if no grid fits.
func (e *explorer) ascendCoarsely(start []float64, temperature float64) *assignment.Search {
	e.task.Logf("seeks assignment multipliers on coarse grids")
	var ascent coarse.Ascent
	ascent = coarse.Ascent{
		Model: e.model, Multipliers: start, Temperature: temperature,
		Typical: float64(e.task.Best()) / float64(len(start)), Memory: e.freeMemory(), Work: e.work,
		Raise: func(bound problem.Cost, starts []float64) bool {
			e.wish(starts)
			e.raise(bound, e.newProof().Earnings(coarse.Earnings(e.model, ascent.Multipliers)))
			e.keepImproving()
			return !e.done()
		},
	}
	if !ascent.Run() {
		return nil
	}
	return assignment.NewSearch(ascent.Multipliers, ascent.Temperature)
}
