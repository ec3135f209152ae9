package factories

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// never is later than any time of a model.
const never time = 1 << 62

// clock counts a machine's working time, which stands still in its pauses and breaks. Before time 0 it is real time.
type clock struct {
	stops []stop // rising, with time between any two
	walls []time // the working times of the breaks, rising: no job may run across one
}

type stop struct{ from, to, reading time }

func newClock(pauses, breaks []problem.Window) *clock {
	c, closed := new(clock), slices.Concat(pauses, breaks)
	slices.SortFunc(closed, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	for _, span := range closed {
		if last := len(c.stops) - 1; last >= 0 && span.From <= c.stops[last].to {
			c.stops[last].to = max(c.stops[last].to, span.To)
		} else {
			c.stops = append(c.stops, stop{span.From, span.To, c.working(span.From)})
		}
	}
	for _, span := range breaks {
		if wall := c.working(span.From); wall > 0 {
			c.walls = append(c.walls, wall)
		}
	}
	slices.Sort(c.walls)
	c.walls = slices.Compact(c.walls)
	return c
}

// clocks returns the clock of each machine. Those without a pause or break of their own share one.
func (m *model) clocks(f *problem.Factory) ([]*clock, error) {
	pauses, breaks := map[problem.Machine][]problem.Window{}, map[problem.Machine][]problem.Window{}
	file := func(spans map[problem.Machine][]problem.Window, b problem.Break) {
		if from := max(b.From, 0); from < b.To {
			spans[b.Machine] = append(spans[b.Machine], problem.Window{From: from, To: b.To})
		}
	}
	for _, p := range f.Pauses() {
		file(pauses, problem.Break(p))
	}
	for _, b := range f.Base().Breaks {
		file(breaks, b)
	}
	const all = problem.AllMachines
	clocks := slices.Repeat([]*clock{newClock(pauses[all], breaks[all])}, f.Base().MachineCount())
	for machine := range problem.Machine(len(clocks)) {
		if len(pauses[machine])+len(breaks[machine]) > 0 {
			clocks[machine] = newClock(slices.Concat(pauses[all], pauses[machine]), slices.Concat(breaks[all], breaks[machine]))
			if err := m.hold(32 * cap(clocks[machine].stops)); err != nil {
				return nil, err
			}
		}
	}
	return clocks, nil
}

func (c *clock) equals(other *clock) bool {
	return c == other || slices.Equal(c.stops, other.stops) && slices.Equal(c.walls, other.walls)
}

// begun returns how many stops have begun by a real time.
func (c *clock) begun(t time) int {
	return sort.Search(len(c.stops), func(i int) bool { return c.stops[i].from > t })
}

// working returns the working time that has passed at a real time.
func (c *clock) working(t time) time {
	if i := c.begun(t) - 1; i >= 0 {
		return c.stops[i].reading + max(t-c.stops[i].to, 0)
	}
	return t
}

// real returns the real time at which the unit of work from w to w+1 begins.
func (c *clock) real(w time) time {
	if i := sort.Search(len(c.stops), func(i int) bool { return c.stops[i].reading > w }) - 1; i >= 0 {
		return c.stops[i].to + w - c.stops[i].reading
	}
	return w
}

// closes returns the real time of the first stop after an open moment.
func (c *clock) closes(t time) time {
	if i := c.begun(t); i < len(c.stops) {
		return c.stops[i].from
	}
	return never
}

// fit returns the first start, from a start on, with which work of some length runs across no break.
func (c *clock) fit(start, length time) time {
	for i, _ := slices.BinarySearch(c.walls, start+1); i < len(c.walls) && c.walls[i] < start+length; i++ {
		start = c.walls[i]
	}
	return start
}

// fitBack returns the last such start, up to a start. It is negative if there is none.
func (c *clock) fitBack(start, length time) time {
	for i, _ := slices.BinarySearch(c.walls, start+length); i > 0 && c.walls[i-1] > start; i-- {
		start = c.walls[i-1] - length
	}
	return start
}
