package linear

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
)

// A machine is free at a node, which is a group, a time and, if there are changeovers, the family that it is set up for.
type node struct {
	group, family int
	time          problem.Time
}

// mounted is the family of the node at which a group's machines begin, if there are changeovers.
const mounted = -1

// changeover is a column that counts the machines that, straight after a job, prepare for their next one.
type changeover struct {
	column   int
	from, to node
}

// addFlow adds a column for each node, which counts the machines that stand idle for a step, and a row that balances the
// node. The rows for the end of the last step follow from the others.
func (t *TimeIndexed) addFlow() {
	g, layers := t.grid, max(len(t.grid.Families), 1)
	var rows []lp.Row
	firstRow := make([]int, len(g.Groups))
	enter := func(at node, coefficient float64, column int) {
		if group := &g.Groups[at.group]; at.time < group.to {
			row := &rows[firstRow[at.group]+int((at.time-group.from)/g.Step)*layers+at.family]
			row.Terms = append(row.Terms, lp.Term{Column: column, Coefficient: coefficient})
		}
	}
	for i, group := range g.Groups {
		machines := float64(len(group.Machines))
		firstRow[i], rows = len(rows), append(rows, make([]lp.Row, int((group.to-group.from)/g.Step)*layers)...)
		for family := range layers {
			letter := "idle"
			if len(g.Families) > 0 {
				letter = fmt.Sprint("idle_", family+1)
			}
			for time := group.from; time < group.to; time += g.Step {
				idle := t.addColumn(g.timedName(letter, 0, time+g.Step, i), 0, machines)
				enter(node{i, family, time}, 1, idle)
				enter(node{i, family, time + g.Step}, -1, idle)
			}
		}
		if group.from < group.to && len(g.Families) == 0 {
			rows[firstRow[i]].Lower, rows[firstRow[i]].Upper = machines, machines
		}
	}
	for k, r := range t.runs {
		if r.start < r.end {
			if enter(g.nodeOf(r, r.start), 1, k); len(g.Families) == 0 {
				enter(g.nodeOf(r, r.end), -1, k)
			}
		}
	}
	if len(g.Families) > 0 {
		t.addChangeovers(func(c changeover) { enter(c.to, -1, c.column) })
	}
	t.add(Family{Name: "flow", Use: Always, Rows: slices.Values(rows)})
}

func (g *Grid) nodeOf(r run, time problem.Time) node {
	if len(g.Families) == 0 {
		return node{r.group, 0, time}
	}
	return node{r.group, g.familyOf[r.job], time}
}

// addChangeovers lets a machine come free only by a changeover, which may take nothing. Its rows allow one at time 0 and
// one after each job, so that two never follow each other, however much a detour would save.
func (t *TimeIndexed) addChangeovers(arrive func(changeover)) {
	g := t.grid
	var rows []lp.Row
	rowOf := map[node]int{}
	leave := func(from node, family problem.Family, letter string, machines int) {
		row, group := lp.Row{Lower: math.Inf(-1), Upper: float64(machines)}, &g.Groups[from.group]
		for next, name := range g.Families {
			time, cost := g.Factory.Changeover(group.Machines[0], family, name)
			if ready := max(group.closed.finish(from.time, time), group.from); ready < group.to {
				column := t.addColumn(g.timedName(letter, int64(next+1), from.time, from.group), float64(cost), float64(len(group.Machines)))
				c := changeover{column, from, node{from.group, next, ready}}
				t.changeovers, row.Terms = append(t.changeovers, c), append(row.Terms, lp.Term{Column: column, Coefficient: 1})
				arrive(c)
			}
		}
		rowOf[from], rows = len(rows), append(rows, row)
	}
	for i, group := range g.Groups {
		leave(node{i, mounted, 0}, g.Factory.Mounted(group.Machines[0]), "change_0", len(group.Machines))
	}
	for k, r := range t.runs {
		if from := g.nodeOf(r, r.end); r.start < r.end {
			if _, known := rowOf[from]; !known {
				leave(from, g.Families[from.family], fmt.Sprint("change_", from.family+1), 0)
			}
			rows[rowOf[from]].Terms = append(rows[rowOf[from]].Terms, lp.Term{Column: k, Coefficient: -1})
		}
	}
	t.add(Family{Name: "change", Use: Always, Rows: slices.Values(slices.DeleteFunc(rows, func(row lp.Row) bool { return len(row.Terms) == 0 }))})
	t.add(Family{Name: "enter", Use: Early, Separate: t.separateEntries})
}

// follower follows the machines along an integer flow.
type follower struct {
	grid    *Grid
	untaken map[node][]node // where the changeovers from a node lead, once for each machine
	at      []node          // where each machine comes free next
}

func (t *TimeIndexed) follow(point []float64) *follower {
	f := &follower{t.grid, map[node][]node{}, make([]node, t.grid.Shop.MachineCount())}
	for _, c := range t.changeovers {
		for range int(math.Round(point[c.column])) {
			f.untaken[c.from] = append(f.untaken[c.from], c.to)
		}
	}
	for i, group := range t.grid.Groups {
		for _, m := range group.Machines {
			if len(t.grid.Families) > 0 {
				f.release(m, node{i, mounted, 0})
			}
		}
	}
	return f
}

// release takes a machine from the end of a job to where it comes free, if it has more to do.
func (f *follower) release(m problem.Machine, from node) {
	if f.at[m] = from; len(f.grid.Families) == 0 {
		return
	}
	f.at[m].time = never
	if next := f.untaken[from]; len(next) > 0 {
		f.at[m], f.untaken[from] = next[0], next[1:]
	}
}

// take returns the machine of a run, of those set up for it the one that has been free for longest. Runs must come by rising
// start.
func (f *follower) take(r run) problem.Machine {
	machines, need := f.grid.Groups[r.group].Machines, f.grid.nodeOf(r, r.start)
	best, freeFrom := machines[0], never
	if r.start == r.end {
		return best
	}
	for _, m := range machines {
		if at := f.at[m]; at.family == need.family && at.time < freeFrom {
			best, freeFrom = m, at.time
		}
	}
	f.release(best, f.grid.nodeOf(r, r.end))
	return best
}
