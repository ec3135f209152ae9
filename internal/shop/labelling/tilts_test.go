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

// onHands runs a test with limits that allow tilts, on one hand and on several.
func onHands(t *testing.T, test func(*testing.T, labelling.Limits)) {
	for _, hands := range []int{1, 3} {
		t.Run(fmt.Sprint(hands, " hands"), func(t *testing.T) {
			// A crew has no more hands than the program has threads.
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(hands))
			limits := roomy
			limits.Tilting, limits.Crew = true, pool.New(hands)
			defer limits.Crew.Close()
			test(t, limits)
		})
	}
}

func TestTiltsRefuteNoTidyPlan(t *testing.T) {
	labelling.Hasten(t, 3000)
	onHands(t, func(t *testing.T, limits labelling.Limits) {
		refuted, narrowed := &canonical.Event{Name: "sweeps that tilts made smaller"}, &canonical.Event{Name: "tilted sweeps that lowered their aim"}
		canonical.ForAll(t, samples/2, func(s *canonical.Sample) error {
			aim := s.Aim()
			labels := s.Narrowed(aim)
			if labels == nil {
				return nil
			}
			result := labelling.Run(labels, aim, limits, meter.Endless())
			if result.Abandoned || result.Bound != s.Optimum || costOf(s.Model, result) != s.Optimum {
				return fmt.Errorf("with the aim %d: %+v", aim, result)
			}
			smaller := result.States < labelling.Run(labels, aim, roomy, meter.Endless()).States
			if refuted.Count(smaller); smaller && len(result.Tilts) == 0 ||
				slices.ContainsFunc(result.Tilts, func(t *labelling.Tilt) bool { return t.First < t.Last || t.Last < network.FirstOffer }) {
				return fmt.Errorf("the tilts are misreported: %+v", result)
			}
			crowded := limits
			crowded.Crowd = 1 + s.Random.IntN(30)
			result = labelling.Run(labels, aim, crowded, meter.Endless())
			if narrowed.Count(result.Plan == nil && len(result.Tilts) > 0); result.Bound > s.Optimum {
				return fmt.Errorf("with the aim %d and the crowd %d: %+v", aim, crowded.Crowd, result)
			}
			return nil
		}, refuted, narrowed)
	})
}

// The sets of jobs take two to four words here, so a tilt meets words that are finished, live and not yet live.
func TestTiltsKeepTheOptimumOfALongShop(t *testing.T) {
	labelling.Hasten(t, 100)
	onHands(t, func(t *testing.T, limits labelling.Limits) {
		refuted, renewed := &canonical.Event{Name: "sweeps in which tilts refuted states"}, &canonical.Event{Name: "those with more tilts than they hold at once"}
		limits.Work = 1e8
		canonical.ForAll(t, samples/50, func(s *canonical.Sample) error {
			if s.Model.Shop.Horizon() > 60 || s.Model.Jobs[0].Beta > 10 {
				return nil
			}
			copies := (70 + s.Random.IntN(140)) / len(s.Model.Jobs)
			labels, optimum := labelCopies(s.Model.Shop, s.Optimum, copies), s.Optimum*problem.Cost(copies)
			// Whole prices would round most moves to 0.
			labels = labels.Graph.Label(network.Prices{Shift: 10, Units: labels.Prices.Units})
			result := labelling.Run(labels, optimum, limits, meter.Endless())
			refuted.Count(len(result.Tilts) > 0)
			renewed.Count(len(result.Tilts) > 16)
			if cost := costOf(labels.Graph.Model, result); !result.Abandoned && (result.Bound != optimum || cost != optimum) {
				return fmt.Errorf("%d copies have the bound %d and the cost %d", copies, result.Bound, cost)
			}
			return nil
		}, refuted, renewed)
	})
}
