package timing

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

// Calendar tells when the machines of a shop are free of breaks.
type Calendar struct {
	// A machine is free when both of its lists say so. The second is empty unless merging them took too much memory.
	first, second []stops
}

// stops are breaks in order, with time between any two.
type stops []stop

type stop struct {
	from, to problem.Time
	longer   int // the next break that is followed by a longer stretch than this one
}

// NewCalendar indexes the breaks of a valid shop.
func NewCalendar(shop *problem.Shop) *Calendar {
	c := &Calendar{first: make([]stops, shop.MachineCount()), second: make([]stops, shop.MachineCount())}
	var shared stops
	for _, b := range shop.Breaks {
		switch {
		case b.From >= b.To || b.To <= 0:
		case b.Machine == problem.AllMachines:
			shared = append(shared, stop{from: b.From, to: b.To})
		default:
			c.first[b.Machine] = append(c.first[b.Machine], stop{from: b.From, to: b.To})
		}
	}
	shared = shared.merged()
	copies := 0
	for m, own := range c.first {
		switch {
		case len(own) == 0:
			c.first[m] = shared
		case copies < maxMerged:
			c.first[m], copies = append(own, shared...).merged(), copies+len(shared)
		default:
			c.first[m], c.second[m] = shared, own.merged()
		}
	}
	return c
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

// Stops reports whether a machine has any break.
func (c *Calendar) Stops(m problem.Machine) bool { return len(c.first[m])+len(c.second[m]) > 0 }

// Stretch returns the whole of a machine's first stretch that has room for a length from start on.
func (c *Calendar) Stretch(m problem.Machine, start, length problem.Time) problem.Window {
	if !c.Stops(m) {
		return problem.Window{To: Forever}
	}
	for {
		first := c.first[m].stretch(start, length)
		start = max(start, first.From)
		second := c.second[m].stretch(start, length)
		if start = max(start, second.From); start+length <= first.To {
			return problem.Window{From: max(first.From, second.From), To: min(first.To, second.To)}
		}
	}
}
