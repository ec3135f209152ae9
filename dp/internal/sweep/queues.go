package sweep

import (
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/dp/internal/graph"
)

// queues hold the states that wait at each node, word after word.
type queues struct {
	size  int     // of a state
	at    []int32 // for each node, its list, or 0
	lists [][]uint64
	spare []int32 // lists that no node uses
	taken int32
	bytes int64

	table    []int32
	excesses []uint64
}

// add queues a copy of a state at the node of its highest token.
func (q *queues) add(state []uint64) {
	at := &q.at[state[tokenWords]]
	if *at == 0 {
		if last := len(q.spare) - 1; last >= 0 {
			*at, q.spare = q.spare[last], q.spare[:last]
		} else {
			*at, q.lists = int32(len(q.lists)), append(q.lists, nil)
		}
	}
	list := &q.lists[*at]
	before := cap(*list)
	*list = append(*list, state...)
	// A list that grows leaves its old memory to the collector, so it counts double.
	q.bytes += 16 * int64(cap(*list)-before)
}

// take returns the states at a node and their number. They stay valid until release.
func (q *queues) take(v graph.Node) ([]uint64, int) {
	if q.taken = q.at[v]; q.taken == 0 {
		return nil, 0
	}
	q.at[v] = 0
	return q.lists[q.taken], len(q.lists[q.taken]) / q.size
}

// release keeps a short list for another node. Long ones would pile up.
func (q *queues) release(states []uint64) {
	const long = 1 << 12
	if q.lists[q.taken] = states[:0]; cap(states) > long {
		q.lists[q.taken], q.bytes = nil, q.bytes-16*int64(cap(states))
	}
	q.spare = append(q.spare, q.taken)
}

// thin keeps, in place, the cheapest of equal states, and of those at most width. It also returns the least excess
// that the width cut.
func (q *queues) thin(states []uint64, width int) (kept []uint64, leastCut int64) {
	if len(states) > q.size {
		states = q.merge(states)
	}
	if len(states)/q.size <= width {
		return states, graph.Never
	}
	q.excesses = q.excesses[:0]
	for at := 0; at < len(states); at += q.size {
		q.excesses = append(q.excesses, states[at+excessWord])
	}
	slices.Sort(q.excesses)
	cut := q.excesses[width]
	cheaper, _ := slices.BinarySearch(q.excesses, cut)
	ties := width - cheaper
	kept = states[:0]
	for state := range slices.Chunk(states, q.size) {
		if state[excessWord] == cut {
			ties--
		}
		if state[excessWord] < cut || state[excessWord] == cut && ties >= 0 {
			kept = append(kept, state...)
		}
	}
	return kept, int64(cut)
}

func (q *queues) merge(states []uint64) []uint64 {
	size, order := q.size, bits.Len(uint(len(states)/q.size))+1
	if cap(q.table) < 1<<order {
		q.table = make([]int32, 1<<order)
	}
	table, kept := q.table[:1<<order], 0
	clear(table)
	for at := 0; at < len(states); at += size {
		state := states[at : at+size]
		var hash uint64
		for _, word := range state[tokenWords+1:] {
			high, low := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
			hash = high ^ low
		}
		for slot := int(hash * 0x9e3779b97f4a7c15 >> (64 - order)); ; slot = (slot + 1) & (len(table) - 1) {
			if table[slot] == 0 {
				copy(states[kept*size:], state)
				kept++
				table[slot] = int32(kept)
				break
			}
			if other := states[int(table[slot]-1)*size:][:size]; slices.Equal(other[tokenWords:], state[tokenWords:]) {
				if state[excessWord] < other[excessWord] {
					copy(other, state[:tokenWords])
				}
				break
			}
		}
	}
	return states[:kept*size]
}
