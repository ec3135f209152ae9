package solver_test

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// scriptedFactory is a FactoryMethod that knows deadlines alone.
type scriptedFactory struct {
	plugin.Method
	run func(plugin.FactoryTask) error
}

func (scriptedFactory) Name() string                                      { return "scripted" }
func (scriptedFactory) Knows() problem.Rules                              { return problem.Deadlines }
func (scriptedFactory) FitsFactory(*problem.Factory, plugin.Limits) error { return nil }

func (s scriptedFactory) RunFactory(_ context.Context, task plugin.FactoryTask) error {
	return s.run(task)
}

func running(run func(plugin.FactoryTask) error) solver.FactoryOptions {
	return solver.FactoryOptions{Options: solver.Options{Method: scriptedFactory{run: run}}}
}

// twoDeadlines has two jobs of length 4 that must end by the same time.
func twoDeadlines(deadline problem.Time) *problem.Factory {
	f := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 4, Beta: 1}, {Length: 4, Beta: 2}}})
	f.SetDeadline(0, deadline)
	f.SetDeadline(1, deadline)
	return f
}

func startsAt(first, second problem.Time) problem.Plan {
	return problem.Plan{Schedule: problem.Schedule{{Job: 0, Start: first}, {Job: 1, Start: second}}}
}

func TestNoPlanWithoutAProofIsUnknown(t *testing.T) {
	result, err := solver.SolveFactory(t.Context(), twoDeadlines(6), running(func(task plugin.FactoryTask) error {
		task.RaiseBound(3)
		return errors.Join(task.OfferNearest(startsAt(0, 9)), task.OfferNearest(startsAt(0, 4)), task.OfferNearest(startsAt(0, 7)))
	}))
	if err != nil || result.Status != solver.Unknown || result.HasPlan() || result.Schedule != nil || result.Conflict != nil ||
		result.Bound != 3 || result.Overrun != 2 || len(result.Nearest.Schedule) != 2 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAFalseInfeasibleIsAFault(t *testing.T) {
	_, err := solver.SolveFactory(t.Context(), twoDeadlines(8), running(func(task plugin.FactoryTask) error {
		task.ProveInfeasible()
		return task.OfferNearest(startsAt(0, 4))
	}))
	if !errors.Is(err, solver.ErrInternal) {
		t.Errorf("got %v", err)
	}
}

func TestWhatCannotRunOnAFactory(t *testing.T) {
	pinned := twoDeadlines(8)
	pinned.SetPin(0, 0)
	for name, options := range map[string]solver.FactoryOptions{
		"a method that does not know pins":  running(func(plugin.FactoryTask) error { return errors.New("it ran") }),
		"a shop's method":                   {Options: solver.Options{Method: paths.Method{}}},
		"a certificate from a linear model": {Options: solver.Options{Certify: true, Method: formulations.Method{Model: formulations.TI}}},
	} {
		if _, err := solver.SolveFactory(t.Context(), pinned, options); !errors.Is(err, solver.ErrDoesNotFit) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestRelaxOnAFactoryDropsItsRules(t *testing.T) {
	result, err := solver.SolveFactory(t.Context(), twoDeadlines(8), solver.FactoryOptions{Options: solver.Options{Relax: true}})
	if err != nil || result.Bound != 16 || result.Relaxation < 15 || result.Relaxation > 16 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestGapStopsAShop(t *testing.T) {
	jobs := generate.ORLibrary(200, 1)
	in := &problem.Instance{Jobs: jobs, DueDate: 400}
	for _, machines := range []int{1, 3} {
		shop := in.Shop()
		shop.Machines = machines
		options := solver.FactoryOptions{Options: solver.Options{Threads: 1}, Gap: 0.9}
		result, err := solver.SolveFactory(t.Context(), problem.NewFactory(shop), options)
		if err != nil || result.Status != solver.Feasible || result.StopReason != solver.GapLimit || result.Gap() > 0.9 {
			t.Errorf("%d machines: %s, %s, gap %v, %v", machines, result.Status, result.StopReason, result.Gap(), err)
		}
	}
}

func TestAFactoryOnOneThreadRepeatsItself(t *testing.T) {
	for _, jobs := range []int{20, 50, 200} {
		f, err := generate.Family("works").Factory(jobs, 2)
		if err != nil {
			t.Fatal(err)
		}
		var results [2]solver.FactoryResult
		for i := range results {
			if results[i], err = solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Options: solver.Options{Threads: 1, WorkLimit: 6e7}}); err != nil {
				t.Fatal(err)
			}
			results[i].Elapsed = 0
		}
		if !reflect.DeepEqual(results[0], results[1]) {
			t.Errorf("%d jobs: got %+v, and then %+v", jobs, results[0], results[1])
		}
	}
}

func TestAnInterruptedFactoryKeepsAPlanOrTheNearest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for deadline, want := range map[problem.Time]solver.Status{6: solver.Unknown, 8: solver.Feasible} {
		result, err := solver.SolveFactory(ctx, twoDeadlines(deadline), solver.FactoryOptions{})
		if err != nil || result.Status != want || result.StopReason != solver.Interrupted || len(result.Schedule)+len(result.Nearest.Schedule) != 2 {
			t.Errorf("deadline %d: got %+v, %v", deadline, result, err)
		}
	}
}

func TestARuleThatHardlyBindsLeavesTheProofToTheRelaxation(t *testing.T) {
	shop, err := generate.Family("m2").Shop(80, 1)
	if err != nil {
		t.Fatal(err)
	}
	want, err := solver.SolveShop(t.Context(), shop, solver.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	f := problem.NewFactory(shop)
	f.SetDeadline(0, shop.Horizon())
	result, err := solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Options: solver.Options{Threads: 1, WorkLimit: 3e9}})
	if err != nil || result.Status != solver.Optimal || result.Objective != want.Objective {
		t.Errorf("got %s at %d, want %d: %v", result.Status, result.Objective, want.Objective, err)
	}
}
