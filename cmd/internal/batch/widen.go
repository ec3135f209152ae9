package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// A running solve cannot take on more threads, so the last one of a batch is started again with all of them. That
// throws its search away, and pays only between these two ages.
const (
	// widenAfter spares a solve that is about to end anyway.
	widenAfter = 300 * time.Millisecond
	// widenWithin, for each thread of the batch, is the most work worth losing.
	widenWithin = time.Second
)

var errWiden = errors.New("all threads are free")

func solveAndWiden(ctx context.Context, factory *problem.Factory, share, whole solver.FactoryOptions, alone <-chan struct{}) (solver.FactoryResult, error) {
	latest := widenWithin * time.Duration(whole.Threads)
	if whole.TimeLimit > 0 {
		latest = min(latest, whole.TimeLimit/4)
	}
	narrow, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	began := time.Now()
	watch := time.AfterFunc(widenAfter, func() {
		select {
		case <-alone:
			if time.Since(began) < latest {
				cancel(errWiden)
			}
		case <-narrow.Done():
		}
	})
	defer watch.Stop()

	first, err := solver.SolveFactory(narrow, factory, share)
	// A proof that there is no plan may have been cut off in its search for the conflict and the nearest plan.
	unfinished := first.StopReason == solver.Interrupted || first.Status == solver.Infeasible
	if err != nil || !unfinished || !errors.Is(context.Cause(narrow), errWiden) {
		return first, err
	}
	if whole.TimeLimit > 0 {
		whole.TimeLimit = max(whole.TimeLimit-first.Elapsed, time.Nanosecond)
	}
	if observe := whole.Observe; observe != nil {
		observe(solver.Event{
			Kind: solver.Note, Method: "batch", Objective: first.Objective, Bound: first.Bound, Elapsed: first.Elapsed,
			Message: fmt.Sprintf("the others are done: starting again on %d threads", whole.Threads),
		})
		whole.Observe = func(event solver.Event) {
			event.Elapsed += first.Elapsed
			observe(event)
		}
	}
	second, err := solver.SolveFactory(ctx, factory, whole)
	if err != nil {
		return second, err
	}
	return merge(first, second)
}

// merge keeps the better schedule and the better bound of two solves of one instance.
func merge(first, second solver.FactoryResult) (solver.FactoryResult, error) {
	merged := second
	merged.Elapsed += first.Elapsed
	merged.Nodes += first.Nodes
	if first.Bound > second.Bound {
		merged.Bound, merged.Certificate = first.Bound, first.Certificate
	}
	if first.Objective < second.Objective {
		merged.Schedule, merged.Machines, merged.Objective, merged.Method = first.Schedule, first.Machines, first.Objective, first.Method
		merged.Status, merged.Nearest, merged.Overrun = solver.Feasible, problem.Plan{}, 0
	}
	if !merged.HasPlan() && first.Overrun > 0 && (second.Overrun == 0 || first.Overrun < second.Overrun) {
		merged.Nearest, merged.Overrun = first.Nearest, first.Overrun
	}
	switch {
	case merged.Bound == problem.CostLimit && !merged.HasPlan():
		merged.Status, merged.StopReason, merged.Conflict = solver.Infeasible, solver.Proved, cmp.Or(second.Conflict, first.Conflict)
	case merged.Bound > merged.Objective:
		return solver.FactoryResult{}, measured.Errorf("%w: one run proved the bound %v, and another found a schedule of cost %v",
			solver.ErrInternal, merged.Bound, merged.Objective)
	case merged.Bound == merged.Objective:
		merged.Status, merged.StopReason = solver.Optimal, solver.Proved
	}
	return merged, nil
}
