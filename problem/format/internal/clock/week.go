package clock

import (
	"errors"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

var (
	weekDate    = lazyregexp.New(`^(\d{4})-?w(\d\d)(?:-?([1-7]))?[ t]*$`)
	namedWeek   = lazyregexp.New(`^(?:(\d{4})[-/ ]*)?(?:kw|cw|ww|wk|w|week|woche|semaine|semana|settimana)\.?[- ]?(\d\d?)(?:[-/., ]+(\d{4}|\d\d))?$`)
	ordinalDate = lazyregexp.New(`^((?:19|20|21)\d\d)-(\d{3})($|[tT ])`)
)

// ParseKnown is Parse for a text that is known to be no name or title. It also reads a week in words, such as "KW 9" or
// "week 9 2027", and a day of the year, such as 2027-064.
func ParseKnown(text string, order Order) (Moment, error) {
	if parts := ordinalDate.FindStringSubmatch(text); parts != nil {
		first, _ := dateOf(whole(parts[1]), 1, 1)
		if t := (first + date(whole(parts[2])-1)).at(0); t.UTC().Year() == whole(parts[1]) {
			text = t.Format(true)[:len("2027-03-05")] + text[len("2027-064"):]
		}
	}
	m, err := Parse(text, order)
	if !errors.Is(err, ErrSyntax) || len(text) > longestMoment {
		return m, err
	}
	parts := namedWeek.FindStringSubmatch(strings.TrimSpace(quantity.Fold(text)))
	if parts == nil || whole(parts[2]) == 0 {
		return m, err
	}
	if m.week = whole(parts[2]); parts[1]+parts[3] == "" {
		return m, nil
	}
	if !m.setYear(parts[1] + parts[3]) {
		return Moment{}, ErrSyntax
	}
	return m, m.setWeekDate(m.year, m.week, 0)
}

// mondayOf returns the first day of a week of ISO 8601, and whether the year has that week.
func mondayOf(year, week int) (date, bool) {
	inFirstWeek, exists := dateOf(year, 1, 4)
	monday := inFirstWeek - date(inFirstWeek.weekday()) + date(7*(week-1))
	_, actual := monday.at(0).UTC().ISOWeek()
	return monday, exists && actual == week
}

// setWeekDate reads a date such as 2027-W09-5, or the whole week if its day is 0.
func (m *Moment) setWeekDate(year, week, dayOfWeek int) error {
	monday, exists := mondayOf(year, week)
	if !exists || dayOfWeek == 0 && m.hasTime {
		return ErrSyntax
	}
	if dayOfWeek == 0 {
		m.week = week
	}
	found := momentAt((monday + date(max(dayOfWeek-1, 0))).at(0))
	m.year, m.month, m.day = found.year, found.month, found.day
	return m.check()
}

// weekFrom returns the Monday of a week without a year. One that is long past may count from the start instead.
func (m Moment) weekFrom(today date) (date, error) {
	const longPast = 5 * 7
	for _, offset := range []int{0, 1, -1} {
		if monday, exists := mondayOf(today.at(0).UTC().Year()+offset, m.week); exists && monday > today-longPast && monday <= today+halfYear {
			return monday, nil
		}
	}
	return 0, errors.New("is no week of the calendar near the start; add its year")
}
