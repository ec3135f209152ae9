package arcflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// settle closes the gap of a tuned root on an exact grid, by labelling and by branching.
func (s *search) settle(root *part) error {
	s.tooShort = false
	defer func() { s.open = nil }()
	if s.promising(root.bound) {
		s.label(root, s.rootLabelling*int(s.work.Total())/6)
	}
	if !s.done(root) && !s.tooShort {
		s.cool(root, sharp, 0)
		s.beam(root, s.rootLabelling*int(s.work.Total())/15)
	}
	for p, began := root.child(nil, 0), plugin.Work(0); !s.tooShort; p, began = s.pick(), s.work.Total() {
		s.record.CountNodes(1)
		labelling := s.rootLabelling
		if p.choice != nil && !s.done(p) {
			s.visit(p)
			labelling = s.partLabelling
		}
		if !s.done(p) {
			s.round(p)
			s.label(p, labelling*int(s.work.Total()-began))
		}
		if !s.done(p) && !s.tooShort && !s.branch(p) {
			return fmt.Errorf("%w: labelling outgrew the memory limit, or the costs are too large for its sums", plugin.ErrGaveUp)
		}
		if s.tooShort || s.work.Stopped() {
			break
		}
		p.bound = problem.CostLimit // it is settled, or its children stand for it
		if s.report(p); len(s.open) == 0 {
			break
		}
	}
	return nil
}

func (p *part) child(c *choice, side int) *part {
	child := *p
	child.multipliers, child.minimiser, child.choice, child.side = p.clone(), p.minimiser.Clone(), c, side
	if c != nil {
		child.flows, child.core = nil, nil
	}
	return &child
}

// pick takes the part with the least bound, or the newest while the open parts fill the memory.
func (s *search) pick() *part {
	at, bytes := 0, 0
	for i, p := range s.open {
		if p.value < s.open[at].value {
			at = i
		}
		bytes += p.bytes() + bytesPerRow*len(p.values)
	}
	if s.work.Spend(10 * len(s.open)); bytes > int(s.memory/3) {
		at = len(s.open) - 1
	}
	p := s.open[at]
	s.open = slices.Delete(s.open, at, at+1)
	return p
}

// visit gives a new part the arcs of its side, and tunes it until a step closes less than a tenth of its gap.
func (s *search) visit(p *part) {
	const steps, mostRounds = 20, 12
	dropped, jobs := make([]bool, len(p.arcs)), float64(len(s.ofJob))
	p.eachStart(func(i int32, at start) {
		dropped[i] = p.strands[at.strand].job == p.choice.job && p.choice.side(p.grid, at) != p.side
	})
	s.drop(p, dropped, problem.CostLimit)
	p.temperature = min(2*p.temperature, max(p.temperature, s.gap(p)/jobs))
	for round := 0; round < mostRounds && !s.done(p); round++ {
		was, left := p.value, s.gap(p)
		gain := s.step(p, steps) * p.temperature * jobs
		if s.tighten(p); s.done(p) {
			return
		}
		if cold := s.gap(p) / jobs / rough; p.temperature <= cold && max(gain, p.value-was) < 0.1*left {
			return
		} else if p.temperature > cold && gain < 0.3*left {
			p.temperature = max(p.temperature/2, 0.7*cold)
		}
	}
}

// roomBeside returns the memory that a sweep over a part may take.
func (s *search) roomBeside(p *part) int {
	room := int(s.memory)*2/3 - p.bytes() - 64*len(p.nodes)
	if len(s.open) > 0 {
		room /= 2
	}
	return room
}

// label settles a part if it can within some work. Each sweep aims higher than the last, and raises the bound.
func (s *search) label(p *part, budget int) {
	if budget == 0 || s.done(p) {
		return
	}
	l := newLabelling(p.network, p.multipliers, s.work)
	if l == nil {
		return
	}
	base, allowed, lastWidth, lastWork := max(l.value(), 0), budget/8, 0.0, 0.0
	for width := max(float64(s.cutoff())-base, 1) / 16; !s.done(p); allowed = budget {
		aim := s.cutoff()
		if base+1.2*width < float64(aim) {
			aim = min(max(problem.Cost(base+width), p.bound+1), aim)
		}
		began := s.work.Total()
		result := l.run(aim, 0, s.roomBeside(p), allowed)
		if budget -= int(s.work.Total() - began); !result.finished {
			return
		}
		p.bound = max(p.bound, result.cost)
		if s.report(p); result.wishes != nil {
			// Only loose arcs and dropped precedences can make this plan dearer than its paths, or unsound.
			s.offer(s.dispatch(result.wishes))
			s.tooShort = !s.done(p) && slices.ContainsFunc(result.wishes, func(w wish) bool {
				return w.start >= p.time(p.cells[s.strands[w.strand].class])
			})
			return
		}
		// The work grows about as a power of the width. Each sweep should take some five times that of the last.
		work, power := float64(s.work.Total()-began+1), 2.0
		if lastWork > 0 {
			power = max(math.Log(work/lastWork)/math.Log(width/lastWidth), 1)
			// The root's sweeps raise the bound of the whole, so they go on while the next one may end.
			if next := work * math.Pow((float64(s.cutoff())-base)/width, power); p.choice != nil && next > 4*float64(budget) ||
				min(next, 4*work) > float64(budget) {
				return
			}
		}
		lastWidth, lastWork, width = width, work, width*min(max(math.Pow(5, 1/power), 1.05), 3)
	}
}

// branch replaces a part by two, or else settles it. It returns false if it can do neither.
func (s *search) branch(p *part) bool {
	c := s.choose(p)
	if c == nil {
		c = p.anyChoice()
	}
	if c != nil {
		s.open = append(s.open, p.child(c, 0), p.child(c, 1))
		return true
	}
	// Each job has one start left, and only the lanes of a class remain to be shared out.
	if s.drop(p, make([]bool, len(p.arcs)), problem.CostLimit); !s.done(p) {
		s.label(p, math.MaxInt)
	}
	return s.done(p) || s.tooShort
}
