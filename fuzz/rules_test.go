package fuzz_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/convex/sweep"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// Each rule that discards schedules has a property here, which counts how often the rule discarded any.

// The root keeps only schedules in ratio order, does not tell identical jobs apart, and puts the jobs with β = 0 last.
func TestRuleTheRootHoldsAnOptimum(t *testing.T) {
	seen := census{}
	forAll(t, 1500, reduced(fuzz.Ranges{MaxJobs: 8}), func(in *problem.Instance, _ *rand.Rand) error {
		c, optimum := rootCase(in), bruteForce(in)
		members := c.members()
		if members[0].cost != optimum {
			return fmt.Errorf("the root's best schedule costs %d, and the optimum is %d", members[0].cost, optimum)
		}
		seen.count("identical jobs merged", len(c.catalog.Kinds) < len(in.Jobs))
		seen.count("jobs with β = 0 put last", len(c.Items) < len(c.catalog.Kinds))
		seen.count("optima that need a straddler", !slices.ContainsFunc(members, func(m member) bool {
			return m.cost == optimum && m.straddler == kinds.None
		}))
		return nil
	})
	seen.require(t, census{"identical jobs merged": 200, "jobs with β = 0 put last": 120, "optima that need a straddler": 120})
}

func TestRuleOnlyIdenticalJobsAreMergedAndRatiosAreOrderedExactly(t *testing.T) {
	seen := census{}
	forAll(t, 2000, reduced(fuzz.Ranges{MaxJobs: 80}), func(in *problem.Instance, _ *rand.Rand) error {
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
				a, b := pick(side == 0, inner.Alpha, inner.Beta), pick(side == 0, outer.Alpha, outer.Beta)
				if a*outer.Length < b*inner.Length {
					return fmt.Errorf("%+v comes before %+v in order %d", inner, outer, side)
				}
				seen.count("ratios that float64 cannot tell apart", a*outer.Length != b*inner.Length && float64(a*outer.Length) == float64(b*inner.Length))
			}
		}
		seen["merged jobs"] += len(in.Jobs) - len(catalog.Kinds)
		return nil
	})
	seen.require(t, census{"merged jobs": 2000, "ratios that float64 cannot tell apart": 12})
}

// checkTightening fixes and screens with a cutoff that some schedule meets exactly, and sees that all such stay.
func checkTightening(c *trackedCase, random *rand.Rand, seen census) error {
	members := c.members()
	if len(members) == 0 {
		return nil
	}
	tangent, cutoff := c.touchAnywhere(random), members[random.IntN(min(len(members), 3))].cost
	if tangent.Bound() > members[0].cost || tangent.Gap(members[0].cost) < 0 {
		return fmt.Errorf("the bound is %v, and a schedule of the case costs %d", tangent.Value(), members[0].cost)
	}
	seen.count("bounds that meet the best schedule", tangent.Bound() == members[0].cost)

	moves, gap := make([]int32, len(c.Items)), tangent.Gap(cutoff)
	tangent.Fixings(c.Case, gap, moves)
	screened := tangent.Screen(c.Case, gap, moves)
	seen.count("screenings", screened)
	seen.count("screenings that leave a candidate", screened && c.Candidates > 0)
	for i, move := range moves {
		seen.count("fixings", move != 0)
		seen.count("fixings of some of a kind", move != 0 && max(move, -move) < c.Items[i].Free)
	}
	c.commit(moves)
	within := func(members []member) []member {
		return slices.DeleteFunc(members, func(m member) bool { return m.cost > cutoff })
	}
	if before, after := within(members), within(c.members()); len(after) != len(before) {
		return fmt.Errorf("within %d there were the schedules %v, and %v remain", cutoff, before, after)
	}
	return nil
}

func TestRuleFixingAndScreeningKeepEveryScheduleWithinTheCutoff(t *testing.T) {
	seen := census{}
	forAll(t, 5000, reduced(fuzz.Ranges{MaxJobs: 8}), func(in *problem.Instance, random *rand.Rand) error {
		c := rootCase(in)
		for range random.IntN(3) {
			c.commitSome(random)
		}
		if random.IntN(3) == 0 {
			c.settleStraddler(random)
		}
		// The second round meets the committed jobs and the candidates that the first one left.
		for range 2 {
			if !c.hasRoom() {
				break
			}
			if err := checkTightening(c, random, seen); err != nil {
				return err
			}
		}
		return nil
	})
	seen.require(t, census{
		"bounds that meet the best schedule": 500, "fixings": 2000, "fixings of some of a kind": 200,
		"screenings": 500, "screenings that leave a candidate": 150,
	})
}

// checkSweep runs the programme on a case whose best schedule costs least, and expects that one unless it is cut off.
func checkSweep(c *trackedCase, tangent *cases.Tangent, least, cutoff problem.Cost) (sweep.Result, error) {
	var sweeper sweep.Sweeper
	result := sweeper.Run(c.Case, tangent, cutoff, sweep.Budget{Memory: 1 << 30, Proceed: func(int64) bool { return true }})
	found := problem.CostLimit
	if result.Choice != nil {
		early := slices.Clone(c.early)
		for i, count := range result.Choice {
			early[c.Items[i].Kind] += count
		}
		found = c.layOut(early, c.Straddler.Kind).cost
	}
	if result.Outcome != sweep.Complete || found != pick(least <= cutoff, least, problem.CostLimit) {
		return result, fmt.Errorf("with the cutoff %d the sweep gave %+v at %d, and the case's best costs %d", cutoff, result, found, least)
	}
	return result, nil
}

func TestRuleTheSweepPrunesNoScheduleWithinTheCutoff(t *testing.T) {
	seen := census{}
	forAll(t, 2500, reduced(fuzz.Ranges{MinJobs: 2, MaxJobs: 9}), func(in *problem.Instance, random *rand.Rand) error {
		c := rootCase(in)
		for range random.IntN(2) {
			c.commitSome(random)
		}
		if c.settleStraddler(random); !c.hasRoom() {
			return nil
		}
		members, tangent := c.members(), c.touchAnywhere(random)
		if len(members) == 0 {
			return nil
		}
		least := members[0].cost
		loose, looseErr := checkSweep(c, tangent, least, members[len(members)-1].cost)
		tight, err := checkSweep(c, tangent, least, least)
		if err = cmp.Or(looseErr, err); err == nil && tangent.Gap(least-1) >= 0 {
			_, err = checkSweep(c, tangent, least, least-1)
		}
		seen.count("sweeps that pruned", tight.Widest < loose.Widest)
		seen.count("sweeps that merged", loose.Widest < len(members))
		seen.count("sweeps with pending jobs", !slices.IsSorted(c.ByBeta))
		seen.count("sweeps outwards", !tight.Inward)
		seen.count("sweeps from idle times", tight.Inward && !c.Straddled())
		seen.count("sweeps with a straddler", c.Straddled())
		return err
	})
	seen.require(t, census{
		"sweeps that pruned": 500, "sweeps that merged": 200, "sweeps with pending jobs": 300,
		"sweeps outwards": 200, "sweeps from idle times": 40, "sweeps with a straddler": 400,
	})
}

// From a poor point and with no cutoff, the states that look best at first are seldom the right ones.
func TestRuleTheBeamAndTheCostToGoLoseNoOptimum(t *testing.T) {
	instances := adapted(fuzz.Ranges{MinJobs: 13, MaxJobs: 15, MaxLength: 1e6, MaxWeight: 1000}, func(in *problem.Instance) {
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Length, job.Beta = max(job.Length, problem.Time(1000+37*j*j)), max(job.Beta, 1)
		}
		in.DueDate = in.TotalLength()
	})
	seen := census{}
	forAll(t, 120, instances, func(in *problem.Instance, random *rand.Rand) error {
		c := rootCase(in)
		for i := range c.Items {
			c.Items[i].Relaxed = float64(random.Int32N(c.Items[i].Free + 1))
		}
		var tangent cases.Tangent
		tangent.Touch(c.Case, 0, c.catalog.TotalWeight)
		result, err := checkSweep(c, &tangent, bruteForce(in), problem.CostLimit-1)
		// Only a second attempt, after the first beam has cut states that matter, has a cost-to-go.
		seen.count("sweeps that the beam cut", result.Resolution > 0)
		return err
	})
	seen.require(t, census{"sweeps that the beam cut": 32})
}

func TestRuleSortingBoundsConstantWeights(t *testing.T) {
	instances := adapted(fuzz.Ranges{MaxJobs: 10}, func(in *problem.Instance) {
		alpha, beta := in.Jobs[0].Alpha, in.Jobs[0].Beta
		for _, job := range in.Jobs {
			alpha, beta = min(alpha, job.Alpha), min(beta, cmp.Or(job.Beta, beta))
		}
		for j := range in.Jobs {
			if job := &in.Jobs[j]; job.Beta > 0 { // the rule must see past the others
				job.Alpha, job.Beta = alpha, beta
			}
		}
	})
	seen := census{}
	forAll(t, 1500, instances, func(in *problem.Instance, _ *rand.Rand) error {
		result, text, err := certify(in, solver.Options{Method: convex.Method{}, ColdStart: true})
		if optimum := bruteForce(in); err != nil || result.Bound != optimum || result.Objective != optimum {
			return errors.Join(fmt.Errorf("got %+v; the optimum is %d", result, optimum), err)
		}
		seen.count("proofs by sorting alone", strings.Contains(text, "\npositions 0\n"))
		seen.count("proofs by sorting at a price", strings.Contains(text, "\npositions ") && !strings.Contains(text, "\npositions 0\n"))
		return checkCertificate(in, text, result.Bound)
	})
	seen.require(t, census{"proofs by sorting alone": 200, "proofs by sorting at a price": 150})
}
