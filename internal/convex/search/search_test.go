package search_test

import (
	"context"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// strategy runs one search.Strategy alone.
type strategy search.Strategy

func (s strategy) Name() string                              { return string(s) }
func (strategy) Fits(*problem.Instance, plugin.Limits) error { return nil }
func (s strategy) Run(_ context.Context, task plugin.Task) error {
	return search.Solve(search.Strategy(s), task)
}

var strategies = []plugin.Method{strategy(search.Tree), strategy(search.Programme), strategy(search.Hybrid), nil}

func TestEveryStrategyEqualsBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		in := testinstance.Draw(seed, 12)
		optimum, err := verify.BruteForce(in)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range strategies {
			result, err := solver.Solve(t.Context(), in, solver.Options{Method: method, Threads: 1, ColdStart: seed%2 == 0, WorkLimit: 1e9})
			if err != nil || result.Status != solver.Optimal || result.Objective != optimum {
				t.Fatalf("seed %d, %v: got %+v, %v; the optimum of %+v is %d", seed, method, result, err, in, optimum)
			}
		}
	}
}
