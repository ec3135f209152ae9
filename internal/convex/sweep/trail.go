package sweep

import "github.com/cddsolve/cddsolve/internal/convex/cases"

// trail is the way to a state. Its low trailBits hold the counts of the latest stages, and the rest says where the
// history keeps the trail before them. A layer is thus saved once in about 32 stages, and not after each.
type trail uint64

const (
	trailBits = 32
	// maxHistory keeps a place in the history within the rest of a trail.
	maxHistory = 1<<(63-trailBits) - 1 - maxLayer
	blockSize  = 1 << 9
)

// history holds the full trails. It grows in blocks, so that it never copies and leaves no garbage.
type history struct {
	blocks [][]trail
	size   int
}

func (h *history) reset() { h.size = 0 }

// save takes the trails of a layer, and gives each state an empty one that points to its own.
func (h *history) save(states []state) {
	for i := range states {
		if h.size == len(h.blocks)*blockSize {
			h.blocks = append(h.blocks, make([]trail, blockSize))
		}
		h.blocks[h.size/blockSize][h.size%blockSize], states[i].trail = states[i].trail, trail(h.size)<<trailBits
		h.size++
	}
}

func (h *history) before(t trail) trail {
	at := t >> trailBits
	return h.blocks[at/blockSize][at%blockSize]
}

// traceBack returns the counts that a trail chose in the first stages. Later items get 0.
func (s *Sweeper) traceBack(t trail, stages int) cases.Choice {
	choice := make(cases.Choice, len(s.stages))
	for k := stages - 1; k >= 0; k-- {
		st := &s.stages[k]
		if choice[st.item] = st.digits.of(uint64(t)); st.saves {
			t = s.history.before(t)
		}
	}
	s.work += 20 * int64(len(choice))
	return choice
}
