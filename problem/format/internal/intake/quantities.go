package intake

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// Quantity returns a cell's number with the unit that the cell itself states, or an error that completes a sentence
// like "the length …". Like Read, it learns the file's decimal mark.
func (n *NumberReader) Quantity(cell table.Cell, line int, week quantity.Workweek) (quantity.Spelling, error) {
	mark := n.Mark
	switch {
	case cell.Empty():
		return quantity.Spelling{}, errors.New("is missing")
	case cell.Kind == table.Date:
		return quantity.Spelling{}, fmt.Errorf("%s is a date, and not a number", message.Quote(cell.Text))
	case cell.Text == workbook.Uncalculated:
		_, err := n.Read(cell, line)
		return quantity.Spelling{}, err
	case cell.Kind != table.Text:
		mark = number.Point
	}
	s, err := quantity.Parse(cell.Text, mark, week)
	if err == nil && cell.Unit != nil {
		s.Quantity, err = s.Under(*cell.Unit)
	}
	switch {
	case errors.Is(err, number.ErrSyntax) && quantity.Is(cell.Text):
		return s, fmt.Errorf("%s %w with %q as the decimal mark", message.Quote(cell.Text), err, mark)
	case err != nil:
		return s, fmt.Errorf("%s %w", message.Quote(cell.Text), err)
	}
	n.point.record(s.Mark == number.Point, cell.Text, line)
	n.comma.record(s.Mark == number.Comma, cell.Text, line)
	n.doubtfulPoint.record(s.Doubt == number.Point, cell.Text, line)
	n.doubtfulComma.record(s.Doubt == number.Comma, cell.Text, line)
	return s, nil
}
