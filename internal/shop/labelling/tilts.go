package labelling

import (
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

const (
	mostTilts           = 16
	workPerTiltedOffer  = 2000 // roughly, to find one tilt
	bytesPerTiltedOffer = 8 * mostTilts
	bytesPerLearntOffer = 64
	bytesPerUsedTilt    = 64 // beside its moves

	// Nothing stops the search for a tilt, so on a larger graph it could overrun the time limit.
	mostTiltedOffers = 1 << 18
)

// Only tests change these.
var (
	// The work that goes into new tilts, beside that of the sweep, while they refute many states or few.
	eagerShare, idleShare = 0.2, 0.04
	leastSampled          = 20 // states in a batch, for one of them to be typical
)

// Tilt is a move of the prices that refuted some states.
type Tilt struct {
	Moves       []int64      // by job, in the prices' units
	First, Last network.Node // the highest and the lowest node at which it did
}

// byTilt holds one number for each tilt, so that a state meets them all in one go.
type byTilt [mostTilts]int64

func (a *byTilt) add(b *byTilt) {
	for i := range a {
		a[i] += b[i]
	}
}

func (a *byTilt) subtract(b *byTilt) {
	for i := range a {
		a[i] -= b[i]
	}
}

// tilts are the moves of the prices that a sweep has learnt. Under a tilt, a state's excess grows by the moves of the
// jobs that it lacks, and by the gain of each token's best way on.
type tilts struct {
	moves []byTilt // by bit
	gains []byTilt // by node; nil until the first tilt
	most  int64    // no move is larger, so that no sum overflows, here or in a checker
	made  int
	hits  byTilt // recent ones
	held  [mostTilts]*Tilt
	used  []*Tilt // all that have refuted a state

	refuted, passed int     // recent states
	credit          float64 // work

	// The states at one node differ in few jobs. So these are the live words of one of them, and the sum for its set.
	usual []uint64
	sum   byTilt
}

// sample is a state that no tilt refuted, and the tilt made for it.
type sample struct {
	tokens      []network.Node
	placed      []uint64
	moves, toGo []int64
	work        int
}

// focusTilts prepares for the states taken from a node.
func (s *sweeper) focusTilts(v network.Node) {
	t := &s.tilts
	if t.gains == nil {
		return
	}
	state := s.taken[slices.IndexFunc(s.taken, func(page []uint64) bool { return len(page) > 0 })]
	t.usual, t.sum = append(t.usual[:0], state[tokenWords+s.machines/2:][:len(s.live)]...), byTilt{}
	for _, w := range s.unfinished {
		lacking := s.all[w]
		if s.spans[w].holds(v) {
			lacking &^= t.usual[slices.Index(s.live, w)]
		}
		s.spend(4 * bits.OnesCount64(lacking))
		for ; lacking != 0; lacking &= lacking - 1 {
			t.sum.add(&t.moves[64*w+bits.TrailingZeros64(lacking)])
		}
	}
}

// isRefuted reports whether the state in hand passes the slack under some tilt.
func (h *hand) isRefuted(excess int64) bool {
	t := &h.tilts
	if t.gains == nil {
		return false
	}
	sum := t.sum
	for _, token := range h.tokens {
		sum.add(&t.gains[token])
	}
	for i, w := range h.live {
		for more := h.placed[w] &^ t.usual[i]; more != 0; more &= more - 1 {
			sum.subtract(&t.moves[64*w+bits.TrailingZeros64(more)])
		}
		for fewer := t.usual[i] &^ h.placed[w]; fewer != 0; fewer &= fewer - 1 {
			sum.add(&t.moves[64*w+bits.TrailingZeros64(fewer)])
		}
	}
	h.looks += 8 + len(h.tokens)
	for i, growth := range &sum {
		if growth > h.slack-excess {
			h.hits[i]++
			return true
		}
	}
	return false
}

// noteSample keeps a state from late in each batch, and copies only a few on the way.
func (h *hand) noteSample() {
	if h.expanded&(h.expanded-1) == 0 {
		h.sample.tokens, h.sample.placed = append(h.sample.tokens[:0], h.tokens...), append(h.sample.placed[:0], h.placed...)
	}
}

// tendTilts follows a batch of some work on some hands. When the tilts have earned it, each hand makes a new one.
func (s *sweeper) tendTilts(v network.Node, hands []*hand, work int) {
	t, typical := &s.tilts, true
	for _, h := range hands {
		t.passed, typical = t.passed+h.expanded, typical && h.expanded >= leastSampled
		for i, hits := range &h.hits {
			t.hits[i], t.refuted, h.hits[i] = t.hits[i]+hits, t.refuted+int(hits), 0
			if hits > 0 {
				t.noteUse(t.held[i], v)
			}
		}
	}
	share := idleShare
	if t.made < mostTilts/2 || t.refuted > t.passed/10 {
		share = eagerShare
	}
	if t.credit += share * float64(work); !typical || t.credit < workPerTiltedOffer*float64(len(s.offers)) || !s.roomForTilts() {
		return
	}
	s.limits.Crew.Each(len(hands), func(i int) { hands[i].learnTilt(v) })
	for _, h := range hands {
		s.install(&h.sample)
		t.credit -= float64(h.sample.work)
		s.spend(h.sample.work)
	}
	t.refuted, t.passed = t.refuted*3/4, t.passed*3/4
	s.focusTilts(v)
}

func (t *tilts) noteUse(tilt *Tilt, v network.Node) {
	if tilt.First == network.Dead {
		tilt.First, t.used = v, append(t.used, tilt)
	}
	tilt.Last = v
}

// usedBytes returns the memory of the tilts that are kept for the result.
func (t *tilts) usedBytes() int64 { return int64(len(t.used)) * int64(bytesPerUsedTilt+8*len(t.moves)) }

// roomForTilts sets their memory aside, if it is a small part of the limit.
func (s *sweeper) roomForTilts() bool {
	t := &s.tilts
	if bytes := int64(len(s.offers)) * int64(bytesPerTiltedOffer+bytesPerLearntOffer*s.limits.Crew.Hands()); t.gains == nil && len(s.offers) <= mostTiltedOffers && bytes < s.limits.Memory/4 {
		s.limits.Memory -= bytes
		t.moves, t.gains = make([]byTilt, 64*s.words), make([]byTilt, len(s.offers))
		t.most = int64(network.Never / 8 / (s.Graph.MostSteps() + float64(len(s.bits))) / float64(s.machines))
	}
	return t.gains != nil
}

func (h *hand) learnTilt(v network.Node) {
	m, needs, work := &h.sample, make([]float64, len(h.bits)), meter.Endless()
	for j, b := range h.bits {
		if h.spans[b/64].last <= v && !b.isIn(m.placed) {
			needs[j] = 1
		}
	}
	m.moves = assignment.Tilt(h.Labels, h.slack, h.tilts.most, m.tokens, needs, work)
	tilted := network.Prices{Shift: h.Prices.Shift, Units: slices.Clone(h.Prices.Units)}
	for j, move := range m.moves {
		tilted.Units[j] += move
	}
	m.toGo, m.work = h.Graph.Label(tilted).ToGo, int(work.Total())+20*len(h.offers)
}

// install puts a new tilt in the place of the one with the fewest hits.
func (s *sweeper) install(m *sample) {
	t := &s.tilts
	slot := t.made
	if t.made++; slot >= mostTilts {
		slot = slices.Index(t.hits[:], slices.Min(t.hits[:]))
	}
	for i := range t.hits {
		t.hits[i] -= t.hits[i] / 8
	}
	// It starts with enough hits to stay for a while.
	t.hits[slot] += slices.Max(t.hits[:])/4 + 1
	t.held[slot] = &Tilt{Moves: m.moves}
	for j, b := range s.bits {
		t.moves[b][slot] = m.moves[j]
	}
	for v, toGo := range m.toGo {
		t.gains[v][slot] = toGo - s.ToGo[v]
	}
}
