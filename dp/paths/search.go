package paths

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/dp/internal/crew"
	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// prover is what the solver's tasks offer beyond the public contract.
type prover interface {
	Certifying() bool
	Prove(bound problem.Cost, proof io.WriterTo)
}

// search is what the goroutines of one run share.
type search struct {
	floor     *floor.Floor // nil if it does not fit
	memory    int64
	mostSteps float64      // all machines together cannot take more
	dearest   problem.Cost // no offer costs more

	bound   problem.Cost // proved so far
	ceiling problem.Cost // of this pass

	spread float64 // the share of the slack that prices may leave ungained
	depths deepening

	forks   atomic.Int32 // explorers that run beside the first
	failed  atomic.Bool  // a case could not be closed
	tooDear atomic.Bool  // because its sums could overflow
	held    atomic.Int64 // bytes of open cases and proofs
	spent   atomic.Int64 // work of the explorers that have ended
}

var (
	errTooLarge = fmt.Errorf("%w: its search does not fit the memory limit", plugin.ErrGaveUp)
	errTooDear  = fmt.Errorf("%w: the costs are too large for its 64-bit sums; use a coarser unit for the penalties", plugin.ErrGaveUp)
)

// newSearch returns the first explorer of a run, with a first plan.
func newSearch(task plugin.ShopTask) *explorer {
	s := &search{memory: int64(task.Limits().Memory), ceiling: problem.CostLimit, spread: usualSpread}
	s.floor = floor.New(task.Shop(), s.memory/4)
	e := s.newExplorer(task, 0)
	if limits := task.Limits(); !limits.Racing {
		e.crew = crew.New(limits.Threads)
	}
	if s.floor != nil && len(s.floor.Jobs) == 0 {
		e.offer(s.floor.Plan(nil))
	}
	e.improve(10_000 * plugin.Work(min(len(task.Shop().Jobs), 2000)))
	return e
}

// solve proves the optimum, or else the best bound that fits.
func (e *explorer) solve() error {
	defer e.crew.Close()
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

// relax raises the bound as far as prices on the piece graph can.
func (e *explorer) relax() {
	const nearlyAll = 0.01
	defer e.crew.Close()
	if root := e.buildRoot(); root != nil {
		e.closeRoot(root, e.price(root, nearlyAll))
	}
}

// freeMemory is what one explorer may still use.
func (s *search) freeMemory() int64 { return s.memory - s.held.Load() }

// mostOffers is the largest graph that one explorer may make.
func (s *search) mostOffers() int { return int(min(s.freeMemory()/graph.BytesPerOffer/3, 1<<29)) }
