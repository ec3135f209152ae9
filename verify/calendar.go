package verify

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// stops are the times at which a clock stands still, apart from each other and in order. The clock reads 0 at time 0.
type stops []stop

type stop struct {
	from, to problem.Time
	reading  problem.Time // of the clock during the stop
}

func newStops(spans []problem.Window) (list stops) {
	slices.SortFunc(spans, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	for _, span := range spans {
		from, last := max(span.From, 0), len(list)-1
		switch {
		case span.To <= from:
		case last >= 0 && from <= list[last].to:
			list[last].to = max(list[last].to, span.To)
		default:
			list = append(list, stop{from, span.To, list.read(from)})
		}
	}
	return list
}

func (s stops) read(t problem.Time) problem.Time {
	begun := sort.Search(len(s), func(i int) bool { return s[i].from >= t })
	if begun == 0 {
		return t
	}
	return s[begun-1].reading + max(t-s[begun-1].to, 0)
}

// first returns the first time at which the clock has a reading.
func (s stops) first(reading problem.Time) problem.Time {
	passed := sort.Search(len(s), func(i int) bool { return s[i].reading >= reading })
	if passed == 0 {
		return reading
	}
	return s[passed-1].to + reading - s[passed-1].reading
}

// calendar counts the open time of one machine. Its own stops are given on the clock of those that all machines share,
// so that the shared ones are held once.
type calendar struct{ shared, own stops }

func newCalendars(machines int, pauses []problem.Pause, breaks []problem.Break) []calendar {
	spans := make([][]problem.Window, machines+1)
	for _, p := range pauses {
		spans[p.Machine+1] = append(spans[p.Machine+1], problem.Window{From: p.From, To: p.To})
	}
	for _, b := range breaks {
		spans[b.Machine+1] = append(spans[b.Machine+1], problem.Window{From: b.From, To: b.To})
	}
	shared, calendars := newStops(spans[0]), make([]calendar, machines)
	for m, own := range spans[1:] {
		for i, span := range own {
			own[i] = problem.Window{From: shared.read(span.From), To: shared.read(span.To)}
		}
		calendars[m] = calendar{shared, newStops(own)}
	}
	return calendars
}

// open returns the open time before t.
func (c *calendar) open(t problem.Time) problem.Time { return c.own.read(c.shared.read(t)) }

// reach returns the first moment with so much open time before it.
func (c *calendar) reach(open problem.Time) problem.Time { return c.shared.first(c.own.first(open)) }

// end returns when work is done that may begin at start. A time past 2^63 wraps round.
func (c *calendar) end(start, work problem.Time) problem.Time {
	// A wrapped reading is negative, and so passes the second clock unchanged.
	return c.reach(c.open(start) + work)
}

// begin returns the latest moment at which some work can begin and be done by end.
func (c *calendar) begin(end, work problem.Time) problem.Time { return c.reach(c.open(end)-work+1) - 1 }

func (c *calendar) isOpen(t problem.Time) bool { return c.open(t+1) > c.open(t) }
