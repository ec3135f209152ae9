package solver_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

func ExampleSolve() {
	in := &problem.Instance{DueDate: 5, Jobs: []problem.Job{
		{Name: "cut", Length: 3, Alpha: 3, Beta: 4},
		{Name: "weld", Length: 4, Alpha: 2, Beta: 3},
	}}
	result, err := solver.Solve(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for _, slot := range result.Schedule {
		fmt.Println(in.Label(slot.Job), "starts at", slot.Start)
	}
	// Output:
	// optimal 10
	// weld starts at 0
	// cut starts at 4
}

func ExampleSolveShop() {
	shop := &problem.Shop{
		Machines: 2,
		Due:      problem.At(6),
		Breaks:   []problem.Break{{From: 6, To: 8, Machine: problem.AllMachines}},
		Jobs: []problem.Job{
			{Name: "cut", Length: 3, Alpha: 3, Beta: 4},
			{Name: "weld", Alpha: 2, Beta: 3},
			{Name: "paint", Length: 2, Alpha: 1, Beta: 5},
		},
		Terms: []problem.Terms{
			{},
			{Lengths: []problem.Time{problem.Barred, 5}},
			{Release: 1, Due: &problem.Window{From: 4, To: 5}},
		},
	}
	result, err := solver.SolveShop(context.Background(), shop, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for j := range shop.Jobs {
		fmt.Println(shop.Label(j), "runs on machine", shop.MachineLabel(result.Plan().MachineOf(j)))
	}
	// Output:
	// optimal 1
	// cut runs on machine 1
	// weld runs on machine 2
	// paint runs on machine 1
}

func ExampleCertificate() {
	in := &problem.Instance{DueDate: 5, Jobs: []problem.Job{{Length: 3, Alpha: 3, Beta: 4}, {Length: 4, Alpha: 2, Beta: 3}}}
	result, err := solver.Solve(context.Background(), in, solver.Options{Certify: true})
	if err != nil {
		log.Fatal(err)
	}
	var proof bytes.Buffer
	if err := result.Certificate.Write(&proof); err != nil {
		log.Fatal(err)
	}
	fmt.Println(certificate.Check(context.Background(), in, &proof))
	// Output: 10 <nil>
}
