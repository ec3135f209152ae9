// Package assignment maximises the Lagrangian dual of the constraints that each job runs once, in floats. Nothing here
// is trusted: package network evaluates the multipliers exactly, and any give a valid bound.
//
// The dual is concave and piecewise linear. Log-sum-exp smoothing at a temperature τ weighs each path by exp(−value/τ).
// The gradient is then 1 less each job's share, which is how often the weighted paths run it. A Search ascends by
// L-BFGS to where every share is 1, and lowers τ step by step. It works on the band: the arcs whose reduced cost is
// within a few temperatures, which are all that carry weight.
package assignment

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/lbfgs"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

const (
	bandWidth  = 12.0   // in temperatures
	cooling    = 0.5    // from one temperature to the next
	foresight  = 0.8    // the share of the multipliers' last move that the next temperature repeats at once
	pull       = 0.0003 // draws the multipliers to where a minimisation began, so that they stay finite when the band holds no plan
	mostTries  = 3      // at one temperature, without the strides
	remembered = 24     // steps of the minimisation
	// A stride is a step that goes as far as one may, and gains a temperature and this share of the gap. A gap counts only up
	// to a share of the bound.
	leastGain, widestGap = 0.005, 0.02
)

// Search is the state of a search for multipliers.
type Search struct {
	Multipliers []float64
	Temperature float64

	minimiser *lbfgs.Minimiser
	// settled are the multipliers of the last temperature. The best multipliers are nearly linear in it.
	settled   []float64
	ready     bool // the shares are near 1, so the next step is colder
	tries     int  // at this temperature
	stretched bool // the last step went as far as one may
	strides   int  // in a row

	lastBound, bestBound float64
}

// NewSearch starts from the given multipliers.
func NewSearch(multipliers []float64, temperature float64) *Search {
	return &Search{Multipliers: multipliers, Temperature: temperature, minimiser: lbfgs.New(remembered)}
}

// Warmed returns a search for a changed graph, which starts here at a multiple of the temperature.
func (s *Search) Warmed(factor float64) *Search {
	return &Search{Multipliers: slices.Clone(s.Multipliers), Temperature: s.Temperature * factor, minimiser: s.minimiser.Clone()}
}

// Settled reports whether the last step ended with every share near 1.
func (s *Search) Settled() bool { return s.ready }

// Step improves the multipliers on the band of labels made with them, but no wider than the gap. It returns the weighted
// paths at the new multipliers.
func (s *Search) Step(labels *network.Labels, gap int64, work *meter.Meter) *Mix {
	blocks := newBlocks(labels.Graph.Model)
	x := make([]float64, len(s.Multipliers)+blocks.count)
	s.temper(labels.Float(labels.Bound), labels.Float(gap), x)
	width := min(math.Ldexp(s.Temperature*bandWidth, int(labels.Multipliers.Shift))+float64(worstJob(labels)), float64(gap))
	mix := newMix(labels.Band(int64(width)), s.Multipliers, s.Temperature)
	work.Spend(10*labels.Graph.Size() + 25*mix.Graph.Size())

	goal := lbfgs.Goal{Steps: 40, Tolerance: 0.02, Stride: 3, Reach: 16}
	left := s.minimiser.Minimise(pulledTo(blocks.widen(mix.function(work)), slices.Clone(x), pull), x, goal, work)

	for j, move := range blocks.moves(x, make([]float64, len(s.Multipliers))) {
		s.Multipliers[j] += move * s.Temperature
	}
	s.tries, s.stretched = s.tries+1, max(slices.Max(x), -slices.Min(x)) > goal.Reach
	s.ready = !s.stretched && left <= 2*goal.Tolerance || s.tries >= mostTries
	return mix
}

// temper sets the temperature of a step, by the bound that the last one gave. After a branching the multipliers often
// have far to go along a price of time, where the bound rises slowly. To cool on the way would leave them there.
func (s *Search) temper(bound, gap float64, x []float64) {
	if s.strides++; !s.stretched || bound-s.lastBound <= max(s.Temperature, leastGain*min(gap, widestGap*bound)) {
		s.strides = 0
	}
	switch {
	case s.strides >= 2 && bound > s.bestBound:
		// Warmth lengthens the steps. It also lowers the bound for a while, and to win that back is no reason for more.
		s.Temperature, s.settled, s.strides, s.tries = 2*s.Temperature, nil, 0, 0
	case s.ready:
		s.cool(x)
	case s.strides > 0:
		s.tries--
	}
	s.lastBound, s.bestBound = bound, max(s.bestBound, bound)
}

// cool lowers the temperature, and guesses in x how the multipliers will move, in units of it.
func (s *Search) cool(x []float64) {
	s.Temperature *= cooling
	for j, before := range s.settled {
		x[j] = min(max((s.Multipliers[j]-before)*cooling*foresight/s.Temperature, -4), 4)
	}
	s.settled, s.tries = slices.Clone(s.Multipliers), 0
}

// worstJob returns the largest reduced cost that any job has at its best arc. A band must be wider, to hold every job.
func worstJob(labels *network.Labels) int64 {
	least := slices.Repeat([]int64{network.Never}, len(labels.Multipliers.Units)-int(network.Stop))
	for v := int(network.FirstArc); v < len(labels.ReducedCost); v++ {
		step := labels.Graph.Arcs[v].Job - network.Stop
		least[step] = min(least[step], labels.ReducedCost[v])
	}
	return slices.Max(least[-network.Stop:])
}
