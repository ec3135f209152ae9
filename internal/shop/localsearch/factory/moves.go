package factory

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// A move changes the plan around a job, if that is within the tolerance, and reports whether it did.
type move func(s *searcher, j job) bool

// chooseMoves lists each move as often as it is to be drawn.
func (s *searcher) chooseMoves() (moves []move) {
	add := func(fits bool, times int, m move) {
		if fits {
			moves = append(moves, slices.Repeat([]move{m}, times)...)
		}
	}
	families := s.Families() > 1
	add(s.routed, 2, (*searcher).swapNext)
	add(true, 2, (*searcher).insert)
	add(true, 2, (*searcher).swap)
	add(true, 1, (*searcher).insertWhenDue)
	add(s.flexible, 2, (*searcher).transfer)
	add(s.flexible, 3, (*searcher).trade)
	add(s.flexible, 3, (*searcher).tradeRuns)
	add(s.flexible, 1, (*searcher).tradeTails)
	add(s.flexible || s.Closes, 10, (*searcher).swapAlike)
	add(families, 2, (*searcher).insertRun)
	add(true, 2, (*searcher).swapRuns)
	add(families, 3, (*searcher).join)
	add(families, 3, (*searcher).joinBefore)
	add(families && s.Regular && !s.routed, 20, (*searcher).splice)
	add(s.Closes && !s.Regular, 2, (*searcher).crossPause)
	// No estimate screens a drag, and its trial retimes much of the plan, so in a large one the other moves go first.
	moves = slices.Repeat(moves, 1+min(len(s.Steps)/700, 8))
	add(s.routed, 3, (*searcher).drag)
	add(s.routed, 3, (*searcher).dragTwo)
	return moves
}

func (s *searcher) swapNext(j job) bool {
	a := s.alone(j)
	return a.to < s.end(a.machine) && s.exchange(a, segment{a.machine, a.to, a.to + 1})
}

func (s *searcher) shift(a segment) bool {
	at := s.nearby(a)
	return at > 0 && s.exchange(a, beyond(a, at))
}

func (s *searcher) insert(j job) bool    { return s.shift(s.alone(j)) }
func (s *searcher) insertRun(j job) bool { return s.shift(s.run(j)) }

func (s *searcher) swap(j job) bool {
	a := s.alone(j)
	at := s.nearby(a)
	return at > 0 && s.exchange(a, segment{a.machine, at, at + 1})
}

func (s *searcher) swapRuns(j job) bool {
	a := s.run(j)
	at := s.nearby(a)
	return at > 0 && s.exchange(a, s.run(s.Lanes[a.machine][at]))
}

func (s *searcher) anyMachine(j job) problem.Machine {
	machines := s.Steps[j].Machines
	return machines[s.random.Below(len(machines))]
}

// around returns the empty segment of a lane at about a time.
func (s *searcher) around(m problem.Machine, t problem.Time) segment {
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

func (s *searcher) insertWhenDue(j job) bool {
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
func (s *searcher) elsewhere(j job) (segment, bool) {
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

func (s *searcher) transfer(j job) bool {
	b, ok := s.elsewhere(j)
	return ok && s.exchange(s.alone(j), b)
}

func (s *searcher) trade(j job) bool {
	b, ok := s.elsewhere(j)
	return ok && b.to < s.end(b.machine) && s.exchange(s.alone(j), segment{b.machine, b.from, b.to + 1})
}

func (s *searcher) tradeRuns(j job) bool {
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
func (s *searcher) tradeTails(j job) bool {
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

// alike returns, of some segments of a machine around a position, the one that is nearest to a length.
func (s *searcher) alike(own segment, m problem.Machine, at int, length problem.Time, most int) segment {
	const looked = 8
	lane, best, nearest := s.Lanes[m], segment{m, at, at}, model.Forever
	first := max(at-s.random.Below(looked), 1)
	s.Work += looked * most
	for from := first; from < min(first+looked, len(lane)-1); from++ {
		begin := s.Places[lane[from]].Load - s.Nodes[lane[from]].Length
		for to := from + 1; to <= min(from+most, len(lane)-1); to++ {
			if off := s.Places[lane[to-1]].Load - begin - length; max(off, -off) < nearest && (m != own.machine || to <= own.from || from >= own.to) {
				best, nearest = segment{m, from, to}, max(off, -off)
			}
		}
	}
	return best
}

// swapAlike exchanges two segments of about one length, which hardly disturbs the other jobs. That packs a shift.
func (s *searcher) swapAlike(j job) bool {
	a, m := s.alone(j), s.anyMachine(j)
	a.to = min(a.from+s.spread(3), s.end(a.machine))
	length := s.Places[s.Lanes[a.machine][a.to-1]].Load - s.Places[j].Load + s.Length(j, m)
	return s.exchange(a, s.alike(a, m, s.around(m, s.Nodes[j].Start).from, length, s.spread(3)))
}

// join puts a run after a job from which the changeover is short, and joinBefore does the reverse.
func (s *searcher) join(j job) bool {
	other := s.partner(j, s.follows)
	b := s.alone(other)
	b.to = b.from + 1
	if b.from++; s.coin() && b.to < s.end(b.machine) {
		b = s.runFrom(s.Lanes[b.machine][b.to])
	}
	return s.exchange(s.runFrom(j), b)
}

func (s *searcher) joinBefore(j job) bool {
	other := s.partner(j, s.precedes)
	b := s.alone(other)
	if b.to = b.from; s.coin() && b.from > 1 {
		b = s.runTo(s.Lanes[b.machine][b.from-1])
	}
	return s.exchange(s.runTo(j), b)
}

// crossPause sends a job that may wait across the edge of a shift, or to where it would like to be.
func (s *searcher) crossPause(j job) bool {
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
