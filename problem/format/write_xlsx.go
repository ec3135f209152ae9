package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// MaxSheetRows is the most jobs, over all results or lists, that one workbook takes. With more, it would unpack to
// more than the readers accept.
const MaxSheetRows = 500_000

const (
	jobsSheet     = "Jobs"
	scheduleSheet = "Schedule"
	summarySheet  = "Summary"
)

// bookWriter streams rows into the sheets of a new workbook and keeps its first error.
type bookWriter struct {
	w      io.Writer
	file   *excelize.File
	sheets []*sheetWriter
	err    error
}

type sheetWriter struct {
	book   *bookWriter
	stream *excelize.StreamWriter
	rows   int
	cells  []any
}

func newBookWriter(w io.Writer) *bookWriter { return &bookWriter{w: w, file: excelize.NewFile()} }

func (b *bookWriter) ok(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

// sheet adds a sheet under a bold header that stays in view.
func (b *bookWriter) sheet(name string, header []string) *sheetWriter {
	if len(b.sheets) == 0 {
		b.ok(b.file.SetSheetName(b.file.GetSheetName(0), name))
	}
	_, err := b.file.NewSheet(name)
	b.ok(err)
	bold, err := b.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	b.ok(err)
	stream, err := b.file.NewStreamWriter(name)
	s := &sheetWriter{book: b, stream: stream}
	b.sheets = append(b.sheets, s)
	if b.ok(err) {
		const columnWidth = 16
		b.ok(stream.SetColWidth(1, len(header), columnWidth))
		b.ok(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
		s.styledRow(headings(header...), excelize.RowOpts{StyleID: bold})
	}
	return s
}

func (s *sheetWriter) row(fields []field) { s.styledRow(fields) }

func (s *sheetWriter) styledRow(fields []field, style ...excelize.RowOpts) {
	if s.rows++; s.rows > 1+MaxSheetRows {
		s.book.ok(fmt.Errorf("a workbook takes at most %d rows of jobs; write .csv or .json", MaxSheetRows))
	}
	s.cells = s.cells[:0]
	for i := range fields {
		s.cells = append(s.cells, s.cell(&fields[i]))
	}
	if s.book.err == nil {
		s.book.ok(s.stream.SetRow(fmt.Sprint("A", s.rows), s.cells, style...))
	}
}

// cell gives excelize a string for text, which it stores as text and never as a formula.
func (s *sheetWriter) cell(f *field) any {
	switch f.kind {
	case textField:
		if len(f.text) > excelize.TotalCellChars && len(utf16.Encode([]rune(f.text))) > excelize.TotalCellChars {
			s.book.ok(fmt.Errorf("the name %s is too long for a workbook's cell", quote(f.text)))
		}
		return literal(f.text)
	case exactField:
		switch {
		case f.value.Digits() > number.FloatDigits:
			return f.value.String() // a spreadsheet would round it
		case f.value.Places == 0:
			return f.value.Units
		}
		return f.value.Float()
	case floatField:
		return f.float
	case trueField:
		return true
	}
	return nil
}

// literal cuts a text into runs where it looks like one of the format's _x000D_ escapes in a way that excelize fails to
// protect.
func literal(text string) any {
	if strings.Count(text, "_x") < 2 && !strings.Contains(text, "_x005F") {
		return text
	}
	var runs []excelize.RichTextRun
	for run := range strings.SplitAfterSeq(text, "_") {
		runs = append(runs, excelize.RichTextRun{Text: run})
	}
	return runs
}

func (b *bookWriter) close() error {
	for _, s := range b.sheets {
		if b.err == nil {
			b.ok(s.stream.Flush())
		}
	}
	if b.err == nil {
		b.ok(b.file.Write(b.w))
	}
	return errors.Join(b.err, b.file.Close())
}

// sheetResults puts the jobs of all results on one sheet and their summaries on another, linked by the first column.
type sheetResults struct {
	book              *bookWriter
	schedule, summary *sheetWriter
}

func newSheetResults(w io.Writer) *sheetResults {
	book := newBookWriter(w)
	schedule := book.sheet(scheduleSheet, slices.Concat(summaryKeys[:1], slotKeys[:]))
	return &sheetResults{book, schedule, book.sheet(summarySheet, summaryKeys[:])}
}

func (e *sheetResults) encode(r *Result, serial int) error {
	summary := r.summary(serial)
	e.summary.row(summary[:])
	row := []field{summary[0]}
	for _, slot := range r.Schedule {
		row = r.appendSlot(row[:1], slot)
		e.schedule.row(row)
	}
	return e.book.err
}

func (e *sheetResults) close() error { return e.book.close() }
