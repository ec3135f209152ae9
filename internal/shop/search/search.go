package search

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// prover is what the solver's tasks arc beyond the public contract.
type prover interface {
	Certifying() bool
	Prove(bound problem.Cost, proof io.WriterTo)
}

// search is what the goroutines of one run share.
type search struct {
	model     *model.Presolved // nil if it does not fit
	memory    int64
	mostSteps float64      // all machines together cannot take more
	dearest   problem.Cost // no arc costs more

	bound      problem.Cost // proved so far
	passCutoff problem.Cost // of this pass

	spread float64 // the share of the gap that multipliers may leave ungained
	depths deepening

	forks   atomic.Int32 // explorers that run beside the first
	failed  atomic.Bool  // a node could not be closed
	tooDear atomic.Bool  // because its sums could overflow
	held    atomic.Int64 // bytes of open nodes and proofs
	spent   atomic.Int64 // work of the explorers that have ended
}

var (
	errTooLarge = fmt.Errorf("%w: its search does not fit the memory limit", plugin.ErrGaveUp)
	errTooDear  = fmt.Errorf("%w: the costs are too large for its 64-bit sums; use a coarser unit for the penalties", plugin.ErrGaveUp)
)

// newSearch returns the first explorer of a run, with a first plan.
func newSearch(task plugin.ShopTask) *explorer {
	s := &search{memory: int64(task.Limits().Memory), passCutoff: problem.CostLimit, spread: usualSpread}
	s.model = model.Presolve(task.Shop(), s.memory/4)
	e := s.newExplorer(task, 0)
	if limits := task.Limits(); !limits.Racing {
		e.pool = pool.New(limits.Threads)
	}
	if s.model != nil && len(s.model.Jobs) == 0 {
		e.offer(s.model.Plan(nil))
	}
	e.improve(10_000 * plugin.Work(min(len(task.Shop().Jobs), 2000)))
	return e
}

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
func Solve(task plugin.ShopTask) error {
	e := newSearch(task)
	defer e.pool.Close()
	if root := e.buildRoot(); root != nil && e.prepareRoot(root) == open {
		e.passes(root)
	}
	e.improveWhileItPays()
	switch {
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
	e := newSearch(task)
	defer e.pool.Close()
	if root := e.buildRoot(); root != nil {
		e.closeRoot(root, e.ascend(root, nearlyAll))
	}
	return float64(e.bound), e.err
}

// freeMemory is what one explorer may still use.
func (s *search) freeMemory() int64 { return s.memory - s.held.Load() }

// mostArcs is the largest graph that one explorer may make.
func (s *search) mostArcs() int { return int(min(s.freeMemory()/network.BytesPerArc/3, 1<<29)) }

// Improve looks for plans, with the bound of the capacity multipliers.
func Improve(task plugin.ShopTask) error {
	e := newSearch(task)
	defer e.pool.Close()
	if e.model != nil && !e.done() {
		if dual := e.boundByCapacity(nil); dual != nil {
			e.shareCapacity(dual)
		}
	}
	e.improveWhileItPays()
	return e.err
}
