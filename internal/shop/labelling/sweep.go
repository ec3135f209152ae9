// Package labelling is the dynamic programme that finds the true plans of a graph.
//
// A state has one token for each machine, which stands on a node, and the set of jobs placed so far. The token on the
// highest node moves next, so the states pass through the graph together and equal ones meet. A state's excess is its
// value so far plus each token's best way on, less that of the best paths. A state is dropped when its excess passes
// the slack, or when a job that it lacks is on offer to none of its tokens.
//
// Any prices give a valid excess. A tilt is a move of the prices that was fitted to one state, and so refutes others like
// it: under the moved prices they pass the slack. A long sweep keeps a few tilts, and renews them as it goes.
//
// A width limits the states that wait. A sweep that it cuts is a beam: it may miss plans, but only those that
// have at least the excess of some state that it cut.
package labelling

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/problem"
)

// worthSharing is the number of states at a node from which several hands are faster than one. Only tests change it.
var worthSharing = 100

// Limits bound a sweep.
type Limits struct {
	Width int
	// While more than Crowd states wait, the sweep lowers its aim, but not below LeastAim. Zero means that it never does.
	Crowd    int
	LeastAim problem.Cost
	// Tilting lets a long sweep learn tilts.
	Tilting bool
	Work    int
	// More, unless nil, is asked for more work each time that it runs out.
	More   func() int
	Memory int64
	Crew   *pool.Crew
}

// Result is what a sweep found.
type Result struct {
	Plan []model.Placement // the best that it found within the aim, or nil
	// Bound is a cost that no tidy plan of the graph is below. It passes the aim if there is none within it.
	Bound  problem.Cost
	Aim    problem.Cost // as far as a crowd has lowered it
	States int
	Peak   int // the most that waited at once
	// Tilts are those that the bound rests on. Without them, a search for it would meet more states.
	Tilts []*Tilt
	// Abandoned says that the sweep ran out of work or memory.
	Abandoned bool
}

// sweeper is what the hands of a sweep share. They only read it, but for the trail.
type sweeper struct {
	*network.Labels
	*layout
	slack    int64
	outlooks [][]outlook
	trail    trail
	tilts    tilts
	hands    []*hand
	taken    [][]uint64 // the pages of the node in hand

	limits Limits // what is left of them
	work   *meter.Meter
}

// Run looks for the best plan that costs at most the aim.
func Run(labels *network.Labels, aim problem.Cost, limits Limits, work *meter.Meter) Result {
	g, result := labels.Graph, Result{Bound: labels.Cost(0), Aim: aim, Abandoned: true}
	words, hands := (len(g.Model.Jobs)+63)/64, limits.Crew.Hands()
	if limits.Memory -= int64(len(g.Offers)) * int64(32+8*words+8*hands); limits.Memory < 0 || !work.Spend(len(g.Offers)*(15+2*words)) {
		return result
	}
	s := &sweeper{Labels: labels, layout: newLayout(labels), slack: labels.Slack(aim), outlooks: outlooks(g), limits: limits, work: work}
	s.hands = append(s.hands, newHand(s))
	s.hands[0].start()
	leastCut := int64(network.Never)
	for v := network.Node(len(g.Offers) - 1); v >= network.FirstOffer; {
		// A state with two tokens on one node comes back to it.
		count := s.take(v)
		if count == 0 {
			v--
			continue
		}
		for count >= worthSharing && len(s.hands) < hands {
			s.hands = append(s.hands, newHand(s))
		}
		distinct, ok := s.visit(v, count)
		if result.States += distinct; !ok {
			return result
		}
		waiting := s.waiting()
		if result.Peak = max(result.Peak, waiting); s.limits.Crowd > 0 && waiting > s.limits.Crowd {
			s.narrow()
			result.Aim = labels.Cost(s.slack+1) - 1
		}
		if waiting/2 > limits.Width {
			leastCut = min(leastCut, s.thin())
		}
	}
	if s.take(network.Done) > 0 {
		best := s.hands[0].merge(s.taken, s.size(network.Done), 0, 1)
		result.Plan, leastCut = s.placements(s.hands[0].leaveFootprint(best[trailWord])), min(leastCut, int64(best[excessWord]))
	}
	result.Bound, result.Abandoned = labels.Cost(min(leastCut, s.slack+1)), false
	result.Tilts = s.tilts.used
	return result
}

// narrow lowers the slack by a tenth. The states above it stay until their turn, so the crowd may grow a little.
func (s *sweeper) narrow() {
	s.slack = min(s.slack, max(s.slack-s.slack/10, s.Slack(s.limits.LeastAim)))
	s.limits.Crowd += s.limits.Crowd/3 + 1
}

// take moves the states that wait at a node into taken, and returns their number.
func (s *sweeper) take(v network.Node) (count int) {
	s.taken = s.taken[:0]
	for _, h := range s.hands {
		if h.queues.at[v] != 0 {
			count += h.queues.take(v, &s.taken)
		}
	}
	return count
}

// visit merges and expands the states taken from a node, and reports whether the limits let it finish.
func (s *sweeper) visit(v network.Node, count int) (distinct int, ok bool) {
	hands := len(s.hands)
	if count < worthSharing {
		hands = 1
	}
	s.focus(v)
	s.focusTilts(v)
	size := s.size(v)
	// Each call expands only a batch, so that the limits are heeded in time.
	for first, more := true, true; more; first = false {
		s.limits.Crew.Each(hands, func(i int) {
			h := s.hands[i]
			if first {
				h.pending = h.merge(s.taken, size, i, hands)
				h.looks += count / hands * (2 + size/4)
			}
			h.expandBatch(v, size)
		})
		looks, bytes := 0, s.trail.bytes()+s.tilts.usedBytes()
		more = false
		for _, h := range s.hands {
			looks, distinct, bytes, more = looks+h.looks, distinct+h.expanded, bytes+h.bytes(), more || len(h.pending) > 0
		}
		if s.limits.Tilting {
			s.tendTilts(v, s.hands[:hands], workPerLook*looks)
		}
		for _, h := range s.hands {
			h.looks, h.expanded = 0, 0
		}
		if !s.spend(workPerLook*looks) || bytes > s.limits.Memory || s.trail.isFull() {
			return distinct, false
		}
	}
	s.release()
	return distinct, true
}

func (s *sweeper) release() {
	for _, h := range s.hands {
		h.queues.release()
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
	for _, h := range s.hands {
		count += h.queues.waiting
	}
	return count
}

// thin keeps as many states as the width, those of least excess, and returns the least excess that it cut.
func (s *sweeper) thin() (leastCut int64) {
	s.spend(100 * s.waiting())
	var nodes []network.Node
	for _, h := range s.hands {
		nodes = h.queues.appendNodes(nodes)
	}
	first, excesses := s.hands[0], make([]uint64, 0, s.waiting())
	requeue := func(keep func(excess uint64) bool) {
		for _, v := range nodes {
			s.take(v)
			size := s.size(v)
			states := first.merge(s.taken, size, 0, 1)
			s.release()
			for state := range slices.Chunk(states, size) {
				if keep(state[excessWord]) {
					copy(first.queues.add(v, size), state)
				}
			}
		}
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	requeue(func(excess uint64) bool {
		excesses = append(excesses, excess)
		return true
	})
	if len(excesses) <= s.limits.Width {
		return network.Never
	}
	slices.Sort(excesses)
	cut := excesses[s.limits.Width]
	cheaper, _ := slices.BinarySearch(excesses, cut)
	ties := s.limits.Width - cheaper
	requeue(func(excess uint64) bool {
		if excess == cut {
			ties--
		}
		return excess < cut || excess == cut && ties >= 0
	})
	return int64(cut)
}
