package format

import (
	"iter"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Clock shows the working time of a shop as local clock time, to the second. Its times carry the zone UTC, which here
// stands for no zone.
type Clock struct{ line *scaled.Timeline }

// Clock returns the shop's clock, or false if no start was given.
func (u Units) Clock() (Clock, bool) {
	line := u.units.Timeline()
	return Clock{line}, line != nil
}

// Covers reports whether the machines' own hours are laid out as pauses up to t. They reach far beyond the dates and the
// work of the list, and from there on every machine is open. A plan that ends later keeps to no calendar.
func (u Units) Covers(t problem.Time) bool {
	if u.units.Paused == 0 {
		return true
	}
	seconds, _ := u.units.Timeline().Seconds(t)
	return seconds <= u.units.Paused
}

// Dated reports whether the start has a date. If not, only times of day have meaning, and the first day is 1970-01-01.
func (c Clock) Dated() bool { return c.line.Dated() }

// Start returns when a job that starts at t does so. At closing time, that is the next opening. It returns the zero
// time beyond the year 9999.
func (c Clock) Start(t problem.Time) time.Time { return reading(c.line.StartAt(t)) }

// End is Start for an end, which stays at closing time.
func (c Clock) End(t problem.Time) time.Time { return reading(c.line.EndAt(t)) }

// Due is End for a due date. One at time 0 shows as the last closing time before the start.
func (c Clock) Due(t problem.Time) time.Time { return reading(c.line.DueAt(t)) }

func reading(t clock.Time, ok bool) time.Time {
	if !ok {
		return time.Time{}
	}
	return t.UTC()
}

// Working returns the working time at a reading of the clock, in steps of problem.Time.
func (c Clock) Working(t time.Time) float64 { return c.steps(c.line.Working(clock.TimeOf(t))) }

func (c Clock) steps(seconds int64) float64 {
	return float64(seconds) * float64(c.line.Step.Den()) / float64(c.line.Step.Num())
}

// Pause is a stretch of clock time without work, such as a night.
type Pause struct {
	From, To time.Time
	At       float64 // its one point in working time, in steps of problem.Time
}

// Closed lists the pauses strictly between two times, in order.
func (c Clock) Closed(from, to problem.Time) iter.Seq[Pause] {
	return func(yield func(Pause) bool) {
		first, firstOK := c.line.Seconds(from)
		last, lastOK := c.line.Seconds(to)
		if !firstOK || !lastOK {
			return
		}
		for pause := range c.line.Closed(first, last) {
			if !yield(Pause{pause.From.UTC(), pause.To.UTC(), c.steps(pause.Working)}) {
				return
			}
		}
	}
}
