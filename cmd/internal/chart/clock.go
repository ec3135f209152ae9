package chart

import (
	"math"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/problem"
)

// Clock tells the clock time of a working time. Its times are in UTC, which stands for no zone.
type Clock interface {
	// Start and End differ only at closed hours: Start is when work goes on, and End when it stopped.
	Start(t problem.Time) time.Time
	End(t problem.Time) time.Time
	// Due is End for a due date, which may lie before the start.
	Due(t problem.Time) time.Time
	// Shifts returns the working hours from Start(from) to End(to), in order, or nil if there are more than limit.
	Shifts(from, to problem.Time, limit int) []Shift
	// Dated reports whether the dates mean anything, or only the times of day.
	Dated() bool
}

// Shift is a stretch of working hours with no pause.
type Shift struct{ Opens, Closes time.Time }

const (
	// maxShifts is about thirty years. A longer plan gets an axis of numbers.
	maxShifts = 20_000
	day       = 24 * 60 * 60
	// maxClosings is where marks for closed hours would run together.
	maxClosings = 400
	// hourRoom is the least distance in pixels between two labels of hours.
	hourRoom = 46
)

func clockText(at time.Time, dated bool) string {
	at, layout := at.Round(time.Second), "15:04"
	if at.Second() != 0 {
		layout += ":05"
	}
	if dated {
		layout = "Mon 2 Jan " + layout
	}
	return at.Format(layout)
}

// stretch is a Shift in seconds, which the viewer reads too.
type stretch struct {
	Worked float64 `json:"worked"` // before it opens, from the beginning of the axis
	Opens  float64 `json:"opens"`  // since 1970
	Closes float64 `json:"closes"`
}

// calendar is the working hours that the axis covers. It is empty if the axis shows numbers.
type calendar []stretch

func newCalendar(clock Clock, from, to problem.Time) calendar {
	if clock == nil {
		return nil
	}
	var hours calendar
	for _, shift := range clock.Shifts(from, to, maxShifts) {
		hours = append(hours, stretch{hours.worked(), seconds(shift.Opens), seconds(shift.Closes)})
	}
	if worked := hours.worked(); worked <= 0 || worked > maxShifts*day {
		return nil
	}
	return hours
}

func seconds(at time.Time) float64   { return float64(at.Unix()) + float64(at.Nanosecond())/1e9 }
func moment(since float64) time.Time { return time.Unix(int64(math.Round(since)), 0).UTC() }

// worked returns the length of the axis.
func (c calendar) worked() float64 {
	if len(c) == 0 {
		return 0
	}
	last := c[len(c)-1]
	return last.Worked + last.Closes - last.Opens
}

// tick is a clock time, and its distance in pixels from the beginning of the axis.
type tick struct {
	x  float64
	at time.Time
}

// multiples returns the working times that are a multiple of step on the clock, and with them each opening that is
// the first working moment since such a multiple.
func (c calendar) multiples(step, width float64) []tick {
	var ticks []tick
	scale, last := width/c.worked(), math.Inf(-1)
	for _, s := range c {
		for at := math.Floor(s.Opens/step) * step; at < s.Closes; at += step {
			if first := max(at, s.Opens); at > last {
				ticks, last = append(ticks, tick{scale * (s.Worked + first - s.Opens), moment(first)}), at
			}
		}
	}
	return ticks
}

// hours returns round times of day that have room for a label, or none on an axis of many days.
func (c calendar) hours(width float64, dated bool) []tick {
	steps := []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360}
	if !dated {
		steps = append(steps, 720) // beside dates, one hour of each day would say nothing
	}
	for _, minutes := range steps {
		if step := 60 * minutes; step*width/c.worked() >= hourRoom {
			return spaced(c.multiples(step, width), hourRoom)
		}
	}
	return nil
}

// spaced leaves out ticks until the rest are room apart. The first gives way to the second if it only says where the
// axis happens to begin, and is not a time at which other days have a tick too.
func spaced(ticks []tick, room float64) []tick {
	recurs := func(t tick) bool { return (t.at.Unix()-ticks[0].at.Unix())%day == 0 }
	if len(ticks) > 1 && ticks[1].x-ticks[0].x < room && !slices.ContainsFunc(ticks[1:], recurs) {
		ticks = ticks[1:]
	}
	var kept []tick
	for _, t := range ticks {
		if len(kept) == 0 || t.x-kept[len(kept)-1].x >= room {
			kept = append(kept, t)
		}
	}
	return kept
}

// closed returns the indices of the stretches that follow closed hours.
func (c calendar) closed() []int {
	var after []int
	for i := 1; i < len(c); i++ {
		if c[i].Opens > c[i-1].Closes {
			after = append(after, i)
		}
	}
	return after
}
