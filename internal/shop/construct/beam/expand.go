package beam

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// turn is a state with the machine that is free first.
type turn struct {
	id        int32
	state     *state
	machine   problem.Machine
	now       problem.Time
	cell      int // of now
	charges   []float64
	chargeNow float64
	freeKeys  uint64 // of the other machines' times

	next      problem.Time // when another machine is free
	firstCell int          // of the outlook's window
}

// expand offers each way in which a state can go on.
func (s *Search) expand(id int32) {
	t := s.newTurn(id)
	stretch := s.calendars[t.machine].Stretch(t.now, 1)
	if stretch.From > t.now {
		s.offer(&t, idle, stretch.From, t.chargeNow-s.chargeUntil(t.machine, stretch.From))
		return
	}
	// A wait of at least half a cell is sure to end, also beyond the grid.
	wait := min(max(s.edge(t.cell+1), t.now+s.width/2+1), stretch.To)
	placed, tried := t.state.jobs, 0
	for _, j := range s.outlook.shortlist {
		if placed.has(j) {
			continue
		}
		job, length := &s.jobs[j], s.length(int(j), t.machine)
		if tried++; length == problem.Barred {
			continue
		}
		if end := t.now + length; job.Release <= t.now && end <= stretch.To {
			s.offer(&t, j, end, job.FloatCost(end)-s.least[j])
		}
		if start := job.BestStart(length); t.now < start && start < wait && start+length <= stretch.To {
			s.offer(&t, j, start+length, job.FloatCost(start+length)-s.least[j])
		}
	}
	s.offer(&t, idle, wait, 0)
	s.work += plugin.Work(workToExpand + workToScore*tried)
}

func (s *Search) newTurn(id int32) turn {
	st, o := &s.states[id], &s.outlook
	t := turn{id: id, state: st, now: model.Forever, next: model.Forever}
	for m, free := range st.free {
		if free < t.now {
			t.machine, t.now, t.next = problem.Machine(m), free, t.now
		} else {
			t.next = min(t.next, free)
		}
		t.freeKeys += s.keyOf(problem.Machine(m), free)
	}
	t.freeKeys -= s.keyOf(t.machine, t.now)
	t.cell, _ = s.locate(t.now)
	t.firstCell, _ = s.present(t.now, st.progress)
	reach := 2 * s.mean
	lastCell, _ := s.present(min(t.now+problem.Time(reach), t.next), st.progress+reach)
	t.charges, t.chargeNow = s.charges[t.machine], s.chargeUntil(t.machine, t.now)

	// The window holds the prospects that the state has left, at the edges that most steps reach.
	s.compare(st.jobs)
	o.window = append(o.window[:0], o.left[t.firstCell:lastCell+2]...)
	window := o.window
	for _, d := range o.differing {
		for i, prospect := range d.prospects[t.firstCell:][:len(window)] {
			window[i] += d.sign * float64(prospect)
		}
	}
	s.work += plugin.Work(len(o.differing)*len(window) + 2*len(st.free))
	return t
}

// present locates the time at which a state's prospects are read, given when its first machine is free. If that time
// alone counted, a state that wastes much time on the other machines would seem the best of its stage.
func (s *Search) present(first problem.Time, progress float64) (cell int, part float64) {
	return s.locateAt(float64(first-s.origin)*(1-s.Lead) + progress*s.leadPerProgress)
}

// keyOf hashes the time at which a machine is free. Like machines have the same keys.
func (s *Search) keyOf(m problem.Machine, free problem.Time) uint64 {
	return hash(^uint64(free) + uint64(s.classOf[m])<<48)
}

// offer scores a step that ends at a time, and adds it to its stage if it is good enough. The step pays the charge up to
// its end, and the given amount more.
func (s *Search) offer(t *turn, j int32, end problem.Time, paid float64) {
	cell, part := s.locate(end)
	paid += t.state.paid + t.charges[cell] + part*(t.charges[cell+1]-t.charges[cell]) - t.chargeNow
	progress := t.state.progress + float64(end-t.now)
	cell, part = s.present(min(end, t.next), progress)
	var low, high float64
	if window := s.outlook.window; cell-t.firstCell+1 < len(window) {
		low, high = window[cell-t.firstCell], window[cell-t.firstCell+1]
	} else {
		low, high = s.outlook.leftAt(cell), s.outlook.leftAt(cell+1)
	}
	if j != idle {
		own := s.prospects[int(j)*(s.cells+1)+cell:][:2]
		low, high = low-float64(own[0]), high-float64(own[1])
	}
	score := paid + low + part*(high-low)
	target := int(min(progress*s.perProgress+s.Phase, float64(len(s.stages))))
	whole := target == len(s.stages) || j != idle && int(t.state.placed) == len(s.jobs)-1
	if s.bestLeft == 0 && score >= s.bestScore || !whole && score >= s.stages[target].cutoff {
		return
	}
	c := candidate{score, paid, t.state.key + t.freeKeys + s.keyOf(t.machine, end), end, t.id, j, int32(t.machine)}
	if j != idle {
		c.key += hash(uint64(j))
	}
	if whole {
		s.finish(&c)
	} else {
		s.add(&s.stages[target], &c)
	}
}
