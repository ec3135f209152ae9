package linear

import (
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// F3 is the model for any due date. It is F1 with times measured from d − a, where the job marked by γ starts, and
// minimises Σ α_j e_j + β_j t_j + (α_j + β_j) b_j − β_j a. Job j ends at d − a − e_j + t_j.
func F3(in *problem.Instance, variant Variant) *Model {
	f := newTimed(in, variant)
	e, t, delta, d := f.early.distance, f.tardy.distance, f.delta, f.due
	reach := d // bounds a in (26) and (27)
	if variant >= Tightened {
		reach = min(d, slices.Max(f.p))
	}
	for j := range f.n {
		f.gamma = append(f.gamma, f.addBinary(jobName("gamma", j), 0, 1))
	}
	for _, j := range f.tardy.order {
		f.choice = append(f.choice, f.n+j)
	}
	// (19) a ≥ 0 and (24) b_j ≥ 0 are the columns' lower bounds.
	f.a = f.addColumn(columnName{letter: "a"}, -sum(f.beta), reach)
	f.b = f.addJobColumns("b", func(j int) (cost, upper float64) { return f.alpha[j] + f.beta[j], reach })
	gamma, a, b := f.gamma, f.a, f.b

	// (17) e_j + p_j δ_j ≤ d − a
	f.addJobRows("17", f.minorUse(), func(j int) lp.Row { return f.row.plus(1, e[j]).plus(f.p[j], delta[j]).plus(1, a).atMost(d) })
	// (18) Σ p_j δ_j ≤ d − a
	f.addRow("18", Always, func() lp.Row { return f.row.plusEach(1, f.p, delta).plus(1, a).atMost(d) })
	// (20) Σ γ_j = 1
	f.addRow("20", Always, func() lp.Row {
		for _, column := range gamma {
			f.row.plus(1, column)
		}
		return f.row.equals(1)
	})
	// (21) δ_j ≤ 1 − γ_j
	f.addJobRows("21", Early, func(j int) lp.Row { return f.row.plus(1, delta[j]).plus(1, gamma[j]).atMost(1) })
	// (22) t_j ≤ p_j + (1 − γ_j)(P − p_j)
	f.addJobRows("22", f.minorUse(), func(j int) lp.Row { return f.row.plus(1, t[j]).plus(f.total-f.p[j], gamma[j]).atMost(f.total) })
	// (23) a ≤ p_j + (1 − γ_j) d
	f.addJobRows("23", f.minorUse(), func(j int) lp.Row { return f.row.plus(1, a).plus(d, gamma[j]).atMost(f.p[j] + d) })
	// (25) b_j ≤ a
	f.addJobRows("25", Early, func(j int) lp.Row { return f.row.plus(1, b[j]).plus(-1, a).atMost(0) })
	// (26) b_j ≤ δ_j d
	f.addJobRows("26", Early, func(j int) lp.Row { return f.row.plus(1, b[j]).plus(-reach, delta[j]).atMost(0) })
	// (27) b_j ≥ a − (1 − δ_j) d
	product := func(j int) lp.Row { return f.row.plus(1, b[j]).plus(-1, a).plus(-reach, delta[j]).atLeast(-reach) }
	if variant < Tightened {
		f.addJobRows("27", Early, product)
		return f.Model
	}
	f.add(Family{Name: "27", Use: Early, Rows: each(f.n, product), Separate: func(point []float64, sink branchcut.Sink) {
		// Once a job is marked, its own rows imply these.
		if point[gamma[f.mostMarked(point)]] < 1 {
			each(f.n, product)(sink.Offer)
		}
	}})
	f.addMarkedRows(reach)
	f.addBlendedTangents(reach)
	return f.Model
}

// addMarkedRows adds what follows from knowing the marked job m. Each row holds for any γ, and bites where γ_m = 1.
func (f *partition) addMarkedRows(reach float64) {
	// a ≤ Σ p_j γ_j
	f.addRow("offset", Always, func() lp.Row { return f.row.plus(1, f.a).plusEach(-1, f.p, f.gamma).atMost(0) })

	// (27) with q = min(p_m, d) for d: b_j ≥ a − (1 − δ_j) q − (1 − γ_m)(reach − q)
	f.addRowsOfMarked("marked_product", Early, f.n, func(m, j int) lp.Row {
		q := min(f.p[m], reach)
		return f.row.plus(1, f.b[j]).plus(-1, f.a).plus(-q, f.delta[j]).plus(q-reach, f.gamma[m]).atLeast(-reach)
	})

	// (26) in the same way: b_j ≤ δ_j q + (1 − γ_m)(reach − q)
	f.addRowsOfMarked("marked_share", Early, f.n, func(m, j int) lp.Row {
		q := min(f.p[m], reach)
		return f.row.plus(1, f.b[j]).plus(-q, f.delta[j]).plus(reach-q, f.gamma[m]).atMost(reach - q)
	})

	// Job m runs first, ahead of tardy jobs with a higher ratio, and each such job costs more than in order σ:
	// Σ β_j t_j = convex cost + Σ_j overtaken(m, j)(γ_m − δ_j). For any γ the left side is at least the convex cost.
	f.addRow("tardy_cost", Always, func() lp.Row { return f.costAboveConvex(&f.tardy).atLeast(0) })
	beyondOvertaking := func(m int) (row *rowBuilder, total float64) {
		for j := range f.n {
			f.row.plus(f.overtaken(m, j), f.delta[j])
			total += f.overtaken(m, j)
		}
		return f.costAboveConvex(&f.tardy), total
	}
	f.addRowsOfMarked("marked_cost", Early, 1, func(m, _ int) lp.Row {
		row, total := beyondOvertaking(m)
		return row.plus(-total, f.gamma[m]).atLeast(0)
	})
	most := 2 * f.Columns[f.tardy.convex].Upper
	f.addRowsOfMarked("marked_cost_limit", f.minorUse(), 1, func(m, _ int) lp.Row {
		row, total := beyondOvertaking(m)
		return row.plus(most-total, f.gamma[m]).atMost(most)
	})
}

// overtaken returns how much more it costs to run tardy job j after m than before it, or 0 if it costs less.
func (f *partition) overtaken(m, j int) float64 { return max(0, f.beta[j]*f.p[m]-f.beta[m]*f.p[j]) }

// addRowsOfMarked adds a family with count rows for each job m. It separates only those of a job with γ_m = 1.
func (f *partition) addRowsOfMarked(name string, use Use, count int, row func(m, k int) lp.Row) {
	f.add(Family{
		Name: name, Use: use,
		Rows: each(f.n*count, func(k int) lp.Row { return row(k/count, k%count) }),
		Separate: func(point []float64, sink branchcut.Sink) {
			if m := f.mostMarked(point); point[f.gamma[m]] >= 1 {
				each(count, func(k int) lp.Row { return row(m, k) })(sink.Offer)
			}
		},
	})
}

func (f *partition) mostMarked(point []float64) int {
	most := 0
	for j, column := range f.gamma {
		if point[column] > point[f.gamma[most]] {
			most = j
		}
	}
	return most
}

func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}
