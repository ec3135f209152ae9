package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var fastPath = []plugin.Method{convex.Method{}, dp.Method{}, proptest.Tree}

type namedByCuts struct{ formulations.Method }

func (m namedByCuts) Name() string { return m.Method.Name() + "/" + string(m.Cuts) }

// linearModels returns each model on one engine, at each of the levels of cuts that changes it.
func linearModels(engine formulations.Engine, levels []formulations.Cuts, models ...formulations.Model) []plugin.Method {
	var methods []plugin.Method
	for _, model := range models {
		for i, cuts := range levels {
			if i == 0 || model != formulations.LO && model != formulations.TI {
				methods = append(methods, namedByCuts{formulations.Method{Model: model, Cuts: cuts, Engine: engine}})
			}
		}
	}
	return methods
}

// mustAgree cross-checks, and sees that each method proved at least the given share of the instances that it fitted.
func mustAgree(t *testing.T, options fuzz.Options, provedShare float64, methods ...plugin.Method) {
	t.Helper()
	mustAgreeBy(t, fuzz.CrossCheck, options, provedShare, methods...)
}

type crossCheck func(context.Context, fuzz.Options, ...plugin.Method) (fuzz.Report, error)

func mustAgreeBy(t *testing.T, check crossCheck, options fuzz.Options, provedShare float64, methods ...plugin.Method) {
	t.Helper()
	options.Count, options.Seed = proptest.Scaled(t, options.Count), proptest.Seed(t)
	// A method that has stopped proving takes its whole work limit each time, so waiting for the end would be slow.
	options.Progress = func(report fuzz.Report) {
		for _, tally := range report.Tallies {
			if provedShare == 1 && tally.Open > 0 {
				t.Fatalf("%s leaves instance %d open", tally.Method, report.Instances)
			}
		}
	}
	report, err := check(t.Context(), options, methods...)
	if err != nil {
		t.Fatal(err)
	}
	for _, tally := range report.Tallies {
		if t.Logf("%+v", tally); float64(tally.Proved) < provedShare*float64(tally.Proved+tally.Open) {
			t.Errorf("%s proves too few: %+v", tally.Method, tally)
		}
	}
}

func TestTheFastPathEqualsBruteForce(t *testing.T) {
	mustAgree(t, fuzz.Options{Count: 1500, Ranges: fuzz.Ranges{MaxJobs: 11}}, 1, fastPath...)
}

func TestEveryLinearModelEqualsBruteForce(t *testing.T) {
	proptest.OnEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		methods := linearModels(engine, proptest.CutLevels(), formulations.F1, formulations.F2, formulations.F3, formulations.F2F3, formulations.LO)
		small := fuzz.Ranges{MaxJobs: 5, MaxLength: 8, MaxWeight: 15}
		mustAgree(t, fuzz.Options{Count: share(100), Ranges: small}, 1, append(methods, linearModels(engine, proptest.CutLevels(), formulations.TI)...)...)
		// With large numbers a model may decline or give up, but never claim too much.
		mustAgree(t, fuzz.Options{Count: share(60), Ranges: fuzz.Ranges{MaxJobs: 5}, WorkLimit: 1e7}, 0.5, methods...)
	})
}

// Here most jobs are fixed and most straddlers screened. F3 shares nothing with the fast path.
func TestMethodsCheckOneAnotherPastBruteForce(t *testing.T) {
	allCuts := []formulations.Cuts{formulations.CutsAll}
	t.Run("fast path", func(t *testing.T) {
		mustAgree(t, fuzz.Options{Count: 40, Ranges: fuzz.Ranges{MinJobs: 12, MaxJobs: 16}, WorkLimit: 1e7}, 0.8, fastPath...)
		mustAgree(t, fuzz.Options{Count: 80, Ranges: fuzz.Ranges{MinJobs: 21, MaxJobs: 60}, WorkLimit: 5e6}, 0.4, fastPath...)
	})
	proptest.OnEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		options := fuzz.Options{Count: share(16), Ranges: fuzz.Ranges{MinJobs: 21, MaxJobs: 28, MaxLength: 40, MaxWeight: 20}}
		mustAgree(t, options, proptest.Pick(engine == formulations.EngineBuiltin, 0.3, 0), linearModels(engine, allCuts, formulations.F2F3)...)
	})
	t.Run("families", func(t *testing.T) {
		var options fuzz.Options
		for k, family := range generate.Families() {
			jobs, err := family.Jobs(24+2*k, uint64(proptest.Seed(t)))
			if err != nil {
				t.Fatal(err)
			}
			in := &problem.Instance{Jobs: jobs}
			options.Instances = append(options.Instances, proptest.WithDueDate(in, in.TotalLength()/problem.Time(3+k%3)), proptest.WithDueDate(in, in.TotalLength()))
		}
		options.WorkLimit = 1e7
		mustAgree(t, options, 0.2, append(linearModels(formulations.EngineBuiltin, allCuts, formulations.F2F3), fastPath...)...)
	})
}

// A race mixes the bounds and schedules of several methods, and threads share out their subtrees.
func TestEveryRaceFindsTheSameOptimum(t *testing.T) {
	f3 := formulations.Method{Model: formulations.F3, Engine: formulations.EngineBuiltin}
	races := [][]plugin.Method{nil, {f3, dp.Method{}}, {proptest.Tree, dp.Method{}, convex.Method{}}, {dp.Method{}}}
	seen := proptest.Census{}
	proptest.ForAll(t, 120, fuzz.Instances(fuzz.Ranges{MinJobs: 8, MaxJobs: 45}), func(in *problem.Instance, random *rand.Rand) error {
		alone, err := proptest.SolveAlone(in, solver.Options{Method: convex.Method{}, WorkLimit: 2e7})
		if err != nil || alone.Status != solver.Optimal {
			return err
		}
		options := solver.Options{Race: races[random.IntN(len(races))], Threads: 1 + random.IntN(4), ColdStart: random.IntN(2) == 0, WorkLimit: 3e7}
		result, err := solver.Solve(t.Context(), in, options)
		if err != nil {
			return err
		}
		for _, report := range result.Reports {
			if report.Outcome == solver.Failed {
				err = errors.Join(err, fmt.Errorf("%s: %w", report.Method, report.Err))
			}
		}
		seen.Count("proofs in a race", result.Status == solver.Optimal && len(result.Reports) > 1)
		return errors.Join(err, checkAround(in, result, alone.Objective))
	})
	seen.Require(t, proptest.Census{"proofs in a race": 20})
}

// Our methods seldom offer a schedule that is no gain, but anyone's may.
func TestTheRecordKeepsTheBestScheduleAndBoundInAnyOrder(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 200, proptest.Reduced(fuzz.Ranges{MinJobs: 3}), func(in *problem.Instance, random *rand.Rand) error {
		optimum, best, bound := proptest.BruteForce(in), problem.CostLimit, problem.Cost(0)
		result, err := proptest.SolveAlone(in, solver.Options{ColdStart: true, Method: proptest.Custom{Called: "erratic", Does: func(task plugin.Task) error {
			for range 5 {
				order, claim := random.Perm(len(in.Jobs)), problem.Cost(random.Int64N(int64(optimum)+1))
				cost, err := task.Offer(in.Sequence(order, in.BestStart(order)))
				if err != nil {
					return err
				}
				task.RaiseBound(claim)
				seen.Count("worse schedules", cost > best)
				seen.Count("lower bounds", claim < bound)
				best, bound = min(best, cost), max(bound, claim)
			}
			return nil
		}}})
		if err != nil || result.Objective != best || result.Bound != bound {
			return errors.Join(fmt.Errorf("got %+v, after a schedule of %d and a bound of %d", result, best, bound), err)
		}
		return checkAround(in, result, optimum)
	})
	seen.Require(t, proptest.Census{"worse schedules": 200, "lower bounds": 200})
}
