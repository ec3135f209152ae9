package branchcut

import (
	"errors"
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// integerTolerance is how far a binary may lie from 0 or 1 and count as integer.
	integerTolerance = 1e-8
	// Cutting at a fractional point ends after maxRounds, or when patience rounds in a row each close less than
	// tailShare of the gap.
	maxRounds, patience, tailShare = 4, 2, 0.03
	// The root and the children of its Choice get more, as their cuts serve a whole tree.
	rootRounds, rootPatience = 40, 6
	// noise is the relative change of an objective that counts as none.
	noise = 1e-12
)

// outcome is what the LP says of a node.
type outcome struct {
	closed bool
	point  []float64 // the last vertex, to which the prover's state belongs; nil if the engine gave no usable answer
	value  float64   // its objective
}

// evaluate solves and cuts at a node, raising its bound, until it closes or should branch.
func (s *search) evaluate(n *node) (outcome, error) {
	rounds, allowedSlow := maxRounds, patience
	if n.origin.to == free {
		rounds, allowedSlow = rootRounds, rootPatience
	}
	previous, slow := math.Inf(-1), 0
	for round := 0; ; round++ {
		result, err := s.solve(n, float64(s.record.Best()-1), previous)
		if err != nil || result.point == nil {
			if result.closed {
				s.costs.observe(n.origin, min(float64(s.record.Best()), 2*n.origin.parentValue))
			}
			return result, err
		}
		if n.isRoot {
			s.raiseBound(n.bound)
		}
		gap := min(float64(s.record.Best())-result.value, math.Abs(result.value))
		if slow++; result.value-previous > tailShare*gap {
			slow = 0
		}
		previous = result.value
		slack := s.integerSlack(result.point)
		// A vertex that branches on the Choice is never accepted, so it need not satisfy the rows for integer points.
		integer := slack <= integerTolerance && !s.mustChoose(n)
		var cuts []*cut
		if integer && round < s.roundLimit() || round < rounds && slow < allowedSlow {
			cuts = s.pool.separate(s.program.Separators, result.point, integer)
		} else {
			integer = false
		}
		if s.stopped {
			return result, errStopped
		}
		if len(cuts) == 0 {
			s.costs.observe(n.origin, result.value)
			if integer {
				err = s.program.Accept(Vertex{Point: result.point, Objective: result.value, Slack: slack})
			}
			if errors.Is(err, ErrImprecise) {
				err = nil
			}
			result.closed = s.closes(n.bound)
			return result, err
		}
		if err := s.pool.add(cuts); err != nil {
			return result, err
		}
	}
}

// roundLimit is far more rounds than exact separation needs. It ends the loop if an engine ignores a cut.
func (s *search) roundLimit() int { return 500 + 50*len(s.program.Binaries) }

// solve optimises the LP once, and raises the node's bound to what the duals prove. With a finite cutoff, it reports
// whether that closes the node.
func (s *search) solve(n *node, cutoff, previous float64) (outcome, error) {
	// The margin leaves room for the prover's, so that ending early nearly always closes the node.
	status, err := s.engine.Solve(cutoff+0.01+1e-9*cutoff, s.spend)
	if errors.Is(err, lp.ErrNumerical) {
		return outcome{}, nil
	} else if err != nil {
		return outcome{}, err
	}
	duals := s.engine.Duals()
	s.spend(plugin.Work(500 + 8*len(s.columns) + s.pool.nonzeros))
	if status == lp.Infeasible {
		return outcome{closed: s.prover.Infeasible(s.columns, s.pool.rows, duals)}, nil
	}
	n.bound = max(n.bound, s.prover.Bound(s.columns, s.pool.rows, duals))
	pruning := !math.IsInf(cutoff, 1)
	switch {
	case status == lp.Stopped:
		return outcome{}, errStopped
	case pruning && s.closes(n.bound):
		s.pool.age(duals, true)
		return outcome{closed: true}, nil
	case status == lp.CutOff && pruning:
		result, err := s.solve(n, math.Inf(1), previous)
		if err == nil && s.closes(n.bound) {
			result = outcome{closed: true}
		}
		return result, err
	}
	result := outcome{point: s.engine.Vertex()}
	for j, value := range result.point {
		result.value += s.columns[j].Cost * value
	}
	s.pool.age(duals, result.value-previous > noise*math.Abs(result.value))
	return result, nil
}

// integerSlack returns the largest distance of a binary from an integer.
func (s *search) integerSlack(point []float64) float64 {
	slack := 0.0
	for _, binary := range s.program.Binaries {
		if distance := math.Abs(point[binary.Column] - math.Round(point[binary.Column])); !(distance <= slack) {
			slack = distance
		}
	}
	return slack
}

// relax cuts at the root until no row is violated.
func (s *search) relax(root *node) error {
	s.record.CountNodes(1)
	previous := math.Inf(-1)
	for standstill := 0; standstill < s.roundLimit(); standstill++ {
		result, err := s.solve(root, math.Inf(1), previous)
		switch {
		case err != nil:
			return err
		case result.closed:
			return ErrNoPoint
		case result.point == nil:
			return lp.ErrNumerical
		case result.value-previous > noise*math.Abs(result.value):
			previous, standstill = result.value, 0
		}
		cuts := s.pool.separate(s.program.Separators, result.point, false)
		if len(cuts) == 0 {
			break
		}
		if err := s.pool.add(cuts); err != nil {
			return err
		}
	}
	return nil
}
