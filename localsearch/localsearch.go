// Package localsearch is the method that finds good plans by simulated annealing and beam search, and seeks no proof.
//
// Its bound is that of a Lagrangian relaxation of the machines' capacity, whose multipliers also guide the beam search.
// Each thread has a search of its own, and takes over the best plan whenever another has found it.
package localsearch

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the local search, as a plugin.ShopMethod.
type Method struct{}

// Name returns "localsearch".
func (Method) Name() string { return "localsearch" }

// Fits is FitsShop for the plain problem.
func (m Method) Fits(in *problem.Instance, limits plugin.Limits) error {
	return m.FitsShop(in.Shop(), limits)
}

// Run is RunShop for the plain problem.
func (m Method) Run(ctx context.Context, task plugin.Task) error {
	return m.RunShop(ctx, plugin.AsShop(task))
}

// FitsShop accepts every shop but a plain one whose numbers pass the limits of other shops.
func (Method) FitsShop(shop *problem.Shop, _ plugin.Limits) error { return search.Fits(shop) }

// RunShop searches until the solve's time or work limit. If it has neither, RunShop doubles its work until that has
// twice gained no more than a thousandth of the cost.
func (Method) RunShop(_ context.Context, task plugin.ShopTask) error { return search.Improve(task) }
