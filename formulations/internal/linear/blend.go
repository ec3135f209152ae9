package linear

import (
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// With job m marked, a lies between 0 and q = min(p_m, d). The LP reads a fractional a as a blend of two schedules,
// one with a = 0 and one with a = q, and (24)–(27) let it give them very different sides at no cost. So each gets a
// tangent of its own. For any two tangents T₀ and T₁ of a side,
//
//	convex cost ≥ (1 − a/q)·T₀(δ) + (a/q)·T₁(δ),
//
// which is linear because a·δ_j = b_j.

// blendGain is the least violation, in units of cost, that is worth a blend.
const blendGain = 0.2

func (f *partition) addBlendedTangents(reach float64) {
	early := make([]float64, f.n)
	atZero, atEnd := newPlane(f.n), newPlane(f.n)
	for _, s := range f.sides() {
		f.add(Family{Name: s.named("blend"), Use: Early, Separate: func(point []float64, sink branchcut.Sink) {
			const edge = 1e-3 // nearer to an end of its range, a blends nothing
			m := f.mostMarked(point)
			a, q := point[f.a], min(f.p[m], reach)
			if point[f.gamma[m]] < 1 || a <= edge*q || a >= (1-edge)*q {
				return
			}
			for j := range early {
				early[j] = (q*point[f.delta[j]] - point[f.b[j]]) / (q - a)
			}
			f.touch(s, early, atZero)
			for j := range early {
				early[j] = point[f.b[j]] / a
			}
			f.touch(s, early, atEnd)
			if row := f.blendRow(s, m, reach, atZero, atEnd); row.Violation(point) > blendGain {
				sink.Offer(row)
			}
			sink.Spend(plugin.Work(80 * f.n))
		}})
	}
}

// blendRow rounds each quotient down, which is safe because a and b are not negative. Where another job is marked, a
// may pass q, and a large term in 1 − γ_m leaves only T₀.
func (f *partition) blendRow(s *side, m int, reach float64, atZero, atEnd *plane) lp.Row {
	q, excess := min(f.p[m], reach), 0.0
	addRate := func(change float64, column int) {
		if change != 0 {
			rate := math.Nextafter(change/q, math.Inf(-1))
			f.row.plus(-rate, column)
			excess += max(rate, 0) * reach
		}
	}
	for j, column := range f.b {
		addRate(atEnd.slopes[j]-atZero.slopes[j], column)
	}
	addRate(atEnd.intercept-atZero.intercept, f.a)
	f.row.plus(1, s.convex).plusEach(-1, atZero.slopes, f.delta)
	if q == reach {
		return f.row.atLeast(atZero.intercept)
	}
	excess = math.Ceil(excess * (1 + 1e-9))
	return f.row.plus(-excess, f.gamma[m]).atLeast(math.Nextafter(atZero.intercept-excess, math.Inf(-1)))
}
