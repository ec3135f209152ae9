package quantity

import (
	"cmp"
	"fmt"
)

// TimeUnit is a unit of time. Longer units are greater, up to Week.
type TimeUnit uint8

// The units of time. Those after Week have no fixed length, and convert only to themselves.
const (
	NoTime TimeUnit = iota
	Millisecond
	Second
	Minute
	Hour
	Day
	Week
	Shift
	Slot
	Fortnight
	Month
	Quarter
	Year
)

var timeUnits = [...]struct{ symbol, plural string }{
	NoTime: {}, Millisecond: {"ms", "milliseconds"}, Second: {"s", "seconds"}, Minute: {"min", "minutes"},
	Hour: {"h", "hours"}, Day: {"d", "days"}, Week: {"week", "weeks"}, Shift: {"shift", "shifts"},
	Slot: {"slot", "slots"}, Fortnight: {"fortnight", "fortnights"}, Month: {"month", "months"}, Quarter: {"quarter", "quarters"}, Year: {"year", "years"},
}

// String returns the unit's symbol, such as "min", which ParseUnit reads.
func (u TimeUnit) String() string { return timeUnits[u].symbol }

// Plural returns the unit's name, such as "minutes".
func (u TimeUnit) Plural() string { return timeUnits[u].plural }

// Workweek gives the seconds of work in a day and in a week. The zero value works round the clock.
type Workweek struct{ Day, Week int64 }

// Seconds returns the length of a unit.
func (w Workweek) Seconds(u TimeUnit) (Fraction, error) { return w.Ratio(u, Second) }

// Ratio returns how many of the unit to make one of the unit from. It is 1 if either is NoTime.
func (w Workweek) Ratio(from, to TimeUnit) (Fraction, error) {
	if from == to || from == NoTime || to == NoTime {
		return Whole(1), nil
	}
	if loose := max(from, to); loose > Week {
		return Fraction{}, fmt.Errorf("is in %s, which cannot be converted to %s: a %s has no fixed length",
			from.Plural(), to.Plural(), loose)
	}
	const day = 24 * 3600
	milliseconds := [...]int64{
		Millisecond: 1, Second: 1000, Minute: 60_000, Hour: 3_600_000,
		Day: 1000 * cmp.Or(w.Day, day), Week: 1000 * cmp.Or(w.Week, 7*day),
	}
	return Ratio(milliseconds[from], milliseconds[to]), nil
}
