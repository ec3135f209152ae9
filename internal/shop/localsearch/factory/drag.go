package factory

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// A step that moves far on its own leaves its successors blocking their machines, or waits for its predecessors and
// blocks its own. These moves drag the rest of its order along.

// maxDragged is the most jobs that one move takes elsewhere.
const maxDragged = 24

// drag inserts a step elsewhere in its lane.
func (s *searcher) drag(j job) bool {
	a := s.alone(j)
	at := s.nearby(a)
	if at == 0 {
		return false
	}
	lane, node := s.Lanes[a.machine], &s.Nodes[j]
	prev, start := lane[at-1], s.Nodes[lane[at]].Start
	if at > a.from {
		prev, start = lane[at], s.Nodes[lane[at]].End-node.Length
	}
	s.Begin()
	s.dragged = 0
	s.put(j, prev)
	s.dragOrder(j, start)
	return s.judge()
}

// dragTwo swaps a step with another.
func (s *searcher) dragTwo(j job) bool {
	a := s.alone(j)
	m, at := a.machine, s.nearby(a)
	if s.coin() {
		if b, ok := s.elsewhere(j); ok && b.from < s.end(b.machine) {
			m, at = b.machine, b.from
		}
	}
	other := s.Lanes[m][at]
	if at == 0 || s.Length(other, a.machine) == problem.Barred {
		return false
	}
	if s.Nodes[other].Start < s.Nodes[j].Start {
		j, other = other, j
	}
	first, second := s.Nodes[j], s.Nodes[other]
	s.Begin()
	s.dragged = 0
	s.put(j, other)
	s.put(other, first.Prev)
	s.dragOrder(other, first.Start)
	s.dragOrder(j, max(second.End-first.Length, first.Start))
	return s.judge()
}

// put moves a job to stand after a node.
func (s *searcher) put(j, prev job) {
	s.dragged++
	s.Free(j)
	if node := &s.Nodes[j]; prev != j && prev != node.Prev {
		s.Link(node.Prev, node.Next)
		next := s.Nodes[prev].Next
		s.Link(prev, j)
		s.Link(j, next)
	}
}

// dragOrder moves the steps around one that is expected to start at a time.
func (s *searcher) dragOrder(j job, start problem.Time) {
	node := &s.Nodes[j]
	later, eager := start > node.Start, s.random.Below(4) > 0
	start = max(start, s.Steps[j].Release)
	ready := s.dragBefore(j, start, later && eager && s.coin())
	_, end := s.Calendars[node.Machine].Run(max(start, ready), s.Length(j, node.Machine))
	s.dragAfter(j, end, !later && eager)
}

// dragBefore moves those of a job's predecessors that would end too late for a start, or all of them, and returns when
// the job is expected to be ready.
func (s *searcher) dragBefore(j job, start problem.Time, all bool) problem.Time {
	ready := s.Steps[j].Release
	for _, a := range s.Into[j] {
		before, wait := s.Arcs[a].From, s.Arcs[a].Wait
		end := s.Nodes[before].End
		switch {
		case end+wait <= start && !all || s.dragged >= maxDragged || s.Freed(before):
		case s.Steps[before].Milestone:
			s.dragged++
			end = s.dragBefore(before, start-wait, all)
		default:
			prev, begin := s.placeToEnd(before, start-wait)
			s.put(before, prev)
			m := s.Nodes[before].Machine
			_, end = s.Calendars[m].Run(max(begin, s.dragBefore(before, begin, all)), s.Length(before, m))
		}
		ready = max(ready, end+wait)
	}
	return ready
}

// dragAfter moves those of a job's successors that would start too soon for an end, or all of them.
func (s *searcher) dragAfter(j job, end problem.Time, all bool) {
	for _, a := range s.OutOf[j] {
		after, ready := s.Arcs[a].To, end+s.Arcs[a].Wait
		node := &s.Nodes[after]
		if ready <= node.Start && !all || s.dragged >= maxDragged || s.Freed(after) {
			continue
		}
		if ready = max(ready, s.Steps[after].Release); len(s.Into[after]) > 1 {
			ready = max(ready, node.Ready)
		}
		if s.Steps[after].Milestone {
			s.dragged++
			s.dragAfter(after, ready, all)
			continue
		}
		if !s.Regular {
			ready = max(ready, min(node.Start, s.Steps[after].Ideal(node.Length)))
		}
		prev, end := s.placeToStart(after, ready)
		s.put(after, prev)
		s.dragAfter(after, end, all)
	}
}

// gap is a place for a job between two others, with the price of what it would do to them.
type gap struct {
	prev       job
	start, end problem.Time
	price      float64
}

// tryGap puts a job before a position of a lane, or as near as the jobs that have moved allow.
func (s *searcher) tryGap(j job, m problem.Machine, at int, ready problem.Time) gap {
	s.Work += 3 * workToLay
	lane, calendar := s.Lanes[m], &s.Calendars[m]
	for at--; lane[at] == j || s.Freed(lane[at]); {
		at--
	}
	prev := &s.Nodes[lane[at]]
	length, changeover, fee := s.Fit(j, m, prev.Family)
	start, end := calendar.Run(max(ready, calendar.After(prev.End, changeover)), length)
	next := prev.Next
	if next == j {
		next = s.Nodes[j].Next
	}
	if node := &s.Nodes[next]; next != s.Tail {
		onward := s.Changeovers.Between(m, s.Nodes[j].Family, node.Family)
		fee += s.FeeOf(onward) - node.Fee + float64(max(calendar.After(end, onward.Time)-node.Start, 0))*(node.Push+node.In+s.weight/2)
	}
	return gap{lane[at], start, end, fee}
}

// choices is how many machines, and how many places on each, are tried for a step that is dragged.
const choices = 3

func (s *searcher) someMachines(j job) []problem.Machine {
	machines := s.Steps[j].Machines
	if len(machines) > choices {
		return machines[s.random.Below(len(machines)-choices+1):][:choices]
	}
	return machines
}

// placeToStart finds a place for a job that is ready at a time, and returns its expected end.
func (s *searcher) placeToStart(j job, ready problem.Time) (prev job, end problem.Time) {
	best, haste := gap{price: math.Inf(1)}, s.weights[j]*(0.25+2*s.random.Fraction())
	for _, m := range s.someMachines(j) {
		for at, k := s.PositionAt(m, ready), 0; k < choices && at+k <= s.end(m); k++ {
			g := s.tryGap(j, m, at+k, ready)
			if g.price += haste * float64(g.end-ready); g.price < best.price {
				best = g
			}
		}
	}
	return best.prev, best.end
}

// placeToEnd finds a place for a job that should end by a time, and returns the start that it should have.
func (s *searcher) placeToEnd(j job, by problem.Time) (prev job, start problem.Time) {
	best, haste := gap{price: math.Inf(1)}, s.weights[j]*(0.25+2*s.random.Fraction())
	for _, m := range s.someMachines(j) {
		latest, _ := s.Calendars[m].LastRun(by, s.Length(j, m))
		for at, k := s.PositionAt(m, latest), 0; k < choices && at-k >= 1; k++ {
			g := s.tryGap(j, m, at-k, s.Steps[j].Release)
			if g.price += haste * (4*float64(max(g.end-by, 0)) + 0.5*float64(max(by-g.end, 0))); g.price < best.price {
				best = g
				if next := s.Lanes[m][at-k]; next != s.Tail {
					latest = min(latest, s.Nodes[next].Start-s.Length(j, m))
				}
				best.start = max(g.start, latest)
			}
		}
	}
	return best.prev, best.start
}
