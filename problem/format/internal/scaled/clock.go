package scaled

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Workweek returns how long a day and a week of work are.
func (u Units) Workweek() quantity.Workweek {
	if u.Clock == nil {
		return quantity.Workweek{}
	}
	return u.Clock.Workweek()
}

// Unit returns TimeUnit as package quantity knows it.
func (u Units) Unit() quantity.TimeUnit {
	unit, _ := quantity.ParseUnit(u.TimeUnit)
	return unit.Time
}

// Timeline shows the times of a shop on its calendar.
type Timeline struct {
	*clock.Calendar
	Step quantity.Fraction // the seconds in one problem.Time
}

// Timeline returns nil if the units have no clock.
func (u Units) Timeline() *Timeline {
	if u.Clock == nil || u.TimeUnit == "" {
		return nil
	}
	seconds, err := u.Workweek().Seconds(u.Unit())
	if err != nil {
		return nil
	}
	steps, _ := u.Steps()
	return &Timeline{u.Clock, seconds.Div(quantity.Whole(steps))}
}

// Seconds returns t as working time, to the nearest second, and whether the calendar reaches that far.
func (l *Timeline) Seconds(t problem.Time) (int64, bool) {
	if exact := quantity.Whole(int64(t)).Mul(l.Step); exact.Fits() {
		return exact.Round(), l.Holds(exact.Round())
	}
	const farBeyond = 1 << 60
	seconds := int64(max(-farBeyond, min(math.Round(float64(t)*l.Step.Float()), farBeyond)))
	return seconds, l.Holds(seconds)
}

// StartAt returns when a job that starts at t does so, and whether the calendar reaches that far.
func (l *Timeline) StartAt(t problem.Time) (clock.Time, bool) {
	if seconds, ok := l.Seconds(t); ok {
		return l.Begin(seconds), true
	}
	return 0, false
}

// DueAt is EndAt for a due date, which may lie before the start.
func (l *Timeline) DueAt(t problem.Time) (clock.Time, bool) {
	if seconds, ok := l.Seconds(t); ok {
		return l.Calendar.DueAt(seconds), true
	}
	return 0, false
}

// EndAt is StartAt for an end, which stays at closing time.
func (l *Timeline) EndAt(t problem.Time) (clock.Time, bool) {
	if seconds, ok := l.Seconds(t); ok {
		return l.End(seconds), true
	}
	return 0, false
}

// Run returns when a job runs. One of no length starts when it ends, even at closing time.
func (l *Timeline) Run(start, end problem.Time) (from, to clock.Time, ok bool) {
	from, startOK := l.StartAt(start)
	to, endOK := l.EndAt(end)
	return min(from, to), to, startOK && endOK
}
