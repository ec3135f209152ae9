package encode

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// MaxSheetRows is the most jobs, over all results or lists, that one workbook takes. With more, it would unpack to
// more than the readers accept.
const MaxSheetRows = 500_000

// Book streams rows into the sheets of a new workbook and keeps its first error.
type Book struct {
	w      io.Writer
	file   *excelize.File
	sheets []*Sheet
	err    error
}

// Sheet is one sheet of a Book.
type Sheet struct {
	book   *Book
	stream *excelize.StreamWriter
	rows   int
	cells  []any
}

// NewBook returns a workbook that reaches w on Close.
func NewBook(w io.Writer) *Book { return &Book{w: w, file: excelize.NewFile()} }

func (b *Book) ok(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

// Sheet adds a sheet under a bold header that stays in view.
func (b *Book) Sheet(name string, header []string) *Sheet {
	if len(b.sheets) == 0 {
		b.ok(b.file.SetSheetName(b.file.GetSheetName(0), name))
	}
	_, err := b.file.NewSheet(name)
	b.ok(err)
	bold, err := b.file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	b.ok(err)
	stream, err := b.file.NewStreamWriter(name)
	s := &Sheet{book: b, stream: stream}
	b.sheets = append(b.sheets, s)
	if b.ok(err) {
		const columnWidth = 16
		b.ok(stream.SetColWidth(1, len(header), columnWidth))
		b.ok(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
		s.styledRow(Headings(header...), excelize.RowOpts{StyleID: bold})
	}
	return s
}

// Row adds a row.
func (s *Sheet) Row(fields []Field) { s.styledRow(fields) }

func (s *Sheet) styledRow(fields []Field, style ...excelize.RowOpts) {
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
func (s *Sheet) cell(f *Field) any {
	switch f.kind {
	case textField:
		if len(f.text) > excelize.TotalCellChars && len(utf16.Encode([]rune(f.text))) > excelize.TotalCellChars {
			s.book.ok(fmt.Errorf("the name %s is too long for a workbook's cell", message.Quote(f.text)))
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

// Err returns the first error so far.
func (b *Book) Err() error { return b.err }

// Close writes the workbook.
func (b *Book) Close() error {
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
