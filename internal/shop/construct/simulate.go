package construct

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// simulation is one run of a Dispatcher.
type simulation struct {
	*Dispatcher
	priorities []Priority
	batching   float64
	layout     Layout
	jobs       []progress
	lanes      []lane
	idle       int
	// An event is a job that becomes ready, or, with a negative index, a machine that becomes free.
	events queue
	now    float64
}

type progress struct {
	ready          problem.Time
	unplanned      int // predecessors
	reserved, done bool
}

// Dispatch returns a layout that keeps all rules but perhaps deadlines and pins. Each unit of a changeover's time counts
// as that much batching against a job's priority.
func (d *Dispatcher) Dispatch(priorities []Priority, batching float64) Layout {
	s := &simulation{
		Dispatcher: d, priorities: priorities, batching: batching,
		layout: make(Layout, len(d.Steps)), jobs: make([]progress, len(d.Steps)), lanes: d.newLanes(),
	}
	for p := range d.groups {
		d.groups[p].all, d.groups[p].families = ranking{}, map[model.Family]*ranking{}
	}
	for j := range s.jobs {
		s.jobs[j] = progress{ready: max(d.Steps[j].Release, min(priorities[j].NotBefore, d.Steps[j].Pin)), unplanned: len(d.Into[j])}
		if s.jobs[j].unplanned == 0 {
			s.announce(int32(j))
		}
	}
	for m := range s.lanes {
		for _, j := range s.lanes[m].pinned {
			s.jobs[j].reserved = true
		}
		s.wake(problem.Machine(m), 0)
	}
	for len(s.events) > 0 {
		event := s.events[0]
		s.now = -event.ratio
		if m := problem.Machine(^s.events.pop()); m < 0 {
			s.arrive(event.index)
		} else if -event.tiebreak == s.lanes[m].alarm {
			s.serve(m)
		}
	}
	return s.layout
}

// announce and wake add events. Of those at one time, jobs come first.
func (s *simulation) announce(j int32) { s.events.push(waiter{-float64(s.jobs[j].ready), j, 0}) }

func (s *simulation) wake(m problem.Machine, at problem.Time) {
	l := &s.lanes[m]
	s.setIdle(l, false)
	l.alarm++
	at, _ = s.Calendars[m].Run(at, 1)
	s.events.push(waiter{-max(float64(at), s.now), ^int32(m), -l.alarm})
}

func (s *simulation) setIdle(l *lane, idle bool) {
	switch {
	case idle && !l.idle:
		s.idle++
	case l.idle && !idle:
		s.idle--
	}
	l.idle = idle
}

// arrive takes a job whose predecessors have ended.
func (s *simulation) arrive(j int32) {
	step, job := &s.Steps[j], &s.jobs[j]
	switch {
	case job.reserved || job.done:
		return
	case step.Milestone:
		s.finish(j, step.Machines[0], job.ready, job.ready)
		return
	}
	p := &s.groups[s.groupOf[j]]
	entry := waiter{-s.priorities[j].Urgent - s.priorities[j].Bias, j, -j}
	if p.all.relaxed.push(entry); step.Family != 0 {
		if p.families[step.Family] == nil {
			p.families[step.Family] = &ranking{}
		}
		p.families[step.Family].relaxed.push(entry)
	}
	s.summon(j)
}

// summon wakes the idle machine that would end a job first.
func (s *simulation) summon(j int32) {
	if s.idle == 0 {
		return
	}
	chosen, soonest := problem.Machine(-1), model.Forever
	for _, m := range s.groups[s.groupOf[j]].machines {
		if l := s.lanes[m]; l.idle {
			if _, end := s.try(l, m, j, s.jobs[j].ready); end < soonest && s.leavesTime(m, j) {
				chosen, soonest = m, end
			}
		}
	}
	if chosen >= 0 {
		s.wake(chosen, s.jobs[j].ready)
	}
}

// leavesTime reports whether a machine can run a job and still start its next pinned one on time.
func (s *simulation) leavesTime(m problem.Machine, j int32) bool {
	l := s.lanes[m]
	if len(l.pinned) == 0 {
		return true
	}
	_, end := s.try(l, m, j, s.jobs[j].ready)
	pin := s.Steps[l.pinned[0]].Pin
	start, _ := s.try(lane{free: end, family: s.Steps[j].Family}, m, l.pinned[0], pin)
	return start == pin
}

// first returns the first job of a ranking and where it stands, or −1.
func (s *simulation) first(r *ranking) (int32, float64) {
	for len(r.relaxed) > 0 && (s.jobs[r.relaxed[0].index].done || s.priorities[r.relaxed[0].index].Urgent < s.now) {
		j := r.relaxed.pop()
		r.urgent.push(waiter{-s.priorities[j].Bias, j, -j})
	}
	for len(r.urgent) > 0 && s.jobs[r.urgent[0].index].done {
		r.urgent.pop()
	}
	switch {
	case len(r.urgent) > 0 && (len(r.relaxed) == 0 || s.now-r.urgent[0].ratio <= -r.relaxed[0].ratio):
		return r.urgent[0].index, s.now - r.urgent[0].ratio
	case len(r.relaxed) > 0:
		return r.relaxed[0].index, -r.relaxed[0].ratio
	}
	return -1, 0
}

// serve gives a free machine its next job.
func (s *simulation) serve(m problem.Machine) {
	l := &s.lanes[m]
	chosen, lowest := int32(-1), math.Inf(1)
	for _, p := range s.groupsOn[m] {
		for _, r := range [...]*ranking{&s.groups[p].all, s.groups[p].families[l.family]} {
			if r == nil {
				continue
			}
			if j, standing := s.first(r); j >= 0 {
				standing += s.batching * float64(s.changeovers.Between(m, l.family, s.Steps[j].Family).Time)
				if standing < lowest && s.leavesTime(m, j) {
					chosen, lowest = j, standing
				}
			}
		}
	}
	if chosen < 0 && len(l.pinned) > 0 {
		if pin := s.Steps[l.pinned[0]].Pin; float64(pin) > s.now {
			s.wake(m, pin)
			s.setIdle(l, true)
			return
		}
		chosen, l.pinned = l.pinned[0], l.pinned[1:]
		if s.jobs[chosen].reserved = false; s.jobs[chosen].unplanned > 0 {
			// It has missed its pin, and will queue like any other job.
			s.serve(m)
			return
		}
	}
	if chosen < 0 {
		s.setIdle(l, true)
		return
	}
	start, end := s.try(*l, m, chosen, s.jobs[chosen].ready)
	l.free, l.family = end, s.Steps[chosen].Family
	s.finish(chosen, m, start, end)
	s.wake(m, end)
	// The machine may have been woken for another job.
	for _, p := range s.groupsOn[m] {
		if j, _ := s.first(&s.groups[p].all); j >= 0 {
			s.summon(j)
		}
	}
}

func (s *simulation) finish(j int32, m problem.Machine, start, end problem.Time) {
	s.layout[j], s.jobs[j].done = problem.Placement{Machine: m, Start: start}, true
	for _, a := range s.OutOf[j] {
		arc := &s.Arcs[a]
		next := &s.jobs[arc.To]
		next.ready = max(next.ready, end+arc.Wait)
		if next.unplanned--; next.unplanned == 0 {
			s.announce(arc.To)
		}
	}
}
