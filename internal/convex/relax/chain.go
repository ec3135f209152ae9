package relax

import "sort"

// link is one item of a chain: a run of items in which U and V both fall.
type link struct {
	item     int32
	previous int32   // while searching for the chain
	turn     float64 // the prefix sum before this item at which its own move is free
}

// corner is a breakpoint of a derivative, stored without the maps that its stack has taken since.
type corner struct{ z, slope float64 }

// stack holds the corners on one side of the current minimum.
type stack struct {
	corners     []corner
	shift, lift float64
}

func (s *stack) top(shear float64) corner {
	c := s.corners[len(s.corners)-1]
	return corner{c.z + s.shift, c.slope + shear*c.z + s.lift}
}

func (s *stack) push(c corner, shear float64) {
	z := c.z - s.shift
	s.corners = append(s.corners, corner{z, c.slope - shear*z - s.lift})
}

func (s *stack) moveTop(to *stack, shear float64) {
	to.push(s.top(shear), shear)
	s.corners = s.corners[:len(s.corners)-1]
}

// chainStep minimises exactly over a long chain of items, if there is one, and reports whether it changed X.
//
// Along a chain both kernels are sums of the same squared prefix sums Z of the moves. The least cost up to each link
// is then a convex function of Z alone, whose piecewise linear derivative is carried forwards. This settles at once
// the thousands of split items that agreeing ratios produce, where pairwise steps would take quadratic time.
func (p *Problem) chainStep(mu float64) bool {
	chain := p.longestChain(mu)
	if chain == nil {
		return false
	}
	left, right := &p.left, &p.right
	*left, *right = stack{corners: left.corners[:0]}, stack{corners: right.corners[:0]}
	var shear float64
	for k := range chain {
		it := &p.Items[chain[k].item]
		slope := it.G - mu
		for len(left.corners) > 0 && left.top(shear).slope > slope {
			left.moveTop(right, shear)
			p.Work += 5
		}
		for len(right.corners) > 0 && right.top(shear).slope < slope {
			right.moveTop(left, shear)
			p.Work += 5
		}
		var turn float64
		switch {
		case len(left.corners) > 0 && len(right.corners) > 0:
			a, b := left.top(shear), right.top(shear)
			if turn = a.z; a.slope < slope && slope <= b.slope {
				turn += (b.z - a.z) * (slope - a.slope) / (b.slope - a.slope)
			}
		case len(left.corners) > 0:
			turn = left.top(shear).z
		case len(right.corners) > 0:
			turn = right.top(shear).z
		}
		chain[k].turn = turn
		left.shift -= it.X
		right.shift += it.Cap - it.X
		left.push(corner{turn - it.X, slope}, shear)
		right.push(corner{turn + it.Cap - it.X, slope}, shear)
		if k+1 < len(chain) {
			next := &p.Items[chain[k+1].item]
			curvature := it.U - next.U + it.V - next.V
			shear += curvature
			left.lift += curvature * left.shift
			right.lift += curvature * right.shift
		}
	}
	var z float64
	for k := len(chain) - 1; k >= 0; k-- {
		it := &p.Items[chain[k].item]
		x := min(max(it.X+z-chain[k].turn, 0), it.Cap)
		z -= x - it.X
		it.X = x
	}
	p.Work += 30 * int64(len(chain))
	return true
}

// longestChain returns a longest chain of the items that are split or on the wrong side, with those others that fit
// in between, or nil if it is too short to pay.
func (p *Problem) longestChain(mu float64) []link {
	items := p.Items
	links, ends := p.links[:0], p.ends[:0] // ends[k] is the best last link of a chain of k+1
	for i := range items {
		it := &items[i]
		if it.X == 0 && it.G >= mu || it.X == it.Cap && it.G <= mu {
			continue
		}
		length := len(ends)
		if length > 0 && items[links[ends[length-1]].item].V < it.V {
			length = sort.Search(length, func(k int) bool { return items[links[ends[k]].item].V < it.V })
		}
		next := link{item: int32(i), previous: -1}
		if length > 0 {
			next.previous = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, 0)
		}
		ends[length], links = int32(len(links)), append(links, next)
	}
	p.links, p.ends = links, ends
	p.Work += 2*int64(len(items)) + 20*int64(len(links))
	if len(ends) < chainFrom/2 {
		return nil
	}
	for k, at := len(ends)-1, ends[len(ends)-1]; k >= 0; k, at = k-1, links[at].previous {
		ends[k] = links[at].item
	}
	chain, ceiling := links[:0], inf
	for i := range items {
		v, floor := items[i].V, 0.0
		if len(ends) > 0 {
			floor = items[ends[0]].V
			if int(ends[0]) == i {
				ends = ends[1:]
			}
		}
		if floor <= v && v <= ceiling {
			chain, ceiling = append(chain, link{item: int32(i)}), v
		}
	}
	p.links = chain
	return chain
}
