package batch

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// sleeper "solves" one late job in as many simulated seconds as the job is long, divided among its threads.
type sleeper struct {
	mu     sync.Mutex
	limits []plugin.Limits
}

func (*sleeper) Name() string                                { return "sleeper" }
func (*sleeper) Fits(*problem.Instance, plugin.Limits) error { return nil }

func (s *sleeper) Run(ctx context.Context, task plugin.Task) error {
	s.mu.Lock()
	s.limits = append(s.limits, task.Limits())
	s.mu.Unlock()
	select {
	case <-time.After(time.Duration(task.Instance().Jobs[0].Length) * time.Second / time.Duration(task.Limits().Threads)):
		task.RaiseBound(task.Best())
	case <-ctx.Done():
	}
	return nil
}

func lateJobs(lengths ...problem.Time) (shops []*problem.Factory) {
	for _, length := range lengths {
		shops = append(shops, problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: length, Alpha: 1, Beta: 1}}}))
	}
	return shops
}

func TestRun(t *testing.T) {
	const memory = 1 << 20
	half := plugin.Limits{Threads: 1, Memory: memory / 2}
	for name, c := range map[string]struct {
		threads     int
		lengths     []problem.Time
		cancelAfter time.Duration
		took        time.Duration
		last        plugin.Limits
		proved      int
	}{
		"one thread takes turns":      {1, []problem.Time{3, 1, 2}, time.Hour, 6 * time.Second, plugin.Limits{Threads: 1, Memory: memory}, 3},
		"two threads share":           {2, []problem.Time{5, 1, 3}, time.Hour, 5 * time.Second, half, 3},
		"the last solve gets it all":  {2, []problem.Time{100, 1}, time.Hour, 51 * time.Second, plugin.Limits{Threads: 2, Memory: memory}, 2},
		"cancelling loses no results": {2, []problem.Time{9, 1, 9, 9, 9}, 2 * time.Second, 2 * time.Second, half, 1},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), c.cancelAfter)
				defer cancel()
				var (
					method sleeper
					costs  []problem.Time
					proved int
					began  = time.Now()
				)
				work := Batch{
					Factories: lateJobs(c.lengths...),
					Options:   solver.FactoryOptions{Options: solver.Options{Method: &method, Threads: c.threads, MemoryLimit: memory}},
					Emit: func(_ int, result solver.FactoryResult, err error) error {
						costs = append(costs, problem.Time(result.Objective))
						if result.Status == solver.Optimal {
							proved++
						}
						return err
					},
				}
				if err := work.Run(ctx); err != nil {
					t.Fatal(err)
				}
				last := method.limits[len(method.limits)-1]
				if !slices.Equal(costs, c.lengths) || time.Since(began) != c.took || last != c.last || proved != c.proved {
					t.Errorf("got costs %v in %v, %d proved, the last with %+v", costs, time.Since(began), proved, last)
				}
			})
		})
	}
}

func TestErrorFromEmitEndsTheBatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began, refusal := time.Now(), errors.New("disk full")
		work := Batch{
			Factories: lateJobs(1, 50, 50, 50),
			Options:   solver.FactoryOptions{Options: solver.Options{Method: new(sleeper), Threads: 2}},
			Emit:      func(int, solver.FactoryResult, error) error { return refusal },
		}
		if err := work.Run(t.Context()); !errors.Is(err, refusal) || time.Since(began) != time.Second {
			t.Errorf("got %v after %v", err, time.Since(began))
		}
	})
}

func TestMerge(t *testing.T) {
	open := func(bound, objective problem.Cost) solver.FactoryResult {
		return solver.FactoryResult{ShopResult: solver.ShopResult{
			Result:   solver.Result{Status: solver.Feasible, Bound: bound, Objective: objective, Schedule: problem.Schedule{{Start: problem.Time(objective)}}},
			Machines: []problem.Machine{problem.Machine(objective)},
		}}
	}
	if got, err := merge(open(3, 8), open(5, 9)); err != nil || got.Status != solver.Feasible || got.Bound != 5 || got.Objective != 8 || got.Schedule[0].Start != 8 || got.Machines[0] != 8 {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := merge(open(3, 8), open(8, 9)); err != nil || got.Status != solver.Optimal {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := merge(open(3, 8), open(9, 9)); !errors.Is(err, solver.ErrInternal) {
		t.Errorf("a bound above a schedule gave %v", err)
	}
}

func TestMergeWithoutAPlan(t *testing.T) {
	result := func(status solver.Status, bound, objective problem.Cost, overrun problem.Time) (r solver.FactoryResult) {
		r.Status, r.Bound, r.Objective, r.Overrun = status, bound, objective, overrun
		return r
	}
	const none = problem.CostLimit
	for _, c := range [][3]solver.FactoryResult{
		{result(solver.Feasible, 1, 8, 0), result(solver.Unknown, 2, none, 5), result(solver.Feasible, 2, 8, 0)},
		{result(solver.Unknown, 2, none, 3), result(solver.Unknown, 1, none, 5), result(solver.Unknown, 2, none, 3)},
		{result(solver.Infeasible, none, none, 7), result(solver.Unknown, 1, none, 5), result(solver.Infeasible, none, none, 5)},
	} {
		got, err := merge(c[0], c[1])
		if want := c[2]; err != nil || got.Status != want.Status || got.Bound != want.Bound || got.Objective != want.Objective || got.Overrun != want.Overrun {
			t.Errorf("got %+v, %v, want %+v", got, err, want)
		}
	}
	if _, err := merge(result(solver.Feasible, 1, 8, 0), result(solver.Infeasible, none, none, 5)); !errors.Is(err, solver.ErrInternal) {
		t.Errorf("a plan for an infeasible factory gave %v", err)
	}
}
