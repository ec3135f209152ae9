package clock

import (
	"errors"
	"iter"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Calendar maps between clock time and working time, before the start as after it. Each step takes a binary search
// among the days that differ from their week, however far it reaches.
//
// Inside, work is counted from firstMonday, and the start's share of it is taken off at the edge.
type Calendar struct {
	hours      Hours
	inWeek     [8]int64    // the work of a week before each of its days, and in all
	exceptions []exception // in order
	lost       []int64     // the work that the exceptions before each one take away, and all of them
	workweek   quantity.Workweek
	work       *Calendar // the hours of work, if this calendar counts every hour

	start  Time
	origin int64 // the work before the start
	dated  bool
	zone   Zone
}

// An exception is a run of holidays, or one day with shifts of its own.
type exception struct {
	dateSpan
	shifts []shift
}

// New returns the calendar whose working time is 0 at the start. A start without a date fits only hours that are the
// same every day. The error is about the start.
func New(start Moment, hours Hours, holidays Holidays) (*Calendar, error) {
	c := &Calendar{hours: hours.filled()}
	for _, span := range holidays.spans {
		c.exceptions = append(c.exceptions, exception{dateSpan: span})
	}
	return c, c.begin(start)
}

// begin adds up the work of the hours and their exceptions, and sets the start.
func (c *Calendar) begin(start Moment) error {
	c.lost, c.zone = []int64{0}, start.Zone
	c.workweek, _ = c.hours.Workweek()
	for w := range weekday(7) {
		c.inWeek[w+1] = c.inWeek[w] + workUntil(c.hours.shifts[w], 2*day)
	}
	for i, e := range c.exceptions {
		c.lost = append(c.lost, c.lost[i]+c.weeklyBefore(e.to)-c.weeklyBefore(e.from)-workUntil(e.shifts, 2*day))
	}
	if c.start, c.dated = start.Time(); !c.dated {
		differs := func(shifts []shift) bool { return !slices.Equal(shifts, c.hours.shifts[0]) }
		switch {
		case start.HasDate():
			return errors.New("needs its full date, with the year")
		case len(c.exceptions) > 0 || slices.ContainsFunc(c.hours.shifts[:], differs):
			return errors.New("needs a date too, since the working hours or holidays depend on the day")
		}
		c.start = Time(start.second)
	}
	if shifts := c.shiftsOn(c.start.date()); !start.hasTime && len(shifts) > 0 {
		c.start += Time(shifts[0].from)
	}
	if c.origin = c.workBy(c.start); !start.hasTime {
		c.origin = c.workBefore(c.start.date())
	}
	return nil
}

// Dated reports whether the start has a date. If not, the start is put on 1970-01-01.
func (c *Calendar) Dated() bool { return c.dated }

// Start returns when the machines are free, which may be outside the working hours.
func (c *Calendar) Start() Time { return c.start }

// Zone returns the zone that the start names.
func (c *Calendar) Zone() Zone { return c.zone }

// Workweek is that of the calendar's Hours, unless another was set.
func (c *Calendar) Workweek() quantity.Workweek { return c.open().workweek }

// SetWorkweek says how long a day and a week of work are, where machines differ in that.
func (c *Calendar) SetWorkweek(week quantity.Workweek) { c.workweek = week }

// weeklyBefore returns the work of all days before d, as if there were no exceptions.
func (c *Calendar) weeklyBefore(d date) int64 {
	return floorDiv(int64(d-firstMonday), 7)*c.inWeek[7] + c.inWeek[d.weekday()]
}

// exceptionAt returns the first exception that ends after d, and whether it holds d.
func (c *Calendar) exceptionAt(d date) (index int, holds bool) {
	index = sort.Search(len(c.exceptions), func(i int) bool { return c.exceptions[i].to > d })
	return index, index < len(c.exceptions) && c.exceptions[index].from <= d
}

// workBefore returns the work of all shifts that belong to days before d.
func (c *Calendar) workBefore(d date) int64 {
	index, holds := c.exceptionAt(d)
	if holds {
		d = c.exceptions[index].from
	}
	return c.weeklyBefore(d) - c.lost[index]
}

func (c *Calendar) shiftsOn(d date) []shift {
	if index, holds := c.exceptionAt(d); holds {
		return c.exceptions[index].shifts
	}
	return c.hours.shifts[d.weekday()]
}

func (c *Calendar) workBy(t Time) int64 {
	yesterday := t.date() - 1 // its night shift may still be running
	work := c.workBefore(yesterday)
	for d := yesterday; d <= yesterday+1; d++ {
		work += workUntil(c.shiftsOn(d), int64(t-d.at(0)))
	}
	return work
}

// Working returns the seconds of work from the start to t, which are negative before the start.
func (c *Calendar) Working(t Time) int64 { return c.workBy(t) - c.origin }

// Holds reports whether a working time falls in a year of four digits. Begin and End need that.
func (c *Calendar) Holds(working int64) bool {
	return working > c.workBefore(firstDate)-c.origin && working < c.workBefore(lastDate-1)-c.origin
}

// Begin returns when a job that starts at a working time does so. At closing time, that is the next opening.
func (c *Calendar) Begin(working int64) Time {
	t, _ := c.shiftAt(working)
	return t
}

// End returns when a job that ends at a working time does so. At closing time, it stays there.
func (c *Calendar) End(working int64) Time {
	if working == 0 {
		return c.Begin(0)
	}
	return c.Begin(working-1) + 1
}

// DueAt is End for a due date. One that is reached at the start may lie before it, at the last closing time.
func (c *Calendar) DueAt(working int64) Time { return c.Begin(working-1) + 1 }

// shiftAt returns when the second of work after a working time begins, and when its shift ends.
func (c *Calendar) shiftAt(working int64) (t, closing Time) {
	work := working + c.origin
	index := sort.Search(len(c.exceptions), func(i int) bool { return c.weeklyBefore(c.exceptions[i].to)-c.lost[i+1] > work })
	work += c.lost[index]
	d := firstMonday + 7*date(floorDiv(work, c.inWeek[7]))
	shiftsOn := func(d date) []shift { return c.hours.shifts[d.weekday()] }
	if index < len(c.exceptions) && work >= c.weeklyBefore(c.exceptions[index].from) {
		d, shiftsOn = c.exceptions[index].from, c.shiftsOn
	}
	for work -= c.weeklyBefore(d); ; d++ {
		for _, s := range shiftsOn(d) {
			if work < s.to-s.from {
				return d.at(s.from + work), d.at(s.to)
			}
			work -= s.to - s.from
		}
	}
}

// Pause is a stretch of clock time without work. In working time it is a single point.
type Pause struct {
	From, To Time
	Working  int64
}

// Closed lists the pauses strictly between two working times, in order.
func (c *Calendar) Closed(from, to int64) iter.Seq[Pause] {
	return func(yield func(Pause) bool) {
		for working := from; ; {
			t, closing := c.shiftAt(working)
			if working += int64(closing - t); working >= to {
				return
			}
			if opening := c.Begin(working); opening > closing && !yield(Pause{closing, opening, working}) {
				return
			}
		}
	}
}

// Format returns t as 2027-03-01T08:00:00, or as 08:00:00 if the start has no date.
func (c *Calendar) Format(t Time) string { return t.Format(c.dated) }
