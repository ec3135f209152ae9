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
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// numberFormat is what matters of the way that a number is shown. The zero value shows a plain number.
type numberFormat struct {
	kind  table.Kind // Date, TimeOfDay or Elapsed, if it is one of them
	width uint8      // of a format like 0000
	timed bool       // a Date shows its time of day
	unit  *quantity.Unit
}

var (
	// literals matches the parts of a code that stand for no part of a date: texts, colours and conditions.
	literals = lazyregexp.New(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|standard|am/pm|a/p`)
	// minutes matches an m that is no month.
	minutes = lazyregexp.New(`h[^a-z]*m+|m+[^a-z]*s`)
	thai    = strings.NewReplacer("ว", "d", "ด", "m", "ป", "y", "ช", "h", "น", "m", "ท", "s")
)

func formatOf(code string) numberFormat {
	const longestCode = 255
	if code == "" || len(code) > 4*longestCode {
		return numberFormat{}
	}
	if strings.Trim(code, "0") == "" {
		return numberFormat{width: uint8(min(len(code), 64))}
	}
	fields := literals.ReplaceAllString(thai.Replace(strings.ToLower(code)), "")
	// Some writers leave a unit unquoted, as in 0.0 h. No date shows digits but those of a split second.
	hasDigits := strings.ContainsAny(strings.NewReplacer("s.000", "s", "s.00", "s", "s.0", "s", "s].0", "s]", "s,0", "s").Replace(fields), "#?") ||
		strings.HasPrefix(strings.TrimSpace(fields), "0")
	hasTime := strings.ContainsAny(fields, "hs")
	switch {
	case hasDigits || !strings.ContainsAny(fields, "ymdhs"):
	case strings.Contains(fields, "["):
		return numberFormat{kind: table.Elapsed}
	case strings.ContainsAny(minutes.ReplaceAllString(fields, ""), "ym") || strings.Contains(fields, "ddd") || !hasTime:
		return numberFormat{kind: table.Date, timed: hasTime}
	case strings.Contains(fields, "d") || !strings.Contains(fields, "h"):
		return numberFormat{kind: table.Elapsed} // d h:mm, or mm:ss
	default:
		return numberFormat{kind: table.TimeOfDay}
	}
	unit := quantity.InNumberFormat(code)
	if unit == (quantity.Unit{}) {
		unit, _ = quantity.ParseUnit(strings.Trim(fields, "0#?,. "))
	}
	if unit == (quantity.Unit{}) || unit.Other == "%" {
		return numberFormat{} // a percentage is stored as the fraction that it is
	}
	return numberFormat{unit: &unit}
}

const secondsInDay = 24 * 3600

// An epoch is the day that a workbook counts its dates from, in days before 1970.
type epoch int

const (
	epoch1900 epoch = 25_569 // right from March 1900 on, since Excel takes that year for a leap year
	epoch1904 epoch = 24_107
)

// cell returns a stored number as its format means it.
func (f numberFormat) cell(value string, from epoch) table.Cell {
	if f.kind == table.Text {
		if _, whole := number.Whole(value); whole {
			return table.Cell{Text: value, Kind: table.Number, Width: f.width, Unit: f.unit}
		}
		return table.Cell{Text: asTyped(value), Kind: table.Number, Unit: f.unit}
	}
	const lastDay = 2_950_000 // near the year 9999
	days, err := strconv.ParseFloat(value, 64)
	if err != nil || !(math.Abs(days) <= lastDay) {
		return table.Cell{Text: value, Kind: table.Date}
	}
	return f.temporal(days*secondsInDay, from)
}

// temporal returns a date or a time, given in seconds from the epoch.
func (f numberFormat) temporal(seconds float64, from epoch) table.Cell {
	const surelyADate = 10_000 * secondsInDay // nothing lasts 27 years, though a format may hide the date
	switch {
	case seconds >= surelyADate || f.kind == table.Date && seconds >= secondsInDay:
		moment := clock.Time(math.Round(seconds)) - clock.Time(from)*secondsInDay
		text, midnight := strings.CutSuffix(moment.UTC().Format(time.DateTime), " 00:00:00")
		return table.Cell{Text: text, Kind: table.Date, Midnight: midnight && (f.timed || f.kind == table.TimeOfDay)}
	case f.kind == table.Elapsed || seconds < 0:
		return table.Cell{Text: showSeconds(seconds), Kind: table.Elapsed}
	}
	return table.Cell{Text: showSeconds(seconds), Kind: table.TimeOfDay}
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

// isoCell reads a date, a time of day or a duration that is stored as text. A date before 1901 only carries a time,
// counted from 1899-12-30, or from the day after if asExcel is set.
func (f numberFormat) isoCell(text string, asExcel bool) table.Cell {
	if q, err := quantity.Parse(text, number.Point, quantity.Workweek{}); err == nil && q.Unit.Time == quantity.Minute && q.Value.Float() < 1e9 {
		return f.temporal(q.Value.Float()*60, epoch1900)
	}
	moment, err := clock.Parse(text, clock.AnyOrder)
	at, dated := moment.Time()
	if err != nil || !dated {
		return table.Cell{Text: text, Kind: table.Date}
	}
	seconds := float64(at) + float64(epoch1900)*secondsInDay
	if asExcel && seconds >= secondsInDay && seconds < 61*secondsInDay {
		seconds -= secondsInDay
	}
	if f.kind == table.Text || at.UTC().Year() > 1900 {
		f.kind = table.Date
	}
	return f.temporal(seconds, epoch1900)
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
