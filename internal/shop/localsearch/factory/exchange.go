package factory

import (
	"github.com/cddsolve/cddsolve/problem"
)

// segment is the jobs of a lane from one position up to another. It may be empty.
type segment struct {
	machine  problem.Machine
	from, to int
}

func (a segment) size() int { return a.to - a.from }

// exchange tries a move in which two segments change places.
func (s *searcher) exchange(a, b segment) bool {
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
	// In a regular factory without pauses, the first job of each segment and the flows give a lower bound. With waiting and
	// routings together, the estimate would turn too many good moves away.
	if s.Regular && !s.Closes && s.estimate(a, b, 1) > s.tolerance || (s.Regular || !s.routed) && s.estimate(a, b, s.look) > s.limit() {
		return false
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

func (s *searcher) jobs(a segment) []job { return s.Lanes[a.machine][a.from:a.to] }

func (s *searcher) canRun(a segment, m problem.Machine) bool {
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
func (s *searcher) entangled(a, place segment) bool {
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
func (s *searcher) link(prev job, a segment) job {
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
func (s *searcher) linkRun(prev job, a segment) job {
	if a.size() == 0 {
		return prev
	}
	s.Link(prev, s.Lanes[a.machine][a.from])
	return s.Lanes[a.machine][a.to-1]
}
