package linear

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// partition is a model in the making that splits the jobs into an early and a tardy side: F1, F2 or F3.
// Its slices of integers hold the column of each job, and are nil where the model has no such variable.
type partition struct {
	*Model
	data
	variant      Variant
	early, tardy side
	grid         float64 // see touch

	delta []int // δ_j: job j is early
	x     []int // by pairIndex, x_ij: i and j are on different sides

	gamma []int // γ_j: job j is marked
	a     int   // the marked job starts at d − a
	b     []int // b_j = a·δ_j
}

// side is the early or the tardy jobs. Both are a one-machine schedule that runs away from the due date.
type side struct {
	isEarly  bool
	weight   []float64 // α or β
	order    []int     // ρ or σ: by falling weight/p
	distance []int     // e or t
	convex   int       // the column that the tangents bound
}

// share returns how much of job j is on the side, δ_j or 1 − δ_j.
func (s *side) share(delta float64) float64 {
	if s.isEarly {
		return delta
	}
	return 1 - delta
}

func (f *partition) sides() [2]*side { return [2]*side{&f.early, &f.tardy} }

// newPartition begins a model with δ, x and the rows between them.
func newPartition(in *problem.Instance, variant Variant) *partition {
	f := &partition{Model: &Model{Instance: in}, data: newData(in), variant: variant}
	f.early = side{isEarly: true, weight: f.alpha, order: f.byFallingRatio(f.alpha)}
	f.tardy = side{weight: f.beta, order: f.byFallingRatio(f.beta)}
	f.Vertex, f.Order = f.vertex, f.order
	for j := range f.n {
		f.delta = append(f.delta, f.addBinary(jobName("delta", j), 0, f.p[j]*max(1, f.alpha[j]+f.beta[j])))
	}
	if variant == Projected {
		return f
	}
	for i, j := range pairs(f.n) {
		f.x = append(f.x, f.addColumn(pairName("x", i, j), 0, 1))
	}
	consistency := func(onI, onJ float64, i, j int) *rowBuilder {
		return f.row.plus(1, f.x[pairIndex(i, j)]).plus(onI, f.delta[i]).plus(onJ, f.delta[j])
	}
	// (13) x_ij ≥ δ_i − δ_j
	f.addPairRows("13", Early, func(i, j int) lp.Row { return consistency(-1, 1, i, j).atLeast(0) })
	// (14) x_ij ≥ δ_j − δ_i
	f.addPairRows("14", Early, func(i, j int) lp.Row { return consistency(1, -1, i, j).atLeast(0) })
	// (15) x_ij ≤ δ_i + δ_j
	f.addPairRows("15", Early, func(i, j int) lp.Row { return consistency(-1, -1, i, j).atMost(0) })
	// (16) x_ij ≤ 2 − δ_i − δ_j
	f.addPairRows("16", Early, func(i, j int) lp.Row { return consistency(1, 1, i, j).atMost(2) })
	if variant >= Triangles {
		f.add(Family{Name: "triangle", Use: Late, Rows: f.triangles, Separate: f.separateTriangles})
	}
	return f
}

func (d *data) byFallingRatio(weight []float64) []int {
	order := make([]int, d.n)
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(weight[j]*d.p[i], weight[i]*d.p[j]) })
	return order
}

// together returns both(i,j) = (δ_i + δ_j − x_ij)/2 on the early side, and neither(i,j) on the tardy one.
func (f *partition) together(s *side, point []float64, i, j int) float64 {
	return (s.share(point[f.delta[i]]) + s.share(point[f.delta[j]]) - point[f.x[pairIndex(i, j)]]) / 2
}

// minorUse is the use of rows that decide which integer points are feasible, but add next to nothing to the tangents'
// bound.
func (f *partition) minorUse() Use {
	if f.variant == Projected {
		return AtIntegers
	}
	return Early
}
