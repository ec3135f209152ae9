package fuzz_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func inGivenOrder(in *problem.Instance) problem.Schedule {
	order := make([]int, len(in.Jobs))
	for j := range order {
		order[j] = j
	}
	return in.Sequence(order, in.BestStart(order))
}

// settle calls the best schedule so far optimal, and the solver believes it.
func settle(task plugin.Task) error {
	_, err := task.Offer(inGivenOrder(task.Instance()))
	task.RaiseBound(task.Best())
	return err
}

// afterProof is a right method that goes on to do something once the solve is decided.
func afterProof(then func(plugin.Task) error) func(plugin.Task) error {
	return func(task plugin.Task) error { return errors.Join(proptest.Tree.Does(task), then(task)) }
}

// looseRelaxer is right but for the value of its relaxation.
type looseRelaxer struct {
	proptest.Custom
	value float64
}

func (m looseRelaxer) Relax(context.Context, plugin.Task) (float64, error) { return m.value, nil }

func TestCrossCheckCatchesWhatSolveWouldNot(t *testing.T) {
	for _, test := range []struct {
		method   plugin.Method
		cause    string
		mostJobs int
	}{
		{proptest.Custom{Called: "a false proof", Does: settle}, "claims that no schedule costs less than", 2},
		{proptest.Custom{Called: "a bound without a schedule", Does: func(task plugin.Task) error { task.RaiseBound(1); return nil }}, "but the optimum is 0", 1},
		{proptest.Custom{Called: "wrong only from a starting schedule", Does: func(task plugin.Task) error {
			return proptest.Pick(task.Schedule() != nil, settle, proptest.Tree.Does)(task)
		}}, "claims", 3},
		{proptest.Custom{Called: "wrong only without one", Does: func(task plugin.Task) error {
			return proptest.Pick(task.Schedule() == nil, settle, proptest.Tree.Does)(task)
		}}, "claims", 2},
		{proptest.Custom{Called: "wrong only when stopped", Does: func(task plugin.Task) error {
			return proptest.Pick(task.Spend(1000), proptest.Tree.Does, settle)(task)
		}}, "claims", 3},
		{proptest.Custom{Called: "wrong only when stopped halfway", Does: func(task plugin.Task) error {
			return proptest.Pick(task.Spend(1000) && !task.Spend(1e6), settle, proptest.Tree.Does)(task)
		}}, "claims", 2},
		{proptest.Custom{Called: "wrong only in a fork", Does: func(task plugin.Task) error {
			task.Fork(func(forked plugin.Task) error { _, _ = forked.Offer(nil); return nil })
			return task.Join()
		}}, "is missing", 1},
		{proptest.Custom{Called: "an error in a fork", Does: func(task plugin.Task) error {
			task.Fork(func(plugin.Task) error { return errors.New("oops") })
			return nil
		}}, "oops", 1},
		{proptest.Custom{Called: "an overlap of one", Does: func(task plugin.Task) error {
			schedule := inGivenOrder(task.Instance())
			schedule[0].Start++
			_, _ = task.Offer(schedule)
			return nil
		}}, "starts before job", 2},
		{proptest.Custom{Called: "an ignored refusal", Does: afterProof(func(task plugin.Task) error {
			_, _ = task.Offer(problem.Schedule{{Job: 0, Start: -1}})
			return nil
		})}, "starts before time 0", 1},
		{proptest.Custom{Called: "a late panic", Does: afterProof(func(plugin.Task) error { panic("oops") })}, "panic: oops", 1},
		{proptest.Custom{Called: "a late error", Does: afterProof(func(plugin.Task) error { return errors.New("oops") })}, "oops", 1},
		{proptest.Custom{Called: "a changed instance", Does: afterProof(func(task plugin.Task) error {
			task.Instance().Jobs[0].Name = "mine"
			return nil
		})}, "changed the instance", 1},
		{looseRelaxer{proptest.Custom{Called: "a high relaxation", Does: proptest.Tree.Does}, 0.5}, "has a relaxation of 0.5", 1},
		{looseRelaxer{proptest.Custom{Called: "a relaxation that is no number", Does: proptest.Tree.Does}, math.NaN()}, "has a relaxation of NaN", 1},
	} {
		t.Run(test.method.Name(), func(t *testing.T) {
			_, err := fuzz.CrossCheck(t.Context(), fuzz.Options{Threads: 2}, convex.Method{}, test.method)
			found, ok := errors.AsType[*fuzz.Disagreement](err)
			if !ok || found.Method != test.method.Name() || !strings.Contains(found.Cause, test.cause) || len(found.Instance.Jobs) > test.mostJobs {
				t.Errorf("got %v; want %q with at most %d jobs", err, test.cause, test.mostJobs)
			}
		})
	}
}

func TestCrossCheckShrinksAGivenInstancePastBruteForce(t *testing.T) {
	given := &problem.Instance{Jobs: generate.ORLibrary(100, 1), DueDate: 300}
	asGiven := proptest.WithDueDate(given, given.DueDate)
	const enoughJobs = 42
	_, err := fuzz.CrossCheck(t.Context(), fuzz.Options{Instances: []*problem.Instance{given}}, proptest.Custom{Called: "large", Does: func(task plugin.Task) error {
		return proptest.Pick(len(task.Instance().Jobs) >= enoughJobs, settle, func(plugin.Task) error { return nil })(task)
	}})
	found, ok := errors.AsType[*fuzz.Disagreement](err)
	if !ok || len(found.Instance.Jobs) != enoughJobs || !strings.Contains(err.Error(), "but a verified schedule costs") {
		t.Errorf("got %v", err)
	}
	if !reflect.DeepEqual(given, asGiven) {
		t.Error("the caller's instance has changed")
	}
}

func TestCrossCheckTellsWhatItChecked(t *testing.T) {
	jobs := generate.ORLibrary(10, 1)
	restrictive, unrestrictive := &problem.Instance{Jobs: jobs, DueDate: 20}, &problem.Instance{Jobs: jobs, DueDate: 500}
	f2 := formulations.Method{Model: formulations.F2, Engine: formulations.EngineBuiltin}
	idle := proptest.Custom{Called: "idle", Does: func(plugin.Task) error { return plugin.ErrGaveUp }}
	var reports []fuzz.Report
	options := fuzz.Options{Instances: []*problem.Instance{restrictive, unrestrictive}, Progress: func(r fuzz.Report) { reports = append(reports, r) }}
	got, err := fuzz.CrossCheck(t.Context(), options, f2, idle)
	want := fuzz.Report{Instances: 2, BruteForced: 2, Tallies: []fuzz.Tally{
		{Method: "portfolio", Proved: 2}, {Method: "f2", Proved: 1, DidNotFit: 1}, {Method: "idle", Open: 2},
	}}
	if err != nil || !reflect.DeepEqual(got, want) || len(reports) != 2 || reports[0].Tallies[0].Proved != 1 {
		t.Errorf("got %+v, %v, after %+v", got, err, reports)
	}

	if _, err := fuzz.CrossCheck(t.Context(), fuzz.Options{Instances: []*problem.Instance{restrictive, {}}}, f2); !errors.Is(err, fuzz.ErrNothingChecked) {
		t.Errorf("with a method that never ran: got %v", err)
	}
	if _, err := fuzz.CrossCheck(t.Context(), fuzz.Options{Instances: []*problem.Instance{nil}}, f2); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("with a nil instance: got %v", err)
	}
	if _, err := fuzz.CrossCheck(t.Context(), fuzz.Options{}, nil); err == nil {
		t.Error("a nil method passed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err = fuzz.CrossCheck(ctx, fuzz.Options{Progress: func(fuzz.Report) { cancel() }}, proptest.Tree)
	if !errors.Is(err, context.Canceled) || got.Instances != 1 {
		t.Errorf("cancelled after one instance: got %+v, %v", got, err)
	}
}

func TestCrossCheckRepeatsItselfByTheSeed(t *testing.T) {
	seen := func(seed int64) (dues []problem.Time) {
		if _, err := fuzz.CrossCheck(t.Context(), fuzz.Options{Count: 20, Seed: seed}, proptest.Custom{Called: "note", Does: func(task plugin.Task) error {
			dues = append(dues, task.Instance().DueDate)
			return nil
		}}); err != nil {
			t.Fatal(err)
		}
		return dues
	}
	if first := seen(7); !reflect.DeepEqual(first, seen(7)) || reflect.DeepEqual(first, seen(8)) {
		t.Error("the instances do not depend on the seed alone")
	}
}
