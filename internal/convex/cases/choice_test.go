package cases_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// narrowed returns a case a few steps below the root, with its candidates or without.
func narrowed(in *problem.Instance, random *rand.Rand) *casetest.Tracked {
	c := casetest.Root(in)
	for range random.IntN(3) {
		c.CommitSome(random)
	}
	if random.IntN(2) == 0 {
		c.SettleStraddler(random)
		c.CommitSome(random)
	}
	return c
}

// A case keeps running sums of its committed jobs. Its prices must still be those of the schedules laid out in full.
func TestPricesEqualTheCostsOfSchedules(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 1000, proptest.Reduced(fuzz.Ranges{MinJobs: 2, MaxJobs: 7}), func(in *problem.Instance, random *rand.Rand) error {
		c := narrowed(in, random)
		for _, m := range c.Members() {
			choice, straddler := make(cases.Choice, len(c.Items)), -1
			for i, it := range c.Items {
				if choice[i] = m.Early[it.Kind] - c.Early[it.Kind]; it.MayStraddle && it.Kind == m.Straddler {
					straddler = i
				}
			}
			cost, load := c.Price(choice)
			if straddler >= 0 {
				cost = c.PriceAcross(choice, straddler, c.Room-load)
			}
			laidOut, err := verify.Schedule(in, c.Schedule(c.Catalog, choice, straddler))
			if least, most := c.Loads(); err != nil || cost != m.Cost || laidOut > cost || load < least || load > most {
				return fmt.Errorf("%+v has the price %d and the load %d, and its schedule costs %d (%w)", m, cost, load, laidOut, err)
			}
			seen.Count("a candidate straddles", straddler >= 0)
			seen.Count("a straddler is chosen", c.Straddled())
			seen.Count("jobs are committed", c.Cost > 0)
		}
		return nil
	})
	seen.Require(t, proptest.Census{"a candidate straddles": 500, "a straddler is chosen": 200, "jobs are committed": 500})
}

func TestRoundingStaysWithinAJobOfTheRelaxation(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 1000, proptest.Reduced(fuzz.Ranges{MinJobs: 2, MaxJobs: 30, MaxLength: 1000}), func(in *problem.Instance, random *rand.Rand) error {
		c := narrowed(in, random)
		if !c.HasRoom() {
			return nil
		}
		new(cases.Relaxer).Relax(c.Case, 0.05, func(int64) bool { return true })
		var relaxed, longest float64
		for _, it := range c.Items {
			relaxed, longest = relaxed+it.Relaxed*float64(it.Length), max(longest, float64(it.Length))
		}
		least, most := c.Loads()
		_, load := c.Price(c.Round(nil))
		if relaxed < float64(least)-1e-3 || relaxed > float64(most)+1e-3 || max(relaxed-float64(load), float64(load)-relaxed) > longest {
			return fmt.Errorf("the relaxed load %v should lie in %d..%d, and is rounded to %d", relaxed, least, most, load)
		}
		seen.Count("roundings that move the load", relaxed != float64(load))
		return nil
	})
	seen.Require(t, proptest.Census{"roundings that move the load": 200})
}

func TestACopyChangesAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		c := casetest.Root(casetest.Alike(random, 6))
		c.CommitSome(random)
		before := c.Members()
		other := &casetest.Tracked{Case: new(cases.Case), Catalog: c.Catalog, Early: slices.Clone(c.Early)}
		other.CopyFrom(c.Case)
		other.SettleStraddler(random)
		other.CommitSome(random)
		if after := c.Members(); fmt.Sprint(after) != fmt.Sprint(before) {
			t.Fatalf("the case held %v, and now holds %v", before, after)
		}
	}
}
