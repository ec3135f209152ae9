// Package relax finds good points of the convex relaxation, in floating point.
//
// Nothing here is trusted. Any point gives a valid bound once package cases has evaluated it exactly, and a better
// point merely gives a higher one.
package relax

import "slices"

// Item is one variable: a load of which X is early and Cap − X is tardy.
type Item struct {
	U, V   float64 // the ratios α/p and β/p
	Linear float64
	Cap    float64
	X      float64
	G      float64 // the gradient
}

// Problem is to minimise, over 0 ≤ X ≤ Cap with ΣX held at its starting value and Y = Cap − X,
//
//	Σ Linear·X + ½ ΣΣ XᵢXⱼ·min(Uᵢ, Uⱼ) + ½ ΣΣ YᵢYⱼ·min(Vᵢ, Vⱼ).
//
// A min kernel is a sum of squared prefix sums, so this is convex, and its gradient takes linear time.
type Problem struct {
	Items []Item  // by falling U
	ByV   []int32 // indices of Items, by falling V

	// Work counts effort in the units of plugin.Work. The caller may reset it.
	Work int64

	// Scratch space, kept between solves.
	subset        *Problem
	indices, ends []int32
	ranked        []ranked
	links         []link
	left, right   stack
}

// gradient sets every G from X.
func (p *Problem) gradient() {
	items := p.Items
	// With S(t) the early load of ratio t or more, the early part of G is the integral of S from 0 to U.
	var inner, outer float64
	for i := range items {
		it := &items[i]
		inner += it.X
		it.G = it.Linear + it.U*inner
	}
	for i := len(items) - 1; i >= 0; i-- {
		it := &items[i]
		it.G += outer
		outer += it.U * it.X
	}
	inner, outer = 0, 0
	for _, i := range p.ByV {
		it := &items[i]
		inner += it.Cap - it.X
		it.G -= it.V * inner
	}
	for k := len(p.ByV) - 1; k >= 0; k-- {
		it := &items[p.ByV[k]]
		it.G -= outer
		outer += it.V * (it.Cap - it.X)
	}
	p.Work += 5 * int64(len(items))
}

// loss returns by how much the bound at multiplier mu lies below the value at X.
func (p *Problem) loss(mu float64) float64 {
	var loss float64
	for i := range p.Items {
		it := &p.Items[i]
		if d := it.G - mu; d > 0 {
			loss += d * it.X
		} else {
			loss -= d * (it.Cap - it.X)
		}
	}
	p.Work += 2 * int64(len(p.Items))
	return loss
}

// ranked is an item in a selection.
type ranked struct{ key, weight float64 }

// multiplier returns the mu of least loss: the gradient at which filling the items from the cheapest up reaches ΣX.
func (p *Problem) multiplier() float64 {
	// Only items between the cheapest that can rise and the dearest that can fall matter, and near the optimum they
	// are few.
	low, high := inf, -inf
	for i := range p.Items {
		it := &p.Items[i]
		if it.G < low && it.X < it.Cap {
			low = it.G
		}
		if it.G > high && it.X > 0 {
			high = it.G
		}
	}
	switch {
	case low == inf && high == -inf:
		return 0
	case low == inf:
		return high
	case high == -inf:
		return low
	case low >= high:
		return (low + high) / 2
	}
	list := slices.Grow(p.ranked[:0], len(p.Items)/2)
	var load float64
	for i := range p.Items {
		if it := &p.Items[i]; it.G >= low && it.G <= high {
			list = append(list, ranked{it.G, it.Cap})
			load += it.X
		}
	}
	p.ranked = list
	p.Work += 3*int64(len(p.Items)) + 10*int64(len(list))
	return quantile(list, load)
}

// quantile returns the least key at which the weights of that and all lesser keys reach target. It reorders list,
// which must not be empty.
func quantile(list []ranked, target float64) float64 {
	for {
		a, b, c := list[0].key, list[len(list)/2].key, list[len(list)-1].key
		pivot := max(min(a, b), min(max(a, b), c))
		var below, equal float64
		less, greater := 0, len(list)
		for i := 0; i < greater; {
			switch entry := list[i]; {
			case entry.key < pivot:
				below += entry.weight
				list[i], list[less] = list[less], entry
				less++
				i++
			case entry.key > pivot:
				greater--
				list[i], list[greater] = list[greater], entry
			default:
				equal += entry.weight
				i++
			}
		}
		switch {
		case below >= target && less > 0:
			list = list[:less]
		case below+equal >= target || greater == len(list):
			return pivot
		default:
			list, target = list[greater:], target-below-equal
		}
	}
}
