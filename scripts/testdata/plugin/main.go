// This program stands for a user's module: it adds a method to the solver from outside the repository.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// everyOrder tries each order of the jobs at its best start time.
type everyOrder struct{}

func (everyOrder) Name() string { return "every-order" }

func (everyOrder) Fits(in *problem.Instance, _ plugin.Limits) error {
	if len(in.Jobs) > 8 {
		return errors.New("more than 8 jobs have too many orders")
	}
	return nil
}

func (everyOrder) Run(ctx context.Context, task plugin.Task) error {
	in := task.Instance()
	order := make([]int, len(in.Jobs))
	for j := range order {
		order[j] = j
	}
	var permute func(fixed int) error
	permute = func(fixed int) error {
		if !task.Spend(100) {
			return context.Canceled
		}
		if fixed == len(order) {
			_, err := task.Offer(in.Sequence(order, in.BestStart(order)))
			return err
		}
		for k := fixed; k < len(order); k++ {
			order[fixed], order[k] = order[k], order[fixed]
			if err := permute(fixed + 1); err != nil {
				return err
			}
			order[fixed], order[k] = order[k], order[fixed]
		}
		return nil
	}
	if err := permute(0); ctx.Err() != nil || err != nil {
		return errors.Join(ctx.Err(), err)
	}
	task.RaiseBound(task.Best())
	return nil
}

func main() {
	in := &problem.Instance{DueDate: 12, Jobs: []problem.Job{
		{Length: 9, Alpha: 1, Beta: 4}, {Length: 12, Alpha: 3, Beta: 6}, {Length: 4, Alpha: 4, Beta: 7}, {Length: 6, Alpha: 1, Beta: 5},
	}}
	for _, options := range []solver.Options{{Method: everyOrder{}}, {Race: append(solver.DefaultRace(), everyOrder{})}} {
		result, err := solver.Solve(context.Background(), in, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Status, result.Objective, result.Method)
	}
}
