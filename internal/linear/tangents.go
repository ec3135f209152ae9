package linear

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/branchcut"
	"github.com/cddsolve/cddsolve/lp"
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

// addTangents adds a column for the convex cost of each side, with the given cost, and the tangents that bound it.
func (f *partition) addTangents(cost float64) {
	// The tangents touch at multiples of 1/grid. Every number in them is then a multiple of 1/(2·grid²) and below
	// 2·P·Σw, so floating point computes it without error.
	_, costBits := math.Frexp(float64(costCeiling(f.Instance)))
	grid := math.Ldexp(1, min(20, (51-costBits)/2))
	shares, slopes := make([]float64, f.n), make([]float64, f.n)
	for _, s := range f.sides() {
		s.convex = f.addColumn(columnName{letter: s.named("cost")}, cost, f.total*sum(s.weight))
		f.add(Family{Name: s.named("tangent"), Use: Early, Separate: func(point []float64, sink branchcut.Sink) {
			for j, column := range f.delta {
				shares[j] = 0
				if share := s.share(point[column]); share > 0 {
					shares[j] = math.Round(min(share, 1)*grid) / grid
				}
			}
			if row := f.tangentRow(s, slopes, f.tangent(s, shares, slopes)); row.Violation(point) > tangentGain {
				sink.Offer(row)
			}
			sink.Spend(plugin.Work(25 * f.n))
		}})
	}
}

// tangent sets slopes and returns the intercept of the tangent Σ slopes_j·z_j + intercept at the given shares.
func (f *partition) tangent(s *side, shares, slopes []float64) (intercept float64) {
	own := 0.5
	if s.isEarly {
		own = -0.5
	}
	var loadBefore, weightAfter float64
	for j, share := range shares {
		weightAfter += s.weight[j] * share
	}
	for _, j := range s.order {
		loadBefore += f.p[j] * shares[j]
		weightAfter -= s.weight[j] * shares[j]
		gradient := s.weight[j]*loadBefore + f.p[j]*weightAfter
		slopes[j] = gradient + own*s.weight[j]*f.p[j]
		intercept -= gradient * shares[j] / 2
	}
	return intercept
}

func (f *partition) tangentRow(s *side, slopes []float64, intercept float64) lp.Row {
	if s.isEarly {
		return f.row.plus(1, s.convex).plusEach(-1, slopes, f.delta).atLeast(intercept)
	}
	return f.row.plus(1, s.convex).plusEach(1, slopes, f.delta).atLeast(intercept + sum(slopes))
}
