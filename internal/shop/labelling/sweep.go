// Package labelling finds the true plans of a graph by a labelling algorithm. One run of it is a sweep.
//
// A state, or label, has one token for each machine, which stands on a node, and the set of jobs placed so far. The
// token on the highest node moves next, so the states pass through the graph together, and of equal ones the cheapest
// dominates. A state's reduced cost is its value so far plus each token's best way on, less that of the best paths. A
// state is dropped when its reduced cost passes the gap, or when no token can reach a job that it lacks.
//
// Any multipliers give a valid reduced cost. An alternative is a second set of multipliers, stored as a move from the
// first. It is fitted to one state, and so refutes others like it: under it they pass the gap. A long sweep keeps a few
// alternatives, and renews them as it goes.
//
// A sweep of a backward graph starts with a state for each way in which the machines can end.
//
// A width limits the states that wait. A sweep that it cuts is a beam search: it may miss plans, but only those that
// have at least the reduced cost of some state that it cut.
//
// Merging equal states needs a job's cost and length to depend on its machine and start alone. A changeover or a
// predecessor would have to become part of the state.
package labelling

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
)

// worthSharing is the number of states at a node from which several workers are faster than one. Only tests change it.
var worthSharing = 100

// Limits bound a sweep.
type Limits struct {
	Width int
	// While more than Crowd states wait, the sweep lowers its cutoff, but not below LeastCutoff. Zero means that it never
	// does.
	Crowd       int
	LeastCutoff problem.Cost
	// Latest, unless nil, gives the cutoff as the sweep goes on. It may only fall.
	Latest func() problem.Cost
	// Alternatives says whether a long sweep learns any.
	Alternatives bool
	Work         int
	// More, unless nil, is asked for more work each time that it runs out.
	More   func() int
	Memory int64
	Pool   *pool.Pool
}

// Result is what a sweep found.
type Result struct {
	Plan []model.Placement // the best that it found within the cutoff, or nil
	// Bound is a cost that no canonical plan of the graph is below. It passes the cutoff if there is none within it.
	Bound  problem.Cost
	Cutoff problem.Cost // as far as a crowd or Latest has lowered it
	States int
	Peak   int // the most that waited at once
	// Alternatives are those that the bound rests on. Without them, a search for it would meet more states.
	Alternatives []*Alternative
	// Abandoned says that the sweep ran out of work or memory.
	Abandoned bool
}

// sweeper is what the workers of a sweep share. They only read it, but for the trail.
type sweeper struct {
	*network.Labels
	*layout
	gap          int64
	outlooks     [][]outlook
	trail        trail
	alternatives alternatives
	workers      []*worker
	taken        [][]uint64 // the pages of the node in hand

	limits Limits // what is left of them
	work   *meter.Meter
}

// Bytes returns the memory that a sweep of a graph needs beside its states.
func Bytes(g *network.Graph, workers int) int64 {
	return int64(len(g.Arcs)) * int64(32+8*((len(g.Model.Jobs)+63)/64)+8*workers)
}

// Run looks for the best plan that costs at most the cutoff.
func Run(labels *network.Labels, cutoff problem.Cost, limits Limits, work *meter.Meter) Result {
	g, result := labels.Graph, Result{Bound: labels.Cost(0), Cutoff: cutoff, Abandoned: true}
	words := (len(g.Model.Jobs) + 63) / 64
	if limits.Memory -= Bytes(g, limits.Pool.Workers()); limits.Memory < 0 || !work.Spend(len(g.Arcs)*(15+2*words)) {
		return result
	}
	s := &sweeper{Labels: labels, layout: newLayout(labels), gap: labels.Gap(cutoff), outlooks: outlooks(g), limits: limits, work: work}
	s.workers = append(s.workers, newWorker(s))
	leastCut, ok := s.start()
	if !ok {
		return result
	}
	for v := network.Node(len(g.Arcs) - 1); v >= network.FirstArc; {
		// A state with two tokens on one node comes back to it.
		count := s.take(v)
		if count == 0 {
			v--
			continue
		}
		for count >= worthSharing && len(s.workers) < limits.Pool.Workers() {
			s.workers = append(s.workers, newWorker(s))
		}
		distinct, ok := s.visit(v, count)
		if result.States += distinct; !ok {
			return result
		}
		waiting := s.waiting()
		if result.Peak = max(result.Peak, waiting); s.limits.Crowd > 0 && waiting > s.limits.Crowd {
			s.narrow()
			result.Cutoff = labels.Cost(s.gap+1) - 1
		}
		if limits.Latest != nil {
			result.Cutoff = min(result.Cutoff, limits.Latest())
			s.gap = min(s.gap, labels.Gap(result.Cutoff))
		}
		if waiting/2 > limits.Width {
			leastCut = min(leastCut, s.thin())
		}
	}
	if s.take(network.Done) > 0 {
		best := s.workers[0].merge(s.taken, s.size(network.Done), 0, 1)
		result.Plan, leastCut = s.placements(s.workers[0].leaveFootprint(best[trailWord])), min(leastCut, int64(best[reducedWord]))
	}
	result.Bound, result.Abandoned = labels.Cost(min(leastCut, s.gap+1)), false
	result.Alternatives = s.alternatives.used
	return result
}

// start queues the first states, as startBackward does.
func (s *sweeper) start() (leastCut int64, ok bool) {
	if !s.Graph.Backward {
		s.workers[0].start()
		return network.Never, true
	}
	if s.roomForAlternatives() {
		s.installPlain()
	}
	return s.startBackward()
}

// narrow lowers the gap by a tenth. The states above it stay until their turn, so the crowd may grow a little.
func (s *sweeper) narrow() {
	s.gap = min(s.gap, max(s.gap-s.gap/10, s.Gap(s.limits.LeastCutoff)))
	s.limits.Crowd += s.limits.Crowd/3 + 1
}

// take moves the states that wait at a node into taken, and returns their number.
func (s *sweeper) take(v network.Node) (count int) {
	s.taken = s.taken[:0]
	for _, w := range s.workers {
		if w.queues.at[v] != 0 {
			count += w.queues.take(v, &s.taken)
		}
	}
	return count
}

// visit merges and expands the states taken from a node, and reports whether the limits let it finish.
func (s *sweeper) visit(v network.Node, count int) (distinct int, ok bool) {
	workers := min(len(s.workers), s.limits.Pool.Workers())
	if count < worthSharing {
		workers = 1
	}
	s.focus(v)
	s.focusAlternatives(v)
	size := s.size(v)
	// Each call expands only a batch, so that the limits are heeded in time.
	for first, more := true, true; more; first = false {
		s.limits.Pool.Each(workers, func(i int) {
			w := s.workers[i]
			if first {
				w.pending = w.merge(s.taken, size, i, workers)
				w.looks += count / workers * (2 + size/4)
			}
			w.expandBatch(v, size)
		})
		looks, bytes := 0, s.trail.bytes()+s.alternatives.usedBytes()
		more = false
		for _, w := range s.workers {
			looks, distinct, bytes, more = looks+w.looks, distinct+w.expanded, bytes+w.bytes(), more || len(w.pending) > 0
		}
		if s.limits.Alternatives {
			s.tendAlternatives(v, s.workers[:workers], workPerLook*looks)
		}
		for _, w := range s.workers {
			w.looks, w.expanded = 0, 0
		}
		if !s.spend(workPerLook*looks) || bytes > s.limits.Memory || s.trail.isFull() {
			return distinct, false
		}
	}
	s.release()
	return distinct, true
}

func (s *sweeper) release() {
	for _, w := range s.workers {
		w.queues.release()
	}
}

func (s *sweeper) spend(work int) bool {
	if s.limits.Work -= work; s.limits.Work < 0 && s.limits.More != nil {
		if s.limits.Work = s.limits.More() - 1; s.limits.Work < 0 {
			s.limits.More = nil
		}
	}
	return s.work.Spend(work) && s.limits.Work >= 0
}

func (s *sweeper) waiting() (count int) {
	for _, w := range s.workers {
		count += w.queues.waiting
	}
	return count
}

// thin keeps as many states as the width, those of least reduced cost, and returns the least reduced cost that it cut.
func (s *sweeper) thin() (leastCut int64) {
	s.spend(100 * s.waiting())
	var nodes []network.Node
	for _, w := range s.workers {
		for i := range w.queues.lists {
			if l := &w.queues.lists[i]; l.count > 0 {
				nodes = append(nodes, l.node)
			}
		}
	}
	first, reducedCosts := s.workers[0], make([]uint64, 0, s.waiting())
	requeue := func(keep func(reduced uint64) bool) {
		for _, v := range nodes {
			s.take(v)
			size := s.size(v)
			states := first.merge(s.taken, size, 0, 1)
			s.release()
			for state := range slices.Chunk(states, size) {
				if keep(state[reducedWord]) {
					copy(first.queues.add(v, size), state)
				}
			}
		}
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	requeue(func(reduced uint64) bool {
		reducedCosts = append(reducedCosts, reduced)
		return true
	})
	if len(reducedCosts) <= s.limits.Width {
		return network.Never
	}
	slices.Sort(reducedCosts)
	cut := reducedCosts[s.limits.Width]
	cheaper, _ := slices.BinarySearch(reducedCosts, cut)
	ties := s.limits.Width - cheaper
	requeue(func(reduced uint64) bool {
		if reduced == cut {
			ties--
		}
		return reduced < cut || reduced == cut && ties >= 0
	})
	return int64(cut)
}
