// Package network holds what one machine can do as a graph of offers, and bounds a shop exactly from prices.
//
// An offer puts one step before a machine: to run a job from some moment, to wait a little, or to stop for
// good. The machine takes it, or skips to the next offer for the same moment. A path leads from the root of a class to
// Done, and may run a job twice or leave it out. The graph's promise is that every tidy plan (see package floor) that
// costs at most the aim has a path for each of its machines. Each operation here keeps that promise.
//
// Give each job a price, and let a path's value be its cost less the prices of its jobs. A plan runs each job once, so
//
//	bound = Σ prices + Σ over machines of the least value of a path.
//
// An offer's excess is how far the best path that takes it lies above the best of all. An offer whose excess passes the
// slack, which is the aim less the bound, is in no plan that we seek.
package network

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Node is the index of an offer. Offers lead only to lower nodes.
type Node int32

// The two nodes that are no offers.
const (
	Dead Node = 0 // nothing more is on offer
	Done Node = 1 // the machine has stopped

	FirstOffer Node = 2
)

// The steps that are not jobs.
const (
	Wait model.Job = -1
	Stop model.Job = -2
)

// Offer is one step that a machine may take.
type Offer struct {
	Take, Skip Node
	Job        model.Job
	Class      int32
	Start      problem.Time
	Cost       problem.Cost
}

// BytesPerOffer is the memory for an offer, its labels, and the scratch space of an operation on it.
const BytesPerOffer = 64

// Graph is never changed once built, so goroutines may share it. Every offer lies on some path.
type Graph struct {
	Model  *model.Presolved
	Offers []Offer
	Roots  []Node // for each class
	// Paired says that the rules for neighbouring steps have been applied.
	Paired bool
}

// Size returns the number of offers.
func (g *Graph) Size() int { return len(g.Offers) - int(FirstOffer) }

// Empty reports whether the graph plainly holds no plan: a machine has no path, or a job no offer.
func (g *Graph) Empty() bool {
	offered, count := make([]bool, len(g.Model.Jobs)), 0
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		if j := g.Offers[v].Job; j >= 0 && !offered[j] {
			offered[j], count = true, count+1
		}
	}
	for _, root := range g.Roots {
		if root == Dead {
			return true
		}
	}
	return count < len(offered)
}

// Filter returns the graph with only the offers that keep accepts and that still lie on a path.
func (g *Graph) Filter(keep func(Node) bool) *Graph { return g.filter(keep, nil) }

// trimmed finishes a new graph, and uses it up: only the offers that lie on a path stay.
func (g *Graph) trimmed() *Graph { return g.filter(func(Node) bool { return true }, g.Offers) }

// filter writes the offers into room, which may be the graph's own, unless that would waste much of it.
func (g *Graph) filter(keep func(Node) bool, room []Offer) *Graph {
	// An offer that goes is replaced by the next one for the same moment.
	heir := make([]Node, len(g.Offers))
	heir[Done] = Done
	for v := FirstOffer; int(v) < len(g.Offers); v++ {
		if o := &g.Offers[v]; heir[o.Take] != Dead && keep(v) {
			heir[v] = v
		} else {
			heir[v] = heir[o.Skip]
		}
	}
	reached, count := make([]bool, len(g.Offers)), 0
	for _, root := range g.Roots {
		reached[heir[root]] = true
	}
	for v := Node(len(g.Offers) - 1); v >= FirstOffer; v-- {
		if reached[v] {
			reached[heir[g.Offers[v].Take]], reached[heir[g.Offers[v].Skip]] = true, true
			count++
		}
	}
	if room == nil || cap(room) > count+count/2 {
		room = make([]Offer, int(FirstOffer)+count)
	}
	out := &Graph{Model: g.Model, Offers: room[:FirstOffer], Paired: g.Paired}
	for v := FirstOffer; int(v) < len(g.Offers); v++ {
		if o := g.Offers[v]; reached[v] {
			o.Take, o.Skip = heir[o.Take], heir[o.Skip]
			heir[v], out.Offers = Node(len(out.Offers)), append(out.Offers, o)
		} else {
			heir[v] = heir[o.Skip]
		}
	}
	for _, root := range g.Roots {
		out.Roots = append(out.Roots, heir[root])
	}
	return out
}

// Question parts the plans in two by one job: whether it runs on a class, or else whether it starts by a time.
type Question struct {
	Job     model.Job
	ByClass bool
	Value   int64
}

// Answer returns the graph of the plans that give one answer to the question.
func (g *Graph) Answer(q Question, yes bool) *Graph {
	return g.Filter(func(v Node) bool {
		o := &g.Offers[v]
		if q.ByClass {
			return o.Job != q.Job || (int64(o.Class) == q.Value) == yes
		}
		return o.Job != q.Job || (int64(o.Start) <= q.Value) == yes
	})
}

// AnyQuestion returns a question whose two answers both drop an offer, or false if each job has only one place.
func (g *Graph) AnyQuestion() (Question, bool) {
	seen := make([]*Offer, len(g.Model.Jobs))
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		switch o := &g.Offers[v]; {
		case o.Job < 0:
		case seen[o.Job] == nil:
			seen[o.Job] = o
		case seen[o.Job].Class != o.Class:
			return Question{o.Job, true, int64(o.Class)}, true
		case seen[o.Job].Start != o.Start:
			return Question{o.Job, false, int64(min(o.Start, seen[o.Job].Start))}, true
		}
	}
	return Question{}, false
}

// MostSteps returns the number of jobs on the longest path of each machine, summed.
func (g *Graph) MostSteps() float64 {
	longest, total := make([]int32, len(g.Offers)), 0.0
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		o := &g.Offers[v]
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
