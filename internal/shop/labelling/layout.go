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
	reducedWord = iota
	trailWord
	tokenWords
)

// span is the nodes from the first arc of some jobs down to their last. Above it none is placed, and below it all
// are. Only within it are they live, and need a state store them.
type span struct{ first, last network.Node }

func (s span) holds(v network.Node) bool { return s.last <= v && v <= s.first }

// bit is a job's place in a set.
type bit uint32

func (b bit) isIn(set []uint64) bool { return set[b/64]>>(b%64)&1 != 0 }
func (b bit) flip(set []uint64)      { set[b/64] ^= 1 << (b % 64) }

// fork is an arc as a token meets it, with the reduced cost that each way adds.
type fork struct {
	take, skip               network.Node
	bit                      bit
	takeReduced, skipReduced int64
}

// layout says how the states of one graph are stored.
type layout struct {
	arcs     []network.Arc
	machines int
	forks    []fork
	bits     []bit // of each job
	noJob    bit   // lies in a spare word, and is never set
	words    int   // of a whole set
	all      []uint64
	ahead    []uint64 // for each node, the set reachable from there on
	spans    []span   // of each word

	unfinished, live []int // the words that do not lie above the node in hand, and those that are live there
}

func newLayout(labels *network.Labels) *layout {
	g, toGo := labels.Graph, labels.ToGo
	n := len(g.Model.Jobs)
	words := (n + 63) / 64
	l := &layout{arcs: g.Arcs, machines: g.Model.Machines(), bits: make([]bit, n), noJob: bit(64 * words), words: words, all: make([]uint64, words)}
	l.giveBits()
	l.ahead, l.forks = make([]uint64, words*len(l.arcs)), make([]fork, len(l.arcs))
	l.forks[network.Done].bit = l.noJob
	for v := int(network.FirstArc); v < len(l.arcs); v++ {
		o, here := &l.arcs[v], l.ahead[v*words:][:words]
		take, skip := l.ahead[int(o.Take)*words:][:words], l.ahead[int(o.Skip)*words:][:words]
		for k := range here {
			here[k] = take[k] | skip[k]
		}
		b := l.noJob
		if o.Job >= 0 {
			b = l.bits[o.Job]
			here[b/64] |= 1 << (b % 64)
		}
		l.forks[v] = fork{o.Take, o.Skip, b, labels.Value(o) + toGo[o.Take] - toGo[v], toGo[o.Skip] - toGo[v]}
	}
	for k := range words {
		l.unfinished = append(l.unfinished, k)
	}
	return l
}

// giveBits puts jobs with like spans into one word, so that few words are live at a time.
func (l *layout) giveBits() {
	top := network.Node(len(l.arcs))
	spans, order := slices.Repeat([]span{{top, top}}, len(l.bits)), make([]model.Job, len(l.bits))
	for v := network.FirstArc; v < top; v++ {
		if j := l.arcs[v].Job; j >= 0 {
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
	l.unfinished, l.live = slices.DeleteFunc(l.unfinished, func(k int) bool { return l.spans[k].last > v }), l.live[:0]
	for _, k := range l.unfinished {
		if l.spans[k].holds(v) {
			l.live = append(l.live, k)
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

// isAhead reports whether any of the tokens can reach a job.
func (l *layout) isAhead(tokens []network.Node, b bit) bool {
	for _, token := range tokens {
		if b.isIn(l.ahead[int(token)*l.words:]) {
			return true
		}
	}
	return false
}
