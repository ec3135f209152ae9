package main

import "slices"

// pathsFaults lie in the parts of the method paths. Their files and tests are named from dp/internal.
func pathsFaults() []fault {
	all := slices.Concat(floorFaults(), rentFaults(), graphFaults(), sweepFaults(), tiltFaults())
	for i := range all {
		f := &all[i]
		f.name, f.file, f.catchers.folder = "paths: "+f.name, "dp/internal/"+f.file, "dp/internal/"+f.catchers.folder
	}
	return all
}

// floorFaults lie in the rules that every tidy plan obeys.
func floorFaults() []fault {
	return []fault{
		{
			name: "the last start is one too soon", file: "floor/rules.go",
			right: "problem.Time(len(c.Machines))", wrong: "problem.Time(len(c.Machines)) - 1",
			catchers: tests{"floor", "TestTidyPlansKeepToTheLastStart"},
		},
		{
			name: "the last start shares the load among all classes", file: "floor/rules.go",
			right: "problem.Time(len(c.Machines))", wrong: "problem.Time(f.Machines())",
			catchers: tests{"floor", "TestTidyPlansKeepToTheLastStart"},
		},
		{
			name: "no machine waits for a release", file: "floor/floor.go",
			right: "f.cut(job.Release, true)", wrong: "f.cut(job.Release, false)",
			catchers: tests{"floor", "TestTidyPlansKeepToTheLastStart"},
		},
		{
			name: "no machine waits for the end of a break", file: "floor/floor.go",
			right: "f.cut(b.To, true)", wrong: "f.cut(b.To, false)",
			catchers: tests{"floor", "TestTidyPlansKeepToTheLastStart"},
		},
		{
			name: "no time lies before a cut", file: "floor/rules.go",
			right: "before, before, -length, last)", wrong: "before, before, length, last)",
			catchers: tests{"floor", "TestTidyPlansKeepToTheTimes"},
		},
		{
			name: "the times end at the last start", file: "floor/rules.go",
			right: "f.LastStart(c, Job(j))+length)", wrong: "f.LastStart(c, Job(j)))",
			catchers: tests{"floor", "TestTidyPlansKeepToTheTimes"},
		},
		{
			name: "neighbours that tie run by falling rank", file: "floor/rules.go",
			right: "kept == exchanged && first < second", wrong: "kept == exchanged && first > second",
			catchers: tests{"floor", "TestTidyPlansKeepToTheExchangeRule"},
		},
		{
			name: "neighbours are exchanged one before a release", file: "floor/rules.go",
			right: "b.Release > begin", wrong: "b.Release > begin+1",
			catchers: tests{"floor", "TestTidyPlansKeepToTheExchangeRule"},
		},
		{
			name: "no wait follows a job that costs nothing", file: "floor/rules.go",
			right: "Slope(end) >= 0 ||", wrong: "Slope(end) > 0 ||",
			catchers: tests{"floor", "TestTidyPlansKeepToTheIdleRules"},
		},
		{
			name: "an early job may not end at a break", file: "floor/rules.go",
			right: " || !c.IsOpen(end, end+1)", wrong: "",
			catchers: tests{"floor", "TestTidyPlansKeepToTheIdleRules"},
		},
		{
			name: "no wait leads to a job that ends on its date", file: "floor/rules.go",
			right: "Slope(start+c.Lengths[j]-1)", wrong: "Slope(start+c.Lengths[j])",
			catchers: tests{"floor", "TestTidyPlansKeepToTheIdleRules"},
		},
		{
			name: "no wait leads to a release", file: "floor/rules.go",
			right: " || start == f.Jobs[j].Release", wrong: "",
			catchers: tests{"floor", "TestTidyPlansKeepToTheIdleRules"},
		},
		{
			name: "peers that tie run by falling rank", file: "floor/peers.go",
			right: "kept == exchanged && j < peer", wrong: "kept == exchanged && j > peer",
			catchers: tests{"floor", "TestTidyPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers that end together are exchanged", file: "floor/peers.go",
			right: "ends.From <= end", wrong: "ends.From < end",
			catchers: tests{"floor", "TestTidyPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers are exchanged one before a release", file: "floor/peers.go",
			right: "b.Release > start", wrong: "b.Release > start+1",
			catchers: tests{"floor", "TestTidyPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers need one length only on the first class", file: "floor/peers.go",
			right: "return c.Lengths[j] != length", wrong: "return length == problem.Barred",
			catchers: tests{"floor", "TestTidyPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "the saving of peers is tried only at the edges", file: "floor/peers.go",
			right: ", a.Due.From, a.Due.To, b.Due.From, b.Due.To}", wrong: "}",
			catchers: tests{"floor", "TestAPeerOutranks"},
		},
		{
			name: "machines with other breaks share a class", file: "floor/class.go",
			right: "same(c.Open, class.Open) && ", wrong: "",
			catchers: tests{"floor", "TestAClassHas"},
		},
		{
			name: "a job that is left out runs before its window", file: "floor/floor.go",
			right: ", shop.DueOf(j).From-length)", wrong: ")",
			catchers: tests{"tidy", "TestEveryPlanHas"},
		},
	}
}

// rentFaults lie in the first bound.
func rentFaults() []fault {
	return []fault{
		{
			name: "a class pays rent for one machine", file: "rent/rent.go",
			right: "int64(len(f.Classes[c].Machines))", wrong: "1",
			catchers: tests{"rent", "TestRentsRuleOutNoTidyPlan"},
		},
		{
			name: "the least charge misses the starts at an edge", file: "rent/rent.go",
			right: "first <= end && end <= last", wrong: "false",
			catchers: tests{"rent", "TestEvaluateEquals"},
		},
		{
			name: "the least charge misses the ends at an edge", file: "rent/rent.go",
			right: "if edge >= first {", wrong: "if false {",
			catchers: tests{"rent", "TestEvaluateEquals"},
		},
		{
			name: "the least charge misses the end of the window", file: "rent/rent.go",
			right: ", min(max(job.Due.To, first), last)}", wrong: "}",
			catchers: tests{"rent", "TestEvaluateEquals"},
		},
		{
			name: "a scaled cost is not capped", file: "rent/rent.go",
			right: "min(cost, ceiling>>b.Shift)", wrong: "cost",
			catchers: tests{"rent", "TestRentsRuleOutNoTidyPlan"},
		},
		{
			name: "a whole bound of the rents is rounded up", file: "rent/rent.go",
			right: "Sub(b.value, big.NewInt(1))", wrong: "Sub(b.value, big.NewInt(0))",
			catchers: tests{"rent", "TestRentsRuleOutNoTidyPlan"},
		},
		{
			name: "the rents delete a place at their slack", file: "graph/build.go",
			right: "rents.Least[j] <= slack", wrong: "rents.Least[j] < slack",
			catchers: tests{"graph", "TestBuild"},
		},
	}
}

// graphFaults lie in the order rule, the cut rule and the deletions.
func graphFaults() []fault {
	return []fault{
		{
			name: "equal ratios run by falling rank", file: "graph/turns.go",
			right: "a%n-b%n", wrong: "b%n-a%n",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "free jobs run by falling rank", file: "graph/turns.go",
			right: "return t.free + int32(j)", wrong: "return t.wait - 1 - int32(j)",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "early jobs run by rising ratio", file: "graph/turns.go",
			right: "return -job.Alpha", wrong: "return job.Alpha",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "the ratios take the first class's lengths", file: "graph/turns.go",
			right: "f.Classes[i/n].Lengths", wrong: "f.Classes[0].Lengths",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "the wait comes before the free jobs", file: "graph/build.go",
			right: "b.turns.wait, int32(c), Wait", wrong: "b.turns.free - 1, int32(c), Wait",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "the start of a window is no cut", file: "floor/floor.go",
			right: "f.cut(job.Due.From, true)", wrong: "f.Settled = max(f.Settled, job.Due.From)",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "the end of a window is no cut", file: "floor/floor.go",
			right: "f.cut(job.Due.To, false)", wrong: "",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "the start of a break is no cut", file: "floor/floor.go",
			right: "f.cut(b.From, true)", wrong: "",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "a job that crosses a cut by one keeps its turn", file: "graph/build.go",
			right: "end > cuts[piece+1]", wrong: "end > cuts[piece+1]+1",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "a crossing job may come before the early ones", file: "graph/turns.go",
			right: "t.wait + 1 + int32(len(t.early)) + t.inside", wrong: "t.wait + 1 + t.inside",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "a job may not cost the whole aim", file: "graph/build.go",
			right: "cost > aim ||", wrong: "cost >= aim ||",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "a job may start one unit into a break", file: "graph/build.go",
			right: "class.Open[stretch].From > start", wrong: "class.Open[stretch].From > start+1",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "a class's only machine must run every job", file: "graph/build.go",
			right: "b.floor.Machines() == 1", wrong: "len(b.floor.Classes[0].Machines) == 1",
			catchers: tests{"graph", "TestBuild"},
		},
		{
			name: "an offer at the slack is dropped", file: "graph/labels.go",
			right: "return l.Excess[v] <= excess", wrong: "return l.Excess[v] < excess",
			catchers: tests{"graph", "TestWithin"},
		},
		{
			name: "the excess forgets the ways that skip", file: "graph/labels.go",
			right: "before[o.Skip] = min(before[o.Skip], before[v])", wrong: "before[o.Skip] = before[v]",
			catchers: tests{"graph", "TestLabels"},
		},
		{
			name: "the bound counts one path for each class", file: "graph/labels.go",
			right: "int64(len(g.Floor.Classes[c].Machines)) * toGo[root]", wrong: "int64(min(c+1, 1)) * toGo[root]",
			catchers: tests{"graph", "TestLabels"},
		},
		{
			name: "a whole bound of the prices is rounded up", file: "graph/labels.go",
			right: "(l.Bound+excess-1)", wrong: "(l.Bound+excess)",
			catchers: tests{"graph", "TestLabels"},
		},
		{
			name: "the grid of the prices forgets the costs", file: "graph/labels.go",
			right: "largest + float64(dearest) + 1", wrong: "largest + 1",
			catchers: tests{"graph", "TestRound"},
		},
		{
			name: "a start at the asked time answers no", file: "graph/graph.go",
			right: "int64(o.Start) <= q.Value", wrong: "int64(o.Start) < q.Value",
			catchers: tests{"graph", "TestAnySeries"},
		},
		{
			name: "the short cut of pair forgets releases", file: "graph/pair.go",
			right: "job.Release <= max(earliest, 0) && ", wrong: "",
			catchers: tests{"graph", "TestPair"},
		},
		{
			name: "the short cut of pair forgets the next job's dates", file: "graph/pair.go",
			right: " && job.Slope(earliest+c.length) == c.slope", wrong: "",
			catchers: tests{"graph", "TestPair"},
		},
		{
			name: "the short cut of pair forgets the last job's dates", file: "graph/pair.go",
			right: "job.Slope(m.time+p.longest[m.class]-1) != self.slope", wrong: "false",
			catchers: tests{"graph", "TestPair"},
		},
		{
			name: "the short cut of pair breaks ties by falling rank", file: "graph/pair.go",
			right: "int(a.job - b.job)", wrong: "int(b.job - a.job)",
			catchers: tests{"graph", "TestPair"},
		},
		{
			name: "each of several machines must run the watched jobs", file: "graph/watch.go",
			right: "g.Floor.Machines() == 1", wrong: "len(g.Floor.Classes) == 1",
			catchers: tests{"graph", "TestWatch"},
		},
		{
			name: "watch drops a way at the slack", file: "graph/watch.go",
			right: "a.excess > w.slack", wrong: "a.excess >= w.slack",
			catchers: tests{"graph", "TestWatch"},
		},
		{
			name: "watch keeps the dearest way to a copy", file: "graph/watch.go",
			right: "min(distinct[i].excess, a.excess)", wrong: "max(distinct[i].excess, a.excess)",
			catchers: tests{"graph", "TestWatch"},
		},
		{
			name: "a watched job may run twice", file: "graph/watch.go",
			right: "a.left &^ bit", wrong: "a.left",
			catchers: tests{"graph", "TestWatch"},
		},
	}
}

// sweepFaults lie in the rules by which a sweep drops states, and in what it then claims.
func sweepFaults() []fault {
	return []fault{
		{
			name: "a sweep drops a state at the slack", file: "sweep/hand.go",
			right: "taken <= slack", wrong: "taken < slack",
			catchers: tests{"sweep", "TestASweepFinds"},
		},
		{
			name: "a sweep keeps the dearer of two equal states", file: "sweep/merge.go",
			right: "state[excessWord] < other[excessWord]", wrong: "state[excessWord] > other[excessWord]",
			catchers: tests{"sweep", "TestASweepFinds"},
		},
		{
			name: "a peer's outlook is only its last end", file: "sweep/peers.go",
			right: "fl.Outranks(peer, left.ends,", wrong: "fl.Outranks(peer, problem.At(left.ends.To),",
			catchers: tests{"sweep", "TestASweepFinds"},
		},
		{
			name: "a beam forgets the states that it cut", file: "sweep/sweep.go",
			right: "return int64(cut)", wrong: "return graph.Never",
			catchers: tests{"sweep", "TestABeam"},
		},
		{
			name: "a sweep that lowered its aim claims the first", file: "sweep/sweep.go",
			right: "min(leastCut, s.slack+1)", wrong: "min(leastCut, labels.Slack(aim)+1)",
			catchers: tests{"sweep", "TestACrowdedSweep"},
		},
		{
			name: "a state forgets its jobs at their last offer", file: "sweep/layout.go",
			right: "l.spans[w].last > v", wrong: "l.spans[w].last >= v",
			catchers: tests{"sweep", "TestASweepFinds"},
		},
	}
}

// tiltFaults lie in the sums by which a tilt refutes a state.
func tiltFaults() []fault {
	all := []fault{
		{name: "a tilt refutes a state at the slack", right: "growth > h.slack-excess", wrong: "growth >= h.slack-excess"},
		{name: "a tilt counts the excess twice", right: "growth > h.slack-excess", wrong: "growth > h.slack-2*excess"},
		{name: "a tilt forgets all tokens but the highest", right: "range h.tokens {", wrong: "range h.tokens[:1] {"},
		{name: "a tilt's gains keep the old way on", right: "toGo - s.ToGo[v]", wrong: "toGo"},
		{name: "a tilt's moves go by job, not by bit", right: "t.moves[b][slot] = m.moves[j]", wrong: "t.moves[j][slot], _ = m.moves[j], b"},
		{name: "a tilt moves the prices of placed jobs", right: "lacking &^= t.usual[slices.Index(s.live, w)]", wrong: ""},
		{name: "a tilt forgets the jobs that a state has placed beyond the usual", right: "sum.subtract(&t.moves[64*w+bits.TrailingZeros64(more)])", wrong: ""},
		{name: "a tilt forgets the jobs that a state lacks beyond the usual", right: "sum.add(&t.moves[64*w+bits.TrailingZeros64(fewer)])", wrong: ""},
		{name: "a tilt forgets the words that are not yet live", right: "range s.unfinished {", wrong: "range s.live {"},
		{name: "a tilt takes the first live word for each", right: "t.usual[slices.Index(s.live, w)]", wrong: "t.usual[0]"},
		{name: "a new tilt keeps the sum of the one that it replaces", right: "\ts.focusTilts(v)\n", wrong: ""},
		{name: "a used tilt is not reported", right: "t.noteUse(t.held[i], v)", wrong: ""},
	}
	for i := range all {
		all[i].file, all[i].catchers = "sweep/tilts.go", tests{"sweep", "TestTilts"}
	}
	return all
}
