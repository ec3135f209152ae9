package simplex_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// lpTolerance is far above rounding noise, and far below the fractions that such small programs can make.
const lpTolerance = 1e-6

// small returns a number from −4 to 4, and 0 for the byte 0.
func small(s *proptest.Bytes) float64 { return float64((s.Next()+4)%9 - 4) }

// readRow reads a row that is an equation, a range or one-sided, scaled by a power of two.
func readRow(s *proptest.Bytes, columns int) lp.Row {
	shape, bound := s.Next(), small(s)+small(s)
	scale := math.Ldexp(1, int(shape>>4))
	row := lp.Row{Lower: scale * bound, Upper: scale * (bound + float64(shape>>2&3))}
	switch shape & 3 {
	case 0:
		row.Upper = math.Inf(1)
	case 1:
		row.Lower = math.Inf(-1)
	}
	for j := range columns {
		if coefficient := small(s); coefficient != 0 {
			row.Terms = append(row.Terms, lp.Term{Column: j, Coefficient: scale * coefficient})
		}
	}
	return row
}

// solveProgram returns the optimal value, or +Inf for no feasible point, once the engine's own multipliers prove it.
func solveProgram(e *lptest.AuditedEngine) (float64, error) {
	var work plugin.Work
	status, err := e.Solve(math.Inf(1), func(more plugin.Work) bool { work += more; return work < 1e9 })
	if err = errors.Join(err, e.Fault); err != nil {
		return 0, err
	}
	var prover lp.Prover
	if status == lp.Infeasible && prover.Infeasible(e.Columns, e.Rows, e.Duals()) {
		return math.Inf(1), nil
	} else if status != lp.Optimal {
		return 0, fmt.Errorf("the status is %q, which the multipliers %v do not prove", status, e.Duals())
	}
	point, value := e.Vertex(), 0.0
	for j, column := range e.Columns {
		if value += column.Cost * point[j]; !(max(column.Lower-point[j], point[j]-column.Upper) <= lpTolerance) {
			return 0, fmt.Errorf("%v lies outside the bounds of column %d", point, j)
		}
	}
	for i, row := range e.Rows {
		if !(row.Violation(point) <= lpTolerance*largestCoefficient(row)) {
			return 0, fmt.Errorf("%v violates row %d", point, i)
		}
	}
	if bound := prover.Bound(e.Columns, e.Rows, e.Duals()); !near(bound, value) {
		return 0, fmt.Errorf("the vertex has the value %v, and the multipliers prove %v", value, bound)
	}
	return value, nil
}

func near(a, b float64) bool { return math.Abs(a-b) <= lpTolerance*(1+math.Abs(a)) }

func largestCoefficient(row lp.Row) float64 {
	largest := 1.0
	for _, term := range row.Terms {
		largest = max(largest, math.Abs(term.Coefficient))
	}
	return largest
}

func openAudited(columns []lp.Column) (*lptest.AuditedEngine, error) {
	engine, err := simplex.New(columns, 1<<30)
	return &lptest.AuditedEngine{Engine: engine, Columns: slices.Clone(columns), Seen: proptest.Census{}}, err
}

// solveDual writes out the dual of a program that has just been solved, and solves it afresh. It has an equation for
// each column and a multiplier for each finite bound, within a box that holds the multipliers already found.
func solveDual(primal *lptest.AuditedEngine) (float64, error) {
	reach := 8.0
	for i, y := range primal.Duals() {
		reach += 2 * math.Abs(y) * largestCoefficient(primal.Rows[i])
	}
	var multipliers []lp.Column
	equations, constraints := make([]lp.Row, len(primal.Columns)), slices.Clone(primal.Rows)
	for j, column := range primal.Columns {
		equations[j] = lp.Row{Lower: column.Cost, Upper: column.Cost}
		constraints = append(constraints, lp.Row{Terms: []lp.Term{{Column: j, Coefficient: 1}}, Lower: column.Lower, Upper: column.Upper})
	}
	for _, row := range constraints {
		for k, bound := range []float64{row.Lower, row.Upper} {
			if math.IsInf(bound, 0) {
				continue
			}
			factor := float64(1-2*k) / largestCoefficient(row)
			for _, term := range row.Terms {
				equation := &equations[term.Column]
				equation.Terms = append(equation.Terms, lp.Term{Column: len(multipliers), Coefficient: factor * term.Coefficient})
			}
			multipliers = append(multipliers, lp.Column{Cost: -factor * bound, Upper: math.Ceil(reach)})
		}
	}
	dual, err := openAudited(multipliers)
	if err != nil {
		return 0, err
	}
	defer dual.Close()
	if err := dual.AddRows(equations); err != nil {
		return 0, err
	}
	value, err := solveProgram(dual)
	return -value, err
}

// FuzzSimplex changes a small program step by step, as a search does, and holds each warm solve against its dual.
func FuzzSimplex(f *testing.F) {
	f.Add([]byte{})
	f.Add([]byte{1, 8, 0, 4, 7, 0, 4, 0, 1, 2, 2, 1, 2, 0, 1, 3, 0, 3, 1, 3, 0, 0, 2, 2, 0})                   // two rows, a bound, a drop
	f.Add([]byte{1, 1, 0, 1, 1, 0, 1, 0, 0, 4, 4, 1, 1, 2, 0, 0, 0, 1, 0, 1, 1})                               // infeasible, then feasible
	f.Add([]byte{2, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 2, 1, 0, 1, 1, 0, 0, 2, 1, 0, 0, 1, 1, 0, 2, 1, 0, 1, 0, 1}) // degenerate equations
	f.Add([]byte{2, 3, 7, 6, 5, 8, 5, 2, 0, 7, 0, 246, 1, 0, 4, 8, 3, 1, 1, 2, 0, 5, 1, 2, 3, 1, 1, 1})        // rows of unlike scales
	f.Fuzz(func(t *testing.T, data []byte) {
		s := new(proptest.Bytes(data))
		columns := make([]lp.Column, 1+s.Next()%6)
		for j := range columns {
			cost, lower := small(s), small(s)
			columns[j] = lp.Column{Cost: cost, Lower: lower, Upper: lower + float64(s.Next()%9)}
		}
		primal, err := openAudited(columns)
		if err != nil {
			t.Fatal(err)
		}
		defer primal.Close()
		for step := 0; step == 0 || step < 16 && len(*s) > 0; step++ {
			if err := changeProgram(primal, columns, s); err != nil {
				t.Fatal(err)
			}
			value, err := solveProgram(primal)
			dualValue := value
			if err == nil && !math.IsInf(value, 1) {
				dualValue, err = solveDual(primal)
			}
			if err != nil || dualValue != value && !near(value, dualValue) {
				t.Fatalf("step %d: the value is %v and the dual's %v: %v\n%+v\n%+v", step, value, dualValue, err, primal.Columns, primal.Rows)
			}
		}
	})
}

// changeProgram adds a row, drops some, or moves the bounds of a column within those that it was made with.
func changeProgram(e *lptest.AuditedEngine, made []lp.Column, s *proptest.Bytes) error {
	switch s.Next() % 4 {
	case 2:
		drop, mask := make([]bool, len(e.Rows)), s.Next()+1
		for i := range drop {
			drop[i] = mask>>(len(drop)-1-i)&1 == 1
		}
		return e.DropRows(drop)
	case 3:
		j := int(s.Next()) % len(made)
		lower := min(made[j].Lower+float64(s.Next()%4), made[j].Upper)
		return e.SetBounds(j, lower, max(made[j].Upper-float64(s.Next()%9), lower))
	}
	return e.AddRows([]lp.Row{readRow(s, len(made))})
}
