package retime

import (
	"container/heap"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// network minimises a sum of convex costs of starts that must keep lags, by successive shortest paths in its dual, a
// minimum-cost flow. The starts are the potentials. Flow is the force with which early jobs push later ones, until
// hinges take it up.
type network struct {
	starts []problem.Time
	nodes  []node
	queue  queue
	round  int
}

type node struct {
	hinges []hinge // rising, with the weight that each can still take up
	arcs   []*arc  // in and out

	// Of the search for a shortest path:
	round    int
	distance problem.Time
	via      *arc
}

// arc keeps the start of to at least lag after that of from.
type arc struct {
	from, to int
	lag      problem.Time
	flow     problem.Cost
}

// newNetwork takes the earliest starts, which must keep every lag.
func newNetwork(starts []problem.Time) *network {
	return &network{starts: slices.Clone(starts), nodes: make([]node, len(starts))}
}

func (n *network) link(from, to int, lag problem.Time) {
	a := &arc{from: from, to: to, lag: lag}
	n.nodes[from].arcs, n.nodes[to].arcs = append(n.nodes[from].arcs, a), append(n.nodes[to].arcs, a)
}

// push lets a job gain force for each unit by which it starts later, and moves all starts to the new optimum.
func (n *network) push(source int, force problem.Cost, work *meter.Meter) {
	for force > 0 && !work.Stopped() {
		sink := n.slide(source, work)
		taker := &n.nodes[sink].hinges[0]
		amount := min(force, taker.weight)
		n.walk(source, sink, func(a *arc, sign problem.Cost) {
			if sign < 0 {
				amount = min(amount, a.flow)
			}
		})
		n.walk(source, sink, func(a *arc, sign problem.Cost) { a.flow += sign * amount })
		if force, taker.weight = force-amount, taker.weight-amount; taker.weight == 0 {
			n.nodes[sink].hinges = n.nodes[sink].hinges[1:]
		}
	}
}

// walk visits the arcs of the path that slide found, with the sign -1 for those that it takes backwards.
func (n *network) walk(source, sink int, visit func(a *arc, sign problem.Cost)) {
	for j := sink; j != source; {
		if a := n.nodes[j].via; a.to == j {
			visit(a, 1)
			j = a.from
		} else {
			visit(a, -1)
			j = a.to
		}
	}
}

// slide delays a job, with all that it pushes and all that lean on those, until one meets a hinge, and returns that one.
func (n *network) slide(source int, work *meter.Meter) (sink int) {
	n.round++
	n.queue = n.queue[:0]
	reach := func(j int, distance problem.Time, via *arc) {
		if v := &n.nodes[j]; v.round != n.round || distance < v.distance {
			v.round, v.distance, v.via = n.round, distance, via
			heap.Push(&n.queue, entry{distance, j})
		}
	}
	reach(source, 0, nil)
	sink, delay := source, n.nodes[source].hinges[0].at-n.starts[source]
	var moved []int
	for len(n.queue) > 0 && n.queue[0].distance < delay {
		e := heap.Pop(&n.queue).(entry)
		v := &n.nodes[e.job]
		if e.distance > v.distance {
			continue
		}
		moved = append(moved, e.job)
		if room := e.distance + v.hinges[0].at - n.starts[e.job]; room < delay {
			sink, delay = e.job, room
		}
		for _, a := range v.arcs {
			if a.from == e.job {
				reach(a.to, e.distance+n.starts[a.to]-n.starts[a.from]-a.lag, a)
			} else if a.flow > 0 {
				reach(a.from, e.distance, a)
			}
		}
		work.Spend(100 + 20*len(v.arcs))
	}
	for _, j := range moved {
		n.starts[j] += delay - n.nodes[j].distance
	}
	return sink
}

type entry struct {
	distance problem.Time
	job      int
}

type queue []entry

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].distance < q[j].distance }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)        { *q = append(*q, e.(entry)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
