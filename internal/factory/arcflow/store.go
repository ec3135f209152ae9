package arcflow

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// shelves holds the labels that wait at each rank, in chains of small blocks that it uses again.
type shelves struct {
	stride, blockWords int
	heads              []head
	pages              [][]uint64
	made, free         int32 // blocks are numbered from 1
}

// head is a bucket's newest block. A block's first word is the number of the one before it.
type head struct{ block, words int32 }

const labelsPerBlock, blocksPerPage = 6, 256

func newShelves(ranks, stride int) *shelves {
	return &shelves{stride: stride, blockWords: 1 + labelsPerBlock*stride, heads: make([]head, ranks)}
}

func (b *shelves) block(number int32) []uint64 {
	return b.pages[(number-1)/blocksPerPage][int((number-1)%blocksPerPage)*b.blockWords:][:b.blockWords]
}

func (b *shelves) add(at rank, label []uint64) {
	h := &b.heads[at]
	if h.block == 0 || int(h.words) == b.blockWords {
		fresh := b.free
		if fresh != 0 {
			b.free = int32(b.block(fresh)[0])
		} else {
			if b.made%blocksPerPage == 0 {
				b.pages = append(b.pages, make([]uint64, blocksPerPage*b.blockWords))
			}
			b.made++
			fresh = b.made
		}
		b.block(fresh)[0], *h = uint64(h.block), head{fresh, 1}
	}
	h.words += int32(copy(b.block(h.block)[h.words:], label))
}

// take empties a bucket into labels.
func (b *shelves) take(at rank, labels []uint64) []uint64 {
	for h := b.heads[at]; h.block != 0; {
		block := b.block(h.block)
		labels = append(labels, block[1:h.words]...)
		h, block[0], b.free = head{int32(block[0]), int32(b.blockWords)}, uint64(b.free), h.block
	}
	b.heads[at] = head{}
	return labels
}

func (b *shelves) bytes() int { return 8 * (int(b.made)*b.blockWords + len(b.heads)) }

func hash(words []uint64, seed uint64) uint64 {
	for _, word := range words {
		high, low := bits.Mul64(seed^word^0xa0761d6478bd642f, 0x9e3779b97f4a7c15)
		seed = high ^ low
	}
	return seed
}

// merger keeps the cheapest of the labels that agree in their keys. The word after a key is its cost.
type merger struct{ slots []int32 }

func (m *merger) merge(labels []uint64, stride, keyWords int) []uint64 {
	size := 2 << bits.Len(uint(len(labels)/stride))
	m.slots = append(m.slots[:0], make([]int32, size)...)
	kept := labels[:0]
	for label := range slices.Chunk(labels, stride) {
		for slot := hash(label[:keyWords], 0); ; slot++ {
			end := &m.slots[slot&uint64(size-1)]
			if *end == 0 {
				kept = append(kept, label...)
				*end = int32(len(kept))
				break
			}
			if other := kept[int(*end)-stride : *end]; slices.Equal(other[:keyWords], label[:keyWords]) {
				if label[keyWords] < other[keyWords] {
					copy(other, label)
				}
				break
			}
		}
	}
	return kept
}

// frontier remembers the least cost at which a single lane has run a set of jobs and ended in a state. It is a cache:
// to forget a label is only to prune less. An entry is the set, the state plus 1, and the cost.
type frontier struct {
	setWords, mostBytes, added int
	entries                    []uint64
}

func newFrontier(setWords, mostBytes int) *frontier {
	return &frontier{setWords: setWords, mostBytes: mostBytes, entries: make([]uint64, (setWords+2)<<10)}
}

// admits takes labels in order of time, and reports whether none before was cheaper.
func (f *frontier) admits(set []uint64, state int16, cost problem.Cost) bool {
	width := f.setWords + 2
	size := len(f.entries) / width
	if f.added > size/2 && 4*f.bytes() <= f.mostBytes {
		old := f.entries
		f.entries, f.added = make([]uint64, 4*len(old)), 0
		for e := range slices.Chunk(old, width) {
			if e[f.setWords] != 0 {
				f.admits(e[:f.setWords], int16(e[f.setWords]-1), problem.Cost(e[f.setWords+1]))
			}
		}
		size *= 4
	}
	entry := f.entries[int(hash(set, uint64(state)<<48)&uint64(size-1))*width:][:width]
	if entry[f.setWords] == uint64(state)+1 && slices.Equal(entry[:f.setWords], set) {
		if problem.Cost(entry[f.setWords+1]) < cost {
			return false
		}
	} else {
		f.added++
	}
	copy(entry, set)
	entry[f.setWords], entry[f.setWords+1] = uint64(state)+1, uint64(cost)
	return true
}

func (f *frontier) bytes() int {
	if f == nil {
		return 0
	}
	return 8 * len(f.entries)
}

// trail has, for each label that was extended, its parent's place in the upper half of a word and its last arc in the
// lower.
type trail struct{ pages [][]uint64 }

const trailPage, firstStep = 1 << 12, math.MaxUint64

func (t *trail) add(step uint64) (place uint64) {
	if len(t.pages) == 0 || len(t.pages[len(t.pages)-1]) == trailPage {
		t.pages = append(t.pages, make([]uint64, 0, trailPage))
	}
	page := &t.pages[len(t.pages)-1]
	*page = append(*page, step)
	return uint64((len(t.pages)-1)*trailPage + len(*page) - 1)
}

// arcs returns those that lead up to a step, in order.
func (t *trail) arcs(step uint64) (arcs []int32) {
	for ; step != firstStep; step = t.pages[step>>32/trailPage][step>>32%trailPage] {
		arcs = append(arcs, int32(uint32(step)))
	}
	slices.Reverse(arcs)
	return arcs
}

func (t *trail) bytes() int { return 8 * trailPage * len(t.pages) }
