package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// A merge is a range of cells that shows only its first. Lines count from 1 and columns from 0, and both ends are in it.
type merge struct {
	top, bottom, left, right int
	first                    table.Cell
}

func (m *merge) holds(line, column int) bool {
	return m.top <= line && line <= m.bottom && m.left <= column && column <= m.right
}

// maxGaps bounds the cells that cost time and take no room in the file: empty ones to the left of filled ones, repeated
// ones, and those of merged ranges.
const maxGaps = 32 << 20

var errSparse = fmt.Errorf("the sheet is too sparse: its cells lie beyond the limit of %d empty or repeated ones", maxGaps)

// maxRepeated bounds the text that a sheet has beyond its size in the file, by repeating cells, rows or shared texts.
const maxRepeated = 32 << 20

var errRepeats = fmt.Errorf("the sheet has too much text: the limit is %d MB, and %d MB more than its file holds", source.MaxBytes>>20, maxRepeated>>20)

// rowBuilder puts the cells of a sheet in their columns, and fills its merged ranges.
type rowBuilder struct {
	waiting    []merge // in order of their top lines
	open       []merge
	gaps       int
	size, text int // the bytes of the sheet in its file, and those of its cells so far
	sums       int // the cells of the row that add up the rows above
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
// repeats the row above, as where each job is two rows high, is blank. So is a row of nothing but sums.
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
	own, sums := 0, b.sums
	for i := range row.Cells {
		cell := &row.Cells[i]
		if b.text += len(cell.Text); !cell.Merged && !cell.Empty() {
			own++
		}
	}
	if b.sums = 0; b.text > min(b.size+maxRepeated, source.MaxBytes) {
		return false, errRepeats
	}
	return own > 0 && (sums < own || sums < 2), nil
}
