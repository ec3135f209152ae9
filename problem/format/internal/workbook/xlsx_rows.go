package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

type sheetRows struct {
	rowBuilder
	book   *book
	part   *zip.File
	ranges func() ([]merge, error)
	totals []merge // the totals rows of the sheet's tables
	stream *stream
	line   int
}

func (s *sheetRows) Next(row *table.Row) (more bool, err error) {
	if s.stream == nil {
		if s.waiting, err = s.ranges(); err == nil {
			s.stream, err = openStream(s.part)
		}
		if err != nil {
			return false, damaged(err)
		}
	}
	row.Cells = row.Cells[:0]
	for column := 0; ; {
		t, err := s.stream.next()
		var cell table.Cell
		switch {
		case errors.Is(err, io.EOF):
			return false, nil
		case err != nil:
		case t.opens && s.stream.depth == 2 && t.name != "sheetData":
			err = s.stream.skip() // the anchor of a check box has a row too
		case t.name == "row" && t.opens:
			s.stream.renew()
			column, err = 0, s.startRow(&t, row)
		case t.name == "c" && t.opens:
			cell, column, err = s.readCell(&t, column)
		}
		switch {
		case err != nil:
			err = damaged(err)
		case cell.Text != "" && !slices.ContainsFunc(s.totals, func(m merge) bool { return m.holds(s.line, column-1) }):
			err = s.put(row, column-1, cell)
		case t.name == "row" && !t.opens:
			more, err = s.finish(row)
		}
		if err != nil {
			return false, &source.Error{Line: s.line, Err: err}
		}
		if more {
			return true, nil
		}
	}
}

func (s *sheetRows) startRow(t *tag, row *table.Row) error {
	line := s.line + 1
	if given := t.attribute("r"); given != "" {
		line, _ = strconv.Atoi(given) // 0 fails below
	}
	if line <= s.line || line > excelize.TotalRows {
		return errors.New("a row's number is out of order or out of range")
	}
	s.line, *row = line, table.Row{Line: line, Cells: row.Cells[:0], Hidden: isTrue(t.attribute("hidden"))}
	return nil
}

// readCell reads the cell that follows the given column, and returns its own column from 1.
func (s *sheetRows) readCell(t *tag, previous int) (cell table.Cell, column int, err error) {
	column = previous + 1
	if reference := t.attribute("r"); reference != "" {
		if column, err = excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789")); err != nil {
			return cell, 0, err
		}
	}
	if column <= previous || column > table.MaxColumns {
		return cell, 0, errors.New("a cell's column is out of order or out of range")
	}
	inside, err := s.stream.content()
	if err == nil {
		cell, err = s.book.cell(inside, t.attribute("t"), t.attribute("s"))
	}
	// A formula that is shared with an earlier cell has no text of its own.
	if cell.Text != "" && inside.hasFormula && (sumsAbove(inside.formula, s.line) || inside.formula == "" && s.sums > 0) {
		s.sums++
	}
	return cell, column, err
}

func (b *book) cell(inside content, kind, style string) (table.Cell, error) {
	value := inside.value
	if inside.hasRuns && (kind == "inlineStr" || value == "") {
		value, kind = inside.runs, "inlineStr"
	}
	// Only a calculated formula can be known to give an empty text.
	emptyText := kind == "str" && inside.hasValue && !b.stale
	if inside.hasFormula && (value == "" && !emptyText || value == "0" && b.stale) {
		return table.Cell{Text: Uncalculated}, nil
	}
	if value == "" {
		return table.Cell{}, nil
	}
	switch kind {
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		text, found := b.strings.at(index)
		if err != nil || !found {
			return table.Cell{}, errors.New("a cell refers to a text that is missing")
		}
		return table.Cell{Text: text}, nil
	case "b":
		return truthCell(value), nil
	case "d":
		return b.epoch.isoCell(strings.TrimSpace(value), b.format(style), true), nil
	case "", "n":
		return b.epoch.cell(strings.TrimSpace(value), b.format(style)), nil
	}
	return table.Cell{Text: value}, nil
}

func truthCell(value string) table.Cell {
	value = strings.ToLower(strings.TrimSpace(value))
	return table.Cell{Text: strings.ToUpper(strconv.FormatBool(value != "0" && value != "false")), Format: numfmt.Truth}
}

// format shows a plain number if the style is missing. A cell that names none has the first.
func (b *book) format(style string) *numfmt.Format {
	if index, _ := strconv.Atoi(cmp.Or(style, "0")); index >= 0 && index < len(b.styles) && b.styles[index] != nil {
		return b.styles[index]()
	}
	return numfmt.General
}

var mergeTag = lazyregexp.New(`^(?:[\w.-]+:)?mergeCell\s[^>]*?\bref\s*=\s*["']\$?([A-Za-z]+)\$?(\d+):\$?([A-Za-z]+)\$?(\d+)["']`)

// readMerges finds the merged ranges, which a sheet lists after its cells. Searching the bytes takes a tenth of the time
// that parsing the sheet twice would.
func readMerges(part *zip.File) ([]merge, error) {
	const mostMerges = 1 << 20
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	var ranges []merge
	for tags := bufio.NewReader(content); ; {
		text, err := tags.ReadSlice('<')
		if errors.Is(err, io.EOF) {
			sortMerges(ranges)
			return ranges, nil
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		if !bytes.Contains(text, []byte("mergeCell")) {
			continue
		}
		if ends := mergeTag.FindStringSubmatch(string(text)); ends != nil {
			m, ok := rangeOf(ends[1]+ends[2], ends[3]+ends[4])
			if !ok || len(ranges) == mostMerges {
				return nil, errors.New("its merged cells are out of range, or too many")
			}
			ranges = append(ranges, m)
		}
	}
}

// rangeOf returns the range between two cells such as A1 and C4.
func rangeOf(first, last string) (merge, bool) {
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	return merge{top: min(top, bottom), bottom: max(top, bottom), left: min(left, right) - 1, right: max(left, right) - 1}, firstErr == nil && lastErr == nil
}
