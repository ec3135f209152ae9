package search

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// insider is what the solver's tasks have beyond the public contract.
type insider interface {
	Limited() bool
	OfferAs(finder string, plan problem.Plan) (problem.Cost, error)
}

// prover is what they have for certificates, and so have parts.
type prover interface {
	Certifying() bool
	Prove(bound problem.Cost, proof io.WriterTo)
}

// search is what the goroutines of one run share.
type search struct {
	model     *model.Presolved // nil if it does not fit
	tuning    tuning
	pool      *pool.Pool
	mostSteps float64      // all machines together cannot take more
	dearest   problem.Cost // no arc costs more

	// Only the first explorer changes these, while it is at the root.
	spread   float64 // the share of the gap that multipliers may leave ungained
	sweeps   controller
	branched bool // the last pass split its root, or the first is expected to

	experience experience

	charges   atomic.Pointer[beam.Charges]
	wishes    atomic.Pointer[[]construct.Wish]
	errands   chan func(helper *explorer) // holds the latest, until the helper begins it
	helperErr error

	proved    atomic.Int64 // the bound
	failed    atomic.Bool  // a node could not be closed
	tooDear   atomic.Bool  // because its sums could overflow
	held      atomic.Int64 // bytes of open nodes and proofs
	spent     atomic.Int64 // work of the forks that have ended
	sweepWork atomic.Int64 // of the sweeps of this pass that counted
	localWork atomic.Int64 // of all local searches
}

var (
	errTooLarge = fmt.Errorf("%w: its search does not fit the memory limit", plugin.ErrGaveUp)
	errTooDear  = fmt.Errorf("%w: the costs are too large for its 64-bit sums; use a coarser unit for the penalties", plugin.ErrGaveUp)
)

// Fits accepts every shop but a plain one whose numbers pass the limits of other shops.
func Fits(shop *problem.Shop) error {
	var weight uint64
	for _, job := range shop.Jobs {
		weight += uint64(max(job.Alpha, job.Beta))
	}
	horizon := shop.Horizon()
	if high, low := bits.Mul64(uint64(horizon), weight); high != 0 || low >= uint64(problem.CostLimit) || horizon >= 2*problem.DateLimit {
		return errors.New("its costs could pass 2^62 on this instance; convex and dp take it")
	}
	return nil
}

// Solve proves the optimum, or else the best bound that fits.
func Solve(task plugin.ShopTask) error { return solve(task, forShops) }

func solve(task plugin.ShopTask, tuning tuning) error {
	e := run(task, tuning, func(e *explorer) {
		if root := e.buildRoot(tuning.leastJobs > 0); root != nil && e.prepareRoot(root) == open {
			e.searchPasses(root)
		}
	})
	if e.done() {
		return e.err
	}
	task.Logf("the proof can go no further, and the local search goes on")
	switch e.improveOnAllThreads(false); {
	case e.done():
		return e.err
	case e.tooDear.Load():
		return errTooDear
	}
	return errTooLarge
}

// Relax raises the bound as far as multipliers on the piece graph can, and returns it.
func Relax(task plugin.ShopTask) (float64, error) {
	const nearlyAll = 0.01
	e := run(task, forShops, func(e *explorer) {
		if root := e.buildRoot(false); root != nil && e.ascend(root, nearlyAll) == closed {
			e.raise(e.cutoff()+1, root.proof)
		}
	})
	return float64(e.bound()), e.err
}

// Improve looks for plans until the solve's limit or, if it has none, while that pays. Its bound is that of the capacity
// multipliers.
func Improve(task plugin.ShopTask) error {
	e := run(task, forShops, func(e *explorer) { e.boundByCapacity(e.newProof(), usualCells) })
	inside, ok := task.(insider)
	e.improveOnAllThreads(ok && inside.Limited())
	return e.err
}

// run finds a first plan, and then calls bound with the first explorer, while the helper works beside it.
func run(task plugin.ShopTask, tuning tuning, bound func(*explorer)) *explorer {
	limits := task.Limits()
	s := &search{tuning: tuning, spread: usualSpread, sweeps: controller{firstShare: 0.4, firstPower: sweepPower}}
	s.experience.gains = map[model.Job]float64{}
	e := s.newExplorer(task, 0)
	if s.model = model.Presolve(task.Shop(), e.memory()/4); s.model != nil && len(s.model.Jobs) == 0 {
		e.offer(s.model.Plan(nil))
	}
	if e.improve(10_000 * plugin.Work(min(len(task.Shop().Jobs), 2000))); e.done() {
		return e
	}
	if !limits.Racing {
		s.errands = make(chan func(*explorer), 1)
		s.pool = pool.New(limits.Threads, func(yield func() bool) { s.help(task, yield) })
	}
	if e.work.Pool = s.pool; s.pool != nil {
		task.Logf("%s works beside it on a spare thread", localName)
	}
	defer func() {
		s.pool.Close()
		e.err, s.pool = errors.Join(e.err, s.helperErr), nil
	}()
	bound(e)
	return e
}

func (s *search) bound() problem.Cost { return problem.Cost(s.proved.Load()) }

// memory is the limit of the run. That of a part may rise from turn to turn.
func (e *explorer) memory() int64 { return int64(e.task.Limits().Memory) }

// freeMemory is what one explorer may still use.
func (e *explorer) freeMemory() int64 { return e.memory() - e.held.Load() }

// mostArcs is the largest graph that one explorer may make.
func (e *explorer) mostArcs() int { return int(min(e.freeMemory()/network.BytesPerArc/3, 1<<29)) }
