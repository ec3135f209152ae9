// Package branch is the exact method for small factories: branch and bound over the machines' sequences, with a
// Lagrangian bound and a memory of dominated states. It knows every rule, and its work does not grow with the unit of
// time. docs/theory/branch.md explains it and proves its rules.
package branch

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the method for small factories, as a plugin.FactoryMethod. It takes small shops too.
type Method struct{}

// Name returns "branch".
func (Method) Name() string { return "branch" }

// Knows returns every rule.
func (Method) Knows() problem.Rules {
	return problem.Pauses | problem.Changeovers | problem.Deadlines | problem.Pins | problem.Precedence | problem.PreviousPlan
}

// FitsFactory accepts up to 64 jobs on up to 128 machines.
func (Method) FitsFactory(factory *problem.Factory, _ plugin.Limits) error {
	return branch.Fits(factory)
}

// RunFactory searches, on one thread, until it has a proof or is stopped.
func (Method) RunFactory(_ context.Context, task plugin.FactoryTask) error {
	model, err := lanes.New(task.Factory(), nil)
	if err != nil {
		return err
	}
	return branch.Solve(model, task, task.Limits().Memory, meter.New(task.Spend))
}

// FitsShop is FitsFactory for a shop.
func (m Method) FitsShop(shop *problem.Shop, limits plugin.Limits) error {
	return m.FitsFactory(problem.NewFactory(shop), limits)
}

// RunShop is RunFactory for a shop.
func (m Method) RunShop(ctx context.Context, task plugin.ShopTask) error {
	return m.RunFactory(ctx, plugin.AsFactory(task))
}

// Fits is FitsShop for the plain problem.
func (m Method) Fits(in *problem.Instance, limits plugin.Limits) error {
	return m.FitsShop(in.Shop(), limits)
}

// Run is RunShop for the plain problem.
func (m Method) Run(ctx context.Context, task plugin.Task) error {
	return m.RunShop(ctx, plugin.AsShop(task))
}
