package linear

import (
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// F2 is the compact model for an unrestrictive due date. With only δ, x and (13)–(16), it minimises
//
//	Σ_{i<j} [min(α_i p_j, α_j p_i)·both(i,j) + min(β_i p_j, β_j p_i)·neither(i,j)] + Σ_j β_j p_j (1 − δ_j).
func F2(in *problem.Instance, variant Variant) *Model {
	f := newPartition(in, variant)
	if variant == Projected {
		f.addTangents(1)
		return f.Model
	}
	if variant == Tightened {
		f.addTangents(0)
	}
	constant := 0.0
	for _, s := range f.sides() {
		terms, offset := f.linearCost(s)
		constant += offset
		for _, term := range terms {
			f.Columns[term.Column].Cost += term.Coefficient
		}
		if variant == Tightened {
			terms = append(terms, lp.Term{Column: s.convex, Coefficient: -1})
			f.addRow(s.named("cost"), Always, func() lp.Row {
				for _, term := range terms {
					f.row.plus(term.Coefficient, term.Column)
				}
				return f.row.atLeast(-offset)
			})
		}
	}
	f.Columns[f.addColumn(columnName{letter: "one"}, constant, 1)].Lower = 1
	return f.Model
}

// linearCost returns one side's part of F2's objective.
func (f *partition) linearCost(s *side) (terms []lp.Term, constant float64) {
	onShare := make([]float64, f.n)
	for i, j := range pairs(f.n) {
		half := min(s.weight[i]*f.p[j], s.weight[j]*f.p[i]) / 2
		onShare[i] += half
		onShare[j] += half
		terms = append(terms, lp.Term{Column: f.x[pairIndex(i, j)], Coefficient: -half})
	}
	for j, coefficient := range onShare {
		if !s.isEarly {
			coefficient += f.beta[j] * f.p[j]
			constant += coefficient
			coefficient = -coefficient
		}
		terms = append(terms, lp.Term{Column: f.delta[j], Coefficient: coefficient})
	}
	return terms, constant
}
