package fuzz_test

import (
	"context"
	"fmt"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// trustF2 makes a plausible mistake. It solves the problem as F2 does, as if jobs could start before time 0, delays
// that schedule until it is feasible, and calls the result optimal.
type trustF2 struct{}

func (trustF2) Name() string { return "trust-f2" }

func (trustF2) Fits(*problem.Instance, plugin.Limits) error { return nil }

func (trustF2) Run(ctx context.Context, task plugin.Task) error {
	in := task.Instance()
	f2, err := solver.Solve(ctx, &problem.Instance{Jobs: in.Jobs, DueDate: in.TotalLength()}, solver.Options{Threads: 1})
	if err != nil {
		return err
	}
	var order []int
	for _, slot := range f2.Schedule {
		order = append(order, slot.Job)
	}
	cost, err := task.Offer(in.Sequence(order, in.BestStart(order)))
	if err != nil {
		return err
	}
	task.RaiseBound(cost) // only f2.Bound is proved
	return nil
}

func ExampleCrossCheck() {
	_, err := fuzz.CrossCheck(context.Background(), fuzz.Options{}, trustF2{})
	fmt.Println(err)
	// Output:
	// trust-f2 claims that no schedule costs less than 5, but the optimum is 4, with the due date 0 and the jobs (p, α, β) = (2, 0, 1) (1, 0, 1)
}
