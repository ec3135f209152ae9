package labelling

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

// The words of a state that waits at the node of its highest token. Its other tokens follow, falling and two to a
// word, and then the words of its set that are live at that node.
const (
	excessWord = iota
	trailWord
	tokenWords
)

// span is the nodes from the first offer of some jobs down to their last. Above it none is placed, and below it all
// are. Only within it are they live, and need a state store them.
type span struct{ first, last network.Node }

func (s span) holds(v network.Node) bool { return s.last <= v && v <= s.first }

// bit is a job's place in a set.
type bit uint32

func (b bit) isIn(set []uint64) bool { return set[b/64]>>(b%64)&1 != 0 }
func (b bit) flip(set []uint64)      { set[b/64] ^= 1 << (b % 64) }

// fork is an offer as a token meets it, with the excess that each way adds.
type fork struct {
	take, skip             network.Node
	bit                    bit
	takeExcess, skipExcess int64
}

// layout says how the states of one graph are stored.
type layout struct {
	offers   []network.Offer
	machines int
	forks    []fork
	bits     []bit // of each job
	noJob    bit   // lies in a spare word, and is never set
	words    int   // of a whole set
	all      []uint64
	ahead    []uint64 // for each node, the set on offer from there on
	spans    []span   // of each word

	unfinished, live []int // the words that do not lie above the node in hand, and those that are live there
}

func newLayout(labels *network.Labels) *layout {
	g, toGo := labels.Graph, labels.ToGo
	n := len(g.Model.Jobs)
	words := (n + 63) / 64
	l := &layout{offers: g.Offers, machines: g.Model.Machines(), bits: make([]bit, n), noJob: bit(64 * words), words: words, all: make([]uint64, words)}
	l.giveBits()
	l.ahead, l.forks = make([]uint64, words*len(l.offers)), make([]fork, len(l.offers))
	l.forks[network.Done].bit = l.noJob
	for v := int(network.FirstOffer); v < len(l.offers); v++ {
		o, here := &l.offers[v], l.ahead[v*words:][:words]
		take, skip := l.ahead[int(o.Take)*words:][:words], l.ahead[int(o.Skip)*words:][:words]
		for w := range here {
			here[w] = take[w] | skip[w]
		}
		b := l.noJob
		if o.Job >= 0 {
			b = l.bits[o.Job]
			here[b/64] |= 1 << (b % 64)
		}
		l.forks[v] = fork{o.Take, o.Skip, b, labels.Value(o) + toGo[o.Take] - toGo[v], toGo[o.Skip] - toGo[v]}
	}
	for w := range words {
		l.unfinished = append(l.unfinished, w)
	}
	return l
}

// giveBits puts jobs with like spans into one word, so that few words are live at a time.
func (l *layout) giveBits() {
	top := network.Node(len(l.offers))
	spans, order := slices.Repeat([]span{{top, top}}, len(l.bits)), make([]model.Job, len(l.bits))
	for v := network.FirstOffer; v < top; v++ {
		if j := l.offers[v].Job; j >= 0 {
			spans[j] = span{v, min(spans[j].last, v)}
		}
	}
	for j := range order {
		order[j] = model.Job(j)
	}
	thirds := func(j model.Job) network.Node { return (spans[j].first - spans[j].last) / (top/3 + 1) }
	slices.SortStableFunc(order, func(a, b model.Job) int {
		return cmp.Or(cmp.Compare(thirds(a), thirds(b)), cmp.Compare(spans[a].first, spans[b].first))
	})
	l.spans = slices.Repeat([]span{{0, top}}, l.words)
	for place, j := range order {
		l.bits[j] = bit(place)
		l.bits[j].flip(l.all)
		word := &l.spans[place/64]
		*word = span{max(word.first, spans[j].first), min(word.last, spans[j].last)}
	}
}

// focus takes a node in hand. The nodes must fall.
func (l *layout) focus(v network.Node) {
	l.unfinished, l.live = slices.DeleteFunc(l.unfinished, func(w int) bool { return l.spans[w].last > v }), l.live[:0]
	for _, w := range l.unfinished {
		if l.spans[w].holds(v) {
			l.live = append(l.live, w)
		}
	}
}

// size returns the number of words in a state at a node.
func (l *layout) size(v network.Node) int {
	size := tokenWords + l.machines/2
	for _, span := range l.spans {
		if span.holds(v) {
			size++
		}
	}
	return size
}

// isAhead reports whether a job is on offer to any of the tokens.
func (l *layout) isAhead(tokens []network.Node, b bit) bool {
	for _, token := range tokens {
		if b.isIn(l.ahead[int(token)*l.words:]) {
			return true
		}
	}
	return false
}
