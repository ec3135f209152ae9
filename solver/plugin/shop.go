package plugin

import (
	"context"

	"github.com/cddsolve/cddsolve/problem"
)

// ShopMethod is a Method that can also run on a shop that is not plain. Any other Method never sees such a shop.
//
// The shop that it sees is valid and reduced: it has at least one job, and every length is at least 1 or
// problem.Barred. A method must not change it. Costs and bounds are those of the jobs that it sees.
type ShopMethod interface {
	Method
	// FitsShop is Fits for a shop.
	FitsShop(shop *problem.Shop, limits Limits) error
	// RunShop is Run for a shop.
	RunShop(ctx context.Context, task ShopTask) error
}

// ShopRelaxer is a ShopMethod with a root relaxation.
type ShopRelaxer interface {
	ShopMethod
	// RelaxShop is Relaxer's Relax for a shop.
	RelaxShop(ctx context.Context, task ShopTask) (float64, error)
}

// ShopTask is Task for a shop, and each method means what its namesake there does. Only the solver implements it, and
// it may gain methods.
type ShopTask interface {
	// Shop returns the reduced shop.
	Shop() *problem.Shop
	Limits() Limits

	Best() problem.Cost
	// Plan returns the best plan so far, whose Schedule is nil while there is none. The caller must not change it.
	Plan() problem.Plan
	Offer(plan problem.Plan) (problem.Cost, error)
	RaiseBound(bound problem.Cost)

	Spend(work Work) bool
	Fork(work func(ShopTask) error) bool
	Join() error

	CountNodes(nodes int64)
	Logf(format string, args ...any)
}

// AsShop shows the task of a plain problem as that of a shop, so that a ShopMethod's Run can call its RunShop.
func AsShop(task Task) ShopTask { return plainShop{task} }

type plainShop struct{ Task }

func (t plainShop) Shop() *problem.Shop { return t.Instance().Shop() }
func (t plainShop) Plan() problem.Plan  { return problem.Plan{Schedule: t.Schedule()} }

func (t plainShop) Offer(plan problem.Plan) (problem.Cost, error) { return t.Task.Offer(plan.Schedule) }

func (t plainShop) Fork(work func(ShopTask) error) bool {
	return t.Task.Fork(func(task Task) error { return work(plainShop{task}) })
}
