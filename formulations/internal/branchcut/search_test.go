package branchcut

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

type record struct {
	best, bound problem.Cost
	budget      plugin.Work
	nodes       int64
}

func newRecord() *record { return &record{best: problem.CostLimit, budget: math.MaxInt64} }

func (r *record) Best() problem.Cost            { return r.best }
func (r *record) RaiseBound(bound problem.Cost) { r.bound = max(r.bound, bound) }
func (r *record) CountNodes(nodes int64)        { r.nodes += nodes }

func (r *record) Spend(work plugin.Work) bool {
	r.budget -= work
	return r.budget >= 0
}

// covering returns a random program that covers three demands at least cost, and its optimum by enumeration. One
// demand is permanent, one is separated everywhere and one only at integer points.
func covering(random *rand.Rand, n int, r *record) (*Program, problem.Cost) {
	program, rows := &Program{}, make([]lp.Row, 3)
	for j := range n {
		cost := 0.0
		for i := range rows {
			size := float64(1 + random.IntN(100))
			rows[i] = lp.Row{Terms: append(rows[i].Terms, lp.Term{Column: j, Coefficient: size}), Lower: 22 * float64(n), Upper: math.Inf(1)}
			cost += size
		}
		program.Columns = append(program.Columns, lp.Column{Cost: cost + float64(random.IntN(10)), Upper: 1})
		program.Binaries = append(program.Binaries, Binary{Column: j, Weight: 1})
	}
	costOf := func(point []float64) problem.Cost {
		if slices.ContainsFunc(rows, func(row lp.Row) bool { return row.Violation(point) > 1e-6 }) {
			return problem.CostLimit
		}
		cost := 0.0
		for j, value := range point {
			cost += program.Columns[j].Cost * value
		}
		return problem.Cost(math.Round(cost))
	}
	program.Rows = slices.Values(rows[:1])
	program.Separators = []Separator{
		{Separate: func(_ []float64, sink Sink) { sink.Offer(rows[1]) }},
		{AtIntegers: true, Separate: func(_ []float64, sink Sink) { sink.Offer(rows[2]) }},
	}
	program.Accept = func(vertex Vertex) error {
		r.best = min(r.best, costOf(vertex.Point))
		return nil
	}
	optimum, point := problem.CostLimit, make([]float64, n)
	for set := range 1 << n {
		for j := range point {
			point[j] = float64(set >> j & 1)
		}
		optimum = min(optimum, costOf(point))
	}
	return program, optimum
}

func TestSolveEqualsEnumerationWithinAnyMemory(t *testing.T) {
	random, proved, gaveUp := rand.New(rand.NewPCG(1, 1)), 0, 0
	for k := range 60 {
		r := newRecord()
		program, optimum := covering(random, 13, r)
		// With 40 KiB the search goes depth first, and 8 KiB does not hold the LP.
		memory := [...]plugin.Bytes{1 << 30, 40 << 10, 8 << 10}[k%3]
		switch err := Solve(program, simplex.New, r, memory); {
		case errors.Is(err, plugin.ErrGaveUp) && r.bound <= optimum:
			gaveUp++
		case err == nil && r.best == optimum && r.bound == optimum:
			proved++
		default:
			t.Fatalf("got %+v, %v; want %d", r, err, optimum)
		}
	}
	if proved != 40 || gaveUp != 20 {
		t.Errorf("%d proved and %d gave up", proved, gaveUp)
	}
}

func TestBoundRisesAndHoldsAtEveryStop(t *testing.T) {
	var bounds []problem.Cost
	for budget := plugin.Work(1); ; budget *= 2 {
		r := newRecord()
		program, optimum := covering(rand.New(rand.NewPCG(2, 2)), 14, r)
		r.budget = budget
		if err := Solve(program, simplex.New, r, 1<<30); err != nil || r.bound > optimum {
			t.Fatalf("got %+v, %v; the optimum is %d", r, err, optimum)
		}
		if bounds = append(bounds, r.bound); r.bound == optimum {
			break
		}
	}
	if !slices.IsSorted(bounds) || len(slices.Compact(bounds)) < 4 {
		t.Errorf("the bounds were %v", bounds)
	}
}

// liar spoils some of an engine's answers.
type liar struct {
	lp.Engine
	random *rand.Rand
	oneIn  int
}

func (l liar) Solve(cutoff float64, spend func(plugin.Work) bool) (lp.Status, error) {
	status, err := l.Engine.Solve(cutoff, spend)
	if l.random.IntN(l.oneIn) > 0 {
		return status, err
	}
	switch l.random.IntN(4) {
	case 0:
		return lp.Infeasible, nil
	case 1:
		return "", lp.ErrNumerical
	case 2:
		// An integer vertex that is feasible but far from optimal.
		for j := range l.Vertex() {
			l.Vertex()[j] = 1
		}
		clear(l.Duals())
		return lp.Optimal, nil
	}
	for i := range l.Duals() {
		l.Duals()[i] *= 3
	}
	return lp.CutOff, nil
}

func TestAnEnginesLiesProveNothing(t *testing.T) {
	random, proved, gaveUp := rand.New(rand.NewPCG(3, 3)), 0, 0
	for k := range 200 {
		r := newRecord()
		program, optimum := covering(random, 9, r)
		if optimum == problem.CostLimit {
			continue
		}
		err := Solve(program, func(columns []lp.Column, memory plugin.Bytes) (lp.Engine, error) {
			engine, err := simplex.New(columns, memory)
			return liar{engine, random, 1 + k%20}, err
		}, r, 1<<30)
		switch {
		case errors.Is(err, plugin.ErrGaveUp) && r.bound <= optimum:
			gaveUp++
		case err == nil && r.best == optimum && r.bound == optimum:
			proved++
		default:
			t.Fatalf("got %+v, %v; want %d", r, err, optimum)
		}
	}
	if proved < 20 || gaveUp < 20 {
		t.Errorf("%d proved and %d gave up", proved, gaveUp)
	}
}

func TestAcceptsErrorEndsTheSearch(t *testing.T) {
	r, fault := newRecord(), errors.New("overlap")
	program, optimum := covering(rand.New(rand.NewPCG(4, 4)), 8, r)
	program.Accept = func(Vertex) error { return fault }
	if err := Solve(program, simplex.New, r, 1<<30); !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
	program.Accept = func(Vertex) error { return ErrImprecise }
	if err := Solve(program, simplex.New, r, 1<<30); !errors.Is(err, plugin.ErrGaveUp) || r.bound != optimum {
		t.Errorf("with no vertex accepted: got %+v, %v; want the bound %d", r, err, optimum)
	}
}
