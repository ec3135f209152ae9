package linear

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Encode returns the point of a schedule. F3 takes any that has no idle time and reaches the due date from both
// sides or touches it. F1 and F2 also need a job boundary at the due date. LO and TI take any that ends by d + P.
func (m *Model) Encode(schedule problem.Schedule) ([]float64, error) {
	switch {
	case m.Vertex != nil:
		return m.partition().encode(schedule)
	case m.Schedule != nil:
		return m.encodeOrder(schedule)
	}
	return NewGrid(problem.NewFactory(m.Instance.Shop())).Model().Point(problem.Plan{Schedule: schedule})
}

// named returns the columns with a letter.
func (m *Model) named(letter string) (columns []int) {
	for column, name := range m.names {
		if name.letter == letter {
			columns = append(columns, column)
		}
	}
	return columns
}

// partition finds the variables of F1, F2 or F3 by their names.
func (m *Model) partition() *partition {
	f := newPartition(m.Instance, Projected)
	f.Model, f.grid, f.x, f.gamma, f.b = m, 1, m.named("x"), m.named("gamma"), m.named("b")
	f.early.distance, f.tardy.distance = m.named(earliness), m.named(tardiness)
	for letter, column := range map[string]*int{"a": &f.a, "early_cost": &f.early.convex, "tardy_cost": &f.tardy.convex} {
		if found := m.named(letter); found != nil {
			*column = found[0]
		}
	}
	return f
}

func (m *Model) encodeOrder(schedule problem.Schedule) ([]float64, error) {
	starts, err := startTimes(m.Instance, schedule)
	if err != nil {
		return nil, err
	}
	point, d := m.lowestPoint(), newData(m.Instance)
	s, e, t, y := m.named("s"), m.named(earliness), m.named(tardiness), m.named("y")
	for j, start := range starts {
		lateness := start + d.p[j] - d.due
		point[s[j]], point[e[j]], point[t[j]] = start, max(0, -lateness), max(0, lateness)
	}
	for i, j := range pairs(d.n) {
		if starts[i] < starts[j] {
			point[y[pairIndex(i, j)]] = 1
		}
	}
	return point, nil
}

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
	if f.early.convex > 0 {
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

// Point returns the point of a feasible plan that keeps to the grid, in a shop without jobs of length 0.
func (t *TimeIndexed) Point(plan problem.Plan) ([]float64, error) {
	g := t.grid
	if _, err := verify.Plan(g.Shop, plan); err != nil {
		return nil, err
	}
	var chosen []run
	point := t.lowestPoint()
	for _, slot := range plan.Schedule {
		k := slices.IndexFunc(t.runs, func(r run) bool {
			return r.job == slot.Job && r.start == slot.Start && slices.Contains(g.Groups[r.group].Machines, plan.MachineOf(r.job))
		})
		if k < 0 {
			return nil, errNoEncoding
		}
		point[k], chosen = 1, append(chosen, t.runs[k])
	}
	idle := len(t.runs)
	for i, group := range g.Groups {
		for time := group.from; time < group.to; time, idle = time+g.Step, idle+1 {
			point[idle] = float64(len(group.Machines))
			for _, r := range chosen {
				if r.group == i && r.start <= time && time < r.end {
					point[idle]--
				}
			}
		}
	}
	return point, nil
}
