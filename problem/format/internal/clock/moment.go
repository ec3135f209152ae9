package clock

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

// Order says whether 03/04/2027 begins with the day or the month.
type Order uint8

// The orders.
const (
	AnyOrder Order = iota // not known
	DayFirst
	MonthFirst
	YearFirst // as in 27-03-24
)

// ParseOrder reads "dmy", "mdy" or "ymd". An empty text is AnyOrder.
func ParseOrder(text string) (Order, error) {
	order, known := map[string]Order{"": AnyOrder, "dmy": DayFirst, "mdy": MonthFirst, "ymd": YearFirst}[strings.ToLower(text)]
	if !known {
		return AnyOrder, errors.New("is neither dmy (day first), mdy (month first) nor ymd (year first)")
	}
	return order, nil
}

var datePattern = lazyregexp.New(`(?i)(?:^|[^a-z/.-])(?:((?:yy|aa|jj)[/.-]?mm[/.-]?(?:dd|tt)|aa[/.-]mm[/.-]jj)|((?:dd?|tt|jj)[/.-]mm?)|mm?[/.-]dd?)\b`)

// OrderInHeading returns the order that a heading such as "Due (dd/mm/yyyy)" shows, or AnyOrder.
func OrderInHeading(heading string) Order {
	switch parts := datePattern.FindStringSubmatch(heading); {
	case parts == nil:
		return AnyOrder
	case parts[1] != "":
		return YearFirst
	case parts[2] != "":
		return DayFirst
	}
	return MonthFirst
}

// Errors that callers tell apart. Any other error of Parse is about a date or time that cannot exist.
var (
	ErrSyntax     = errors.New("is not a date or a time of day")
	ErrDayOrMonth = errors.New("could begin with the day or the month; say which with --dates dmy or --dates mdy")
)

// Zone is the time zone that a Moment names, as "UTC", "+01:00" or "CET". It is empty if there is none.
type Zone string

// Meet returns the one zone that both name, and an error about other if they differ.
func (z Zone) Meet(other Zone) (Zone, error) {
	if z != "" && other != "" && z != other {
		return z, fmt.Errorf("is in the time zone %s, while other times are in %s; write all in local time, without a zone", other, z)
	}
	return max(z, other), nil
}

// Moment is a date, a time of day or both. The date may lack its year, be only a day of the week, or be a whole week.
type Moment struct {
	Zone Zone

	year, month, day int  // 0 where not stated
	shortYear        bool // the year had two digits
	yearFirst        date // what the date is if it begins with its year, or 0
	week             int  // of the year, if the moment is all of it; a date is then its Monday
	weekday          weekday
	hasWeekday       bool
	second           int64 // of the day, up to 24:00
	hasTime          bool
	eitherHalf       bool // the hour is written as on a clock of 12 hours, without am or pm
}

// HasDate reports whether the moment names a day.
func (m Moment) HasDate() bool { return m.month != 0 || m.hasWeekday || m.week != 0 }

// Time returns the moment's reading of the clock, which is midnight for a bare date. It needs a year.
func (m Moment) Time() (Time, bool) {
	d, _ := dateOf(m.year, m.month, m.day)
	return d.at(m.second), m.year != 0
}

// Shows reports whether the moment is t as a clock shows it, with or without seconds. Its date counts only if dated is set.
func (m Moment) Shows(t Time, dated bool) bool {
	shown, hasYear := m.Time()
	gap := int64(t - shown)
	if !dated || !hasYear {
		gap = floorMod(gap, day)
	}
	return gap == 0 || m.second%minute == 0 && gap > 0 && gap < minute
}

func momentAt(t Time) Moment {
	year, month, dayOfMonth := t.UTC().Date()
	return Moment{year: year, month: int(month), day: dayOfMonth, second: floorMod(int64(t), day), hasTime: true}
}

// check returns an error if the date cannot exist.
func (m Moment) check() error {
	if m.month == 0 && m.day == 0 && m.year == 0 {
		return nil
	}
	const leapYear = 2000
	year := m.year
	if year == 0 {
		year = leapYear
	}
	d, exists := dateOf(year, m.month, m.day)
	switch {
	case m.month < 1 || m.month > 12:
		return fmt.Errorf("is an impossible date: there is no month %d", m.month)
	case !exists:
		first, _ := dateOf(year, m.month, 1)
		layout := "January 2006"
		if m.year == 0 {
			layout = "January"
		}
		return fmt.Errorf("is an impossible date: %s has no day %d", first.at(0).UTC().Format(layout), m.day)
	case m.hasWeekday && m.year != 0 && d.weekday() != m.weekday:
		return fmt.Errorf("is an impossible date: that day is a %s, not a %s", d.weekday(), m.weekday)
	}
	return nil
}

const halfYear = 183

// dateFrom completes the moment's date. A day of the week or a time of day is its first occurrence from the given time
// on, and a date without a year is the nearest one.
func (m Moment) dateFrom(from Time) (date, error) {
	today := from.date()
	switch {
	case m.year != 0:
		d, _ := dateOf(m.year, m.month, m.day)
		const fiveYears = 5 * 366
		if m.yearFirst != 0 && d.distance(today) > halfYear && m.yearFirst.distance(today) <= halfYear {
			return 0, fmt.Errorf("would be in %d; pass --dates ymd if it is %s, or else write the year with four digits", m.year, m.yearFirst)
		}
		if m.shortYear && d.distance(today) > fiveYears {
			return 0, fmt.Errorf("would be in %d, far from the start; write the year with four digits", m.year)
		}
		return d, nil
	case m.week != 0:
		return m.weekFrom(today)
	case m.month != 0:
		for _, offset := range []int{0, 1, -1} {
			m.year = from.UTC().Year() + offset
			if d, exists := dateOf(m.year, m.month, m.day); exists && d.distance(today) <= halfYear {
				return d, m.check()
			}
		}
		return 0, errors.New("is no date within half a year of the start; add its year")
	}
	d := today
	for m.hasWeekday && d.weekday() != m.weekday || m.hasTime && d.at(m.second) < from {
		d++
	}
	return d, nil
}

// Bare reports whether the moment is a whole day, without a time.
func (m Moment) Bare() bool { return !m.hasTime }

// AtMidnight reports whether the moment is a date at 00:00.
func (m Moment) AtMidnight() bool { return m.hasTime && m.second == 0 && m.month != 0 }

// Day returns the moment without its time of day.
func (m Moment) Day() Moment {
	m.second, m.hasTime, m.Zone = 0, false, ""
	return m
}

// days returns how many days a bare moment lasts.
func (m Moment) days() date {
	if m.week != 0 {
		return 7
	}
	return 1
}
