package fuzz

import (
	"context"
	"errors"
	"reflect"
	"sync"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// witness stands between the solver and a method for one solve, and notes what a solver.Result would not show.
type witness struct {
	plugin.Method
	changed func() bool // whether what the method was handed differs from a copy made before it looked

	mutex    sync.Mutex
	bound    problem.Cost // the highest claimed
	rejected error        // of the first schedule that did not verify, which the method may have ignored
	work     plugin.Work
}

func (w *witness) Fits(in *problem.Instance, limits plugin.Limits) error {
	w.remember(func() *problem.Factory { return problem.NewFactory(in.Shop()) })
	return w.Method.Fits(in, limits)
}

func (w *witness) FitsShop(shop *problem.Shop, limits plugin.Limits) error {
	method, ok := w.Method.(plugin.ShopMethod)
	if !ok {
		return errors.New("it takes no shop")
	}
	w.remember(func() *problem.Factory { return problem.NewFactory(shop) })
	return method.FitsShop(shop, limits)
}

func (w *witness) Knows() problem.Rules {
	if method, ok := w.Method.(plugin.FactoryMethod); ok {
		return method.Knows()
	}
	return 0
}

func (w *witness) FitsFactory(factory *problem.Factory, limits plugin.Limits) error {
	w.remember(func() *problem.Factory { return factory })
	return w.Method.(plugin.FactoryMethod).FitsFactory(factory, limits)
}

func (w *witness) remember(handed func() *problem.Factory) {
	asGiven := sketch.Of(handed())
	w.changed = func() bool { return !reflect.DeepEqual(sketch.Of(handed()), asGiven) }
}

func (w *witness) Run(ctx context.Context, task plugin.Task) error {
	return w.Method.Run(ctx, watchedTask{task, w})
}

func (w *witness) RunShop(ctx context.Context, task plugin.ShopTask) error {
	return w.Method.(plugin.ShopMethod).RunShop(ctx, watchedShopTask{task, w})
}

func (w *witness) RunFactory(ctx context.Context, task plugin.FactoryTask) error {
	return w.Method.(plugin.FactoryMethod).RunFactory(ctx, watchedFactoryTask{task, w})
}

// Relax may be called only if the method is a plugin.Relaxer.
func (w *witness) Relax(ctx context.Context, task plugin.Task) (float64, error) {
	return w.Method.(plugin.Relaxer).Relax(ctx, watchedTask{task, w})
}

// RelaxShop may be called only if the method is a plugin.ShopRelaxer.
func (w *witness) RelaxShop(ctx context.Context, task plugin.ShopTask) (float64, error) {
	return w.Method.(plugin.ShopRelaxer).RelaxShop(ctx, watchedShopTask{task, w})
}

// RelaxFactory may be called only if the method is a plugin.FactoryRelaxer.
func (w *witness) RelaxFactory(ctx context.Context, task plugin.FactoryTask) (float64, error) {
	return w.Method.(plugin.FactoryRelaxer).RelaxFactory(ctx, watchedFactoryTask{task, w})
}

// breach returns how the method broke the plugin contract, or nil.
func (w *witness) breach() error {
	if w.changed != nil && w.changed() {
		return errors.New("changed the instance")
	}
	return w.rejected
}

// offered passes on the answer to an offer.
func (w *witness) offered(cost problem.Cost, err error) (problem.Cost, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.rejected == nil {
		w.rejected = err
	}
	return cost, err
}

// claimed passes on a bound.
func (w *witness) claimed(bound problem.Cost) problem.Cost {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.bound = max(w.bound, bound)
	return bound
}

// spent passes on a report of work.
func (w *witness) spent(work plugin.Work) plugin.Work {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.work += min(max(work, 1), 1<<40)
	return work
}

// watchedTask reports to a witness.
type watchedTask struct {
	plugin.Task
	witness *witness
}

func (t watchedTask) Offer(schedule problem.Schedule) (problem.Cost, error) {
	return t.witness.offered(t.Task.Offer(schedule))
}

func (t watchedTask) RaiseBound(bound problem.Cost) { t.Task.RaiseBound(t.witness.claimed(bound)) }
func (t watchedTask) Spend(work plugin.Work) bool   { return t.Task.Spend(t.witness.spent(work)) }

func (t watchedTask) Fork(work func(plugin.Task) error) bool {
	return t.Task.Fork(func(forked plugin.Task) error { return work(watchedTask{forked, t.witness}) })
}

// watchedShopTask reports to a witness.
type watchedShopTask struct {
	plugin.ShopTask
	witness *witness
}

func (t watchedShopTask) Offer(plan problem.Plan) (problem.Cost, error) {
	return t.witness.offered(t.ShopTask.Offer(plan))
}

func (t watchedShopTask) RaiseBound(bound problem.Cost) {
	t.ShopTask.RaiseBound(t.witness.claimed(bound))
}
func (t watchedShopTask) Spend(work plugin.Work) bool { return t.ShopTask.Spend(t.witness.spent(work)) }

func (t watchedShopTask) Fork(work func(plugin.ShopTask) error) bool {
	return t.ShopTask.Fork(func(forked plugin.ShopTask) error { return work(watchedShopTask{forked, t.witness}) })
}

// watchedFactoryTask reports to a witness.
type watchedFactoryTask struct {
	plugin.FactoryTask
	witness *witness
}

func (t watchedFactoryTask) Offer(plan problem.Plan) (problem.Cost, error) {
	return t.witness.offered(t.FactoryTask.Offer(plan))
}

func (t watchedFactoryTask) OfferNearest(plan problem.Plan) error {
	_, err := t.witness.offered(0, t.FactoryTask.OfferNearest(plan))
	return err
}

func (t watchedFactoryTask) RaiseBound(bound problem.Cost) {
	t.FactoryTask.RaiseBound(t.witness.claimed(bound))
}

func (t watchedFactoryTask) ProveInfeasible() {
	t.witness.claimed(problem.CostLimit)
	t.FactoryTask.ProveInfeasible()
}

func (t watchedFactoryTask) Spend(work plugin.Work) bool {
	return t.FactoryTask.Spend(t.witness.spent(work))
}

func (t watchedFactoryTask) Fork(work func(plugin.FactoryTask) error) bool {
	return t.FactoryTask.Fork(func(forked plugin.FactoryTask) error { return work(watchedFactoryTask{forked, t.witness}) })
}
