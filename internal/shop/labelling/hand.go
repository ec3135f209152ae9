package labelling

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/network"
)

const workPerLook = 8

// looksAtBatch is what a hand does before the sweep heeds its limits and tends its tilts. Only tests change it.
var looksAtBatch = 20_000

// hand is one goroutine's part of a sweep.
type hand struct {
	*sweeper
	merger
	queues      queues
	forerunners forerunners
	footprints  footprints
	hits        byTilt
	sample      sample

	pending         []uint64 // states still to be expanded
	looks, expanded int      // since they were last counted; a look is one step at one offer

	// The state in hand, and its child.
	tokens, moved []network.Node
	placed, kept  []uint64
	lastFootprint uint32
}

func newHand(s *sweeper) *hand {
	// Spare room keeps the hands' scratch space on separate cache lines. It also pads an odd number of tokens.
	const spare = 32
	return &hand{
		sweeper: s, queues: queues{at: make([]int32, len(s.offers)), lists: make([]list, 1)},
		forerunners: forerunners{make([]int32, len(s.offers)), []bit{s.noJob}},
		tokens:      make([]network.Node, s.machines, s.machines+spare), moved: make([]network.Node, s.machines, s.machines+spare),
		placed: make([]uint64, s.words+1, s.words+spare), kept: make([]uint64, s.words, s.words+spare),
	}
}

func (h *hand) bytes() int64 {
	return h.queues.bytes + 8*int64(cap(h.distinct)) + 4*int64(cap(h.table)+cap(h.forerunners.bits))
}

// start queues the first state.
func (h *hand) start() {
	h.moved = h.moved[:0]
	for c, root := range h.Graph.Roots {
		h.moved = append(h.moved, slices.Repeat([]network.Node{root}, len(h.Graph.Model.Classes[c].Machines))...)
	}
	slices.Sort(h.moved)
	slices.Reverse(h.moved)
	h.queue(0, 0)
}

// expandBatch expands some of the pending states, which wait at v.
func (h *hand) expandBatch(v network.Node, size int) {
	tokens, pairs := h.tokens[:h.machines+1], h.machines/2
	for enough := h.looks + looksAtBatch; len(h.pending) > 0 && h.looks < enough; h.pending = h.pending[size:] {
		state := h.pending[:size]
		if int64(state[excessWord]) > h.slack {
			continue
		}
		tokens[0] = v
		for i, pair := range state[tokenWords:][:pairs] {
			tokens[2*i+1], tokens[2*i+2] = network.Node(pair), network.Node(pair>>32)
		}
		for i, w := range h.live {
			h.placed[w] = state[tokenWords+pairs+i]
		}
		if h.isRefuted(int64(state[excessWord])) {
			continue
		}
		h.noteSample()
		h.lastFootprint = h.leaveFootprint(state[trailWord])
		h.looks, h.expanded = h.looks+4+size/4, h.expanded+1
		h.expand(int64(state[excessWord]))
	}
}

// expand queues each state that one more step leads to. On the way the tokens skip offers, always the highest first.
func (h *hand) expand(excess int64) {
	tokens, placed, slack := h.tokens, h.placed, h.slack
	for tokens[0] != network.Done {
		v := tokens[0]
		f := &h.forks[v]
		h.looks++
		wanted := f.bit != h.noJob && !f.bit.isIn(placed)
		if taken := excess + f.takeExcess; taken <= slack {
			if f.bit == h.noJob {
				h.step(f.take, taken, network.Dead)
			} else if wanted && h.hasForerunners(v) {
				f.bit.flip(placed)
				h.step(f.take, taken, v)
				f.bit.flip(placed)
			}
		}
		here := 0
		for ; here < len(tokens) && tokens[here] == v; here++ {
			if excess += f.skipExcess; f.skip == network.Dead || excess > slack {
				return
			}
		}
		h.looks += sink(tokens, here, f.skip) / 4
		if wanted && !h.isAhead(tokens, f.bit) {
			return
		}
	}
}

// sink moves the first few tokens to a lower node, and keeps all in falling order. It returns how many it wrote.
func sink(tokens []network.Node, few int, to network.Node) int {
	at := 0
	for ; at+few < len(tokens) && tokens[at+few] > to; at++ {
		tokens[at] = tokens[at+few]
	}
	for i := range few {
		tokens[at+i] = to
	}
	return at + few
}

// step queues the child whose highest token has moved to a node, which gave it that excess. Taken is the offer if it
// was a job's, and else Dead.
func (h *hand) step(to network.Node, excess int64, taken network.Node) {
	moved, forks, placed := h.moved, h.forks, h.placed
	h.looks += 3 + len(moved)/2
	// Tokens pass the offers of placed jobs at once, so that equal states look alike.
	for i := len(moved) - 1; i >= 0; i-- {
		v := h.tokens[i]
		if i == 0 {
			v = to
		}
		for f := &forks[v]; f.bit.isIn(placed); f = &forks[v] {
			if excess += f.skipExcess; f.skip == network.Dead || excess > h.slack {
				return
			}
			v = f.skip
			h.looks++
		}
		h.looks += sink(moved[i:], 1, v) / 4
	}
	h.queue(excess, uint64(taken)<<32|uint64(h.lastFootprint))
}

// queue stores the child, unless a job that it lacks is on offer to none of its tokens.
func (h *hand) queue(excess int64, trail uint64) {
	moved, top, kept := h.moved, h.moved[0], h.kept[:0]
	for _, w := range h.unfinished {
		if h.spans[w].first < top {
			continue
		}
		lacking := h.all[w] &^ h.placed[w]
		for i := 0; lacking != 0; i++ {
			if i == len(moved) {
				return
			}
			lacking &^= h.ahead[int(moved[i])*h.words+w]
		}
		if h.spans[w].last <= top {
			kept = append(kept, h.placed[w])
		}
	}
	pairs := len(moved) / 2
	state, moved := h.queues.add(top, tokenWords+pairs+len(kept)), moved[:len(moved)+1]
	state[excessWord], state[trailWord] = uint64(excess), trail
	for i := range pairs {
		state[tokenWords+i] = uint64(moved[2*i+1]) | uint64(moved[2*i+2])<<32
	}
	for i, word := range kept {
		state[tokenWords+pairs+i] = word
	}
}
