package linear

import (
	"slices"

	"github.com/cddsolve/cddsolve/verify"
)

func (f *partition) vertex(point []float64) verify.Vertex {
	value := func(column int) float64 { return point[column] }
	isOne := func(column int) bool { return point[column] > 0.5 }
	v := verify.Vertex{
		Instance: f.Instance, Objective: f.Objective(point), Early: gather(f.delta, isOne), Marked: gather(f.gamma, isOne),
		Earliness: gather(f.early.distance, value), Tardiness: gather(f.tardy.distance, value),
	}
	if f.gamma != nil {
		v.Offset = point[f.a]
	}
	return v
}

// order has the early jobs, then a marked one, and then the other tardy ones.
func (f *partition) order(point []float64) (order []int, _ error) {
	v := f.vertex(point)
	marked := slices.Index(v.Marked, true)
	for _, j := range slices.Backward(f.early.order) {
		if v.Early[j] && j != marked {
			order = append(order, j)
		}
	}
	if marked >= 0 {
		order = append(order, marked)
	}
	for _, j := range f.tardy.order {
		if !v.Early[j] && j != marked {
			order = append(order, j)
		}
	}
	return order, nil
}

// gather reads each column, and returns nil for none.
func gather[T any](columns []int, read func(column int) T) []T {
	var values []T
	for _, column := range columns {
		values = append(values, read(column))
	}
	return values
}
