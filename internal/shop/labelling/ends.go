package labelling

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

// end is a time at which a machine may end, counted from the earliest.
type end struct {
	time    int
	node    network.Node // from which it works backwards
	reduced int64
}

// endings are the ways in which the machines of a backward graph can end. They never wait, so their ends add up to the
// length of all jobs. The multipliers know that only on average.
type endings struct {
	ends  []end // the latest first
	total int
	// least[k][t] is the least reduced cost of k ends that add up to t.
	least  [][]int64
	chosen []network.Node
	looks  int
}

func newEndings(labels *network.Labels, gap int64) *endings {
	g, e := labels.Graph, &endings{least: [][]int64{{0}}}
	machines, root, earliest := g.Model.Machines(), g.Roots[0], problem.DateLimit
	for v := root; v != network.Dead; v = g.Arcs[v].Skip {
		earliest = min(earliest, g.Arcs[v].Start)
	}
	for v := root; v != network.Dead; v = g.Arcs[v].Skip {
		if o := &g.Arcs[v]; labels.ToGo[o.Take]-labels.ToGo[root] <= gap {
			e.ends = append(e.ends, end{int(o.Start - earliest), o.Take, labels.ToGo[o.Take] - labels.ToGo[root]})
		}
	}
	slices.SortFunc(e.ends, func(a, b end) int { return cmp.Compare(b.time, a.time) })
	e.total = int(g.Model.Classes[0].Total - problem.Time(machines)*earliest)
	for k := 1; k < machines && len(e.ends) > 0; k++ {
		least := slices.Repeat([]int64{network.Never}, k*e.ends[0].time+1)
		for t, before := range e.least[k-1] {
			if before <= gap {
				for _, one := range e.ends {
					least[t+one.time] = min(least[t+one.time], before+one.reduced)
				}
				e.looks += 1 + len(e.ends)/4
			}
		}
		e.least = append(e.least, least)
	}
	return e
}

// each visits the nodes and the reduced cost of each ending within a gap, until visit returns false.
func (e *endings) each(gap int64, visit func(nodes []network.Node, reduced int64) bool) bool {
	var choose func(first, left, total int, reduced int64) bool
	choose = func(first, left, total int, reduced int64) bool {
		if left == 0 {
			return visit(e.chosen, reduced)
		}
		rest := e.least[left-1]
		for i := first; i < len(e.ends) && left*e.ends[i].time >= total; i++ {
			one := e.ends[i]
			if e.looks++; one.time > total || total-one.time >= len(rest) || reduced+one.reduced+rest[total-one.time] > gap {
				continue
			}
			e.chosen = append(e.chosen[:len(e.least)-left], one.node)
			if !choose(i, left-1, total-one.time, reduced+one.reduced) {
				return false
			}
		}
		return true
	}
	return choose(0, len(e.least), e.total, 0)
}

func (e *endings) areFew(gap int64, most int) bool {
	return e.each(gap, func([]network.Node, int64) bool {
		most--
		return most >= 0
	})
}

// startBackward queues a state for each ending, or for the cheapest if they are far more than the width. It returns a
// reduced cost that none of those left out is below, and whether the limits let it finish.
func (s *sweeper) startBackward() (leastCut int64, ok bool) {
	e, w := newEndings(s.Labels, s.gap), s.workers[0]
	goOn := func() bool {
		looks := e.looks
		e.looks = 0
		return s.spend(workPerLook*looks) && w.bytes() <= s.limits.Memory
	}
	queue := func(nodes []network.Node, reduced int64) bool {
		w.moved = append(w.moved[:0], nodes...)
		slices.Sort(w.moved)
		slices.Reverse(w.moved)
		w.queue(reduced, 0)
		e.looks += 4 + len(nodes)
		return e.looks < looksAtBatch || goOn()
	}
	// All endings within the first gap are queued, and some within the second.
	all, some, most := s.gap, s.gap, 4*min(s.limits.Width, math.MaxInt32)
	if s.limits.Width < math.MaxInt && !e.areFew(all, most) {
		const halvings = 8
		all = -1
		for range halvings {
			if middle := (all + some + 1) / 2; e.areFew(middle, most) {
				all = middle
			} else {
				some = middle
			}
		}
	}
	if ok = e.each(all, queue); ok && all < some {
		left := 2 * most
		e.each(some, func(nodes []network.Node, reduced int64) bool {
			left--
			return reduced <= all || left > 0 && queue(nodes, reduced)
		})
	}
	return all + 1, ok && goOn()
}
