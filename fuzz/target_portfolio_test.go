package fuzz_test

import (
	"testing"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// FuzzPortfolio holds the portfolio and each strategy of the fast path against brute force.
func FuzzPortfolio(f *testing.F) {
	for i, data := range proptest.SeedInstances() {
		f.Add(data, i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, data []byte, cold bool) {
		in := proptest.InstanceOf(data, 11)
		optimum := proptest.BruteForce(in)
		for _, method := range []plugin.Method{nil, convex.Method{}, dp.Method{}, proptest.Tree} {
			result, err := proptest.SolveAlone(in, solver.Options{Method: method, ColdStart: cold})
			if err != nil || result.Status != solver.Optimal || result.Objective != optimum {
				t.Fatalf("got %+v, %v; the optimum of %+v is %d", result, err, *in, optimum)
			}
		}
	})
}
