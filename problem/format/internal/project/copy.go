package project

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// typist turns text into the numbers and dates that a spreadsheet would make of it. The zero value leaves all as text.
type typist struct {
	on      bool
	dates   clock.Order
	mark    string // the decimal mark, or "" if it is in doubt
	formats map[string]*numfmt.Format
}

var (
	plainNumber = lazyregexp.New(`^-?(?:0|[1-9]\d*)(?:([.,])(\d+))?$`)
	plainDate   = lazyregexp.New(`^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})(?:[ T]\d\d?:\d\d(:\d\d)?)?$`)
)

// over returns the typist for a table, whose own numbers show its decimal mark.
func (y typist) over(t *table.Table) typist {
	marks := map[string]bool{".": t.Separator == ','}
	_ = eachRow(t, func(row *table.Row) { // the copy meets the error again
		for _, cell := range row.Cells {
			if parts := plainNumber.FindStringSubmatch(strings.TrimSpace(cell.Text)); parts != nil && len(parts[2]) != 3 {
				marks[parts[1]] = true
			}
		}
	})
	if y.mark, y.formats = "", map[string]*numfmt.Format{}; marks["."] != marks[","] {
		y.mark = map[bool]string{true: ".", false: ","}[marks["."]]
	}
	return y
}

func (y typist) field(cell table.Cell) encode.Field {
	stored := cell.Stored()
	if y.on && cell.Format == nil && cell.Kind == table.Text {
		stored = y.stored(strings.TrimSpace(cell.Text))
	}
	return encode.Cell(cell.Text, stored)
}

func (y typist) stored(text string) table.Stored {
	format := func(code string) *numfmt.Format {
		if y.formats[code] == nil {
			y.formats[code] = numfmt.Parse(code)
		}
		return y.formats[code]
	}
	if parts := plainNumber.FindStringSubmatch(text); parts != nil && len(text) <= number.FloatDigits && (parts[1] == "" || parts[1] == y.mark) {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // the pattern admits nothing else
		if strings.HasSuffix(parts[2], "0") {
			return table.Stored{Number: value, Format: format("0." + strings.Repeat("0", len(parts[2])))}
		}
		return table.Stored{Number: value, Format: numfmt.General}
	}
	parts := plainDate.FindStringSubmatch(text)
	if parts == nil {
		return table.Stored{}
	}
	moment, err := clock.Parse(text, y.dates)
	at, _ := moment.Time()
	if err != nil || at < 0 {
		return table.Stored{}
	}
	code := `yyyy\-mm\-dd`
	if !moment.Bare() {
		code += `\ hh:mm` + map[bool]string{true: ":ss"}[parts[1] != ""]
	}
	return table.Cell{Text: at.UTC().Format("2006-01-02 15:04:05"), Kind: table.Date, Format: format(code)}.Stored()
}

// merge is a range of merged cells, with lines from 1 and columns from 0.
type merge struct{ top, left, bottom, right int }

// copyTable writes the cells of a table where they stood. Only a text file's get their types from the typist.
func copyTable(book *encode.Book, name string, t *table.Table, y typist) error {
	if y.on = y.on && t.Sheet == ""; y.on {
		y = y.over(t)
	}
	top, err := t.Top()
	layout, header := frameOf(top, y)
	sheet := book.Grid(name, layout)
	var fields []encode.Field
	var merges []merge
	reaching := map[int]int{} // by its first column, the last range
	err = cmp.Or(err, eachRow(t, func(row *table.Row) {
		fields = fields[:0]
		for column, cell := range row.Cells {
			fields = append(fields, encode.Field{})
			switch {
			case !cell.Merged:
				fields[column] = y.field(cell)
				if delete(reaching, column); cell.Text != "" && t.Sheet != "" {
					reaching[column], merges = len(merges), append(merges, merge{row.Line, column, row.Line, column})
				}
			case cell.Across:
				if last := len(merges) - 1; last >= 0 && merges[last].top == row.Line && merges[last].right == column-1 {
					merges[last].right = column
				}
			default:
				if at, open := reaching[column]; open {
					merges[at].bottom = row.Line
				}
			}
		}
		line := encode.Line{Number: row.Line, Hidden: row.Hidden}
		if row.Line == header {
			line.Face = encode.Heading
		}
		sheet.Put(line, fields...)
	}))
	for _, m := range merges {
		if m.bottom > m.top || m.right > m.left {
			sheet.Merge(m.top, m.left, m.bottom, m.right)
		}
	}
	return err
}

// frameOf sizes the columns by the top rows. It takes the first row that is as wide as any for the header, if it is mostly words.
func frameOf(top []table.Row, y typist) (layout encode.Layout, header int) {
	const least, most, mostFrozen = 10, 40, 8
	for _, row := range top {
		for column, cell := range row.Cells {
			if column == len(layout.Widths) {
				layout.Widths = append(layout.Widths, least)
			}
			width, _ := y.field(cell).Width()
			layout.Widths[column] = max(layout.Widths[column], min(width+3, most))
		}
	}
	if at := slices.IndexFunc(top, func(row table.Row) bool { return len(row.Cells) == len(layout.Widths) }); at >= 0 {
		if numbers, words := top[at].Count(); words > numbers && top[at].Line <= mostFrozen {
			header = top[at].Line
		}
	}
	layout.Frozen = header
	return layout, header
}

// copyText writes a line to each row. A long one goes on in the cells at its right.
func copyText(book *encode.Book, name, text string) {
	sheet := book.Grid(name, encode.Layout{Widths: []int{120}, Texts: true})
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		var fields []encode.Field
		for line = strings.TrimSuffix(line, "\n"); line != ""; {
			cut := min(len(line), cellBytes)
			for cut < len(line) && !utf8.RuneStart(line[cut]) {
				cut++
			}
			fields, line = append(fields, encode.Words(line[:cut])), line[cut:]
		}
		sheet.Put(encode.Line{}, fields...)
	}
}
