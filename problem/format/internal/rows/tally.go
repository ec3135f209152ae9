package rows

import (
	"cmp"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// sumMark is what the first jobs add up to, in the columns that summed gives.
type sumMark struct {
	sums    [3]float64
	largest float64 // of the first of those columns
	rows    int
}

// adder follows the scan through the table, but only when a row could be a total. Most tables are then read once.
type adder struct {
	behind table.Rows
	index  int   // of the row that behind gives next
	asides []int // the indices of the rows that are no jobs, from there on
	added  sumMark
}

func (s *scan) summed() [3]int {
	return [3]int{s.lead, s.columns.Layout[schema.Alpha], s.columns.Layout[schema.Beta]}
}

// tally adds up the jobs so far.
func (s *scan) tally() sumMark { return s.sumsTo(s.rows) }

// sumsTo adds up at least the given number of jobs.
func (s *scan) sumsTo(jobs int) sumMark {
	if s.behind == nil && jobs > 0 {
		s.behind = s.Table.Open()
	}
	for row := new(table.Row); s.added.rows < jobs; s.index++ {
		_, _ = s.behind.Next(row) // the scan has read it
		if len(s.asides) > 0 && s.asides[0] == s.index {
			s.asides = s.asides[1:]
			continue
		}
		for k, column := range s.summed() {
			if size, ok := s.size(row, column); ok {
				if s.added.sums[k] += size; k == 0 {
					s.added.largest = max(s.added.largest, size)
				}
			}
		}
		s.added.rows++
	}
	return s.added
}

// size returns a cell's number, and whether it has one. Times are in the unit of their column, or else in minutes.
func (s *scan) size(row *table.Row, column int) (float64, bool) {
	cell := s.columns.Cell(row, column)
	if cell.Empty() {
		return 0, false
	}
	unit := s.columns.Units[column]
	if whole := row.Whole(column); whole >= 0 && cell.Unit == nil && unit == (quantity.Unit{}) && s.columns.UnitColumns == nil {
		return float64(whole), true
	}
	spelling, err := (&intake.NumberReader{Mark: s.Numbers.Mark}).Quantity(cell, row.Line, quantity.Workweek{})
	q, other := spelling.Under(unit)
	ratio, _ := quantity.Workweek{}.Ratio(q.Unit.Time, cmp.Or(unit.Time, quantity.Minute))
	return q.Value.Float() * ratio.Float(), err == nil && other == nil
}
