package sweep_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/sweep"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

// checkSweep runs the programme on a case whose best schedule costs least, and expects that one unless it is cut off.
func checkSweep(c *casetest.Tracked, tangent *cases.Tangent, least, cutoff problem.Cost) (sweep.Result, error) {
	var sweeper sweep.Sweeper
	result := sweeper.Run(c.Case, tangent, cutoff, sweep.Budget{Memory: 1 << 30, Proceed: func(int64) bool { return true }}, 0)
	found := problem.CostLimit
	if result.Choice != nil {
		early := slices.Clone(c.Early)
		for i, count := range result.Choice {
			early[c.Items[i].Kind] += count
		}
		found = c.LayOut(early, c.Straddler.Kind).Cost
	}
	if result.Outcome != sweep.Complete || found != proptest.Pick(least <= cutoff, least, problem.CostLimit) {
		return result, fmt.Errorf("with the cutoff %d the sweep gave %+v at %d, and the case's best costs %d", cutoff, result, found, least)
	}
	return result, nil
}

func TestRuleTheSweepPrunesNoScheduleWithinTheCutoff(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 2500, proptest.Reduced(fuzz.Ranges{MinJobs: 2, MaxJobs: 9}), func(in *problem.Instance, random *rand.Rand) error {
		c := casetest.Root(in)
		for range random.IntN(2) {
			c.CommitSome(random)
		}
		if c.SettleStraddler(random); !c.HasRoom() {
			return nil
		}
		members, tangent := c.Members(), c.TouchAnywhere(random)
		if len(members) == 0 {
			return nil
		}
		least := members[0].Cost
		loose, looseErr := checkSweep(c, tangent, least, members[len(members)-1].Cost)
		tight, err := checkSweep(c, tangent, least, least)
		if err = cmp.Or(looseErr, err); err == nil && tangent.Gap(least-1) >= 0 {
			_, err = checkSweep(c, tangent, least, least-1)
		}
		seen.Count("sweeps that pruned", tight.Widest < loose.Widest)
		seen.Count("sweeps that merged", loose.Widest < len(members))
		seen.Count("sweeps with pending jobs", !slices.IsSorted(c.ByBeta))
		seen.Count("sweeps outwards", !tight.Inward)
		seen.Count("sweeps from idle times", tight.Inward && !c.Straddled())
		seen.Count("sweeps with a straddler", c.Straddled())
		return err
	})
	seen.Require(t, proptest.Census{
		"sweeps that pruned": 500, "sweeps that merged": 200, "sweeps with pending jobs": 300,
		"sweeps outwards": 200, "sweeps from idle times": 40, "sweeps with a straddler": 400,
	})
}

// From a poor point and with no cutoff, the states that look best at first are seldom the right ones.
func TestRuleTheBeamAndTheCostToGoLoseNoOptimum(t *testing.T) {
	instances := proptest.Adapted(fuzz.Ranges{MinJobs: 13, MaxJobs: 15, MaxLength: 1e6, MaxWeight: 1000}, func(in *problem.Instance) {
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Length, job.Beta = max(job.Length, problem.Time(1000+37*j*j)), max(job.Beta, 1)
		}
		in.DueDate = in.TotalLength()
	})
	seen := proptest.Census{}
	proptest.ForAll(t, 120, instances, func(in *problem.Instance, random *rand.Rand) error {
		c := casetest.Root(in)
		for i := range c.Items {
			c.Items[i].Relaxed = float64(random.Int32N(c.Items[i].Free + 1))
		}
		var tangent cases.Tangent
		tangent.Touch(c.Case, 0, c.Catalog.TotalWeight)
		result, err := checkSweep(c, &tangent, proptest.BruteForce(in), problem.CostLimit-1)
		// Only a second attempt, after the first beam has cut states that matter, has a cost-to-go.
		seen.Count("sweeps that the beam cut", result.Resolution > 0)
		return err
	})
	seen.Require(t, proptest.Census{"sweeps that the beam cut": 32})
}
