package sweep

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
)

// maxCells caps the cost-to-go tables of one sweep, as the certificate format does.
const maxCells = 1 << 26

// shrink rounds a float64 down on its way to a float32, by far more than the error of either.
const shrink = 1 - 1.0/(1<<22)

// row bounds what one order still adds to the excess after it has passed some items, by the load of those items: its
// later squares, and half the reduced costs of its later items. Loads share a cell when they differ only in their low
// bits, so the table's size does not depend on how long the jobs are. A load outside low..high leads beyond the limit.
type row struct {
	low, high int64
	shift     uint8
	cells     []float32
}

func (r *row) at(load int64) float64 {
	if load < r.low || load > r.high {
		return math.Inf(1)
	}
	return float64(r.cells[load>>r.shift-r.low>>r.shift])
}

// span returns the loads of a cell.
func (r *row) span(cell int) (low, high int64) {
	first := (r.low>>r.shift + int64(cell)) << r.shift
	return max(first, r.low), min(first+1<<r.shift-1, r.high)
}

// newRow returns the finest row over low..high that has at most size cells, and how many it has.
func newRow(low, high int64, size int) (row, int) {
	if low > high {
		return row{low: 1}, 0
	}
	shift := uint8(max(bits.Len64(uint64(high-low))-bits.Len(uint(size)), 0))
	for high>>shift-low>>shift >= int64(size) {
		shift++
	}
	return row{low: low, high: high, shift: shift}, int(high>>shift-low>>shift) + 1
}

// tabulate fills s.togo by a backward pass over each order, with at most size cells in a row. Each order chooses its
// own counts, so the sum of the two is a lower bound. Where the orders are the same, one table may do for both.
func (s *Sweeper) tabulate(c *cases.Case, t *cases.Tangent, size int) bool {
	n := len(c.Items)
	s.cells.reset()
	for order := range s.tables {
		rows := slices.Grow(s.togo[order][:0], n+1)[:n+1]
		s.togo[order] = rows
		var next row // the row after the current one, with its own square added
		at := len(s.passages)
		for passed := n; passed > 0; passed-- {
			at--
			for s.passages[at].order != order {
				at--
			}
			last := s.passages[at].square
			if s.tables == 1 {
				last.weight += s.passages[at+1].weight
			}
			var it *cases.Item
			var reduced float64
			var exits []exit
			low, high := s.least, s.most
			if passed < n {
				item := s.orders[order*n+passed]
				it, reduced, exits = &c.Items[item], t.Reduced[item], s.stages[passed].exits
				low, high = loadsInto(&next, it, exits)
			}
			if reach := math.Sqrt(s.limit / last.weight); reach < 1<<61 {
				low, high = max(low, last.whole-int64(reach*(1+s.slop))-2), min(high, last.whole+int64(reach*(1+s.slop))+2)
			}
			current, cells := newRow(low, high, size)
			values := slices.Grow(s.values[0][:0], cells)[:cells]
			if clear(values); it != nil && cells > 0 {
				s.relaxRow(&current, values, &next, s.values[1], it, reduced)
				for i := range exits {
					s.relaxExit(&current, values, &exits[i], order, it, reduced)
				}
			}
			current.cells = s.cells.take(cells)
			beyond := 2*s.limit + 1
			for i, value := range values {
				current.cells[i] = float32(min(value, beyond) * shrink)
			}
			rows[passed] = current
			next, values = s.addSquare(current, values, &last)
			s.values = [2][]float64{s.values[1], values}
			if s.work += 4*int64(cells) + 40; s.work >= reportEvery && !s.report() {
				return false
			}
		}
	}
	return true
}

// loadsInto returns the range of the loads from which an item leads into the next row, or to an exit.
func loadsInto(next *row, it *cases.Item, exits []exit) (low, high int64) {
	low, high = math.MaxInt64, -1
	if next.low <= next.high {
		low, high = max(next.low-it.Length*int64(it.Free), 0), next.high
	}
	for i := range exits {
		if from, to := exits[i].loads(it); from <= to {
			low, high = min(low, from), max(high, to)
		}
	}
	return low, high
}

// relaxRow sets each value to the least that the next item and the row after it can add.
func (s *Sweeper) relaxRow(current *row, values []float64, next *row, nextValues []float64, it *cases.Item, reduced float64) {
	for i := range values {
		values[i] = math.Inf(1)
	}
	if next.low > next.high {
		return
	}
	offset, nextOffset := current.low>>current.shift, next.low>>next.shift
	most := min(int64(it.Free), (next.high-current.low)/it.Length)
	for count := max(0, (next.low-current.high)/it.Length); count <= most; count++ {
		added, cost := count*it.Length, sideCost(it, reduced, int32(count))/float64(s.tables)
		from, to := max(current.low, next.low-added), min(current.high, next.high-added)
		if shift := current.shift; shift == next.shift && from <= to {
			// Each cell leads to one or two others, at the same distances for all.
			for distance := added >> shift; distance <= (added+1<<shift-1)>>shift; distance++ {
				first, last := max(from>>shift, (from+added)>>shift-distance), min(to>>shift, (to+added)>>shift-distance)
				if first <= last {
					lower(values[first-offset:last-offset+1], nextValues[first+distance-nextOffset:], cost)
					s.work += last - first
				}
			}
			continue
		}
		// Walk the stretches of load within which neither cell changes.
		for load := from; load <= to; {
			cell, nextCell := load>>current.shift, (load+added)>>next.shift
			values[cell-offset] = min(values[cell-offset], cost+nextValues[nextCell-nextOffset])
			load = min((cell+1)<<current.shift, (nextCell+1)<<next.shift-added)
			s.work += 3
		}
	}
}

func lower(values, others []float64, cost float64) {
	for i, other := range others[:len(values)] {
		values[i] = min(values[i], cost+other)
	}
}

// addSquare adds to each value the least of a square over its cell, and trims the cells at both ends that pass the limit.
func (s *Sweeper) addSquare(r row, values []float64, term *square) (row, []float64) {
	if len(values) > 0 {
		// The cells below the centre are nearest to it at their last load, and those above it at their first.
		step, base := int64(1)<<r.shift, r.low>>r.shift
		middle := int(min(max(term.whole>>r.shift-base, 0), int64(len(values)-1)))
		for i, load := 0, base*step+step-1; i < middle; i, load = i+1, load+step {
			values[i] += term.at(load)
		}
		for i, load := middle+1, (base+int64(middle)+1)*step; i < len(values); i, load = i+1, load+step {
			values[i] += term.at(load)
		}
		switch low, high := r.span(middle); {
		case low > term.whole:
			values[middle] += term.at(low)
		case high <= term.whole:
			values[middle] += term.at(high)
		}
	}
	first, last := 0, len(values)-1
	for first <= last && values[first] > s.limit {
		first++
	}
	for first <= last && values[last] > s.limit {
		last--
	}
	if first > last {
		return row{low: 1}, values[:0]
	}
	low, _ := r.span(first)
	_, high := r.span(last)
	return row{low: low, high: high, shift: r.shift}, values[:copy(values, values[first:last+1])]
}

// outlook bounds what the later stages add to the states of one group.
type outlook struct {
	rows    [2]*row // nil for an order that has passed nothing, or when there are no tables
	pending [2]int64
	// paid is half the reduced costs of the pending items, which the states have paid and the tables charge again.
	paid float64
}

// waiting is a pending item.
type waiting struct {
	field   field
	item    *cases.Item
	reduced float64
}

func (s *Sweeper) outlookOf(st *stage, g *group) outlook {
	o := outlook{pending: g.pending}
	if s.resolution == 0 {
		return o
	}
	for order, passed := range st.passed[:s.tables] {
		if passed > 0 {
			o.rows[order] = &s.togo[order][passed]
		}
	}
	for _, w := range s.waiting {
		o.paid += sideCost(w.item, w.reduced, w.field.of(g.key)) / 2 / shrink
	}
	return o
}

// total returns a lower bound on the excess of every completion of a state.
func (o *outlook) total(st *state) float64 {
	togo := -o.paid
	for order, r := range o.rows {
		if r != nil {
			togo += r.at(st.load - o.pending[order])
		}
	}
	if togo > 0 {
		return st.excess + togo
	}
	return st.excess
}
