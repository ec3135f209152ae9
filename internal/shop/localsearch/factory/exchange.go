package factory

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// segment is the jobs of a lane from one position up to another. It may be empty.
type segment struct {
	machine  problem.Machine
	from, to int
}

func (a segment) size() int { return a.to - a.from }

// How many jobs of a segment an estimate times one by one. It prices the rest by their flows.
const (
	glance      = 1
	lookRouted  = 6
	lookUnbound = 64
)

// exchange tries a move in which two segments change places.
func (s *Searcher) exchange(a, b segment) bool {
	if a.size()+b.size() == 0 {
		return false
	}
	if a.machine == b.machine {
		if a.from > b.from || a.from == b.from && a.to > b.to {
			a, b = b, a
		}
		if a.to > b.from || a.to == b.from && (a.size() == 0 || b.size() == 0) {
			return false
		}
	} else if !s.canRun(a, b.machine) || !s.canRun(b, a.machine) {
		return false
	}
	if s.routed && (s.entangled(a, b) || s.entangled(b, a)) {
		return false
	}
	if s.Regular {
		if !s.Closes && s.estimate(a, b, glance) > s.tolerance || s.estimate(a, b, s.look) > s.tolerance {
			return false
		}
	}
	s.Begin()
	if lane := s.Lanes[a.machine]; a.machine == b.machine {
		s.Link(s.link(s.linkRun(s.link(lane[a.from-1], b), segment{a.machine, a.to, b.from}), a), lane[b.to])
	} else {
		other := s.Lanes[b.machine]
		s.Link(s.link(lane[a.from-1], b), lane[a.to])
		s.Link(s.link(other[b.from-1], a), other[b.to])
	}
	return s.judge()
}

func (s *Searcher) jobs(a segment) []job { return s.Lanes[a.machine][a.from:a.to] }

func (s *Searcher) canRun(a segment, m problem.Machine) bool {
	if s.class[a.machine] == s.class[m] {
		return true
	}
	for _, j := range s.jobs(a) {
		if s.Length(j, m) == problem.Barred {
			return false
		}
	}
	return true
}

// entangled reports whether putting one segment in the place of another might close a cycle. A path leads only to jobs
// that start after its first one has ended.
func (s *Searcher) entangled(a, place segment) bool {
	lane := s.Lanes[place.machine]
	prev, next := lane[place.from-1], lane[place.to]
	switch same := a.machine == place.machine; {
	case same && a.from < place.from:
		prev, next = lane[place.to-1], s.Tail
	case same:
		prev, next = s.Tail, lane[place.from]
	}
	s.Work += workToLay * a.size()
	for _, j := range s.jobs(a) {
		for _, arc := range s.OutOf[j] {
			if after := s.Arcs[arc].To; after == prev || s.IsJob(prev) && s.Nodes[after].End <= s.Nodes[prev].Start {
				return true
			}
		}
		for _, arc := range s.Into[j] {
			if before := s.Arcs[arc].From; before == next || next != s.Tail && s.Nodes[before].Start >= s.Nodes[next].End {
				return true
			}
		}
	}
	return false
}

// link puts a segment that has moved after a node, and returns the last node.
func (s *Searcher) link(prev job, a segment) job {
	if a.size() > 0 && a.machine == s.Nodes[prev].Machine {
		if a.size() == 1 {
			s.Free(s.Lanes[a.machine][a.from])
		}
		return s.linkRun(prev, a)
	}
	for _, j := range s.jobs(a) {
		s.Link(prev, j)
		s.Free(j)
		prev = j
	}
	return prev
}

// linkRun is link for a segment that keeps its machine and its starts.
func (s *Searcher) linkRun(prev job, a segment) job {
	if a.size() == 0 {
		return prev
	}
	s.Link(prev, s.Lanes[a.machine][a.from])
	return s.Lanes[a.machine][a.to-1]
}

// cursor is the end of a lane that an estimate is laying out.
type cursor struct {
	machine problem.Machine
	free    problem.Time
	family  model.Family
	rise    float64
}

func (s *Searcher) cursorBefore(a segment, rise float64) cursor {
	node := &s.Nodes[s.Lanes[a.machine][a.from-1]]
	return cursor{a.machine, node.End, node.Family, rise}
}

// estimate returns about how much an exchange would raise the cost, from its lanes alone. Costs are convex, so without
// precedences and pauses this is a lower bound, and it is exact if every job that moves is looked at.
func (s *Searcher) estimate(a, b segment, look int) float64 {
	c := s.cursorBefore(a, 0)
	s.lay(&c, b, look)
	if a.machine == b.machine {
		s.lay(&c, segment{a.machine, a.to, b.from}, look)
	} else {
		s.lay(&c, segment{a.machine, a.to, len(s.Lanes[a.machine]) - 1}, look)
		c = s.cursorBefore(b, c.rise)
	}
	s.lay(&c, a, look)
	s.lay(&c, segment{b.machine, b.to, len(s.Lanes[b.machine]) - 1}, look)
	return c.rise
}

// lay times a segment at a cursor.
func (s *Searcher) lay(c *cursor, a segment, look int) {
	lane, calendar := s.Lanes[a.machine], &s.Calendars[c.machine]
	foreign := s.class[a.machine] != s.class[c.machine]
	for at := a.from; at < a.to; at++ {
		s.Work += workToLay
		j := lane[at]
		node := &s.Nodes[j]
		length, gap := node.Length, node.Gap
		if foreign {
			var fee float64
			length, gap, fee = s.Fit(j, c.machine, c.family)
			c.rise += fee - node.Fee
		} else if at == a.from {
			changeover := s.Changeovers.Between(c.machine, c.family, node.Family)
			gap = changeover.Time
			if c.rise += changeover.Price - node.Fee; s.switching && c.machine != s.Steps[j].Previous.Machine {
				c.rise += s.Steps[j].Switch
			}
		}
		start, end := calendar.Run(max(calendar.After(c.free, gap), node.Ready), length)
		delay := end - node.End
		c.rise += s.Steps[j].Price(start, end, s.Penalty) - node.Price + node.Out*float64(delay)
		c.free, c.family = end, node.Family
		if foreign || at+1 == a.to || delay != 0 && at+1-a.from < look {
			continue
		}
		// The rest moves along as far as it has no gap.
		last, flow := lane[a.to-1], s.Nodes[lane[at+1]].Push
		c.free, c.family = s.Nodes[last].End, s.Nodes[last].Family
		if c.free-node.End == s.Places[last].Load-s.Places[j].Load {
			c.free, flow = c.free+delay, flow-s.Nodes[lane[a.to]].Push
		}
		c.rise += flow * float64(delay)
		return
	}
}
