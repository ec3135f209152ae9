package linear

import (
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// F1 minimises Σ α_j e_j + β_j t_j for an unrestrictive due date. Job j ends at d − e_j + t_j.
func F1(in *problem.Instance, variant Variant) *Model {
	f := newTimed(in, variant)
	if variant >= Tightened {
		f.addRow("tardy_cost", Always, func() lp.Row { return f.costAboveConvex(&f.tardy).equals(0) })
	}
	return f.Model
}

// newTimed begins a model with what F1 and F3 share.
func newTimed(in *problem.Instance, variant Variant) *partition {
	f := newPartition(in, variant)
	// (5) e_j ≥ 0 and (7) t_j ≥ 0 are the columns' lower bounds. Their upper bounds follow from (6) and (8).
	e := f.addJobColumns(earliness, func(j int) (cost, upper float64) { return f.alpha[j], f.total - f.p[j] })
	t := f.addJobColumns(tardiness, func(j int) (cost, upper float64) { return f.beta[j], f.total })
	f.early.distance, f.tardy.distance = e, t

	// (6) e_j ≤ δ_j (P − p_j)
	f.addJobRows("6", f.minorUse(), func(j int) lp.Row {
		return f.row.plus(1, e[j]).plus(f.p[j]-f.total, f.delta[j]).atMost(0)
	})
	// (8) t_j ≤ (1 − δ_j) P
	f.addJobRows("8", f.minorUse(), func(j int) lp.Row {
		return f.row.plus(1, t[j]).plus(f.total, f.delta[j]).atMost(f.total)
	})
	f.addSubsetRows("Q1", &f.early)
	f.addSubsetRows("Q2", &f.tardy)

	if variant >= Tightened {
		f.addTangents(0)
		f.addRow("early_cost", Always, func() lp.Row { return f.costAboveConvex(&f.early).equals(0) })
	}
	return f
}

// costAboveConvex begins a row with Σ α_j e_j or Σ β_j t_j, less the column that the side's tangents bound. At integer
// points these rows are equations, so that the two columns add no vertices.
func (f *partition) costAboveConvex(s *side) *rowBuilder {
	return f.row.plusEach(1, s.weight, s.distance).plus(-1, s.convex)
}
