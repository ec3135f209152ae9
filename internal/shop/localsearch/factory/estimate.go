package factory

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// cursor is the end of a lane that an estimate is laying out.
type cursor struct {
	machine problem.Machine
	free    problem.Time
	family  model.Family
	rise    float64
	until   problem.Time // a job that has moved may wait so as to end then
}

func (s *searcher) cursorBefore(a segment, rise float64) cursor {
	node := &s.Nodes[s.Lanes[a.machine][a.from-1]]
	c := cursor{a.machine, node.End, node.Family, rise, model.Forever}
	if next := s.Lanes[a.machine][a.to]; next != s.Tail {
		c.until = s.Nodes[next].Start
	}
	return c
}

// estimate returns about how much an exchange would raise the cost, from its lanes alone. Costs are convex, so without
// precedences and pauses this is a lower bound, and it is exact if every job that moves is looked at.
func (s *searcher) estimate(a, b segment, look int) float64 {
	c := s.cursorBefore(a, 0)
	s.lay(&c, b, true, look)
	if a.machine == b.machine {
		s.lay(&c, segment{a.machine, a.to, b.from}, false, look)
		c.until = s.cursorBefore(b, 0).until
	} else {
		s.lay(&c, segment{a.machine, a.to, len(s.Lanes[a.machine]) - 1}, false, look)
		c = s.cursorBefore(b, c.rise)
	}
	s.lay(&c, a, true, look)
	s.lay(&c, segment{b.machine, b.to, len(s.Lanes[b.machine]) - 1}, false, look)
	return c.rise
}

// lay times the first few jobs of a segment at a cursor, and prices the rest by their flows.
func (s *searcher) lay(c *cursor, a segment, moved bool, look int) {
	lane, calendar := s.Lanes[a.machine], &s.Calendars[c.machine]
	foreign := s.class[a.machine] != s.class[c.machine]
	for at := a.from; at < a.to; at++ {
		s.Work += workToLay
		j := lane[at]
		node := &s.Nodes[j]
		length, gap := node.Length, node.Gap
		if foreign {
			var fee float64
			length, gap, fee = s.Fit(j, c.machine, c.family)
			c.rise += fee - node.Fee
		} else if at == a.from {
			changeover := s.Changeovers.Between(c.machine, c.family, node.Family)
			gap = changeover.Time
			if c.rise += s.FeeOf(changeover) - node.Fee; s.switching && c.machine != s.Steps[j].Previous.Machine {
				c.rise += s.Steps[j].Switch
			}
		}
		start := max(calendar.After(c.free, gap), node.Ready)
		if !s.Regular {
			hold := node.Start
			if moved {
				hold = c.until - length - problem.Time(a.to-at-1)*length
			}
			start = max(start, min(hold, s.Steps[j].Ideal(length)))
		}
		start, end := calendar.Run(start, length)
		delay := end - node.End
		c.rise += s.PriceAt(j, start, end) - node.Price + node.Out*float64(delay)
		c.free, c.family = end, node.Family
		if foreign || at+1 == a.to || delay != 0 && at+1-a.from < look {
			continue
		}
		// The rest moves along as far as it has no gap.
		last, flow := lane[a.to-1], s.Nodes[lane[at+1]].Push
		c.free, c.family = s.Nodes[last].End, s.Nodes[last].Family
		if c.free-node.End == s.Places[last].Load-s.Places[j].Load {
			c.free, flow = c.free+delay, flow-s.Nodes[lane[a.to]].Push
		}
		c.rise += flow * float64(delay)
		return
	}
}
