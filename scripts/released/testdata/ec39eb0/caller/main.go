// This program is written as a user of the release may have written it, and must never change.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

var (
	_ = format.Instance{problem.Instance{}, format.Scale{1, 0}}
	_ = format.Note{format.Location{"jobs.csv", "", 1}, "text"}
	_ = problem.Outcome{4, 3, 0, 3}
	_ = plugin.Limits{1 << 20, 1, false}
)

func main() {
	in := &problem.Instance{[]problem.Job{{"A", 3, 1, 5}, {"B", 3, 4, 2}}, 7}
	own, err := verify.Schedule(in, problem.Schedule{{0, 0}, {1, 9}})
	if err != nil {
		log.Fatal(err)
	}
	best, err := solver.Solve(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("own cost %d, optimum %d\n", own, best.Objective)
}
