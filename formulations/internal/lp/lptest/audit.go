// Package lptest tests LP engines: on programs with known answers, and by redoing their proofs without rounding.
package lptest

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// AuditedEngine keeps its own copy of an engine's program, and after each solve redoes what lp.Prover makes of the
// multipliers without rounding.
type AuditedEngine struct {
	lp.Engine
	Columns []lp.Column
	Rows    []lp.Row
	Seen    proptest.Census
	Fault   error
}

// AddRows adds the rows to the engine and to the copy.
func (e *AuditedEngine) AddRows(rows []lp.Row) error {
	for _, row := range rows {
		row.Terms = slices.Clone(row.Terms)
		e.Rows = append(e.Rows, row)
	}
	return e.Engine.AddRows(rows)
}

// DropRows drops the rows from the engine and from the copy.
func (e *AuditedEngine) DropRows(drop []bool) error {
	var kept []lp.Row
	for i, row := range e.Rows {
		if !drop[i] {
			kept = append(kept, row)
		}
	}
	e.Rows = kept
	return e.Engine.DropRows(drop)
}

// SetBounds moves the bounds in the engine and in the copy.
func (e *AuditedEngine) SetBounds(column int, lower, upper float64) error {
	e.Columns[column].Lower, e.Columns[column].Upper = lower, upper
	return e.Engine.SetBounds(column, lower, upper)
}

// Solve solves, and keeps the first fault of an audit.
func (e *AuditedEngine) Solve(cutoff float64, spend func(plugin.Work) bool) (lp.Status, error) {
	status, err := e.Engine.Solve(cutoff, spend)
	if err == nil && e.Fault == nil {
		e.Fault = e.audit(status, e.Duals())
	}
	return status, err
}

func (e *AuditedEngine) audit(status lp.Status, duals []float64) error {
	var prover lp.Prover
	if status == lp.Infeasible {
		if !prover.Infeasible(e.Columns, e.Rows, duals) {
			return nil
		}
		if e.Seen["proofs of infeasibility"]++; e.leastOverBox(e.lagrangian(0, duals)).Sign() <= 0 {
			return fmt.Errorf("the ray %v proves nothing in exact arithmetic", duals)
		}
		return nil
	}
	constant, slopes := e.lagrangian(1, duals)
	bound, least := prover.Bound(e.Columns, e.Rows, duals), e.leastOverBox(constant, slopes)
	if e.Seen["bounds"]++; exact(bound).Cmp(least) > 0 {
		return fmt.Errorf("the safe bound %v lies above the exact %.30g", bound, least)
	}
	for j, column := range e.Columns {
		if column.Lower != 0 || column.Upper != 1 {
			continue
		}
		atZero, atOne := prover.BinaryBounds(j)
		e.Seen.Count("raised bounds of binaries", max(atZero, atOne) > bound)
		worse, better := atOne, atZero
		if slopes[j].Sign() < 0 {
			worse, better = atZero, atOne
		}
		raised := exact(0).Abs(slopes[j])
		if exact(better).Cmp(least) > 0 || exact(worse).Cmp(raised.Add(raised, least)) > 0 {
			return fmt.Errorf("column %d has the bounds %v and %v, and exactly %.30g and %.30g", j, better, worse, least, raised)
		}
	}
	return nil
}

// lagrangian returns the affine function costFactor·c·x − Σ y·(a·x − the row's bound), which no feasible point's
// objective lies below.
func (e *AuditedEngine) lagrangian(costFactor float64, duals []float64) (constant *big.Float, slopes []*big.Float) {
	constant = exact(0)
	for _, column := range e.Columns {
		slopes = append(slopes, exact(costFactor*column.Cost))
	}
	for i, row := range e.Rows {
		if bound := proptest.Pick(duals[i] > 0, row.Lower, row.Upper); duals[i] != 0 && !math.IsInf(bound, 0) {
			y := exact(duals[i])
			addExactly(constant, y, bound)
			for _, term := range row.Terms {
				addExactly(slopes[term.Column], y, -term.Coefficient)
			}
		}
	}
	return constant, slopes
}

func (e *AuditedEngine) leastOverBox(constant *big.Float, slopes []*big.Float) *big.Float {
	least := exact(0).Set(constant)
	for j, slope := range slopes {
		addExactly(least, slope, proptest.Pick(slope.Sign() > 0, e.Columns[j].Lower, e.Columns[j].Upper))
	}
	return least
}

// exact holds sums of products of up to three float64 values without rounding.
func exact(value float64) *big.Float { return new(big.Float).SetPrec(8192).SetFloat64(value) }

// addExactly adds a·b to sum.
func addExactly(sum, a *big.Float, b float64) {
	product := exact(b)
	sum.Add(sum, product.Mul(product, a))
}

// SatisfiesExactly reports whether the point lies within the row, with no tolerance.
func SatisfiesExactly(row lp.Row, point []float64) bool {
	activity := exact(0)
	for _, term := range row.Terms {
		addExactly(activity, exact(term.Coefficient), point[term.Column])
	}
	return activity.Cmp(exact(row.Lower)) >= 0 && activity.Cmp(exact(row.Upper)) <= 0
}
