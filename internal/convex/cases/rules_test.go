package cases_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

// Each rule that discards schedules has a property here, which counts how often the rule discarded any.

// The root keeps only schedules in ratio order, does not tell identical jobs apart, and puts the jobs with β = 0 last.
func TestRuleTheRootHoldsAnOptimum(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 1500, proptest.Reduced(fuzz.Ranges{MaxJobs: 8}), func(in *problem.Instance, _ *rand.Rand) error {
		c, optimum := casetest.Root(in), proptest.BruteForce(in)
		members := c.Members()
		if members[0].Cost != optimum {
			return fmt.Errorf("the root's best schedule costs %d, and the optimum is %d", members[0].Cost, optimum)
		}
		seen.Count("identical jobs merged", len(c.Catalog.Kinds) < len(in.Jobs))
		seen.Count("jobs with β = 0 put last", len(c.Items) < len(c.Catalog.Kinds))
		seen.Count("optima that need a straddler", !slices.ContainsFunc(members, func(m casetest.Member) bool {
			return m.Cost == optimum && m.Straddler == kinds.None
		}))
		return nil
	})
	seen.Require(t, proptest.Census{"identical jobs merged": 200, "jobs with β = 0 put last": 120, "optima that need a straddler": 120})
}

// checkTightening fixes and screens with a cutoff that some schedule meets exactly, and sees that all such stay.
func checkTightening(c *casetest.Tracked, random *rand.Rand, seen proptest.Census) error {
	members := c.Members()
	if len(members) == 0 {
		return nil
	}
	tangent, cutoff := c.TouchAnywhere(random), members[random.IntN(min(len(members), 3))].Cost
	if tangent.Bound() > members[0].Cost || tangent.Gap(members[0].Cost) < 0 {
		return fmt.Errorf("the bound is %v, and a schedule of the case costs %d", tangent.Value(), members[0].Cost)
	}
	seen.Count("bounds that meet the best schedule", tangent.Bound() == members[0].Cost)

	moves, gap := make([]int32, len(c.Items)), tangent.Gap(cutoff)
	tangent.Fixings(c.Case, gap, moves)
	screened := tangent.Screen(c.Case, gap, moves)
	seen.Count("screenings", screened)
	seen.Count("screenings that leave a candidate", screened && c.Candidates > 0)
	for i, move := range moves {
		seen.Count("fixings", move != 0)
		seen.Count("fixings of some of a kind", move != 0 && max(move, -move) < c.Items[i].Free)
	}
	c.CommitMoves(moves)
	within := func(members []casetest.Member) []casetest.Member {
		return slices.DeleteFunc(members, func(m casetest.Member) bool { return m.Cost > cutoff })
	}
	if before, after := within(members), within(c.Members()); len(after) != len(before) {
		return fmt.Errorf("within %d there were the schedules %v, and %v remain", cutoff, before, after)
	}
	return nil
}

func TestRuleFixingAndScreeningKeepEveryScheduleWithinTheCutoff(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 5000, proptest.Reduced(fuzz.Ranges{MaxJobs: 8}), func(in *problem.Instance, random *rand.Rand) error {
		c := casetest.Root(in)
		for range random.IntN(3) {
			c.CommitSome(random)
		}
		if random.IntN(3) == 0 {
			c.SettleStraddler(random)
		}
		// The second round meets the committed jobs and the candidates that the first one left.
		for range 2 {
			if !c.HasRoom() {
				break
			}
			if err := checkTightening(c, random, seen); err != nil {
				return err
			}
		}
		return nil
	})
	seen.Require(t, proptest.Census{
		"bounds that meet the best schedule": 500, "fixings": 2000, "fixings of some of a kind": 200,
		"screenings": 500, "screenings that leave a candidate": 150,
	})
}
