// Package search proves optima by parting the set of schedules into cases until a bound or a sweep closes each.
// The methods convex and dp, and the portfolio's F2 check, are strategies of it. The parent package defines the words.
package search

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Strategy says how cases are closed.
type Strategy string

// The strategies.
const (
	// Tree branches on jobs, and never sweeps.
	Tree Strategy = "tree"
	// Programme sweeps each choice of straddler, and branches on a job only while too many are pending, or while
	// its ratio ruins the bound for a long straddler.
	Programme Strategy = "programme"
	// Hybrid branches, and sweeps the cases where that is cheaper.
	Hybrid Strategy = "hybrid"
)

// search is what the goroutines of one run share.
type search struct {
	strategy   Strategy
	catalog    *kinds.Catalog
	insider    Insider // nil when someone has wrapped the race's Task
	certifying bool
	memory     int64 // three quarters for sweeps, and the rest for open cases and the proof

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
	sweepBytes atomic.Int64 // claimed by all sweepers
	active     atomic.Int64 // explorers at work
	forking    atomic.Int64 // and those that are about to start
	// crowd is how many explorers were at work when one ran out of its share of the memory, or 0. The pass is then
	// run again with at most maxActive.
	crowd     atomic.Int64
	maxActive int64

	mutex sync.Mutex
	spare []*explorer
}

func newSearch(strategy Strategy, task plugin.Task) *search {
	s := &search{strategy: strategy, memory: int64(task.Limits().Memory), aim: problem.CostLimit, maxActive: math.MaxInt64}
	s.f2Best.Store(int64(problem.CostLimit))
	if s.insider, _ = task.(Insider); s.insider != nil {
		s.catalog, s.certifying = s.insider.Catalog(), s.insider.Certifying()
	} else {
		s.catalog = kinds.New(task.Instance())
	}
	return s
}

// Solve searches until it has a proof or the task stops it.
func Solve(strategy Strategy, task plugin.Task) error {
	if !task.Spend(0) {
		return nil
	}
	d := newSearch(strategy, task).direct(task)
	defer d.release(d.explorer)
	return d.passes()
}

// Relax solves the root relaxation alone, and returns its value.
func Relax(task plugin.Task) (float64, error) {
	d := newSearch(Tree, task).direct(task)
	d.relaxRoot()
	return max(d.tangent.Value(), 0), d.offerRoot()
}

// memoryShare divides the memory among the explorers at work, which may be far fewer than the threads.
func (s *search) memoryShare() int64 { return s.memory / s.active.Load() }

func (s *search) explorer(task plugin.Task) *explorer {
	s.active.Add(1)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if n := len(s.spare); n > 0 {
		e := s.spare[n-1]
		s.spare, e.task = s.spare[:n-1], task
		return e
	}
	return &explorer{search: s, task: task}
}

func (s *search) release(e *explorer) {
	e.task.CountNodes(e.nodes)
	e.nodes = 0
	if e.claimed > s.memory/4/int64(e.task.Limits().Threads) {
		e.dropSweeper()
	}
	s.active.Add(-1)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.spare = append(s.spare, e)
}

func outOfMemory(what string) error {
	return fmt.Errorf("%w its proof: %s would pass the memory limit", plugin.ErrGaveUp, what)
}

// outOfShare is outOfMemory for what the explorers share. With others at work it only halts the pass, since fewer may fit.
func (s *search) outOfShare(what string) error {
	if active := s.active.Load(); active > 1 || s.crowd.Load() > 0 {
		s.crowd.CompareAndSwap(0, active)
		s.halted.Store(true)
		return nil
	}
	return outOfMemory(what)
}
