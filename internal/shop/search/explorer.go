package search

import (
	"errors"
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/internal/shop/localsearch"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/internal/shop/search/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// explorer is one goroutine of a search.
type explorer struct {
	*search
	task   plugin.ShopTask
	work   *meter.Meter
	random *rand.Rand
	err    error
	pool   *pool.Pool // only the first explorer has one

	local     *localsearch.Searcher
	localWork plugin.Work
}

func (s *search) newExplorer(task plugin.ShopTask, seed uint64) *explorer {
	return &explorer{search: s, task: task, work: meter.New(task.Spend), random: rand.New(rand.NewPCG(seed, 1))}
}

// cutoff is the most that a plan may cost and still be sought.
func (e *explorer) cutoff() problem.Cost { return min(e.passCutoff, e.task.Best()-1) }

// done reports whether the run is over.
func (e *explorer) done() bool { return e.err != nil || e.work.Stopped() || e.bound >= e.task.Best() }

func (e *explorer) allWork() plugin.Work { return e.work.Total() + plugin.Work(e.spent.Load()) }

func (e *explorer) offer(plan problem.Plan) {
	if _, err := e.task.Offer(plan); err != nil {
		e.err = errors.Join(e.err, err)
		e.failed.Store(true)
	}
}

// raise publishes a bound. Only the first explorer calls it, while no other runs.
func (e *explorer) raise(bound problem.Cost, proof *steps.Proof) {
	if bound <= e.bound {
		return
	}
	if e.bound = bound; proof == nil {
		e.task.RaiseBound(bound)
	} else {
		e.task.(prover).Prove(bound, proof.Frozen())
	}
}
