package encode

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Face is how a cell of a Grid is set. The zero value leaves that to the workbook.
type Face uint8

// The faces. Those from Bold on count as stressed in a table.Tally.
const (
	Remark Face = iota + 1 // it runs on over the cells at its right
	Body                   // ruled and wrapped, like all but the last
	Bold
	Italic
	Aside // Italic, but it runs on
	Heading
	RightHeading // over numbers
	Title
)

// PointSize is that of every face but Title. Widths count digits of this size.
const PointSize = 11

// As returns the field in a face of its own.
func (f Field) As(face Face) Field {
	f.face = face
	return f
}

// Dated returns a field that is a Moment with a date in another look.
func (f Field) Dated(look *Look) Field {
	if f.kind == dateField {
		f.look = look
	}
	return f
}

// Text returns a text as it shows, and "" for any other field.
func (f Field) Text() string { return f.text }

// Stressed reports whether the field has a face of its own that is bold or italic.
func (f Field) Stressed() bool { return f.face >= Bold }

// Absent reports whether the field has no value.
func (f Field) Absent() bool { return f.kind == absentField }

// Wraps reports whether the field is a text, which may take several lines.
func (f Field) Wraps() bool { return f.kind == textField && f.format == nil }

// Width returns about how many digits wide the field shows, and whether it can wrap. A number that does not fit its
// column shows as ####.
func (f Field) Width() (width int, wraps bool) {
	code := cmp.Or(f.look, &Look{}).Code
	switch {
	case f.format != nil && f.format.Kind != numfmt.Number:
		return dateWidth(f.format.Code), false
	case f.kind == textField:
		return uniseg.StringWidth(f.text), f.format == nil
	case f.kind == dateField:
		return dateWidth(cmp.Or(code, "ddd yyyy-mm-dd hh:mm:ss")), false
	case f.kind == exactField && code != "":
		// A look is digits with thousands marks, perhaps decimals, and perhaps a unit in quotes.
		whole, _, _ := strings.Cut(f.value.String(), ".")
		return len(whole) + (len(whole)-1)/3 + utf8.RuneCountInString(strings.TrimPrefix(code, "#,##0")) - strings.Count(code, `"`), false
	}
	return len(f.append(nil, func(line []byte, text string) []byte { return append(line, text...) })), false
}

var dateWords = strings.NewReplacer("dddd", "Wednesday", "mmmm", "September", "ddd", "Wed", "mmm", "Sep", "dd", "00", "mm", "00", "hh", "00",
	"d", "00", "m", "00", "h", "00", `\`, "", `"`, "", ";@", "", "am/pm", "AM")

func dateWidth(code string) int {
	if _, rest, found := strings.Cut(code, "]"); found && strings.HasPrefix(code, "[$") {
		code = rest
	}
	return utf8.RuneCountInString(dateWords.Replace(strings.ToLower(code)))
}

// dress adds a face to a style.
func (b *Book) dress(style *excelize.Style, face Face) {
	font := &excelize.Font{Family: cmp.Or(b.font.Family, "Calibri"), Size: PointSize, Italic: face == Italic || face == Aside}
	font.Bold = face >= Bold && !font.Italic
	if style.Font = font; face == Title {
		font.Size = 14
	}
	if face == Title || face == Remark {
		return
	}
	style.Alignment = cmp.Or(style.Alignment, &excelize.Alignment{})
	style.Alignment.Vertical, style.Alignment.WrapText = "center", face != Aside
	style.Border = []excelize.Border{{Type: "bottom", Color: "BBBBBB", Style: 1}}
	if face >= Heading {
		style.Border[0].Color, style.Alignment.Vertical = "000000", "bottom"
	}
	if face == RightHeading {
		style.Alignment.Horizontal, style.Alignment.Indent = "right", 0
	}
}

// Grid is a sheet whose rows the caller lays out.
type Grid struct {
	*Sheet
	name   string
	breaks int
}

// Layout is the frame of a Grid.
type Layout struct {
	Widths []int
	Frozen int  // the rows that stay in view
	Texts  bool // what is typed into it stays text
	Paper  bool // it prints across the page, and one page wide
}

// Grid adds a sheet.
func (b *Book) Grid(name string, layout Layout) *Grid {
	const mostSized = 100 // as in setColumns
	b.begin(name)
	if layout.Paper {
		b.fitToPage(name)
		b.ok(b.file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: "&R&11&P / &N"}))
		b.ok(b.file.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{Bottom: new(0.6), Footer: new(0.3)}))
	}
	stream, err := b.file.NewStreamWriter(name)
	s := &Sheet{book: b, stream: stream, tally: b.tallies[name]}
	if b.sheets = append(b.sheets, s); !b.ok(err) {
		return &Grid{Sheet: s, name: name}
	}
	// A sheet counts its widths in the workbook's first font.
	scale := PointSize / cmp.Or(b.font.Size, PointSize)
	for i := min(len(layout.Widths), mostSized) - 1; i >= 0; i-- {
		b.ok(stream.SetColWidth(i+1, i+1, min(float64(layout.Widths[i])*scale, excelize.MaxColumnWidth)))
		if layout.Texts {
			b.ok(stream.SetColStyle(i+1, i+1, b.style(*textLook)))
		}
	}
	if layout.Frozen > 0 {
		b.ok(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: layout.Frozen, TopLeftCell: fmt.Sprint("A", layout.Frozen+1), ActivePane: "bottomLeft"}))
	}
	return &Grid{Sheet: s, name: name}
}

// Line is how a row of a Grid is set.
type Line struct {
	Number int // from 1, or 0 for the next
	Face   Face
	Height int // in points, or 0 to leave it to the spreadsheet
	Hidden bool
}

// Put adds a row.
func (g *Grid) Put(line Line, fields ...Field) {
	g.rows, g.face = max(g.rows, line.Number-1), line.Face
	g.styledRow(fields, excelize.RowOpts{Height: float64(min(line.Height, excelize.MaxRowHeight)), Hidden: line.Hidden})
}

// Lines returns the number of the last row.
func (g *Grid) Lines() int { return g.rows }

// Merge joins a range of cells. Its lines count from 1 and its columns from 0.
func (g *Grid) Merge(top, left, bottom, right int) {
	if g.book.err == nil {
		g.book.ok(g.stream.MergeCell(fmt.Sprint(table.Letters(left), top), fmt.Sprint(table.Letters(right), bottom)))
	}
}

// NewPage makes the next row begin a page.
func (g *Grid) NewPage() {
	const mostBreaks = 1023 // that Excel takes
	if g.breaks++; g.breaks <= mostBreaks && g.book.err == nil {
		g.book.ok(g.stream.InsertPageBreak(fmt.Sprint("A", g.rows+1)))
	}
}

// Filter makes the rows so far a table with filters, under a header that is repeated on each page.
func (g *Grid) Filter(header, columns int) {
	g.book.ok(g.book.file.AutoFilter(g.name, fmt.Sprintf("A%d:%s%d", header, table.Letters(columns-1), g.rows), nil))
	g.define("_xlnm.Print_Titles", fmt.Sprintf("$%d:$%[1]d", header))
}

// Print says that only the first columns go on paper, from a line on.
func (g *Grid) Print(top, columns int) {
	g.define("_xlnm.Print_Area", fmt.Sprintf("$A$%d:$%s$%d", top, table.Letters(columns-1), max(g.rows, top)))
}

func (g *Grid) define(name, cells string) {
	g.book.ok(g.book.file.SetDefinedName(&excelize.DefinedName{Name: name, RefersTo: "'" + g.name + "'!" + cells, Scope: g.name}))
}

// count adds a cell, as excelize takes it, to the sheet's tally.
func (s *Sheet) count(column int, value any, f *Field, stressed bool) {
	if cell, styled := value.(excelize.Cell); styled {
		value = cell.Value
	}
	switch value := value.(type) {
	case nil:
		return
	case float64:
		s.tally.AddNumber(column, value)
	case int64:
		s.tally.AddNumber(column, float64(value))
	case bool:
		s.tally.AddNumber(column, map[bool]float64{true: 1}[value])
	case string:
		if s.tally.AddText(column, value); value == "" {
			return
		}
	default:
		s.tally.AddText(column, f.text)
	}
	if stressed {
		s.tally.Stressed++
	}
}
