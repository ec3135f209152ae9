package disjunctive

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// The work of each step, in about two nanoseconds.
const (
	workToLoad  = 150
	workToTime  = 22
	workToPrice = 10
	workToVisit = 14
	workToIndex = 3
	workToTry   = 60
	workToRank  = 50
)

// workToScan is the work on a job's arcs, beyond the few that the work of a step includes.
func workToScan(arcs []int32) int { return len(arcs) &^ 3 }

var unlimited = math.Inf(1)

// journal remembers what a trial has changed.
type journal struct {
	trial        uint32
	totalsBefore Totals
	// Touched lists the nodes that the trial may have changed, and before holds what they were.
	Touched      []Job
	before       []Node
	slots        []int32 // by node: its index in Touched
	flowsBefore  []flowEntry
	Edited, free []Job          // the jobs that have a new Prev or machine, and those that forget their start
	holds        []problem.Time // by job: it waits until then even if it could start
	lanes        []problem.Machine
}

type flowEntry struct {
	arc  int32
	flow float64
}

// Begin starts a trial.
func (g *Graph) Begin() {
	if g.trial++; g.trial == 0 {
		for j := range g.Nodes {
			g.Nodes[j].trial = 0
		}
		g.trial++
	}
	g.totalsBefore = g.Totals
	g.Touched, g.before, g.flowsBefore = g.Touched[:0], g.before[:0], g.flowsBefore[:0]
	g.Edited, g.free, g.lanes = g.Edited[:0], g.free[:0], g.lanes[:0]
	g.Work += workToTry
}

// touch must come before any change to a node.
func (g *Graph) touch(j Job) *Node {
	node := &g.Nodes[j]
	if node.trial != g.trial {
		g.remember(j)
	}
	return node
}

func (g *Graph) remember(j Job) {
	node := &g.Nodes[j]
	g.slots[j], g.Touched, g.before = int32(len(g.Touched)), append(g.Touched, j), append(g.before, *node)
	node.trial = g.trial
	if g.IsJob(j) {
		if g.visits[j] = 0; !g.Regular {
			g.holds[j] = min(node.Start, g.Steps[j].Ideal(node.End-node.Start))
		}
	}
}

func (g *Graph) setFlow(a int32, flow float64) {
	by, arc := flow-g.Flows[a], &g.Arcs[a]
	g.flowsBefore, g.Flows[a] = append(g.flowsBefore, flowEntry{a, g.Flows[a]}), flow
	g.touch(arc.From).Out += by
	g.touch(arc.To).In += by
}

// Link makes one node follow another on the first one's machine.
func (g *Graph) Link(prev, next Job) {
	first := g.touch(prev)
	first.Next = next
	if !slices.Contains(g.lanes, first.Machine) {
		g.lanes = append(g.lanes, first.Machine)
	}
	if next != g.Tail {
		second := g.touch(next)
		second.Prev, second.Machine, g.Edited = prev, first.Machine, append(g.Edited, next)
	}
}

// Free lets a job that has been linked elsewhere forget its start, and take the one that suits its new place.
func (g *Graph) Free(j Job) { g.free = append(g.free, j) }

// Hold makes a job wait until a time, unless that ends up dearer than a start within the same shifts.
func (g *Graph) Hold(j Job, start problem.Time) {
	g.touch(j)
	g.holds[j], g.Edited = min(start, g.Horizon), append(g.Edited, j)
}

// Hasten is Hold for a job that is to end by a time, with the jobs before it giving way. It returns false if they cannot.
func (g *Graph) Hasten(j Job, by problem.Time) bool {
	node := &g.Nodes[j]
	if !g.IsJob(j) || node.End <= by {
		return node.End <= by
	}
	start, calendar := by, &g.Calendars[node.Machine]
	if node.Length > 0 {
		start, _ = calendar.LastRun(by, node.Length)
	}
	if g.Work += workToTime; start < g.Steps[j].Release || len(g.Edited) > maxBlock {
		return false
	}
	if g.touch(j); slices.Contains(g.Edited, j) && g.holds[j] <= start {
		return true
	}
	g.Hold(j, start)
	for _, a := range g.Into[j] {
		if !g.Hasten(g.Arcs[a].From, start-g.Arcs[a].Wait) {
			return false
		}
	}
	return g.Hasten(node.Prev, calendar.Before(start, node.Gap))
}

// Time retimes what the trial has changed, and reports whether the Cost has risen by no more than a limit. If not, it may
// have stopped short, and the trial must be undone. A cycle passes every limit. Jobs only give way by starting later, so
// Balance must follow.
func (g *Graph) Time(limit float64) bool {
	for _, j := range g.Edited {
		g.fit(j)
		g.mark(j)
	}
	for i := 0; !g.Regular && i < len(g.free); i++ {
		j := g.free[i]
		node := &g.Nodes[j]
		g.holds[j] = g.Steps[j].Ideal(node.Length)
		if next := &g.Nodes[node.Next]; node.Next != g.Tail {
			g.holds[j] = min(g.holds[j], next.Start-next.Gap-node.Length)
		}
	}
	return g.forward(g.totalsBefore.Cost+limit) && g.Cost <= g.totalsBefore.Cost+limit
}

// Freed reports whether the trial has called Free on a node.
func (g *Graph) Freed(j Job) bool { return slices.Contains(g.free, j) }

// Undo ends a trial, and leaves the plan as it was.
func (g *Graph) Undo() {
	for i, j := range g.Touched {
		g.Nodes[j] = g.before[i]
	}
	for _, entry := range slices.Backward(g.flowsBefore) {
		g.Flows[entry.arc] = entry.flow
	}
	g.Totals = g.totalsBefore
	g.rankIfStale()
}

// Commit ends a trial that Time has passed, and keeps its plan.
func (g *Graph) Commit() {
	for _, m := range g.lanes {
		g.index(m)
	}
	if g.Regular {
		g.backward()
	}
	g.rankIfStale()
}

// move gives a touched job new times.
func (g *Graph) move(j Job, start, end problem.Time, price float64) {
	node, step := &g.Nodes[j], &g.Steps[j]
	if step.Strict {
		g.Overrun += float64(step.Overrun(start, end) - step.Overrun(node.Start, node.End))
	}
	g.Cost += price - node.Price
	g.ends += float64(end - node.End)
	node.Start, node.End, node.Price = start, end, price
}
