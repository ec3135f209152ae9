// Package proptest is the harness of our property tests and fuzz targets. Only tests import it.
//
// CDD_FUZZ_SEED chooses other cases, and CDD_FUZZ_SCALE multiplies their number.
package proptest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/problem"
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

// Seed is the seed of this run.
func Seed(t testing.TB) int64 { return int64(setting(t, "CDD_FUZZ_SEED")) }

// Scaled returns how many cases to run in place of the usual count.
func Scaled(t testing.TB, count int) int {
	if count *= setting(t, "CDD_FUZZ_SCALE"); testing.Short() {
		return (count + 3) / 4
	}
	return count
}

// ForAll checks a property on generated instances or shops, and reports the first failure after shrinking it. The
// property returns what is wrong, or nil. Its further choices come from random.
func ForAll[T *problem.Instance | *problem.Shop | *problem.Factory](t *testing.T, count int, instances gopter.Gen, holds func(in T, random *rand.Rand) error) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(Seed(t))
	parameters.MinSuccessfulTests = Scaled(t, count)
	// The choices are drawn apart from the instance, so that they stay the same while it shrinks.
	choices := func(p *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(p.NextUint64(), gopter.NoShrinker)
	}
	result := prop.ForAll(func(in T, choices uint64) string {
		if err := holds(in, rand.New(rand.NewPCG(choices, 0))); err != nil {
			return fmt.Sprintf("%v\non %s", err, describe(in))
		}
		return ""
	}, instances, choices).Check(parameters)
	if result.Error != nil {
		t.Fatalf("%v\non %s\n%s", result.Error, describe(result.Args[0].Arg.(T)), result.ErrorStack)
	} else if !result.Passed() {
		t.Fatalf("after %d cases: %s", result.Succeeded, result.Labels)
	}
}

func describe[T *problem.Instance | *problem.Shop | *problem.Factory](in T) string {
	if factory, ok := any(in).(*problem.Factory); ok {
		return fuzz.DescribeFactory(factory)
	}
	if shop, ok := any(in).(*problem.Shop); ok {
		return fuzz.Describe(shop)
	}
	return fmt.Sprintf("%+v", in)
}

// Reduced generates instances as a method sees them: see plugin.Method.
func Reduced(ranges fuzz.Ranges) gopter.Gen {
	return Adapted(ranges, func(in *problem.Instance) {
		in.Jobs = slices.DeleteFunc(in.Jobs, func(job problem.Job) bool { return job.Length == 0 })
		if len(in.Jobs) == 0 {
			in.Jobs = []problem.Job{{Length: 1}}
		}
		in.DueDate = min(in.DueDate, in.TotalLength())
	})
}

// Adapted changes each generated instance, and shrinks only to instances that the change leaves as they are.
func Adapted(ranges fuzz.Ranges, change func(*problem.Instance)) gopter.Gen {
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		result := fuzz.Instances(ranges)(parameters)
		change(result.Result.(*problem.Instance))
		result.Sieve = func(value any) bool {
			in := value.(*problem.Instance)
			changed := WithDueDate(in, in.DueDate)
			change(changed)
			return in.Validate() == nil && changed.DueDate == in.DueDate && slices.Equal(changed.Jobs, in.Jobs)
		}
		return result
	}
}

// WithDueDate returns a copy that shares nothing with the instance.
func WithDueDate(in *problem.Instance, due problem.Time) *problem.Instance {
	return &problem.Instance{Jobs: slices.Clone(in.Jobs), DueDate: due}
}

// Census counts what a property really met, so that it cannot pass on nothing.
type Census map[string]int

// Count counts the event if it happened.
func (c Census) Count(event string, happened bool) {
	if happened {
		c[event]++
	}
}

// Require takes the least counts for the usual number of cases.
func (c Census) Require(t *testing.T, least Census) {
	t.Helper()
	for _, event := range slices.Sorted(maps.Keys(least)) {
		if t.Logf("%s: %d", event, c[event]); c[event] < Scaled(t, least[event]) {
			t.Errorf("%s: only %d, want at least %d", event, c[event], Scaled(t, least[event]))
		}
	}
}

// Pick returns a if first is true, and otherwise b.
func Pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
