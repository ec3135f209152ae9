package labelling_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

func TestABackwardSweepFindsTheOptimumAndABeamClaimsNoMore(t *testing.T) {
	missed := &canonical.Event{Name: "beams that missed the optimum"}
	canonical.ForAllTardy(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff() + problem.Cost(s.Random.IntN(2)*20)
		labels := s.Label(s.Graph(cutoff).Reversed(), cutoff)
		for range s.Random.IntN(4) {
			labels = s.Label(s.Narrow(labels, cutoff), cutoff)
		}
		if result := labelling.Run(labels, cutoff, roomy, meter.Endless()); result.Abandoned || result.Bound != s.Optimum || costOf(s.Model, result) != s.Optimum {
			return fmt.Errorf("with the cutoff %d: %+v", cutoff, result)
		}
		for width := range 3 {
			limits := roomy
			limits.Width = width
			result := labelling.Run(labels, cutoff, limits, meter.Endless())
			if missed.Count(costOf(s.Model, result) != s.Optimum); result.Bound > s.Optimum {
				return fmt.Errorf("with the cutoff %d and the width %d: %+v", cutoff, width, result)
			}
		}
		return nil
	}, missed)
}

func TestASweepFollowsTheLatestCutoff(t *testing.T) {
	lowered := &canonical.Event{Name: "sweeps that ended below the optimum"}
	canonical.ForAll(t, samples/3, func(s *canonical.Sample) error {
		cutoff, limits := s.Optimum+5, roomy
		labels, latest := s.Narrowed(cutoff), cutoff
		if labels == nil {
			return nil
		}
		limits.Latest = func() problem.Cost {
			latest -= problem.Cost(s.Random.IntN(2))
			return latest
		}
		result := labelling.Run(labels, cutoff, limits, meter.Endless())
		if lowered.Count(latest < s.Optimum); result.Cutoff != latest || result.Bound != min(s.Optimum, latest+1) {
			return fmt.Errorf("with the last cutoff %d: %+v", latest, result)
		}
		return nil
	}, lowered)
}
