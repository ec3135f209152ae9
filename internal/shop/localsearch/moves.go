package localsearch

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// A move takes a random job, finds it a partner, and does an action with the two.
type move struct {
	partner partner
	action  action
}

type partner uint8

const (
	adjacent partner = iota // ends at about the same time
	nearby                  // ends within nearbyJobs
	punctual                // ends about when the job is due
	asLong                  // has about the same length
	anyone
	nobody // the job picks a machine and a time, which reaches empty lanes too
)

const (
	nearbyJobs = 8 // on each machine
	// lengthBands is how many groups of jobs with about the same length there are.
	lengthBands = 20
	// longestAligned is the most jobs in a run of swapAligned.
	longestAligned = 6
)

type action uint8

const (
	insert        action = iota // the job goes next to the partner
	insertRun                   // with its followers
	insertSettled               // to its place by ratio near the partner
	swap
	swapRuns
	swapAligned // runs that end at about the same time
	swapSettled
	swapForTwo // against the partner and a job that makes up the length, all settled
	swapTails
)

var moves = [...]move{
	{adjacent, insert}, {nearby, insert}, {punctual, insert}, {anyone, insert}, {nobody, insert},
	{nearby, insertRun},
	{adjacent, insertSettled}, {punctual, insertSettled}, {anyone, insertSettled},
	{adjacent, swap}, {nearby, swap}, {punctual, swap}, {asLong, swap}, {anyone, swap},
	{adjacent, swapRuns}, {nearby, swapRuns},
	{adjacent, swapAligned}, {nearby, swapAligned}, {punctual, swapAligned},
	{nearby, swapSettled}, {punctual, swapSettled}, {asLong, swapSettled}, {anyone, swapSettled},
	{nearby, swapForTwo}, {anyone, swapForTwo},
	{adjacent, swapTails},
}

// propose makes a random move of a kind the pending change, or returns false.
func (s *Searcher) propose(kind move) bool {
	j := s.random.Below(len(s.places))
	a := s.places[j]
	b := s.findPartner(kind.partner, j, a)
	if b.lane == nil || a == b {
		return false
	}
	s.change.begin(a.lane, b.lane)
	switch kind.action {
	case insert:
		return s.insert(a, 1, b)
	case insertRun:
		return s.insert(a, 2+s.random.Below(3), b)
	case insertSettled:
		b.position = s.settle(a, b)
		return s.relocate(a, 1, b)
	case swap:
		return s.exchange(a, 1, b, 1)
	case swapRuns:
		return s.exchange(a, 2+s.random.Below(2), b, 1+s.random.Below(3))
	case swapAligned:
		return s.exchangeAligned(a, b)
	case swapSettled:
		s.remove(a)
		s.remove(b)
		s.put(a, place{b.lane, s.settle(a, b)})
		s.put(b, place{a.lane, s.settle(b, a)})
		return true
	case swapForTwo:
		return s.exchangeForTwo(a, b)
	default:
		return a.lane != b.lane && s.exchange(a, len(a.lane.slots), b, len(b.lane.slots))
	}
}

func (p place) slot() *timing.Slot { return &p.lane.slots[p.position] }
func (p place) run(n int) []timing.Slot {
	return p.lane.slots[p.position:min(p.position+n, len(p.lane.slots))]
}

func (s *Searcher) findPartner(kind partner, j int, at place) place {
	switch kind {
	case adjacent:
		return s.around(s.byEnd, s.ranks[j].end, s.machines+1)
	case nearby:
		return s.around(s.byEnd, s.ranks[j].end, nearbyJobs*s.machines)
	case punctual:
		return s.around(s.byEnd, s.ranks[j].due, 3*s.machines)
	case asLong:
		return s.around(s.byLength, s.ranks[j].length, 2+len(s.places)/lengthBands)
	case anyone:
		return s.places[s.random.Below(len(s.places))]
	}
	return s.anywhere(at.slot())
}

// around returns the place of a job within some distance of a rank in an order.
func (s *Searcher) around(order []int32, rank int32, distance int) place {
	low, high := max(int(rank)-distance, 0), min(int(rank)+distance+1, len(order))
	return s.places[order[low+s.random.Below(high-low)]]
}

// anywhere returns a place on a random machine, when another job ends, or when or before a job is due or ends.
func (s *Searcher) anywhere(slot *timing.Slot) place {
	m := problem.Machine(s.random.Below(s.machines))
	length := s.shop.Length(slot.Job, m)
	if length == problem.Barred {
		return place{}
	}
	start := slot.Due.From - length
	switch s.random.Below(4) {
	case 0:
		start = s.places[s.random.Below(len(s.places))].slot().End
	case 1:
		// This passes the time at which the job would cost as much as now, so it reaches the far side of a break.
		sooner := 2*float64(slot.Cost(slot.End))/float64(max(slot.Alpha, 1)) + float64(length)
		start -= problem.Time(s.random.Fraction() * min(sooner, float64(start)))
	case 2:
		start = problem.Time(s.random.Fraction() * float64(slot.End))
	}
	start = max(start, slot.Release)
	l := s.laneAt(m, start, length)
	return place{l, l.positionAt(start)}
}

// insert moves a run to just before or after a place.
func (s *Searcher) insert(a place, n int, b place) bool {
	if b.position < len(b.lane.slots) {
		if a.lane != b.lane {
			b.position += s.random.Below(2)
		} else if b.position > a.position {
			b.position++
		}
	}
	return s.relocate(a, n, b)
}

func (s *Searcher) relocate(a place, n int, b place) bool {
	run := a.run(n)
	if a.lane == b.lane && a.position <= b.position && b.position <= a.position+len(run) {
		return false
	}
	s.change.splice(a.lane, a.position, a.position+len(run), nil)
	s.change.splice(b.lane, b.position, b.position, run)
	return true
}

func (s *Searcher) remove(a place) { s.change.splice(a.lane, a.position, a.position+1, nil) }
func (s *Searcher) put(a, b place) { s.change.splice(b.lane, b.position, b.position, a.run(1)) }

// exchange lets two runs change places.
func (s *Searcher) exchange(a place, m int, b place, n int) bool {
	first, second := a.run(m), b.run(n)
	if a.lane == b.lane && a.position < b.position+len(second) && b.position < a.position+len(first) {
		return false
	}
	s.change.splice(a.lane, a.position, a.position+len(first), second)
	s.change.splice(b.lane, b.position, b.position+len(second), first)
	return true
}

// exchangeAligned exchanges the runs from two places on whose lengths match best, so that other jobs hardly shift.
func (s *Searcher) exchangeAligned(a, b place) bool {
	first, second := a.run(longestAligned), b.run(longestAligned)
	bestM, bestN, least := 0, 0, model.Forever
	excess := first[0].Length - second[0].Length
	for m, n := 1, 1; ; {
		if size := max(excess, -excess); size < least {
			bestM, bestN, least = m, n, size
		}
		if excess < 0 && m < len(first) {
			excess, m = excess+first[m].Length, m+1
		} else if excess > 0 && n < len(second) {
			excess, n = excess-second[n].Length, n+1
		} else {
			break
		}
		s.work += 4
	}
	return s.exchange(a, bestM, b, bestN)
}

// exchangeForTwo exchanges a job for a shorter one and a third, from the shorter one's lane, that makes up the rest.
func (s *Searcher) exchangeForTwo(a, b place) bool {
	if a.slot().Length < b.slot().Length {
		a, b = b, a
	}
	rank := s.rankOfLength(a.slot().Length - b.slot().Length)
	for range 4 {
		if c := s.around(s.byLength, rank, 2+len(s.places)/lengthBands); c.lane == b.lane && c != a && c != b {
			s.remove(a)
			s.remove(b)
			s.remove(c)
			s.put(a, place{b.lane, s.settle(a, b)})
			s.put(b, place{a.lane, s.settle(b, a)})
			s.put(c, place{a.lane, s.settle(c, a)})
			return true
		}
	}
	return false
}

// settle returns a position by ratio, near b, for the job at a.
func (s *Searcher) settle(a, b place) int {
	s.work += workToSettle
	job := *a.slot()
	if job.Length = s.lengthOn(&job, b.lane); job.Length == problem.Barred {
		return b.position
	}
	return b.lane.settle(&job, b.position)
}
