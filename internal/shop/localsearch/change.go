package localsearch

import (
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// splice puts jobs, from any lane, in place of a lane's slots from one position up to another.
type splice struct {
	from, to int
	jobs     []timing.Slot
}

// edit is the splices of one lane, in order and apart from each other.
type edit struct {
	lane    *lane
	count   int
	splices [6]splice
}

// change is what a move would do: it edits one lane or two.
type change struct {
	count int
	edits [2]edit
}

func (c *change) begin(a, b *lane) {
	c.edits[0].lane, c.edits[0].count, c.edits[1].lane, c.edits[1].count, c.count = a, 0, b, 0, 2
	if a == b {
		c.count = 1
	}
}

// splice adds a splice to one of the change's lanes.
func (c *change) splice(l *lane, from, to int, jobs []timing.Slot) {
	e := &c.edits[0]
	if l != e.lane {
		e = &c.edits[1]
	}
	i := e.count
	for ; i > 0 && e.splices[i-1].from+e.splices[i-1].to > from+to; i-- {
		e.splices[i] = e.splices[i-1]
	}
	e.splices[i] = splice{from, to, jobs}
	e.count++
}

// An estimate may be far too high where the jobs could be timed anew, so a change that fails it may get a second look.
const (
	// secondLook is how many jobs are timed, on average, for a change whose estimate comes near.
	secondLook = 60
	// farOdds is how much rarer the look is for any other change. Without it some plans could never be reached.
	farOdds = 200
)

// try makes the pending change if it raises the cost by at most limit, and returns by how much it did.
func (s *Searcher) try(limit problem.Cost) (rise problem.Cost, made bool) {
	c := &s.change
	edits := c.edits[:c.count]
	if s.unlike && c.count == 2 && s.barred(edits) {
		return 0, false
	}
	doubt := s.doubt
	if edits[0].lane.pinned() && edits[c.count-1].lane.pinned() {
		doubt = 0
	}
	estimate, fits := s.estimate(edits, limit+doubt)
	if !fits || estimate > limit {
		odds := len(edits[0].lane.slots) + len(edits[c.count-1].lane.slots)
		if !fits || estimate > limit+doubt {
			odds *= farOdds
		}
		if s.random.Below(odds) >= secondLook {
			return 0, false
		}
	}
	var costs [2]problem.Cost
	for i := range edits {
		e := &edits[i]
		s.drafts[i] = s.draft(s.drafts[i][:0], e)
		if costs[i], fits = s.time(s.drafts[i], e.lane); !fits {
			return 0, false
		}
		rise += costs[i] - e.lane.cost
	}
	if rise > limit {
		return 0, false
	}
	if rise > 0 {
		s.saveIfBest()
	}
	for i := range edits {
		l, draft, same := edits[i].lane, s.drafts[i], 0
		for same < edits[i].splices[0].from && draft[same].End == l.slots[same].End {
			same++
		}
		l.slots, l.cost = append(l.slots[:same], draft[same:]...), costs[i]
		s.index(l, same)
		s.work += plugin.Work(workToChange + same + workToIndex*(len(draft)-same))
		s.touch(l)
	}
	s.cost += rise
	return rise, true
}

// time gives a draft of a lane its best timing, and returns its cost.
func (s *Searcher) time(draft []timing.Slot, l *lane) (cost problem.Cost, fits bool) {
	if l.pinned() {
		// Without idle time the draft is best timed if no tail of it gains by waiting.
		var slope, highest problem.Weight
		end, wait := l.bounds.From, problem.Time(0)
		for i := range draft {
			slot := &draft[i]
			wait = max(wait, slot.Release-end)
			end += slot.Length
			slot.End = end
			highest = max(highest, slope)
			slope += slot.Slope(slot.End)
			cost += slot.Cost(end)
		}
		if s.work += plugin.Work(workToPack * len(draft)); wait == 0 && slope >= highest {
			return cost, end <= l.bounds.To
		}
	}
	s.work += plugin.Work(workToTime * len(draft))
	if !s.timer.Time(draft, l.bounds) {
		return 0, false
	}
	return costOf(draft), true
}

func costOf(slots []timing.Slot) (cost problem.Cost) {
	for i := range slots {
		cost += slots[i].Cost(slots[i].End)
	}
	return cost
}

func (s *Searcher) barred(edits []edit) bool {
	for i := range edits {
		e := &edits[i]
		for _, sp := range e.splices[:e.count] {
			for k := range sp.jobs {
				if s.lengthOn(&sp.jobs[k], e.lane) == problem.Barred {
					return true
				}
			}
		}
	}
	return false
}

// lengthOn returns the length that a slot's job would have in a lane.
func (s *Searcher) lengthOn(slot *timing.Slot, l *lane) problem.Time {
	if s.unlike {
		return s.shop.Length(slot.Job, l.machine)
	}
	return slot.Length
}

// draft appends the slots of an edited lane, not yet timed.
func (s *Searcher) draft(slots []timing.Slot, e *edit) []timing.Slot {
	kept := 0
	for _, sp := range e.splices[:e.count] {
		slots = append(slots, e.lane.slots[kept:sp.from]...)
		for _, slot := range sp.jobs {
			slot.Length = s.lengthOn(&slot, e.lane)
			slots = append(slots, slot)
		}
		kept = sp.to
	}
	return append(slots, e.lane.slots[kept:]...)
}
