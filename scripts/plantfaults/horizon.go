package main

// horizonFaults lie in the bounds for long horizons.
func horizonFaults() []fault {
	const exact = "lagrange/coarse/exact.go"
	multipliers, long := tests{"lagrange/coarse", "TestNoMultipliers"}, tests{"search", "TestTheRoadsForLongHorizons"}
	return []fault{
		{
			name: "long: no machine waits before its early jobs", file: exact,
			right: "job.Slope(cut) < 0 && !waited", wrong: "job.Slope(cut) < 0 && waited", catchers: multipliers,
		},
		{
			name: "long: no job crosses a cut from its last moment", file: exact,
			right: "min(piece.To-1+job.length,", wrong: "min(piece.To-2+job.length,", catchers: multipliers,
		},
		{
			name: "long: jobs run by rising ratio", file: exact,
			right: "return model.CompareRatios(", wrong: "return -model.CompareRatios(", catchers: multipliers,
		},
		{
			name: "long: places that gain little are left out", file: exact,
			right: "problem.Cost(job.earns>>shift)", wrong: "problem.Cost(job.earns>>shift/2)", catchers: multipliers,
		},
		{
			name: "long: a whole bound is rounded up", file: exact,
			right: "+ 1<<shift - 1) >> shift", wrong: "+ 1<<shift) >> shift", catchers: multipliers,
		},
		{
			name: "long: a job at a seam is in both parts", file: "parts/parts.go",
			right: "newPart(shop, jobs)), nil", wrong: "newPart(shop, jobs)), []int{int(j)}", catchers: tests{"parts", "TestPartsBound"},
		},
		{
			name: "long: a part's bound counts again in each turn", file: "search/parts.go",
			right: "int64(p.bound-before)", wrong: "int64(p.bound-before/2)", catchers: long,
		},
		{
			name: "long: merged parts claim the cost of their plan", file: "search/parts.go",
			right: "bound: p.bound + q.bound", wrong: "bound: joined.Cost", catchers: long,
		},
	}
}
