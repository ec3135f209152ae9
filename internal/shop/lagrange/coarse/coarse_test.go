package coarse_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/coarse"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

const mostVisits = 1e4

// The multipliers climb on the bound itself, so they exploit any path that it overlooks.
func TestNoMultipliersPassTheOptimum(t *testing.T) {
	tight := &canonical.Event{Name: "bounds at a positive optimum"}
	canonical.ForAll(t, 1000, func(s *canonical.Sample) error {
		multipliers, best := make([]float64, len(s.Model.Jobs)), problem.Cost(0)
		for try := range 150 {
			trial, stride := slices.Clone(multipliers), float64(s.Optimum+1)/float64(1+try%12)
			if try%50 == 49 {
				stride = 1e30
			}
			for j := range trial {
				trial[j] += stride * float64(s.Random.IntN(4)-1) / 2
			}
			bound, ok := coarse.Evaluate(s.Model, trial, canonical.Roomy, mostVisits, meter.Endless())
			if ok && bound > s.Optimum {
				return fmt.Errorf("the multipliers %v give the bound %d", trial, bound)
			}
			if ok && bound >= best && bound > 0 {
				multipliers, best = trial, bound
			}
		}
		tight.Count(best == s.Optimum && best > 0)
		return nil
	}, tight)
}

func TestTheAscentNearsTheOptimumFromBelow(t *testing.T) {
	near, coarser := &canonical.Event{Name: "bounds within 5%"}, &canonical.Event{Name: "bounds from a coarser grid"}
	canonical.ForAll(t, 1000, func(s *canonical.Sample) error {
		shop, best := s.Model.Shop, problem.Cost(0)
		n := len(s.Model.Jobs)
		ascent := coarse.Ascent{
			Model: s.Model, Multipliers: make([]float64, n), Temperature: float64(s.Optimum+1) / float64(n),
			Typical: float64(s.Optimum) / float64(n), Memory: canonical.Roomy, Work: meter.Endless(),
			Raise: func(bound problem.Cost, _ []float64) bool {
				best = max(best, bound)
				return true
			},
		}
		ascent.Run()
		near.Count(best > 0 && best >= s.Optimum-s.Optimum/20)
		if coarser.Count(best > 0 && shop.TotalLength() >= 12*problem.Time(len(shop.Jobs))); best > s.Optimum {
			return fmt.Errorf("the bound is %d", best)
		}
		return nil
	}, near, coarser)
}
