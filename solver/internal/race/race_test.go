package race

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// twoJobs has the optimum 0, with one job on each machine.
func twoJobs() *problem.Shop {
	return &problem.Shop{Machines: 2, Due: problem.At(2), Jobs: []problem.Job{{Length: 2, Alpha: 1, Beta: 1}, {Length: 2, Alpha: 1, Beta: 1}}}
}

// delayed returns a plan for twoJobs that costs delay.
func delayed(delay problem.Time) problem.Plan {
	return problem.Plan{Schedule: problem.Schedule{{Job: 0}, {Job: 1, Start: delay}}, Machines: []problem.Machine{0, 1}}
}

func newRace(t *testing.T, threads int, certifying bool) (context.Context, *Race) {
	ctx, cancel := context.WithCancelCause(t.Context())
	t.Cleanup(func() { cancel(nil) })
	record := NewRecord(twoJobs(), certifying, nil, func() { cancel(nil) })
	return ctx, &Race{Record: record, Limits: plugin.Limits{Threads: threads}, Cancel: cancel}
}

func TestSharesOfTheWork(t *testing.T) {
	var spent [3]int64
	var entrants []Entrant
	for i := range spent {
		entrants = append(entrants, Entrant{Trusted: true, Run: func(_ context.Context, task plugin.Task) error {
			for task.Spend(10_000) {
				spent[i] += 10_000
			}
			return nil
		}})
	}
	ctx, race := newRace(t, 1, false)
	race.WorkLimit = 7e8
	race.Run(ctx, entrants...)
	for i, spent := range spent {
		if want := int64(4e8) >> i; spent < want*97/100 || spent > want*103/100 {
			t.Errorf("entrant %d did %d of the work, want about %d", i, spent, want)
		}
	}
	if cause := context.Cause(ctx); !errors.Is(cause, ErrWorkLimit) {
		t.Errorf("stopped by %v", cause)
	}
}

func TestForksKeepToTheThreads(t *testing.T) {
	const threads = 3
	var running, most, forks atomic.Int64
	work := func(task plugin.Task) error {
		for range 20 {
			most.Store(max(most.Load(), running.Add(1)))
			runtime.Gosched()
			running.Add(-1)
			task.Spend(1e6)
		}
		return plugin.ErrGaveUp
	}
	forker := Entrant{Run: func(_ context.Context, task plugin.Task) error {
		for range threads + 2 {
			if task.Fork(work) {
				forks.Add(1)
			}
		}
		return errors.Join(work(task), task.Join())
	}}
	ctx, race := newRace(t, threads, false)
	errs := race.Run(ctx, forker, forker)
	if most.Load() > threads || forks.Load() < 2*(threads-1) || !errors.Is(errs[0], plugin.ErrGaveUp) || !errors.Is(errs[1], plugin.ErrGaveUp) {
		t.Errorf("%d ran at once after %d forks, with %v", most.Load(), forks.Load(), errs)
	}
}

func TestAnErrorOfSeveralForksIsToldOnce(t *testing.T) {
	broken := errors.New("broken")
	ctx, race := newRace(t, 5, false)
	err := race.Run(ctx, Entrant{Run: func(_ context.Context, task plugin.Task) error {
		for _, err := range []error{plugin.ErrGaveUp, nil, broken, plugin.ErrGaveUp} {
			task.Fork(func(plugin.Task) error { return err })
		}
		return plugin.ErrGaveUp
	}})[0]
	if !errors.Is(err, broken) || strings.Count(err.Error(), plugin.ErrGaveUp.Error()) != 1 {
		t.Errorf("got %q", err)
	}
}

func TestTheRecordKeepsTheBestAndEndsAtAProof(t *testing.T) {
	finished := false
	record := NewRecord(twoJobs(), false, nil, func() { finished = true })
	for i, delay := range []problem.Time{5, 3, 4, 3} {
		if cost, err := record.Offer(string(rune('a'+i)), delayed(delay)); cost != problem.Cost(delay) || err != nil {
			t.Fatalf("a delay of %d costs %d, %v", delay, cost, err)
		}
	}
	if _, err := record.Offer("overlap", problem.Plan{Schedule: delayed(0).Schedule}); err == nil {
		t.Error("two jobs at once on one machine are taken")
	}
	record.RaiseBound("high", 2, nil)
	record.RaiseBound("low", 1, nil)
	if state := record.State(); state.Best != 3 || state.Finder != "b" || state.Bound != 2 || state.Bounder != "high" || finished {
		t.Errorf("got %+v, and finished is %v", state, finished)
	}
	record.RaiseBound("closer", 3, nil)
	if state := record.State(); state.Closer != "closer" || state.Fault != nil || !finished {
		t.Errorf("got %+v, and finished is %v", state, finished)
	}
	if _, _ = record.Offer("refuter", delayed(0)); record.State().Fault == nil {
		t.Error("a plan below the bound is no fault")
	}
}

func TestAForkedShopTaskCanProve(t *testing.T) {
	proof := strings.NewReader("steps")
	ctx, race := newRace(t, 2, true)
	errs := race.Run(ctx, Entrant{Run: OnShop(func(_ context.Context, task plugin.ShopTask) error {
		task.Fork(func(task plugin.ShopTask) error {
			plan := delayed(4)
			_, err := task.Offer(plan)
			plan.Schedule[1].Start, plan.Machines[1] = 0, 0
			prover := task.(interface {
				Certifying() bool
				Prove(problem.Cost, io.WriterTo)
			})
			if task.RaiseBound(3); prover.Certifying() {
				prover.Prove(2, proof)
			}
			return err
		})
		return task.Join()
	})})
	state := race.Record.State()
	if errs[0] != nil || state.Bound != 2 || state.Proof != proof {
		t.Errorf("got %v and %+v, and only the bound 2 has a proof", errs[0], state)
	}
	if state.Plan.Schedule[1].Start != 4 || state.Plan.Machines[1] != 1 {
		t.Errorf("the record's plan changed with the method's: %v", state.Plan)
	}
}
