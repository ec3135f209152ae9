package branchcut

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// spendEvery batches the reports of work to the record.
	spendEvery plugin.Work = 20_000
	// diveShare of the gap above the least open bound is how far a dive goes on. A child starts from its parent's
	// basis, which makes it much cheaper than a node from elsewhere.
	diveShare = 0.5
	// Up to one node in plungeEvery belongs to a dive that goes on to the end, in search of a better solution.
	plungeEvery = 5
)

// errStopped carries a refusal by Record.Spend up to Solve or Relax.
var errStopped = errors.New("stopped")

type search struct {
	program *Program
	record  Record
	engine  lp.Engine
	prover  lp.Prover
	pool    pool
	open    frontier
	costs   pseudoCosts

	columns []lp.Column // with the bounds that the engine has
	applied []fixing
	stuck   float64 // the least bound of a node that could neither close nor branch
	blind   int     // splits on a binary that was integer already
	raised  problem.Cost

	plunging         bool
	visited, plunged int64 // nodes

	unreported plugin.Work
	stopped    bool
}

// Solve searches until the bound meets record.Best or record.Spend returns false, and then returns nil. Its error
// wraps plugin.ErrGaveUp when memory or precision ran out, and is ErrNoPoint if nothing is feasible.
func Solve(program *Program, open Opener, record Record, memory plugin.Bytes) error {
	return run(program, open, record, memory, (*search).explore)
}

// Relax returns a safe bound on the LP with all rows that the separators find at fractional points, which is its
// value but for rounding. When it is stopped it returns the bound that it had reached.
func Relax(program *Program, open Opener, record Record, memory plugin.Bytes) (float64, error) {
	root := &node{}
	err := run(program, open, record, memory, func(s *search) error { return s.relax(root) })
	// Only now: a bound that meets the best cost ends the solve, and would cut the relaxation short.
	record.RaiseBound(ceiling(root.bound))
	return root.bound, err
}

func run(program *Program, open Opener, record Record, memory plugin.Bytes, work func(*search) error) error {
	engine, err := open(program.Columns, memory/4)
	if err != nil {
		return err
	}
	defer engine.Close()
	s := &search{
		program: program, record: record, engine: engine,
		open:     frontier{memory: memory / 4},
		costs:    newPseudoCosts(program.Binaries),
		columns:  slices.Clone(program.Columns),
		applied:  make([]fixing, len(program.Binaries)),
		plunging: true,
		stuck:    math.Inf(1),
	}
	s.pool = pool{engine: engine, columns: program.Columns, spend: s.spend, memory: memory}
	s.spend(plugin.Work(100 * len(program.Columns)))
	if err = s.pool.load(program.Rows); err == nil {
		err = work(s)
	}
	switch {
	case errors.Is(err, errStopped):
		return nil
	case errors.Is(err, lp.ErrMemory), errors.Is(err, lp.ErrNumerical):
		return fmt.Errorf("%w: %w", plugin.ErrGaveUp, err)
	}
	return err
}

func (s *search) spend(work plugin.Work) bool {
	if s.unreported += work; s.unreported >= spendEvery && !s.stopped {
		s.stopped, s.unreported = !s.record.Spend(s.unreported), 0
	}
	return !s.stopped
}

// ceiling returns the least cost that a bound allows.
func ceiling(bound float64) problem.Cost {
	if !(bound > 0) {
		return 0
	}
	return problem.Cost(math.Ceil(min(bound, float64(problem.CostLimit))))
}

// closes reports whether nothing with this bound can beat the best solution.
func (s *search) closes(bound float64) bool { return ceiling(bound) >= s.record.Best() }

// raiseBound publishes the global bound, given that of the node in hand.
func (s *search) raiseBound(inHand float64) {
	bound := min(ceiling(min(inHand, s.open.least(), s.stuck)), s.record.Best())
	if bound > s.raised && bound < problem.CostLimit {
		s.raised = bound
		s.record.RaiseBound(bound)
	}
}

func (s *search) explore() error {
	for n := (&node{fixings: slices.Clone(s.applied), isRoot: true}); n != nil; {
		s.raiseBound(n.bound)
		if s.raised >= s.record.Best() {
			s.record.RaiseBound(s.record.Best())
			return nil
		}
		next, err := s.visit(n)
		if err != nil {
			s.raiseBound(n.bound)
			return err
		}
		if n = next; n == nil {
			n, s.plunging = s.open.pop(), s.plunged*plungeEvery <= s.visited
		}
	}
	s.raiseBound(math.Inf(1))
	switch best := s.record.Best(); {
	case s.raised >= best:
		return nil
	case math.IsInf(s.stuck, 1):
		return ErrNoPoint
	default:
		return fmt.Errorf("%w: the coefficients are too large for a safe verdict in floating point", plugin.ErrGaveUp)
	}
}

// visit bounds a node and branches. It returns the child to dive into, if any.
func (s *search) visit(n *node) (*node, error) {
	if !s.spend(plugin.Work(200 + 10*len(n.fixings))) {
		return nil, errStopped
	}
	if s.closes(n.bound) {
		return nil, nil
	}
	s.record.CountNodes(1)
	s.visited++
	if err := errors.Join(s.apply(n.fixings), s.pool.add(n.cuts)); err != nil {
		return nil, err
	}
	result, err := s.evaluate(n)
	if err != nil || result.closed {
		return nil, err
	}
	if result.point != nil {
		n.cuts = s.pool.binding(s.engine.Duals())
		s.fixByReducedCost(n)
	}
	if s.mustChoose(n) {
		return nil, s.branchOnChoice(n)
	}
	return s.branch(n, result)
}

// apply gives the engine a node's bounds.
func (s *search) apply(fixings []fixing) error {
	for k, state := range fixings {
		if state == s.applied[k] {
			continue
		}
		j := s.program.Binaries[k].Column
		column := &s.columns[j]
		column.Lower, column.Upper = 0, 1
		switch state {
		case atZero:
			column.Upper = 0
		case atOne:
			column.Lower = 1
		}
		if err := s.engine.SetBounds(j, column.Lower, column.Upper); err != nil {
			return err
		}
		s.applied[k] = state
	}
	return nil
}
