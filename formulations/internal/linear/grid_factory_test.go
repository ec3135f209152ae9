package linear_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// doubled multiplies the times of all kinds by two, or of all but one, which alone then decides the step.
func doubled(factory *problem.Factory, random *rand.Rand) *problem.Factory {
	s := sketch.Of(factory)
	s.Shop = proptest.SpeltOut(s.Shop)
	const base, deadlines, pins, previous, waits, changeovers, kinds = 0, 1, 2, 3, 4, 5, 6
	odd := 1 + random.IntN(kinds)
	double := func(kind int, times ...*problem.Time) {
		for _, t := range times {
			if t != nil && *t != problem.Barred && kind != odd {
				*t *= 2
			}
		}
	}
	for j := range s.Jobs {
		terms, rules := &s.Terms[j], &s.Rules[j]
		double(base, &terms.Release, &terms.Due.From, &terms.Due.To)
		terms.Due.From = min(terms.Due.From, terms.Due.To)
		for m := range terms.Lengths {
			double(base, &terms.Lengths[m])
		}
		double(deadlines, rules.Deadline)
		if double(pins, rules.Pin); rules.Previous != nil {
			double(previous, &rules.Previous.Start)
		}
		for i := range rules.After {
			double(waits, &rules.After[i].Wait)
		}
	}
	for _, stops := range [][]problem.Break{s.Breaks, s.Pauses} {
		for i := range stops {
			double(base, &stops[i].From, &stops[i].To)
			stops[i].From = min(stops[i].From, stops[i].To)
		}
	}
	for i := range s.Changeovers {
		double(changeovers, &s.Changeovers[i].Time)
	}
	return s.Build()
}

func TestTheGridHoldsAnOptimalPlanOfAFactory(t *testing.T) {
	seen := proptest.Census{}
	options := solver.FactoryOptions{Options: solver.Options{Method: formulations.Method{Model: formulations.TI}, Threads: 1, ColdStart: true, WorkLimit: 2e9}}
	for seed := range uint64(2000) {
		factory := testinstance.DrawFactory(seed, 4)
		if seed%2 == 1 {
			factory = doubled(factory, rand.New(rand.NewPCG(seed, 0)))
		}
		optimum, feasible, err := verify.BruteForceFactory(factory)
		if err != nil {
			t.Fatal(seed, err)
		}
		r, err := solver.SolveFactory(t.Context(), factory, options)
		if err != nil || feasible && (r.Status != solver.Optimal || r.Objective != optimum) || !feasible && r.Status != solver.Infeasible {
			t.Fatalf("seed %d has the optimum %d, feasible %t, and ti gives %+v, %v", seed, optimum, feasible, r, err)
		}
		grid := linear.NewGrid(factory)
		if _, starts, _ := grid.Count(1 << 20); int(starts) != len(grid.Model().Binaries) {
			t.Fatalf("seed %d: %d starts were counted for %d binaries", seed, starts, len(grid.Model().Binaries))
		}
		seen.Count("steps longer than 1", grid.Step > 1)
		seen.Count("like machines with changeovers", len(grid.Families) > 1 && len(grid.Groups) < grid.Shop.Machines)
		seen.Count("searches that branched", r.Nodes > 1)
		seen.Count("factories without a plan", !feasible)
	}
	seen.Require(t, proptest.Census{
		"steps longer than 1": 200, "like machines with changeovers": 30, "searches that branched": 20, "factories without a plan": 200,
	})
}
