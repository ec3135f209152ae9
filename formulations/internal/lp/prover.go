package lp

import "math"

const (
	// roundoff is twice the relative error of one float64 operation. The spare factor covers the second-order terms
	// of the error analysis and the rounding of the margin itself, for sums of up to 2^40 terms.
	roundoff = 0x1p-52
	// negligible multipliers are taken as 0. With the same amount added to each margin, underflow cannot matter.
	negligible = 0x1p-200
)

// Prover turns any multipliers y, however inexact, into statements that hold in exact arithmetic. Every feasible x has
//
//	c·x ≥ Σ_i y_i·(the bound of row i that the sign of y_i selects) + Σ_j min(r_j·Lower_j, r_j·Upper_j),  r = c − Aᵀy
//
// (Neumaier and Shcherbina, 2004). The Prover evaluates the right side and subtracts a bound on its rounding errors.
// It takes the numbers of the program as exact, and expects those that are not 0 to lie between 2^-200 and 2^200 in
// size. The zero value is ready to use, and keeps its buffers between calls.
type Prover struct {
	reduced []float64 // r_j as computed
	doubt   []float64 // a bound on the error of r_j
	bound   float64
}

// Bound returns a number that the objective of no feasible point lies below. It is −Inf for useless multipliers.
func (p *Prover) Bound(columns []Column, rows []Row, duals []float64) float64 {
	return p.evaluate(1, columns, rows, duals)
}

// Infeasible reports whether the ray proves that no point is feasible: by Farkas's lemma, whether it bounds the
// objective 0 by a positive number.
func (p *Prover) Infeasible(columns []Column, rows []Row, ray []float64) bool {
	return p.evaluate(0, columns, rows, ray) > 0
}

// BinaryBounds strengthens the last Bound for a column that had the bounds 0 and 1. It returns bounds for the
// feasible points that have the column at 0, and at 1.
func (p *Prover) BinaryBounds(column int) (atZero, atOne float64) {
	if column < 0 || column >= len(p.reduced) {
		return p.bound, p.bound
	}
	gain := math.Abs(p.reduced[column]) - p.doubt[column]
	raised := p.bound + gain
	raised -= 2 * roundoff * (math.Abs(p.bound) + math.Abs(gain))
	switch {
	case !(raised > p.bound):
		return p.bound, p.bound
	case p.reduced[column] > 0:
		return p.bound, raised
	default:
		return raised, p.bound
	}
}

func (p *Prover) evaluate(costFactor float64, columns []Column, rows []Row, duals []float64) float64 {
	p.reduced, p.doubt, p.bound = p.reduced[:0], p.doubt[:0], math.Inf(-1)
	if len(duals) != len(rows) {
		return p.bound
	}
	for _, column := range columns {
		p.reduced = append(p.reduced, costFactor*column.Cost)
		p.doubt = append(p.doubt, math.Abs(costFactor*column.Cost))
	}
	// A sum of k products errs by less than k·roundoff times the sum of their sizes, fused or not.
	var sum, size float64
	used := 0
	reduced, doubt := p.reduced, p.doubt
	for i, y := range duals {
		side := rows[i].Lower
		if y < 0 {
			side = rows[i].Upper
		}
		if !(math.Abs(y) > negligible) || math.IsInf(side, 0) {
			continue
		}
		used++
		sum += y * side
		size += math.Abs(y * side)
		for _, term := range rows[i].Terms {
			if term.Column < 0 || term.Column >= len(reduced) {
				return p.bound
			}
			product := y * term.Coefficient
			reduced[term.Column] -= product
			doubt[term.Column] += math.Abs(product)
		}
	}
	margin, terms := negligible, used
	for j, column := range columns {
		doubt[j] *= float64(used+1) * roundoff
		// Where the sign of r_j is certain, its error counts only at the bound that the sign selects.
		at, reach := column.Lower, math.Abs(column.Lower)
		if reduced[j] < 0 {
			at, reach = column.Upper, math.Abs(column.Upper)
		}
		if !(math.Abs(reduced[j]) > doubt[j]) {
			reach = max(math.Abs(column.Lower), math.Abs(column.Upper))
		}
		margin += doubt[j] * reach
		if product := reduced[j] * at; product != 0 {
			terms++
			sum += product
			size += math.Abs(product)
		}
	}
	margin += float64(terms+2) * roundoff * size
	if bound := sum - margin; !math.IsNaN(bound) && !math.IsInf(bound, 0) {
		p.bound = bound
	}
	return p.bound
}
