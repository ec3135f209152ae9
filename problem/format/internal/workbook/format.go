package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

const secondsInDay = 24 * 3600

// An epoch is the day that a workbook counts its dates from, in days before 1970.
type epoch int

const (
	epoch1900 epoch = 25_569 // right from March 1900 on, since Excel takes that year for a leap year
	epoch1904 epoch = 24_107
)

// cell returns a stored number as its format means it.
func (from epoch) cell(value string, f *numfmt.Format) table.Cell {
	if f.Kind == numfmt.Number {
		if double, err := strconv.ParseFloat(value, 64); err == nil && f.Percent() {
			value = strconv.FormatFloat(double*100, 'g', number.FloatDigits, 64) // so that it reads like the text 5%
		}
		if _, whole := number.Whole(value); !whole {
			value = asTyped(value)
		}
		return table.Cell{Text: value, Kind: table.Number, Unit: f.Unit, Format: f}
	}
	const lastDay = 2_950_000 // near the year 9999
	days, err := strconv.ParseFloat(value, 64)
	if err != nil || !(math.Abs(days) <= lastDay) {
		return table.Cell{Text: value, Kind: table.Date}
	}
	return from.temporal(days*secondsInDay, f)
}

// temporal returns a date or a time, given in seconds from the epoch.
func (from epoch) temporal(seconds float64, f *numfmt.Format) table.Cell {
	const surelyADate = 10_000 * secondsInDay // nothing lasts 27 years, though a format may hide the date
	switch {
	case seconds >= surelyADate || f.Kind == numfmt.Date && seconds >= secondsInDay:
		moment := clock.Time(math.Round(seconds)) - clock.Time(from)*secondsInDay
		text, midnight := strings.CutSuffix(moment.UTC().Format(time.DateTime), " 00:00:00")
		return table.Cell{Text: text, Kind: table.Date, Midnight: midnight && (f.Timed || f.Kind == numfmt.TimeOfDay), Format: f}
	case f.Kind == numfmt.Elapsed || seconds < 0:
		return table.Cell{Text: showSeconds(seconds), Kind: table.Elapsed, Format: f}
	}
	return table.Cell{Text: showSeconds(seconds), Kind: table.TimeOfDay, Format: f}
}

// showSeconds writes hours, minutes and seconds, to the millisecond that spreadsheets keep.
func showSeconds(seconds float64) string {
	ms := int64(math.Round(math.Abs(seconds) * 1000))
	text := fmt.Sprintf("%02d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
	if seconds < 0 && ms > 0 {
		text = "-" + text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// zonedDate matches a date that names a zone and no time, as XML Schema allows.
var zonedDate = lazyregexp.New(`^(\d{4}-\d\d-\d\d)(?:Z|[-+]\d\d:\d\d)$`)

// isoCell reads a date, a time of day or a duration that is stored as text. A date before 1901 only carries a time,
// counted from 1899-12-30, or from the day after if asExcel is set.
func (from epoch) isoCell(text string, f *numfmt.Format, asExcel bool) table.Cell {
	if q, err := quantity.Parse(text, number.Point, quantity.Workweek{}); err == nil && q.Unit.Time == quantity.Minute && q.Value.Float() < 1e9 {
		return from.temporal(q.Value.Float()*60, f)
	}
	text = zonedDate.ReplaceAllString(text, "$1")
	moment, err := clock.Parse(text, clock.AnyOrder)
	at, dated := moment.Time()
	if err != nil || !dated {
		return table.Cell{Text: text, Kind: table.Date}
	}
	seconds := float64(at) + float64(epoch1900)*secondsInDay
	if asExcel && seconds >= secondsInDay && seconds < 61*secondsInDay {
		seconds -= secondsInDay
	}
	if f.Kind == numfmt.Number || at.UTC().Year() > 1900 {
		asDate := numfmt.Format{Kind: numfmt.Date, Timed: f.Timed}
		cell := epoch1900.temporal(seconds, &asDate)
		// Programs write a bare date as midnight in UTC.
		if cell.Format = f; cell.Kind == table.Date && moment.Zone != "" && (moment.Zone != "UTC" || at%secondsInDay != 0) {
			cell.Text, cell.Midnight = at.UTC().Format(time.DateTime)+" "+string(moment.Zone), false
		}
		return cell
	}
	return epoch1900.temporal(seconds, f)
}

// asTyped returns the digits that the user typed and sees: a file stores 4.35 as 4.3499999999999996. A quotient such as
// 1.3333333333333333 keeps all its digits, from which quantity.Simplest recovers it.
func asTyped(stored string) string {
	exact, err := number.Plain(stored)
	if err == nil && (exact.Digits() <= number.FloatDigits || exact.Places == 0) {
		return exact.String()
	}
	double, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	if exact, err = number.Plain(strconv.FormatFloat(double, 'e', -1, 64)); err != nil {
		return stored
	}
	if short := exact.WithoutFloatNoise(); short.Digits() < number.FloatDigits-2 {
		return short.String()
	}
	return exact.String()
}
