package plugin

import (
	"context"

	"github.com/cddsolve/cddsolve/problem"
)

// FactoryMethod is a Method that can also run on a factory that uses rules. Any other Method never sees one.
//
// The factory that it sees is valid, has at least one job, and is not reduced: it may hold milestones, and may have no
// plan at all. A method must not change it.
type FactoryMethod interface {
	Method
	// Knows returns the rules that the method honours. It is never handed a factory that uses another.
	Knows() problem.Rules
	// FitsFactory is Fits for a factory.
	FitsFactory(factory *problem.Factory, limits Limits) error
	// RunFactory is Run for a factory. A call of ProveInfeasible is a proof too.
	RunFactory(ctx context.Context, task FactoryTask) error
}

// FactoryTask is ShopTask for a factory, and a method that has a namesake there means the same. Only the solver
// implements it, and it may gain methods.
type FactoryTask interface {
	// Factory returns the problem.
	Factory() *problem.Factory
	Limits() Limits

	Best() problem.Cost
	Plan() problem.Plan
	Offer(plan problem.Plan) (problem.Cost, error)
	// OfferNearest verifies a plan that keeps every rule but deadlines and pins. While there is no sound plan, the one
	// that misses those by the least time in all is kept, to be shown in its place.
	OfferNearest(plan problem.Plan) error
	RaiseBound(bound problem.Cost)
	// ProveInfeasible declares that no plan keeps all the rules. It fails the whole solve if there is one.
	ProveInfeasible()

	Spend(work Work) bool
	Fork(work func(FactoryTask) error) bool
	Join() error

	CountNodes(nodes int64)
	Logf(format string, args ...any)
}

// FactoryRelaxer is a FactoryMethod with a root relaxation.
type FactoryRelaxer interface {
	FactoryMethod
	// RelaxFactory is Relaxer's Relax for a factory.
	RelaxFactory(ctx context.Context, task FactoryTask) (float64, error)
}

// AsFactory shows the task of a shop as that of a factory without rules, so that a method's RunShop can call its
// RunFactory.
func AsFactory(task ShopTask) FactoryTask { return shopFactory{task, problem.NewFactory(task.Shop())} }

type shopFactory struct {
	ShopTask
	factory *problem.Factory
}

func (t shopFactory) Factory() *problem.Factory { return t.factory }
func (t shopFactory) ProveInfeasible()          { t.RaiseBound(problem.CostLimit) }

func (t shopFactory) OfferNearest(plan problem.Plan) error {
	_, err := t.Offer(plan)
	return err
}

func (t shopFactory) Fork(work func(FactoryTask) error) bool {
	return t.ShopTask.Fork(func(task ShopTask) error { return work(shopFactory{task, t.factory}) })
}
