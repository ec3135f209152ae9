package linear

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// errNoEncoding says that a feasible schedule lies outside a model.
var errNoEncoding = errors.New("the model has no point for a schedule of this shape")

// startTimes returns the start of each job in a feasible schedule that ends by d + P.
func startTimes(in *problem.Instance, schedule problem.Schedule) ([]float64, error) {
	if _, err := verify.Schedule(in, schedule); err != nil {
		return nil, err
	}
	starts, horizon := make([]float64, len(in.Jobs)), in.DueDate+in.TotalLength()
	for _, slot := range schedule {
		if slot.Start+in.Jobs[slot.Job].Length > horizon {
			return nil, errNoEncoding
		}
		starts[slot.Job] = float64(slot.Start)
	}
	return starts, nil
}

// lowestPoint returns the point with every column at its lower bound.
func (m *Model) lowestPoint() []float64 {
	point := make([]float64, len(m.Columns))
	for j, column := range m.Columns {
		point[j] = column.Lower
	}
	return point
}

func (f *partition) encode(schedule problem.Schedule) ([]float64, error) {
	starts, err := startTimes(f.Instance, schedule)
	if err != nil {
		return nil, err
	}
	// The marked job is the last to start by the due date.
	marked, end := -1, 0.0
	for j, start := range starts {
		end = max(end, start+f.p[j])
		if start <= f.due && (marked < 0 || start > starts[marked]) {
			marked = j
		}
	}
	if marked < 0 || end < f.due || end-slices.Min(starts) != f.total {
		return nil, errNoEncoding
	}
	point, reference := f.lowestPoint(), f.due
	if f.gamma != nil {
		reference = starts[marked]
		point[f.gamma[marked]], point[f.a] = 1, f.due-reference
	} else if starts[marked] != f.due && end != f.due {
		return nil, errNoEncoding
	}
	for j, start := range starts {
		s, distance := &f.tardy, start+f.p[j]-reference
		if distance <= 0 {
			s, distance, point[f.delta[j]] = &f.early, -distance, 1
		}
		if s.distance != nil {
			point[s.distance[j]] = distance
		}
		if f.b != nil {
			point[f.b[j]] = point[f.a] * point[f.delta[j]]
		}
	}
	for i, j := range pairs(f.n) {
		if f.x != nil && point[f.delta[i]] != point[f.delta[j]] {
			point[f.x[pairIndex(i, j)]] = 1
		}
	}
	if f.variant >= Tightened {
		for _, s := range f.sides() {
			point[s.convex] = f.convexCost(s, point, marked)
		}
	}
	return point, nil
}

// convexCost returns the value of a side's convex column at an integer point.
func (f *partition) convexCost(s *side, point []float64, marked int) float64 {
	early := gather(f.delta, func(column int) float64 { return point[column] })
	if s.distance == nil {
		tangent := newPlane(f.n)
		f.touch(s, early, tangent)
		for j, slope := range tangent.slopes {
			tangent.intercept += slope * early[j]
		}
		return tangent.intercept
	}
	cost := 0.0
	for j, column := range s.distance {
		cost += s.weight[j] * point[column]
		if f.gamma != nil && !s.isEarly {
			cost -= f.overtaken(marked, j) * s.share(early[j])
		}
	}
	return cost
}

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
