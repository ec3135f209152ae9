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
