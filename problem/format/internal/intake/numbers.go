package intake

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// NumberReader reads the numbers of one file and learns its decimal mark from them.
type NumberReader struct {
	Mark     number.Mark // NoMark until the user or the file settles it
	currency rune
	// The first numbers that prove a decimal point or a decimal comma, and the first like 1.234 and like 1,234.
	point, comma, doubtfulPoint, doubtfulComma Sighting
}

// Sighting is a number and where it stands.
type Sighting struct {
	Text string
	Line int
}

// Read returns a cell's value, or an error that completes a sentence like "the length …".
func (n *NumberReader) Read(cell table.Cell, line int) (number.Value, error) {
	if units, ok := number.Whole(cell.Text); ok && !cell.Temporal() {
		return number.Value{Units: units}, nil
	}
	switch {
	case cell.Empty():
		return number.Value{}, errors.New("is missing")
	case cell.Temporal():
		return number.Value{}, fmt.Errorf("%s is a date or a time of day; give a plain number of time units", message.Quote(cell.Text))
	case cell.Text == workbook.Uncalculated:
		return number.Value{}, errors.New("is a formula without a saved value; open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it")
	case cell.Kind == table.Number:
		value, err := number.Plain(cell.Text)
		if err != nil {
			err = fmt.Errorf("%s %w", message.Quote(cell.Text), err)
		}
		return value, err
	}
	spelling, err := number.Parse(cell.Text, n.Mark)
	if err != nil {
		if errors.Is(err, number.ErrSyntax) && number.Is(cell.Text) {
			return number.Value{}, fmt.Errorf("%s %w with %q as the decimal mark", message.Quote(cell.Text), err, n.Mark)
		}
		return number.Value{}, fmt.Errorf("%s %w", message.Quote(cell.Text), err)
	}
	if spelling.Currency != 0 && n.currency != 0 && spelling.Currency != n.currency {
		return number.Value{}, fmt.Errorf("%s is not in %c like the amounts before it", message.Quote(cell.Text), n.currency)
	}
	n.currency = max(n.currency, spelling.Currency)
	n.point.record(spelling.Mark == number.Point, cell.Text, line)
	n.comma.record(spelling.Mark == number.Comma, cell.Text, line)
	n.doubtfulPoint.record(spelling.Doubt == number.Point, cell.Text, line)
	n.doubtfulComma.record(spelling.Doubt == number.Comma, cell.Text, line)
	return spelling.Value, nil
}

func (s *Sighting) record(seen bool, text string, line int) {
	if seen && s.Text == "" {
		*s = Sighting{text, line}
	}
}

// Settled runs read, which takes 1.234 and 1,234 as English. If it met such a number, the file's other numbers must
// bear that out, or prove a decimal comma, and then read runs again.
func (r *Reader) Settled(t *table.Table, read func() error) error {
	before := r.Notebook
	err := read()
	n := r.Numbers
	doubt := n.doubtfulComma
	if doubt.Text == "" {
		doubt = n.doubtfulPoint
	}
	switch {
	case doubt.Text == "":
		if n.comma.Text != "" {
			r.Note(n.comma.Line, "read %s and the like with a decimal comma", message.Quote(n.comma.Text))
		}
	case n.comma.Text != "" && n.point.Text == "":
		r.Notebook, r.Numbers = before, NumberReader{Mark: number.Comma}
		r.Note(doubt.Line, "in %s a point groups thousands and a comma begins the decimals, as %s shows; pass --decimal to change that",
			message.Quote(doubt.Text), message.Quote(n.comma.Text))
		return read()
	case err != nil:
	case n.comma.Text == "" && n.point.Text != "":
		if n.doubtfulComma.Text != "" {
			r.Note(doubt.Line, "read the comma in %s as grouping thousands, since %s has a decimal point", message.Quote(doubt.Text), message.Quote(n.point.Text))
		}
	case n.comma.Text == "" && n.doubtfulComma.Text == "" && t.Separator != ';' && t.Sheet == "":
		// Semicolons, and numbers stored as text in a workbook, are signs of a country where points group thousands.
		if t.Separator != ',' && !t.Bare {
			r.Note(doubt.Line, "read %s with a decimal point; pass --decimal comma if points group thousands", message.Quote(doubt.Text))
		}
	default:
		return &source.Error{Line: doubt.Line, Err: message.Ask(0, message.Quote(doubt.Text)+" could be a fraction or thousands",
			message.Answer("one and a half is 1.5", "--decimal", "point"), message.Answer("one and a half is 1,5", "--decimal", "comma"),
		).Advising("", "; pass --decimal point or --decimal comma")}
	}
	return err
}

// PositionOf reads a position, also as a program with only floats writes it.
func PositionOf(text string) (int64, bool) {
	return number.Whole(strings.TrimSuffix(strings.TrimSpace(text), ".0"))
}

// Familiar reads a short decimal that shows nothing new about the file's decimal mark, as nearly all in a large file do.
func (n *NumberReader) Familiar(cell *table.Cell) (value number.Value, ok bool) {
	const longest = number.FloatDigits - 3 // a longer one may be a formula's fraction
	text, at := cell.Text, -1
	if len(text) > longest || cell.Temporal() || cell.Unit != nil {
		return value, false
	}
	for i := range len(text) {
		switch digit := text[i] - '0'; {
		case digit <= 9:
			value.Units = 10*value.Units + int64(digit)
		case at >= 0 || i == 0 || i == len(text)-1:
			return value, false
		default:
			at = i
		}
	}
	if at < 0 {
		return value, text != ""
	}
	mark, places := number.Mark(text[at]), len(text)-1-at
	switch {
	case cell.Kind == table.Number:
		ok = mark == number.Point
	case n.Mark != number.NoMark:
		ok = mark == n.Mark
	case mark == number.Point:
		ok = n.point.Text != "" && (places != 3 || n.doubtfulPoint.Text != "")
	case mark == number.Comma:
		ok = n.comma.Text != "" && places != 3
	}
	return number.New(value.Units, places), ok
}
