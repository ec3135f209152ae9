package model

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// Forever is the end of a machine's last stretch.
const Forever problem.Time = math.MaxInt64

// maxMerged bounds the copies of shared breaks that machines with breaks of their own may hold. They take 6 MB, and each
// search has a calendar of its own.
const maxMerged = 1 << 18

// Calendar tells when one machine is free of breaks. A stretch is the time between two of them. The zero value is always
// free.
type Calendar struct {
	// The machine is free when both lists say so. The second is empty unless merging them took too much memory.
	first, second stops
	shifts        *shifts // see FactoryCalendars
}

// stops are breaks in order, with time between any two.
type stops []stop

type stop struct {
	from, to problem.Time
	longer   int // the next break that is followed by a longer stretch than this one
}

// Calendars returns the calendar of each machine of a valid shop.
func Calendars(shop *problem.Shop) []Calendar {
	calendars := make([]Calendar, shop.MachineCount())
	var shared stops
	for _, b := range shop.Breaks {
		switch {
		case b.From >= b.To || b.To <= 0:
		case b.Machine == problem.AllMachines:
			shared = append(shared, stop{from: b.From, to: b.To})
		default:
			calendars[b.Machine].first = append(calendars[b.Machine].first, stop{from: b.From, to: b.To})
		}
	}
	shared = shared.merged()
	copies := 0
	for m := range calendars {
		switch c, own := &calendars[m], calendars[m].first; {
		case len(own) == 0:
			c.first = shared
		case copies < maxMerged:
			c.first, copies = append(own, shared...).merged(), copies+len(shared)
		default:
			c.first, c.second = shared, own.merged()
		}
	}
	return calendars
}

func (s stops) merged() stops {
	slices.SortFunc(s, func(a, b stop) int { return cmp.Compare(a.from, b.from) })
	merged := s[:0]
	for _, b := range s {
		if last := len(merged) - 1; last >= 0 && b.from <= merged[last].to {
			merged[last].to = max(merged[last].to, b.to)
		} else {
			merged = append(merged, b)
		}
	}
	for i := len(merged) - 2; i >= 0; i-- {
		next := i + 1
		for merged.roomAfter(next) <= merged.roomAfter(i) {
			next = merged[next].longer
		}
		merged[i].longer = next
	}
	return merged
}

func (s stops) roomAfter(i int) problem.Time {
	if i == len(s)-1 {
		return Forever
	}
	return s[i+1].from - s[i].to
}

// stretch returns the first stretch that has room for a length from start on.
func (s stops) stretch(start, length problem.Time) problem.Window {
	next := sort.Search(len(s), func(i int) bool { return s[i].to > start })
	if next < len(s) && start+length > s[next].from {
		for s.roomAfter(next) < length {
			next = s[next].longer
		}
		next++
	}
	stretch := problem.Window{To: Forever}
	if next > 0 {
		stretch.From = s[next-1].to
	}
	if next < len(s) {
		stretch.To = s[next].from
	}
	return stretch
}

// Stops reports whether the machine has any break.
func (c *Calendar) Stops() bool { return len(c.first)+len(c.second) > 0 }

// Stretch returns the whole of the first stretch that has room for a length from start on.
func (c *Calendar) Stretch(start, length problem.Time) problem.Window {
	if !c.Stops() {
		return problem.Window{To: Forever}
	}
	for {
		first := c.first.stretch(start, length)
		start = max(start, first.From)
		second := c.second.stretch(start, length)
		if start = max(start, second.From); start+length <= first.To {
			return problem.Window{From: max(first.From, second.From), To: min(first.To, second.To)}
		}
	}
}

// Start returns the earliest start of a job, from a time on.
func (c *Calendar) Start(from, length problem.Time) problem.Time {
	return max(from, c.Stretch(from, length).From)
}

// End returns the earliest end of a job that starts at a time or later.
func (c *Calendar) End(from, length problem.Time) problem.Time { return c.Start(from, length) + length }

// IsOpen reports whether no break lies between two times.
func (c *Calendar) IsOpen(from, to problem.Time) bool { return c.End(from, to-from) == to }

// Stretches lists all stretches, rising. The last ends at the horizon, which no break may pass.
func (c *Calendar) Stretches(horizon problem.Time) (open []problem.Window) {
	var from problem.Time
	for a, b := c.first, c.second; len(a)+len(b) > 0; a = a[1:] {
		if len(a) == 0 || len(b) > 0 && b[0].from < a[0].from {
			a, b = b, a
		}
		if a[0].from > from {
			open = append(open, problem.Window{From: from, To: a[0].from})
		}
		from = max(from, a[0].to)
	}
	return append(open, problem.Window{From: from, To: horizon})
}
