package factory_test

import (
	"context"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/factory"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func search(t *testing.T, f *problem.Factory, work plugin.Work) solver.FactoryResult {
	t.Helper()
	options := solver.Options{Method: localsearch.Method{}, Threads: 1, WorkLimit: work}
	result, err := solver.SolveFactory(context.Background(), f, solver.FactoryOptions{Options: options})
	if err != nil || result.Reports[0].Outcome == solver.Failed {
		t.Fatal(err, result.Reports)
	}
	return result
}

// The record verifies every plan that is offered, so a move that broke a rule would fail the solve.
func TestEveryKindOfFactoryImprovesAndRepeats(t *testing.T) {
	for _, family := range []generate.Family{"line", "moulder+early", "kitchen", "replan+shifts", "jobshop", "flowshop", "works+early"} {
		f, err := family.Factory(60, 3)
		if err != nil {
			t.Fatal(err)
		}
		first, _ := verify.FactoryPlan(f, construct.FactoryPlan(model.NewFactory(f)))
		longer, again := search(t, f, 60_000_000), search(t, f, 60_000_000)
		if !longer.HasPlan() || first > 0 && longer.Objective > first*9/10 {
			t.Errorf("%s: searching took the cost from %d to %d", family, first, longer.Objective)
		}
		if !slices.Equal(longer.Schedule, again.Schedule) {
			t.Errorf("%s: two runs on one thread gave different plans", family)
		}
	}
}

func TestTiesGoToThePreviousPlanThenToShortChangeoversThenToEarlyStarts(t *testing.T) {
	jobs := []problem.Job{{Name: "Kept", Length: 2}, {Name: "Red", Length: 3}, {Name: "White", Length: 1}, {Name: "Red too", Length: 4}}
	f := problem.NewFactory(&problem.Shop{Jobs: jobs})
	for j, family := range []problem.Family{"White", "Red", "White", "Red"} {
		f.SetFamily(j, family)
	}
	f.AddChangeover(problem.Changeover{From: problem.AnyFamily, To: problem.AnyFamily, Time: 1})
	f.SetPrevious(0, problem.Placement{Start: 30})
	loose := problem.Plan{Schedule: problem.Schedule{{Job: 0, Start: 1}, {Job: 3, Start: 5}, {Job: 2, Start: 12}, {Job: 1, Start: 20}}}
	got := factory.BreakTies(f, loose)
	want := problem.Schedule{{Job: 1, Start: 0}, {Job: 3, Start: 3}, {Job: 2, Start: 8}, {Job: 0, Start: 30}}
	if _, err := verify.FactoryPlan(f, got); err != nil || !slices.Equal(got.Schedule, want) {
		t.Errorf("got %v, %v; want %v", got.Schedule, err, want)
	}
}

func TestPolishImprovesAndObeysItsLimits(t *testing.T) {
	const work = 20_000_000
	f, err := generate.Family("jobshop+early").Factory(60, 3)
	if err != nil {
		t.Fatal(err)
	}
	rough := construct.FactoryPlan(model.NewFactory(f))
	first, _ := verify.FactoryPlan(f, rough)
	for _, limit := range []plugin.Work{work / 4, 2 * work} {
		var spent plugin.Work
		polished := factory.Polish(model.NewFactory(f), rough, work, func(more plugin.Work) bool {
			spent += more
			return spent < limit
		})
		if cost, err := verify.FactoryPlan(f, polished); err != nil || cost >= first || spent > min(limit, work)*11/10 {
			t.Errorf("within %d units of work, %d took the cost from %d to %d: %v", limit, spent, first, cost, err)
		}
	}
}
