package linear

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// triangleShapes are the coefficients of x_ij, x_ik and x_jk and the upper bound: at most two of three pairs are
// split, and none is split alone.
var triangleShapes = [4][4]float64{{1, 1, 1, 2}, {1, -1, -1, 0}, {-1, 1, -1, 0}, {-1, -1, 1, 0}}

// triangle is one inequality on the jobs i < j < k.
type triangle struct {
	i, j, k, shape int
	violation      float64
}

func (f *partition) triangleRow(t triangle) lp.Row {
	shape := &triangleShapes[t.shape]
	return f.row.plus(shape[0], f.x[pairIndex(t.i, t.j)]).plus(shape[1], f.x[pairIndex(t.i, t.k)]).
		plus(shape[2], f.x[pairIndex(t.j, t.k)]).atMost(shape[3])
}

func (f *partition) triangles(yield func(lp.Row) bool) {
	for j, k := range pairs(f.n) {
		for i := range j {
			for shape := range triangleShapes {
				if !yield(f.triangleRow(triangle{i: i, j: j, k: k, shape: shape})) {
					return
				}
			}
		}
	}
}

// separateTriangles offers the most violated inequality of each pair j < k with some i < j, the worst first. Rows
// spread over the pairs raise the bound faster than the very worst ones, which crowd on a few columns.
func (f *partition) separateTriangles(point []float64, sink branchcut.Sink) {
	var found []triangle
	for j, k := range pairs(f.n) {
		if !sink.Spend(plugin.Work(12 * j)) {
			return
		}
		worst, jk := triangle{j: j, k: k}, point[f.x[pairIndex(j, k)]]
		for i := range j {
			ij, ik := point[f.x[pairIndex(i, j)]], point[f.x[pairIndex(i, k)]]
			for s := range triangleShapes {
				shape := &triangleShapes[s]
				if violation := shape[0]*ij + shape[1]*ik + shape[2]*jk - shape[3]; violation > worst.violation {
					worst.i, worst.shape, worst.violation = i, s, violation
				}
			}
		}
		if worst.violation > 0 {
			found = append(found, worst)
		}
	}
	slices.SortStableFunc(found, func(a, b triangle) int { return cmp.Compare(b.violation, a.violation) })
	for _, t := range found {
		if !sink.Offer(f.triangleRow(t)) {
			return
		}
	}
}
