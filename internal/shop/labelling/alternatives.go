package labelling

import (
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

const (
	mostAlternatives        = 16
	alternativeWorkPerArc   = 2000 // roughly, to find one alternative
	alternativeBytesPerArc  = 8 * mostAlternatives
	learningBytesPerArc     = 64
	bytesPerUsedAlternative = 64 // beside its moves

	// Nothing stops the search for an alternative, so on a larger graph it could overrun the time limit.
	mostAlternativeArcs = 1 << 18
)

// Only tests change these.
var (
	// The work that goes into new alternatives, beside that of the sweep, while they refute many states or few.
	eagerShare, idleShare = 0.2, 0.04
	leastSampled          = 20 // states in a batch, for one of them to be typical
)

// Alternative is a move of the multipliers that refuted some states.
type Alternative struct {
	Moves       []int64      // by job, in the multipliers' units
	First, Last network.Node // the highest and the lowest node at which it did
}

// byAlternative holds one number for each alternative, so that a state meets them all in one go.
type byAlternative [mostAlternatives]int64

func (a *byAlternative) add(b *byAlternative) {
	for i := range a {
		a[i] += b[i]
	}
}

func (a *byAlternative) subtract(b *byAlternative) {
	for i := range a {
		a[i] -= b[i]
	}
}

// alternatives are the moves of the multipliers that a sweep has learnt. Under an alternative, a state's reduced cost
// grows by the moves of the jobs that it lacks, and by the gain of each token's best way on.
type alternatives struct {
	moves []byAlternative // by bit
	gains []byAlternative // by node; nil until the first alternative
	most  int64           // no move is larger, so that no sum overflows, here or in a checker
	made  int
	kept  int           // the first few are never replaced
	hits  byAlternative // recent ones
	held  [mostAlternatives]*Alternative
	used  []*Alternative // all that have refuted a state

	refuted, passed int     // recent states
	credit          float64 // work

	// The states at one node differ in few jobs. So these are the live words of one of them, and the sum for its set.
	usual []uint64
	sum   byAlternative
}

// sample is a state that no alternative refuted, and the alternative made for it.
type sample struct {
	tokens      []network.Node
	placed      []uint64
	moves, toGo []int64
	work        int
}

// focusAlternatives prepares for the states taken from a node.
func (s *sweeper) focusAlternatives(v network.Node) {
	t := &s.alternatives
	if t.gains == nil {
		return
	}
	state := s.taken[slices.IndexFunc(s.taken, func(page []uint64) bool { return len(page) > 0 })]
	t.usual, t.sum = append(t.usual[:0], state[tokenWords+s.machines/2:][:len(s.live)]...), byAlternative{}
	for _, k := range s.unfinished {
		lacking := s.all[k]
		if s.spans[k].holds(v) {
			lacking &^= t.usual[slices.Index(s.live, k)]
		}
		s.spend(4 * bits.OnesCount64(lacking))
		for ; lacking != 0; lacking &= lacking - 1 {
			t.sum.add(&t.moves[64*k+bits.TrailingZeros64(lacking)])
		}
	}
}

// isRefuted reports whether the state in hand passes the gap under some alternative.
func (w *worker) isRefuted(reduced int64) bool {
	t := &w.alternatives
	if t.gains == nil {
		return false
	}
	sum := t.sum
	for _, token := range w.tokens {
		sum.add(&t.gains[token])
	}
	for i, k := range w.live {
		for more := w.placed[k] &^ t.usual[i]; more != 0; more &= more - 1 {
			sum.subtract(&t.moves[64*k+bits.TrailingZeros64(more)])
		}
		for fewer := t.usual[i] &^ w.placed[k]; fewer != 0; fewer &= fewer - 1 {
			sum.add(&t.moves[64*k+bits.TrailingZeros64(fewer)])
		}
	}
	w.looks += 8 + len(w.tokens)
	for i, growth := range &sum {
		if growth > w.gap-reduced {
			w.hits[i]++
			return true
		}
	}
	return false
}

// noteSample keeps a state from late in each batch, and copies only a few on the way.
func (w *worker) noteSample() {
	if w.expanded&(w.expanded-1) == 0 {
		w.sample.tokens, w.sample.placed = append(w.sample.tokens[:0], w.tokens...), append(w.sample.placed[:0], w.placed...)
	}
}

// tendAlternatives follows a batch of some work on some workers. When the alternatives have earned it, each worker
// makes a new one.
func (s *sweeper) tendAlternatives(v network.Node, workers []*worker, work int) {
	t, typical := &s.alternatives, true
	for _, w := range workers {
		t.passed, typical = t.passed+w.expanded, typical && w.expanded >= leastSampled
		for i, hits := range &w.hits {
			t.hits[i], t.refuted, w.hits[i] = t.hits[i]+hits, t.refuted+int(hits), 0
			if hits > 0 {
				t.noteUse(t.held[i], v)
			}
		}
	}
	share := idleShare
	if t.made < mostAlternatives/2 || t.refuted > t.passed/10 {
		share = eagerShare
	}
	if t.credit += share * float64(work); !typical || len(s.arcs) > mostAlternativeArcs || t.credit < alternativeWorkPerArc*float64(len(s.arcs)) || !s.roomForAlternatives() {
		return
	}
	s.limits.Pool.Each(len(workers), func(i int) { workers[i].learnAlternative(v) })
	for _, w := range workers {
		s.install(&w.sample)
		t.credit -= float64(w.sample.work)
		s.spend(w.sample.work)
	}
	t.refuted, t.passed = t.refuted*3/4, t.passed*3/4
	s.focusAlternatives(v)
}

func (t *alternatives) noteUse(alternative *Alternative, v network.Node) {
	if alternative.First == network.Dead {
		alternative.First, t.used = v, append(t.used, alternative)
	}
	alternative.Last = v
}

// usedBytes returns the memory of the alternatives that are kept for the result.
func (t *alternatives) usedBytes() int64 {
	return int64(len(t.used)) * int64(bytesPerUsedAlternative+8*len(t.moves))
}

// roomForAlternatives sets their memory aside, if it is a small part of the limit.
func (s *sweeper) roomForAlternatives() bool {
	t := &s.alternatives
	if bytes := int64(len(s.arcs)) * int64(alternativeBytesPerArc+learningBytesPerArc*s.limits.Pool.Workers()); t.gains == nil && bytes < s.limits.Memory/4 {
		s.limits.Memory -= bytes
		t.moves, t.gains = make([]byAlternative, 64*s.words), make([]byAlternative, len(s.arcs))
		t.most = int64(network.Never / 8 / (s.Graph.MostSteps() + float64(len(s.bits))) / float64(s.machines))
	}
	return t.gains != nil
}

func (w *worker) learnAlternative(v network.Node) {
	m, needs, work := &w.sample, make([]float64, len(w.bits)), meter.Endless()
	for j, b := range w.bits {
		if w.spans[b/64].last <= v && !b.isIn(m.placed) {
			needs[j] = 1
		}
	}
	m.moves = assignment.Alternative(w.Labels, w.gap, w.alternatives.most, m.tokens, needs, work)
	m.toGo, m.work = w.toGoUnder(m.moves), int(work.Total())+20*len(w.arcs)
}

func (s *sweeper) toGoUnder(moves []int64) []int64 {
	shifted := network.Multipliers{Shift: s.Multipliers.Shift, Units: slices.Clone(s.Multipliers.Units)}
	for j, move := range moves {
		shifted.Units[j] += move
	}
	return s.Graph.Label(shifted).ToGo
}

// installPlain gives the sweep an alternative that it keeps to its end, under which no job earns anything. That is exact
// for a state whose other jobs can all be on time.
func (s *sweeper) installPlain() {
	t, moves := &s.alternatives, make([]int64, len(s.bits))
	for j, multiplier := range s.Multipliers.Units {
		moves[j] = min(max(-multiplier, -t.most), t.most)
	}
	s.install(&sample{moves: moves, toGo: s.toGoUnder(moves)})
	s.spend(40 * len(s.arcs))
	t.kept = t.made
}

// install puts a new alternative in the place of the one with the fewest hits.
func (s *sweeper) install(m *sample) {
	t := &s.alternatives
	slot := t.made
	if t.made++; slot >= mostAlternatives {
		slot = t.kept + slices.Index(t.hits[t.kept:], slices.Min(t.hits[t.kept:]))
	}
	for i := range t.hits {
		t.hits[i] -= t.hits[i] / 8
	}
	// It starts with enough hits to stay for a while.
	t.hits[slot] += slices.Max(t.hits[:])/4 + 1
	t.held[slot] = &Alternative{Moves: m.moves}
	for j, b := range s.bits {
		t.moves[b][slot] = m.moves[j]
	}
	for v, toGo := range m.toGo {
		t.gains[v][slot] = toGo - s.ToGo[v]
	}
}
