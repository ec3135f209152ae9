// Package clock reads dates and times of day, and maps between clock time and working time.
//
// A Moment is what a cell or a flag says, which may be only a date or only a time of day. A Time is a full reading of
// the local clock. Working time is the number of seconds of work since the start, and is all that the solver sees.
// A Calendar, made of a start, Hours and Holidays, turns each into the other.
//
// The clock has no zone and is never put forward or back, so every day has 24 hours.
//
// Errors about a cell complete a sentence that begins with the cell's text.
package clock

import "time"

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// Time is a reading of the clock, in seconds since 1970-01-01 00:00.
type Time int64

// TimeOf returns what a clock in the zone of t shows.
func TimeOf(t time.Time) Time {
	_, offset := t.Zone()
	return Time(t.Unix() + int64(offset))
}

// UTC returns a time.Time that shows the same reading.
func (t Time) UTC() time.Time { return time.Unix(int64(t), 0).UTC() }

// Format returns t as 2027-03-01T08:00:00, or without its date as 08:00:00.
func (t Time) Format(dated bool) string {
	if dated {
		return t.UTC().Format("2006-01-02T15:04:05")
	}
	return t.UTC().Format(time.TimeOnly)
}

func (t Time) date() date { return date(floorDiv(int64(t), day)) }

// A date counts days since 1970-01-01.
type date int64

// The dates that have a year of four digits.
const (
	firstDate date = -354_285  // 1000-01-01
	lastDate  date = 2_932_896 // 9999-12-31
)

// dateOf returns a date and whether it exists.
func dateOf(year, month, dayOfMonth int) (date, bool) {
	t := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	d := TimeOf(t).date()
	return d, int(t.Month()) == month && t.Day() == dayOfMonth && d >= firstDate && d <= lastDate
}

func (d date) at(second int64) Time { return Time(int64(d)*day + second) }

func (d date) distance(other date) date { return max(d-other, other-d) }

func (d date) String() string { return d.at(0).UTC().Format(time.DateOnly) }

// A weekday counts from Monday, which is 0.
type weekday int

// firstMonday is the date from which weeks are counted.
const firstMonday date = 4

func (d date) weekday() weekday { return weekday(floorMod(int64(d-firstMonday), 7)) }

func (w weekday) String() string { return time.Weekday((w + 1) % 7).String() }

func floorDiv(a, b int64) int64 { return (a - floorMod(a, b)) / b }

func floorMod(a, b int64) int64 { return (a%b + b) % b }
