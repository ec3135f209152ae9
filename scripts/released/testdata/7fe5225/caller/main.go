// This program is written as a user of the release may have written it, and must never change.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

func main() {
	shop := &problem.Shop{
		[]problem.Job{{"A", 3, 1, 5}, {"B", 3, 4, 2}, {"C", 4, 2, 3}},
		[]problem.Terms{{nil, 0, nil}, {&problem.Window{4, 5}, 1, nil}, {nil, 2, []problem.Time{problem.Barred, 4}}},
		problem.Window{5, 5}, 2, []string{"Saw", "Mill"}, []problem.Break{{6, 8, 0}},
	}
	own, err := verify.Plan(shop, problem.Plan{problem.Schedule{{0, 0}, {2, 2}, {1, 8}}, []problem.Machine{0, 0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	best, err := solver.SolveShop(context.Background(), shop, solver.Options{nil, nil, time.Minute, 0, 1, 0, false, false, false, nil, nil})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("own cost %d, optimum %d\n", own, best.Objective)
}
