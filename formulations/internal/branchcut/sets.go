package branchcut

import (
	"math"
	"slices"
)

// splitSet returns the fixings of two children that share out the binaries of one Set, first the child that holds more
// of the point. It returns false if the point spreads over no set.
//
// Fixing one binary of a long set at 0 changes little, as its neighbour takes over. So it cuts the set that the point
// spreads over most, at the point's mean.
func (s *search) splitSet(n *node, point []float64) (near, far []fixing, ok bool) {
	if point == nil {
		return nil, nil, false
	}
	var (
		widest       Set
		cut          int
		best, before float64
	)
	for _, set := range s.program.Sets {
		// Reduced costs may have fixed a binary since the point was found. Each child must lose a free one.
		share := func(k int) float64 {
			if value := point[s.program.Binaries[k].Column]; value > integerTolerance && n.fixings[k] == free {
				return value
			}
			return 0
		}
		first, last, total, mean := set.To, -1, 0.0, 0.0
		for k := set.From; k < set.To; k++ {
			if value := share(k); value > 0 {
				first, last, total, mean = min(first, k), k, total+value, mean+value*float64(k)
			}
		}
		if first >= last {
			continue
		}
		mean /= total
		at, spread, mass := min(max(int(mean)+1, first+1), last), 0.0, 0.0
		for k := first; k <= last; k++ {
			if spread += share(k) * math.Abs(float64(k)-mean); k < at {
				mass += share(k) / total
			}
		}
		if score := spread * s.program.Binaries[first].Weight; score > best {
			widest, cut, best, before = set, at, score, mass
		}
	}
	if best == 0 {
		return nil, nil, false
	}
	near, far = withoutBinaries(n.fixings, cut, widest.To), withoutBinaries(n.fixings, widest.From, cut)
	if before < 0.5 {
		near, far = far, near
	}
	return near, far, true
}

// withoutBinaries returns a copy in which the free binaries of a range are at 0.
func withoutBinaries(fixings []fixing, from, to int) []fixing {
	fixings = slices.Clone(fixings)
	for k := from; k < to; k++ {
		if fixings[k] == free {
			fixings[k] = atZero
		}
	}
	return fixings
}
