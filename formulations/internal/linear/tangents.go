package linear

import (
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// With z_j the share of job j on a side, that side in ratio order costs
//
//	½ Σ_i Σ_j min(w_i p_j, w_j p_i) z_i z_j ∓ ½ Σ_j w_j p_j z_j      (− early, + tardy)
//
// at integer z. The matrix is positive semidefinite, so this is convex and every tangent lies below it.

// tangentGain is the least violation, in units of cost, that is worth a tangent. Costs are integers.
const tangentGain = 0.02

func (s *side) named(noun string) string {
	if s.isEarly {
		return "early_" + noun
	}
	return "tardy_" + noun
}

// plane is an affine function of δ.
type plane struct {
	slopes    []float64
	intercept float64
}

func newPlane(n int) *plane { return &plane{slopes: make([]float64, n)} }

// addTangents adds a column for the convex cost of each side, with the given cost, and the tangents that bound it.
func (f *partition) addTangents(cost float64) {
	_, costBits := math.Frexp(float64(costCeiling(f.Instance)))
	f.grid = math.Ldexp(1, min(20, (50-costBits)/2))
	early, tangent := make([]float64, f.n), newPlane(f.n)
	for _, s := range f.sides() {
		s.convex = f.addColumn(columnName{letter: s.named("cost")}, cost, f.total*sum(s.weight))
		f.add(Family{Name: s.named("tangent"), Use: Early, Separate: func(point []float64, sink branchcut.Sink) {
			for j, column := range f.delta {
				early[j] = point[column]
			}
			f.touch(s, early, tangent)
			row := f.row.plus(1, s.convex).plusEach(-1, tangent.slopes, f.delta).atLeast(tangent.intercept)
			if row.Violation(point) > tangentGain {
				sink.Offer(row)
			}
			sink.Spend(plugin.Work(30 * f.n))
		}})
	}
}

// touch sets a side's tangent near δ = early, in linear time.
//
// It touches at multiples of 1/f.grid within [0, 1]. Every number in the tangent, or in the difference of two, is then
// a multiple of 1/(2·grid²) and below 4·P·Σw, so floating point computes it without error.
func (f *partition) touch(s *side, early []float64, tangent *plane) {
	shares := tangent.slopes // each gives way to its slope
	var loadBefore, weightAfter float64
	for j, value := range early {
		shares[j] = 0
		if share := s.share(value); share > 0 {
			shares[j] = math.Round(min(share, 1)*f.grid) / f.grid
		}
		weightAfter += s.weight[j] * shares[j]
	}
	tangent.intercept = 0
	for _, j := range s.order {
		loadBefore += f.p[j] * shares[j]
		weightAfter -= s.weight[j] * shares[j]
		gradient, own := s.weight[j]*loadBefore+f.p[j]*weightAfter, s.weight[j]*f.p[j]/2
		tangent.intercept -= gradient * shares[j] / 2
		if s.isEarly {
			tangent.slopes[j] = gradient - own
		} else {
			tangent.slopes[j] = -(gradient + own)
			tangent.intercept += gradient + own
		}
	}
}
