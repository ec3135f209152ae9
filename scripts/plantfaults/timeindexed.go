package main

func timeIndexedFaults() []fault {
	const grid, model = "formulations/internal/linear/grid.go", "formulations/internal/linear/timeindexed.go"
	catchers := tests{"formulations/internal/linear", "TestTheGridHolds"}
	return []fault{
		{
			name: "ti: the step ignores release times", file: grid, catchers: catchers,
			right: "shop.DueOf(j).To, shop.Release(j));", wrong: "shop.DueOf(j).To);",
		},
		{
			name: "ti: the step ignores where a break begins", file: grid, catchers: catchers,
			right: "divide(b.From, b.To)", wrong: "divide(b.To)",
		},
		{
			name: "ti: machines with other breaks count as alike", file: grid, catchers: catchers,
			right: "key := g.likeness(m, own)", wrong: "key := g.likeness(m, nil)",
		},
		{
			name: "ti: the last start is one step too soon", file: grid, catchers: catchers,
			right: "group.calmFrom + (group.load-length)/g.Step", wrong: "group.calmFrom + max(group.load-length-g.Step, 0)/g.Step",
		},
		{
			name: "ti: the first start is one step too late", file: grid, catchers: catchers,
			right: "max(group.calmUntil-group.load, 0)", wrong: "max(group.calmUntil-group.load+g.Step, 0)",
		},
		{
			name: "ti: a break does not bring the first start forward", file: grid, catchers: catchers,
			right: "min(group.calmUntil, b.From), max", wrong: "group.calmUntil, max",
		},
		{
			name: "ti: a break after the last date is ignored", file: grid, catchers: catchers,
			right: "b.From < group.calmFrom+group.load", wrong: "b.From <= group.calmFrom",
		},
		{
			name: "ti: no job may end at a break", file: grid, catchers: catchers,
			right: "min(b.From-length, last)", wrong: "min(b.From-length-g.Step, last)",
		},
		{
			name: "ti: a group has one machine too many", file: model, catchers: catchers,
			right: "machines := float64(len(group.Machines))", wrong: "machines := float64(len(group.Machines) + 1)",
		},
		{
			name: "ti: a split loses the start at the cut", file: "formulations/internal/branchcut/sets.go", catchers: catchers,
			right: "widest.From, cut)", wrong: "widest.From, cut+1)",
		},
	}
}
