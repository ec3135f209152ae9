package race

import (
	"context"
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

type factory struct {
	*problem.Factory
	checker     *verify.FactoryChecker
	constrained bool // it has deadlines or pins
}

// SetFactory makes a factory the problem of an empty record, whose shop must be its base.
func (r *Record) SetFactory(f *problem.Factory) {
	r.factory = &factory{f, verify.NewFactoryChecker(f), f.Rules().Has(problem.Deadlines | problem.Pins)}
}

// OnFactory makes an Entrant's Run of a function that works on a factory.
func OnFactory(run func(context.Context, plugin.FactoryTask) error) func(context.Context, plugin.Task) error {
	return func(ctx context.Context, task plugin.Task) error { return run(ctx, asFactoryTask(task)) }
}

// factoryTask is a worker as a factory's method sees it. It has no Shop, so it cannot pass for a plugin.ShopTask.
type factoryTask struct{ *worker }

func asFactoryTask(task plugin.Task) plugin.FactoryTask { return factoryTask{task.(*worker)} }

func (t factoryTask) Factory() *problem.Factory { return t.race.Record.factory.Factory }
func (t factoryTask) Plan() problem.Plan        { return shopTask(t).Plan() }
func (t factoryTask) Repaired() problem.Plan    { return t.race.Repaired }
func (t factoryTask) ProveInfeasible()          { t.RaiseBound(problem.CostLimit) }

func (t factoryTask) Offer(plan problem.Plan) (problem.Cost, error) { return shopTask(t).Offer(plan) }

func (t factoryTask) OfferNearest(plan problem.Plan) error {
	return t.race.Record.OfferNearest(t.team.name, Clone(plan))
}

func (t factoryTask) Fork(work func(plugin.FactoryTask) error) bool {
	return t.worker.Fork(func(task plugin.Task) error { return work(asFactoryTask(task)) })
}

// SetFade changes the Entrant.Fade of a running method.
func SetFade(task plugin.FactoryTask, fade plugin.Work) {
	t := task.(factoryTask)
	t.race.mutex.Lock()
	defer t.race.mutex.Unlock()
	t.team.fade = fade
}

// SetShare gives a running method the first entrant's share of the work, halved some times.
func (t factoryTask) SetShare(halvings int) {
	t.race.mutex.Lock()
	defer t.race.mutex.Unlock()
	t.team.halved = halvings
}

// OfferNearest is Offer for a plan that may miss a factory's deadlines and pins. If it does, it is kept only as the
// nearest so far.
func (r *Record) OfferNearest(method string, plan problem.Plan) error {
	var overrun problem.Time
	var err error
	if r.mayHaveNoPlan() {
		if overrun, err = r.factory.checker.Overrun(plan); err != nil {
			return fmt.Errorf("offered a schedule that breaks more than deadlines and pins: %w", err)
		}
	}
	if overrun == 0 {
		_, err = r.Offer(method, plan)
		return err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.state.Overrun == 0 || overrun < r.state.Overrun {
		r.state.Nearest, r.state.Overrun = plan, overrun
	}
	return nil
}

func (r *Record) mayHaveNoPlan() bool {
	return r.factory != nil && r.factory.constrained
}

func (r *Record) verify(plan problem.Plan) (problem.Cost, error) {
	if r.factory != nil {
		return r.factory.checker.Plan(plan)
	}
	return verify.Plan(r.shop, plan)
}
