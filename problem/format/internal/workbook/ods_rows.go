package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// documentRows reads one sheet of an OpenDocument file, where a row, a column or a cell may stand for many like it.
type documentRows struct {
	rowBuilder
	styles  *documentStyles
	stream  *stream
	columns []string // the style of each column's cells
	row     table.Row
	repeats int // how often row is still to come
	padding int // the spaces that were given as a count
}

const mostRows = 1 << 24

func (d *documentRows) Next(row *table.Row) (more bool, err error) {
	for !more && err == nil {
		if d.repeats == 0 {
			if err = d.readRow(); errors.Is(err, io.EOF) {
				return false, nil
			}
			continue
		}
		d.repeats--
		d.row.Line++
		*row = table.Row{Line: d.row.Line, Cells: append(row.Cells[:0], d.row.Cells...), Hidden: d.row.Hidden}
		if more, err = d.finish(row); err == nil && d.repeats > 0 {
			err = d.spend(len(row.Cells))
		}
	}
	if err != nil {
		return false, &source.Error{Line: d.row.Line, Err: err}
	}
	return true, nil
}

// count reads an attribute that says how many, which is 1 if it is missing.
func count(t *tag, attribute string) int {
	n, _ := strconv.ParseUint(t.attribute(attribute), 10, 32)
	return int(min(max(n, 1), mostRows))
}

// readRow reads up to the end of the next row. It passes over the lines of one that is empty.
func (d *documentRows) readRow() error {
	var rowStyle string
	d.row.Cells = d.row.Cells[:0]
	for column, repeats := 0, 0; ; {
		t, err := d.stream.next()
		switch {
		case errors.Is(err, io.EOF):
			return err
		case err != nil:
			return damaged(err)
		case t.name == "table-row" && !t.opens && len(d.row.Cells) == 0:
			d.row.Line = min(d.row.Line+repeats, mostRows)
			return nil
		case t.name == "table-row" && !t.opens:
			if d.repeats = repeats; d.row.Line+repeats > mostRows {
				return damaged(errors.New("a row's number is out of range"))
			}
			return nil
		case !t.opens:
		case t.name == "table-row":
			repeats, rowStyle = count(&t, "number-rows-repeated"), t.attribute("default-cell-style-name")
			d.row.Hidden = !slices.Contains([]string{"", "visible"}, t.attribute("visibility"))
		case t.name == "table-column":
			n := min(count(&t, "number-columns-repeated"), table.MaxColumns-len(d.columns))
			d.columns = append(d.columns, slices.Repeat([]string{t.attribute("default-cell-style-name")}, n)...)
		case t.name == "table-cell" || t.name == "covered-table-cell":
			if column, err = d.readCells(&t, column, rowStyle); err != nil {
				return err
			}
		case t.name == "shapes" || t.name == "forms":
			if err := d.stream.skip(); err != nil {
				return damaged(err)
			}
		}
	}
}

// readCells reads the cell that has just opened at a column, with its repeats, and returns the next column.
func (d *documentRows) readCells(t *tag, column int, rowStyle string) (int, error) {
	shown, hasText, err := d.readText()
	if err != nil {
		return 0, damaged(err)
	}
	repeats := count(t, "number-columns-repeated")
	end := min(column+repeats, mostRows)
	if t.name != "table-cell" || shown == "" && t.attribute("value-type") == "" && (hasText || t.attribute("formula") == "") {
		return end, nil
	}
	if high, wide := count(t, "number-rows-spanned"), count(t, "number-columns-spanned"); high > 1 || wide > 1 {
		top := d.row.Line + 1
		d.waiting = append(d.waiting, merge{top: top, bottom: top + high - 1, left: column, right: min(column+wide, table.MaxColumns) - 1})
	}
	if sumsAbove(t.attribute("formula"), d.row.Line+1) {
		d.sums += repeats
	}
	for ; column < end && err == nil; column++ {
		name := cmp.Or(t.attribute("style-name"), rowStyle)
		if name == "" && column < len(d.columns) {
			name = d.columns[column]
		}
		err = d.put(&d.row, column, d.styles.cell(t, shown, d.styles.format(name)))
	}
	return end, cmp.Or(err, d.spend(repeats-1))
}

func (d *documentStyles) cell(t *tag, shown string, format *numfmt.Format) table.Cell {
	// LibreOffice marks a formula's error in a second attribute of this name.
	isError := slices.ContainsFunc(t.attributes, func(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" })
	switch kind := t.attribute("value-type"); {
	case isError:
	case kind == "currency" && format.Unit == nil && t.attribute("currency") != "":
		return d.epoch.cell(t.attribute("value"), d.parsed("0.00 "+quoted(t.attribute("currency"))))
	case kind == "percentage" && format == numfmt.General:
		return d.epoch.cell(t.attribute("value"), d.parsed("0.##%"))
	case kind == "float" || kind == "percentage" || kind == "currency":
		return d.epoch.cell(t.attribute("value"), format)
	case kind == "date":
		return d.epoch.isoCell(t.attribute("date-value"), format, false)
	case kind == "time":
		return d.epoch.isoCell(t.attribute("time-value"), format, false)
	case kind == "boolean":
		return truthCell(t.attribute("boolean-value"))
	case kind == "" && shown == "":
		return table.Cell{Text: Uncalculated}
	}
	return table.Cell{Text: cmp.Or(t.attribute("string-value"), shown)}
}

// readText returns the paragraphs of the cell that has just opened, without its comments and drawings.
func (d *documentRows) readText() (shown string, found bool, err error) {
	var text []byte
	s := d.stream
	for depth := s.depth; s.depth >= depth; {
		inParagraph := s.depth > depth
		t, err := s.next()
		if inParagraph {
			text = append(text, s.text...)
		}
		switch {
		case err != nil:
			return "", false, err
		case !t.opens:
		case !inParagraph && t.name != "p" && t.name != "h", t.name == "annotation", t.name == "frame", t.name == "ruby-text":
			if err := s.skip(); err != nil {
				return "", false, err
			}
		case !inParagraph:
			if found {
				text = append(text, '\n')
			}
			found = true
		case t.name == "s":
			if d.padding += count(&t, "c"); d.padding > maxGaps {
				return "", false, errors.New("its texts hold too many spaces")
			}
			text = append(text, strings.Repeat(" ", count(&t, "c"))...)
		case t.name == "tab":
			text = append(text, '\t')
		case t.name == "line-break":
			text = append(text, '\n')
		}
	}
	return string(text), found, nil
}
