package flow

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem"
)

// Figure gives a number with every digit, and with thousands marks if the task has units.
func (t Task) Figure(digits string) string {
	if !t.HasUnits() {
		return digits
	}
	end := len(digits)
	if point := strings.IndexByte(digits, '.'); point >= 0 {
		end = point
	}
	for first := len(digits) - len(strings.TrimPrefix(digits, "-")); end-first > 3; {
		end -= 3
		digits = digits[:end] + "," + digits[end:]
	}
	return digits
}

// Money gives a cost with every digit and its currency, as in "1,250.50 EUR".
func (t Task) Money(cost problem.Cost) string { return t.priced(t.Units.Cost(cost).String()) }

// Price is Money for a person: a cost in a currency that has no finite decimal is rounded to cents, or to as many
// places as keep it apart from the costs shown beside it.
func (t Task) Price(cost problem.Cost, beside ...problem.Cost) string {
	if t.Units.Currency() == "" {
		return t.Money(cost)
	}
	rounded := chartUnits(t.Units).Rounded(cost, beside...)
	places, _ := rounded.FloatPrec()
	return t.priced(rounded.FloatString(places))
}

func (t Task) priced(digits string) string {
	if _, fraction, _ := strings.Cut(digits, "."); len(fraction) == 1 && t.Units.Currency() != "" {
		digits += "0"
	}
	return withUnit(t.Figure(digits), t.Units.Currency())
}

// Span gives a length of time with its unit, as in "90 min".
func (t Task) Span(length problem.Time) string {
	return withUnit(t.Figure(t.Units.Time(length).String()), t.Units.TimeUnit())
}

// Duration is Span for a person: a long decimal is rounded to two places, or to two digits if it is small.
func (t Task) Duration(length problem.Time) string {
	digits := t.Units.Time(length).String()
	if whole, fraction, _ := strings.Cut(digits, "."); len(fraction) > 3 && t.HasUnits() {
		places := 2
		if whole == "0" {
			places += len(fraction) - len(strings.TrimLeft(fraction, "0"))
		}
		exact, _ := new(big.Rat).SetString(digits)
		digits = exact.FloatString(places)
	}
	return withUnit(t.Figure(digits), t.Units.TimeUnit())
}

func withUnit(figure, unit string) string {
	if unit == "" {
		return figure
	}
	return figure + " " + unit
}

// StartAt gives the moment at which work begins: by the clock if there is one, and else as the time since 0.
func (t Task) StartAt(moment problem.Time) string {
	if clock, clocked := t.Units.Clock(); clocked {
		return t.ClockTime(clock.Start(moment), time.DateOnly)
	}
	return t.Span(moment)
}

// EndAt is StartAt for an end or a due date. At closing time it stays on that day, where a start is the next morning.
func (t Task) EndAt(moment problem.Time) string {
	if clock, clocked := t.Units.Clock(); clocked {
		return t.ClockTime(clock.End(moment), time.DateOnly)
	}
	return t.Span(moment)
}

// Window gives a due date, or a window as "9..11".
func (t Task) Window(w problem.Window) string {
	if clock, clocked := t.Units.Clock(); clocked && w.From == w.To {
		return t.ClockTime(clock.Due(w.To), time.DateOnly)
	}
	if w.From == w.To {
		return t.EndAt(w.To)
	}
	return t.EndAt(w.From) + ".." + t.EndAt(w.To)
}

// DueText gives the due date or window of all jobs, or "" where they have their own.
func (t Task) DueText() string {
	if window, common := t.CommonDue(); common {
		return t.Window(window)
	}
	return ""
}

// Break gives a break as --break takes it.
func (t Task) Break(b problem.Break) string {
	text := t.StartAt(b.From) + ".." + t.EndAt(b.To)
	if b.Machine != problem.AllMachines {
		text += "@" + t.MachineLabel(b.Machine)
	}
	return text
}

// ClockTime gives a reading of the task's clock, with the date in a layout of package time. If the clock knows no
// dates, it counts the days since the start: "02:00+1d".
func (t Task) ClockTime(at time.Time, dateLayout string) string {
	if at.IsZero() {
		return "after the year 9999"
	}
	clock, _ := t.Units.Clock()
	layout := "15:04"
	if at.Second() != 0 {
		layout = time.TimeOnly
	}
	if clock.Dated() {
		return at.Format(dateLayout + " " + layout)
	}
	const day = 24 * time.Hour
	if days := at.Truncate(day).Sub(clock.Start(0).Truncate(day)) / day; days != 0 {
		return fmt.Sprintf("%s%+dd", at.Format(layout), days)
	}
	return at.Format(layout)
}
