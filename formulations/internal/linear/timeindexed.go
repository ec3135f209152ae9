package linear

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// TimeIndexed is the model TI of a shop: a binary z for each job, group of like machines and end time.
//
// Its rows say that each job runs once, and that a group never runs more jobs than it has machines. The second kind are
// written as a flow of machines through time: at each time, those that come free equal those that start a job or stand
// idle for a step. A column then has three nonzeros, however long its job.
type TimeIndexed struct {
	*Model
	grid *Grid
	runs []run // one for each binary; those are the first columns
}

// run is one way to run a job.
type run struct {
	job, group int
	start, end problem.Time
}

// TI is the time-indexed model of a plain problem, with every end time up to d + P.
func TI(in *problem.Instance) *Model {
	t := NewGrid(in.Shop()).Model()
	t.Instance = in
	return t.Model
}

// Model builds the model on a grid that Count and Exact have accepted.
func (g *Grid) Model() *TimeIndexed {
	t := &TimeIndexed{Model: &Model{}, grid: g}
	for _, j := range g.timed {
		t.addRuns(j)
	}
	t.add(Family{Name: "once", Use: Always, Rows: each(len(t.sets), func(i int) lp.Row {
		for k := t.sets[i].From; k < t.sets[i].To; k++ {
			t.row.plus(1, k)
		}
		return t.row.equals(1)
	})})
	t.addFlow()
	if constant := g.instantCost(); constant > 0 {
		t.Columns[t.addColumn(columnName{letter: "one"}, float64(constant), 1)].Lower = 1
	}
	return t
}

// subscript tells a group in a name by its first machine, and is absent if there is only one group.
func (g *Grid) subscript(group int) int64 {
	if len(g.Groups) == 1 {
		return 0
	}
	return int64(g.Groups[group].Machines[0]) + 1
}

func (t *TimeIndexed) addRuns(j int) {
	g, first := t.grid, len(t.runs)
	for i := range g.Groups {
		length := g.Shop.Length(j, g.Groups[i].Machines[0])
		for w := range g.starts(j, &g.Groups[i]) {
			for start := w.From; start <= w.To; start += g.Step {
				t.runs = append(t.runs, run{j, i, start, start + length})
			}
		}
	}
	// In this order a split of the set parts the job's early ends from its late ones.
	slices.SortStableFunc(t.runs[first:], func(a, b run) int { return cmp.Compare(a.end, b.end) })
	least, _ := g.Shop.LengthRange(j)
	weight := float64(least) * float64(1+g.Shop.Jobs[j].Alpha+g.Shop.Jobs[j].Beta)
	for _, r := range t.runs[first:] {
		outcome := g.Shop.Outcome(problem.Slot{Job: j, Start: r.start}, g.Groups[r.group].Machines[0])
		t.addBinary(columnName{"z", int64(j + 1), int64(r.end), g.subscript(r.group)}, float64(outcome.Cost), weight)
	}
	t.sets = append(t.sets, branchcut.Set{From: first, To: len(t.runs)})
}

// addFlow adds a column for each group and step, which counts the idle machines, and a row for the time at which the step
// begins. The row for the end of the last step follows from the others.
func (t *TimeIndexed) addFlow() {
	g := t.grid
	var rows []lp.Row
	firstRow := make([]int, len(g.Groups))
	enter := func(group int, time problem.Time, coefficient float64, column int) {
		if time < g.Groups[group].to {
			row := &rows[firstRow[group]+int((time-g.Groups[group].from)/g.Step)]
			row.Terms = append(row.Terms, lp.Term{Column: column, Coefficient: coefficient})
		}
	}
	for i, group := range g.Groups {
		machines := float64(len(group.Machines))
		firstRow[i], rows = len(rows), append(rows, make([]lp.Row, (group.to-group.from)/g.Step)...)
		for time := group.from; time < group.to; time += g.Step {
			idle := t.addColumn(columnName{"idle", int64(time + g.Step), g.subscript(i), 0}, 0, machines)
			enter(i, time, 1, idle)
			enter(i, time+g.Step, -1, idle)
		}
		if group.from < group.to {
			rows[firstRow[i]].Lower, rows[firstRow[i]].Upper = machines, machines
		}
	}
	for k, r := range t.runs {
		enter(r.group, r.start, 1, k)
		enter(r.group, r.end, -1, k)
	}
	t.add(Family{Name: "flow", Use: Always, Rows: slices.Values(rows)})
}

// instantCost is what the jobs of length 0 cost: they end as soon as they are due and released.
func (g *Grid) instantCost() problem.Cost {
	var cost problem.Cost
	for j, job := range g.Shop.Jobs {
		if least, _ := g.Shop.LengthRange(j); least == 0 {
			cost += problem.Cost(job.Beta) * problem.Cost(max(g.Shop.Release(j)-g.Shop.DueOf(j).To, 0))
		}
	}
	return cost
}

// Plan reads an integer point of a shop without jobs of length 0. By rising start, each job takes the machine of its
// group that has been free for longest. One is free, if the point satisfies the rows.
func (t *TimeIndexed) Plan(point []float64) problem.Plan {
	var chosen []run
	for k, r := range t.runs {
		if point[k] > 0.5 {
			chosen = append(chosen, r)
		}
	}
	slices.SortStableFunc(chosen, func(a, b run) int { return cmp.Compare(a.start, b.start) })
	shop := t.grid.Shop
	plan, freeFrom := problem.Plan{Machines: make([]problem.Machine, len(shop.Jobs))}, make([]problem.Time, shop.MachineCount())
	for _, r := range chosen {
		m := slices.MinFunc(t.grid.Groups[r.group].Machines, func(a, b problem.Machine) int { return cmp.Compare(freeFrom[a], freeFrom[b]) })
		plan.Schedule, plan.Machines[r.job], freeFrom[m] = append(plan.Schedule, problem.Slot{Job: r.job, Start: r.start}), m, r.end
	}
	return plan
}
