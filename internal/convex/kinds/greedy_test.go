package kinds_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestTheGreedyChoiceFitsAndIsScheduledAtItsBestStart(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 1000, proptest.Reduced(fuzz.Ranges{MaxJobs: 30}), func(in *problem.Instance, _ *rand.Rand) error {
		catalog, room := kinds.New(in), int64(in.DueDate)
		early := catalog.Greedy(room)
		for k, count := range early {
			room -= catalog.Kinds[k].Length * int64(count)
		}
		if room < 0 {
			return fmt.Errorf("the early jobs %v pass the due date by %d", early, -room)
		}
		schedule := catalog.Schedule(early, kinds.None)
		cost, err := verify.Schedule(in, schedule)
		if err != nil {
			return err
		}
		// The cost is convex in the start, so it is enough to try the two next to it.
		for _, shift := range []problem.Time{-1, 1} {
			moved := slices.Clone(schedule)
			for i := range moved {
				moved[i].Start += shift
			}
			if other, err := verify.Schedule(in, moved); err == nil && other < cost {
				return fmt.Errorf("%v costs %d, and %d when moved by %d", schedule, cost, other, shift)
			}
		}
		seen.Count("schedules that start late", schedule[0].Start > 0)
		seen.Count("schedules that start at 0", schedule[0].Start == 0)
		return nil
	})
	seen.Require(t, proptest.Census{"schedules that start late": 100, "schedules that start at 0": 100})
}
