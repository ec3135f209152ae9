package network

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
)

// MostTracked is how many jobs can be tracked in one go.
const MostTracked = 64

// jobSet holds some of the tracked jobs.
type jobSet uint64

// arrival is a way into a node that still waits for its copy of the node.
type arrival struct {
	left    jobSet // the tracked jobs that lie ahead and have not run
	reduced int64
	link    int32 // twice the copy that it comes from, plus 1 if by taking the arc; negative for a root
	next    int32 // the next arrival at the same node, or the next free one
}

type augmenter struct {
	*Labels
	gap      int64
	mustRun  bool
	ahead    []jobSet
	waiting  []int32 // the first arrival at each node
	arrivals []arrival
	free     int32
	// copies are in the order of the paths, and lead to each other by index from FirstArc on.
	copies []Arc
	roots  []Node
}

// Augment is state-space augmentation. It returns the graph in which no path runs a tracked job twice, and the path of
// a shop's only machine runs them all. It returns nil if that has more than most arcs, or if the work was stopped.
//
// A node is copied for each set of tracked jobs that can be left to run there. Steps whose reduced cost passes the gap
// are dropped on the way, which keeps the copies few. It relies only on each job running once.
func (l *Labels) Augment(tracked []model.Job, gap int64, most int, work *meter.Meter) *Graph {
	g := l.Graph
	w := &augmenter{
		Labels: l, gap: gap, mustRun: g.Model.Machines() == 1, ahead: make([]jobSet, len(g.Arcs)), waiting: make([]int32, len(g.Arcs)),
		arrivals: make([]arrival, 1), copies: make([]Arc, FirstArc, 2*len(g.Arcs)), roots: make([]Node, len(g.Roots)),
	}
	bits := make([]jobSet, len(l.credits))
	for i, j := range tracked {
		bits[j-Stop] = 1 << i
	}
	for v := int(FirstArc); v < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		w.ahead[v] = w.ahead[o.Skip] | w.ahead[o.Take] | bits[o.Job-Stop]
	}
	for c, root := range g.Roots {
		w.arrive(root, arrival{left: w.ahead[root], link: -1 - int32(c)})
	}
	var distinct []arrival
	for v := Node(len(g.Arcs) - 1); v >= FirstArc; v-- {
		o, first := &g.Arcs[v], int32(len(w.copies))
		distinct = w.gather(v, distinct[:0])
		for i, a := range distinct {
			link, base, bit := 2*(first+int32(i)), a.reduced-l.ToGo[v], bits[o.Job-Stop]
			w.copies = append(w.copies, Arc{Job: o.Job, Class: o.Class, Start: o.Start, Cost: o.Cost})
			w.arrive(o.Skip, arrival{left: a.left, reduced: base + l.ToGo[o.Skip], link: link})
			if a.left&bit == bit {
				w.arrive(o.Take, arrival{left: a.left &^ bit, reduced: base + l.Value(o) + l.ToGo[o.Take], link: link + 1})
			}
		}
		if !work.Spend(10+(60+len(distinct))*len(distinct)) || len(w.copies) > most {
			return nil
		}
	}
	return w.reversed().trimmed()
}

func (w *augmenter) arrive(v Node, a arrival) {
	switch {
	case v == Dead || a.reduced > w.gap || w.mustRun && a.left&^w.ahead[v] != 0:
	case v == Done:
		w.connect(a.link, Done)
	default:
		a.left, a.next = a.left&w.ahead[v], w.waiting[v]
		if w.free == 0 {
			w.free, w.arrivals = int32(len(w.arrivals)), append(w.arrivals, arrival{})
		}
		at := w.free
		w.free = w.arrivals[at].next
		w.arrivals[at], w.waiting[v] = a, at
	}
}

// gather appends one arrival for each set that reaches a node, and leads every arrival to the copy that it will get.
func (w *augmenter) gather(v Node, distinct []arrival) []arrival {
	for at := w.waiting[v]; at != 0; {
		a, i := w.arrivals[at], 0
		for i < len(distinct) && distinct[i].left != a.left {
			i++
		}
		if i == len(distinct) {
			distinct = append(distinct, a)
		}
		distinct[i].reduced = min(distinct[i].reduced, a.reduced)
		w.connect(a.link, Node(len(w.copies)+i))
		w.arrivals[at].next, w.free, at = w.free, at, a.next
	}
	return distinct
}

func (w *augmenter) connect(link int32, to Node) {
	switch {
	case link < 0:
		w.roots[-1-link] = to
	case link%2 == 1:
		w.copies[link/2].Take = to
	default:
		w.copies[link/2].Skip = to
	}
}

// reversed numbers the copies so that they lead downwards.
func (w *augmenter) reversed() *Graph {
	mirror := func(v *Node) {
		if *v >= FirstArc {
			*v = Node(len(w.copies)) - 1 - *v + FirstArc
		}
	}
	slices.Reverse(w.copies[FirstArc:])
	for v := range w.copies {
		mirror(&w.copies[v].Take)
		mirror(&w.copies[v].Skip)
	}
	for c := range w.roots {
		mirror(&w.roots[c])
	}
	return &Graph{Model: w.Graph.Model, Arcs: w.copies, Roots: w.roots, Adjacent: w.Graph.Adjacent, Backward: w.Graph.Backward}
}
