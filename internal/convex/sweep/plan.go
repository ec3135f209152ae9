package sweep

import (
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/wide"
)

// centre is the load of a prefix at the tangent's point. Keeping its whole part apart lets a distance from it be
// computed without cancellation.
type centre struct {
	whole    int64
	fraction float64
}

func centreOf(load wide.Int) centre {
	whole, _ := load.Shr(cases.FractionBits).Int64()
	fraction, _ := load.Sub(wide.From(whole).Shl(cases.FractionBits)).Int64()
	return centre{whole, float64(fraction) / (1 << cases.FractionBits)}
}

// square is the term weight·(load − centre)² of the excess.
type square struct {
	weight float64
	centre
}

func (s *square) at(load int64) float64 {
	distance := float64(load-s.whole) - s.fraction
	return s.weight * distance * distance
}

// passage is one of the two orders moving past an item, which completes one square.
type passage struct {
	square
	order  int
	length int64
	// field is where a state's key holds the item's count. It is empty for the item of the current stage.
	field field
}

// field is a run of bits in a key.
type field struct {
	mask  uint64
	shift uint8
}

func (f field) of(word uint64) int32 { return int32(word & f.mask >> f.shift) }

// stage decides one item.
type stage struct {
	item      int32
	field     field  // empty when both orders pass the item at once
	forget    uint64 // the fields of the items that both orders have now passed
	passages  []passage
	passed    [2]int // how many items each order has then passed
	remaining int64  // the free load of later stages
	exits     []exit
	digits    field // where a trail holds the item's count
	saves     bool  // the trails are full, and go to the history first
}

// cursor walks one ratio order in the direction of the sweep.
type cursor struct {
	items []int32
	at    int
	load  wide.Int
}

// plan lays out the stages, and reports whether the pending items always fit in a key.
//
// Each item is decided when the first of the two orders reaches it, and is pending until the other has passed it.
func (s *Sweeper) plan(c *cases.Case, t *cases.Tangent, inward bool, start wide.Int) bool {
	n := len(c.Items)
	s.orders = slices.Grow(s.orders[:0], 2*n)[:2*n]
	cursors := [2]cursor{{items: s.orders[:n], load: start}, {items: s.orders[n:], load: start}}
	for i := range n {
		at := i
		if inward {
			at = n - 1 - i
		}
		cursors[0].items[at], cursors[1].items[at] = int32(i), c.ByBeta[i]
	}
	s.marks = slices.Grow(s.marks[:0], n)[:n]
	clear(s.marks)
	s.stages, s.passages = slices.Grow(s.stages[:0], n), slices.Grow(s.passages[:0], 2*n)

	var used uint64
	var trailUsed int
	remaining := c.FreeLoad
	for k := range 2 * n {
		item := cursors[k%2].items[k/2]
		if s.marks[item].decided {
			continue
		}
		s.marks[item].decided = true
		remaining -= c.Items[item].Length * int64(c.Items[item].Free)
		next, first := stage{item: item, remaining: remaining}, len(s.passages)
		for order := range cursors {
			for cur := &cursors[order]; cur.at < n && s.marks[cur.items[cur.at]].decided; cur.at++ {
				passed := cur.items[cur.at]
				it, m := &c.Items[passed], &s.marks[passed]
				cur.load = cur.load.Add(wide.Product(it.Length, t.Point[passed]))
				beyond := &cases.Item{Length: 1}
				switch {
				case cur.at+1 < n:
					beyond = &c.Items[cur.items[cur.at+1]]
				case inward:
					beyond = it
				}
				s.passages = append(s.passages, passage{square{ratioStep(it, beyond, order) / 2, centreOf(cur.load)}, order, it.Length, m.field})
				if m.passes++; m.passes == 2 {
					next.forget |= m.field.mask
				}
			}
		}
		next.passages, next.passed = s.passages[first:], [2]int{cursors[0].at, cursors[1].at}
		used &^= next.forget
		if s.marks[item].passes < 2 {
			var ok bool
			if next.field, ok = freeField(used, c.Items[item].Free); !ok {
				return false
			}
			used |= next.field.mask
			s.marks[item].field = next.field
		}
		size := bits.Len32(uint32(c.Items[item].Free))
		if next.saves = trailUsed+size > trailBits; next.saves {
			trailUsed = 0
		}
		next.digits, trailUsed = field{(1<<size - 1) << trailUsed, uint8(trailUsed)}, trailUsed+size
		s.stages = append(s.stages, next)
	}
	return true
}

// mark is what the plan knows of an item.
type mark struct {
	field   field
	decided bool
	passes  uint8
}

// ratioStep returns the distance between two items' ratios in an order. The difference is taken in integers.
func ratioStep(a, b *cases.Item, order int) float64 {
	cross := a.Alpha*b.Length - b.Alpha*a.Length
	if order == 1 {
		cross = a.Beta*b.Length - b.Beta*a.Length
	}
	return float64(max(cross, -cross)) / (float64(a.Length) * float64(b.Length))
}

// freeField finds unused bits that can count to most.
func freeField(used uint64, most int32) (field, bool) {
	size := bits.Len32(uint32(most))
	for shift := range 65 - size {
		if mask := (uint64(1)<<size - 1) << shift; mask&used == 0 {
			return field{mask, uint8(shift)}, true
		}
	}
	return field{}, false
}
