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

func lateJobs(lengths ...problem.Time) (shops []*problem.Shop) {
	for _, length := range lengths {
		shops = append(shops, &problem.Shop{Jobs: []problem.Job{{Length: length, Alpha: 1, Beta: 1}}})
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
					Shops:   lateJobs(c.lengths...),
					Options: solver.Options{Method: &method, Threads: c.threads, MemoryLimit: memory},
					Emit: func(_ int, result solver.ShopResult, err error) error {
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
			Shops:   lateJobs(1, 50, 50, 50),
			Options: solver.Options{Method: new(sleeper), Threads: 2},
			Emit:    func(int, solver.ShopResult, error) error { return refusal },
		}
		if err := work.Run(t.Context()); !errors.Is(err, refusal) || time.Since(began) != time.Second {
			t.Errorf("got %v after %v", err, time.Since(began))
		}
	})
}

func TestMerge(t *testing.T) {
	open := func(bound, objective problem.Cost) solver.ShopResult {
		return solver.ShopResult{
			Result:   solver.Result{Status: solver.Feasible, Bound: bound, Objective: objective, Schedule: problem.Schedule{{Start: problem.Time(objective)}}},
			Machines: []problem.Machine{problem.Machine(objective)},
		}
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
