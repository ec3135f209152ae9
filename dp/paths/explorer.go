package paths

import (
	"errors"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/local"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
	"github.com/cddsolve/cddsolve/dp/internal/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// pass is one search of a tree.
type pass struct {
	ceiling problem.Cost // it seeks only plans that cost at most this
	alone   bool         // it takes no other thread
	failed  atomic.Bool  // a case could not be closed
}

// explorer is one goroutine of a search.
type explorer struct {
	*search
	*pass
	task   plugin.ShopTask
	work   *meter.Meter
	random *rand.Rand
	err    error

	local     *local.Searcher
	localWork plugin.Work
}

func (s *search) newExplorer(task plugin.ShopTask, p *pass, seed uint64) *explorer {
	return &explorer{search: s, pass: p, task: task, work: meter.New(task.Spend), random: rand.New(rand.NewPCG(seed, 1))}
}

// aim is the most that a plan may cost and still be sought.
func (e *explorer) aim() problem.Cost { return min(e.ceiling, e.task.Best()-1) }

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

// explore closes a case, parting it for as long as that takes.
func (e *explorer) explore(c *subcase) {
	for e.task.CountNodes(1); e.tighten(c, false) == open; e.task.CountNodes(1) {
		first, second := e.part(c)
		if first == nil {
			e.failed.Store(true)
			return
		}
		e.held.Add(c.proof.Bytes())
		size := int64(second.graph.Size()) * graph.BytesPerOffer
		if e.held.Add(size) > e.memory/2 {
			e.failed.Store(true)
			return
		}
		if c = first; !e.fork(second) {
			e.explore(first)
			c = second
		}
		e.held.Add(-size)
	}
	e.held.Add(c.proof.Bytes())
}

// fork hands a case to a new goroutine, if a thread is free.
func (e *explorer) fork(c *subcase) bool {
	seed := e.random.Uint64()
	return !e.alone && e.task.Fork(func(task plugin.ShopTask) error {
		helper := e.newExplorer(task, e.pass, seed)
		helper.explore(c)
		e.spent.Add(int64(helper.work.Total()))
		return helper.err
	})
}

func (e *explorer) join() { e.err = errors.Join(e.err, e.task.Join()) }
