// Package disjunctive holds a factory's plan as a disjunctive graph, and keeps it timed while its sequences change.
//
// A job has an arc from each predecessor, and one from the job before it on its machine. A trial relinks a few jobs, and
// retimes only those that the change reaches. It is then committed or undone.
//
// Each arc carries a flow: the dual price of the timing problem, which is what the plan would cost more if the arc were
// one unit longer. Flows let a search estimate a move without a trial, and end a trial that can no longer pay. Where a
// job can gain by waiting, they also find the best starts, by the primal-dual method for a minimum-cost flow.
//
// Deadlines and pins are prices here, so every acyclic graph has a timing. That timing is the cheapest one, but for two
// limits: a job that waits crosses a pause only when a move tells it to, and the work on one trial is capped.
// Prices are floats, so the graph guides a search and proves nothing.
package disjunctive

import (
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Job is the index of a node: a job of the factory, or the head or the tail of a lane.
type Job = int32

// Node is a job in the plan.
type Node struct {
	Start, End problem.Time
	Ready      problem.Time // when its release and its predecessors let it start
	Length     problem.Time
	Gap        problem.Time // the time of the changeover before it
	Price      float64      // of its start and end
	Fee        float64      // of its changeover and its machine
	// Push is the flow from Prev. In and Out are those from its predecessors and to its successors.
	Push, In, Out float64
	Prev, Next    Job // a milestone has the tail on both sides
	Machine       problem.Machine
	Family        model.Family
	trial         uint32 // the last in which it was touched
}

// Graph is a timed plan. It serves one goroutine.
type Graph struct {
	*model.Factory
	Changeovers *model.Changeovers
	// Nodes are the jobs, then a head for each machine that stands for what is mounted, then one tail.
	Nodes []Node
	Tail  Job
	// Lanes list each machine's head, its jobs and the tail. Places and Lanes do not follow a trial until it is committed.
	Lanes  [][]Job
	Places []Place
	// ByStart is the jobs in about the order of their starts.
	ByStart []Job
	Flows   []float64 // by arc
	Rates   Rates
	Totals
	// Work counts the effort spent, without a clock.
	Work int

	sweep
	journal
	balancer
}

// Rates are the prices that a search adds to a plan's own, for each unit of time. Powers of two keep the sums exact.
type Rates struct {
	Overrun    float64 // of a deadline or a pin
	Changeover float64
	End        float64 // of each job
}

// Totals are a plan's cost with the Rates, and the times that they price.
type Totals struct{ Cost, Overrun, changeovers, ends float64 }

// OwnCost returns the cost without the Rates.
func (g *Graph) OwnCost() float64 {
	return g.Cost - g.Rates.Overrun*g.Overrun - g.Rates.Changeover*g.changeovers - g.Rates.End*g.ends
}

// PriceAt returns what a job's start and end would cost.
func (g *Graph) PriceAt(j Job, start, end problem.Time) float64 {
	return g.Steps[j].Price(start, end, g.Rates.Overrun) + g.Rates.End*float64(end)
}

// FeeOf returns what a changeover costs.
func (g *Graph) FeeOf(changeover *model.Changeover) float64 {
	return changeover.Price + g.Rates.Changeover*float64(changeover.Time)
}

// Place is where a job stands in its lane.
type Place struct {
	Position int
	Load     problem.Time // the lengths and changeovers up to its end
}

// New returns a graph without a plan.
func New(factory *model.Factory) *Graph {
	n, machines := len(factory.Steps), len(factory.Calendars)
	g := &Graph{
		Factory: factory, Changeovers: factory.NewChangeovers(),
		Nodes: make([]Node, n+machines+1), Tail: Job(n + machines), Lanes: make([][]Job, machines),
		Places: make([]Place, n+machines+1), ByStart: make([]Job, n), Flows: make([]float64, len(factory.Arcs)),
	}
	g.sweep, g.balancer = newSweep(n), newBalancer(len(g.Nodes))
	g.holds, g.slots = make([]problem.Time, n), make([]int32, len(g.Nodes))
	return g
}

// Head returns the node that stands before a machine's first job.
func (g *Graph) Head(m problem.Machine) Job { return Job(len(g.Steps) + int(m)) }

// IsJob reports whether a node is neither a head nor the tail.
func (g *Graph) IsJob(j Job) bool { return int(j) < len(g.Steps) }

// Load takes the machines and the order of a layout that keeps the precedences, and times them. The jobs begin at
// the layout's starts, so the cost is no higher than the layout's.
func (g *Graph) Load(layout construct.Layout) {
	g.Work += workToLoad * len(layout)
	clear(g.Nodes)
	clear(g.Flows)
	g.Totals, g.trial = Totals{}, 0
	for j, placement := range layout {
		step := &g.Steps[j]
		g.Nodes[j] = Node{Start: placement.Start, Prev: g.Tail, Next: g.Tail, Machine: placement.Machine, Family: step.Family}
		if step.Milestone {
			g.Nodes[j].Machine = step.Machines[0]
		}
	}
	g.rank()
	last := make([]Job, len(g.Lanes))
	for m := range last {
		last[m] = g.Head(problem.Machine(m))
		g.Nodes[last[m]] = Node{Next: g.Tail, Machine: problem.Machine(m), Family: g.Mounted[m]}
	}
	for _, j := range g.ByStart {
		node := &g.Nodes[j]
		if !g.Steps[j].Milestone {
			node.Prev, g.Nodes[last[node.Machine]].Next, last[node.Machine] = last[node.Machine], j, j
		}
		g.fit(j)
		node.Ready = g.ready(j)
		node.Start, node.End = g.run(j, max(g.earliest(j), node.Start))
		node.Price = g.PriceAt(j, node.Start, node.End)
		g.Cost += node.Price
		g.ends += float64(node.End)
		g.Overrun += float64(g.Steps[j].Overrun(node.Start, node.End))
	}
	for m := range g.Lanes {
		g.index(problem.Machine(m))
	}
	g.retimeAll()
}

// retimeAll takes every job through one trial.
func (g *Graph) retimeAll() {
	g.Begin()
	for _, j := range g.ByStart {
		g.touch(j)
		g.mark(j)
	}
	g.Time(unlimited)
	g.Balance()
	g.Commit()
}

// SetPenalty changes the rate of overrun, and times the plan for it.
func (g *Graph) SetPenalty(penalty float64) {
	g.Work += workToTime * len(g.Steps)
	g.Cost, g.Rates.Overrun = 0, penalty
	for j := range Job(len(g.Steps)) {
		node := &g.Nodes[j]
		node.Price = g.PriceAt(j, node.Start, node.End)
		g.Cost += node.Price + node.Fee
	}
	g.retimeAll()
}

// Placement returns where a job is.
func (g *Graph) Placement(j Job) problem.Placement {
	return problem.Placement{Machine: g.Nodes[j].Machine, Start: g.Nodes[j].Start}
}

// Fit returns a job's length, changeover time and fee on a machine that is set up for a family.
func (g *Graph) Fit(j Job, m problem.Machine, after model.Family) (length, gap problem.Time, fee float64) {
	step := &g.Steps[j]
	changeover := g.Changeovers.Between(m, after, step.Family)
	if fee = g.FeeOf(changeover); m != step.Previous.Machine {
		fee += step.Switch
	}
	return g.Length(j, m), changeover.Time, fee
}

// fit brings a job's length, changeover and fee in line with its machine and its neighbour.
func (g *Graph) fit(j Job) {
	node := &g.Nodes[j]
	length, gap, fee := g.Fit(j, node.Machine, g.Nodes[node.Prev].Family)
	g.Cost += fee - node.Fee
	g.changeovers += float64(gap - node.Gap)
	node.Length, node.Gap, node.Fee = length, gap, fee
}

func (g *Graph) ready(j Job) problem.Time {
	ready := g.Steps[j].Release
	g.Work += workToScan(g.Into[j])
	for _, a := range g.Into[j] {
		arc := &g.Arcs[a]
		ready = max(ready, g.Nodes[arc.From].End+arc.Wait)
	}
	return ready
}

// earliest returns when a job is ready and its machine is set up for it.
func (g *Graph) earliest(j Job) problem.Time {
	node := &g.Nodes[j]
	return max(node.Ready, g.Calendars[node.Machine].After(g.Nodes[node.Prev].End, node.Gap))
}

func (g *Graph) run(j Job, from problem.Time) (start, end problem.Time) {
	node := &g.Nodes[j]
	if node.Length == 0 {
		return from, from
	}
	return g.Calendars[node.Machine].Run(from, node.Length)
}

// index lists a machine's lane from the links.
func (g *Graph) index(m problem.Machine) {
	lane, load := g.Lanes[m][:0], problem.Time(0)
	for j := g.Head(m); j != g.Tail; j = g.Nodes[j].Next {
		load += g.Nodes[j].Gap + g.Nodes[j].Length
		g.Places[j], lane = Place{len(lane), load}, append(lane, j)
	}
	g.Lanes[m] = append(lane, g.Tail)
	g.Work += workToIndex * len(lane)
}

// PositionAt returns the position of the first job of a lane whose middle is at or after a time, or else of the tail.
func (g *Graph) PositionAt(m problem.Machine, t problem.Time) int {
	lane := g.Lanes[m]
	low, high := 1, len(lane)-1
	for low < high {
		if middle := (low + high) / 2; g.Nodes[lane[middle]].Middle() < t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Middle returns the time halfway through a job. It never falls along an arc.
func (n *Node) Middle() problem.Time { return n.Start + (n.End-n.Start)/2 }
