package localsearch

import (
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// lane is the jobs of one machine within fixed bounds, at their best timing, with the tables that price a change.
type lane struct {
	machine problem.Machine
	bounds  problem.Window
	slots   []timing.Slot
	cost    problem.Cost
	unsaved bool // it differs from the best plan

	marks  []mark // one for each slot, and one more
	kinks  []kink
	blocks []block
}

// mark sums up the slots before a position, and describes the one at it.
type mark struct {
	slope problem.Weight // what the slots before cost more for each unit that they end later
	kinks int32          // how many kinks they have
	block int32
	slack problem.Time // how much sooner the releases let the rest of its block start
}

// kink is a due date within reach of its job's end. A shift by δ costs max(0, weight·δ − offset) beyond the slope.
type kink struct {
	weight problem.Weight
	offset problem.Cost
}

// block is a run of slots without idle time.
type block struct {
	first, end int32
	anchor     int32 // the slot whose end holds it in place, or first − 1 if its start does
}

// place is where a job is.
type place struct {
	lane     *lane
	position int
}

// index computes a lane's tables from its timed slots. Those before a position must be as they were at the last call.
func (s *Searcher) index(l *lane, first int) {
	var (
		slots       = l.slots
		sum         problem.Weight
		free, reach = problem.Time(-1), s.reach
	)
	if first > 0 {
		sum, free = l.marks[first].slope, slots[first-1].End
		l.kinks, l.blocks = l.kinks[:l.marks[first].kinks], l.blocks[:l.marks[first-1].block+1]
	} else {
		l.kinks, l.blocks = l.kinks[:0], l.blocks[:0]
	}
	l.marks = resize(l.marks, len(slots)+1)
	marks := l.marks[:len(slots)]
	for i := first; i < len(slots); i++ {
		slot := &slots[i]
		s.places[slot.Job] = place{l, i}
		if slot.Start() != free {
			l.blocks = append(l.blocks, block{first: int32(i)})
		}
		free = slot.End
		slope := slot.Slope(slot.End)
		marks[i] = mark{sum, int32(len(l.kinks)), int32(len(l.blocks) - 1), model.Forever}
		sum += slope
		if from, to := slot.Due.From-slot.End, slot.Due.To-slot.End; from == to {
			if uint64(to+reach) <= uint64(2*reach) {
				l.addKink(to, slot.Alpha+slot.Beta)
			}
		} else {
			if uint64(from+reach) <= uint64(2*reach) {
				l.addKink(from, slot.Alpha)
			}
			if uint64(to+reach) <= uint64(2*reach) {
				l.addKink(to, slot.Beta)
			}
		}
	}
	l.marks[len(slots)] = mark{slope: sum, kinks: int32(len(l.kinks)), block: int32(len(l.blocks) - 1)}
	end := int32(len(slots))
	for b := len(l.blocks) - 1; b >= 0; b-- {
		l.blocks[b].end, end = end, l.blocks[b].first
		l.findAnchor(&l.blocks[b])
	}
	if s.released {
		l.findSlack()
	}
}

func (l *lane) addKink(distance problem.Time, weight problem.Weight) {
	if distance <= 0 {
		weight = -weight
	}
	l.kinks = append(l.kinks, kink{weight, problem.Cost(weight) * problem.Cost(distance)})
}

func (l *lane) findAnchor(b *block) {
	b.anchor = b.first - 1
	if l.slots[b.first].Start() == l.bounds.From {
		return
	}
	if b.anchor = b.end - 1; l.slots[b.anchor].End == l.bounds.To {
		return
	}
	for i := b.first; i < b.end; i++ {
		switch slot := &l.slots[i]; {
		case slot.End == slot.Due.From || slot.End == slot.Due.To:
			b.anchor = i
			return
		case slot.Start() == slot.Release:
			b.anchor = i - 1
			return
		}
	}
}

func (l *lane) findSlack() {
	for _, b := range l.blocks {
		slack := model.Forever
		for i := b.end - 1; i >= b.first; i-- {
			slack = min(slack, l.slots[i].Start()-l.slots[i].Release)
			l.marks[i].slack = slack
		}
	}
}

// pinned reports whether the lane is one block from its start on. Small changes seldom make such a lane wait.
func (l *lane) pinned() bool { return len(l.blocks) == 1 && l.slots[0].Start() == l.bounds.From }

// positionAt returns how many slots have ended by a time.
func (l *lane) positionAt(t problem.Time) int {
	return sort.Search(len(l.slots), func(i int) bool { return l.slots[i].End > t })
}

// settle returns a position near a given one at which a job is in ratio order with both neighbours.
func (l *lane) settle(job *timing.Slot, position int) int {
	from, to := job.Due.From-job.Length/2, job.Due.To-job.Length/2
	// follows reports whether the job had better run after the slot at i.
	follows := func(i int) bool {
		var slope problem.Weight
		other := &l.slots[i]
		if other.End < from {
			slope = -job.Alpha
		}
		if other.End > to {
			slope = job.Beta
		}
		return problem.Cost(slope)*problem.Cost(other.Length) < problem.Cost(l.marks[i+1].slope-l.marks[i].slope)*problem.Cost(job.Length)
	}
	low, high := position, position
	for step := 1; high < len(l.slots) && follows(high); step *= 2 {
		low, high = high+1, min(high+step, len(l.slots))
	}
	if low == position {
		for step := 1; low > 0 && !follows(low-1); step *= 2 {
			low, high = max(low-step, 0), low-1
		}
	}
	return low + sort.Search(high-low, func(i int) bool { return !follows(low + i) })
}

// resize keeps the entries of a list.
func resize[T any](list []T, n int) []T {
	return slices.Grow(list, max(n-len(list), 0))[:n]
}
