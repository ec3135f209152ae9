package fuzz_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// relation changes an instance in a way that has a known effect on its optimum.
type relation[Problem any] struct {
	name   string
	change func(p *Problem, factor int64, random *rand.Rand)
	// The new optimum is the old one, times the factor if scales, or anything up to it if mayFall.
	scales, mayFall bool
}

func (r relation[Problem]) check(optimum problem.Cost, after solver.Result, factor int64) error {
	want := optimum * problem.Cost(proptest.Pick(r.scales, factor, 1))
	if after.Bound > want || after.Objective < want && !r.mayFall {
		return fmt.Errorf("the optimum is %d, but with %s (%d) it lies in %d..%d", optimum, r.name, factor, after.Bound, after.Objective)
	}
	return nil
}

var relations = []relation[problem.Instance]{
	{name: "reordered jobs", change: func(in *problem.Instance, _ int64, random *rand.Rand) {
		random.Shuffle(len(in.Jobs), func(i, j int) { in.Jobs[i], in.Jobs[j] = in.Jobs[j], in.Jobs[i] })
	}},
	{name: "one more job that is free to be late", change: func(in *problem.Instance, length int64, _ *rand.Rand) {
		in.Jobs = append(in.Jobs, problem.Job{Length: problem.Time(length), Alpha: 3})
	}},
	{name: "scaled times", scales: true, change: func(in *problem.Instance, factor int64, _ *rand.Rand) {
		in.DueDate = min(in.DueDate, in.TotalLength()) * problem.Time(factor)
		for j := range in.Jobs {
			in.Jobs[j].Length *= problem.Time(factor)
		}
	}},
	{name: "scaled weights", scales: true, change: func(in *problem.Instance, factor int64, _ *rand.Rand) {
		for j := range in.Jobs {
			in.Jobs[j].Alpha *= problem.Weight(factor)
			in.Jobs[j].Beta *= problem.Weight(factor)
		}
	}},
	{name: "a later due date", mayFall: true, change: func(in *problem.Instance, _ int64, random *rand.Rand) {
		in.DueDate += 1 + problem.Time(random.IntN(3))
	}},
	{name: "a lower weight", mayFall: true, change: func(in *problem.Instance, _ int64, random *rand.Rand) {
		job := &in.Jobs[random.IntN(len(in.Jobs))]
		weight := proptest.Pick(random.IntN(2) == 0, &job.Alpha, &job.Beta)
		*weight = max(*weight-1, 0)
	}},
}

// Each relation is checked between a bound and a schedule, so a solve that stops short still takes part.
func TestOptimaFollowChangesOfTheInstance(t *testing.T) {
	options, seen := solver.Options{WorkLimit: 1e7}, proptest.Census{}
	proptest.ForAll(t, 100, fuzz.Instances(fuzz.Ranges{MinJobs: 25, MaxJobs: 200, MaxLength: 1 << 30, MaxWeight: 1 << 30}), func(in *problem.Instance, random *rand.Rand) error {
		before, err := proptest.SolveAlone(in, options)
		if err != nil || before.Status != solver.Optimal {
			return err
		}
		for _, r := range relations {
			changed, factor := proptest.WithDueDate(in, in.DueDate), 2+random.Int64N(1<<random.IntN(20))
			if r.change(changed, factor, random); changed.Validate() != nil {
				continue
			}
			after, err := proptest.SolveAlone(changed, options)
			if err != nil {
				return err
			}
			if err := r.check(before.Objective, after, factor); err != nil {
				return err
			}
			seen.Count(r.name, after.Status == solver.Optimal)
		}
		return nil
	})
	least := proptest.Census{}
	for _, r := range relations {
		least[r.name] = 30
	}
	seen.Require(t, least)
}

func TestF2NeverExceedsTheOptimum(t *testing.T) {
	f2, seen := formulations.Method{Model: formulations.F2, Engine: formulations.EngineBuiltin}, proptest.Census{}
	proptest.ForAll(t, 60, fuzz.Instances(fuzz.Ranges{MinJobs: 21, MaxJobs: 40, MaxLength: 1000, MaxWeight: 100}), func(in *problem.Instance, _ *rand.Rand) error {
		relaxed, err := proptest.SolveAlone(proptest.Fitted(in, formulations.F2), solver.Options{Method: f2, ColdStart: true, WorkLimit: 2e7})
		if err != nil {
			return err
		}
		result, err := proptest.SolveAlone(in, solver.Options{WorkLimit: 2e7})
		if err != nil {
			return err
		}
		// F2's schedule, moved to the true due date, settles the matter if it does not start before 0.
		fits := relaxed.Schedule[0].Start >= max(in.TotalLength()-in.DueDate, 0)
		if relaxed.Bound > result.Objective || fits && result.Bound > relaxed.Objective {
			return fmt.Errorf("F2 lies in %d..%d, and the optimum in %d..%d", relaxed.Bound, relaxed.Objective, result.Bound, result.Objective)
		}
		seen.Count("F2 below the optimum", relaxed.Objective < result.Bound)
		seen.Count("F2 at the optimum", relaxed.Bound == result.Objective)
		return nil
	})
	seen.Require(t, proptest.Census{"F2 below the optimum": 12, "F2 at the optimum": 8})
}
