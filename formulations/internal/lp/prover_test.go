package lp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
)

var inf = math.Inf(1)

func exact(value float64) *big.Rat { return new(big.Rat).SetFloat64(value) }

func addProduct(sum, a *big.Rat, b float64) { sum.Add(sum, new(big.Rat).Mul(a, exact(b))) }

// exactBound is the Prover's formula in rational numbers.
func exactBound(columns []lp.Column, rows []lp.Row, duals []float64) *big.Rat {
	bound, reduced := new(big.Rat), make([]*big.Rat, len(columns))
	for j, column := range columns {
		reduced[j] = exact(column.Cost)
	}
	for i, y := range duals {
		side := rows[i].Lower
		if y < 0 {
			side = rows[i].Upper
		}
		if math.IsInf(side, 0) {
			continue
		}
		addProduct(bound, exact(y), side)
		for _, term := range rows[i].Terms {
			addProduct(reduced[term.Column], exact(-y), term.Coefficient)
		}
	}
	for j, column := range columns {
		at := column.Lower
		if reduced[j].Sign() < 0 {
			at = column.Upper
		}
		addProduct(bound, reduced[j], at)
	}
	return bound
}

func TestProverNeverPassesExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	wild := func() float64 { return math.Ldexp(random.NormFloat64(), random.IntN(60)-20) }
	var prover lp.Prover
	for range 1500 {
		columns, rows, _ := lptest.RandomProgram(random, 1+random.IntN(6), random.IntN(6))
		duals := make([]float64, len(rows))
		// Costs that the rows nearly cancel leave reduced costs of the size of their rounding errors.
		for i, row := range rows {
			duals[i] = wild()
			for k, term := range row.Terms {
				row.Terms[k].Coefficient = wild()
				columns[term.Column].Cost += duals[i] * row.Terms[k].Coefficient
			}
		}
		columns[0].Lower, columns[0].Upper = 0, 1
		bound := prover.Bound(columns, rows, duals)
		atZero, atOne := prover.BinaryBounds(0)
		for k, claim := range []float64{bound, atZero, atOne} {
			columns[0].Lower, columns[0].Upper = []float64{0, 0, 1}[k], []float64{1, 0, 1}[k]
			if want := exactBound(columns, rows, duals); exact(claim).Cmp(want) > 0 {
				t.Fatalf("claim %d is %v, above the exact %v", k, claim, want.FloatString(20))
			}
		}
	}
}

func TestProverOnOneRow(t *testing.T) {
	columns, rows := lptest.Boxes(1, 2, 5), []lp.Row{lptest.Dense(1, inf, 1, 1)}
	var prover lp.Prover
	bound := prover.Bound(columns, rows, []float64{2})
	if atZero, atOne := prover.BinaryBounds(1); bound > 2 || bound < 2-1e-12 || atZero != bound || atOne > 5 || atOne < 5-1e-12 {
		t.Errorf("got %v, and %v and %v with the dearer column fixed", bound, atZero, atOne)
	}
	for _, duals := range [][]float64{{math.NaN()}, {inf}, {-inf}, {1e308}, {-3}, {}, {1, 2}} {
		if bound := prover.Bound(columns, rows, duals); !(bound <= 2) {
			t.Errorf("the duals %v prove %v", duals, bound)
		}
		if prover.Infeasible(columns, rows, duals) {
			t.Errorf("the ray %v proves a feasible program infeasible", duals)
		}
	}
	if prover.Infeasible(columns, []lp.Row{lptest.Dense(2, inf, 1, 1)}, []float64{0.1}) {
		t.Error("a program with one feasible point is called infeasible")
	}
}
