package main

func timeIndexedFaults() []fault {
	const (
		folder                = "formulations/internal/linear/"
		grid, starts, model   = folder + "grid.go", folder + "starts.go", folder + "timeindexed.go"
		calendar, flow, enter = folder + "calendar.go", folder + "flow.go", folder + "entries.go"
	)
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
			right: "breaks: spelt(breaks[m]), ", wrong: "",
		},
		{
			name: "ti: the last start is one step too soon", file: starts, catchers: catchers,
			right: "group.calmFrom + (group.load-length)/g.Step", wrong: "group.calmFrom + max(group.load-length-g.Step, 0)/g.Step",
		},
		{
			name: "ti: the first start is one step too late", file: starts, catchers: catchers,
			right: "max(group.calmUntil-group.load, 0)", wrong: "max(group.calmUntil-group.load+g.Step, 0)",
		},
		{
			name: "ti: a break does not bring the first start forward", file: starts, catchers: catchers,
			right: "min(group.calmUntil, b.From), max", wrong: "group.calmUntil, max",
		},
		{
			name: "ti: a break after the last date is ignored", file: starts, catchers: catchers,
			right: "b.From < group.calmFrom+group.load", wrong: "b.From <= group.calmFrom",
		},
		{
			name: "ti: no job may end at a break", file: starts, catchers: catchers,
			right: "lastStart(length, c.nextBreak)", wrong: "lastStart(length, c.nextBreak-g.Step)",
		},
		{
			name: "ti: a group has one machine too many", file: flow, catchers: catchers,
			right: "machines := float64(len(group.Machines))", wrong: "machines := float64(len(group.Machines) + 1)",
		},
		{
			name: "ti: a split loses the start at the cut", file: "formulations/internal/branchcut/sets.go", catchers: catchers,
			right: "widest.From, cut)", wrong: "widest.From, cut+1)",
		},
		{
			name: "ti: the step ignores pauses", file: grid, catchers: catchers,
			right: " || g.rules.Has(problem.Pauses) {", wrong: " {",
		},
		{
			name: "ti: the step ignores deadlines", file: grid, catchers: catchers,
			right: "divide(deadline, pin, previous.Start)", wrong: "divide(0*deadline, pin, previous.Start)",
		},
		{
			name: "ti: the step ignores pins", file: grid, catchers: catchers,
			right: "divide(deadline, pin, previous.Start)", wrong: "divide(deadline, 0*pin, previous.Start)",
		},
		{
			name: "ti: the step ignores the previous plan", file: grid, catchers: catchers,
			right: "divide(deadline, pin, previous.Start)", wrong: "divide(deadline, pin, 0*previous.Start)",
		},
		{
			name: "ti: the step ignores waits", file: grid, catchers: catchers,
			right: "divide(before.Wait)", wrong: "divide(0 * before.Wait)",
		},
		{
			name: "ti: the step ignores changeovers", file: grid, catchers: catchers,
			right: "divide(entry.Time)", wrong: "divide(0 * entry.Time)",
		},
		{
			name: "ti: machines with other pauses count as alike", file: grid, catchers: catchers,
			right: "pauses: spelt(pauses[m]), ", wrong: "",
		},
		{
			name: "ti: machines with other families mounted count as alike", file: grid, catchers: catchers,
			right: "key.mounted = g.Factory.Mounted(m)", wrong: "key.mounted = g.Factory.Mounted(0)",
		},
		{
			name: "ti: a machine with its own changeovers counts as alike", file: grid, catchers: catchers,
			right: "named[entry.Machine] = true", wrong: "named[entry.Machine] = false",
		},
		{
			name: "ti: a previous machine counts as alike", file: grid, catchers: catchers,
			right: "named[previous.Machine] = true", wrong: "_ = previous",
		},
		{
			name: "ti: the horizon ignores changeovers", file: starts, catchers: catchers,
			right: "max(longestTo[entry.To], entry.Time)", wrong: "0",
		},
		{
			name: "ti: the horizon ignores waits", file: starts, catchers: catchers,
			right: "longestTo[problem.AnyFamily]) + wait", wrong: "longestTo[problem.AnyFamily])",
		},
		{
			name: "ti: the horizon ignores the previous plan", file: starts, catchers: catchers,
			right: "pin, previous.Start)", wrong: "pin, 0*previous.Start)",
		},
		{
			name: "ti: the horizon ignores pauses", file: starts, catchers: catchers,
			right: "all.outlast(closures)", wrong: "",
		},
		{
			name: "ti: no job may end at its deadline", file: starts, catchers: catchers,
			right: "lastStart(length, deadline)", wrong: "lastStart(length, deadline-1)",
		},
		{
			name: "ti: a job may start within a pause", file: starts, catchers: catchers,
			right: "c.From-1, ", wrong: "c.From, ",
		},
		{
			name: "ti: a milestone needs an open machine", file: starts, catchers: catchers,
			right: "if length == 0 {", wrong: "if length < 0 {",
		},
		{
			name: "ti: a job may pause over a break", file: calendar, catchers: catchers,
			right: "next.nextBreak = breaks[0].From", wrong: "next.nextBreak = never",
		},
		{
			name: "ti: a changeover goes on in a pause", file: flow, catchers: catchers,
			right: "group.closed.finish(from.time, time)", wrong: "from.time+time",
		},
		{
			name: "ti: a changeover costs nothing", file: flow, catchers: catchers,
			right: "float64(cost), ", wrong: "0*float64(cost), ",
		},
		{
			name: "ti: the first job needs no changeover", file: flow, catchers: catchers,
			right: "g.Factory.Mounted(group.Machines[0])", wrong: "problem.AnyFamily",
		},
		{
			name: "ti: only one machine of a group may start", file: flow, catchers: catchers,
			right: "\"change_0\", len(group.Machines))", wrong: "\"change_0\", 1)",
		},
		{
			name: "ti: the start is no entry into a set of families", file: enter, catchers: catchers,
			right: "c.from.family == mounted || ", wrong: "c.from.family != mounted && ",
		},
		{
			name: "ti: an entry must come before the job starts", file: enter, catchers: catchers,
			right: "c.to.time <= e.by &&", wrong: "c.to.time < e.by &&",
		},
		{
			name: "ti: a job may not start as its predecessor ends", file: model, catchers: catchers,
			right: "end+wait <= start", wrong: "end+wait < start",
		},
		{
			name: "ti: the shorter of two waits counts", file: model, catchers: catchers,
			right: "max(waits[before.Job], before.Wait)", wrong: "before.Wait",
		},
		{
			name: "ti: a move is measured at the end", file: model, catchers: catchers,
			right: "max(r.start-previous.Start, previous.Start-r.start)", wrong: "max(r.end-previous.Start, previous.Start-r.end)",
		},
	}
}
