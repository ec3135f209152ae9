// Package arcflow is the method that bounds and proves factories on a time-expanded network, by Lagrangian relaxation
// with cuts, labelling and branching. It knows every rule, and its work grows with the units of time that a plan spans.
// docs/theory/arcflow.md explains it and proves its rules.
package arcflow

import (
	"context"
	"errors"

	"github.com/cddsolve/cddsolve/internal/factory/arcflow"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the method for larger factories, as a plugin.FactoryMethod. It takes shops too.
type Method struct{}

// Name returns "arcflow".
func (Method) Name() string { return "arcflow" }

// Knows returns every rule.
func (Method) Knows() problem.Rules {
	return problem.Pauses | problem.Changeovers | problem.Deadlines | problem.Pins | problem.Precedence | problem.PreviousPlan
}

// FitsFactory accepts every factory but a plain problem whose numbers pass the limits of the others.
func (Method) FitsFactory(factory *problem.Factory, _ plugin.Limits) error {
	return lanes.CheckNumbers(factory)
}

// RunFactory searches, on one thread, until it has a proof or is stopped. If the memory limit allows only a coarse
// grid, it gives up with that grid's bound.
func (Method) RunFactory(_ context.Context, task plugin.FactoryTask) error {
	model, err := lanes.New(task.Factory(), nil)
	if err != nil {
		return errors.Join(plugin.ErrGaveUp, err)
	}
	return arcflow.Solve(model, record{task, steps.ProverOf(task)}, task.Limits().Memory, task.Spend)
}

type record struct {
	plugin.FactoryTask
	steps.Prover // or nil
}

func (r record) Certifying() bool { return r.Prover != nil }

// Expect asks the race for the first method's share of the work, for half of it, or for an eighth.
func (r record) Expect(prospect arcflow.Prospect) {
	if race, is := r.FactoryTask.(interface{ SetShare(halvings int) }); is {
		race.SetShare([...]int{arcflow.Proof: 0, arcflow.BetterBound: 1, arcflow.Little: 3}[prospect])
	}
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
