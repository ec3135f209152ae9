package main

import "slices"

func faults() []fault {
	return slices.Concat(fastPathFaults(), acrossFaults(), raceFaults(), planFaults(), pathsFaults(), checkerFaults(), plainCheckerFaults(), shopCheckerFaults(), factoryCheckerFaults(), linearFaults(), timeIndexedFaults(), factoryFaults(), arcflowFaults())
}

// properties picks tests of package fuzz.
func properties(pattern string) tests { return tests{"fuzz", pattern} }

func raceFaults() []fault {
	return []fault{
		{
			name: "race: a bound above a schedule counts as a proof", file: "solver/internal/race/record.go",
			right: "case state.Bound == state.Best && (", wrong: "case (",
			catchers: tests{"solver", "TestContradictions"},
		},
		{
			name: "race: schedules are priced but not verified", file: "solver/internal/race/record.go",
			right: "cost, err := r.verify(plan)", wrong: "cost, err := r.shop.Cost(plan)",
			catchers: properties("TestCrossCheckCatches"),
		},
		{
			name: "race: a worse schedule replaces the best", file: "solver/internal/race/record.go",
			right: "if cost < r.state.Best {", wrong: "if cost != r.state.Best {",
			catchers: properties("TestTheRecordKeeps"),
		},
		{
			name: "race: the errors of forks are lost", file: "solver/internal/race/turns.go",
			right: "t.forkErr = errjoin.Distinct(t.forkErr, err)", wrong: "",
			catchers: properties("TestCrossCheckCatches"),
		},
		{
			name: "race: a gap of one counts as optimal", file: "solver/solve.go",
			right: "if state.Bound < state.Best {", wrong: "if state.Bound+1 < state.Best {",
			catchers: properties("TestTheStoppedFastPath|TestEveryLinearModel"),
		},
		{
			name: "race: the due date is cut one short of the total length", file: "solver/road_plain.go",
			right: "min(in.DueDate, in.TotalLength())", wrong: "min(in.DueDate, max(in.TotalLength()-1, 0))",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
	}
}

func checkerFaults() []fault {
	return []fault{
		{
			name: "checker: the checker of schedules allows an overlap of one", file: "verify/plan.go",
			right: "slot.Start < busy.until", wrong: "slot.Start+1 < busy.until",
			catchers: properties("TestCrossCheckCatches"),
		},
	}
}

func linearFaults() []fault {
	return []fault{
		{
			name: "linear: the rows (Q1) are dropped", file: "formulations/internal/linear/f1.go",
			right: "f.addSubsetRows(\"Q1\", &f.early)", wrong: "",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"},
		},
		{
			name: "linear: the rows (16) are dropped", file: "formulations/internal/linear/partition.go",
			right: "consistency(1, 1, i, j).atMost(2)", wrong: "consistency(1, 1, i, j).atMost(3)",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"},
		},
		{
			name: "linear: the rows (22) are dropped", file: "formulations/internal/linear/f3.go",
			right: "plus(f.total-f.p[j], gamma[j])", wrong: "plus(0, gamma[j])",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"},
		},
		{
			name: "linear: the row (18) is one too tight", file: "formulations/internal/linear/f3.go",
			right: "plusEach(1, f.p, delta).plus(1, a).atMost(d)", wrong: "plusEach(1, f.p, delta).plus(1, a).atMost(max(d-1, 0))",
			catchers: tests{"formulations/internal/linear", "TestNoRowOrCut"},
		},
		{
			name: "linear: a triangle inequality has a wrong sign", file: "formulations/internal/linear/triangles.go",
			right: "{1, -1, -1, 0}", wrong: "{1, 1, -1, 0}",
			catchers: tests{"formulations/internal/linear", "TestNoRowOrCut"},
		},
		{
			name: "linear: the early tangent has a wrong sign", file: "formulations/internal/linear/tangents.go",
			right: "= gradient - own", wrong: "= gradient + own",
			catchers: tests{"formulations/internal/linear", "TestNoRowOrCut"},
		},
		{
			name: "linear: a blend is applied to every marked job", file: "formulations/internal/linear/blend.go",
			right: "if q == reach {", wrong: "if q <= reach {",
			catchers: tests{"formulations/internal/linear", "TestNoRowOrCut"},
		},
		{
			name: "linear: the minimum cut misses half its supply", file: "formulations/internal/linear/subsets.go",
			right: "graph.supply[j] += q", wrong: "",
			catchers: tests{"formulations/internal/linear", "TestSubsetSeparation"},
		},
		{
			name: "linear: integer points are not separated", file: "formulations/internal/branchcut/pool.go",
			right: "(integer || !separator.AtIntegers)", wrong: "!separator.AtIntegers",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"},
		},
		{
			name: "linear: a node closes one too soon", file: "formulations/internal/branchcut/search.go",
			right: "return ceiling(bound) >= s.record.Best()", wrong: "return ceiling(bound)+1 >= s.record.Best()",
			catchers: properties("TestEveryLinearModel"),
		},
		{
			name: "linear: reduced costs fix one too soon", file: "formulations/internal/branchcut/branch.go",
			right: "ceiling(one) >= best", wrong: "ceiling(one)+1 >= best",
			catchers: properties("TestEveryLinearModel"),
		},
		{
			name: "linear: the bound forgets the open nodes", file: "formulations/internal/branchcut/search.go",
			right: "min(inHand, s.open.least(), s.stuck)", wrong: "min(inHand, s.stuck)",
			catchers: properties("TestStoppedLinear"),
		},
		{
			name: "linear: the safe bound has no margin", file: "formulations/internal/lp/prover.go",
			right: "bound := sum - margin;", wrong: "bound := sum;",
			catchers: tests{"formulations/internal/linear", "TestEverySafeBound"},
		},
		{
			name: "linear: the simplex stops while a variable is out of bounds", file: "formulations/internal/lp/simplex/solve.go",
			right: "excess > primalTolerance &&", wrong: "excess > 0.2 &&",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"},
		},
		{
			name: "linear: the big M of LO is too small", file: "formulations/internal/linear/baselines.go",
			right: "plus(-horizon, y[", wrong: "plus(-d.total/2, y[",
			catchers: properties("TestEveryLinearModel"),
		},
		{
			name: "linear: the rows (26) are dropped", file: "formulations/internal/linear/f3.go",
			right: "plus(-reach, delta[j]).atMost(0)", wrong: "plus(-reach, delta[j]).atMost(reach)",
			catchers: tests{"formulations/internal/linear", "TestEveryVertex"}, harmless: "b has no negative cost, so a minimum never needs a row that holds it down",
		},
	}
}
