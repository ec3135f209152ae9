package clock

import (
	"errors"
	"fmt"
	"slices"
)

// ErrNoStartDate is the error of a date in a calendar whose start is only a time of day.
var ErrNoStartDate = errors.New("is a date, so --start needs a date too")

// Due returns the working time of a due date, or of the end of anything. A bare date is the end of that day's work.
func (c *Calendar) Due(m Moment) (int64, error) {
	working, _, err := c.resolve(m, c.start, 1)
	return working, err
}

// Release returns the working time of a release, or of the beginning of anything. A bare date is the beginning of that
// day's work.
func (c *Calendar) Release(m Moment) (int64, error) {
	working, _, err := c.resolve(m, c.start, 0)
	return working, err
}

// Span returns the working times of a break or a window.
func (c *Calendar) Span(first, last Moment) (from, to int64, err error) {
	from, begins, err := c.resolve(first, c.start, 0)
	if err == nil {
		last, err = last.following(first)
	}
	if err != nil {
		return 0, 0, err
	}
	to, _, err = c.resolve(last, begins, 1)
	return from, to, err
}

// following returns the end of a span, which in 12:30-1:00 is in the afternoon.
func (m Moment) following(first Moment) (Moment, error) {
	const noon = 12 * hour
	switch {
	case m.HasDate() || !first.hasTime || m.second >= first.second || m.second < hour || first.second >= noon+hour || m.second+noon <= first.second:
	case m.eitherHalf:
		m.second, m.eitherHalf = m.second+noon, false
	case m.second+noon-first.second <= 3*hour:
		return m, m.errEitherHalf()
	}
	return m, nil
}

func (m Moment) errEitherHalf() error {
	return fmt.Errorf("could be at night or in the afternoon; write %s, or add am", Time(m.second+12*hour).UTC().Format("15:04"))
}

// resolve returns a moment's working time and clock time: those of its beginning if side is 0, and of its end if it is 1.
// A moment that is only a time of day or a day of the week is its first occurrence from the given time on.
func (c *Calendar) resolve(m Moment, from Time, side date) (int64, Time, error) {
	if m.HasDate() && !c.dated {
		return 0, 0, ErrNoStartDate
	}
	if _, err := c.zone.Meet(m.Zone); err != nil {
		return 0, 0, err
	}
	d, err := m.dateFrom(from)
	if err != nil {
		return 0, 0, err
	}
	if !m.hasTime && c.work != nil {
		edge := (d + side*m.days()).at(0)
		if from, to := c.work.workBefore(d)-c.work.origin, c.work.workBefore(d+m.days())-c.work.origin; from < to {
			edge = [...]Time{c.work.Begin(from), c.work.DueAt(to)}[side]
		}
		return c.Working(edge), (d + side*m.days()).at(0), nil
	}
	if !m.hasTime {
		return c.workBefore(d+side*m.days()) - c.origin, (d + side*m.days()).at(0), nil
	}
	// Spreadsheets write 3/15/2027 3:00 by the clock of 24 hours, and people write 3:00 for the afternoon.
	if m.eitherHalf && m.year == 0 && m.second < 6*hour && !c.worksAt(m.second) && c.worksAt(m.second+12*hour) {
		return 0, 0, m.errEitherHalf()
	}
	return c.Working(d.at(m.second)), d.at(m.second), nil
}

// worksAt reports whether a shift of any day holds a second of the day, or ends at it.
func (c *Calendar) worksAt(second int64) bool {
	return slices.ContainsFunc(slices.Concat(c.open().hours.shifts[:]...), func(s shift) bool { return floorMod(second-s.from, day) <= s.to-s.from })
}

// Astray says why a span of dates may be in the wrong year, or returns "". The words complete a sentence about the span.
func (c *Calendar) Astray(first, last Moment) string {
	_, begins, err := c.resolve(first, c.start, 0)
	_, ends, lastErr := c.resolve(last, begins, 1)
	if err != nil || lastErr != nil || !c.dated {
		return ""
	}
	return c.astray(begins, ends)
}

func (c *Calendar) astray(from, to Time) string {
	const soon = 92 * day
	years := int((from - c.start + soon) / (365 * day))
	switch earlier := TimeOf(from.UTC().AddDate(-years, 0, 0)); {
	case to <= c.start && to > c.start-soon:
		return fmt.Sprintf("is over before the start on %s", c.start.date())
	case to <= c.start:
		return fmt.Sprintf("is over before the start on %s; check its year", c.start.date())
	case years > 0 && earlier+(to-from) > c.start && earlier < c.start+soon:
		return fmt.Sprintf("is in %d, long after the start on %s; check its year", from.UTC().Year(), c.start.date())
	}
	return ""
}
