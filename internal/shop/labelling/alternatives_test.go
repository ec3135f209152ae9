package labelling_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

// onWorkers runs a test with limits that allow alternatives, on one worker and on several.
func onWorkers(t *testing.T, test func(*testing.T, labelling.Limits)) {
	for _, workers := range []int{1, 3} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			// A pool has no more workers than the program has threads.
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(workers))
			limits := roomy
			limits.Alternatives, limits.Pool = true, pool.New(workers, nil)
			defer limits.Pool.Close()
			test(t, limits)
		})
	}
}

func TestAlternativesRefuteNoCanonicalPlan(t *testing.T) {
	labelling.Hasten(t, 3000)
	onWorkers(t, func(t *testing.T, limits labelling.Limits) {
		refuted, narrowed := &canonical.Event{Name: "sweeps that alternatives made smaller"}, &canonical.Event{Name: "sweeps with alternatives that lowered their cutoff"}
		canonical.ForAll(t, samples/2, func(s *canonical.Sample) error {
			cutoff := s.Cutoff()
			labels := s.Narrowed(cutoff)
			if labels == nil {
				return nil
			}
			result := labelling.Run(labels, cutoff, limits, meter.Endless())
			if result.Abandoned || result.Bound != s.Optimum || costOf(s.Model, result) != s.Optimum {
				return fmt.Errorf("with the cutoff %d: %+v", cutoff, result)
			}
			smaller := result.States < labelling.Run(labels, cutoff, roomy, meter.Endless()).States
			if refuted.Count(smaller); smaller && len(result.Alternatives) == 0 ||
				slices.ContainsFunc(result.Alternatives, func(t *labelling.Alternative) bool { return t.First < t.Last || t.Last < network.FirstArc }) {
				return fmt.Errorf("the alternatives are misreported: %+v", result)
			}
			crowded := limits
			crowded.Crowd = 1 + s.Random.IntN(30)
			result = labelling.Run(labels, cutoff, crowded, meter.Endless())
			if narrowed.Count(result.Plan == nil && len(result.Alternatives) > 0); result.Bound > s.Optimum {
				return fmt.Errorf("with the cutoff %d and the crowd %d: %+v", cutoff, crowded.Crowd, result)
			}
			return nil
		}, refuted, narrowed)
	})
}

// The sets of jobs take two to four words here, so an alternative meets words that are finished, live and not yet live.
func TestAlternativesKeepTheOptimumOfALongShop(t *testing.T) {
	labelling.Hasten(t, 100)
	onWorkers(t, func(t *testing.T, limits labelling.Limits) {
		refuted, renewed := &canonical.Event{Name: "sweeps in which alternatives refuted states"}, &canonical.Event{Name: "those with more alternatives than they hold at once"}
		limits.Work = 1e8
		canonical.ForAll(t, samples/50, func(s *canonical.Sample) error {
			if s.Model.Shop.Horizon() > 60 || s.Model.Jobs[0].Beta > 10 {
				return nil
			}
			copies := (70 + s.Random.IntN(140)) / len(s.Model.Jobs)
			labels, optimum := labelCopies(s.Model.Shop, s.Optimum, copies), s.Optimum*problem.Cost(copies)
			// Whole multipliers would round most moves to 0.
			labels = labels.Graph.Label(network.Multipliers{Shift: 10, Units: labels.Multipliers.Units})
			result := labelling.Run(labels, optimum, limits, meter.Endless())
			refuted.Count(len(result.Alternatives) > 0)
			renewed.Count(len(result.Alternatives) > 16)
			if cost := costOf(labels.Graph.Model, result); !result.Abandoned && (result.Bound != optimum || cost != optimum) {
				return fmt.Errorf("%d copies have the bound %d and the cost %d", copies, result.Bound, cost)
			}
			return nil
		}, refuted, renewed)
	})
}
