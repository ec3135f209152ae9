package main

func fastPathFaults() []fault {
	return []fault{
		{
			name: "fast path: no job may straddle", file: "internal/convex/cases/case.go",
			right: "kind.Length > 1 && kind.Beta > 0", wrong: "false && kind.Beta > 0",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
		{
			name: "fast path: jobs with α = 0 go last too", file: "internal/convex/cases/case.go",
			right: "c.Items[i].Beta == 0 {", wrong: "c.Items[i].Beta == 0 || c.Items[i].Alpha == 0 {",
			catchers: tests{"internal/convex/cases", "TestRuleTheRoot"},
		},
		{
			name: "fast path: jobs that differ in β are merged", file: "internal/convex/kinds/catalog.go",
			right: " && kind.Beta == beta", wrong: "",
			catchers: tests{"internal/convex/kinds", "TestRuleOnlyIdentical"},
		},
		{
			name: "fast path: ratios are compared in floating point", file: "internal/convex/kinds/sort.go",
			right: "compare(b.Alpha*a.Length-a.Alpha*b.Length, b.Beta", wrong: "compare(int64(float64(b.Alpha*a.Length)-float64(a.Alpha*b.Length)), b.Beta",
			catchers: tests{"internal/convex/kinds", "TestRuleOnlyIdentical"},
		},
		{
			name: "fast path: the cutoff is one too low", file: "internal/convex/cases/tangent.go",
			right: "scaled(int64(cutoff))", wrong: "scaled(int64(cutoff)-1)",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
		{
			name: "fast path: a pass proves one more than its cutoff allows", file: "internal/convex/search/passes.go",
			right: "d.cutoff()+1, whole", wrong: "min(d.cutoff()+2, d.best()), whole",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
		{
			name: "fast path: a halted pass counts as a proof", file: "internal/convex/search/passes.go",
			right: "err == nil && !d.halted.Load()", wrong: "err == nil",
			catchers: properties("TestTheStoppedFastPath"),
		},
		{
			name: "fast path: a branch skips one count of identical jobs", file: "internal/convex/search/moves.go",
			right: "-(it.Free - count + 1)", wrong: "-min(it.Free-count+2, it.Free)",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
		{
			name: "fast path: a split skips one part of the straddler", file: "internal/convex/search/moves.go",
			right: "= part, part+1", wrong: "= part, part+2",
			catchers: tests{"internal/convex/search", "TestTheSplits"},
		},
		{
			name: "fast path: a whole bound is rounded up past itself", file: "internal/convex/cases/tangent.go",
			right: "wide.From(one - 1)", wrong: "wide.From(one)",
			catchers: tests{"internal/convex/cases", "TestTangents"},
		},
		{
			name: "fast path: the gap has no margin for rounding", file: "internal/convex/cases/tangent.go",
			right: ".Float() / one * (1 + margin)", wrong: ".Float() / one",
			catchers: tests{"internal/convex/cases", "TestTangents"},
		},
		{
			name: "fast path: the straddler's curvature ignores the tardy side", file: "internal/convex/cases/tangent.go",
			right: "t.curvature = u + v", wrong: "t.curvature = u + 0*v",
			catchers: tests{"internal/convex/cases", "TestTangents"},
		},
		{
			name: "fast path: fixing leaves one identical job too few", file: "internal/convex/cases/tighten.go",
			right: "min(int32(gap/reduced), move)", wrong: "min(max(int32(gap/reduced)-1, 0), move)",
			catchers: tests{"internal/convex/cases", "TestRuleFixing"},
		},
		{
			name: "fast path: screening overstates the cost of being split", file: "internal/convex/cases/tighten.go",
			right: "float64(it.Alpha+it.Beta)/2)", wrong: "float64(it.Alpha+it.Beta))",
			catchers: tests{"internal/convex/cases", "TestRuleFixing"},
		},
		{
			name: "fast path: fixing takes the last job of a candidate", file: "internal/convex/cases/tighten.go",
			right: "moves[i]++", wrong: "moves[i] += 0",
			catchers: tests{"internal/convex/cases", "TestRuleFixing"},
		},
		{
			name: "fast path: the programme forgets its pending jobs", file: "internal/convex/sweep/layer.go",
			right: "from.key&^st.forget|uint64(count)<<st.field.shift&st.field.mask", wrong: "0",
			catchers: tests{"internal/convex/sweep", "TestRuleTheSweep"},
		},
		{
			name: "fast path: the programme keeps the worse of two states", file: "internal/convex/sweep/layer.go",
			right: "if y.excess < x.excess {", wrong: "if y.excess > x.excess {",
			catchers: tests{"internal/convex/sweep", "TestRuleTheSweep"},
		},
		{
			name: "fast path: the programme trusts rounded excesses at any size", file: "internal/convex/sweep/layer.go",
			right: "sure := 4*s.limit*s.slop < 1", wrong: "sure := true",
			catchers: tests{"internal/convex/sweep", "TestRuleTheSweep"},
		},
		{
			name: "fast path: the programme's squares are twice too large", file: "internal/convex/sweep/plan.go",
			right: "ratioStep(it, beyond, order) / 2", wrong: "ratioStep(it, beyond, order)",
			catchers: tests{"internal/convex/sweep", "TestRuleTheSweep"},
		},
		{
			name: "fast path: the programme tries one idle time too few", file: "internal/convex/sweep/sweep.go",
			right: "int64(s.limit/price) + 2", wrong: "int64(s.limit / price)",
			catchers: tests{"internal/convex/sweep", "TestRuleTheSweep"},
		},
		{
			name: "fast path: a sweep that the beam cut counts as complete", file: "internal/convex/sweep/beam.go",
			right: "s.dropped = min(s.dropped, threshold)", wrong: "",
			catchers: tests{"internal/convex/sweep", "TestRuleTheBeam"},
		},
		{
			name: "fast path: the cost-to-go charges pending jobs twice", file: "internal/convex/sweep/togo.go",
			right: "togo := -o.paid", wrong: "togo := 0.0",
			catchers: tests{"internal/convex/sweep", "TestSweepEquals"},
		},
		{
			name: "fast path: each order of the cost-to-go charges the whole reduced cost", file: "internal/convex/sweep/togo.go",
			right: "sideCost(it, reduced, int32(count))/float64(s.tables)", wrong: "sideCost(it, reduced, int32(count))",
			catchers: tests{"internal/convex/sweep", "TestRuleTheBeam"},
		},
		{
			name: "fast path: a full trail is not saved", file: "internal/convex/sweep/layer.go",
			right: "s.history.save(s.now.states)", wrong: "s.history.save(s.now.states[:1])",
			catchers: tests{"internal/convex/sweep", "TestLongTrails"},
		},
		{
			name: "fast path: sorting ignores unequal β", file: "internal/convex/search/sorting.go",
			right: " || it.Beta != first.Beta", wrong: "",
			catchers: properties("TestTheFastPathEqualsBruteForce"),
		},
		{
			name: "fast path: sorting gives back too little of its price", file: "internal/convex/search/sorting.go",
			right: "m.price*root.Room, 0", wrong: "m.price*(root.Room-1), 0",
			catchers: tests{"internal/convex/search", "TestRuleSorting"},
		},
		{
			name: "fast path: the relaxation's price is ignored", file: "internal/convex/search/explorer.go",
			right: "e.tangent.Touch(c, e.price,", wrong: "e.tangent.Touch(c, e.price/2,",
			catchers: properties("TestEveryVerdict"), harmless: "a tangent is valid at any price, so only the search grows",
		},
	}
}

func acrossFaults() []fault {
	rule := tests{"internal/convex/cases", "TestRuleNoBestSchedule"}
	exits := tests{"internal/convex/sweep", "TestRuleExits|TestSweepEquals"}
	whole := tests{"internal/convex/search", "SweepingCandidates"}
	return []fault{
		{
			name: "one sweep for many straddlers: the rule ignores unequal α", file: "internal/convex/cases/inner.go",
			right: "!paired || it.Alpha != first.Alpha ||", wrong: "!paired ||",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: the rule ignores unequal β", file: "internal/convex/cases/inner.go",
			right: " || it.Beta != first.Beta {", wrong: " {",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: the rule holds for α = 0", file: "internal/convex/cases/inner.go",
			right: "if c.Items[0].Alpha == 0 {", wrong: "if false {",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: the rule ignores the jobs committed early", file: "internal/convex/cases/inner.go",
			right: "more < it.Beta*it.Length+it.Alpha*first.Length && ", wrong: "",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: the rule ignores the jobs committed tardy", file: "internal/convex/cases/inner.go",
			right: " && -more < it.Beta*first.Length+it.Alpha*it.Length", wrong: "",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: equal ratios ignore the committed jobs", file: "internal/convex/cases/inner.go",
			right: " && c.pull(&c.Items[0]) <= 0", wrong: "",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: equal ratios put the longer jobs inside", file: "internal/convex/cases/inner.go",
			right: "cmp.Compare(a.Length, b.Length)", wrong: "cmp.Compare(b.Length, a.Length)",
			catchers: rule,
		},
		{
			name: "one sweep for many straddlers: the two orders need not agree inside", file: "internal/convex/cases/inner.go",
			right: " && int(c.ByBeta[n]) == n", wrong: "",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: the jobs inside are never early", file: "internal/convex/sweep/exit.go",
			right: "if it.MayStraddle &&", wrong: "if it.MayStraddle && !way.innerEarly &&",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: an exit overstates the cost of being split", file: "internal/convex/sweep/exit.go",
			right: "float64(it.Alpha+it.Beta)/2", wrong: "float64(it.Alpha+it.Beta)",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: an exit charges the straddler twice", file: "internal/convex/sweep/exit.go",
			right: "float64(it.Free-1-count)", wrong: "float64(it.Free-count)",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: an exit misses the least early part", file: "internal/convex/sweep/exit.go",
			right: "+1, 0), x.end - 1", wrong: "+1, 0), x.end - 2",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: the cost-to-go forgets the exits", file: "internal/convex/sweep/togo.go",
			right: "for i := range exits {\n\t\t\t\t\ts.relaxExit", wrong: "for i := range exits[:0] {\n\t\t\t\t\ts.relaxExit",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: the cost-to-go takes an exit at one end of a cell", file: "internal/convex/sweep/exit.go",
			right: "int32(count), end-last))", wrong: "int32(count), end-load))",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: each of two tables charges a whole exit", file: "internal/convex/sweep/exit.go",
			right: "cost/float64(s.tables)", wrong: "cost",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: a cell leads to one other only", file: "internal/convex/sweep/togo.go",
			right: "distance <= (added+1<<shift-1)>>shift", wrong: "distance <= added>>shift",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: one table serves orders that differ", file: "internal/convex/sweep/sweep.go",
			right: " && slices.IsSorted(c.ByBeta)", wrong: "",
			catchers: exits,
		},
		{
			name: "one sweep for many straddlers: the schedules without a straddler count as swept", file: "internal/convex/search/moves.go",
			right: "n.straddlersOnly || !result.StraddlersOnly", wrong: "true",
			catchers: whole,
		},
		{
			name: "one sweep for many straddlers: one candidate too many counts as swept", file: "internal/convex/search/moves.go",
			right: "for i := range few {", wrong: "for i := range min(few+1, len(n.Items)) {",
			catchers: whole,
		},
		{
			name: "one sweep for many straddlers: the rule is used in a certificate", file: "internal/convex/search/divide.go",
			right: " || e.certifying", wrong: "",
			catchers: whole,
		},
	}
}
