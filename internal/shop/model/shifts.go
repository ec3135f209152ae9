package model

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/problem"
)

// shift is a time in which a machine is open: it has neither a pause nor a break.
type shift struct {
	from, to problem.Time
	before   problem.Time // the open time before it
	stretch  int          // the index of its openStretch
}

// openStretch is the shifts between two breaks.
type openStretch struct {
	before, room   problem.Time // the open time before it and in it
	first          int          // shift
	earlier, later int          // the nearest stretch on each side that has more room, or an index beyond the list
}

// shifts are all of a machine's open time, rising. They are nil for a machine that is always open, and in a shop.
type shifts struct {
	list      []shift
	stretches []openStretch
	index     []int32 // for each bucket of time, the first shift that ends in or after it
	width     uint    // of a bucket, in bits
}

// FactoryCalendars returns the calendar of each machine of a valid factory, with its pauses.
func FactoryCalendars(factory *problem.Factory) []Calendar {
	calendars := Calendars(factory.Base())
	own, ownBreak := make([]stops, len(calendars)), make([]bool, len(calendars))
	var shared stops
	for _, p := range factory.Pauses() {
		switch {
		case p.From >= p.To || p.To <= 0:
		case p.Machine == problem.AllMachines:
			shared = append(shared, stop{from: p.From, to: p.To})
		default:
			own[p.Machine] = append(own[p.Machine], stop{from: p.From, to: p.To})
		}
	}
	for _, b := range factory.Base().Breaks {
		if b.Machine != problem.AllMachines {
			ownBreak[b.Machine] = true
		}
	}
	var common *Calendar
	for m := range calendars {
		c, apart := &calendars[m], ownBreak[m] || len(own[m]) > 0
		if !apart && common != nil {
			c.shifts = common.shifts
			continue
		}
		if c.shifts = c.shiftsBetween(slices.Concat(shared, own[m], c.first, c.second).merged()); !apart {
			common = c
		}
	}
	return calendars
}

func (c *Calendar) shiftsBetween(closed stops) *shifts {
	if len(closed) == 0 {
		return nil
	}
	s := &shifts{}
	var next shift
	for _, stop := range append(closed, stop{from: Forever}) {
		if next.to = stop.from; next.from < next.to {
			if last := len(s.list) - 1; last >= 0 {
				previous := s.list[last]
				next.before, next.stretch = previous.before+previous.to-previous.from, previous.stretch
				if c.Stretch(previous.from, 1).To < next.from {
					next.stretch++
				}
			}
			s.list = append(s.list, next)
		}
		next.from = stop.to
	}
	s.findStretches()
	settled := s.list[len(s.list)-1].from
	s.width = uint(bits.Len64(uint64(settled) / uint64(4*len(s.list))))
	for bucket, i := problem.Time(0), 0; bucket <= settled>>s.width; bucket++ {
		for s.list[i].to <= bucket<<s.width {
			i++
		}
		s.index = append(s.index, int32(i))
	}
	return s
}

// findStretches links the stretches, so that a long job can skip many that are too short for it.
func (s *shifts) findStretches() {
	all := make([]openStretch, s.list[len(s.list)-1].stretch+1)
	for i, in := range slices.Backward(s.list) {
		stretch := &all[in.stretch]
		stretch.before, stretch.room, stretch.first = in.before, stretch.room+in.to-in.from, i
	}
	for i := range all {
		left, right := &all[i], &all[len(all)-1-i]
		for left.earlier = i - 1; left.earlier >= 0 && all[left.earlier].room <= left.room; {
			left.earlier = all[left.earlier].earlier
		}
		for right.later = len(all) - i; right.later < len(all) && all[right.later].room <= right.room; {
			right.later = all[right.later].later
		}
	}
	s.stretches = all
}

// at returns the shift that holds the unit of time from t on, or else the next one.
func (s *shifts) at(t problem.Time) int {
	bucket := uint64(t) >> (s.width & 63)
	if bucket >= uint64(len(s.index)) {
		return len(s.list) - 1
	}
	i := int(s.index[bucket])
	for s.list[i].to <= t {
		i++
	}
	return i
}

// working returns the shift in which a unit of open time lies, counted from 0. It is the shift i or a later one.
func (s *shifts) working(unit problem.Time, i int) int {
	for range 4 {
		if i == len(s.list)-1 || s.list[i+1].before > unit {
			return i
		}
		i++
	}
	return i - 1 + sort.Search(len(s.list)-i, func(k int) bool { return s.list[i+k].before > unit })
}

// moment returns when a unit of open time begins, given its shift.
func (s *shifts) moment(unit problem.Time, i int) problem.Time {
	return s.list[i].from + unit - s.list[i].before
}

// Closes reports whether a factory's machine has any pause or break.
func (c *Calendar) Closes() bool { return c.shifts != nil }

// OpenBefore returns how long a factory's machine has been open by a time that is not negative.
func (c *Calendar) OpenBefore(t problem.Time) problem.Time {
	if c.shifts == nil {
		return t
	}
	in := &c.shifts.list[c.shifts.at(t)]
	return in.before + max(t-in.from, 0)
}

// After returns when a changeover is done that begins at a time. It pauses for breaks too.
func (c *Calendar) After(begin, time problem.Time) problem.Time {
	if c.shifts == nil || time == 0 {
		return begin + time
	}
	return c.shifts.after(begin, time)
}

func (s *shifts) after(begin, time problem.Time) problem.Time {
	i := s.at(begin)
	last := s.list[i].before + max(begin-s.list[i].from, 0) + time - 1
	return s.moment(last, s.working(last, i)) + 1
}

// Before returns the latest time at which a changeover can begin and be done by a time. It is negative if there is none.
func (c *Calendar) Before(done, time problem.Time) problem.Time {
	if c.shifts == nil || time == 0 {
		return done - time
	}
	first := c.OpenBefore(done) - time
	if first < 0 {
		return -1
	}
	return c.shifts.moment(first, c.shifts.working(first, 0))
}

// Run returns the earliest start, from a time on, of a job of positive length on a factory's machine, and its end.
func (c *Calendar) Run(from, length problem.Time) (start, end problem.Time) {
	if c.shifts == nil {
		return from, from + length
	}
	return c.runInShifts(from, length)
}

func (c *Calendar) runInShifts(from, length problem.Time) (start, end problem.Time) {
	for s := c.shifts; ; {
		i := s.at(from)
		first := &s.list[i]
		if start = max(from, first.from); length <= first.to-start {
			return start, start + length
		}
		last := first.before + start - first.from + length - 1
		k := s.working(last, i+1)
		if s.list[k].stretch == first.stretch {
			return start, s.moment(last, k) + 1
		}
		next := &s.stretches[s.list[k].stretch]
		for next.room < length {
			next = &s.stretches[next.later]
		}
		from = s.list[next.first].from
	}
}

// LastRun is Run for the latest start with which the job ends by a time. The start is negative if there is none.
func (c *Calendar) LastRun(by, length problem.Time) (start, end problem.Time) {
	s := c.shifts
	if s == nil || by < length {
		return by - length, by
	}
	for first := c.OpenBefore(by) - length; first >= 0; {
		i := s.working(first, 0)
		k := s.working(first+length-1, i)
		if s.list[i].stretch == s.list[k].stretch {
			return s.moment(first, i), s.moment(first+length-1, k) + 1
		}
		prior := s.list[k].stretch - 1
		for prior >= 0 && s.stretches[prior].room < length {
			prior = s.stretches[prior].earlier
		}
		if prior < 0 {
			break
		}
		first = s.stretches[prior].before + s.stretches[prior].room - length
	}
	return -1, -1
}

// Leeway returns how far a running job can move each way while its start and its end stay in their shifts. Within that
// range it spans the same time, and the open time between it and its neighbours changes as the clock time does.
func (c *Calendar) Leeway(start, end problem.Time) (earlier, later problem.Time) {
	if c.shifts == nil {
		return start, Forever - end
	}
	first, last := &c.shifts.list[c.shifts.at(start)], &c.shifts.list[c.shifts.at(end-1)]
	return min(start-first.from, end-1-last.from), min(first.to-1-start, last.to-end)
}

// SameShifts reports whether two of a factory's machines can run the same jobs and changeovers at the same times.
func (c *Calendar) SameShifts(other *Calendar) bool {
	return c.shifts == other.shifts || c.shifts != nil && other.shifts != nil && slices.Equal(c.shifts.list, other.shifts.list)
}
