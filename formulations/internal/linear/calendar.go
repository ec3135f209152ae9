package linear

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// calendar is the times at which a group of machines is closed, rising and apart.
type calendar []closure

type closure struct {
	problem.Window
	worked    problem.Time // the open time before it
	nextBreak problem.Time // when the first break in it or after it begins, or never
}

// never lies beyond every time of a valid factory.
const never = 3 * problem.DateLimit

// newCalendar takes breaks and pauses from time 0 on. The breaks are rising and apart.
func newCalendar(breaks, pauses []problem.Window) (c calendar) {
	var closed problem.Time
	for _, w := range merged(slices.Concat(breaks, pauses)) {
		for len(breaks) > 0 && breaks[0].From < w.From {
			breaks = breaks[1:]
		}
		next := closure{w, w.From - closed, never}
		if len(breaks) > 0 {
			next.nextBreak = breaks[0].From
		}
		c, closed = append(c, next), closed+w.To-w.From
	}
	return c
}

// merged sorts windows in place, and joins those that meet.
func merged(windows []problem.Window) []problem.Window {
	slices.SortFunc(windows, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	joined := windows[:0]
	for _, w := range windows {
		if last := len(joined) - 1; last >= 0 && w.From <= joined[last].To {
			joined[last].To = max(joined[last].To, w.To)
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}

// worked returns the open time from 0 to a moment.
func (c calendar) worked(moment problem.Time) problem.Time {
	i := sort.Search(len(c), func(i int) bool { return c[i].From >= moment }) - 1
	if i < 0 {
		return moment
	}
	return c[i].worked + max(moment-c[i].To, 0)
}

// reaching returns the first moment by which the open time is as much as given.
func (c calendar) reaching(worked problem.Time) problem.Time {
	i := sort.Search(len(c), func(i int) bool { return c[i].worked >= worked }) - 1
	if i < 0 {
		return worked
	}
	return c[i].To + worked - c[i].worked
}

// finish returns when some work is done that begins no sooner than a moment, and stops whenever the group is closed.
func (c calendar) finish(from, work problem.Time) problem.Time {
	return max(c.reaching(c.worked(from)+work), from)
}

// lastStart returns the latest start from which some work is done by a moment. It is negative if there is none.
func (c calendar) lastStart(work, by problem.Time) problem.Time {
	if work == 0 {
		return by
	}
	return c.reaching(c.worked(by)-work+1) - 1
}
