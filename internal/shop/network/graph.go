// Package network holds what one machine can do as an acyclic, time-indexed graph, and evaluates the Lagrangian bound on
// it exactly.
//
// An arc is one step of a machine: to run a job from some moment, to wait a little, or to stop for good. Each node has
// one arc. A path takes it, or skips for free to the next node of the same moment. A path leads from the root of a class
// to Done, and may run a job twice or leave it out. The graph's promise is that every canonical plan (see package model)
// that costs at most the cutoff has a path for each of its machines. Each operation here keeps that promise.
//
// Relax the constraints that each job runs once, with an assignment multiplier for each. A path's value is then its cost
// less the multipliers of its jobs, and
//
//	bound = Σ multipliers + Σ over machines of the value of a shortest path.
//
// An arc's reduced cost is how far the best path that takes it lies above the best of all. The gap is the cutoff less
// the bound. Arc fixing removes the arcs whose reduced cost passes the gap, as they are in no plan that we seek.
package network

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Node is the index of an arc. Arcs lead only to lower nodes.
type Node int32

// The two nodes that are no arcs.
const (
	Dead Node = 0 // no path goes on from here
	Done Node = 1 // the machine has stopped

	FirstArc Node = 2
)

// The steps that are not jobs.
const (
	Wait model.Job = -1
	Stop model.Job = -2
)

// Arc is one step that a machine may take.
type Arc struct {
	Take, Skip Node
	Job        model.Job
	Class      int32
	Start      problem.Time
	Cost       problem.Cost
}

// BytesPerArc is the memory for an arc, its labels, and the scratch space of an operation on it.
const BytesPerArc = 64

// Graph is never changed once built, so goroutines may share it. Every arc lies on some path.
type Graph struct {
	Model *model.Presolved
	Arcs  []Arc
	Roots []Node // for each class
	// Adjacent says that adjacent dominance has been applied.
	Adjacent bool
	// Backward says that the paths run against time; see Reversed.
	Backward bool

	lacksJob bool
}

// Size returns the number of arcs.
func (g *Graph) Size() int { return len(g.Arcs) - int(FirstArc) }

// Empty reports whether the graph plainly holds no plan: a machine has no path, or a job no arc.
func (g *Graph) Empty() bool { return g.lacksJob || slices.Contains(g.Roots, Dead) }

// Filter returns the graph with only the arcs that keep accepts and that still lie on a path.
func (g *Graph) Filter(keep func(Node) bool) *Graph { return g.filter(keep, nil, false) }

// trimmed finishes a new graph, and uses it up: only the arcs that lie on a path stay.
func (g *Graph) trimmed() *Graph { return g.filter(func(Node) bool { return true }, g.Arcs, false) }

// filter writes the arcs into room, which may be the graph's own, unless that would waste much of it. If terse, it
// leads past the waits and stops that leave no choice.
func (g *Graph) filter(keep func(Node) bool, room []Arc, terse bool) *Graph {
	// An arc that goes is replaced by the next one for the same moment.
	heir := make([]Node, len(g.Arcs))
	heir[Done] = Done
	for v := FirstArc; int(v) < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		switch take, skip := heir[o.Take], heir[o.Skip]; {
		case take == Dead || !keep(v):
			heir[v] = skip
		case terse && o.Job < 0 && (skip == Dead || skip == take):
			heir[v] = take
		default:
			heir[v] = v
		}
	}
	reached, count := make([]bool, len(g.Arcs)), 0
	for _, root := range g.Roots {
		reached[heir[root]] = true
	}
	for v := Node(len(g.Arcs) - 1); v >= FirstArc; v-- {
		if reached[v] {
			reached[heir[g.Arcs[v].Take]], reached[heir[g.Arcs[v].Skip]] = true, true
			count++
		}
	}
	if room == nil || cap(room) > count+count/2 {
		room = make([]Arc, int(FirstArc)+count)
	}
	out := &Graph{Model: g.Model, Arcs: room[:FirstArc], Adjacent: g.Adjacent, Backward: g.Backward}
	seen := make([]bool, len(g.Model.Jobs)-int(Stop))
	// From here on, an arc that has had its turn has the new number of its heir.
	for v := FirstArc; int(v) < len(g.Arcs); v++ {
		if reached[v] {
			o := g.Arcs[v]
			o.Take, o.Skip, seen[o.Job-Stop] = heir[o.Take], heir[o.Skip], true
			heir[v], out.Arcs = Node(len(out.Arcs)), append(out.Arcs, o)
		} else {
			heir[v] = heir[heir[v]]
		}
	}
	out.lacksJob = slices.Contains(seen[-Stop:], false)
	for _, root := range g.Roots {
		out.Roots = append(out.Roots, heir[root])
	}
	return out
}

// Branching splits the plans in two by one job: whether it runs on a class, or else whether it starts by a time.
type Branching struct {
	Job     model.Job
	ByClass bool
	Value   int64
}

// Branch returns the graph of the plans on one side of a branching.
func (g *Graph) Branch(q Branching, yes bool) *Graph {
	return g.Filter(func(v Node) bool { return q.Allows(&g.Arcs[v], yes) })
}

// Allows reports whether a plan on one side of the branching may take an arc.
func (q Branching) Allows(o *Arc, yes bool) bool {
	if q.ByClass {
		return o.Job != q.Job || (int64(o.Class) == q.Value) == yes
	}
	return o.Job != q.Job || (int64(o.Start) <= q.Value) == yes
}

// AnyBranching returns a branching whose two sides both drop an arc, or false if each job has only one place.
func (g *Graph) AnyBranching() (Branching, bool) {
	seen := make([]*Arc, len(g.Model.Jobs))
	for v := int(FirstArc); v < len(g.Arcs); v++ {
		switch o := &g.Arcs[v]; {
		case o.Job < 0:
		case seen[o.Job] == nil:
			seen[o.Job] = o
		case seen[o.Job].Class != o.Class:
			return Branching{o.Job, true, int64(o.Class)}, true
		case seen[o.Job].Start != o.Start:
			return Branching{o.Job, false, int64(min(o.Start, seen[o.Job].Start))}, true
		}
	}
	return Branching{}, false
}

// MostSteps returns the number of jobs on the longest path of each machine, summed.
func (g *Graph) MostSteps() float64 {
	longest, total := make([]int32, len(g.Arcs)), 0.0
	for v := int(FirstArc); v < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		if longest[v] = longest[o.Take]; o.Job >= 0 {
			longest[v]++
		}
		longest[v] = max(longest[v], longest[o.Skip])
	}
	for c, root := range g.Roots {
		total += float64(longest[root]) * float64(len(g.Model.Classes[c].Machines))
	}
	return total
}
