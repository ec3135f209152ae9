package localsearch

import (
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// shift moves the slots of a lane from one position up to another by a time.
type shift struct {
	lane     *lane
	from, to int
	by       problem.Time
}

// estimate returns the rise in cost of one feasible timing of the edited lanes, or else some value above limit. In that
// timing, the jobs that stay only close up or give way.
//
// The slopes price each shift at once. A job's cost is convex, so kinks can only add to that, and most changes pass
// the limit before any kink is looked at.
func (s *Searcher) estimate(edits []edit, limit problem.Cost) (rise problem.Cost, fits bool) {
	s.shifts, s.rise = s.shifts[:0], 0
	for i := range edits {
		if !s.layOut(&edits[i]) {
			return 0, false
		}
	}
	rise = s.rise
	for i := 0; i < len(s.shifts) && rise <= limit; i++ {
		sh := &s.shifts[i]
		l := sh.lane
		if max(sh.by, -sh.by) > s.reach {
			for k := sh.from; k < sh.to && rise <= limit; k++ {
				slot := &l.slots[k]
				rise += slot.Cost(slot.End+sh.by) - slot.Cost(slot.End) - problem.Cost(slot.Slope(slot.End))*problem.Cost(sh.by)
				s.work += 3
			}
			continue
		}
		kinks := l.kinks[l.marks[sh.from].kinks:l.marks[sh.to].kinks]
		seen := len(kinks)
		for k, kink := range kinks {
			if rise += max(problem.Cost(kink.weight)*problem.Cost(sh.by)-kink.offset, 0); rise > limit {
				seen = k
				break
			}
		}
		s.work += plugin.Work(seen)
	}
	return rise, true
}

// layOut times an edited lane from left to right, and reports whether it stays within its bounds.
func (s *Searcher) layOut(e *edit) bool {
	l := e.lane
	splices := e.splices[:e.count]
	kept, free := 0, l.bounds.From
	for i := range splices {
		sp := &splices[i]
		closes := true // the splice is at the end of its block
		if len(l.slots) > 0 {
			at := sp.from
			if sp.to == at && at > 0 {
				at-- // an insertion between two blocks joins the first
			}
			b := &l.blocks[l.marks[at].block]
			closes = sp.to >= int(b.end)
			if int(b.first) >= kept && (i == 0 || kept > splices[i-1].from || kept == 0) {
				free = s.keep(l, kept, int(b.first), free, false)
				kept = int(b.first)
				start := l.slots[kept].Start() - s.growthBefore(l, b, splices[i:])
				if sp.from == int(b.first) && len(sp.jobs) > 0 && kept > 0 {
					start = min(start, sp.jobs[0].Due.To-sp.jobs[0].Length)
				}
				free = s.keep(l, kept, sp.from, max(free, start), true)
			} else {
				free = s.keep(l, kept, sp.from, free, false)
			}
		}
		for k := sp.from; k < sp.to; k++ {
			s.rise -= l.slots[k].Cost(l.slots[k].End)
		}
		for k := range sp.jobs {
			slot := &sp.jobs[k]
			length := s.lengthOn(slot, l)
			free = max(free, slot.Release) + length
			if closes && k == len(sp.jobs)-1 && free < slot.Due.From {
				next := l.bounds.To
				if sp.to < len(l.slots) {
					next = l.slots[sp.to].Start()
				}
				free = max(free, min(slot.Due.From, next))
			}
			s.rise += slot.Cost(free)
		}
		s.work += plugin.Work(workToSplice + 2*(sp.to-sp.from+len(sp.jobs)))
		kept = sp.to
	}
	return s.keep(l, kept, len(l.slots), free, false) <= l.bounds.To
}

// growthBefore returns how much longer a block becomes up to its anchor.
func (s *Searcher) growthBefore(l *lane, b *block, splices []splice) (growth problem.Time) {
	for i := 0; i < len(splices) && splices[i].from <= int(b.anchor); i++ {
		sp := &splices[i]
		if sp.to > sp.from {
			growth -= l.slots[min(sp.to, int(b.end))-1].End - l.slots[sp.from].Start()
		}
		for k := range sp.jobs {
			growth += s.lengthOn(&sp.jobs[k], l)
		}
	}
	return growth
}

// keep lays out slots that stay, on a machine that is free from a time, and returns when it is free again. A block
// that has begun closes up, and so does the first one if pulled. Any other only gives way.
func (s *Searcher) keep(l *lane, from, to int, free problem.Time, pulled bool) problem.Time {
	for from < to {
		mark := &l.marks[from]
		b := &l.blocks[mark.block]
		by, end := free-l.slots[from].Start(), min(to, int(b.end))
		if by == 0 || by < 0 && from == int(b.first) && !pulled {
			return l.slots[to-1].End
		}
		if -by > mark.slack {
			by = max(by, l.slots[from].Release-l.slots[from].Start())
			for k := from + 1; k < end; k++ {
				if l.slots[k].Start()+by < l.slots[k].Release {
					end = k
				}
				s.work++
			}
		}
		s.rise += problem.Cost(l.marks[end].slope-mark.slope) * problem.Cost(by)
		s.shifts = append(s.shifts, shift{l, from, end, by})
		from, free, pulled = end, l.slots[end-1].End+by, false
		s.work += workToShift
	}
	return free
}
