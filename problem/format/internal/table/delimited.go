package table

import (
	"strings"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// Separator is the ASCII character between cells, or one of the constants.
type Separator byte

// The separators that are not one character.
const (
	Unknown   Separator = 0
	WholeLine Separator = '\n' // a line is one cell
	Blanks    Separator = ' '  // any run of spaces and tabs
	WideGaps  Separator = '\v' // a tab, or two or more spaces
)

// Aligned reports whether the separator is white space, which cannot mark an empty cell.
func (s Separator) Aligned() bool { return s == Blanks || s == WideGaps }

// MaxColumns is the width of a spreadsheet, and of any table.
const MaxColumns = 16_384

// Dialect is how a text file is cut into cells.
type Dialect struct {
	Separator  Separator
	Terminated bool // lines end in a semicolon that is not the separator
	MaxCells   int  // in a row
}

// Table cuts text into cells. Unlike encoding/csv it takes every line end and aligned columns, keeps quoted text
// exactly, and allocates nothing for a row.
func (d Dialect) Table(text string) *Table {
	return &Table{Separator: d.Separator, Open: func() Rows { return d.open(text) }}
}

func (d Dialect) open(text string) *splitter {
	s := &splitter{Dialect: d, text: text, line: 1}
	s.class[' '], s.class['\t'] = padding, padding
	switch d.Separator {
	case Blanks, WideGaps:
		s.class[' '], s.class['\t'] = padding|stop, padding|stop
	default:
		s.class[d.Separator] = stop
	}
	s.class['\r'], s.class['\n'] = stop|lineEnd, stop|lineEnd
	for b := range s.class {
		if b <= ' ' || b >= utf8.RuneSelf || b == '"' || b == '\'' || b == ';' {
			s.class[b] |= wrapping
		}
	}
	return s
}

type byteClass uint8

const (
	padding byteClass = 1 << iota // skipped around a cell
	stop                          // ends an unquoted cell
	lineEnd
	wrapping // at either end of a cell, it may not be part of the text
)

type splitter struct {
	Dialect
	text     string
	at, line int
	width    int // of the row before
	class    [256]byteClass
}

func (s *splitter) Next(row *Row) (bool, error) {
	for s.at < len(s.text) {
		row.Line, row.Cells = s.line, row.Cells[:0]
		if err := s.split(row); err != nil {
			return false, err
		}
		if beginsPlainly(row) || !decoration(row) {
			return true, nil
		}
	}
	return false, nil
}

// split reads the cells of one line and its end. It is the inner loop of reading, hence the local copies.
func (s *splitter) split(row *Row) error {
	text, at, class, cells := s.text, s.at, &s.class, row.Cells
	aligned := s.Separator.Aligned()
	for {
		for at < len(text) && class[text[at]]&padding != 0 {
			at++
		}
		start := at
		var seen byteClass
		for ; at < len(text); at++ {
			c := class[text[at]]
			if c&stop != 0 && (s.Separator != WideGaps || !s.loneSpace(at)) {
				break
			}
			seen |= c
		}
		cell := text[start:at]
		if aligned && cell == "" {
			break
		}
		if seen&wrapping != 0 && (class[cell[0]]|class[cell[len(cell)-1]])&wrapping != 0 {
			var err error
			if cell, at, err = s.unwrap(start, at, len(cells)); err != nil {
				return err
			}
		}
		if len(cells) == s.MaxCells {
			return source.Errorf(row.Line, "the row has more than %d cells", s.MaxCells)
		}
		cells = append(cells, Cell{}) // and the text apart, which spares a copy of the whole cell
		cells[len(cells)-1].Text = cell
		if at == len(text) || class[text[at]]&lineEnd != 0 {
			break
		}
		if !aligned {
			at++
		}
	}
	if at+1 < len(text) && text[at] == '\r' && text[at+1] == '\n' {
		at++
	}
	row.Cells, s.at, s.line, s.width = cells, at+1, s.line+1, len(cells)
	return nil
}

func (s *splitter) skipPadding(at int) int {
	for at < len(s.text) && s.class[s.text[at]]&padding != 0 {
		at++
	}
	return at
}

func (s *splitter) endsLine(at int) bool {
	return at == len(s.text) || s.class[s.text[at]]&lineEnd != 0
}

func (s *splitter) loneSpace(at int) bool {
	return s.text[at] == ' ' && at+1 < len(s.text) && s.class[s.text[at+1]]&stop == 0
}

// unwrap takes the padding, quotes and guards off a cell, and returns where it really ends.
func (s *splitter) unwrap(start, end, column int) (string, int, error) {
	if s.text[start] == '"' && !s.isDitto(start, end, column) {
		closing := closingQuote(s.text, start)
		if closing < 0 {
			return "", 0, source.Errorf(s.line, "a quotation mark opens a cell and is never closed")
		}
		after := s.skipPadding(closing + 1)
		if s.Terminated && strings.HasPrefix(s.text[after:], ";") {
			after = s.skipPadding(after + 1)
		}
		// In a cell like "A" frame, the marks are part of the text.
		if s.endsLine(after) || s.class[s.text[after]]&stop != 0 || s.Separator.Aligned() && after > closing+1 {
			cell := s.text[start+1 : closing]
			s.line += source.CountLineEnds(cell)
			return Unguard(strings.ReplaceAll(cell, `""`, `"`)), after, nil
		}
	}
	cell := strings.TrimSpace(s.text[start:end])
	if s.Terminated && s.endsLine(s.skipPadding(end)) {
		cell = strings.TrimRight(cell, "; ")
	}
	// Exports write ="0042" to keep a spreadsheet from dropping the zeros.
	if inner, found := strings.CutPrefix(cell, `="`); found && strings.IndexByte(inner, '"') == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1], end, nil
	}
	return Unguard(cell), end, nil
}

// isDitto reports whether a quotation mark stands alone for "as above", and opens no cell. That is so if its row is then
// as wide as the one before, and any next mark stands alone too.
func (s *splitter) isDitto(start, end, column int) bool {
	if s.Separator.Aligned() || strings.TrimSpace(s.text[start:end]) != `"` {
		return false
	}
	rest := s.text[end:]
	if at := strings.IndexAny(rest, "\r\n"); at >= 0 {
		rest = rest[:at]
	}
	next := closingQuote(s.text, start)
	return column+1+strings.Count(rest, string(s.Separator)) == s.width && (next < 0 || s.class[s.text[next-1]]&stop != 0)
}

func closingQuote(text string, opening int) int {
	for at := opening + 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next; !strings.HasPrefix(text[at:], `""`) {
			return at
		}
	}
}

// beginsPlainly reports whether a row begins with a digit or a letter, as nearly all do.
func beginsPlainly(row *Row) bool {
	if len(row.Cells) == 0 || row.Cells[0].Text == "" {
		return false
	}
	first := row.Cells[0].Text[0]
	return first-'0' <= 9 || first|0x20-'a' < 26
}

// decoration reports whether a row is blank, a code fence or a ruled line.
func decoration(row *Row) bool {
	for _, cell := range row.Cells {
		if ruled := len(cell.Text) >= 3 && strings.TrimLeft(cell.Text, "-=+: ") == ""; !ruled && !cell.Empty() {
			return len(row.Cells) == 1 && strings.HasPrefix(cell.Text, "```")
		}
	}
	return true
}
