package fuzz_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// checkAround sees that a result has a feasible schedule and a true status, and lies around a known optimum.
func checkAround(in *problem.Instance, result solver.Result, optimum problem.Cost) error {
	cost, err := verify.Schedule(in, result.Schedule)
	if err != nil || cost != result.Objective || result.Bound > optimum || cost < optimum || (result.Status == solver.Optimal) != (result.Bound == cost) {
		return errors.Join(fmt.Errorf("got %+v; the optimum is %d", result, optimum), err)
	}
	return nil
}

// stopEverywhere solves under ever larger work limits, until one suffices or they pass most.
func stopEverywhere(in *problem.Instance, options solver.Options, optimum problem.Cost, most plugin.Work, random *rand.Rand, seen proptest.Census) error {
	name := "portfolio"
	if options.Method != nil {
		name = options.Method.Name()
	}
	options.ColdStart = random.IntN(2) == 0
	for options.WorkLimit = 1; options.WorkLimit < most; options.WorkLimit += 10_000 + plugin.Work(random.Int64N(3*int64(options.WorkLimit))) {
		result, err := proptest.SolveAlone(in, options)
		if errors.Is(err, solver.ErrDoesNotFit) {
			return nil
		} else if err == nil {
			err = checkAround(in, result, optimum)
		}
		if err != nil {
			return fmt.Errorf("%s under the work limit %d: %w", name, options.WorkLimit, err)
		}
		if result.StopReason != solver.WorkLimit {
			return nil
		}
		seen.Count("stops of "+name, result.Bound > 0)
	}
	return nil
}

func TestStoppedLinearModelsClaimNothingFalse(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 40, fuzz.Instances(fuzz.Ranges{MinJobs: 5, MaxJobs: 10, MaxLength: 12, MaxWeight: 1000}), func(in *problem.Instance, random *rand.Rand) error {
		cuts := proptest.CutLevels()[random.IntN(3)]
		for _, model := range []formulations.Model{formulations.F1, formulations.F2, formulations.F3, formulations.F2F3, formulations.LO, formulations.TI} {
			in, method := proptest.Fitted(in, model), formulations.Method{Model: model, Cuts: cuts, Engine: formulations.EngineBuiltin}
			if err := stopEverywhere(in, solver.Options{Method: method}, proptest.BruteForce(in), 4e6, random, seen); err != nil {
				return err
			}
		}
		return nil
	})
	seen.Require(t, proptest.Census{"stops of f1": 20, "stops of f2": 8, "stops of f3": 20, "stops of f2f3": 20, "stops of lo": 8, "stops of ti": 8})
}

// Small instances end before their first report of work. For these larger ones a checked certificate gives the optimum,
// which also redoes every verdict of that search in big integers.
func TestTheStoppedFastPathClaimsNothingFalse(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 100, fuzz.Instances(fuzz.Ranges{MinJobs: 15, MaxJobs: 60}), func(in *problem.Instance, random *rand.Rand) error {
		certified, text, err := proptest.Certify(in, solver.Options{WorkLimit: 5e6})
		if err == nil {
			err = proptest.CheckCertificate(in, text, certified.Bound)
		}
		if err != nil || certified.Status != solver.Optimal {
			return err
		}
		for _, method := range []plugin.Method{nil, convex.Method{}, dp.Method{}, proptest.Tree} {
			// Memory runs out in the middle of a sweep or of a tree, too.
			memory := plugin.Bytes(1 << (12 + random.IntN(20)))
			if err := stopEverywhere(in, solver.Options{Method: method, MemoryLimit: memory}, certified.Bound, 3e6, random, seen); err != nil {
				return err
			}
		}
		return nil
	})
	seen.Require(t, proptest.Census{"stops of portfolio": 40, "stops of convex": 40, "stops of dp": 40, "stops of tree": 40})
}

func TestEveryVerdictOfTheFastPathHoldsInBigIntegers(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 400, fuzz.Instances(fuzz.Ranges{MinJobs: 5, MaxJobs: 40}), func(in *problem.Instance, random *rand.Rand) error {
		method := []plugin.Method{nil, convex.Method{}, dp.Method{}}[random.IntN(3)]
		result, text, err := proptest.Certify(in, solver.Options{Method: method, ColdStart: random.IntN(2) == 0, WorkLimit: 1 + plugin.Work(random.IntN(2e6))})
		if err != nil {
			return err
		}
		for _, step := range []string{"fix", "screen", "branch", "straddle", "split", "sweep", "close"} {
			seen[step] += strings.Count(text, "\n"+step)
		}
		seen.Count("bounds beyond 2^53", result.Bound > 1<<53)
		return proptest.CheckCertificate(in, text, result.Bound)
	})
	seen.Require(t, proptest.Census{"fix": 400, "screen": 100, "branch": 200, "straddle": 100, "split": 20, "sweep": 100, "close": 200, "bounds beyond 2^53": 12})
}
