package fuzz_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

// featuresOf tells which of the main features a shop has.
func featuresOf(shop *problem.Shop) map[string]bool {
	full := proptest.SpeltOut(shop)
	some := func(holds func(problem.Terms) bool) bool { return slices.ContainsFunc(full.Terms, holds) }
	_, common := shop.CommonDue()
	return map[string]bool{
		"machines": shop.MachineCount() > 1, "own dates": !common, "breaks": len(shop.Breaks) > 0,
		"windows":  some(func(t problem.Terms) bool { return t.Due.From < t.Due.To }),
		"overdue":  some(func(t problem.Terms) bool { return t.Due.To < 0 }),
		"releases": some(func(t problem.Terms) bool { return t.Release > 0 }),
	}
}

func TestShopsHaveEveryMixOfFeatures(t *testing.T) {
	seen, mixes := proptest.Census{}, map[string]bool{}
	proptest.ForAll(t, 16_000, fuzz.Shops(fuzz.Ranges{MinJobs: 3}), func(shop *problem.Shop, _ *rand.Rand) error {
		mixes[fmt.Sprint(featuresOf(shop))] = true
		full := proptest.SpeltOut(shop)
		some := func(event string, holds func(job problem.Job, terms problem.Terms) bool) {
			for j := 1; j < len(full.Jobs); j++ {
				if holds(full.Jobs[j], full.Terms[j]) {
					seen[event]++
					return
				}
			}
		}
		some("identical jobs with releases", func(job problem.Job, t problem.Terms) bool {
			return job == full.Jobs[0] && t.Release > 0 && reflect.DeepEqual(t, full.Terms[0])
		})
		some("a zero weight", func(job problem.Job, _ problem.Terms) bool { return job.Alpha == 0 || job.Beta == 0 })
		some("a zero length on one machine", func(_ problem.Job, t problem.Terms) bool {
			return slices.Contains(t.Lengths, 0) && slices.Max(t.Lengths) > 0
		})
		some("a barred machine", func(_ problem.Job, t problem.Terms) bool { return slices.Contains(t.Lengths, problem.Barred) })
		some("a release after the due date", func(_ problem.Job, t problem.Terms) bool { return t.Release > t.Due.To })
		some("a date within a break", func(_ problem.Job, t problem.Terms) bool {
			return slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.From < t.Due.To && t.Due.To < b.To })
		})
		seen.Count("a break of one machine", shop.Machines > 1 && slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return !b.Stops(0) && b.Stops(1) }))
		seen.Count("small times", shop.Horizon() < 200)
		seen.Count("times beyond 2^32", shop.Horizon() > 1<<32)
		full.Jobs, full.Terms = append(full.Jobs, problem.Job{Length: 3 * shop.Horizon()}), append(full.Terms, problem.Terms{})
		seen.Count("near the limit", full.Validate() != nil)
		return shop.Validate()
	})
	if len(mixes) != 1<<6 && !testing.Short() {
		t.Errorf("only %d of the 64 mixes of features", len(mixes))
	}
	seen.Require(t, proptest.Census{
		"identical jobs with releases": 200, "a zero weight": 2000, "a zero length on one machine": 100, "a barred machine": 800,
		"a release after the due date": 2000, "a date within a break": 800, "a break of one machine": 800, "small times": 10_000,
		"times beyond 2^32": 400, "near the limit": 600,
	})
}

func TestShopsAndTheirShrinksKeepToAnyRanges(t *testing.T) {
	for _, ranges := range []fuzz.Ranges{
		{MinJobs: 1, MaxJobs: 1, MaxLength: 1, MaxWeight: 1},
		{MinJobs: 3, MaxJobs: 5, MaxLength: 7, MaxWeight: 1 << 50},
		{MinJobs: 70, MaxJobs: 90, MaxLength: math.MaxInt64, MaxWeight: math.MaxInt64},
	} {
		within := func(shop *problem.Shop) error {
			for j, job := range shop.Jobs {
				if _, longest := shop.LengthRange(j); j >= ranges.MaxJobs || longest > ranges.MaxLength || max(job.Alpha, job.Beta) > ranges.MaxWeight {
					return fmt.Errorf("job %d lies outside %+v", j+1, ranges)
				}
			}
			return shop.Validate()
		}
		shops := fuzz.Shops(ranges)
		shrinker := shops(gopter.DefaultGenParameters()).Shrinker
		proptest.ForAll(t, 40, shops, func(shop *problem.Shop, _ *rand.Rand) error {
			before := proptest.SpeltOut(shop)
			errs := []error{within(shop), proptest.Pick(len(shop.Jobs) < ranges.MinJobs, errors.New("too few jobs"), nil)}
			for _, smaller := range shrinker(shop).All() {
				errs = append(errs, within(smaller.(*problem.Shop)))
			}
			if !reflect.DeepEqual(before, proptest.SpeltOut(shop)) {
				return errors.New("shrinking has changed the shop")
			}
			return errors.Join(errs...)
		})
	}
}

func TestGopterShrinksToTheSmallestShop(t *testing.T) {
	result := prop.ForAll(func(shop *problem.Shop) bool {
		return shop.Machines < 2 || !slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.Machine == problem.AllMachines && b.To-b.From >= 3 }) ||
			!slices.ContainsFunc(shop.Terms, func(t problem.Terms) bool { return t.Release >= 7 })
	}, fuzz.Shops(fuzz.Ranges{MinJobs: 30, MaxJobs: 100})).Check(gopter.DefaultTestParametersWithSeed(proptest.Seed(t)))
	if result.Passed() {
		t.Fatal("there was no counterexample")
	}
	shop := result.Args[0].Arg.(*problem.Shop)
	shop.Jobs[0].Length = 1 // a length of 0 stays 0
	if got, want := fuzz.Describe(shop), "2 machines, a break 0..3, the due date 0 and the jobs (p, α, β) = (1, 0, 0, release 7)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
