// Package paths is the exact method for shops: a Lagrangian relaxation over the paths of a time-indexed network, with
// a labelling algorithm and branching to close the gap. docs/theory explains it and proves its rules.
package paths

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the method for shops, as a plugin.ShopMethod.
type Method struct{}

// Name returns "paths".
func (Method) Name() string { return "paths" }

// Fits is FitsShop for the plain problem.
func (m Method) Fits(in *problem.Instance, limits plugin.Limits) error {
	return m.FitsShop(in.Shop(), limits)
}

// Run is RunShop for the plain problem.
func (m Method) Run(ctx context.Context, task plugin.Task) error {
	return m.RunShop(ctx, plugin.AsShop(task))
}

// FitsShop accepts every shop but a plain one whose numbers pass the limits of other shops.
func (Method) FitsShop(shop *problem.Shop, _ plugin.Limits) error {
	return search.Fits(shop)
}

// RunShop searches until it has a proof, reaches the memory limit or is stopped.
func (Method) RunShop(_ context.Context, task plugin.ShopTask) error {
	return search.Solve(task)
}

// RelaxShop returns the bound of the best prices on the piece graph, or that of the rents if the graph does not fit.
func (Method) RelaxShop(_ context.Context, task plugin.ShopTask) (float64, error) {
	return search.Relax(task)
}

// Relax is RelaxShop for the plain problem.
func (m Method) Relax(ctx context.Context, task plugin.Task) (float64, error) {
	return m.RelaxShop(ctx, plugin.AsShop(task))
}
