package solver_test

import (
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/conflict"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

var oneThread = solver.FactoryOptions{Options: solver.Options{Threads: 1}}

// strictOnly frees all jobs but some.
func strictOnly(f *problem.Factory, jobs []int) *problem.Factory {
	f = f.Clone()
	for j := range f.Base().Jobs {
		if !slices.Contains(jobs, j) {
			f.Free(j)
		}
	}
	return f
}

// leastOverrun is 0 just if the factory has a plan.
func leastOverrun(t *testing.T, f *problem.Factory) problem.Time {
	t.Helper()
	overrun, _, err := verify.BruteForceFactory(conflict.Overrun(f))
	if err != nil {
		t.Fatal(err)
	}
	return problem.Time(overrun)
}

func checkExplanation(t *testing.T, name any, f *problem.Factory, result solver.FactoryResult) {
	t.Helper()
	if overrun, err := verify.FactoryOverrun(f, result.Nearest); err != nil || overrun != result.Overrun || overrun != leastOverrun(t, f) {
		t.Errorf("%v: the nearest plan misses by %d, claims %d, and the least is %d: %v", name, overrun, result.Overrun, leastOverrun(t, f), err)
	}
	c := result.Conflict
	if least := leastOverrun(t, strictOnly(f, c.Jobs)); least == 0 || !c.Minimal || c.Short < 1 || len(c.Machines) <= 1 && c.Short > least {
		t.Errorf("%v: the jobs of %+v can miss by %d", name, c, least)
	}
	for i := range c.Jobs {
		if rest := slices.Delete(slices.Clone(c.Jobs), i, i+1); leastOverrun(t, strictOnly(f, rest)) > 0 {
			t.Errorf("%v: the conflict %v holds the conflict %v", name, c.Jobs, rest)
		}
	}
}

func TestThePortfolioProvesTheSmallFactories(t *testing.T) {
	for _, sample := range samples.Factories(t, "small") {
		result, err := solver.SolveFactory(t.Context(), sample.Factory, oneThread)
		switch {
		case err != nil:
			t.Errorf("%s: %v", sample.Name, err)
		case sample.Feasible && result.Status == solver.Optimal && result.Objective == sample.Best:
		case !sample.Feasible && result.Status == solver.Infeasible:
			checkExplanation(t, sample.Name, sample.Factory, result)
		default:
			t.Errorf("%s: %s at %d, want %d", sample.Name, result.Status, result.Objective, sample.Best)
		}
	}
}

func TestConflictsAreMinimalAndNearestPlansNearest(t *testing.T) {
	infeasible := 0
	for seed := range uint64(1500) {
		f := testinstance.DrawFactory(seed, 5)
		result, err := solver.SolveFactory(t.Context(), f, oneThread)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if result.Status == solver.Infeasible {
			infeasible++
			checkExplanation(t, seed, f, result)
		}
	}
	if infeasible < 50 {
		t.Errorf("only %d factories had no plan", infeasible)
	}
}

// TestALocalCauseIsFoundInALargeFactory adds two jobs, for the first machine, to a factory that has a plan.
func TestALocalCauseIsFoundInALargeFactory(t *testing.T) {
	const first, second = 600, 601
	for name, test := range map[string]struct {
		spoil func(*problem.Factory)
		want  solver.Conflict
	}{
		"a chain": {func(f *problem.Factory) {
			f.AddPredecessor(second, problem.Predecessor{Job: first, Wait: 30})
			f.SetDeadline(second, 200)
		}, solver.Conflict{Jobs: []int{second}, By: 200, Short: 30}},
		"an overload": {func(f *problem.Factory) {
			f.SetDeadline(first, 150)
			f.SetDeadline(second, 150)
		}, solver.Conflict{Jobs: []int{first, second}, By: 150, Machines: []problem.Machine{0}, Short: 50}},
		"a changeover between pins": {func(f *problem.Factory) {
			f.SetPin(first, 1000)
			f.SetPin(second, 1105)
			f.SetFamily(first, "red")
			f.AddChangeover(problem.Changeover{From: "red", To: problem.AnyFamily, Time: 12})
		}, solver.Conflict{Jobs: []int{first, second}, By: 1205, Short: 7}},
	} {
		shop, err := generate.Family("m4").Shop(first, 1)
		if err != nil {
			t.Fatal(err)
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, problem.Job{}, problem.Job{}), append(shop.Terms, make([]problem.Terms, second+1-len(shop.Terms))...)
		shop.Terms[first].Lengths = []problem.Time{100, problem.Barred, problem.Barred, problem.Barred}
		shop.Terms[second].Lengths = shop.Terms[first].Lengths
		f := problem.NewFactory(shop)
		for j := range first {
			f.SetDeadline(j, shop.TotalLength())
		}
		test.spoil(f)
		result, err := solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Options: solver.Options{Threads: 1, WorkLimit: 1e8}})
		if err != nil || result.Status != solver.Infeasible {
			t.Fatalf("%s: %s, %v", name, result.Status, err)
		}
		got, want := result.Conflict, test.want
		if !slices.Equal(got.Jobs, want.Jobs) || !slices.Equal(got.Machines, want.Machines) || got.By != want.By || got.Short != want.Short ||
			!got.Minimal || result.Overrun < want.Short {
			t.Errorf("%s: got %+v and the overrun %d, want %+v", name, got, result.Overrun, want)
		}
	}
}
