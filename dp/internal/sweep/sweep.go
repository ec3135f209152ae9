// Package sweep is the dynamic programme that finds the true plans of a graph.
//
// A state has one token for each machine, which stands on a node, and the set of jobs placed so far. The token on the
// highest node moves next, so the states pass through the graph together and equal ones meet. A state's excess is its
// value so far plus each token's best way on, less that of the best paths. A state is dropped when its excess passes
// the slack, or when a job that it lacks is on offer to none of its tokens.
//
// A width limits the states that wait. A sweep that it cuts is a beam: it may miss plans, but only those that
// have at least the excess of some state that it cut.
package sweep

import (
	"slices"

	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// Limits bound a sweep.
type Limits struct {
	Width  int
	Work   int
	Memory int64
}

// Result is what a sweep found.
type Result struct {
	Plan []floor.Placement // the best that it found within the aim, or nil
	// Bound is a cost that no tidy plan of the graph is below. It passes the aim if there is none within it.
	Bound  problem.Cost
	States int
	Peak   int // the most states that waited at once
	// Abandoned says that the sweep ran out of work or memory.
	Abandoned bool
}

// The words of a state. The tokens follow, highest first, and then the set of jobs.
const (
	excessWord = iota
	trailWord
	tokenWords
)

// footprint is one job that a state placed, and the way to those before.
type footprint struct {
	before int32
	offer  graph.Node
}

type sweeper struct {
	*graph.Labels
	offers                 []graph.Offer
	slack                  int64
	machines, words, total int // the words of the tokens, of a set and of a state
	ahead                  []uint64
	all                    []uint64
	queues                 queues
	trail                  []footprint
	outlooks               [][]outlook
	forerunners            forerunners

	child []uint64
	looks int // at offers, for one state
}

// Run looks for the best plan that costs at most the aim.
func Run(labels *graph.Labels, aim problem.Cost, limits Limits, work *meter.Meter) Result {
	g := labels.Graph
	s := &sweeper{Labels: labels, offers: g.Offers, slack: labels.Slack(aim), machines: g.Floor.Machines(), words: (len(g.Floor.Jobs) + 63) / 64}
	s.total = tokenWords + s.machines + s.words
	result := Result{Bound: labels.Cost(0), Abandoned: true}
	if limits.Memory -= int64(len(g.Offers)) * int64(8*s.words+4); limits.Memory < 0 {
		return result
	}
	s.prepare()
	work.Spend(len(g.Offers) * (4 + 2*s.words))
	leastCut, each := s.slack+1, 30+3*s.total
	for v := graph.Node(len(g.Offers) - 1); v >= graph.FirstOffer; {
		// A state with two tokens on one node comes back to it.
		if s.queues.at[v] == 0 {
			v--
			continue
		}
		states, count := s.queues.take(v)
		result.States += len(states) / s.total
		for state := range slices.Chunk(states, s.total) {
			s.looks = 0
			s.expand(state)
			if limits.Work -= each + 8*s.looks; !work.Spend(each+8*s.looks) || limits.Work < 0 || s.queues.bytes+12*int64(len(s.trail)) > limits.Memory || len(s.trail) > 1<<30 {
				return result
			}
		}
		result.Peak = max(result.Peak, s.queues.waiting)
		limits.Work -= count * each / 2
		work.Spend(count * each / 2)
		if s.queues.release(states); s.queues.waiting > 2*limits.Width {
			thinning := 100*s.queues.waiting + 4*len(s.queues.lists)
			limits.Work -= thinning
			work.Spend(thinning)
			leastCut = min(leastCut, s.queues.thin(limits.Width))
		}
	}
	if best, count := s.queues.take(graph.Done); count > 0 {
		s.leaveFootprint(best)
		result.Plan, leastCut = s.placements(int32(best[trailWord])), min(leastCut, int64(best[excessWord]))
	}
	result.Bound, result.Abandoned = labels.Cost(leastCut), false
	return result
}

// prepare finds the jobs on offer from each node on, and queues the first state.
func (s *sweeper) prepare() {
	words, f := s.words, s.Graph.Floor
	s.ahead, s.all = make([]uint64, words*len(s.offers)), make([]uint64, words)
	for v := int(graph.FirstOffer); v < len(s.offers); v++ {
		o, here := &s.offers[v], s.ahead[v*words:][:words]
		take, skip := s.ahead[int(o.Take)*words:][:words], s.ahead[int(o.Skip)*words:][:words]
		for w := range here {
			here[w] = take[w] | skip[w]
		}
		if o.Job >= 0 {
			here[o.Job>>6] |= 1 << (o.Job & 63)
		}
	}
	for j := range f.Jobs {
		s.all[j>>6] |= 1 << (j & 63)
	}
	s.outlooks, s.forerunners = outlooks(s.Graph), forerunners{make([]int32, len(s.offers)), []floor.Job{endOfList}}
	s.child, s.trail = make([]uint64, s.total), make([]footprint, 1)
	s.queues = queues{size: s.total, at: make([]int32, len(s.offers)), lists: make([][]uint64, 1)}
	first := make([]uint64, tokenWords, s.total)
	for c, root := range s.Graph.Roots {
		first = append(first, slices.Repeat([]uint64{uint64(root)}, len(f.Classes[c].Machines))...)
	}
	slices.Sort(first[tokenWords:])
	slices.Reverse(first[tokenWords:])
	s.queues.add(first[:s.total])
}

// expand queues each state that one more step leads to. On the way the tokens skip offers, always the highest first.
func (s *sweeper) expand(state []uint64) {
	s.leaveFootprint(state)
	tokens, placed, excess := state[tokenWords:][:s.machines], state[tokenWords+s.machines:], int64(state[excessWord])
	for tokens[0] != uint64(graph.Done) {
		v := graph.Node(tokens[0])
		o := &s.offers[v]
		s.looks++
		wanted := o.Job >= 0 && !has(placed, o.Job)
		if taken := excess + s.Value(o) + s.ToGo[o.Take] - s.ToGo[v]; taken <= s.slack && (o.Job < 0 || wanted && s.hasForerunners(v, placed)) {
			s.take(state, taken)
		}
		for tokens[0] == uint64(v) {
			if excess += s.ToGo[o.Skip] - s.ToGo[v]; o.Skip == graph.Dead || excess > s.slack {
				return
			}
			tokens[0] = uint64(o.Skip)
			sink(tokens)
		}
		if wanted && !s.isAhead(tokens, o.Job) {
			return
		}
	}
}

func has(set []uint64, j floor.Job) bool { return set[j>>6]>>(j&63)&1 != 0 }

func (s *sweeper) isAhead(tokens []uint64, j floor.Job) bool {
	for _, token := range tokens {
		if has(s.ahead[int(token)*s.words:], j) {
			return true
		}
	}
	return false
}

// sink moves the first token down to its place among the others.
func sink(tokens []uint64) {
	token, at := tokens[0], 0
	for ; at+1 < len(tokens) && tokens[at+1] > token; at++ {
		tokens[at] = tokens[at+1]
	}
	tokens[at] = token
}

// take queues the state whose highest token has taken its offer, which gave it that excess.
func (s *sweeper) take(state []uint64, excess int64) {
	child, o := s.child, &s.offers[state[tokenWords]]
	copy(child, state)
	s.looks += 2 + s.total/4
	tokens, placed := child[tokenWords:][:s.machines], child[tokenWords+s.machines:]
	if o.Job >= 0 {
		placed[o.Job>>6] |= 1 << (o.Job & 63)
		child[trailWord] |= tokens[0] << 32
	}
	tokens[0] = uint64(o.Take)
	// Tokens pass the offers of placed jobs at once, so that equal states look alike.
	for i := len(tokens) - 1; i >= 0; i-- {
		for v := graph.Node(tokens[i]); v != graph.Done && s.offers[v].Job >= 0 && has(placed, s.offers[v].Job); v = graph.Node(tokens[i]) {
			skip := s.offers[v].Skip
			if excess += s.ToGo[skip] - s.ToGo[v]; skip == graph.Dead || excess > s.slack {
				return
			}
			tokens[i] = uint64(skip)
			s.looks++
		}
		sink(tokens[i:])
	}
	for w, all := range s.all {
		lacking := all &^ placed[w]
		for i := 0; lacking != 0; i++ {
			if i == len(tokens) {
				return
			}
			lacking &^= s.ahead[int(tokens[i])*s.words+w]
		}
	}
	child[excessWord] = uint64(excess)
	s.queues.add(child)
}

// leaveFootprint moves a state's last job to the trail. Until then it rides in the upper half of the trail's word, as
// most states are merged away before their turn.
func (s *sweeper) leaveFootprint(state []uint64) {
	if taken := graph.Node(state[trailWord] >> 32); taken != graph.Dead {
		state[trailWord], s.trail = uint64(len(s.trail)), append(s.trail, footprint{int32(state[trailWord]), taken})
	}
}

// placements follows a trail back, and gives each job, by rising start, a machine of its class that is free then.
func (s *sweeper) placements(last int32) []floor.Placement {
	var taken []graph.Offer
	for ; last != 0; last = s.trail[last].before {
		taken = append(taken, s.offers[s.trail[last].offer])
	}
	slices.SortFunc(taken, func(a, b graph.Offer) int { return min(max(int(a.Start-b.Start), -1), 1) })
	f := s.Graph.Floor
	placements, free := make([]floor.Placement, len(taken)), make([]problem.Time, f.Shop.MachineCount())
	for i, o := range taken {
		class := &f.Classes[o.Class]
		machine := class.Machines[slices.IndexFunc(class.Machines, func(m problem.Machine) bool { return free[m] <= o.Start })]
		placements[i], free[machine] = floor.Placement{Job: o.Job, Machine: machine, Start: o.Start}, o.Start+class.Lengths[o.Job]
	}
	return placements
}
