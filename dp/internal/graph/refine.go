package graph

import (
	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
)

// MostWatched is how many jobs one refinement can watch.
const MostWatched = 64

// begun stands for the step before a machine's first.
const begun floor.Job = -3

// arrival is one way to reach a node: with which step, and having run which of the watched jobs that lie ahead.
type arrival struct {
	last   floor.Job
	next   int32 // the next arrival at the same node
	run    uint64
	excess int64 // the least, given the best way on
	first  int32 // its first copy
}

// offerCopy is an offer as one arrival sees it.
type offerCopy struct {
	original   Node
	take, skip int32 // an arrival and a copy
}

type refiner struct {
	*Labels
	slack    int64
	bits     []uint64 // of each step, from Stop on; 0 unless it is watched
	required uint64   // the jobs that every path must run
	ahead    []uint64 // the watched jobs on offer from each node on
	at       []int32  // the first arrival at each node
	recent   []int32  // where each offer led last time
	arrivals []arrival
	copies   []offerCopy
}

// Refine returns a graph with fewer false paths, or nil if it has more than most offers or the work was stopped.
//
// Its nodes remember the last step, so it drops the neighbours that no tidy plan has. They also remember which watched
// jobs have run, so no path runs one twice, and the path of a shop's only machine runs them all. Steps whose excess
// passes the slack are dropped on the way, which keeps the graph small.
func (l *Labels) Refine(watched []floor.Job, slack int64, most int, work *meter.Meter) *Graph {
	g := l.Graph
	r := &refiner{
		Labels: l, slack: slack, bits: make([]uint64, len(l.credits)), ahead: make([]uint64, len(g.Offers)),
		at: make([]int32, len(g.Offers)), recent: make([]int32, len(g.Offers)),
		arrivals: make([]arrival, 1, len(g.Offers)), copies: make([]offerCopy, 1, 2*len(g.Offers)),
	}
	for i, j := range watched {
		if r.bits[j-Stop] = 1 << i; g.Floor.Machines() == 1 {
			r.required |= 1 << i
		}
	}
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		o := &g.Offers[v]
		r.ahead[v] = r.ahead[o.Skip] | r.ahead[o.Take] | r.bits[o.Job-Stop]
	}
	var roots []int32
	for _, root := range g.Roots {
		roots = append(roots, r.arrive(Dead, root, begun, 0, 0))
	}
	for v := Node(len(g.Offers) - 1); v >= FirstOffer; v-- {
		for a := r.at[v]; a != 0; a = r.arrivals[a].next {
			if !work.Spend(r.copyOffers(v, a)) || len(r.copies) > most {
				return nil
			}
		}
	}
	work.Spend(10*len(g.Offers) + 40*len(r.copies))
	return r.assemble(roots).Filter(func(Node) bool { return true })
}

// arrive returns the arrival at a node, by way of an offer, and lowers its excess to the one given.
func (r *refiner) arrive(via, v Node, last floor.Job, run uint64, excess int64) int32 {
	a := r.recent[via]
	if via == Dead || a == 0 || r.arrivals[a].run != run {
		for a = r.at[v]; a != 0 && (r.arrivals[a].run != run || r.arrivals[a].last != last); {
			a = r.arrivals[a].next
		}
	}
	if a == 0 {
		a = int32(len(r.arrivals))
		r.arrivals, r.at[v] = append(r.arrivals, arrival{last: last, next: r.at[v], run: run, excess: excess}), a
	}
	r.recent[via], r.arrivals[a].excess = a, min(r.arrivals[a].excess, excess)
	return a
}

// copyOffers copies the offers at a node that an arrival can take, and returns the work done.
func (r *refiner) copyOffers(v Node, a int32) (work int) {
	from, offers := r.arrivals[a], r.Graph.Offers
	base, owed, previous := from.excess-r.ToGo[v], r.required&r.ahead[v]&^from.run, int32(0)
	for u := v; u != Dead && base+r.ToGo[u] <= r.slack; u = offers[u].Skip {
		o := &offers[u]
		excess, bit := base+r.Value(o)+r.ToGo[o.Take], r.bits[o.Job-Stop]
		if work += 6; excess > r.slack || from.run&bit != 0 || owed&^bit&^r.ahead[o.Take] != 0 ||
			!r.Graph.Paired && !r.Graph.mayFollow(from.last, o) {
			continue
		}
		next := int32(len(r.copies))
		r.copies = append(r.copies, offerCopy{original: u, take: r.arrive(u, o.Take, o.Job, (from.run|bit)&r.ahead[o.Take], excess)})
		if work += 20; previous == 0 {
			r.arrivals[a].first = next
		} else {
			r.copies[previous].skip = next
		}
		previous = next
	}
	return work
}

// mayFollow applies the floor's rules to two neighbouring steps.
func (g *Graph) mayFollow(last floor.Job, o *Offer) bool {
	class := &g.Floor.Classes[o.Class]
	switch {
	case last == begun:
		return true
	case last == Wait && o.Job < 0:
		return o.Job == Wait
	case last == Wait:
		return g.Floor.MayIdleBefore(class, o.Job, o.Start)
	case o.Job < 0:
		return g.Floor.MayIdleAfter(class, last, o.Start)
	}
	return g.Floor.MayFollow(class, last, o.Job, o.Start)
}

// assemble numbers the copies in the order of their originals, which keeps the layers of a piece together.
func (r *refiner) assemble(roots []int32) *Graph {
	old := r.Graph
	next := make([]Node, len(old.Offers)+1)
	for _, c := range r.copies[1:] {
		next[c.original+1]++
	}
	next[0] = FirstOffer
	for v := range old.Offers {
		next[v+1] += next[v]
	}
	nodes := make([]Node, len(r.copies))
	for i := 1; i < len(nodes); i++ {
		nodes[i] = next[r.copies[i].original]
		next[r.copies[i].original]++
	}
	g := &Graph{Floor: old.Floor, Offers: make([]Offer, len(nodes)-1+int(FirstOffer)), Paired: true}
	for i := 1; i < len(nodes); i++ {
		c := r.copies[i]
		o := old.Offers[c.original]
		if o.Skip = nodes[c.skip]; o.Take != Done {
			o.Take = nodes[r.arrivals[c.take].first]
		}
		g.Offers[nodes[i]] = o
	}
	for _, a := range roots {
		g.Roots = append(g.Roots, nodes[r.arrivals[a].first])
	}
	return g
}
