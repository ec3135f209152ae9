package disjunctive

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
)

// maxVisits is how often a trial retimes one job before it takes the graph for cyclic.
const maxVisits = 12

// sweep is a queue of jobs by rank, which is their place in ByStart.
//
// Ranks are only nearly topological, since moves do not update them. A sweep therefore corrects labels: it goes back
// for a job that is marked behind it. That gives the same result in any order, and the jobs are ranked anew once going
// back has cost as much as that.
type sweep struct {
	ranks       []int32
	marked      []uint64 // by rank
	first, last int      // the words that may have a mark
	visits      []uint8  // by job, in this trial
	owed        []float64
	staleness   int
}

func newSweep(jobs int) sweep {
	words := jobs/64 + 1
	return sweep{
		ranks: make([]int32, jobs), marked: make([]uint64, words), first: words, last: -1,
		visits: make([]uint8, jobs), owed: make([]float64, jobs),
	}
}

func (g *Graph) rank() {
	g.Work += workToRank * len(g.ByStart)
	g.staleness = 0
	// Of jobs that start together, a milestone may be another's predecessor.
	for rank, i := range construct.ByTime(len(g.Order), func(i int) problem.Time { return g.Nodes[g.Order[i]].Start }) {
		g.ByStart[rank], g.ranks[g.Order[i]] = g.Order[i], int32(rank)
	}
}

func (g *Graph) rankIfStale() {
	if g.staleness > 4*len(g.ByStart) {
		g.rank()
	}
}

func (s *sweep) mark(j Job) {
	rank := s.ranks[j]
	word := int(rank >> 6)
	s.marked[word] |= 1 << (rank & 63)
	s.first, s.last = min(s.first, word), max(s.last, word)
}

// takeFirst and takeLast unmark a rank and return it, or −1 if none is marked.
func (s *sweep) takeFirst() int {
	for ; s.first <= s.last; s.first++ {
		if word := s.marked[s.first]; word != 0 {
			s.marked[s.first] = word & (word - 1)
			return s.first<<6 + bits.TrailingZeros64(word)
		}
	}
	s.first, s.last = len(s.marked), -1
	return -1
}

func (s *sweep) takeLast() int {
	for ; s.first <= s.last; s.last-- {
		if word := s.marked[s.last]; word != 0 {
			bit := bits.Len64(word) - 1
			s.marked[s.last] &^= 1 << bit
			return s.last<<6 + bit
		}
	}
	s.first, s.last = len(s.marked), -1
	return -1
}

// forward gives each marked job its earliest start from its hold on, and marks those that follow a job that moved.
//
// What a marked job is owed is the delay of the jobs before it, priced at their flows. Costs are convex, so once the
// edited jobs are timed, the cost so far plus all that is owed is a lower bound. It returns false when that passes a
// ceiling.
func (g *Graph) forward(ceiling float64) bool {
	var lastEdited int
	for _, j := range g.Edited {
		lastEdited = max(lastEdited, int(g.ranks[j]))
	}
	owed, furthest := 0.0, -1
	for rank := g.takeFirst(); rank >= 0; rank = g.takeFirst() {
		j := g.ByStart[rank]
		node := g.touch(j)
		owed, g.owed[j] = owed-g.owed[j], 0
		if g.Work += workToTime; rank <= furthest {
			g.staleness++
		}
		furthest = max(furthest, rank)
		g.visits[j]++
		node.Ready = g.ready(j)
		earliest := g.earliest(j)
		start, end := g.run(j, max(earliest, g.holds[j]))
		if end > g.Horizon<<1 || g.visits[j] > maxVisits {
			return g.abandon()
		}
		if start == node.Start && end == node.End {
			continue
		}
		price, delay := g.PriceAt(j, start, end), float64(end-node.End)
		if start < node.Start && price > node.Price && g.mayStay(j) {
			continue
		}
		if g.move(j, start, end, price); delay == 0 {
			continue
		}
		if next := node.Next; next != g.Tail {
			g.mark(next)
			g.owed[next] += delay * g.Nodes[next].Push
			owed += delay * g.Nodes[next].Push
		}
		for _, a := range g.OutOf[j] {
			g.mark(g.Arcs[a].To)
			g.owed[g.Arcs[a].To] += delay * g.Flows[a]
		}
		if owed += delay * node.Out; g.Cost+owed > ceiling && rank > lastEdited && g.first >= rank>>6 && g.marked[rank>>6]<<(63-rank&63) == 0 {
			return g.abandon()
		}
	}
	return true
}

// mayStay reports whether a job that could start earlier is free not to. A pause can make the earlier start dearer.
func (g *Graph) mayStay(j Job) bool {
	for _, edited := range g.Edited {
		if edited == j {
			return false
		}
	}
	return true
}

func (g *Graph) abandon() bool {
	for rank := g.takeFirst(); rank >= 0; rank = g.takeFirst() {
		g.owed[g.ByStart[rank]] = 0
	}
	return false
}

// backward finds the flows of a regular factory after a trial. Each job passes its own slope, and all that it is asked
// for, on to one job that holds it up.
func (g *Graph) backward() {
	for _, j := range g.Touched {
		if g.IsJob(j) {
			g.mark(j)
		}
	}
	for rank := g.takeLast(); rank >= 0; rank = g.takeLast() {
		j := g.ByStart[rank]
		node, step := &g.Nodes[j], &g.Steps[j]
		g.Work += workToPrice + workToScan(g.Into[j])
		slope := float64(step.Slope(node.End - 1))
		if step.Strict {
			slope, _ = step.Trend(node.Start, node.End, -1, g.Rates.Overrun)
			slope = -slope
		}
		flow := max(slope, 0) + g.Rates.End + node.Out + g.Nodes[node.Next].Push
		var push float64
		if node.Prev != g.Tail && g.Calendars[node.Machine].After(g.Nodes[node.Prev].End, node.Gap) >= node.Ready {
			push, flow = flow, 0
		}
		if push != node.Push && g.IsJob(node.Prev) {
			g.mark(node.Prev)
		}
		node.Push, node.In = push, 0
		for _, a := range g.Into[j] {
			arc, share := &g.Arcs[a], 0.0
			before := &g.Nodes[arc.From]
			if before.End+arc.Wait == node.Ready {
				share, flow = flow, 0
			}
			if node.In += share; share != g.Flows[a] {
				before.Out, g.Flows[a] = before.Out+share-g.Flows[a], share
				g.mark(arc.From)
			}
		}
	}
}
