package table

import (
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Editable returns the text from which a person edits the cell. Unlike Shown it keeps a time of 00:00, without which a
// due date would be a day later.
func (c Cell) Editable() string {
	if text := c.AsShown().Text; c.Kind == Date && len(text) == len(time.DateTime) {
		return strings.TrimSuffix(text, ":00")
	}
	return c.Shown()
}

// Retyped returns what a spreadsheet makes of a text that is typed over the cell: a plain number keeps the unit that the
// cell's format shows, and a date at 00:00 stays one of its column's dates.
func (c Cell) Retyped(text string) Cell {
	if value, err := number.Plain(text); err == nil && c.Kind == Number && value.String() == text {
		return Cell{Text: text, Kind: Number, Unit: c.Unit, Format: c.Format}
	}
	if day, midnight := strings.CutSuffix(text, " 00:00"); midnight && c.Midnight {
		if _, err := time.Parse(time.DateOnly, day); err == nil {
			return Cell{Text: day, Kind: Date, Midnight: true, Format: c.Format}
		}
	}
	return Cell{Text: text}
}
