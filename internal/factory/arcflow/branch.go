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
	var beams beams
	defer func() { s.open = nil }()
	if s.promising(root.bound) {
		s.label(root, s.rootLabelling*int(s.work.Total())/6)
	}
	if !s.done(root) && !s.tooShort {
		if s.cool(root, sharp, 0); s.split(root) && !s.done(root) {
			root.temperature *= 4
			s.cool(root, sharp, 0)
		}
		s.beam(root, &beams)
	}
	whole := root.network
	for p, began := root.clone(), plugin.Work(0); !s.tooShort; p, began = s.pick(whole), s.work.Total() {
		s.record.CountNodes(1)
		labelling := s.rootLabelling
		if len(p.decisions) > 0 && !s.done(p) {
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
		s.beam(root, &beams)
	}
	return nil
}

func (p *part) clone() *part {
	c := *p
	c.multipliers, c.minimiser = p.multipliers.clone(), p.minimiser.Clone()
	return &c
}

func (p *part) child(d decision) *part {
	c := p.clone()
	c.decisions, c.flows, c.core = append(slices.Clip(p.decisions), d), nil, nil
	return c
}

// pick takes the part with the least bound. While the open parts fill the memory, those with the highest bounds go back to the
// root's network. If that is not enough, it takes the newest.
func (s *search) pick(root *network) *part {
	at, worst, rows, networks := 0, -1, 0, 0
	for i, p := range s.open {
		if rows += len(p.values); p.value < s.open[at].value {
			at = i
		}
		if p.network != root {
			if networks += p.bytes(); worst < 0 || p.value > s.open[worst].value {
				worst = i
			}
		}
	}
	if s.work.Spend(10 * len(s.open)); networks > s.mostBytes()/2 {
		s.open[worst].network = root
		return s.pick(root)
	}
	if rows*bytesPerRow > s.mostBytes()/2 {
		at = len(s.open) - 1
	}
	p := s.open[at]
	s.open = slices.Delete(s.open, at, at+1)
	return p
}

// visit gives a new part the arcs of its decisions, and tunes it until a step closes less than a tenth of its gap.
func (s *search) visit(p *part) {
	const steps, mostRounds = 20, 12
	jobs := float64(len(s.ofJob))
	s.drop(p, p.against(p.decisions), problem.CostLimit)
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
			if next := work * math.Pow((float64(s.cutoff())-base)/width, power); len(p.decisions) > 0 && next > 4*float64(budget) ||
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
		s.open = append(s.open, p.child(decision{c, 0}), p.child(decision{c, 1}))
		return true
	}
	// Each job has one start left, and only the lanes of a class remain to be shared out.
	if s.drop(p, make([]bool, len(p.arcs)), problem.CostLimit); !s.done(p) {
		s.label(p, math.MaxInt)
	}
	return s.done(p) || s.tooShort
}
