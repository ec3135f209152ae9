package sweep

import (
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/dp/internal/graph"
)

// queues hold the states that wait at each node, word after word.
type queues struct {
	size    int     // of a state
	at      []int32 // for each node, its list, or 0
	lists   [][]uint64
	spare   []int32 // lists that no node uses
	taken   int32
	bytes   int64
	waiting int // states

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
	q.waiting++
	*list = append(*list, state...)
	// A list that grows leaves its old memory to the collector, so it counts double.
	q.bytes += 16 * int64(cap(*list)-before)
}

// take returns the distinct states at a node, and how many were queued there. They stay valid until release.
func (q *queues) take(v graph.Node) ([]uint64, int) {
	q.taken, q.at[v] = q.at[v], 0
	count := len(q.lists[q.taken]) / q.size
	q.waiting -= count
	return q.merge(q.lists[q.taken]), count
}

// release keeps a short list for another node. Long ones would pile up.
func (q *queues) release(states []uint64) {
	const long = 1 << 12
	if q.lists[q.taken] = states[:0]; cap(states) > long {
		q.lists[q.taken], q.bytes = nil, q.bytes-16*int64(cap(states))
	}
	q.spare, q.taken = append(q.spare, q.taken), 0
}

// thin keeps the width states of least excess among all that wait, and returns the least excess that it cut.
func (q *queues) thin(width int) (leastCut int64) {
	q.excesses = q.excesses[:0]
	for l, list := range q.lists {
		if int32(l) != q.taken && len(list) > 0 {
			q.lists[l] = q.merge(list)
			for at := 0; at < len(q.lists[l]); at += q.size {
				q.excesses = append(q.excesses, list[at+excessWord])
			}
		}
	}
	if q.waiting = len(q.excesses); q.waiting <= width {
		return graph.Never
	}
	slices.Sort(q.excesses)
	cut := q.excesses[width]
	cheaper, _ := slices.BinarySearch(q.excesses, cut)
	ties := width - cheaper
	for l, list := range q.lists {
		if int32(l) == q.taken {
			continue
		}
		q.lists[l] = list[:0]
		for at := 0; at < len(list); at += q.size {
			if list[at+excessWord] == cut {
				ties--
			}
			if list[at+excessWord] < cut || list[at+excessWord] == cut && ties >= 0 {
				q.lists[l] = append(q.lists[l], list[at:at+q.size]...)
			}
		}
	}
	q.waiting = width
	return int64(cut)
}

// merge keeps, in place, the cheapest of equal states.
func (q *queues) merge(states []uint64) []uint64 {
	if len(states) <= q.size {
		return states
	}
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
