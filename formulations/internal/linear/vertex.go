package linear

import "github.com/cddsolve/cddsolve/verify"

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

// gather reads each column, and returns nil for none.
func gather[T any](columns []int, read func(column int) T) []T {
	var values []T
	for _, column := range columns {
		values = append(values, read(column))
	}
	return values
}
