package verify_test

import (
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func ExamplePlan() {
	shop := &problem.Shop{
		Machines:     2,
		MachineNames: []string{"Saw", "Mill"},
		Due:          problem.At(5),
		Breaks:       []problem.Break{{From: 4, To: 6, Machine: 1}},
		Jobs:         []problem.Job{{Name: "cut", Length: 3, Alpha: 3, Beta: 4}, {Name: "weld", Length: 4, Alpha: 2, Beta: 3}},
	}
	plan := problem.Plan{Schedule: problem.Schedule{{Job: 0, Start: 2}, {Job: 1, Start: 1}}, Machines: []problem.Machine{0, 1}}
	fmt.Println(verify.Plan(shop, plan))
	plan.Schedule[1].Start = 0
	fmt.Println(verify.Plan(shop, plan))
	fmt.Println(verify.BruteForceShop(shop))
	// Output:
	// 0 job "weld" runs during break 1 on machine "Mill"
	// 2 <nil>
	// 2 <nil>
}
