package plugin_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// nudge moves one job at a time by one unit, for as long as that pays. It proves nothing.
type nudge struct{}

func (nudge) Name() string                                { return "nudge" }
func (nudge) Fits(*problem.Instance, plugin.Limits) error { return nil }
func (nudge) FitsShop(*problem.Shop, plugin.Limits) error { return nil }

func (n nudge) Run(ctx context.Context, task plugin.Task) error {
	return n.RunShop(ctx, plugin.AsShop(task))
}

func (nudge) RunShop(_ context.Context, task plugin.ShopTask) error {
	for i := 0; i < 2*len(task.Plan().Schedule) && task.Spend(plugin.Work(50*len(task.Shop().Jobs))); i++ {
		plan := task.Plan()
		plan.Schedule = slices.Clone(plan.Schedule)
		plan.Schedule[i/2].Start += problem.Time(i%2*2 - 1)
		if cost, err := verify.Plan(task.Shop(), plan); err == nil && cost < task.Best() {
			if _, err := task.Offer(plan); err != nil {
				return err
			}
			i = -1
		}
	}
	return nil
}

func ExampleShopMethod() {
	shop := &problem.Shop{Machines: 2, Due: problem.At(5), Jobs: []problem.Job{
		{Length: 3, Alpha: 3, Beta: 4}, {Length: 4, Alpha: 2, Beta: 3}, {Length: 2, Alpha: 1, Beta: 5},
	}}
	for _, options := range []solver.Options{{Method: nudge{}}, {Race: append(solver.DefaultRace(), nudge{})}} {
		result, err := solver.SolveShop(context.Background(), shop, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Status, result.StopReason)
	}
	// Output:
	// feasible gave_up
	// optimal proved
}
