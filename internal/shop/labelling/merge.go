package labelling

import (
	"math/bits"
	"slices"
)

// merger is the scratch space for merging states.
type merger struct {
	table    []uint32 // the number of each distinct state, from 1
	distinct []uint64
}

// merge returns the cheapest of each group of equal states, for one of some parts into which the groups fall. The
// result stays valid until the next call.
func (m *merger) merge(pages [][]uint64, size, part, parts int) []uint64 {
	words := 0
	for _, page := range pages {
		words += len(page)
	}
	// Even if all states fall into one part, the table does not fill up.
	order := bits.Len(uint(words/size)) + 1/parts
	m.table = slices.Grow(m.table[:0], 1<<order)[:1<<order]
	table, distinct := m.table, slices.Grow(m.distinct[:0], words/parts)
	clear(table)
	var count uint32
	for _, page := range pages {
		for ; len(page) > 0; page = page[size:] {
			state := page[:size]
			hash := hashOf(state[tokenWords:])
			if int(hash&0xffff)*parts>>16 != part {
				continue
			}
			for slot := int(hash >> (64 - order)); ; slot = (slot + 1) & (len(table) - 1) {
				if table[slot] == 0 {
					distinct = append(distinct, state...)
					count++
					table[slot] = count
					break
				}
				if other := distinct[int(table[slot]-1)*size:][:size]; slices.Equal(other[tokenWords:], state[tokenWords:]) {
					if state[reducedWord] < other[reducedWord] {
						other[reducedWord], other[trailWord] = state[reducedWord], state[trailWord]
					}
					break
				}
			}
		}
	}
	m.distinct = distinct
	return distinct
}

func hashOf(words []uint64) (hash uint64) {
	const golden = 0x9e3779b97f4a7c15
	for _, word := range words {
		high, low := bits.Mul64(hash^word, golden)
		hash = high ^ low
	}
	high, low := bits.Mul64(hash, golden)
	return high ^ low
}
