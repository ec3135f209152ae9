package fuzz

import (
	"context"
	"errors"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// witness stands between the solver and a method for one solve, and notes what a solver.Result would not show.
type witness struct {
	plugin.Method
	given, asGiven *problem.Instance // what the method was handed, and a copy from before it looked

	mutex    sync.Mutex
	bound    problem.Cost // the highest claimed
	rejected error        // of the first schedule that did not verify, which the method may have ignored
	work     plugin.Work
}

func (w *witness) Fits(in *problem.Instance, limits plugin.Limits) error {
	w.given, w.asGiven = in, clone(in)
	return w.Method.Fits(in, limits)
}

func (w *witness) Run(ctx context.Context, task plugin.Task) error {
	return w.Method.Run(ctx, watchedTask{task, w})
}

// Relax may be called only if the method is a plugin.Relaxer.
func (w *witness) Relax(ctx context.Context, task plugin.Task) (float64, error) {
	return w.Method.(plugin.Relaxer).Relax(ctx, watchedTask{task, w})
}

// breach returns how the method broke the plugin contract, or nil.
func (w *witness) breach() error {
	if w.given != nil && !equal(w.given, w.asGiven) {
		return errors.New("changed the instance")
	}
	return w.rejected
}

// watchedTask reports to a witness.
type watchedTask struct {
	plugin.Task
	witness *witness
}

func (t watchedTask) Offer(schedule problem.Schedule) (problem.Cost, error) {
	cost, err := t.Task.Offer(schedule)
	t.witness.mutex.Lock()
	defer t.witness.mutex.Unlock()
	if err != nil && t.witness.rejected == nil {
		t.witness.rejected = err
	}
	return cost, err
}

func (t watchedTask) RaiseBound(bound problem.Cost) {
	t.witness.mutex.Lock()
	t.witness.bound = max(t.witness.bound, bound)
	t.witness.mutex.Unlock()
	t.Task.RaiseBound(bound)
}

func (t watchedTask) Spend(work plugin.Work) bool {
	t.witness.mutex.Lock()
	t.witness.work += min(max(work, 1), 1<<40)
	t.witness.mutex.Unlock()
	return t.Task.Spend(work)
}

func (t watchedTask) Fork(work func(plugin.Task) error) bool {
	return t.Task.Fork(func(forked plugin.Task) error { return work(watchedTask{forked, t.witness}) })
}
