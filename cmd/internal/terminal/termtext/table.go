package termtext

import (
	"bytes"
	"io"
	"iter"
)

// maxColumnWidth keeps one very long cell from padding every other row. Such a cell is still written whole.
const maxColumnWidth = 48

// Column describes one column of a Table.
type Column struct {
	title string
	right bool
	width int
}

// Left returns a column for words.
func Left(title string) Column { return Column{title: title} }

// Right returns a column for numbers.
func Right(title string) Column { return Column{title: title, right: true} }

// Table writes aligned rows. Unlike text/tabwriter it knows wide characters, and it holds no rows, so it can stream.
type Table struct {
	columns []Column
	begun   bool
	line    []byte
}

// NewTable returns a table whose columns are as wide as their titles.
func NewTable(columns ...Column) *Table {
	table := &Table{columns: columns}
	table.Fit(table.titles())
	return table
}

// Fit widens the columns to hold a row.
func (t *Table) Fit(cells []string) {
	for i, cell := range cells {
		t.columns[i].width = max(t.columns[i].width, min(Width(Safe(cell)), maxColumnWidth))
	}
}

// Stream writes one row, making its cells safe. The titles come before the first.
func (t *Table) Stream(w io.Writer, cells []string) error {
	if !t.begun {
		t.begun = true
		if err := t.writeRow(w, t.titles()); err != nil {
			return err
		}
	}
	return t.writeRow(w, cells)
}

func (t *Table) writeRow(w io.Writer, cells []string) error {
	line := t.line[:0]
	for i, cell := range cells {
		cell = Safe(cell)
		padding := t.columns[i].width - Width(cell)
		if t.columns[i].right {
			line, padding = appendSpaces(line, padding), 0
		}
		line = appendSpaces(append(line, cell...), max(padding, 0)+2)
	}
	t.line = append(bytes.TrimRight(line, " "), '\n')
	_, err := w.Write(t.line)
	return err
}

// WriteAll fits the columns to the rows and then writes them. It goes through rows twice.
func (t *Table) WriteAll(w io.Writer, rows iter.Seq[[]string]) error {
	for row := range rows {
		t.Fit(row)
	}
	for row := range rows {
		if err := t.Stream(w, row); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) titles() []string {
	titles := make([]string, len(t.columns))
	for i, column := range t.columns {
		titles[i] = column.title
	}
	return titles
}

func appendSpaces(line []byte, count int) []byte {
	for range count {
		line = append(line, ' ')
	}
	return line
}
