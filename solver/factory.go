package solver

import (
	"context"
	"fmt"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// FactoryOptions steer SolveFactory. Later releases may add fields.
type FactoryOptions struct {
	Options
	// Gap ends the search once the result's Gap is at most this: 0.01 is 1%. Zero asks for a proof.
	Gap float64

	// parent is the Spend of the method on whose turns this solve runs, if any.
	parent func(plugin.Work) bool
	// bound is proved before the solve.
	bound problem.Cost
}

// FactoryResult is the result for a factory. Later releases may add fields.
//
// If it has no plan, its Schedule is nil and its Objective is problem.CostLimit. So is its Bound if it is Infeasible.
type FactoryResult struct {
	ShopResult
	// Nearest stands in for a missing plan. It keeps every rule but deadlines and pins, and misses those by Overrun in
	// all, the least that was found. A job misses a deadline by ending after it, and a pin by starting on either side.
	Nearest problem.Plan
	Overrun problem.Time
	// Conflict says why a factory is Infeasible. It is nil otherwise.
	Conflict *Conflict

	_ struct{}
}

// HasPlan reports whether the status is Optimal or Feasible.
func (r FactoryResult) HasPlan() bool { return r.Status == Optimal || r.Status == Feasible }

// Conflict is a set of jobs whose deadlines and pins are proved unable all to hold, even if no other job had any.
type Conflict struct {
	Jobs []int // indexes in Shop.Jobs, rising
	// Minimal says that the rest could hold without any one of them. It is false if a limit left that open.
	Minimal bool
	// By is the latest of their deadlines and pinned ends.
	By problem.Time
	// Machines, if there are any, together have at least Short less working time than the jobs need of them.
	// If there are none, every plan misses the jobs' deadlines and pins by at least Short in all.
	Machines []problem.Machine
	Short    problem.Time

	_ struct{}
}

// SolveFactory is Solve for a factory, with the same limits, events and errors.
//
// A factory that uses no rule is solved just as SolveShop would solve its shop. On any other, only a
// plugin.FactoryMethod that knows its rules can run, and Options.Certify is an error. Deadlines and pins may leave the
// result without a plan, which is no error. After a proof of that, a few seconds may go into Conflict and Nearest.
func SolveFactory(ctx context.Context, factory *problem.Factory, options FactoryOptions) (FactoryResult, error) {
	began := time.Now()
	if err := factory.Validate(); err != nil {
		return FactoryResult{}, err
	}
	if shop, equal := factory.Shop(); equal {
		in, _ := shop.Plain()
		return solve(ctx, began, chooseRoad(shop, in, options.Options), options)
	}
	if options.Certify {
		return FactoryResult{}, fmt.Errorf("%w: a certificate cannot yet be written for a factory, and this one has %v", ErrDoesNotFit, factory.Rules())
	}
	road := factoryRoad{factory: factory, conflict: new([]int)}
	result, err := solve(ctx, began, road, options)
	if err != nil || result.Status != Infeasible {
		return result, err
	}
	if options.TimeLimit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithDeadline(ctx, began.Add(options.TimeLimit))
		defer release()
	}
	limits := Options{WorkLimit: options.WorkLimit, Threads: options.Threads, MemoryLimit: options.MemoryLimit}
	if limits.MemoryLimit <= 0 {
		limits.MemoryLimit = DefaultMemoryLimit
	}
	if err := (explainer{factory, limits}).explain(ctx, &result, *road.conflict); err != nil {
		return FactoryResult{}, fmt.Errorf("%w: %w", ErrInternal, err)
	}
	result.Elapsed = time.Since(began)
	return result, nil
}
