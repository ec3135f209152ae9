package race

import (
	"context"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// OnShop makes an Entrant's Run of a function that works on a shop.
func OnShop(run func(context.Context, plugin.ShopTask) error) func(context.Context, plugin.Task) error {
	return func(ctx context.Context, task plugin.Task) error { return run(ctx, asShopTask(task)) }
}

// Clone returns a copy of a plan that shares nothing with it.
func Clone(plan problem.Plan) problem.Plan {
	return problem.Plan{Schedule: slices.Clone(plan.Schedule), Machines: slices.Clone(plan.Machines)}
}

// shopTask is a worker as a shop's method sees it. It keeps the worker's Certifying and Prove.
type shopTask struct{ *worker }

func asShopTask(task plugin.Task) plugin.ShopTask { return shopTask{task.(*worker)} }

func (t shopTask) Shop() *problem.Shop { return t.race.Record.shop }
func (t shopTask) Plan() problem.Plan  { return t.race.Record.State().Plan }

func (t shopTask) Offer(plan problem.Plan) (problem.Cost, error) {
	return t.race.Record.Offer(t.team.name, Clone(plan))
}

func (t shopTask) Fork(work func(plugin.ShopTask) error) bool {
	return t.worker.Fork(func(task plugin.Task) error { return work(asShopTask(task)) })
}
