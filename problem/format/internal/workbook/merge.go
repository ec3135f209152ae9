package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// A merge is a range of cells that shows only its first. Lines count from 1 and columns from 0, and both ends are in it.
type merge struct {
	top, bottom, left, right int
	first                    table.Cell
}

// maxGaps bounds the cells that cost time and take no room in the file: empty ones to the left of filled ones, repeated
// ones, and those of merged ranges.
const maxGaps = 32 << 20

var errSparse = fmt.Errorf("the sheet is too sparse: its cells lie beyond the limit of %d empty or repeated ones", maxGaps)

// rowBuilder puts the cells of a sheet in their columns, and fills its merged ranges.
type rowBuilder struct {
	waiting []merge // in order of their top lines
	open    []merge
	gaps    int
}

func sortMerges(ranges []merge) {
	slices.SortFunc(ranges, func(a, b merge) int { return cmp.Compare(a.top, b.top) })
}

func (b *rowBuilder) spend(cells int) error {
	if b.gaps += cells; b.gaps > maxGaps {
		return errSparse
	}
	return nil
}

// put sets a cell, and lengthens the row if need be.
func (b *rowBuilder) put(row *table.Row, column int, cell table.Cell) error {
	if column >= table.MaxColumns {
		return damaged(errors.New("a cell's column is out of range"))
	}
	if column < len(row.Cells) {
		row.Cells[column] = cell
		return nil
	}
	gap := column - len(row.Cells)
	row.Cells = append(append(row.Cells, make([]table.Cell, gap)...), cell)
	return b.spend(gap)
}

// finish fills the row's part of each merged range, and reports whether the row has something of its own. One that only
// repeats the row above, as where each job is two rows high, is blank.
func (b *rowBuilder) finish(row *table.Row) (bool, error) {
	for ; len(b.waiting) > 0 && b.waiting[0].top <= row.Line; b.waiting = b.waiting[1:] {
		m := b.waiting[0]
		if m.top == row.Line {
			m.first = row.At(m.left)
		}
		b.open = append(b.open, m)
	}
	b.open = slices.DeleteFunc(b.open, func(m merge) bool { return m.bottom < row.Line })
	for _, m := range b.open {
		if err := b.spend(1 + m.right - m.left); err != nil {
			return false, err
		}
		for column := m.left; column <= m.right; column++ {
			repeated := m.first
			repeated.Merged, repeated.Across = column > m.left || row.Line > m.top, column > m.left
			if m.first.Text == "" && column >= len(row.Cells) {
				break
			}
			// This also replaces any value that a covered cell still holds, which nobody sees.
			if err := b.put(row, column, repeated); err != nil {
				return false, err
			}
		}
	}
	return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return !cell.Merged && !cell.Empty() }), nil
}
