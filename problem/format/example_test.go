package format_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

func Example() {
	lists, notes, err := format.ReadJobs(strings.NewReader("job,duration,due\nSaw,1.5,1\n"), "plan.csv", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range notes {
		fmt.Println(note)
	}
	instance, err := lists[0].WithOwnDueDate() // or WithDueDate, or WithDueFactor
	if err != nil {
		log.Fatal(err)
	}
	solved, err := solver.Solve(context.Background(), &instance.Instance, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	writer, err := format.NewResultWriter(os.Stdout, format.JSON)
	if err != nil {
		log.Fatal(err)
	}
	err = writer.Write(format.Result{
		Instance: instance, Status: format.Status(solved.Status), StopReason: string(solved.StopReason),
		Method: solved.Method, Schedule: solved.Schedule, Objective: solved.Objective, Bound: solved.Bound,
	})
	if err := errors.Join(err, writer.Close()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// plan.csv, line 1: no penalties are given, so each is 1
	// {"instance":1,"n":1,"due_date":1,"status":"optimal","stop_reason":"proved","objective":0.5,"bound":0.5,"gap":0,"method":"convex","nodes":0,"seconds":0,"cddsolve_format":1,"schedule":[{"job":"Saw","start":0,"end":1.5,"earliness":0,"tardiness":0.5,"cost":0.5,"input_position":1}]}
}
