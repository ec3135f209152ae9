package sweep

import (
	"math/bits"
	"slices"
)

// move applies one count of the current item to one group.
type move struct {
	group, count int32
	sibling      int32 // the previous move to the same key, or −1
}

// moveTable gathers moves by the key that they lead to.
type moveTable struct {
	moves   []move
	targets []target
	slots   []int32 // a hash table of indices in targets, plus 1
}

type target struct {
	key  uint64
	last int32
}

func (m *moveTable) reset(groups int) {
	m.moves, m.targets = m.moves[:0], m.targets[:0]
	m.resize(4 * groups)
}

func (m *moveTable) resize(size int) {
	size = 1 << bits.Len(uint(size))
	m.slots = slices.Grow(m.slots[:0], size)[:size]
	clear(m.slots)
	for i, t := range m.targets {
		*m.slot(t.key) = int32(i + 1)
	}
}

func (m *moveTable) slot(key uint64) *int32 {
	mask := uint64(len(m.slots) - 1)
	for at := key * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(mask); ; at = (at + 1) & mask {
		if slot := &m.slots[at]; *slot == 0 || m.targets[*slot-1].key == key {
			return slot
		}
	}
}

func (m *moveTable) add(key uint64, group, count int32) {
	if 2*len(m.targets) >= len(m.slots) {
		m.resize(2 * len(m.slots))
	}
	slot := m.slot(key)
	if *slot == 0 {
		m.targets = append(m.targets, target{key, -1})
		*slot = int32(len(m.targets))
	}
	t := &m.targets[*slot-1]
	m.moves = append(m.moves, move{group, count, t.last})
	t.last = int32(len(m.moves) - 1)
}
