package labelling

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/network"
)

const workPerLook = 8

// looksAtBatch is what a worker does before the sweep heeds its limits and tends its alternatives. Only tests change it.
var looksAtBatch = 20_000

// worker is one goroutine's part of a sweep.
type worker struct {
	*sweeper
	merger
	queues      queues
	forerunners forerunners
	footprints  footprints
	hits        byAlternative
	sample      sample

	pending         []uint64 // states still to be expanded
	looks, expanded int      // since they were last counted; a look is one step at one arc

	// The state in hand, and its child.
	tokens, moved []network.Node
	placed, kept  []uint64
	lastFootprint uint32
}

func newWorker(s *sweeper) *worker {
	// Spare room keeps the workers' scratch space on separate cache lines. It also pads an odd number of tokens.
	const spare = 32
	return &worker{
		sweeper: s, queues: queues{at: make([]int32, len(s.arcs)), lists: make([]list, 1)},
		forerunners: forerunners{make([]int32, len(s.arcs)), []bit{s.noJob}},
		tokens:      make([]network.Node, s.machines, s.machines+spare), moved: make([]network.Node, s.machines, s.machines+spare),
		placed: make([]uint64, s.words+1, s.words+spare), kept: make([]uint64, s.words, s.words+spare),
	}
}

func (w *worker) bytes() int64 {
	return w.queues.bytes + 8*int64(cap(w.distinct)) + 4*int64(cap(w.table)+cap(w.forerunners.bits))
}

// start queues the first state.
func (w *worker) start() {
	w.moved = w.moved[:0]
	for c, root := range w.Graph.Roots {
		w.moved = append(w.moved, slices.Repeat([]network.Node{root}, len(w.Graph.Model.Classes[c].Machines))...)
	}
	slices.Sort(w.moved)
	slices.Reverse(w.moved)
	w.queue(0, 0)
}

// expandBatch expands some of the pending states, which wait at v.
func (w *worker) expandBatch(v network.Node, size int) {
	tokens, pairs := w.tokens[:w.machines+1], w.machines/2
	for enough := w.looks + looksAtBatch; len(w.pending) > 0 && w.looks < enough; w.pending = w.pending[size:] {
		state := w.pending[:size]
		if int64(state[reducedWord]) > w.gap {
			continue
		}
		tokens[0] = v
		for i, pair := range state[tokenWords:][:pairs] {
			tokens[2*i+1], tokens[2*i+2] = network.Node(pair), network.Node(pair>>32)
		}
		for i, k := range w.live {
			w.placed[k] = state[tokenWords+pairs+i]
		}
		if w.isRefuted(int64(state[reducedWord])) {
			continue
		}
		w.noteSample()
		w.lastFootprint = w.leaveFootprint(state[trailWord])
		w.looks, w.expanded = w.looks+4+size/4, w.expanded+1
		w.expand(int64(state[reducedWord]))
	}
}

// expand queues each state that one more step leads to. On the way the tokens skip arcs, always the highest first.
func (w *worker) expand(reduced int64) {
	tokens, placed, gap := w.tokens, w.placed, w.gap
	for tokens[0] != network.Done {
		v := tokens[0]
		f := &w.forks[v]
		w.looks++
		wanted := f.bit != w.noJob && !f.bit.isIn(placed)
		if taken := reduced + f.takeReduced; taken <= gap {
			if f.bit == w.noJob {
				w.step(f.take, taken, network.Dead)
			} else if wanted && w.hasForerunners(v) {
				f.bit.flip(placed)
				w.step(f.take, taken, v)
				f.bit.flip(placed)
			}
		}
		here := 0
		for ; here < len(tokens) && tokens[here] == v; here++ {
			if reduced += f.skipReduced; f.skip == network.Dead || reduced > gap {
				return
			}
		}
		w.looks += sink(tokens, here, f.skip) / 4
		if wanted && !w.isAhead(tokens, f.bit) {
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

// step queues the child whose highest token has moved to a node, which gave it that reduced cost. Taken is the arc if it
// was a job's, and else Dead.
func (w *worker) step(to network.Node, reduced int64, taken network.Node) {
	moved, forks, placed := w.moved, w.forks, w.placed
	w.looks += 3 + len(moved)/2
	// Tokens pass the arcs of placed jobs at once, so that equal states look alike.
	for i := len(moved) - 1; i >= 0; i-- {
		v := w.tokens[i]
		if i == 0 {
			v = to
		}
		for f := &forks[v]; f.bit.isIn(placed); f = &forks[v] {
			if reduced += f.skipReduced; f.skip == network.Dead || reduced > w.gap {
				return
			}
			v = f.skip
			w.looks++
		}
		w.looks += sink(moved[i:], 1, v) / 4
	}
	w.queue(reduced, uint64(taken)<<32|uint64(w.lastFootprint))
}

// queue stores the child, unless none of its tokens can reach a job that it lacks.
func (w *worker) queue(reduced int64, trail uint64) {
	moved, top, kept := w.moved, w.moved[0], w.kept[:0]
	for _, k := range w.unfinished {
		if w.spans[k].first < top {
			continue
		}
		lacking := w.all[k] &^ w.placed[k]
		for i := 0; lacking != 0; i++ {
			if i == len(moved) {
				return
			}
			lacking &^= w.ahead[int(moved[i])*w.words+k]
		}
		if w.spans[k].last <= top {
			kept = append(kept, w.placed[k])
		}
	}
	pairs := len(moved) / 2
	state, moved := w.queues.add(top, tokenWords+pairs+len(kept)), moved[:len(moved)+1]
	state[reducedWord], state[trailWord] = uint64(reduced), trail
	for i := range pairs {
		state[tokenWords+i] = uint64(moved[2*i+1]) | uint64(moved[2*i+2])<<32
	}
	for i, word := range kept {
		state[tokenWords+pairs+i] = word
	}
}
