package main

func factoryFaults() []fault {
	const folder = "internal/factory/"
	var (
		dominance = tests{folder + "branch", "TestDominance"}
		bounds    = tests{folder + "branch", "TestEveryEffort"}
		timing    = tests{"solver", "TestTimeSequencesAgrees"}
		conflicts = tests{folder + "conflict", "Test"}
	)
	return []fault{
		{
			name: "factory: a job that wishes to wait takes its earliest start", file: folder + "branch/node.go", catchers: dominance,
			right: "n.Earliest(j, o.settled, n.lasts)", wrong: "n.Earliest(j, 0, n.lasts)",
		},
		{
			name: "factory: a job is never pushed by a waiting one", file: folder + "branch/node.go", catchers: dominance,
			right: "n.Earliest(j, o.settled, n.lasts)", wrong: "n.Earliest(j, o.settled, n.firsts)",
		},
		{
			name: "factory: a job never waits for its previous start", file: folder + "lanes/mode.go", catchers: dominance,
			right: "if m.Job.Move > 0 {", wrong: "if m.Job.Move < 0 {",
		},
		{
			name: "factory: machines with other calendars are twins", file: folder + "branch/node.go", catchers: dominance,
			right: "&& a.Clock == b.Clock", wrong: "",
		},
		{
			name: "factory: a previous machine has twins", file: folder + "branch/node.go", catchers: dominance,
			right: "&& a.Switch == b.Switch", wrong: "",
		},
		{
			name: "factory: machines with other changeovers are twins", file: folder + "branch/node.go", catchers: dominance,
			right: "slices.Equal(l.changes.entries, other.changes.entries) &&", wrong: "",
		},
		{
			name: "factory: twins swap though other families are mounted", file: folder + "branch/node.go", catchers: dominance,
			right: "other.family == l.family &&", wrong: "",
		},
		{
			name: "factory: twins swap after they have begun", file: folder + "branch/node.go", catchers: dominance,
			right: "&& other.tail == retime.None && l.tail == retime.None", wrong: "",
		},
		{
			name: "factory: a state forgets its families", file: folder + "branch/memo.go", catchers: dominance,
			right: "byte(l.family)", wrong: "0",
		},
		{
			name: "factory: a state forgets when its jobs ended", file: folder + "branch/memo.go", catchers: dominance,
			right: "m.linked && j < len(m.jobs)", wrong: "false",
		},
		{
			name: "factory: an earliest timing is taken to cost the least", file: folder + "branch/memo.go", catchers: dominance,
			right: "if old[atEarliest] <= m.label[atBest] {", wrong: "if old[atBest] <= m.label[atBest] {",
		},
		{
			name: "factory: machines are compared apart in spite of precedence", file: folder + "branch/memo.go", catchers: dominance,
			right: "if !m.linked && m.label[atBest]", wrong: "if m.label[atBest]",
		},
		{
			name: "factory: changeovers keep the triangle inequality", file: folder + "branch/bound.go", catchers: dominance,
			right: "l.detour.at(", wrong: "l.changes.at(",
		},
		{
			name: "factory: a job that can be a milestone always is", file: folder + "lanes/lanes.go", catchers: dominance,
			right: "case mode.Length == problem.Barred:", wrong: "case mode.Length == problem.Barred || milestone >= 0 && mode.Length > 0:",
		},
		{
			name: "factory: a milestone needs an open machine", file: folder + "lanes/lanes.go", catchers: dominance,
			right: "len(m.Lanes), alwaysOpen, len(job.Modes)", wrong: "len(m.Lanes), mode.Clock, len(job.Modes)",
		},
		{
			name: "factory: no changeover goes by way of a short job", file: folder + "branch/grid.go", catchers: bounds,
			right: "byWayOf(bridges, p.changes)", wrong: "byWayOf(bridges[:0], p.changes)",
		},
		{
			name: "factory: lengths are rounded up to whole cells", file: folder + "branch/grid.go", catchers: bounds,
			right: "p.cellOf(p.origin+s.Length)", wrong: "p.cellOf(p.origin+s.Length+p.width-1)",
		},
		{
			name: "factory: a job pays for the first start in its cell", file: folder + "branch/paths.go", catchers: bounds,
			right: "least, _ := piece.Least(from, to)", wrong: "least := piece.At(from)",
		},
		{
			name: "factory: nothing runs after the grid", file: folder + "branch/paths.go", catchers: bounds,
			right: "p.beyond += min(p.steps[i].cost[p.cells], 0)", wrong: "",
		},
		{
			name: "factory: a candidate sleeps one unit too soon", file: folder + "branch/relaxation.go", catchers: bounds,
			right: "r.values[l] + room)", wrong: "r.values[l] + room - r.scale)",
		},
		{
			name: "factory: slack counts that a later start would use up", file: folder + "branch/link.go", catchers: bounds,
			right: "RealEnd(n.lasts[l.from])", wrong: "RealEnd(n.firsts[l.from])",
		},
		{
			name: "factory: machines are timed apart in spite of precedence", file: folder + "retime/retime.go", catchers: timing,
			right: "if bound >= t.cutoff ||", wrong: "if bound >= 0 ||",
		},
		{
			name: "factory: cost is convex across a pause", file: folder + "retime/retime.go", catchers: timing,
			right: "if t.meter.Stopped() || relaxed >= t.cutoff {", wrong: "if t.meter.Stopped() || relaxed >= 0 {",
		},
		{
			name: "factory: machines with other calendars share their working time", file: folder + "retime/relax.go", catchers: timing,
			right: "if other.Clock == mode.Clock {", wrong: "if other.Clock != nil {",
		},
		{
			name: "factory: a part keeps its direct changeovers", file: folder + "conflict/part.go", catchers: conflicts,
			right: "if direct > 0 {", wrong: "if direct < 0 {",
		},
		{
			name: "factory: a job loads its group with its greatest length", file: folder + "conflict/load.go", catchers: conflicts,
			right: "tasks[i].length, _ =", wrong: "_, tasks[i].length =",
		},
		{
			name: "factory: a pinned predecessor is not blamed", file: folder + "conflict/load.go", catchers: conflicts,
			right: "j, windows[j].Opener,", wrong: "j,",
		},
	}
}
