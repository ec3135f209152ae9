package sweep

import "unsafe"

// arena hands out the rows of the cost-to-go from blocks that later sweeps use again.
type arena struct {
	blocks      [][]float32
	block, used int
	size        int // cells in all blocks
}

func (a *arena) reset() { a.block, a.used = 0, 0 }

func (a *arena) take(cells int) []float32 {
	for ; a.block < len(a.blocks); a.block, a.used = a.block+1, 0 {
		if rest := a.blocks[a.block][a.used:]; len(rest) >= cells {
			a.used += cells
			return rest[:cells]
		}
	}
	// Blocks grow with the total, so a small sweep stays small and a large one wastes little at their ends.
	block := make([]float32, max(cells, min(a.size/2, 8*maxResolution), 1<<12))
	a.blocks, a.used, a.size = append(a.blocks, block), cells, a.size+len(block)
	return block[:cells]
}

// withRoom returns an empty slice that can hold n states. Unlike append, it never copies what the old one held.
func withRoom(old []state, n int) []state {
	if cap(old) < n {
		return make([]state, 0, n+n/2)
	}
	return old[:0]
}

// maxLayer keeps state indices within 32 bits, and the time between two checkpoints short.
const maxLayer = 1 << 23

// affordable reports whether the sweep stays within its memory when it next builds a group of the given size.
func (s *Sweeper) affordable(size int) bool {
	switch {
	case max(len(s.now.states), len(s.next.states)+size) > maxLayer || s.history.size > maxHistory:
		return false
	case s.budget.Claim != nil:
		return s.budget.Claim(s.footprint(size))
	}
	return s.footprint(size) <= s.budget.Memory
}

// footprint returns the bytes that the sweeper takes once it has built a group of the given size.
func (s *Sweeper) footprint(size int) int64 {
	layer := max(len(s.now.states), len(s.next.states)+size)
	states := max(cap(s.now.states), layer) + max(cap(s.next.states), layer)
	for _, buffer := range s.buffers {
		states += max(cap(buffer), size+size/2)
	}
	growing := states*int(unsafe.Sizeof(state{})) +
		(cap(s.now.groups)+cap(s.next.groups))*int(unsafe.Sizeof(group{})) +
		cap(s.moves.moves)*int(unsafe.Sizeof(move{})) + cap(s.moves.targets)*int(unsafe.Sizeof(target{})) + 4*cap(s.moves.slots) +
		4*s.cells.size + 8*cap(s.totals)
	steps := max(len(s.history.blocks)*blockSize, s.history.size+layer)
	// Slices that grow leave garbage, and the collector lets the heap reach twice what is live.
	return 2 * (int64(growing) + int64(steps)*int64(unsafe.Sizeof(trail(0))))
}
