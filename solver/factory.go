package solver

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// FactoryOptions steer SolveFactory. Later releases may add fields.
type FactoryOptions struct {
	Options
	// Gap ends the search once the result's Gap is at most this: 0.01 is 1%. Zero asks for a proof.
	Gap float64
	// Start is an earlier plan, which may lack jobs and break rules. The search starts from it, repaired, and returns no
	// dearer plan. If it needs no repair and nothing cheaper is found, it comes back unchanged. Otherwise the result is as
	// near to it as a quick pass can make an equally cheap plan. An empty one stands for the factory's own Previous.
	Start problem.Plan

	// start is Start, repaired.
	start *start
	// parent is the Spend of the method on whose turns this solve runs, if any.
	parent func(plugin.Work) bool
	// bound is proved before the solve.
	bound problem.Cost
	// proved receives each new bound of a solve that certifies, with its steps.
	proved func(problem.Cost, io.WriterTo)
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
	// Uncertified is 0 unless Options.Certify kept Bound below what the search has proved, because a certificate cannot hold
	// some of its steps. It is then that higher bound.
	Uncertified problem.Cost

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
// A factory that uses no rule, or only a previous plan that is free to leave, is solved as SolveShop would solve its shop.
// On any other, only a plugin.FactoryMethod that knows its rules can run.
// Deadlines and pins may leave the result without a plan, which is no error. After a proof of that, a few seconds may go
// into Conflict and Nearest. A Certificate then proves that there is no plan, and says nothing of those two.
func SolveFactory(ctx context.Context, factory *problem.Factory, options FactoryOptions) (FactoryResult, error) {
	began := time.Now()
	if err := factory.Validate(); err != nil {
		return FactoryResult{}, err
	}
	rules := factory.Rules()
	if (len(options.Start.Schedule) > 0 || rules.Has(problem.PreviousPlan)) && !options.ColdStart && !options.Relax {
		old, err := layoutOf(factory, options.Start)
		if err != nil {
			return FactoryResult{}, err
		}
		options.start = newStart(factory, old)
	}
	var conflict []int
	var way road = factoryRoad{factory: factory, conflict: &conflict}
	if shop, equal := shopOf(factory); rules == 0 || equal && options.suitShops() {
		in, _ := shop.Plain()
		way = chooseRoad(shop, in, options.Options)
	}
	result, err := solve(ctx, began, way, options)
	if err == nil && options.start != nil {
		err = options.start.approach(&result)
		result.Elapsed = time.Since(began)
	}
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
	if err := (explainer{factory, limits}).explain(ctx, &result, conflict); err != nil {
		return FactoryResult{}, fmt.Errorf("%w: %w", ErrInternal, err)
	}
	result.Elapsed = time.Since(began)
	return result, nil
}

// shopOf is Factory.Shop, but overlooks a previous plan that costs nothing to leave.
func shopOf(f *problem.Factory) (*problem.Shop, bool) {
	rules := f.Rules()
	if move, switching := f.MoveCosts(); move == 0 && switching == 0 {
		rules &^= problem.PreviousPlan
	}
	return f.Base(), rules == 0
}

// suitShops reports whether no method was asked for that may expect a factory.
func (o Options) suitShops() bool {
	if o.Method != nil {
		return onConvexEngine(o.Method) || isPaths(o.Method)
	}
	return !slices.ContainsFunc(o.Race, func(method plugin.Method) bool { return !isOurs(method) })
}
