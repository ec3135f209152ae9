package format

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// numberReader reads the numbers of one file and learns its decimal mark from them.
type numberReader struct {
	mark     number.Mark // NoMark until the user or the file settles it
	currency rune
	// The first numbers that prove a decimal point or a decimal comma, and the first like 1.234 and like 1,234.
	point, comma, doubtfulPoint, doubtfulComma sighting
}

type sighting struct {
	text string
	line int
}

// read returns a cell's value, or an error that completes a sentence like "the length …".
func (n *numberReader) read(cell table.Cell, line int) (number.Value, error) {
	if units, ok := number.Whole(cell.Text); ok && cell.Kind != table.Date {
		return number.Value{Units: units}, nil
	}
	switch {
	case cell.Empty():
		return number.Value{}, errors.New("is missing")
	case cell.Kind == table.Date:
		return number.Value{}, fmt.Errorf("%s is a date or a time of day; give a plain number of time units", quote(cell.Text))
	case cell.Text == workbook.Uncalculated:
		return number.Value{}, errors.New("is a formula without a saved value; open the workbook in a spreadsheet and save it")
	case cell.Kind == table.Number:
		value, err := number.Plain(cell.Text)
		if err != nil {
			err = fmt.Errorf("%s %w", quote(cell.Text), err)
		}
		return value, err
	}
	spelling, err := number.Parse(cell.Text, n.mark)
	if err != nil {
		if errors.Is(err, number.ErrSyntax) && number.Is(cell.Text) {
			return number.Value{}, fmt.Errorf("%s %w with %q as the decimal mark", quote(cell.Text), err, n.mark)
		}
		return number.Value{}, fmt.Errorf("%s %w", quote(cell.Text), err)
	}
	if spelling.Currency != 0 && n.currency != 0 && spelling.Currency != n.currency {
		return number.Value{}, fmt.Errorf("%s is not in %c like the amounts before it", quote(cell.Text), n.currency)
	}
	n.currency = max(n.currency, spelling.Currency)
	n.point.record(spelling.Mark == number.Point, cell.Text, line)
	n.comma.record(spelling.Mark == number.Comma, cell.Text, line)
	n.doubtfulPoint.record(spelling.Doubt == number.Point, cell.Text, line)
	n.doubtfulComma.record(spelling.Doubt == number.Comma, cell.Text, line)
	return spelling.Value, nil
}

func (s *sighting) record(seen bool, text string, line int) {
	if seen && s.text == "" {
		*s = sighting{text, line}
	}
}

// settled runs read, which takes 1.234 and 1,234 as English. If it met such a number, the file's other numbers must
// bear that out, or prove a decimal comma, and then read runs again.
func (r *reader) settled(t *table.Table, read func() error) error {
	before := r.notebook
	err := read()
	n := r.numbers
	doubt := n.doubtfulComma
	if doubt.text == "" {
		doubt = n.doubtfulPoint
	}
	switch {
	case doubt.text == "":
		if n.comma.text != "" {
			r.note(n.comma.line, "read %s and the like with a decimal comma", quote(n.comma.text))
		}
	case n.comma.text != "" && n.point.text == "":
		r.notebook, r.numbers = before, numberReader{mark: number.Comma}
		r.note(doubt.line, "read %s with a decimal comma, as %s shows; pass --decimal to change that", quote(doubt.text), quote(n.comma.text))
		return read()
	case err != nil:
	case n.comma.text == "" && n.point.text != "":
		if n.doubtfulComma.text != "" {
			r.note(doubt.line, "read the comma in %s as grouping thousands, since %s has a decimal point", quote(doubt.text), quote(n.point.text))
		}
	case n.comma.text == "" && n.doubtfulComma.text == "" && t.Separator != ';' && t.Sheet == "":
		// Semicolons, and numbers stored as text in a workbook, are signs of a country where points group thousands.
		if t.Separator != ',' && !t.Bare {
			r.note(doubt.line, "read %s with a decimal point; pass --decimal comma if points group thousands", quote(doubt.text))
		}
	default:
		return source.Errorf(doubt.line, "%s could be a fraction or thousands; pass --decimal point or --decimal comma", quote(doubt.text))
	}
	return err
}
