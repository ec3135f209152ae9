package main

// planFaults lie on a shop's way through the solver, in the check of plans, and in their timing.
func planFaults() []fault {
	return []fault{
		{
			name: "plans: the bound forgets the jobs of length 0", file: "solver/solve.go",
			right: "Bound: state.Bound + seen.offset", wrong: "Bound: state.Bound",
			catchers: tests{"solver", "TestAShopOfInstantJobs"},
		},
		{
			name: "plans: a job of length 0 misses its cheapest moment", file: "solver/road_shop.go",
			right: "terms.BestStart(0)", wrong: "max(terms.Due.From, 0) + terms.Release",
			catchers: tests{"solver", "TestShopsWithInstantJobs"},
		},
		{
			name: "plans: a job may run one unit into a break", file: "verify/breaks.go",
			right: "list[i].from >= end", wrong: "list[i].from+1 >= end",
			catchers: tests{"verify", "TestPlanFaults"},
		},
		{
			name: "plans: a short break hides the long one around it", file: "verify/breaks.go",
			right: "before.until >= list[i].until", wrong: "false",
			catchers: tests{"verify", "TestPlanFaults"},
		},
		{
			name: "plans: brute force never ends a run of jobs on a date", file: "verify/bruteforce_shop.go",
			right: "ends = append(ends, anchor-load[part])", wrong: "",
			catchers: tests{"verify", "TestTheShopOraclesAgree"},
		},
		{
			name: "plans: timing loses the weight that moves to the end of a window", file: "internal/shop/timing/timer.go",
			right: "t.push(bend{to, moved})", wrong: "",
			catchers: tests{"internal/shop/timing", "TestBestEquals"},
		},
	}
}
