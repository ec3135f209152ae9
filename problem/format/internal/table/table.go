// Package table is the common form of all tabular input: numbered rows of cells.
package table

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Kind says what a file tells about a cell beyond its text.
type Kind uint8

// The kinds of Cell.
const (
	Text      Kind = iota // may spell a number in any local way
	Number                // stored as a number, so a point in it is a decimal point
	Date                  // a workbook's date, as 2027-03-01 or 2027-03-01 06:00:00
	TimeOfDay             // a workbook's time, as 06:00:00, which may as well be a length; as a length it can pass 24:00:00
	Elapsed               // a workbook's length of time, as 25:30:00
)

// Cell is one value.
type Cell struct {
	Text string
	Kind Kind
	// Merged says that the cell only repeats the first cell of a merged range, and Across that this one is in a column
	// further left.
	Merged, Across bool
	// Midnight says that a Date has no time of day, though its format shows one: 00:00.
	Midnight bool
	Unit     *quantity.Unit // of a Number, if its format shows one
	Format   *numfmt.Format // of a workbook's cell that is no text
}

// Temporal reports whether a workbook stores the cell as a date or a time.
func (c Cell) Temporal() bool { return c.Kind >= Date }

// AsShown returns the cell with the time of day that its format shows at midnight.
func (c Cell) AsShown() Cell {
	if c.Midnight {
		c.Text, c.Midnight = c.Text+" 00:00:00", false
	}
	return c
}

// Empty reports whether the cell shows nothing.
func (c Cell) Empty() bool { return c.Text == "" || strings.TrimSpace(c.Text) == "" }

// Numeric reports whether the cell has the form of a number.
func (c Cell) Numeric() bool { return c.Kind != Text || number.Is(c.Text) }

// Name returns the cell as a name: the number 702 may be D-0702, but it keeps its digits and has no unit.
func (c Cell) Name() string {
	if c.Format != nil && c.Format.Label && !strings.Contains(c.Text, ".") {
		return c.Format.Show(c.Text)
	}
	return c.Text
}

// Shown returns the cell as a person sees it, but a date or a time as ISO 8601 writes it.
func (c Cell) Shown() string {
	if c.Format != nil && c.Kind == Number {
		return c.Format.Show(c.Text)
	}
	return c.Text
}

// Row is a line of a table.
type Row struct {
	Line   int // from 1
	Cells  []Cell
	Hidden bool
}

// Clone returns a copy that the next row does not overwrite.
func (r *Row) Clone() Row { return Row{r.Line, slices.Clone(r.Cells), r.Hidden} }

// At returns the cell in a column, and an empty one outside the row.
func (r *Row) At(column int) Cell {
	if uint(column) < uint(len(r.Cells)) {
		return r.Cells[column]
	}
	return Cell{}
}

// Name returns At(column).Name(), without copying the cell.
func (r *Row) Name(column int) string {
	if uint(column) >= uint(len(r.Cells)) {
		return ""
	}
	if cell := &r.Cells[column]; cell.Format == nil {
		return cell.Text
	}
	return r.Cells[column].Name()
}

// Whole returns the number in a column if it is plain digits, and otherwise -1.
func (r *Row) Whole(column int) int64 {
	if uint(column) < uint(len(r.Cells)) && !r.Cells[column].Temporal() {
		if units, ok := number.Whole(r.Cells[column].Text); ok {
			return units
		}
	}
	return -1
}

// Span returns the columns from the first cell that is not empty up to and without the one after the last.
func (r *Row) Span() (first, end int) {
	for end = len(r.Cells); end > 0 && r.Cells[end-1].Empty(); end-- {
		continue
	}
	for first < end && r.Cells[first].Empty() {
		first++
	}
	return first, end
}

// Count returns how many cells hold numbers, and how many hold other text.
func (r *Row) Count() (numbers, words int) {
	for _, cell := range r.Cells {
		switch {
		case cell.Empty():
		case cell.Numeric():
			numbers++
		default:
			words++
		}
	}
	return numbers, words
}

// Filled returns how many cells are not empty. A merged range counts once.
func (r *Row) Filled() (count int) {
	for i := range r.Cells {
		if !r.Cells[i].Across && !r.Cells[i].Empty() {
			count++
		}
	}
	return count
}

// String joins the cells that are not empty.
func (r *Row) String() string {
	var parts []string
	for _, cell := range r.Cells {
		if !cell.Empty() && !cell.Across {
			parts = append(parts, cell.Text)
		}
	}
	return strings.Join(parts, " ")
}

// Rows reads a table from the top.
type Rows interface {
	// Next overwrites row with the next one that is not blank, and reports whether there was one.
	Next(row *Row) (bool, error)
}

// Table is a table that can be read any number of times.
type Table struct {
	Open      func() Rows
	Sheet     string    // its name in a workbook
	Separator Separator // in a text file
	// Bare says that the table was written by a program as data only, with no titles, counts or totals.
	Bare bool
	// MaxRows, if not 0, is at least the number of rows.
	MaxRows int

	held bool
	top  []Row // once it has been read without an error
}

// TopRows is how many rows Top returns at most.
const TopRows = 64

// Top returns the first rows, which show a table's layout, and the error that cut them short. Callers share the cells.
func (t *Table) Top() ([]Row, error) {
	if t.top != nil {
		return slices.Clone(t.top), nil
	}
	top := make([]Row, 0, TopRows)
	var row Row
	for rows := t.Open(); len(top) < TopRows; {
		if more, err := rows.Next(&row); !more {
			if err != nil {
				return top, err
			}
			break
		}
		top = append(top, row.Clone())
	}
	t.top = top
	return slices.Clone(top), nil
}
