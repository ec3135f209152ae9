package fuzz_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// auditedEngine keeps its own copy of an engine's program, and after each solve redoes what lp.Prover makes of the
// multipliers without rounding.
type auditedEngine struct {
	lp.Engine
	columns []lp.Column
	rows    []lp.Row
	seen    census
	fault   error
}

func (e *auditedEngine) AddRows(rows []lp.Row) error {
	for _, row := range rows {
		row.Terms = slices.Clone(row.Terms)
		e.rows = append(e.rows, row)
	}
	return e.Engine.AddRows(rows)
}

func (e *auditedEngine) DropRows(drop []bool) error {
	var kept []lp.Row
	for i, row := range e.rows {
		if !drop[i] {
			kept = append(kept, row)
		}
	}
	e.rows = kept
	return e.Engine.DropRows(drop)
}

func (e *auditedEngine) SetBounds(column int, lower, upper float64) error {
	e.columns[column].Lower, e.columns[column].Upper = lower, upper
	return e.Engine.SetBounds(column, lower, upper)
}

func (e *auditedEngine) Solve(cutoff float64, spend func(plugin.Work) bool) (lp.Status, error) {
	status, err := e.Engine.Solve(cutoff, spend)
	if err == nil && e.fault == nil {
		e.fault = e.audit(status, e.Duals())
	}
	return status, err
}

func (e *auditedEngine) audit(status lp.Status, duals []float64) error {
	var prover lp.Prover
	if status == lp.Infeasible {
		if !prover.Infeasible(e.columns, e.rows, duals) {
			return nil
		}
		if e.seen["proofs of infeasibility"]++; e.leastOverBox(e.lagrangian(0, duals)).Sign() <= 0 {
			return fmt.Errorf("the ray %v proves nothing in exact arithmetic", duals)
		}
		return nil
	}
	constant, slopes := e.lagrangian(1, duals)
	bound, least := prover.Bound(e.columns, e.rows, duals), e.leastOverBox(constant, slopes)
	if e.seen["bounds"]++; exact(bound).Cmp(least) > 0 {
		return fmt.Errorf("the safe bound %v lies above the exact %.30g", bound, least)
	}
	for j, column := range e.columns {
		if column.Lower != 0 || column.Upper != 1 {
			continue
		}
		atZero, atOne := prover.BinaryBounds(j)
		e.seen.count("raised bounds of binaries", max(atZero, atOne) > bound)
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
func (e *auditedEngine) lagrangian(costFactor float64, duals []float64) (constant *big.Float, slopes []*big.Float) {
	constant = exact(0)
	for _, column := range e.columns {
		slopes = append(slopes, exact(costFactor*column.Cost))
	}
	for i, row := range e.rows {
		if bound := pick(duals[i] > 0, row.Lower, row.Upper); duals[i] != 0 && !math.IsInf(bound, 0) {
			y := exact(duals[i])
			addExactly(constant, y, bound)
			for _, term := range row.Terms {
				addExactly(slopes[term.Column], y, -term.Coefficient)
			}
		}
	}
	return constant, slopes
}

func (e *auditedEngine) leastOverBox(constant *big.Float, slopes []*big.Float) *big.Float {
	least := exact(0).Set(constant)
	for j, slope := range slopes {
		addExactly(least, slope, pick(slope.Sign() > 0, e.columns[j].Lower, e.columns[j].Upper))
	}
	return least
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func TestEverySafeBoundOfASearchHoldsExactly(t *testing.T) {
	onEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		seen := census{}
		forAll(t, share(160), reduced(fuzz.Ranges{MaxJobs: 6, MaxLength: 1 << 22, MaxWeight: 1 << 20}), func(in *problem.Instance, random *rand.Rand) error {
			all := everyFormulation()
			f, audited := all[random.IntN(len(all))], &auditedEngine{seen: seen}
			m := f.build(fitted(in, f.model))
			bound, err := searchModel(m, func(columns []lp.Column, memory plugin.Bytes) (_ lp.Engine, err error) {
				audited.Engine, err = opener(engine)(columns, memory)
				audited.columns = slices.Clone(columns)
				return audited, err
			})
			if optimum := bruteForce(m.Instance); bound > optimum {
				err = fmt.Errorf("the search proves %d, and the optimum is %d", bound, optimum)
			}
			if err = cmp.Or(audited.fault, err); err != nil {
				return fmt.Errorf("%v: %w", f, err)
			}
			return nil
		})
		seen.require(t, census{"bounds": share(800), "raised bounds of binaries": share(800)})
	})
}
