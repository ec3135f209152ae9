package localsearch

import (
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// layout is a feasible plan, by job.
type layout struct {
	ends     []problem.Time
	machines []problem.Machine
}

func newLayout(jobs int) layout {
	return layout{make([]problem.Time, jobs), make([]problem.Machine, jobs)}
}

func (y layout) takePlan(shop *problem.Shop, plan problem.Plan) {
	for _, slot := range plan.Schedule {
		m := plan.MachineOf(slot.Job)
		y.ends[slot.Job], y.machines[slot.Job] = slot.Start+shop.Length(slot.Job, m), m
	}
}

func (y layout) takeLane(l *lane) {
	for i := range l.slots {
		y.ends[l.slots[i].Job], y.machines[l.slots[i].Job] = l.slots[i].End, l.machine
	}
}

// rank holds a job's positions in the orders from which partners are drawn.
type rank struct {
	end, due int32 // in byEnd: its own, and that of the jobs that end when it is due
	length   int32 // in byLength
}

const (
	// blocksInLane is how many blocks a lane holds, on average, where a machine is often idle.
	blocksInLane = 8
	// reloadEvery is the work between two loads, in loads.
	reloadEvery = 30
)

// load makes a layout the current plan, at the best timing within its stretches, and divides it into lanes.
func (s *Searcher) load(y layout) {
	s.work += plugin.Work(workToLoad * len(y.ends))
	s.reloadAt = s.work + plugin.Work(reloadEvery*workToLoad*len(y.ends))
	s.byEnd = construct.ByTime(len(y.ends), func(j int) problem.Time { return y.ends[j] })
	s.rankByEnd(y)
	for m := range s.lanes {
		s.spare, s.lanes[m] = append(s.spare, s.lanes[m]...), s.lanes[m][:0]
		s.sequences[m] = s.sequences[m][:0]
	}
	for _, j := range s.byEnd {
		s.sequences[y.machines[j]] = append(s.sequences[y.machines[j]], j)
	}
	s.cost, s.unsaved = 0, s.unsaved[:0]
	for i, sequence := range s.sequences {
		m, slots := problem.Machine(i), resize(s.drafts[0], len(sequence))
		s.drafts[0] = slots
		for k, j := range sequence {
			slots[k] = timing.NewSlot(s.shop, int(j), m)
			slots[k].End = y.ends[j]
		}
		for len(slots) > 0 {
			stretch, n := s.calendars[m].Stretch(slots[0].Start(), slots[0].Length), 1
			for n < len(slots) && slots[n].End <= stretch.To {
				n++
			}
			s.timer.Time(slots[:n], stretch)
			s.divide(m, slots[:n], stretch)
			slots = slots[n:]
		}
	}
}

// divide makes the lanes of a stretch. It cuts in idle time, so that a change need not retime jobs far away.
func (s *Searcher) divide(m problem.Machine, slots []timing.Slot, bounds problem.Window) {
	first, blocks := 0, s.random.Below(blocksInLane)-blocksInLane/2
	for i := 1; i < len(slots); i++ {
		if idle := slots[i].Start() - slots[i-1].End; idle > 0 {
			if blocks++; blocks >= blocksInLane {
				cut := slots[i-1].End + idle/2
				s.lanes[m] = append(s.lanes[m], s.newLane(m, problem.Window{From: bounds.From, To: cut}, slots[first:i]))
				first, blocks, bounds.From = i, 0, cut
			}
		}
	}
	s.lanes[m] = append(s.lanes[m], s.newLane(m, bounds, slots[first:]))
}

func (s *Searcher) newLane(m problem.Machine, bounds problem.Window, slots []timing.Slot) *lane {
	l := &lane{}
	if n := len(s.spare); n > 0 {
		// A large lane's memory is not kept for a small one: in time, all lanes would be large.
		if spare := s.spare[n-1]; cap(spare.slots) < 4*len(slots)+64 {
			l = spare
		}
		s.spare = s.spare[:n-1]
	}
	l.machine, l.bounds, l.slots, l.unsaved = m, bounds, resize(l.slots, len(slots)), false
	copy(l.slots, slots)
	l.cost = costOf(slots)
	s.index(l, 0)
	s.touch(l)
	s.cost += l.cost
	return l
}

// laneAt returns the lane of a machine in whose stretch a length first fits, from start on.
func (s *Searcher) laneAt(m problem.Machine, start, length problem.Time) *lane {
	stretch, lanes := s.calendars[m].Stretch(start, length), s.lanes[m]
	start = max(start, stretch.From)
	i := sort.Search(len(lanes), func(i int) bool { return lanes[i].bounds.To > start })
	if i == len(lanes) || lanes[i].bounds.From > start {
		s.lanes[m] = slices.Insert(lanes, i, s.newLane(m, stretch, nil))
	}
	return s.lanes[m][i]
}

// reload draws the lanes and the ranks anew, since the jobs have moved.
func (s *Searcher) reload() {
	s.saveIfBest()
	for _, lanes := range s.lanes {
		for _, l := range lanes {
			s.scratch.takeLane(l)
		}
	}
	s.load(s.scratch)
}

// place makes wishes the current plan.
func (s *Searcher) place(wishes []construct.Wish) {
	s.saveIfBest()
	s.work += plugin.Work(workToLoad * len(wishes))
	plan, _ := construct.Place(s.shop, s.calendars, wishes)
	s.scratch.takePlan(s.shop, plan)
	s.load(s.scratch)
}

func (s *Searcher) rankByEnd(y layout) {
	for i, j := range s.byEnd {
		s.ranks[j].end = int32(i)
	}
	i := 0
	for _, j := range s.byDue {
		for due := s.target(int(j)); i < len(s.byEnd)-1 && y.ends[s.byEnd[i]] < due; {
			i++
		}
		s.ranks[j].due = int32(i)
	}
}

// target returns a time at which a job would like to end.
func (s *Searcher) target(j int) problem.Time {
	due := s.shop.DueOf(j)
	return due.From + (due.To-due.From)/2
}

// rankOfLength returns the middle of the jobs in byLength that have about a length.
func (s *Searcher) rankOfLength(length problem.Time) int32 {
	i, _ := slices.BinarySearch(s.lengths, length)
	return int32(min(i+len(s.lengths)/lengthBands/2, len(s.lengths)-1))
}

// touch notes that a lane may differ from the best plan.
func (s *Searcher) touch(l *lane) {
	if !l.unsaved {
		l.unsaved, s.unsaved = true, append(s.unsaved, l)
	}
}

// saveIfBest makes the current plan the best one, if it is better. A run of improvements pays for this only once.
func (s *Searcher) saveIfBest() {
	if s.cost >= s.bestCost {
		return
	}
	s.bestCost = s.cost
	for _, l := range s.unsaved {
		s.best.takeLane(l)
		l.unsaved = false
	}
	s.unsaved = s.unsaved[:0]
}
