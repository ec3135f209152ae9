package workbook

import (
	"archive/zip"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// maxGaps bounds the empty cells to the left of filled ones, which cost time and take no room in the file.
const maxGaps = 32 << 20

type sheetRows struct {
	book   *book
	part   *zip.File
	stream *stream
	line   int
	gaps   int
}

func (s *sheetRows) Next(row *table.Row) (more bool, err error) {
	defer survive(&err)
	if s.stream == nil {
		if s.stream, err = openStream(s.part); err != nil {
			return false, damaged(err)
		}
	}
	row.Cells = row.Cells[:0]
	for column := 0; ; {
		t, err := s.stream.next()
		switch {
		case errors.Is(err, io.EOF):
			return false, nil
		case err != nil:
		case t.name == "row" && t.opens:
			column, err = 0, s.startRow(&t, row)
		case t.name == "row":
			if _, end := row.Span(); end > 0 {
				return true, nil
			}
		case t.name == "c" && t.opens:
			column, err = s.readCell(&t, column, row)
		}
		if err != nil {
			return false, &source.Error{Line: s.line, Err: damaged(err)}
		}
		if s.gaps > maxGaps {
			return false, source.Errorf(s.line, "the sheet is too sparse: its cells lie beyond the limit of %d empty ones", maxGaps)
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
	hidden := t.attribute("hidden")
	s.line, *row = line, table.Row{Line: line, Cells: row.Cells[:0], Hidden: hidden == "1" || hidden == "true"}
	return nil
}

// readCell adds the cell that follows the given column, and returns its own column from 1.
func (s *sheetRows) readCell(t *tag, previous int, row *table.Row) (column int, err error) {
	column = previous + 1
	if reference := t.attribute("r"); reference != "" {
		if column, err = excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789")); err != nil {
			return 0, err
		}
	}
	if column <= previous || column > table.MaxColumns {
		return 0, errors.New("a cell's column is out of order or out of range")
	}
	value, formula, err := s.stream.content()
	if err != nil {
		return 0, err
	}
	cell, err := s.book.cell(value, t)
	if formula && value == "" && t.attribute("t") != "str" {
		cell.Text = Uncalculated
	}
	if cell.Text != "" {
		gap := column - 1 - len(row.Cells)
		s.gaps += gap
		for range gap {
			row.Cells = append(row.Cells, table.Cell{})
		}
		row.Cells = append(row.Cells, cell)
	}
	return column, err
}

// Uncalculated is the text of a formula that was saved without its value.
const Uncalculated = "=(formula)"

func (b *book) cell(value string, t *tag) (table.Cell, error) {
	if value == "" {
		return table.Cell{}, nil
	}
	switch t.attribute("t") {
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(b.strings) {
			return table.Cell{}, errors.New("a cell refers to a text that is missing")
		}
		return table.Cell{Text: b.strings[index]}, nil
	case "b":
		return table.Cell{Text: strings.ToUpper(strconv.FormatBool(value != "0"))}, nil
	case "d":
		return table.Cell{Text: value, Kind: table.Date}, nil
	case "", "n":
		return b.numberCell(strings.TrimSpace(value), b.format(t.attribute("s"))), nil
	}
	return table.Cell{Text: value}, nil
}

func (b *book) numberCell(value string, format numberFormat) table.Cell {
	if format.date {
		return table.Cell{Text: b.showDate(value), Kind: table.Date}
	}
	if _, whole := number.Whole(value); whole {
		return table.Cell{Text: value, Kind: table.Number, Width: format.width}
	}
	// The file stores 4.35 as 4.3499999999999996. The user typed, and sees, the former.
	if exact, err := number.Plain(value); err == nil {
		value = exact.WithoutFloatNoise().String()
	}
	return table.Cell{Text: value, Kind: table.Number}
}

func (b *book) showDate(serial string) string {
	days, err := strconv.ParseFloat(serial, 64)
	const lastDay = 2_958_465 // 9999-12-31
	if err != nil || !(days >= 0 && days <= lastDay) {
		return serial
	}
	if days < 1 {
		return time.Time{}.Add(time.Duration(days * float64(24*time.Hour)).Round(time.Second)).Format(time.TimeOnly)
	}
	moment, _ := excelize.ExcelDateToTime(days, b.is1904) // fails only below 0
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

// numberFormat is what matters of the way that a number is shown.
type numberFormat struct {
	date  bool
	width uint8 // of a format like 0000
}

// literals matches the parts of a format code that stand for no part of a date: texts, colours and conditions.
var literals = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

func (b *book) format(styleID string) numberFormat {
	format, known := b.formats[styleID]
	if known || styleID == "" {
		return format
	}
	id, _ := strconv.Atoi(styleID)
	style, err := b.file.GetStyle(id)
	switch {
	case err != nil:
		return format // a missing style shows a plain number
	case style.CustomNumFmt == nil:
		n := style.NumFmt // the built-in dates of ECMA-376, part 1, 18.8.30
		format.date = n >= 14 && n <= 22 || n >= 27 && n <= 36 || n >= 45 && n <= 47 || n >= 50 && n <= 58
	case strings.Trim(*style.CustomNumFmt, "0") == "":
		format.width = uint8(min(len(*style.CustomNumFmt), 64))
	default:
		format.date = strings.ContainsAny(literals.ReplaceAllString(*style.CustomNumFmt, ""), "ymdhsYMDHS")
	}
	b.formats[styleID] = format
	return format
}
