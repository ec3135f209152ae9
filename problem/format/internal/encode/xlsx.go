package encode

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// MaxSheetRows is the most jobs, over all results or lists, that one workbook takes. A spreadsheet is slow to open
// one with more.
const MaxSheetRows = 500_000

const day = 24 * 3600

// Book streams rows into the sheets of a new workbook and keeps its first error.
type Book struct {
	w      io.Writer
	file   *excelize.File
	sheets []*Sheet
	styles map[Look]int
	size   int // of all texts
	err    error

	base    Base
	font    excelize.Font           // the first of the Base
	face    Face                    // of the cell that is being written
	tallies map[string]*table.Tally // by sheet; nil unless the Book was opened
}

// Sheet is one sheet of a Book.
type Sheet struct {
	book   *Book
	stream *excelize.StreamWriter
	page   *Page
	rows   int
	header int // its row
	cells  []any
	face   Face // of the row that is being written
	tally  *table.Tally
}

// NewBook returns a workbook that reaches w on Close.
func NewBook(w io.Writer) *Book {
	return &Book{w: w, file: excelize.NewFile(), styles: map[Look]int{}}
}

func (b *Book) ok(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

// Sheet adds a sheet under a bold header that stays in view. The page may be nil.
func (b *Book) Sheet(name string, header []string, page *Page) *Sheet {
	b.begin(name)
	heading := &excelize.Style{Font: &excelize.Font{Bold: true}}
	if page != nil {
		heading.Font.Family, heading.Alignment = "Calibri", &excelize.Alignment{Horizontal: "center"}
		heading.Border = []excelize.Border{{Type: "bottom", Color: "000000", Style: 1}}
	}
	bold, err := b.file.NewStyle(heading)
	b.ok(err)
	if page != nil {
		page.setUp(b, name)
	}
	b.ok(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{DefaultColWidth: new(float64(usualWidth)), DefaultRowHeight: new(15.0)}))
	stream, err := b.file.NewStreamWriter(name)
	s := &Sheet{book: b, stream: stream, page: page, tally: b.tallies[name]}
	b.sheets = append(b.sheets, s)
	if b.ok(err) {
		s.setColumns(header)
		above := cmp.Or(page, &Page{}).Above
		s.header = 1 + len(above)
		b.ok(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: s.header, TopLeftCell: fmt.Sprint("A", s.header+1), ActivePane: "bottomLeft"}))
		for _, row := range above {
			s.Row(row)
		}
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
		s.book.face = cmp.Or(fields[i].face, s.face)
		cell := s.cell(&fields[i])
		if _, styled := cell.(excelize.Cell); !styled && s.book.face != 0 {
			cell = s.book.styled(cell, nil)
		}
		if s.cells = append(s.cells, cell); s.tally != nil {
			s.count(i, cell, &fields[i], s.book.face >= Bold || s.rows == s.header)
		}
	}
	s.book.face = 0
	if s.book.size > source.MaxBytes/2 {
		s.book.ok(fmt.Errorf("a workbook takes at most %d MB of text; write .csv or .json", source.MaxBytes>>21))
	}
	if s.book.err == nil {
		s.book.ok(s.stream.SetRow(fmt.Sprint("A", s.rows), s.cells, style...))
	}
}

// cell gives excelize a string for text, which it stores as text and never as a formula.
func (s *Sheet) cell(f *Field) any {
	switch f.kind {
	case textField:
		if value := s.book.stored(f); value != nil {
			return value
		}
		s.book.size += len(f.text)
		if len(f.text) > excelize.TotalCellChars && len(utf16.Encode([]rune(f.text))) > excelize.TotalCellChars {
			s.book.ok(fmt.Errorf("the name %s is too long for a workbook's cell", message.Quote(f.text)))
		}
		if s.page != nil && s.rows != s.header || s.book.face >= Body && s.book.face < Title {
			return s.book.styled(literal(f.text), textLook)
		}
		return literal(f.text)
	case exactField:
		switch {
		case f.value.Digits() > number.FloatDigits:
			return f.value.String() // a spreadsheet would round it
		case f.value.Places == 0:
			return s.book.styled(f.value.Units, f.look)
		}
		return s.book.styled(f.value.Float(), f.look)
	case dateField, timeOfDayField:
		return s.book.momentCell(f)
	case floatField:
		return f.float
	case trueField:
		return true
	}
	return nil
}

// stored returns a user's number in its own format, or nil if it has to be written as the text that it shows.
func (b *Book) stored(f *Field) any {
	const mostFormats = 200 // Excel takes few more
	switch f.format {
	case nil:
		return nil
	case numfmt.Truth:
		return f.float != 0
	case numfmt.General:
		return f.float
	}
	look := Look{Code: f.format.Code, builtIn: f.format.BuiltIn, face: b.face}
	if _, known := b.styles[look]; !known && len(b.styles) >= mostFormats {
		return nil
	}
	if f.format.Kind != numfmt.Number && f.float == math.Round(f.float*day)/day && f.float > 0 {
		return b.styled(inDays(int64(math.Round(f.float*day))), &look)
	}
	return b.styled(f.float, &look)
}

func (b *Book) styled(value any, look *Look) any {
	if look == nil && b.face == 0 {
		return value
	}
	faced := Look{face: b.face}
	if look != nil {
		faced.Code, faced.builtIn = look.Code, look.builtIn
	}
	return excelize.Cell{StyleID: b.style(faced), Value: value}
}

func (b *Book) style(look Look) int {
	if style, known := b.styles[look]; known {
		return style
	}
	wanted := &excelize.Style{NumFmt: look.builtIn}
	if look.builtIn == 0 && look.Code != "" {
		wanted.CustomNumFmt = new(look.Code)
	}
	if look.Code == textLook.Code {
		wanted.Alignment = &excelize.Alignment{Horizontal: "left", Indent: 1}
	}
	if look.face != 0 {
		b.dress(wanted, look.face)
	}
	style, err := b.file.NewStyle(wanted)
	b.styles[look] = style
	b.ok(err)
	return style
}

// momentCell stores a moment as spreadsheets do, in days since the end of 1899.
func (b *Book) momentCell(f *Field) any {
	const daysBefore1970, firstSoundDay = 25_569, 61 // before that, spreadsheets disagree by a day
	seconds, look := f.value.Units, Look{Code: "hh:mm"}
	if seconds%60 != 0 {
		look.Code += ":ss"
	}
	if f.kind == timeOfDayField {
		return b.styled(inDays((seconds%day+day)%day), &look)
	}
	if seconds += daysBefore1970 * day; seconds < firstSoundDay*day {
		return f.moment()
	}
	look.Code = `ddd\ yyyy\-mm\-dd\ ` + look.Code
	return b.styled(inDays(seconds), cmp.Or(f.look, &look))
}

// inDays errs upwards by up to a fifth of a millisecond where it cannot be exact. LibreOffice keeps 15 digits, and shows
// a time that is a microsecond short of 10:00 as 09:59.
func inDays(seconds int64) float64 {
	const steps = 1e9
	days := float64(seconds) / day
	if math.FMA(days, day, -float64(seconds)) == 0 {
		return days
	}
	return (math.Floor(days*steps) + 2) / steps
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
