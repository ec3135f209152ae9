package factory

import (
	"math/bits"

	"github.com/cddsolve/cddsolve/problem"
)

// A move changes the plan around a job, if that is within the tolerance, and reports whether it did.
type move func(s *Searcher, j job) bool

func (s *Searcher) chooseMoves() []move {
	moves := []move{(*Searcher).swapNext, (*Searcher).insert, (*Searcher).swap, (*Searcher).insertWhenDue}
	if s.flexible {
		moves = append(moves, (*Searcher).transfer, (*Searcher).trade, (*Searcher).tradeRuns, (*Searcher).tradeTails)
	}
	if s.Families() > 1 {
		moves = append(moves, (*Searcher).insertRun, (*Searcher).swapRuns, (*Searcher).join, (*Searcher).joinBefore)
	}
	if s.Closes && !s.Regular {
		moves = append(moves, (*Searcher).crossPause)
	}
	return moves
}

// spread returns a number from 1 to most, with each doubling about as likely.
func (s *Searcher) spread(most int) int {
	if most <= 1 {
		return 1
	}
	draw := s.random.Next()
	width := (draw >> 32) * uint64(bits.Len(uint(most))+1) >> 32
	return 1 + int((draw&(1<<32-1))*uint64(min(1<<width, most))>>32)
}

func (s *Searcher) coin() bool { return s.random.Next()>>63 == 0 }

func (s *Searcher) alone(j job) segment {
	at := s.Places[j].Position
	return segment{s.Nodes[j].Machine, at, at + 1}
}

// end returns the position of a lane's tail.
func (s *Searcher) end(m problem.Machine) int { return len(s.Lanes[m]) - 1 }

// maxRun is the most jobs that a move takes along.
const maxRun = 24

// runFrom returns a segment that begins with a job, and runTo one that ends with it. Both often stop at a changeover.
func (s *Searcher) runFrom(j job) segment {
	a := s.alone(j)
	lane := s.Lanes[a.machine]
	for a.to = min(a.from+s.spread(maxRun), len(lane)-1); a.to < len(lane)-1 && s.joined(lane, a.to) && a.size() < maxRun; {
		a.to++
	}
	return a
}

func (s *Searcher) runTo(j job) segment {
	a := s.alone(j)
	lane := s.Lanes[a.machine]
	for a.from = max(a.to-s.spread(maxRun), 1); a.from > 1 && s.joined(lane, a.from) && a.size() < maxRun; {
		a.from--
	}
	return a
}

// joined reports whether a job and the one before it are of one family, in a factory where that matters.
func (s *Searcher) joined(lane []job, at int) bool {
	family := s.Nodes[lane[at]].Family
	return family != 0 && family == s.Nodes[lane[at-1]].Family
}

// batch returns the jobs of one family around a job, or those on one side of it.
func (s *Searcher) batch(j job) segment {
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
func (s *Searcher) run(j job) segment {
	if s.batched && s.coin() {
		return s.batch(j)
	}
	return s.runFrom(j)
}

// nearby returns a position of a job some way before or after a segment, or 0 if there is none.
func (s *Searcher) nearby(a segment) int {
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

func (s *Searcher) swapNext(j job) bool {
	a := s.alone(j)
	return a.to < s.end(a.machine) && s.exchange(a, segment{a.machine, a.to, a.to + 1})
}

func (s *Searcher) shift(a segment) bool {
	at := s.nearby(a)
	return at > 0 && s.exchange(a, beyond(a, at))
}

func (s *Searcher) insert(j job) bool    { return s.shift(s.alone(j)) }
func (s *Searcher) insertRun(j job) bool { return s.shift(s.run(j)) }

func (s *Searcher) swap(j job) bool {
	a := s.alone(j)
	at := s.nearby(a)
	return at > 0 && s.exchange(a, segment{a.machine, at, at + 1})
}

func (s *Searcher) swapRuns(j job) bool {
	a := s.run(j)
	at := s.nearby(a)
	return at > 0 && s.exchange(a, s.run(s.Lanes[a.machine][at]))
}

func (s *Searcher) anyMachine(j job) problem.Machine {
	machines := s.Steps[j].Machines
	return machines[s.random.Below(len(machines))]
}

// around returns the empty segment of a lane at about a time.
func (s *Searcher) around(m problem.Machine, t problem.Time) segment {
	s.Work += workToFind
	at := s.PositionAt(m, t)
	if s.coin() {
		if by := s.spread(s.span); s.coin() {
			at = max(at-by, 1)
		} else {
			at = min(at+by, s.end(m))
		}
	}
	return segment{m, at, at}
}

func (s *Searcher) insertWhenDue(j job) bool {
	node := &s.Nodes[j]
	due := node.Ready
	if step := &s.Steps[j]; step.Beta > 0 {
		due = max(due, step.Due.To-node.Length)
	}
	if s.Steps[j].Strict && s.coin() {
		due = s.Steps[j].Ideal(node.Length)
	}
	return s.exchange(s.alone(j), s.around(s.anyMachine(j), due))
}

// elsewhere returns an empty segment at about a job's time on another of its machines, or false.
func (s *Searcher) elsewhere(j job) (segment, bool) {
	machines, node := s.Steps[j].Machines, &s.Nodes[j]
	if len(machines) == 1 {
		return segment{}, false
	}
	m := machines[s.random.Below(len(machines)-1)]
	if m == node.Machine {
		m = machines[len(machines)-1]
	}
	return s.around(m, node.Start), true
}

func (s *Searcher) transfer(j job) bool {
	b, ok := s.elsewhere(j)
	return ok && s.exchange(s.alone(j), b)
}

func (s *Searcher) trade(j job) bool {
	b, ok := s.elsewhere(j)
	return ok && b.to < s.end(b.machine) && s.exchange(s.alone(j), segment{b.machine, b.from, b.to + 1})
}

func (s *Searcher) tradeRuns(j job) bool {
	b, ok := s.elsewhere(j)
	if !ok {
		return false
	}
	if !s.batched {
		b.to = min(b.to+s.random.Below(4), s.end(b.machine))
		a := s.alone(j)
		a.to = min(a.to+s.random.Below(3), s.end(a.machine))
		return s.exchange(a, b)
	}
	if b.to < s.end(b.machine) && s.random.Below(4) > 0 {
		b = s.batch(s.Lanes[b.machine][b.to])
	}
	return s.exchange(s.batch(j), b)
}

// tradeTails exchanges all that two machines do from a time on, or up to a later time.
func (s *Searcher) tradeTails(j job) bool {
	b, ok := s.elsewhere(j)
	if !ok {
		return false
	}
	a := s.alone(j)
	if a.to, b.to = min(a.from+s.spread(4*maxRun), s.end(a.machine)), s.end(b.machine); a.to < s.end(a.machine) {
		b.to = max(b.from, s.PositionAt(b.machine, s.Nodes[s.Lanes[a.machine][a.to]].Start))
	}
	return b.size() <= 4*maxRun && s.exchange(a, b)
}

// join puts a run after a job from which the changeover is short, and joinBefore does the reverse.
func (s *Searcher) join(j job) bool {
	other := s.partner(j, s.follows)
	b := s.alone(other)
	b.to = b.from + 1
	if b.from++; s.coin() && b.to < s.end(b.machine) {
		b = s.runFrom(s.Lanes[b.machine][b.to])
	}
	return s.exchange(s.runFrom(j), b)
}

func (s *Searcher) joinBefore(j job) bool {
	other := s.partner(j, s.precedes)
	b := s.alone(other)
	if b.to = b.from; s.coin() && b.from > 1 {
		b = s.runTo(s.Lanes[b.machine][b.from-1])
	}
	return s.exchange(s.runTo(j), b)
}

// crossPause sends a job that may wait across the edge of a shift, or to where it would like to be.
func (s *Searcher) crossPause(j job) bool {
	node := &s.Nodes[j]
	earlier, later := s.Calendars[node.Machine].Leeway(node.Start, node.End)
	s.Begin()
	switch draw := s.random.Below(3); {
	case draw == 0 && later < s.Horizon && (later == 0 || node.Price > 0):
		s.Hold(j, node.Start+later+1)
	case draw == 1 && (earlier == 0 || node.Price > 0):
		if !s.Hasten(j, node.End-earlier-1) {
			s.Undo()
			return false
		}
	case draw == 2 && node.Price > 0:
		s.Hold(j, s.Steps[j].Ideal(node.Length))
	default:
		return false
	}
	return s.judge()
}
