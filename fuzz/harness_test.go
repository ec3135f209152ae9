package fuzz_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// setting reads a whole number from the environment, or returns 1.
func setting(t testing.TB, name string) int {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return 1
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < 1 {
		t.Fatalf("%s is %q, and not a positive whole number", name, text)
	}
	return value
}

func seed(t testing.TB) int64 { return int64(setting(t, "CDD_FUZZ_SEED")) }

// scaled returns how many cases to run in place of the usual count.
func scaled(t testing.TB, count int) int {
	if count *= setting(t, "CDD_FUZZ_SCALE"); testing.Short() {
		return (count + 3) / 4
	}
	return count
}

// property returns what is wrong with an instance, or nil. Its further choices come from random.
type property func(in *problem.Instance, random *rand.Rand) error

// forAll checks a property on generated instances, and reports the first failure after shrinking it.
func forAll(t *testing.T, count int, instances gopter.Gen, holds property) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(seed(t))
	parameters.MinSuccessfulTests = scaled(t, count)
	// The choices are drawn apart from the instance, so that they stay the same while it shrinks.
	choices := func(p *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(p.NextUint64(), gopter.NoShrinker)
	}
	result := prop.ForAll(func(in *problem.Instance, choices uint64) string {
		if err := holds(in, rand.New(rand.NewPCG(choices, 0))); err != nil {
			return fmt.Sprintf("%v\non %+v", err, *in)
		}
		return ""
	}, instances, choices).Check(parameters)
	if result.Error != nil {
		t.Fatalf("%v\non %+v\n%s", result.Error, result.Args[0].Arg, result.ErrorStack)
	} else if !result.Passed() {
		t.Fatalf("after %d cases: %s", result.Succeeded, result.Labels)
	}
}

// reduced generates instances as a method sees them: see plugin.Method.
func reduced(ranges fuzz.Ranges) gopter.Gen {
	return adapted(ranges, func(in *problem.Instance) {
		in.Jobs = slices.DeleteFunc(in.Jobs, func(job problem.Job) bool { return job.Length == 0 })
		if len(in.Jobs) == 0 {
			in.Jobs = []problem.Job{{Length: 1}}
		}
		in.DueDate = min(in.DueDate, in.TotalLength())
	})
}

// adapted changes each generated instance, and shrinks only to instances that the change leaves as they are.
func adapted(ranges fuzz.Ranges, change func(*problem.Instance)) gopter.Gen {
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		result := fuzz.Instances(ranges)(parameters)
		change(result.Result.(*problem.Instance))
		result.Sieve = func(value any) bool {
			in := value.(*problem.Instance)
			changed := withDueDate(in, in.DueDate)
			change(changed)
			return in.Validate() == nil && changed.DueDate == in.DueDate && slices.Equal(changed.Jobs, in.Jobs)
		}
		return result
	}
}

// withDueDate returns a copy that shares nothing with the instance.
func withDueDate(in *problem.Instance, due problem.Time) *problem.Instance {
	return &problem.Instance{Jobs: slices.Clone(in.Jobs), DueDate: due}
}

// census counts what a property really met, so that it cannot pass on nothing.
type census map[string]int

func (c census) count(event string, happened bool) {
	if happened {
		c[event]++
	}
}

// require takes the least counts for the usual number of cases.
func (c census) require(t *testing.T, least census) {
	t.Helper()
	for _, event := range slices.Sorted(maps.Keys(least)) {
		if t.Logf("%s: %d", event, c[event]); c[event] < scaled(t, least[event]) {
			t.Errorf("%s: only %d, want at least %d", event, c[event], scaled(t, least[event]))
		}
	}
}

// onEachEngine runs a test with the share of its cases that suits each engine's speed.
func onEachEngine(t *testing.T, test func(t *testing.T, engine formulations.Engine, share func(count int) int)) {
	t.Run("builtin", func(t *testing.T) { test(t, formulations.EngineBuiltin, func(count int) int { return count }) })
	t.Run("highs", func(t *testing.T) {
		if err := formulations.EngineHiGHS.Check(); err != nil {
			t.Skip(err)
		}
		test(t, formulations.EngineHiGHS, func(count int) int { return (count + 7) / 8 })
	})
}

// custom is a method made of a function. It fits every instance.
type custom struct {
	name string
	run  func(plugin.Task) error
}

func (m custom) Name() string                                  { return m.name }
func (custom) Fits(*problem.Instance, plugin.Limits) error     { return nil }
func (m custom) Run(_ context.Context, task plugin.Task) error { return m.run(task) }

// tree is the convex search without sweeps, so that it shares nothing with dp but the bound.
var tree = custom{"tree", func(task plugin.Task) error { return search.Solve(search.Tree, task) }}

// bruteForce is for valid instances of a size that it takes.
func bruteForce(in *problem.Instance) problem.Cost {
	optimum, err := verify.BruteForce(in)
	if err != nil {
		panic(err)
	}
	return optimum
}

// solveAlone solves on one thread, and ends at a work limit rather than hang.
func solveAlone(in *problem.Instance, options solver.Options) (solver.Result, error) {
	options.Threads = 1
	if options.WorkLimit == 0 {
		options.WorkLimit = 200_000_000
	}
	return solver.Solve(context.Background(), in, options)
}
