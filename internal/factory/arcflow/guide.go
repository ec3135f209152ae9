package arcflow

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// judge is the unit grid's network, on which the multipliers of split guides get their bounds.
type judge struct {
	*network
	due plugin.Work
}

// followGuides is approach for a factory with changeovers and ordered families. Splitting then moves the multipliers so far
// that it must come first. It reports whether it has done approach's work.
func (s *search) followGuides(root *part) (bool, error) {
	defer func() { s.judge = judge{} }()
	if s.prover != nil || !s.exact || s.size < 2 || s.finestSize() > 1 ||
		!slices.ContainsFunc(s.list, func(cl class) bool { return len(cl.members) > 1 && slices.Contains(cl.ordered, true) }) {
		return false, nil
	}
	for s.finestSize() == 1 && s.enter(root, shape{s.size, s.horizon, true}) && s.split(root) {
		if s.cool(root, sharp, 0.05); s.done(root) {
			return true, nil
		} else if s.overflows(root) {
			s.lengthen(4)
			continue
		}
		unitBytes, most := float64(root.footprint())*float64(s.size), float64(s.mostBytes())
		next := max(s.size/refinement, problem.Time(unitBytes/most)+1, 2)
		last := 3*next > 2*s.size
		if last {
			s.cool(root, sharp, 0)
		} else {
			most = min(most, 1.5*unitBytes/float64(next))
		}
		r := s.judged(root)
		s.record.Logf("after a guide of %d units with %d cuts, the bound is %d", s.size, len(root.cuts), s.bound)
		s.dive(root)
		s.reheat(root)
		// Fixing leaves a part of the arcs that grows with the gap.
		if left := 2 * s.gap(root) / float64(s.cutoff()); (last || left*unitBytes < most) && s.build(root, r, int(most)) {
			if !s.done(root) {
				s.cool(root, rough, 0)
			}
			return true, nil
		} else if s.done(root) {
			return true, nil
		} else if last && r != nil && !s.promising(root.bound) {
			return false, errNoExactNetwork
		} else if last {
			s.size = 1 // the unit grid may close the gap as it is, or find a plan that makes the sums smaller
			break
		}
		s.size = next
	}
	return s.done(root), nil
}

// judged raises a guide's bound to that of its multipliers on the unit grid. It returns nil if relaxSplit does.
func (s *search) judged(p *part) *splitting {
	if s.judge.network == nil || s.judge.horizon != s.horizon {
		s.judge.network = nil
		if s.judge.network = s.newNetwork(shape{size: 1, horizon: s.horizon}); s.judge.network == nil {
			return nil
		}
	}
	began := s.work.Total()
	r := s.relaxSplit(p, s.judge.network)
	s.judge.due = s.work.Total() + 6*(s.work.Total()-began)
	return r
}

func (s *search) relaxSplit(p *part, n *network) *splitting {
	r := n.relaxSplit(n.newMatrix(p.cuts), p.values, s.work)
	if r != nil && !n.guide {
		p.value, p.bound = max(p.value, r.value()), max(p.bound, min(r.bound(), s.cutoff()))
		s.report(p)
	}
	return r
}

// split moves a part to the split form of its network, and reports whether it did.
func (s *search) split(p *part) bool {
	return !s.done(p) && !p.split && slices.ContainsFunc(s.list, func(cl class) bool { return slices.Contains(cl.ordered, true) }) &&
		s.build(p, s.relaxSplit(p, p.network), s.mostBytes())
}

func (s *search) build(p *part, r *splitting, mostBytes int) bool {
	if r == nil || s.done(p) {
		return false
	}
	slack := largest
	if !r.network.guide {
		// The cutoff may have fallen to the bound meanwhile.
		slack = max(r.slack(s.cutoff()), 0)
	}
	made := r.build(slack, mostBytes)
	if made != nil {
		p.moveTo(made)
	}
	return made != nil
}
