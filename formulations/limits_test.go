package formulations_test

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestFits(t *testing.T) {
	t.Setenv("CDD_HIGHS_LIB", filepath.Join(t.TempDir(), "missing"))
	one := func(length problem.Time, weight problem.Weight) *problem.Instance {
		return &problem.Instance{DueDate: length, Jobs: []problem.Job{{Length: length, Alpha: weight, Beta: weight}}}
	}
	alone, racing := plugin.Limits{Memory: 1 << 30}, plugin.Limits{Memory: 1 << 30, Racing: true}
	ten, many := orLibrary(10, 1, 10, 4), orLibrary(500, 1, 500, 4)
	type method = formulations.Method
	cases := []struct {
		method method
		in     *problem.Instance
		limits plugin.Limits
		want   []string // parts of the reason
	}{
		{method{Model: "f3"}, ten, racing, nil},
		{method{Model: "f3"}, many, alone, nil},
		{method{Model: "f2"}, one(1<<30, 1), alone, nil},
		{method{Model: "f1"}, ten, alone, []string{"unrestrictive", "method f3"}},
		{method{Model: "f2"}, ten, alone, []string{"unrestrictive", "method f3"}},
		{method{Model: "ti"}, one(1<<20, 1), alone, []string{"horizon", "method f3"}},
		{method{Model: "ti"}, one(1<<61, 1), alone, []string{"horizon", "convex"}},
		{method{Model: "f3"}, one(1<<25, 1), alone, []string{"floating point", "convex"}},
		{method{Model: "lo"}, one(4, 1<<58), alone, []string{"floating point", "convex"}},
		{method{Model: "f3"}, many, racing, []string{"race", "convex"}},
		{method{Model: "f3", Cuts: "paper"}, many, alone, []string{"pair of jobs", "method f3"}},
		{method{Model: "f3"}, many, plugin.Limits{Memory: 1 << 20}, []string{"memory", "convex"}},
		{method{Model: "f3", Engine: "highs"}, ten, alone, []string{"CDD_HIGHS_LIB"}},
		{method{}, ten, alone, []string{"unknown model"}},
		{method{Model: "f3", Cuts: "some"}, ten, alone, []string{"unknown cuts"}},
		{method{Model: "f3", Engine: "steam"}, ten, alone, []string{"unknown engine"}},
	}
	for _, c := range cases {
		err := c.method.Fits(c.in, c.limits)
		if (err == nil) != (c.want == nil) || slices.ContainsFunc(c.want, func(part string) bool { return !strings.Contains(err.Error(), part) }) {
			t.Errorf("%+v: got %v, want %q", c.method, err, c.want)
		}
	}
}

func TestAStoppedSearchRepeatsAndItsBoundHolds(t *testing.T) {
	for _, method := range methods(formulations.EngineBuiltin) {
		in := orLibrary(10, 3, 7, 10)
		if method.Model != formulations.F1 && method.Model != formulations.F2 {
			in = orLibrary(10, 3, 7, 3)
		}
		optimum := bruteForce(t, in)
		for work := plugin.Work(10_000); ; work *= 3 {
			options := solver.Options{Method: method, WorkLimit: work, ColdStart: true}
			result, again := solve(t, in, options), solve(t, in, options)
			if result.Bound > optimum || result.Bound != again.Bound || result.Nodes != again.Nodes || !slices.Equal(result.Schedule, again.Schedule) {
				t.Fatalf("%s: got %+v, then %+v; the optimum is %d", label(method), result, again, optimum)
			}
			if result.Status == solver.Optimal {
				break
			}
			if result.StopReason != solver.WorkLimit {
				t.Fatalf("%s: %+v", label(method), result)
			}
		}
	}
}

// meter is a task without a schedule that refuses work past a budget.
type meter struct {
	plugin.Task
	in       *problem.Instance
	budget   plugin.Work
	refusals int
}

func (m *meter) Instance() *problem.Instance { return m.in }
func (m *meter) Limits() plugin.Limits       { return plugin.Limits{Memory: 1 << 30, Threads: 1} }
func (m *meter) Best() problem.Cost          { return problem.CostLimit }
func (m *meter) RaiseBound(problem.Cost)     {}
func (m *meter) CountNodes(int64)            {}
func (m *meter) Logf(string, ...any)         {}

func (m *meter) Offer(problem.Schedule) (problem.Cost, error) { return 0, nil }

func (m *meter) Spend(work plugin.Work) bool {
	if m.budget -= work; m.budget < 0 {
		m.refusals++
	}
	return m.budget >= 0
}

func TestRunObeysTheFirstRefusal(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range methods(formulations.EngineBuiltin) {
		// A task without an instance shows that nothing is set up before the first turn.
		if err := method.Run(t.Context(), &meter{budget: -1}); err != nil {
			t.Errorf("%s: %v", label(method), err)
		}
		for _, budget := range []plugin.Work{0, 200_000, 2_000_000} {
			task := &meter{in: orLibrary(50, 1, 25, 10), budget: budget}
			if err := method.Run(t.Context(), task); err != nil || task.refusals == 0 || task.refusals > 2 {
				t.Errorf("%s with %d: %v after %d refusals", label(method), budget, err, task.refusals)
			}
		}
		task := &meter{in: orLibrary(50, 1, 25, 10), budget: 1}
		if err := method.Run(cancelled, task); err != nil || task.budget != 1 {
			t.Errorf("%s after cancellation: %v, with %d left", label(method), err, task.budget)
		}
	}
}

func TestGivesUpAtTheMemoryLimit(t *testing.T) {
	method := formulations.Method{Model: formulations.F3, Cuts: formulations.CutsPaper, Engine: formulations.EngineBuiltin}
	result := solve(t, orLibrary(20, 1, 20, 4), solver.Options{Method: method, MemoryLimit: 1200 << 10})
	if result.StopReason != solver.GaveUp || !errors.Is(result.Reports[0].Err, plugin.ErrGaveUp) {
		t.Errorf("got %+v", result)
	}
}
