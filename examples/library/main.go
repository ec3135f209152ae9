// Command library shows the solver used from Go: four jobs on one machine with two due dates, and then in a shop.
//
//	go run ./examples/library
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

func main() {
	jobs := []problem.Job{
		{Name: "Bookcase", Length: 9, Alpha: 1, Beta: 4},
		{Name: "Dining table", Length: 12, Alpha: 3, Beta: 6},
		{Name: "Kitchen stools", Length: 4, Alpha: 4, Beta: 7},
		{Name: "Shoe rack", Length: 6, Alpha: 1, Beta: 5},
	}
	for _, dueDate := range []problem.Time{12, 30} {
		instance := &problem.Instance{Jobs: jobs, DueDate: dueDate}
		result, err := solver.Solve(context.Background(), instance, solver.Options{TimeLimit: 10 * time.Second})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("due date %d: cost %d, %s\n", dueDate, result.Objective, result.Status)
		for _, slot := range result.Schedule {
			outcome := instance.Outcome(slot)
			fmt.Printf("  %-14s %2d to %2d, cost %d\n", instance.Label(slot.Job), slot.Start, outcome.End, outcome.Cost)
		}
	}
	planShop(jobs)
}

// planShop gives the jobs two machines, a lunch break, and some terms of their own.
func planShop(jobs []problem.Job) {
	shop := &problem.Shop{
		Jobs:         jobs,
		Due:          problem.At(12),
		Machines:     2,
		MachineNames: []string{"Saw", "Mill"},
		Breaks:       []problem.Break{{From: 13, To: 15, Machine: problem.AllMachines}},
		Terms: []problem.Terms{
			{Due: &problem.Window{From: 20, To: 22}},
			{Lengths: []problem.Time{12, problem.Barred}},
			{Release: 5},
			{},
		},
	}
	result, err := solver.SolveShop(context.Background(), shop, solver.Options{TimeLimit: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("two machines: cost %d, %s\n", result.Objective, result.Status)
	for _, slot := range result.Schedule {
		machine := result.Plan().MachineOf(slot.Job)
		outcome := shop.Outcome(slot, machine)
		fmt.Printf("  %-14s %2d to %2d, cost %d, on %s\n", shop.Label(slot.Job), slot.Start, outcome.End, outcome.Cost, shop.MachineLabel(machine))
	}
}
