package shops

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// This file has what holds in every tidy plan.

// lastStart returns the latest start of a job on a class that can run it.
func (m *model) lastStart(c *class, j rank) problem.Time {
	return m.settled + (c.load-c.lengths[j])/problem.Time(c.machines)
}

// times returns, rising, the times at which a job can start or end on a class: each cut, plus or minus a sum of lengths.
func (m *model) times(c *class, limits *limits) ([]problem.Time, error) {
	var last problem.Time
	for j, length := range c.lengths {
		if length != problem.Barred {
			last = max(last, m.lastStart(c, rank(j))+length)
		}
	}
	var spare []problem.Time
	after := union(nil, m.cuts, nil, 0, last)
	before := slices.Clone(after)
	for _, length := range c.lengths {
		if err := limits.allow(48 * int64(len(after)+len(before))); err != nil {
			return nil, err
		}
		if length != problem.Barred {
			after, spare = union(spare[:0], after, after, length, last), after
			before, spare = union(spare[:0], before, before, -length, last), before
		}
	}
	return union(spare[:0], after, before, 0, last), nil
}

// union appends, rising and once each, the times of a and the shifted times of b that lie from 0 to last.
func union(out, a, b []problem.Time, shift, last problem.Time) []problem.Time {
	for newest := problem.Time(-1); len(a)+len(b) > 0; {
		var t problem.Time
		if len(b) == 0 || len(a) > 0 && a[0] < b[0]+shift {
			t, a = a[0], a[1:]
		} else {
			t, b = b[0]+shift, b[1:]
		}
		if newest < t && t <= last {
			out, newest = append(out, t), t
		}
	}
	return out
}

// ratio is a job with its slope at some time, and its length on some class.
type ratio struct {
	slope  problem.Weight
	length problem.Time
	job    rank
}

// compare puts the greater slope per length first, and then the lower rank.
func (a ratio) compare(b ratio) int {
	return cmp.Or(cmp.Compare(int64(b.slope)*int64(a.length), int64(a.slope)*int64(b.length)), cmp.Compare(a.job, b.job))
}

// mayMeet reports whether a machine can begin the second step at the time when it ends the first.
func (m *model) mayMeet(c *class, first, second rank, at problem.Time) bool {
	switch {
	case first == wait && second < 0:
		return second == wait
	case first == wait:
		b := &m.jobs[second]
		return b.slope(at+c.lengths[second]-1) < 0 || b.release == at || !c.isOpen(at-1, at)
	case second < 0:
		return m.jobs[first].slope(at) >= 0 || !c.isOpen(at, at+1)
	}
	a, b := &m.jobs[first], &m.jobs[second]
	begin, end := at-c.lengths[first], at+c.lengths[second]
	if begin < b.release {
		return first != second
	}
	saving := a.cost(at) - a.cost(end) + b.cost(end) - b.cost(begin+c.lengths[second])
	return saving < 0 || saving == 0 && first < second
}
