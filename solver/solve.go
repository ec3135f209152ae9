package solver

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
)

// starter is the name under which the starting schedule appears in results and events.
const starter = "heuristic"

// Solve returns a verified schedule for the instance, optimal unless a limit or ctx ended the search first.
//
// A limit or a cancelled context is no error: the Result then holds the best schedule and bound. Errors wrap
// problem.ErrInvalid, ErrDoesNotFit or ErrInternal. No goroutine outlives the call.
func Solve(ctx context.Context, in *problem.Instance, options Options) (Result, error) {
	began := time.Now()
	if err := in.Validate(); err != nil {
		return Result{}, err
	}
	result, err := solve(ctx, began, chooseRoad(in.Shop(), in, options), FactoryOptions{Options: options})
	return result.Result, err
}

// SolveShop is Solve for a shop, with the same options, limits, events and errors.
//
// A plain shop is solved just as Solve would. On any other, only a plugin.ShopMethod can run, and the default is
// paths.Method.
func SolveShop(ctx context.Context, shop *problem.Shop, options Options) (ShopResult, error) {
	began := time.Now()
	if err := shop.Validate(); err != nil {
		return ShopResult{}, err
	}
	in, _ := shop.Plain()
	result, err := solve(ctx, began, chooseRoad(shop, in, options), FactoryOptions{Options: options})
	return result.ShopResult, err
}

func solve(ctx context.Context, began time.Time, road road, options FactoryOptions) (FactoryResult, error) {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	if options.MemoryLimit <= 0 {
		options.MemoryLimit = DefaultMemoryLimit
	}
	if options.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, began.Add(options.TimeLimit))
		defer release()
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	seen := road.reduced()
	run := &run{options: options.Options, road: road, start: options.start, empty: len(seen.shop.Jobs) == 0}
	run.record = race.NewRecord(seen.shop, options.Certify, observer(options, began, road, seen.offset, cancel), func() { cancel(nil) })
	if seen.factory != nil {
		run.record.SetFactory(seen.factory)
		run.record.RaiseBound(portfolioName, options.bound, nil)
	}
	run.race = &race.Race{Record: run.record, Catalog: seen.catalog, WorkLimit: options.WorkLimit, Cancel: cancel, Parent: options.parent}
	if options.start != nil {
		run.race.Repaired = options.start.plan
	}
	if err := run.solve(ctx); err != nil {
		return FactoryResult{}, err
	}

	state := run.record.State()
	if works, is := road.(factoryRoad); is && !options.ColdStart && !options.Relax && options.parent == nil && options.start == nil {
		state = works.breakTies(run.record)
	}
	if state.Fault != nil {
		return FactoryResult{}, fmt.Errorf("%w: %w", ErrInternal, state.Fault)
	}
	var result FactoryResult
	result.Result = Result{
		Status: Optimal, StopReason: Proved, Objective: state.Best + seen.offset,
		Bound: state.Bound + seen.offset, Method: state.Closer, Nodes: run.record.Nodes(), Reports: run.reports,
	}
	if options.Relax {
		result.Relaxation = roundedDown(run.relaxation + float64(seen.offset))
	}
	if state.Bound < state.Best {
		result.Status, result.StopReason, result.Method = Feasible, stopReason(ctx, options.Options), state.Finder
		if err := everyFailure(run.reports); err != nil {
			return FactoryResult{}, fmt.Errorf("%w: %w", ErrInternal, err)
		}
	}
	if state.Best < problem.CostLimit {
		plan := road.restore(state.Plan)
		if cost, err := road.verify(plan); err != nil || cost != result.Objective {
			return FactoryResult{}, errors.Join(fmt.Errorf("%w: the final schedule does not verify at cost %d", ErrInternal, result.Objective), err)
		}
		result.Schedule, result.Machines = plan.Schedule, plan.Machines
	} else {
		result.Status = Unknown
		if state.Bound == problem.CostLimit {
			result.Status = Infeasible
		}
		if state.Overrun > 0 {
			result.Nearest, result.Overrun = road.restore(state.Nearest), state.Overrun
		}
	}
	if options.start != nil {
		if err := options.start.settle(&result); err != nil {
			return FactoryResult{}, err
		}
	}
	if options.Certify {
		result.Certificate = road.certificate(result.Bound, state.Proof)
		if higher := min(state.Uncertified+seen.offset, result.Objective); higher > result.Bound {
			result.Uncertified = higher
		}
	}
	result.Elapsed = time.Since(began)
	return result, nil
}

// roundedDown keeps a large float at or below the bound that it was rounded from, also once it is scaled and printed.
func roundedDown(bound float64) float64 {
	if bound < 1<<40 {
		return bound
	}
	return bound * (1 - 1.0/(1<<50))
}

var errGapLimit = errors.New("the gap is small enough")

func stopReason(ctx context.Context, options Options) StopReason {
	switch {
	case errors.Is(context.Cause(ctx), errGapLimit):
		return GapLimit
	case errors.Is(context.Cause(ctx), race.ErrWorkLimit):
		return WorkLimit
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	case ctx.Err() != nil:
		return Interrupted
	case options.Relax:
		return Relaxed
	}
	return GaveUp
}

// everyFailure returns the faults of the methods that ran, if all of them failed.
func everyFailure(reports []Report) error {
	var errs []error
	for _, report := range reports {
		switch report.Outcome {
		case Failed:
			errs = append(errs, fmt.Errorf("%s: %w", report.Method, report.Err))
		case DidNotFit:
		default:
			return nil
		}
	}
	return errors.Join(errs...)
}

// observer passes the record's updates on, in the terms of the original problem, and stops at the gap.
func observer(options FactoryOptions, began time.Time, road road, offset problem.Cost, stop context.CancelCauseFunc) func(race.Update) {
	if options.Observe == nil && options.ObservePlan == nil && options.proved == nil && options.Gap <= 0 {
		return nil
	}
	eventKinds := [...]EventKind{race.NewSchedule: NewSchedule, race.NewBound: NewBound, race.Note: Note, race.Warning: Warning}
	return func(u race.Update) {
		if options.Gap > 0 && u.Best < problem.CostLimit && (Result{Objective: u.Best + offset, Bound: u.Bound + offset}).Gap() <= options.Gap {
			stop(errGapLimit)
		}
		if options.proved != nil && u.Change == race.NewBound {
			options.proved(u.Bound+offset, u.Proof)
		}
		if options.ObservePlan != nil && u.Change == race.NewSchedule {
			options.ObservePlan(road.restore(race.Clone(u.Plan)))
		}
		if options.Observe != nil {
			options.Observe(Event{eventKinds[u.Change], u.Method, u.Message, min(u.Best+offset, problem.CostLimit), u.Bound + offset, time.Since(began)})
		}
	}
}
