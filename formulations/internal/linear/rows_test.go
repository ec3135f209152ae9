package linear_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/simplex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// tappedSink shows each row to a test on its way to the search.
type tappedSink struct {
	branchcut.Sink
	see func(lp.Row)
}

func (s tappedSink) Offer(row lp.Row) bool {
	s.see(row)
	return s.Sink.Offer(row)
}

// tapSeparation puts around in place of each family's own separation.
func tapSeparation(m *linear.Model, around func(family linear.Family, point []float64, sink branchcut.Sink)) {
	for i, family := range m.Families {
		if family.Separate != nil {
			m.Families[i].Separate = func(point []float64, sink branchcut.Sink) { around(family, point, sink) }
		}
	}
}

// searchModel runs the branch-and-cut for its side effects. Large numbers may make it give up.
func searchModel(m *linear.Model, open branchcut.Opener) (problem.Cost, error) {
	bound, err := minimise(m.Program(), open, func(branchcut.Vertex) error { return nil })
	if errors.Is(err, plugin.ErrGaveUp) && !linear.Precise(m.Instance) {
		err = nil
	}
	return bound, err
}

// encodeOptimum returns the point of the portfolio's schedule, once it is known to be optimal and within every row.
func encodeOptimum(m *linear.Model) ([]float64, error) {
	result, err := proptest.SolveAlone(m.Instance, solver.Options{})
	if err != nil {
		return nil, err
	}
	point, err := m.Encode(result.Schedule)
	if err != nil {
		return nil, err
	}
	if objective, optimum := m.Objective(point), proptest.BruteForce(m.Instance); objective != float64(optimum) {
		return nil, fmt.Errorf("%v has the objective %v, and the optimum is %d", result.Schedule, objective, optimum)
	}
	return point, checkWithinModel(m, point)
}

// The cuts are those of a real search, which are the ones that could do harm.
func TestNoRowOrCutExcludesTheOptimum(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 150, proptest.Reduced(fuzz.Ranges{MaxJobs: 6, MaxLength: 1 << 22, MaxWeight: 1 << 20}), func(in *problem.Instance, _ *rand.Rand) error {
		for _, f := range everyFormulation() {
			m := f.build(proptest.Fitted(in, f.model))
			optimal, fault := encodeOptimum(m)
			if fault != nil {
				return fmt.Errorf("%v: %w", f, fault)
			}
			tapSeparation(m, func(family linear.Family, point []float64, sink branchcut.Sink) {
				family.Separate(point, tappedSink{sink, func(row lp.Row) {
					if row.Violation(point) <= 0 {
						return
					}
					if seen[family.Name]++; fault == nil && !lptest.SatisfiesExactly(row, optimal) {
						fault = fmt.Errorf("the cut %+v of (%s) excludes %v", row, family.Name, optimal)
					}
				}})
			})
			if _, err := searchModel(m, simplex.New); err != nil || fault != nil {
				return fmt.Errorf("%v: %w", f, cmp.Or(fault, err))
			}
		}
		_, err := encodeOptimum(linear.LO(in))
		if in.TotalLength() < 100 && err == nil {
			seen["time-indexed models"]++
			_, err = encodeOptimum(linear.TI(in).Model)
		}
		return err
	})
	seen.Require(t, proptest.Census{
		"Q1": 20, "Q2": 20, "Q1_by_ratio": 100, "Q2_by_ratio": 100, "triangle": 100, "early_tangent": 100, "tardy_tangent": 100,
		"early_blend": 8, "tardy_blend": 8, "marked_cost": 40, "marked_product": 20, "time-indexed models": 40,
	})
}

// measuringSink takes every row, and keeps the largest violation.
type measuringSink struct {
	point []float64
	worst float64
}

func (s *measuringSink) Spend(plugin.Work) bool { return true }

func (s *measuringSink) Offer(row lp.Row) bool {
	s.worst = max(s.worst, row.Violation(s.point))
	return true
}

func TestSubsetSeparationEqualsEnumerationInASearch(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 40, proptest.Reduced(fuzz.Ranges{MinJobs: 3, MaxJobs: 7, MaxLength: 40, MaxWeight: 15}), func(in *problem.Instance, _ *rand.Rand) error {
		for _, f := range everyFormulation() {
			m := f.build(proptest.Fitted(in, f.model))
			// Without the heuristic that runs first, exact separation meets many more violated points.
			m.Families = slices.DeleteFunc(m.Families, func(family linear.Family) bool { return strings.HasSuffix(family.Name, "_by_ratio") })
			var fault error
			tapSeparation(m, func(family linear.Family, point []float64, sink branchcut.Sink) {
				if family.Name == "Q1" || family.Name == "Q2" {
					listed, separated := measuringSink{point: point}, measuringSink{point: point}
					family.Rows(listed.Offer)
					family.Separate(point, &separated)
					if separated.worst < listed.worst-1e-4 {
						fault = fmt.Errorf("(%s) at %v: separation finds %v, enumeration %v", family.Name, point, separated.worst, listed.worst)
					}
					seen.Count(family.Name+" by minimum cut", listed.worst > 0.01 && f.variant != linear.Projected)
					seen.Count(family.Name+" by sorting", listed.worst > 0.01 && f.variant == linear.Projected)
				}
				family.Separate(point, sink)
			})
			if _, err := searchModel(m, simplex.New); err != nil || fault != nil {
				return fmt.Errorf("%v: %w", f, cmp.Or(fault, err))
			}
		}
		return nil
	})
	seen.Require(t, proptest.Census{"Q1 by minimum cut": 200, "Q2 by minimum cut": 200, "Q1 by sorting": 20, "Q2 by sorting": 20})
}
