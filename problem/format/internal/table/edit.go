package table

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

// Edit replaces a rectangle of cells by a text.
type Edit struct {
	Top, Bottom int // lines from 1, both included
	Left, Right int // columns from 0, both included
	Text        string
}

var editForm = lazyregexp.New(`(?is)^\s*([a-z]{1,3})([1-9]\d{0,8})(?::([a-z]{1,3})([1-9]\d{0,8}))?\s*=(.*)$`)

// ParseEdit reads "B3=45", or "A4:E4=" which empties a range.
func ParseEdit(text string) (Edit, error) {
	parts := editForm.FindStringSubmatch(text)
	if parts == nil {
		return Edit{}, errors.New("is not a cell and its text, such as B3=45")
	}
	left, leftErr := excelize.ColumnNameToNumber(parts[1])
	right, rightErr := excelize.ColumnNameToNumber(cmp.Or(parts[3], parts[1]))
	e := Edit{Left: left - 1, Right: right - 1, Text: strings.TrimSpace(parts[5])}
	e.Top, _ = strconv.Atoi(parts[2]) // the form allows only a few digits
	e.Bottom, _ = strconv.Atoi(cmp.Or(parts[4], parts[2]))
	switch {
	case leftErr != nil || rightErr != nil || e.Left > e.Right || e.Top > e.Bottom:
		return Edit{}, errors.New("names cells that no sheet has")
	case parts[3] != "" && e.Text != "":
		return Edit{}, errors.New("gives a text to a range, which can only be emptied")
	}
	return e, nil
}

// Letters returns the name of a column, which counts from 0: A, B and so on. Beyond MaxColumns it is the number from 1.
func Letters(column int) string {
	if name, err := excelize.ColumnNumberToName(column + 1); err == nil {
		return name
	}
	return strconv.Itoa(column + 1)
}

// Edited returns the table with the edits made, in their order. An edit may fill a blank row or leave one.
func (t *Table) Edited(edits []Edit) *Table {
	if len(edits) == 0 {
		return t
	}
	var lines []int
	for _, e := range edits {
		lines = append(lines, e.Top)
	}
	slices.Sort(lines)
	edited := *t
	edited.top, edited.held = nil, false
	edited.Open = func() Rows { return &editedRows{rows: t.Open(), edits: edits, lines: lines} }
	return &edited
}

type editedRows struct {
	rows    Rows
	edits   []Edit
	lines   []int // that edits name and that are still to come
	ahead   Row
	waiting bool // ahead holds a row
}

func (e *editedRows) Next(row *Row) (bool, error) {
	for {
		if !e.waiting {
			var err error
			if e.waiting, err = e.rows.Next(&e.ahead); err != nil {
				return false, err
			}
		}
		switch {
		case len(e.lines) > 0 && (!e.waiting || e.lines[0] < e.ahead.Line):
			*row = Row{Line: e.lines[0]}
		case e.waiting:
			*row, e.waiting = e.ahead.Clone(), false
		default:
			return false, nil
		}
		for len(e.lines) > 0 && e.lines[0] <= row.Line {
			e.lines = e.lines[1:]
		}
		for _, edit := range e.edits {
			edit.apply(row)
		}
		if _, end := row.Span(); end > 0 {
			return true, nil
		}
	}
}

func (e Edit) apply(row *Row) {
	if row.Line < e.Top || row.Line > e.Bottom {
		return
	}
	for e.Text != "" && len(row.Cells) <= e.Right {
		row.Cells = append(row.Cells, Cell{})
	}
	for column := e.Left; column < min(e.Right+1, len(row.Cells)); column++ {
		row.Cells[column] = Cell{Text: e.Text}
	}
}

// Turned returns a table whose rows are the columns of the given rows. The Line of a row is the number of that column,
// and a cell stands at its old line less one.
func (t *Table) Turned(rows []Row) *Table {
	var turned []Row
	for _, row := range rows {
		for column, cell := range row.Cells {
			for len(turned) <= column {
				turned = append(turned, Row{Line: len(turned) + 1, Cells: make([]Cell, rows[len(rows)-1].Line)})
			}
			turned[column].Cells[row.Line-1] = cell
		}
	}
	turned = slices.DeleteFunc(turned, func(row Row) bool { _, end := row.Span(); return end == 0 })
	return t.Holding(turned)
}

// Holding returns a table of the same sheet that has the given rows.
func (t *Table) Holding(rows []Row) *Table {
	return &Table{Sheet: t.Sheet, Separator: ';', Open: func() Rows { return new(heldRows(rows)) }}
}

// Hold keeps the rows of a workbook's sheet in memory, for a reader that will pass over them several times. It leaves
// alone a sheet that is very large, or has an error.
func (t *Table) Hold() {
	const mostCells = 4 << 20
	if t.held || t.Sheet == "" {
		return
	}
	t.held = true
	var rows []Row
	for row, all, cells := new(Row), t.Open(), 0; cells < mostCells; cells += len(row.Cells) {
		if more, err := all.Next(row); err != nil {
			return
		} else if !more {
			t.Open = t.Holding(rows).Open
			return
		}
		rows = append(rows, row.Clone())
	}
}

type heldRows []Row

func (h *heldRows) Next(row *Row) (bool, error) {
	if len(*h) == 0 {
		return false, nil
	}
	row.Line, row.Hidden, row.Cells, *h = (*h)[0].Line, (*h)[0].Hidden, append(row.Cells[:0], (*h)[0].Cells...), (*h)[1:]
	return true, nil
}
