package solver

import (
	"context"
	"errors"
	"time"

	"github.com/cddsolve/cddsolve/internal/factory/conflict"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// conflictSearch is the method that proves a factory of any size infeasible where the cause is local.
type conflictSearch struct {
	factoriesOnly
	found *[]int
}

func (conflictSearch) Name() string { return "conflict" }

func (conflictSearch) Knows() problem.Rules {
	return problem.Pauses | problem.Changeovers | problem.Deadlines | problem.Pins | problem.Precedence | problem.PreviousPlan
}

func (c conflictSearch) RunFactory(_ context.Context, task plugin.FactoryTask) error {
	goOn := func(work plugin.Work) bool { return task.Spend(work) && task.Best() == problem.CostLimit }
	if !goOn(0) {
		return nil
	}
	finder := conflict.NewFinder(task.Factory(), task.Limits().Memory, meter.New(goOn))
	*c.found = finder.Find()
	switch prover := steps.ProverOf(task); {
	case *c.found == nil:
	case prover != nil:
		prover.Prove(problem.CostLimit, finder.Prove(*c.found))
	default:
		task.ProveInfeasible()
	}
	return nil
}

// The most work for each step of explain. The limits of the solve hold too.
const (
	shorteningWork plugin.Work = 1_000_000_000
	shortfallWork  plugin.Work = 200_000_000
	nearestWork    plugin.Work = 1_000_000_000
	cheapeningWork plugin.Work = 300_000_000
)

// explainer completes the result of a factory that has no plan.
type explainer struct {
	factory *problem.Factory
	options Options // only the limits
}

// explain takes the jobs of a conflict, or nil if none is known. An error is a fault.
func (e explainer) explain(ctx context.Context, result *FactoryResult, jobs []int) (err error) {
	if result.Conflict, err = e.conflict(ctx, jobs); err != nil {
		return err
	}
	nearer, err := e.improve(ctx, conflict.Overrun(e.factory), result.Nearest, nearestWork, result.Conflict.leastOverrun())
	if err != nil || !nearer.HasPlan() {
		return err
	}
	// That search ignored all costs.
	eased, err := conflict.Eased(e.factory, nearer.Plan())
	if err != nil {
		return err
	}
	cheaper, err := e.improve(ctx, eased, nearer.Plan(), cheapeningWork, 0)
	if err != nil {
		return err
	}
	if result.Nearest = nearer.Plan(); cheaper.HasPlan() {
		result.Nearest = cheaper.Plan()
	}
	if result.Overrun, err = verify.FactoryOverrun(e.factory, result.Nearest); err == nil && result.Overrun == 0 {
		err = errors.New(result.Method + " claims that there is no schedule, but the search for the nearest found one")
	}
	return err
}

func (e explainer) conflict(ctx context.Context, jobs []int) (*Conflict, error) {
	budget := e.budget(shorteningWork)
	finder := conflict.NewFinder(e.factory, e.options.MemoryLimit, meter.New(func(work plugin.Work) bool {
		budget -= work
		return budget > 0 && ctx.Err() == nil
	}))
	found := finder.Shorten(jobs)
	c := &Conflict{Jobs: found.Jobs, Minimal: found.Minimal, By: found.By, Machines: found.Machines, Short: found.Short}
	if len(c.Machines) > 0 || ctx.Err() != nil {
		return c, nil
	}
	least, err := e.improve(ctx, conflict.Overrun(finder.Part(c.Jobs)), problem.Plan{}, shortfallWork, 0)
	c.Short = max(c.Short, problem.Time(least.Bound))
	return c, err
}

func (c *Conflict) leastOverrun() problem.Cost {
	if len(c.Machines) > 0 {
		return 0
	}
	return problem.Cost(c.Short)
}

func (e explainer) budget(most plugin.Work) plugin.Work {
	if e.options.WorkLimit > 0 {
		return min(most, e.options.WorkLimit)
	}
	return most
}

// improve runs the portfolio on a derived factory, from a plan or none, and with a known bound. It skips a factory
// whose numbers are too large.
func (e explainer) improve(ctx context.Context, f *problem.Factory, from problem.Plan, most plugin.Work, bound problem.Cost) (FactoryResult, error) {
	if ctx.Err() != nil || f.Validate() != nil {
		return FactoryResult{}, nil
	}
	options := FactoryOptions{Options: e.options, bound: bound}
	options.WorkLimit = e.budget(most)
	return solve(ctx, time.Now(), factoryRoad{factory: f, given: from, conflict: new([]int)}, options)
}
