package greedy

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Forever is the end of a machine's last free stretch.
const Forever problem.Time = math.MaxInt64

// Calendar tells when the machines of a shop are free of breaks. A stretch is the time between two breaks.
type Calendar struct {
	// Shared breaks are kept apart from each machine's own, so that their number does not multiply.
	shared stops
	own    []stops
}

// stops are breaks in order, with time between any two.
type stops []problem.Window

// NewCalendar indexes the breaks of a valid shop.
func NewCalendar(shop *problem.Shop) *Calendar {
	c := &Calendar{own: make([]stops, shop.MachineCount())}
	for _, b := range shop.Breaks {
		switch stop := (problem.Window{From: b.From, To: b.To}); {
		case b.From >= b.To || b.To <= 0:
		case b.Machine == problem.AllMachines:
			c.shared = append(c.shared, stop)
		default:
			c.own[b.Machine] = append(c.own[b.Machine], stop)
		}
	}
	c.shared = c.shared.merged()
	for m := range c.own {
		c.own[m] = c.own[m].merged()
	}
	return c
}

func (s stops) merged() stops {
	slices.SortFunc(s, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	merged := s[:0]
	for _, stop := range s {
		if last := len(merged) - 1; last >= 0 && stop.From <= merged[last].To {
			merged[last].To = max(merged[last].To, stop.To)
		} else {
			merged = append(merged, stop)
		}
	}
	return merged
}

// ended returns how many breaks have ended by t.
func (s stops) ended(t problem.Time) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].To <= t {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// stretch returns the first stretch that has room for a length from start on.
func (s stops) stretch(start, length problem.Time) problem.Window {
	i := s.ended(start)
	for i < len(s) && start+length > s[i].From {
		start = s[i].To
		i++
	}
	stretch := problem.Window{To: Forever}
	if i > 0 {
		stretch.From = s[i-1].To
	}
	if i < len(s) {
		stretch.To = s[i].From
	}
	return stretch
}

// Stops reports whether a machine has any break.
func (c *Calendar) Stops(m problem.Machine) bool { return len(c.shared)+len(c.own[m]) > 0 }

// Stretch returns the whole of a machine's first stretch that has room for a length from start on.
func (c *Calendar) Stretch(m problem.Machine, start, length problem.Time) problem.Window {
	for {
		shared := c.shared.stretch(start, length)
		start = max(start, shared.From)
		own := c.own[m].stretch(start, length)
		if start = max(start, own.From); start+length <= shared.To {
			return problem.Window{From: max(shared.From, own.From), To: min(shared.To, own.To)}
		}
	}
}

// Earliest returns the first time from start on at which a machine can begin a length.
func (c *Calendar) Earliest(m problem.Machine, start, length problem.Time) problem.Time {
	if !c.Stops(m) {
		return start
	}
	return max(start, c.Stretch(m, start, length).From)
}
