package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
)

// Stored is a value as a workbook holds it, where a date counts the days since 1899-12-30. The zero value stands for text.
type Stored struct {
	Number float64
	Format *numfmt.Format
}

// Stored returns what another workbook must hold to show the same cell.
func (c Cell) Stored() Stored {
	if c.Format == nil || c.Temporal() && c.Format.Kind == numfmt.Number {
		return Stored{}
	}
	const day, daysBefore1970 = 24 * 3600, 25_569
	var value float64
	var err error
	switch c.Kind {
	case Text:
		if c.Text == "TRUE" {
			value = 1
		}
	case Number:
		if digits := strings.TrimPrefix(c.Text, "-"); len(digits) > number.FloatDigits && !strings.Contains(digits, ".") {
			return Stored{} // a spreadsheet would round it
		}
		if c.Format.Percent() {
			c.Text += "e-2"
		}
		value, err = strconv.ParseFloat(c.Text, 64)
	case Date:
		var t time.Time
		t, err = time.Parse(time.DateTime[:min(len(c.Text), len(time.DateTime))], c.Text)
		value = float64(t.Unix()+daysBefore1970*day) / day
	default:
		var length time.Duration
		length, err = time.ParseDuration(strings.Replace(strings.Replace(c.Text, ":", "h", 1), ":", "m", 1) + "s")
		value = length.Seconds() / day
	}
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return Stored{}
	}
	return Stored{value, c.Format}
}
