package fuzz_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

func TestInstancesGoWhereSolversBreak(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 2000, fuzz.Instances(fuzz.Ranges{MinJobs: 4}), func(in *problem.Instance, _ *rand.Rand) error {
		total, first, others := in.TotalLength(), in.Jobs[0], in.Jobs[1:]
		some := func(event string, holds func(problem.Job) bool) {
			seen.Count(event, slices.ContainsFunc(others, holds))
		}
		some("identical jobs", func(job problem.Job) bool { return job == first && job.Length > 20 })
		some("tied ratios", func(job problem.Job) bool {
			return job.Length != first.Length && job.Length > 20 && job.Alpha > 0 && int64(job.Alpha)*int64(first.Length) == int64(first.Alpha)*int64(job.Length)
		})
		some("a zero weight", func(job problem.Job) bool { return job.Alpha == 0 || job.Beta == 0 })
		some("a zero length", func(job problem.Job) bool { return job.Length == 0 })
		some("one long job", func(job problem.Job) bool { return job.Length > total-total/4 })
		seen.Count("d = 0", in.DueDate == 0)
		seen.Count("d beside a subset's load", first.Length > 300 && in.DueDate == first.Length+1)
		seen.Count("d = P − 1", in.DueDate == total-1)
		seen.Count("d beyond P", in.DueDate > total)
		doubled := &problem.Instance{Jobs: append(slices.Clone(in.Jobs), problem.Job{Length: total})}
		seen.Count("within a factor of two of the limit", doubled.Validate() != nil)
		return in.Validate()
	})
	seen.Require(t, proptest.Census{
		"identical jobs": 20, "tied ratios": 20, "a zero weight": 200, "a zero length": 40, "one long job": 40, "d = 0": 40,
		"d beside a subset's load": 1, "d = P − 1": 20, "d beyond P": 80, "within a factor of two of the limit": 100,
	})
}

func TestInstancesAndTheirShrinksKeepToAnyRanges(t *testing.T) {
	for _, ranges := range []fuzz.Ranges{
		{MinJobs: 1, MaxJobs: 1, MaxLength: 1, MaxWeight: 1},
		{MinJobs: 3, MaxJobs: 5, MaxLength: 7, MaxWeight: 1 << 50},
		{MinJobs: 70, MaxJobs: 90, MaxLength: math.MaxInt64, MaxWeight: math.MaxInt64},
	} {
		within := func(in *problem.Instance) error {
			if len(in.Jobs) > ranges.MaxJobs || slices.ContainsFunc(in.Jobs, func(job problem.Job) bool {
				return job.Length > ranges.MaxLength || max(job.Alpha, job.Beta) > ranges.MaxWeight
			}) {
				return fmt.Errorf("%+v lies outside %+v", in, ranges)
			}
			return in.Validate()
		}
		instances := fuzz.Instances(ranges)
		shrinker := instances(gopter.DefaultGenParameters()).Shrinker
		proptest.ForAll(t, 60, instances, func(in *problem.Instance, _ *rand.Rand) error {
			errs := []error{within(in), proptest.Pick(len(in.Jobs) < ranges.MinJobs, errors.New("too few jobs"), nil)}
			for _, smaller := range shrinker(in).All() {
				errs = append(errs, within(smaller.(*problem.Instance)))
			}
			return errors.Join(errs...)
		})
	}
	proptest.ForAll(t, 20, fuzz.Instances(fuzz.Ranges{MinJobs: -1, MaxJobs: -1, MaxLength: -1, MaxWeight: -1}), func(in *problem.Instance, _ *rand.Rand) error {
		return in.Validate()
	})
}

func TestGopterShrinksToTheSmallestCounterexample(t *testing.T) {
	result := prop.ForAll(func(in *problem.Instance) bool {
		return in.DueDate < 5 || !slices.ContainsFunc(in.Jobs, func(job problem.Job) bool { return job.Length >= 1000 && job.Beta >= 3 })
	}, fuzz.Instances(fuzz.Ranges{MinJobs: 30, MaxJobs: 100})).Check(gopter.DefaultTestParametersWithSeed(proptest.Seed(t)))
	if result.Passed() {
		t.Fatal("there was no counterexample")
	}
	if in := result.Args[0].Arg.(*problem.Instance); in.DueDate != 5 || !slices.Equal(in.Jobs, []problem.Job{{Length: 1000, Beta: 3}}) {
		t.Errorf("got %+v", in)
	}
}
