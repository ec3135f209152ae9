package search_test

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// task stands in for the solver. It never ends a run at a proof, so it sees every claim that follows.
type task struct {
	plugin.ShopTask
	shop   *problem.Shop
	limits plugin.Limits
	budget plugin.Work
	// markup is added to the best cost. The local search finds the optimum of most small shops, and a wrong deletion
	// then changes no result. With a markup the method must go on seeking a plan that exists.
	markup func(problem.Cost) problem.Cost

	spent, forks, running atomic.Int64
	group                 sync.WaitGroup

	mutex       sync.Mutex
	plan        problem.Plan
	cost, bound problem.Cost
	offers      int
	err         error
}

// markedUpOffers ends the markup, as a method may repeat a step until its offer takes effect.
const markedUpOffers = 12

func newTask(shop *problem.Shop) *task {
	return &task{
		shop: shop, limits: plugin.Limits{Memory: 1 << 28, Threads: 1}, budget: 1e10, cost: problem.CostLimit,
		markup: func(problem.Cost) problem.Cost { return 0 },
	}
}

func (t *task) Shop() *problem.Shop         { return t.shop }
func (t *task) Limits() plugin.Limits       { return t.limits }
func (t *task) Spend(work plugin.Work) bool { return t.spent.Add(int64(work)) < int64(t.budget) }
func (t *task) CountNodes(int64)            {}
func (t *task) Logf(string, ...any)         {}

func (t *task) Best() problem.Cost {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.offers > markedUpOffers || t.cost == 0 {
		return t.cost
	}
	return min(t.cost+t.markup(t.cost), problem.CostLimit)
}

func (t *task) Plan() problem.Plan {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.plan
}

func (t *task) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := verify.Plan(t.shop, plan)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.offers, t.err = t.offers+1, errors.Join(t.err, err); err == nil && cost < t.cost {
		t.cost, t.plan = cost, problem.Plan{Schedule: slices.Clone(plan.Schedule), Machines: slices.Clone(plan.Machines)}
	}
	return cost, err
}

func (t *task) RaiseBound(bound problem.Cost) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.bound = max(t.bound, bound)
}

func (t *task) Fork(work func(plugin.ShopTask) error) bool {
	if t.running.Add(1) >= int64(t.limits.Threads) {
		t.running.Add(-1)
		return false
	}
	t.forks.Add(1)
	t.group.Go(func() {
		defer t.running.Add(-1)
		err := work(t)
		t.mutex.Lock()
		defer t.mutex.Unlock()
		t.err = errors.Join(t.err, err)
	})
	return true
}

func (t *task) Join() error {
	t.group.Wait()
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.err
}
