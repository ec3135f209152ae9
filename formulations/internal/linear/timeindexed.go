package linear

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// TimeIndexed is the model TI of a shop or factory: a binary z for each job, group of like machines and end time.
//
// Its rows say that each job runs once, and that a group never runs more jobs than it has machines. The second kind are
// written as a flow of machines through time: at each time, those that come free equal those that start a job or stand
// idle for a step. A column then has three nonzeros, however long its job.
//
// Pauses, deadlines, pins and a previous plan only decide which z there are, and what they cost. Changeovers give the
// flow a layer for each family, and predecessors have rows of their own.
type TimeIndexed struct {
	*Model
	grid        *Grid
	runs        []run // one for each binary; those are the first columns
	changeovers []changeover
}

// run is one way to run a job.
type run struct {
	job, group int
	start, end problem.Time
}

// TI is the time-indexed model of a plain problem, with every end time up to d + P.
func TI(in *problem.Instance) *TimeIndexed {
	t := NewGrid(problem.NewFactory(in.Shop())).Model()
	t.Instance = in
	return t
}

// Model builds the model on a grid that Count and Exact have accepted.
func (g *Grid) Model() *TimeIndexed {
	t := &TimeIndexed{Model: &Model{}, grid: g}
	for _, j := range g.timed {
		t.addRuns(j)
	}
	// An empty row is no row to a file's reader, so a job without any start gets a column that cannot be 1.
	none := -1
	if slices.ContainsFunc(t.sets, func(set branchcut.Set) bool { return set.From == set.To }) {
		none = t.addColumn(columnName{letter: "never"}, 0, 0)
	}
	t.add(Family{Name: "once", Use: Always, Rows: each(len(t.sets), func(i int) lp.Row {
		for k := t.sets[i].From; k < t.sets[i].To; k++ {
			t.row.plus(1, k)
		}
		if t.sets[i].From == t.sets[i].To {
			t.row.plus(1, none)
		}
		return t.row.equals(1)
	})})
	t.addFlow()
	t.addPrecedence()
	if constant := g.instantCost(); constant > 0 {
		t.Columns[t.addColumn(columnName{letter: "one"}, float64(constant), 1)].Lower = 1
	}
	return t
}

// timedName ends a name with a time, which may be 0, and with a group's first machine unless there is only one group.
func (g *Grid) timedName(letter string, first int64, time problem.Time, group int) columnName {
	name := columnName{letter, first, int64(time), 0}
	if time == 0 {
		name = columnName{letter: fmt.Sprintf("%s_%d_0", letter, first)}
	}
	if len(g.Groups) > 1 {
		name.third = int64(g.Groups[group].Machines[0]) + 1
	}
	return name
}

func (t *TimeIndexed) addRuns(j int) {
	g, first := t.grid, len(t.runs)
	for i := range g.Groups {
		group := &g.Groups[i]
		length := g.Shop.Length(j, group.Machines[0])
		for w := range g.starts(j, group) {
			for start := w.From; start <= w.To; start += g.Step {
				t.runs = append(t.runs, run{j, i, start, group.closed.finish(start, length)})
			}
		}
	}
	// In this order a split of the set parts the job's early ends from its late ones.
	slices.SortStableFunc(t.runs[first:], func(a, b run) int { return cmp.Compare(a.end, b.end) })
	least, _ := g.Shop.LengthRange(j)
	weight := float64(max(least, 1)) * float64(1+g.Shop.Jobs[j].Alpha+g.Shop.Jobs[j].Beta)
	for _, r := range t.runs[first:] {
		t.addBinary(g.timedName("z", int64(j+1), r.end, r.group), float64(g.cost(r)), weight)
	}
	t.sets = append(t.sets, branchcut.Set{From: first, To: len(t.runs)})
}

// cost is convex in the start and in the end.
func (g *Grid) cost(r run) problem.Cost {
	job, due := g.Shop.Jobs[r.job], g.Shop.DueOf(r.job)
	cost := problem.Cost(job.Alpha)*problem.Cost(max(due.From-r.end, 0)) + problem.Cost(job.Beta)*problem.Cost(max(r.end-due.To, 0))
	if previous, has := g.Factory.Previous(r.job); has {
		move, switching := g.Factory.MoveCosts()
		if cost += problem.Cost(move) * problem.Cost(max(r.start-previous.Start, previous.Start-r.start)); g.Groups[r.group].Machines[0] != previous.Machine {
			cost += switching
		}
	}
	return cost
}

// addPrecedence says, for each time at which a job may start, that it has started no more than its predecessor had ended a
// wait before. A column holds the difference, and each row states how that changes, which keeps the rows short.
func (t *TimeIndexed) addPrecedence() {
	var rows []lp.Row
	for j := range t.grid.Shop.Jobs {
		waits := map[int]problem.Time{}
		for _, before := range t.grid.Factory.Predecessors(j) {
			waits[before.Job] = max(waits[before.Job], before.Wait)
		}
		for _, i := range slices.Sorted(maps.Keys(waits)) {
			rows = append(rows, t.precedenceRows(i, j, waits[i])...)
		}
	}
	if len(rows) > 0 {
		t.add(Family{Name: "after", Use: Always, Rows: slices.Values(rows)})
	}
}

func (t *TimeIndexed) precedenceRows(i, j int, wait problem.Time) (rows []lp.Row) {
	starting := map[problem.Time][]lp.Term{}
	for k := t.sets[j].From; k < t.sets[j].To; k++ {
		starting[t.runs[k].start] = append(starting[t.runs[k].start], lp.Term{Column: k, Coefficient: 1})
	}
	ended, letter := t.sets[i].From, fmt.Sprintf("ready_%d_%d", i+1, j+1)
	for n, start := range slices.Sorted(maps.Keys(starting)) {
		ready := t.addColumn(columnName{letter: letter, first: int64(n + 1)}, 0, 1)
		terms := append(starting[start], lp.Term{Column: ready, Coefficient: 1})
		if n > 0 {
			terms = append(terms, lp.Term{Column: ready - 1, Coefficient: -1})
		}
		for ; ended < t.sets[i].To && t.runs[ended].end+wait <= start; ended++ {
			terms = append(terms, lp.Term{Column: ended, Coefficient: -1})
		}
		rows = append(rows, lp.Row{Terms: terms})
	}
	return rows
}

// instantCost is what a shop's jobs of length 0 cost: they end as soon as they are due and released.
func (g *Grid) instantCost() problem.Cost {
	var cost problem.Cost
	for j, job := range g.Shop.Jobs {
		if least, _ := g.Shop.LengthRange(j); least == 0 && g.rules == 0 {
			cost += problem.Cost(job.Beta) * problem.Cost(max(g.Shop.Release(j)-g.Shop.DueOf(j).To, 0))
		}
	}
	return cost
}

// Plan reads a vertex whose binaries are integer. The other columns are then a vertex of a network flow, and so are
// integer too. It leaves out the jobs of length 0 in a shop without rules.
func (t *TimeIndexed) Plan(point []float64) problem.Plan {
	var chosen []run
	for k, r := range t.runs {
		if point[k] > 0.5 {
			chosen = append(chosen, r)
		}
	}
	slices.SortStableFunc(chosen, func(a, b run) int { return cmp.Compare(a.start, b.start) })
	plan, machines := problem.Plan{Machines: make([]problem.Machine, len(t.grid.Shop.Jobs))}, t.follow(point)
	for _, r := range chosen {
		plan.Schedule, plan.Machines[r.job] = append(plan.Schedule, problem.Slot{Job: r.job, Start: r.start}), machines.take(r)
	}
	return plan
}
