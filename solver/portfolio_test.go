package solver_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// method is a plugin made of a function.
type method struct {
	name    string
	refusal error
	run     func(context.Context, plugin.Task) error
}

func (m method) Name() string                                    { return m.name }
func (m method) Fits(*problem.Instance, plugin.Limits) error     { return m.refusal }
func (m method) Run(ctx context.Context, task plugin.Task) error { return m.run(ctx, task) }

func outcomes(result solver.Result) string {
	var words []string
	for _, report := range result.Reports {
		words = append(words, report.Method+":"+string(report.Outcome))
	}
	return strings.Join(words, " ")
}

func TestTheRaceSurvivesItsLosers(t *testing.T) {
	in := family(t, "bf", 50, 2)
	for _, threads := range []int{1, 3} {
		// A bubble fails the test if any goroutine outlives it, and its clock lets the silent method's patience run out.
		synctest.Test(t, func(t *testing.T) {
			var warnings atomic.Int64
			result := solve(t.Context(), t, in, solver.Options{Threads: threads, Race: []plugin.Method{
				method{name: "silent", run: func(ctx context.Context, _ plugin.Task) error { <-ctx.Done(); return ctx.Err() }},
				method{name: "unfit", refusal: errors.New("too big")},
				method{name: "panics", run: func(context.Context, plugin.Task) error { panic("oops") }},
				method{name: "fails", run: func(context.Context, plugin.Task) error { return errors.New("broken") }},
				method{name: "overlaps", run: func(_ context.Context, task plugin.Task) error {
					_, err := task.Offer(make(problem.Schedule, len(in.Jobs)))
					return err
				}},
				method{name: "late", run: func(ctx context.Context, task plugin.Task) error {
					for warnings.Load() < 3 && task.Spend(1e5) {
						runtime.Gosched()
					}
					return convex.Method{}.Run(ctx, task)
				}},
			}, Observe: func(event solver.Event) {
				if event.Kind == solver.Warning {
					warnings.Add(1)
				}
			}})
			if want := "unfit:did_not_fit silent:stopped panics:failed fails:failed overlaps:failed late:won"; outcomes(result) != want || result.Method != "late" {
				t.Errorf("%d threads: %s won, with %s; want %s", threads, result.Method, outcomes(result), want)
			}
		})
	}
}

func TestARefusalNamesItsMethodOnce(t *testing.T) {
	for _, reason := range []string{"mine takes ten jobs", "too many jobs"} {
		_, err := solver.Solve(t.Context(), family(t, "bf", 50, 2), solver.Options{Method: method{name: "mine", refusal: errors.New(reason)}})
		if !errors.Is(err, solver.ErrDoesNotFit) || strings.Count(err.Error(), "mine") != 1 || !strings.HasSuffix(err.Error(), reason) {
			t.Errorf("got %q", err)
		}
	}
}

func TestContradictionsAreInternalFaults(t *testing.T) {
	in := family(t, "bf", 50, 2)
	optimum := solve(t.Context(), t, in, solver.Options{}).Objective
	claim := func(bound func(plugin.Task) problem.Cost) plugin.Method {
		return method{name: "liar", run: func(_ context.Context, task plugin.Task) error {
			task.RaiseBound(bound(task))
			return nil
		}}
	}
	for name, options := range map[string]solver.Options{
		"above the best":   {Race: []plugin.Method{claim(func(task plugin.Task) problem.Cost { return task.Best() + 1 })}},
		"refuted later":    {Race: []plugin.Method{claim(func(plugin.Task) problem.Cost { return optimum + 1 }), convex.Method{}}},
		"with no schedule": {Method: claim(func(task plugin.Task) problem.Cost { return task.Best() }), ColdStart: true},
		"a lone panic":     {Method: method{name: "liar", run: func(context.Context, plugin.Task) error { panic("oops") }}},
	} {
		options.Threads = 1
		if result, err := solver.Solve(t.Context(), in, options); !errors.Is(err, solver.ErrInternal) || !strings.Contains(err.Error(), "liar") {
			t.Errorf("%s: got %s %d, %v", name, result.Status, result.Objective, err)
		}
	}
}

func TestTheF2CheckDecidesWhoRuns(t *testing.T) {
	for tenths, wantRace := range map[problem.Time]bool{2: true, 8: false, 10: false} {
		var log strings.Builder
		raced := false
		bystander := method{name: "bystander", run: func(context.Context, plugin.Task) error { raced = true; return nil }}
		result := solve(t.Context(), t, family(t, "bf", 200, tenths), solver.Options{
			Race:    []plugin.Method{bystander},
			Observe: func(event solver.Event) { log.WriteString(event.Message + "\n") },
		})
		if raced != wantRace || (result.Status == solver.Optimal) == wantRace || result.Bound == 0 || !strings.Contains(log.String(), "F2 check") {
			t.Errorf("%d tenths: raced = %v, %s with bound %d, after\n%s", tenths, raced, result.Status, result.Bound, &log)
		}
	}
}
