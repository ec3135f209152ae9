package relax

import (
	"math"
	"slices"
)

const (
	inf = math.MaxFloat64
	// directUpTo is the size up to which pairwise steps range over all items.
	directUpTo = 64
	// chainFrom is the number of unsettled items from which an exact chain step pays.
	chainFrom = 24
	// visitsPerRound keeps a round, and so the wait for a stop, to about 20 ms when very many items are split.
	visitsPerRound = 4_000_000
	// idleRounds ends a solve whose loss has not fallen for this many rounds, as rounding errors then dominate.
	idleRounds = 12
)

// Solve improves a feasible X until the bound lies within tolerance of the optimum, and returns the multiplier of the
// load. Between rounds it passes its work to proceed, and ends early if that returns false.
func (p *Problem) Solve(tolerance float64, proceed func(work int64) bool) float64 {
	least, idle := inf, 0
	p.gradient()
	if len(p.Items) <= directUpTo && p.descend(tolerance, chainFrom) {
		return p.multiplier()
	}
	for {
		mu := p.multiplier()
		loss := p.loss(mu)
		if idle++; loss < 0.99*least {
			least, idle = loss, 0
		}
		work := p.Work
		p.Work = 0
		if !proceed(work) || loss <= tolerance || idle >= idleRounds {
			return mu
		}
		if len(p.Items) <= directUpTo {
			p.improve(mu, tolerance, 2*len(p.Items))
		} else {
			p.improveSubset(mu, tolerance)
		}
		p.gradient()
	}
}

// improve runs one round of both kinds of step.
func (p *Problem) improve(mu, tolerance float64, steps int) {
	if p.chainStep(mu) {
		p.gradient()
	}
	p.descend(tolerance, steps)
}

// descend moves load between pairs of items, keeping G current, and reports whether it reached the tolerance.
func (p *Problem) descend(tolerance float64, steps int) bool {
	items := p.Items
	receiver, lowest := -1, inf
	for k := range items {
		if it := &items[k]; it.G < lowest && it.X < it.Cap {
			receiver, lowest = k, it.G
		}
	}
	for ; steps > 0 && receiver >= 0; steps-- {
		p.Work += 5*int64(len(items)) + 20
		to := &items[receiver]
		// Moving t from j gains t·slope − t²·curvature/2, at best slope²/(2·curvature).
		var from *Item
		loss, bestSquare, bestCurvature := 0.0, 0.0, 1.0
		for k := range items {
			it := &items[k]
			slope := it.G - lowest
			if part := slope * it.X; part > 0 {
				loss += part
				curvature := math.Abs(it.U-to.U) + math.Abs(it.V-to.V)
				if square := slope * slope; square*bestCurvature >= bestSquare*curvature {
					from, bestSquare, bestCurvature = it, square, curvature
				}
			}
		}
		if loss <= tolerance {
			return true
		}
		t := min((from.G-lowest)/bestCurvature, from.X, to.Cap-to.X)
		if from.X -= t; t == to.Cap-to.X {
			to.X = to.Cap
		} else {
			to.X = min(to.X+t, to.Cap)
		}

		// min(a, u) − min(b, u) = (a − b − |a − u| + |b − u|)/2, and the constant part moves every gradient alike.
		toU, toV, fromU, fromV, half := to.U, to.V, from.U, from.V, t/2
		common := toU - fromU + toV - fromV
		receiver, lowest = -1, inf
		for k := range items {
			it := &items[k]
			it.G += half * (common + (math.Abs(fromU-it.U) - math.Abs(toU-it.U)) + (math.Abs(fromV-it.V) - math.Abs(toV-it.V)))
			if it.G < lowest && it.X < it.Cap {
				receiver, lowest = k, it.G
			}
		}
	}
	return receiver < 0
}

// improveSubset runs a round on the items that are split, furthest on the wrong side, or nearest to changing sides.
func (p *Problem) improveSubset(mu, tolerance float64) {
	size := max(directUpTo/3, int(math.Sqrt(float64(len(p.Items)))))
	riseBelow := p.threshold(size, 1)
	fallAbove := -p.threshold(size, -1)
	if p.subset == nil {
		p.subset = &Problem{}
	}
	sub := p.subset
	sub.Items, sub.ByV, p.indices = slices.Grow(sub.Items[:0], 3*size), slices.Grow(sub.ByV[:0], 3*size), slices.Grow(p.indices[:0], len(p.Items))
	for i := range p.Items {
		it := &p.Items[i]
		index := int32(-1)
		if it.X > 0 && (it.X < it.Cap || it.G >= fallAbove) || it.X == 0 && it.G <= riseBelow {
			index = int32(len(sub.Items))
			sub.Items = append(sub.Items, Item{U: it.U, V: it.V, Cap: it.Cap, X: it.X})
		}
		p.indices = append(p.indices, index)
	}
	for _, i := range p.ByV {
		if index := p.indices[i]; index >= 0 {
			sub.ByV = append(sub.ByV, index)
		}
	}
	// The items left out act on the others as linear terms.
	sub.gradient()
	for i, index := range p.indices {
		if index >= 0 {
			it := &sub.Items[index]
			it.Linear, it.G = p.Items[i].G-it.G, p.Items[i].G
		}
	}
	sub.improve(mu, tolerance/2, min(3*size, max(chainFrom, visitsPerRound/(len(sub.Items)+1))))
	for i, index := range p.indices {
		if index >= 0 {
			p.Items[i].X = sub.Items[index].X
		}
	}
	p.Work += sub.Work + 8*int64(len(p.Items))
	sub.Work = 0
}

// threshold returns about the count-th least value of sign·G among the empty items (sign 1) or the full ones (−1).
func (p *Problem) threshold(count int, sign float64) float64 {
	// Keep the list short by dropping, whenever it fills, all that cannot be among the least.
	list, limit := slices.Grow(p.ranked[:0], 3*count), inf
	for i := range p.Items {
		it := &p.Items[i]
		if key := sign * it.G; key < limit && (sign > 0 && it.X == 0 || sign < 0 && it.X == it.Cap) {
			if list = append(list, ranked{key, 1}); len(list) == 3*count {
				limit = quantile(list, float64(count))
				list = list[:count]
			}
		}
	}
	p.ranked = list
	p.Work += 4 * int64(len(p.Items))
	if len(list) < count {
		return inf
	}
	return quantile(list, float64(count))
}
