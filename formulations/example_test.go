package formulations_test

import (
	"context"
	"fmt"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

func ExampleMethod() {
	in := &problem.Instance{DueDate: 7, Jobs: []problem.Job{{Length: 3, Alpha: 3, Beta: 4}, {Length: 4, Alpha: 2, Beta: 3}}}
	method := formulations.Method{Model: formulations.F3, Cuts: formulations.CutsPaper}
	result, err := solver.Solve(context.Background(), in, solver.Options{Method: method})
	fmt.Println(result.Status, result.Objective, result.Method, err)
	// Output: optimal 6 f3 <nil>
}
