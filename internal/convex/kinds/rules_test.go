package kinds_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

func TestRuleOnlyIdenticalJobsAreMergedAndRatiosAreOrderedExactly(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 2000, proptest.Reduced(fuzz.Ranges{MaxJobs: 80}), func(in *problem.Instance, _ *rand.Rand) error {
		catalog, counts := kinds.New(in), map[problem.Job]int32{}
		for _, job := range in.Jobs {
			counts[job]++
		}
		for k, kind := range catalog.Kinds {
			job := problem.Job{Length: problem.Time(kind.Length), Alpha: problem.Weight(kind.Alpha), Beta: problem.Weight(kind.Beta)}
			if counts[job] != kind.Count || len(counts) != len(catalog.Kinds) {
				return fmt.Errorf("kind %d has %d jobs, and %d are like it", k, kind.Count, counts[job])
			}
		}
		for side, order := range [][]kinds.ID{catalog.ByAlpha, catalog.ByBeta} {
			for i := 1; i < len(order); i++ {
				inner, outer := catalog.Kinds[order[i-1]], catalog.Kinds[order[i]]
				a, b := proptest.Pick(side == 0, inner.Alpha, inner.Beta), proptest.Pick(side == 0, outer.Alpha, outer.Beta)
				if a*outer.Length < b*inner.Length {
					return fmt.Errorf("%+v comes before %+v in order %d", inner, outer, side)
				}
				seen.Count("ratios that float64 cannot tell apart", a*outer.Length != b*inner.Length && float64(a*outer.Length) == float64(b*inner.Length))
			}
		}
		seen["merged jobs"] += len(in.Jobs) - len(catalog.Kinds)
		return nil
	})
	seen.Require(t, proptest.Census{"merged jobs": 2000, "ratios that float64 cannot tell apart": 12})
}
