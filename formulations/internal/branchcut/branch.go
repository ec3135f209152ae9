package branchcut

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/solver/plugin"
)

// maxBlindSplits keeps an engine that can settle nothing from making the search list every point.
const maxBlindSplits = 5000

// fixByReducedCost fixes each binary whose other value the last duals rule out.
func (s *search) fixByReducedCost(n *node) {
	best := s.record.Best()
	for k, state := range n.fixings {
		if state != free {
			continue
		}
		if zero, one := s.prover.BinaryBounds(s.program.Binaries[k].Column); ceiling(one) >= best {
			n.fixings[k] = atZero
		} else if ceiling(zero) >= best {
			n.fixings[k] = atOne
		}
	}
}

// mustChoose reports whether the node is a root that has yet to branch on the Choice.
func (s *search) mustChoose(n *node) bool { return n.isRoot && len(s.program.Choice) > 0 }

func (s *search) branchOnChoice(root *node) error {
	for _, chosen := range s.program.Choice {
		if !s.spend(plugin.Work(200 + 3*len(root.fixings))) {
			return errStopped
		}
		child := &node{fixings: slices.Clone(root.fixings), bound: root.bound}
		possible := true
		for _, k := range s.program.Choice {
			child.fixings[k] = atZero
			if k == chosen {
				child.fixings[k] = atOne
			}
			possible = possible && (root.fixings[k] == free || root.fixings[k] == child.fixings[k])
		}
		if possible {
			if err := s.open.push(child); err != nil {
				return err
			}
		}
	}
	return nil
}

// branch splits a node on a set or on one binary, and returns the child to dive into, if any.
func (s *search) branch(n *node, result outcome) (*node, error) {
	if near, far, ok := s.splitSet(n, result.point); ok {
		return s.descend(&node{fixings: near, bound: n.bound, cuts: n.cuts}, &node{fixings: far, bound: n.bound, cuts: n.cuts})
	}
	binary, value := s.chooseBinary(n, result.point)
	if min(value, 1-value) <= 0 {
		if !slices.Equal(n.fixings, s.applied) {
			// Reduced costs fixed more binaries, and the LP has yet to see that.
			return n, nil
		}
		s.blind++
	}
	if binary < 0 || min(value, 1-value) <= 0 && s.blind > maxBlindSplits {
		s.stuck = min(s.stuck, n.bound)
		return nil, nil
	}
	near := &node{fixings: n.fixings, bound: n.bound, cuts: n.cuts, origin: origin{binary, atZero, value, result.value}}
	far := &node{fixings: slices.Clone(n.fixings), bound: n.bound, cuts: n.cuts, origin: origin{binary, atOne, 1 - value, result.value}}
	near.fixings[binary], far.fixings[binary] = atZero, atOne
	if value >= 0.5 {
		near, far = far, near
	}
	return s.descend(near, far)
}

// descend opens two children, or else one and returns the nearer to dive into.
func (s *search) descend(near, far *node) (*node, error) {
	if err := s.open.push(far); err != nil {
		return nil, err
	}
	least := s.open.least()
	if s.open.crowded() || near.bound-least <= diveShare*(float64(s.record.Best())-least) {
		return near, nil
	}
	if s.plunging {
		s.plunged++
		return near, nil
	}
	return nil, s.open.push(near)
}

// chooseBinary returns the free binary with the best score and its value, or −1 if none is free. Without a fractional
// one, the node failed to close through rounding errors, and any split may help.
func (s *search) chooseBinary(n *node, point []float64) (binary int, value float64) {
	binary = -1
	best := math.Inf(-1)
	for k, state := range n.fixings {
		if state != free {
			continue
		}
		at, score := 0.0, -1.0
		if point != nil {
			at = point[s.program.Binaries[k].Column]
		}
		if distance := min(at, 1-at); distance > integerTolerance {
			score = s.costs.score(k, at)
		} else if distance > 0 {
			score += distance
		}
		if binary < 0 || score > best {
			binary, value, best = k, at, score
		}
	}
	return binary, value
}
