package paths

import (
	"context"
	"errors"
	"math/bits"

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
	var weight uint64
	for _, job := range shop.Jobs {
		weight += uint64(max(job.Alpha, job.Beta))
	}
	horizon := shop.Horizon()
	if high, low := bits.Mul64(uint64(horizon), weight); high != 0 || low >= uint64(problem.CostLimit) || horizon >= 2*problem.DateLimit {
		return errors.New("its costs could pass 2^62 on this instance; convex and dp take it")
	}
	return nil
}

// RunShop searches until it has a proof, reaches the memory limit or is stopped.
func (Method) RunShop(_ context.Context, task plugin.ShopTask) error {
	return newSearch(task).solve()
}

// RelaxShop returns the bound of the best prices on the piece graph, or that of the rents if the graph does not fit.
func (Method) RelaxShop(_ context.Context, task plugin.ShopTask) (float64, error) {
	e := newSearch(task)
	e.relax()
	return float64(e.bound), e.err
}

// Relax is RelaxShop for the plain problem.
func (m Method) Relax(ctx context.Context, task plugin.Task) (float64, error) {
	return m.RelaxShop(ctx, plugin.AsShop(task))
}
