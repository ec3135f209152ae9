package clock

import "errors"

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

// Span returns the working times of a break or a window. An end that is only a time of day or a day of the week is its
// first occurrence from the beginning on.
func (c *Calendar) Span(first, last Moment) (from, to int64, err error) {
	from, begins, err := c.resolve(first, c.start, 0)
	if err != nil {
		return 0, 0, err
	}
	to, _, err = c.resolve(last, begins, 1)
	return from, to, err
}

// resolve returns a moment's working time and clock time. For a bare date it counts the work of so many days from it on.
func (c *Calendar) resolve(m Moment, from Time, days date) (int64, Time, error) {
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
	if !m.hasTime {
		return c.workBefore(d+days) - c.origin, d.at(0), nil
	}
	return c.Working(d.at(m.second)), d.at(m.second), nil
}
