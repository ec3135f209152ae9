// Package search proves optima by parting the set of schedules into cases until a bound or a sweep closes each.
// The methods convex and dp, and the portfolio's F2 check, are strategies of it.
package search

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/cases"
	"github.com/cddsolve/cddsolve/internal/kinds"
	"github.com/cddsolve/cddsolve/internal/proof"
	"github.com/cddsolve/cddsolve/internal/race"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Strategy says how cases are closed. It is a plugin.Method.
type Strategy string

// The strategies.
const (
	// Tree branches on jobs, and never sweeps.
	Tree Strategy = "tree"
	// Programme sweeps each choice of straddler, and branches on jobs only while too many are pending.
	Programme Strategy = "programme"
	// Hybrid branches, and sweeps the cases where that is cheaper.
	Hybrid Strategy = "hybrid"
)

// search is what the goroutines of one run share.
type search struct {
	strategy   Strategy
	catalog    *kinds.Catalog
	insider    race.Insider // nil when someone has wrapped the race's Task
	certifying bool
	memory     int64 // for each goroutine

	// f2 drops the limit on the early load. f2Best is then the least cost found, whether or not its schedule fits.
	f2     bool
	f2Best atomic.Int64
	// budget ends the run after that much work, when positive.
	budget int64

	aim        problem.Cost // the current pass seeks only schedules that cost at most this
	halted     atomic.Bool
	work       atomic.Int64
	swept      atomic.Int64 // the part of work spent on sweeps that finished
	wasted     atomic.Int64 // and on those that did not
	openNodes  atomic.Int64 // nodes divided on a job while they still had candidates
	proofBytes atomic.Int64

	mutex sync.Mutex
	spare []*explorer
}

func newSearch(strategy Strategy, task plugin.Task) *search {
	s := &search{strategy: strategy, memory: int64(task.Limits().Memory) / int64(task.Limits().Threads), aim: problem.CostLimit}
	s.f2Best.Store(int64(problem.CostLimit))
	if s.insider, _ = task.(race.Insider); s.insider != nil {
		s.catalog, s.certifying = s.insider.Catalog(), s.insider.Certifying()
	} else {
		s.catalog = kinds.New(task.Instance())
	}
	return s
}

// Solve searches until it has a proof or the task stops it.
func Solve(strategy Strategy, task plugin.Task) error {
	s := newSearch(strategy, task)
	e := s.explorer(task)
	defer s.release(e)
	if !e.spend(0) {
		return nil
	}
	return e.passes(e.openRoot())
}

// Relax solves the root relaxation alone, and returns its value.
func Relax(task plugin.Task) (float64, error) {
	e := newSearch(Tree, task).explorer(task)
	root := e.openRoot()
	e.relaxRoot(&root)
	return max(e.tangent.Value(), 0), e.offerRounding(root.Case)
}

// openRoot returns the case of all schedules.
func (e *explorer) openRoot() node {
	room := int64(e.catalog.Instance.DueDate)
	root := node{proof: e.newProof()}
	if e.f2 {
		room = e.catalog.TotalLength
	}
	root.Case = cases.Root(e.catalog, room, e.catalog.Greedy(room))
	return root
}

// newProof returns the opening steps of a proof, or nil when not certifying.
func (s *search) newProof() *proof.Node {
	if !s.certifying {
		return nil
	}
	opening := &proof.Node{}
	if s.f2 {
		opening.Unrestricted()
	}
	return opening
}

// relaxRoot bounds the root and publishes that bound, even when the search is halted meanwhile.
func (e *explorer) relaxRoot(root *node) {
	whole, rest := root.proof.Then()
	if least, most := root.Loads(); least > most {
		rest.Empty()
		e.prove(problem.CostLimit, whole)
		return
	}
	e.relax(root.Case, rootTolerance)
	rest.Point(root.Case, &e.tangent)
	rest.Close()
	e.prove(e.tangent.Bound(), whole)
}

// prove publishes a bound for the root. The root has lost the schedules that cost the best or more, so that caps it.
func (e *explorer) prove(bound problem.Cost, steps *proof.Node) {
	e.bound = max(e.bound, min(bound, e.rootBest))
	if bound = min(bound, e.rootBest); steps != nil {
		e.insider.Prove(bound, steps)
	} else {
		e.task.RaiseBound(bound)
	}
}

// rootTolerance is how far below the relaxation's optimum the root's bound may lie, in cost units.
const rootTolerance = 0.05

// passes searches the root again and again, each time for schedules up to a higher aim.
//
// A good schedule fixes most jobs, but rounding finds none when the due date binds. An aim just above the bound stands
// in for it. A pass that finds nothing raises the bound past its aim, and one that finds something is the proof.
func (e *explorer) passes(root node) error {
	if err := e.bySorting(root.Case); err != nil || e.decided() {
		return err
	}
	e.relaxRoot(&root)
	if err := e.offerRounding(root.Case); err != nil {
		return err
	}
	if e.f2 && !e.mayFit(root.Case) {
		return nil
	}
	pace := pace{step: e.firstStep(root.Case)}
	floor := e.tangent.Value()
	for !e.decided() && !e.halted.Load() {
		if best := e.best(); best < e.rootBest {
			e.rootBest = best
			e.relaxRoot(&root)
			if e.decided() {
				break
			}
			if e.tighten(root, e.tangent.Gap(best-1)) {
				e.relaxRoot(&root)
				if e.f2 && !e.mayFit(root.Case) {
					return nil
				}
				continue
			}
		}

		e.aim = e.best() - 1
		if aim := max(floor, float64(e.bound)-1) + pace.step; aim+pace.step/2 < float64(e.aim) {
			e.aim = min(max(problem.Cost(aim), e.bound), e.aim)
		}
		whole, rest := root.proof.Then()
		before := e.totalWork()
		start := node{Case: e.copyOf(root.Case), proof: rest}
		if err := errors.Join(e.explore(start), e.task.Join()); err != nil || e.halted.Load() {
			return err
		}
		e.prove(e.cutoff()+1, whole)
		e.proofBytes.Store(0)
		pace.adjust(float64(e.aim)-floor, e.totalWork()-before)
	}
	return nil
}

// decided reports whether the bound has met the best cost.
func (e *explorer) decided() bool { return e.bound >= e.best() }

// pace chooses how far each aim lies above the last, so that each pass takes a few times the work of the one before.
// Smaller steps repeat too much work, and larger ones overshoot the optimum, where work grows fast.
type pace struct {
	step     float64
	lastWork int64
	growth   float64
}

func (p *pace) adjust(reached float64, work int64) {
	ratio := float64(work) / float64(max(p.lastWork, 1))
	switch {
	case p.lastWork == 0:
		p.growth = 1
	case ratio < 2:
		p.growth = min(p.growth*1.5, 1)
	case ratio > 5:
		p.growth = max(p.growth/2, 0.05)
	}
	p.step, p.lastWork = math.Max(reached*p.growth, 1), work
}

// firstStep guesses, on the low side, what rounding the split items of the root will cost.
func (e *explorer) firstStep(c *cases.Case) float64 {
	var most float64
	for i := range c.Items {
		most = max(most, splitCost(&c.Items[i]))
	}
	return max(0.25*most, 1)
}

func (s *search) explorer(task plugin.Task) *explorer {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if n := len(s.spare); n > 0 {
		e := s.spare[n-1]
		s.spare, e.task = s.spare[:n-1], task
		return e
	}
	return &explorer{search: s, task: task, rootBest: problem.CostLimit}
}

func (s *search) release(e *explorer) {
	e.task.CountNodes(e.nodes)
	e.nodes = 0
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.spare = append(s.spare, e)
}

func outOfMemory(what string) error {
	return fmt.Errorf("%w its proof: %s would pass the memory limit", plugin.ErrGaveUp, what)
}
