package network

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
)

// MostWatched is how many jobs can be watched in one go.
const MostWatched = 64

// jobSet holds some of the watched jobs.
type jobSet uint64

// arrival is a way into a node that still waits for its copy of the node.
type arrival struct {
	left   jobSet // the watched jobs that lie ahead and have not run
	excess int64
	link   int32 // twice the copy that it comes from, plus 1 if by taking the offer; negative for a root
	next   int32 // the next arrival at the same node, or the next free one
}

type watcher struct {
	*Labels
	slack    int64
	mustRun  bool
	ahead    []jobSet
	waiting  []int32 // the first arrival at each node
	arrivals []arrival
	free     int32
	// copies are in the order of the paths, and lead to each other by index from FirstOffer on.
	copies []Offer
	roots  []Node
}

// Watch returns the graph in which no path runs a watched job twice, and the path of a shop's only machine runs them
// all. It returns nil if that has more than most offers, or if the work was stopped.
//
// A node is copied for each set of watched jobs that can be left to run there. Steps whose excess passes the slack are
// dropped on the way, which keeps the copies few.
func (l *Labels) Watch(watched []model.Job, slack int64, most int, work *meter.Meter) *Graph {
	g := l.Graph
	w := &watcher{
		Labels: l, slack: slack, mustRun: g.Model.Machines() == 1, ahead: make([]jobSet, len(g.Offers)), waiting: make([]int32, len(g.Offers)),
		arrivals: make([]arrival, 1), copies: make([]Offer, FirstOffer, 2*len(g.Offers)), roots: make([]Node, len(g.Roots)),
	}
	bits := make([]jobSet, len(l.credits))
	for i, j := range watched {
		bits[j-Stop] = 1 << i
	}
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		o := &g.Offers[v]
		w.ahead[v] = w.ahead[o.Skip] | w.ahead[o.Take] | bits[o.Job-Stop]
	}
	for c, root := range g.Roots {
		w.arrive(root, arrival{left: w.ahead[root], link: -1 - int32(c)})
	}
	var distinct []arrival
	for v := Node(len(g.Offers) - 1); v >= FirstOffer; v-- {
		o, first := &g.Offers[v], int32(len(w.copies))
		distinct = w.gather(v, distinct[:0])
		for i, a := range distinct {
			link, base, bit := 2*(first+int32(i)), a.excess-l.ToGo[v], bits[o.Job-Stop]
			w.copies = append(w.copies, Offer{Job: o.Job, Class: o.Class, Start: o.Start, Cost: o.Cost})
			w.arrive(o.Skip, arrival{left: a.left, excess: base + l.ToGo[o.Skip], link: link})
			if a.left&bit == bit {
				w.arrive(o.Take, arrival{left: a.left &^ bit, excess: base + l.Value(o) + l.ToGo[o.Take], link: link + 1})
			}
		}
		if !work.Spend(10+(60+len(distinct))*len(distinct)) || len(w.copies) > most {
			return nil
		}
	}
	return w.reversed().trimmed()
}

func (w *watcher) arrive(v Node, a arrival) {
	switch {
	case v == Dead || a.excess > w.slack || w.mustRun && a.left&^w.ahead[v] != 0:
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
func (w *watcher) gather(v Node, distinct []arrival) []arrival {
	for at := w.waiting[v]; at != 0; {
		a, i := w.arrivals[at], 0
		for i < len(distinct) && distinct[i].left != a.left {
			i++
		}
		if i == len(distinct) {
			distinct = append(distinct, a)
		}
		distinct[i].excess = min(distinct[i].excess, a.excess)
		w.connect(a.link, Node(len(w.copies)+i))
		w.arrivals[at].next, w.free, at = w.free, at, a.next
	}
	return distinct
}

func (w *watcher) connect(link int32, to Node) {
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
func (w *watcher) reversed() *Graph {
	mirror := func(v *Node) {
		if *v >= FirstOffer {
			*v = Node(len(w.copies)) - 1 - *v + FirstOffer
		}
	}
	slices.Reverse(w.copies[FirstOffer:])
	for v := range w.copies {
		mirror(&w.copies[v].Take)
		mirror(&w.copies[v].Skip)
	}
	for c := range w.roots {
		mirror(&w.roots[c])
	}
	return &Graph{Model: w.Graph.Model, Offers: w.copies, Roots: w.roots, Paired: w.Graph.Paired}
}
