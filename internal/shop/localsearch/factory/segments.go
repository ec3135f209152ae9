package factory

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
)

// spread returns a number from 1 to most, with each doubling about as likely.
func (s *searcher) spread(most int) int {
	if most <= 1 {
		return 1
	}
	draw := s.random.Next()
	width := (draw >> 32) * uint64(bits.Len(uint(most))+1) >> 32
	return 1 + int((draw&(1<<32-1))*uint64(min(1<<width, most))>>32)
}

func (s *searcher) coin() bool { return s.random.Next()>>63 == 0 }

func (s *searcher) alone(j job) segment {
	at := s.Places[j].Position
	return segment{s.Nodes[j].Machine, at, at + 1}
}

// end returns the position of a lane's tail.
func (s *searcher) end(m problem.Machine) int { return len(s.Lanes[m]) - 1 }

// maxRun is the most jobs that a move takes along.
const maxRun = 24

// runFrom returns a segment that begins with a job, and runTo one that ends with it. Both often stop at a changeover.
func (s *searcher) runFrom(j job) segment {
	a := s.alone(j)
	lane := s.Lanes[a.machine]
	for a.to = min(a.from+s.spread(maxRun), len(lane)-1); a.to < len(lane)-1 && s.joined(lane, a.to) && a.size() < maxRun; {
		a.to++
	}
	return a
}

func (s *searcher) runTo(j job) segment {
	a := s.alone(j)
	lane := s.Lanes[a.machine]
	for a.from = max(a.to-s.spread(maxRun), 1); a.from > 1 && s.joined(lane, a.from) && a.size() < maxRun; {
		a.from--
	}
	return a
}

// joined reports whether a job and the one before it are of one family, in a factory where that matters.
func (s *searcher) joined(lane []job, at int) bool {
	family := s.Nodes[lane[at]].Family
	return family != 0 && family == s.Nodes[lane[at-1]].Family
}

// batch returns the jobs of one family around a job, or those on one side of it.
func (s *searcher) batch(j job) segment {
	a, draw := s.alone(j), s.random.Next()>>62
	lane := s.Lanes[a.machine]
	for draw != 0 && a.from > 1 && s.joined(lane, a.from) && a.size() < maxRun {
		a.from--
	}
	for draw != 1 && a.to < len(lane)-1 && s.joined(lane, a.to) && a.size() < maxRun {
		a.to++
	}
	return a
}

// run returns some neighbours of a job with it.
func (s *searcher) run(j job) segment {
	if s.batched && s.coin() {
		return s.batch(j)
	}
	return s.runFrom(j)
}

// nearby returns a position of a job some way before or after a segment, or 0 if there is none.
func (s *searcher) nearby(a segment) int {
	if s.coin() {
		return a.from - s.spread(min(a.from-1, s.span))
	}
	if at := a.to - 1 + s.spread(min(s.end(a.machine)-a.to, s.span)); at < s.end(a.machine) {
		return at
	}
	return 0
}

// beyond returns the empty segment on the far side of a position.
func beyond(a segment, at int) segment {
	if at >= a.to {
		at++
	}
	return segment{a.machine, at, at}
}
