package arcflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var errNoExactNetwork = fmt.Errorf("%w: no exact network fits in the memory limit", plugin.ErrGaveUp)

// approach tunes the root on finer and finer grids. Unless it fails or the root is done, that ends on an exact one.
func (s *search) approach(root *part) error {
	if arrived, err := s.followGuides(root); arrived || err != nil {
		return err
	}
	for {
		finest := s.finestSize()
		if 2*finest > s.meanLength() && finest > 1 {
			return fmt.Errorf("%w: no grid that is fine enough fits in the memory limit", plugin.ErrGaveUp)
		}
		coarse := s.size >= 2*finest
		if !coarse {
			s.size = finest
		}
		// The first grid gives an early bound, and the last one a good bound. Those between only have to lead there.
		if !s.enter(root, shape{s.size, s.horizon, coarse && root.network != nil}) {
			return nil
		}
		if coarse {
			s.cool(root, 2*rough, 0.3)
		} else {
			s.cool(root, rough, 0)
		}
		s.record.Logf("after a grid of %d units with %d cuts, the bound is %d", s.size, len(root.cuts), s.bound)
		switch {
		case s.done(root):
			return nil
		case s.overflows(root):
			s.lengthen(4)
		case coarse && !root.guide && root.bound < s.cutoff()/2:
			// Rounding down has left the lanes so much time that the multipliers are far off. A guide mends that.
			root.temperature *= 2
		case coarse:
			s.reheat(root)
			s.size /= refinement
		case root.exact():
			return nil
		default:
			if s.cool(root, 3*sharp, 0); s.done(root) {
				return nil
			} else if !s.exact {
				return fmt.Errorf("%w: a machine has more than %d families", plugin.ErrGaveUp, mostFamilies)
			}
			return errNoExactNetwork
		}
	}
}

// reheat covers the errors that a grid's rounding has left in the multipliers.
func (s *search) reheat(p *part) {
	cells := 0.1
	if s.routed {
		cells = 0.4 // precedence cuts move far with the rounding
	}
	p.temperature = max(p.temperature, cells*s.priceOfCell(p))
}

// mostBytes is what a network may take. It leaves room for a second one, and keeps indexes within 32 bits.
func (s *search) mostBytes() int { return int(min(s.memory/3, 1<<30)) }

// finestSize returns the size of the finest grid that fits.
func (s *search) finestSize() problem.Time {
	size := problem.Time(1)
	for size <= s.horizon && s.bytes(shape{size: size, horizon: s.horizon}) > float64(s.mostBytes()) {
		size += 1 + size/4
	}
	return size
}

// enter moves the root to a new grid, and reports whether to go on.
func (s *search) enter(root *part, to shape) bool {
	root.moveTo(nil)
	if root.network, root.whole = s.newNetwork(to), s.prover != nil; root.network == nil {
		return false
	}
	if root.curve == nil {
		root.reach *= 8 // the multipliers have all the way to go
	}
	if len(root.arcs) <= s.smallNetwork {
		root.network = root.without(make([]bool, len(root.arcs)))
	}
	return root.network != nil
}

func (p *part) moveTo(n *network) {
	p.network, p.flows, p.core, p.reach, p.leastFlow = n, nil, nil, firstReach, mostLeastFlow/10
}

// newNetwork returns nil if the work is stopped.
func (s *search) newNetwork(of shape) *network {
	if g := s.newGrid(of, s.work); g != nil {
		return g.newNetwork(s.work)
	}
	return nil
}

func (s *search) overflows(p *part) bool { return s.horizon < s.model.Horizon && p.overflow() > 0.2 }

// priceOfCell is roughly what a cell of a job's length costs.
func (s *search) priceOfCell(p *part) float64 {
	sum := 0.0
	for _, reward := range p.values[:len(s.ofJob)] {
		sum += math.Abs(reward)
	}
	return max(sum, float64(s.cutoff())) / float64(len(s.ofJob)) * float64(p.size) / float64(s.meanLength())
}

// overflow returns the flow past the horizon, of the jobs that a plan could not simply leave until last.
func (p *part) overflow() (sum float64) {
	for id, flows := range p.flows {
		st := &p.strands[id]
		if st.mode == nil || len(flows) == 0 || flows[len(flows)-1].cell < p.cells[st.class] {
			continue
		}
		job := st.mode.Job
		if job.Beta > 0 || job.Move > 0 || job.LastEnd < p.model.Horizon || len(job.After) > 0 ||
			slices.ContainsFunc(p.list[st.class].change[0], func(id strandID) bool { return p.strands[id].cost > 0 }) {
			sum += flows[len(flows)-1].amount
		}
	}
	return sum
}
