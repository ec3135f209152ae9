package search

import (
	"errors"
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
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
	limit  problem.Cost // on the cutoff: that of the graph, or of the pass

	local   *localsearch.Searcher
	charged *beam.Charges // that it has
	isFork  bool
	// The best cost after the last gain that mattered, and the work of all local searches until then.
	gainedTo problem.Cost
	gainedAt int64
}

func (s *search) newExplorer(task plugin.ShopTask, seed uint64) *explorer {
	return &explorer{search: s, task: task, work: meter.New(task.Spend), random: rand.New(rand.NewPCG(seed, 1)), limit: problem.CostLimit}
}

// cutoff is the most that a plan may cost and still be sought.
func (e *explorer) cutoff() problem.Cost { return min(e.limit, e.task.Best()-1) }

// done reports whether the run is over.
func (e *explorer) done() bool { return e.err != nil || e.work.Stopped() || e.bound() >= e.task.Best() }

func (e *explorer) allWork() plugin.Work { return e.work.Total() + plugin.Work(e.spent.Load()) }

func (e *explorer) offer(plan problem.Plan) { e.check(e.task.Offer(plan)) }

func (e *explorer) check(_ problem.Cost, err error) {
	if err != nil {
		e.err = errors.Join(e.err, err)
		e.failed.Store(true)
	}
}

// newProof returns nil unless the solve certifies.
func (e *explorer) newProof() *steps.Proof {
	if inside, ok := e.task.(prover); ok && inside.Certifying() {
		return &steps.Proof{}
	}
	return nil
}

// raise publishes a bound of the whole shop.
func (e *explorer) raise(bound problem.Cost, proof *steps.Proof) {
	for stored := false; !stored; {
		known := e.bound()
		if bound <= known {
			return
		}
		stored = e.proved.CompareAndSwap(int64(known), int64(bound))
	}
	if proof == nil {
		e.task.RaiseBound(bound)
	} else {
		e.task.(prover).Prove(bound, proof.Copy())
	}
}

// fork runs work on a new explorer, if a thread is free.
func (e *explorer) fork(work func(*explorer)) bool {
	seed, limit := e.random.Uint64(), e.limit
	return e.task.Fork(func(task plugin.ShopTask) error {
		fork := e.newExplorer(task, seed)
		fork.limit, fork.isFork = limit, true
		e.pool.Occupy(1)
		defer e.pool.Occupy(-1)
		work(fork)
		e.spent.Add(int64(fork.work.Total()))
		return fork.err
	})
}

func (e *explorer) join() {
	e.pool.Occupy(-1)
	defer e.pool.Occupy(1)
	e.err = errors.Join(e.err, e.task.Join())
}
