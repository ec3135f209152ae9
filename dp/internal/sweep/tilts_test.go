package sweep_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/dp/internal/crew"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
	"github.com/cddsolve/cddsolve/dp/internal/sweep"
	"github.com/cddsolve/cddsolve/dp/internal/tidy"
	"github.com/cddsolve/cddsolve/problem"
)

// onHands runs a test with limits that allow tilts, on one hand and on several.
func onHands(t *testing.T, test func(*testing.T, sweep.Limits)) {
	for _, hands := range []int{1, 3} {
		t.Run(fmt.Sprint(hands, " hands"), func(t *testing.T) {
			// A crew has no more hands than the program has threads.
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(hands))
			limits := roomy
			limits.Tilting, limits.Crew = true, crew.New(hands)
			defer limits.Crew.Close()
			test(t, limits)
		})
	}
}

func TestTiltsRefuteNoTidyPlan(t *testing.T) {
	sweep.Hasten(t, 3000)
	onHands(t, func(t *testing.T, limits sweep.Limits) {
		refuted, narrowed := &tidy.Event{Name: "sweeps that tilts made smaller"}, &tidy.Event{Name: "tilted sweeps that lowered their aim"}
		tidy.ForAll(t, samples/2, func(s *tidy.Sample) error {
			aim := s.Aim()
			labels := s.Narrowed(aim)
			if labels == nil {
				return nil
			}
			result := sweep.Run(labels, aim, limits, meter.Endless())
			if result.Abandoned || result.Bound != s.Optimum || costOf(s.Floor, result) != s.Optimum {
				return fmt.Errorf("with the aim %d: %+v", aim, result)
			}
			smaller := result.States < sweep.Run(labels, aim, roomy, meter.Endless()).States
			if refuted.Count(smaller); smaller && len(result.Tilts) == 0 ||
				slices.ContainsFunc(result.Tilts, func(t *sweep.Tilt) bool { return t.First < t.Last || t.Last < graph.FirstOffer }) {
				return fmt.Errorf("the tilts are misreported: %+v", result)
			}
			crowded := limits
			crowded.Crowd = 1 + s.Random.IntN(30)
			result = sweep.Run(labels, aim, crowded, meter.Endless())
			if narrowed.Count(result.Plan == nil && len(result.Tilts) > 0); result.Bound > s.Optimum {
				return fmt.Errorf("with the aim %d and the crowd %d: %+v", aim, crowded.Crowd, result)
			}
			return nil
		}, refuted, narrowed)
	})
}

// The sets of jobs take two to four words here, so a tilt meets words that are finished, live and not yet live.
func TestTiltsKeepTheOptimumOfALongShop(t *testing.T) {
	sweep.Hasten(t, 100)
	onHands(t, func(t *testing.T, limits sweep.Limits) {
		refuted, renewed := &tidy.Event{Name: "sweeps in which tilts refuted states"}, &tidy.Event{Name: "those with more tilts than they hold at once"}
		limits.Work = 1e8
		tidy.ForAll(t, samples/50, func(s *tidy.Sample) error {
			if s.Floor.Shop.Horizon() > 60 || s.Floor.Jobs[0].Beta > 10 {
				return nil
			}
			copies := (70 + s.Random.IntN(140)) / len(s.Floor.Jobs)
			labels, optimum := labelCopies(s.Floor.Shop, s.Optimum, copies), s.Optimum*problem.Cost(copies)
			// Whole prices would round most moves to 0.
			labels = labels.Graph.Label(graph.Prices{Shift: 10, Units: labels.Prices.Units})
			result := sweep.Run(labels, optimum, limits, meter.Endless())
			refuted.Count(len(result.Tilts) > 0)
			renewed.Count(len(result.Tilts) > 16)
			if cost := costOf(labels.Graph.Floor, result); !result.Abandoned && (result.Bound != optimum || cost != optimum) {
				return fmt.Errorf("%d copies have the bound %d and the cost %d", copies, result.Bound, cost)
			}
			return nil
		}, refuted, renewed)
	})
}
