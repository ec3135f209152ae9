package plain

import (
	"errors"
	"math"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// maxCells caps the cost-to-go tables of one sweep.
const maxCells = 1 << 26

// row bounds what one order adds to the excess after it has passed some kinds, by their early load: its later squares,
// and half the reduced costs of its later kinds. Loads that agree above their lowest shift bits share a cell. Those
// outside low..high lead beyond the gap.
type row struct {
	low, high int64
	shift     uint
	cells     []int64 // in the units of coarse
}

// newRow returns the finest row over low..high with at most size cells.
func (s *sweeper) newRow(low, high, size int64) (*row, error) {
	r := &row{low: low, high: high}
	if low > high {
		return r, nil
	}
	for high>>r.shift-low>>r.shift >= size {
		r.shift++
	}
	cells := high>>r.shift - low>>r.shift + 1
	if s.tableBytes += 16 * cells; !s.budget.Fits(s.tableBytes) {
		return nil, frame.ErrMemory
	}
	r.cells = make([]int64, cells)
	return r, nil
}

func (r *row) cell(load int64) *int64 { return &r.cells[load>>r.shift-r.low>>r.shift] }

// end returns the last load in the cell of the given one.
func (r *row) end(load int64) int64 { return min(load|(1<<r.shift-1), r.high) }

// beyond is a coarse value that surely passes the gap. A sum of two still fits.
const beyond = 1 << 61

// coarse rounds a cost that is not negative down to a machine word.
func (s *sweeper) coarse(cost exact.Int) int64 {
	if cost.Above(s.tangent.gap) {
		return beyond
	}
	return cost.Shr(s.coarseBits).Clamp(0, beyond)
}

// tabulate fills the rows of each order, from its end backwards, with at most size cells each.
func (s *sweeper) tabulate(size int64) error {
	if 2*int64(len(s.orders[early]))*size > maxCells {
		return errors.New("its tables are too large")
	}
	s.coarseBits = uint(max(s.tangent.gap.BitLen()-60, 0)) // so that the gap comes below beyond
	for _, side := range sides {
		order := s.orders[side]
		s.togo[side] = make([]*row, len(order))
		var next *row // the row after the current one, with its own square added
		for i := len(order) - 1; i >= 0; i-- {
			low, high, square := s.least, s.most, &s.squares[side][i]
			if next != nil {
				low, high = max(next.low-order[i+1].length*order[i+1].free, 0), next.high
			}
			if square.numerator > 0 {
				// Further than this from the centre, the square alone passes the gap.
				reach := s.tangent.gap.Add(exact.Of(1)).Mul(square.denominator).Over(exact.Of(square.numerator)).Sqrt()
				high = square.centre.Add(reach).Over(exact.Of(scale)).Clamp(-1, high)
				low = -reach.Sub(square.centre).Over(exact.Of(scale)).Clamp(-math.MaxInt64, -low)
			}
			current, err := s.newRow(low, high, size)
			if err == nil && next != nil {
				err = s.fillRow(current, next, order[i+1])
			}
			if err != nil {
				return err
			}
			s.togo[side][i], next = current, s.withSquare(current, square)
		}
	}
	return nil
}

// fillRow sets each cell to the least that kind k and the row after it add, from any load of the cell.
func (s *sweeper) fillRow(current, next *row, k *kind) error {
	for i := range current.cells {
		current.cells[i] = beyond
	}
	for count := range k.free + 1 {
		if err := s.budget.Err(); err != nil {
			return err
		}
		added := count * k.length
		from, to := max(current.low, next.low-added), min(current.high, next.high-added)
		if from > to {
			continue
		}
		cost := s.coarse(s.reducedCost(k, count).Shr(1))
		for load := from; load <= to; load = min(current.end(load), next.end(load+added)-added) + 1 {
			*current.cell(load) = min(*current.cell(load), cost+*next.cell(load + added))
		}
	}
	return nil
}

// withSquare returns the row with the least of a square over each cell added, less the cells at its ends that then pass
// the gap.
func (s *sweeper) withSquare(r *row, square *square) *row {
	centre, limit := square.centre.Over(exact.Of(scale)).Clamp(math.MinInt64, math.MaxInt64), s.coarse(s.tangent.gap)
	sum := &row{low: 1, shift: r.shift}
	for load := r.low; load <= r.high; load = r.end(load) + 1 {
		value := *r.cell(load)
		if load > centre {
			value += s.coarse(square.at(load))
		} else if r.end(load) <= centre {
			value += s.coarse(square.at(r.end(load)))
		}
		if value <= limit && sum.cells == nil {
			sum.low = load
		}
		if value <= limit {
			sum.high = r.end(load)
		}
		if value <= limit || sum.cells != nil {
			sum.cells = append(sum.cells, min(value, beyond))
		}
	}
	return sum
}

// hopeless reports whether the tables take a state beyond the gap. passedLoads are the loads that each order has
// passed, and paid is the reduced costs of the pending kinds, half of which the tables charge again.
func (s *sweeper) hopeless(excess, paid exact.Int, passedLoads [2]int64) bool {
	var togo int64
	for _, side := range sides {
		if s.togo[side] == nil || s.passed[side] == 0 {
			continue
		}
		r := s.togo[side][s.passed[side]-1]
		if passedLoads[side] < r.low || passedLoads[side] > r.high {
			return true
		}
		togo += *r.cell(passedLoads[side])
	}
	return togo > 0 && exact.Of(togo).Shl(s.coarseBits+1).Sub(paid).Shr(1).Add(excess).Above(s.tangent.gap)
}
