package linear_test

import (
	"fmt"
	"math"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/highs"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// formulation is F1, F2 or F3 with one choice of rows, for tests that drive the branch-and-cut themselves.
type formulation struct {
	model   formulations.Model
	variant linear.Variant
}

func (f formulation) String() string { return fmt.Sprintf("%s in variant %d", f.model, f.variant) }

func everyFormulation() []formulation {
	var all []formulation
	for _, model := range paperModels {
		for _, variant := range []linear.Variant{linear.Paper, linear.Triangles, linear.Tightened, linear.Projected} {
			all = append(all, formulation{model, variant})
		}
	}
	return all
}

func (f formulation) build(in *problem.Instance) *linear.Model {
	switch f.model {
	case formulations.F1:
		return linear.F1(in, f.variant)
	case formulations.F2:
		return linear.F2(in, f.variant)
	}
	return linear.F3(in, f.variant)
}

func opener(engine formulations.Engine) branchcut.Opener {
	if engine == formulations.EngineBuiltin {
		return simplex.New
	}
	return func(columns []lp.Column, _ plugin.Bytes) (lp.Engine, error) {
		library, err := highs.Load()
		if err != nil {
			return nil, err
		}
		return library.New(columns)
	}
}

// ledger is the branchcut.Record of a search that runs outside the solver.
type ledger struct {
	best, bound problem.Cost
	work        plugin.Work
}

func (l *ledger) Best() problem.Cost            { return l.best }
func (l *ledger) RaiseBound(bound problem.Cost) { l.bound = max(l.bound, bound) }
func (l *ledger) CountNodes(int64)              {}

func (l *ledger) Spend(work plugin.Work) bool {
	l.work += work
	return l.work < 100_000_000
}

// minimise shows each integer vertex of a search to accept, and returns the bound that the search proved.
func minimise(program *branchcut.Program, open branchcut.Opener, accept func(branchcut.Vertex) error) (problem.Cost, error) {
	record := &ledger{best: problem.CostLimit}
	program.Accept = func(v branchcut.Vertex) error {
		record.best = min(record.best, problem.Cost(math.Round(v.Objective)))
		return accept(v)
	}
	err := branchcut.Solve(program, open, record, 1<<30)
	return record.bound, err
}

// checkWithinModel holds a point against the column bounds, and against each row of each family that can be listed.
func checkWithinModel(m *linear.Model, point []float64) error {
	for j, column := range m.Columns {
		if point[j] < column.Lower || point[j] > column.Upper {
			return fmt.Errorf("%s = %v lies outside its bounds", m.ColumnName(j), point[j])
		}
	}
	for _, family := range m.Families {
		if family.Rows == nil {
			continue
		}
		for row := range family.Rows {
			if !lptest.SatisfiesExactly(row, point) {
				return fmt.Errorf("the row %+v of (%s) excludes %v", row, family.Name, point)
			}
		}
	}
	return nil
}
