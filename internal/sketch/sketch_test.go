package sketch_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// detourPays reports whether the first machine changes over sooner by way of a third job.
func detourPays(f *problem.Factory) bool {
	time := func(a, b int) problem.Time { t, _ := f.Changeover(0, f.Family(a), f.Family(b)); return t }
	return len(f.Base().Jobs) >= 3 && time(0, 2) > time(0, 1)+time(1, 2)
}

func TestDrawnFactoriesAreValidAndAwkward(t *testing.T) {
	seen := proptest.Census{}
	for seed := range uint64(1000) {
		f := testinstance.DrawFactory(seed, 4)
		optimum, feasible, err := verify.BruteForceFactory(f)
		if err != nil || f.Rules() == 0 || !reflect.DeepEqual(sketch.Of(f).Build(), f) {
			t.Fatalf("seed %d has %v, or differs from its copy: %v", seed, f.Rules(), err)
		}
		if again, still, _ := verify.BruteForceFactory(testinstance.Shuffled(f, seed)); again != optimum || still != feasible {
			t.Fatalf("seed %d has the optimum %d, and %d with its jobs in another order", seed, optimum, again)
		}
		seen.Count("without a plan", !feasible)
		seen.Count("with every rule", f.Rules() == problem.PreviousPlan<<1-1)
		seen.Count("where a detour pays", detourPays(f))
		seen.Count("with a length of 0 on only some machines", slices.ContainsFunc(f.Base().Terms, func(terms problem.Terms) bool {
			return slices.Contains(terms.Lengths, 0) && slices.Max(terms.Lengths) > 0
		}))
	}
	seen.Require(t, proptest.Census{"without a plan": 100, "with every rule": 20, "where a detour pays": 5, "with a length of 0 on only some machines": 50})
}

func TestOnlyAllowedRulesAreDrawn(t *testing.T) {
	for seed := range uint64(200) {
		if rules := testinstance.DrawFactoryWith(seed, 5, problem.Pins|problem.Pauses).Rules(); rules == 0 || rules.Has(^(problem.Pins | problem.Pauses)) {
			t.Fatalf("seed %d has %v", seed, rules)
		}
	}
}
