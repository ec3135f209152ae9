package lanes

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Clock shows a machine's calendar in working time. Before time 0, working and real time are the same.
type Clock struct{ calendar model.Calendar }

// clocks returns the clock of each machine. Machines with the same calendar share one.
func clocks(f *problem.Factory) []*Clock {
	var all []*Clock
	for m, calendar := range model.FactoryCalendars(f) {
		all = append(all, &Clock{calendar})
		for _, other := range all[:m] {
			if other.calendar.SameShifts(&calendar) {
				all[m] = other
				break
			}
		}
	}
	return all
}

// Working returns the working time that has passed at a real time.
func (c *Clock) Working(t problem.Time) problem.Time {
	if t < 0 {
		return t
	}
	return c.calendar.OpenBefore(t)
}

// Real returns the real time at which the unit of work from w to w+1 begins.
func (c *Clock) Real(w problem.Time) problem.Time {
	if w < 0 {
		return w
	}
	return c.calendar.After(0, w+1) - 1
}
