package main

import "slices"

// pathsFaults lie in the parts of the method paths. Their files and tests are named from internal/shop.
func pathsFaults() []fault {
	all := slices.Concat(dominanceFaults(), capacityFaults(), graphFaults(), sweepFaults(), alternativeFaults(), searchFaults(), horizonFaults(), backwardFaults())
	for i := range all {
		f := &all[i]
		f.name, f.file, f.catchers.folder = "paths: "+f.name, "internal/shop/"+f.file, "internal/shop/"+f.catchers.folder
	}
	return all
}

// dominanceFaults lie in the rules that every canonical plan obeys.
func dominanceFaults() []fault {
	return []fault{
		{
			name: "the last start is one too soon", file: "model/dominance.go",
			right: "problem.Time(len(c.Machines))", wrong: "problem.Time(len(c.Machines)) - 1",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheLastStart"},
		},
		{
			name: "the last start shares the load among all classes", file: "model/dominance.go",
			right: "problem.Time(len(c.Machines))", wrong: "problem.Time(p.Machines())",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheLastStart"},
		},
		{
			name: "no machine waits for a release", file: "model/presolve.go",
			right: "p.cut(job.Release, true)", wrong: "p.cut(job.Release, false)",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheLastStart"},
		},
		{
			name: "no machine waits for the end of a break", file: "model/presolve.go",
			right: "p.cut(b.To, true)", wrong: "p.cut(b.To, false)",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheLastStart"},
		},
		{
			name: "no time lies before a cut", file: "model/dominance.go",
			right: "before, before, -length, last)", wrong: "before, before, length, last)",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheTimes"},
		},
		{
			name: "the times end at the last start", file: "model/dominance.go",
			right: "p.LastStart(c, Job(j))+length)", wrong: "p.LastStart(c, Job(j)))",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheTimes"},
		},
		{
			name: "neighbours that tie run by falling rank", file: "model/dominance.go",
			right: "kept == exchanged && first < second", wrong: "kept == exchanged && first > second",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheExchangeRule"},
		},
		{
			name: "neighbours are exchanged one before a release", file: "model/dominance.go",
			right: "b.Release > begin", wrong: "b.Release > begin+1",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheExchangeRule"},
		},
		{
			name: "no wait follows a job that costs nothing", file: "model/dominance.go",
			right: "Slope(end) >= 0 ||", wrong: "Slope(end) > 0 ||",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheIdleRules"},
		},
		{
			name: "an early job may not end at a break", file: "model/dominance.go",
			right: " || !c.IsOpen(end, end+1)", wrong: "",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheIdleRules"},
		},
		{
			name: "no wait leads to a job that ends on its date", file: "model/dominance.go",
			right: "Slope(start+c.Lengths[j]-1)", wrong: "Slope(start+c.Lengths[j])",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheIdleRules"},
		},
		{
			name: "no wait leads to a release", file: "model/dominance.go",
			right: " || start == p.Jobs[j].Release", wrong: "",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheIdleRules"},
		},
		{
			name: "peers that tie run by falling rank", file: "model/peers.go",
			right: "start, j > peer)", wrong: "start, j < peer)",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers that end together are exchanged", file: "model/peers.go",
			right: "ends.From > start+", wrong: "ends.From >= start+",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers are exchanged one before a release", file: "model/peers.go",
			right: "Release <= start &&", wrong: "Release <= start+1 &&",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "peers need one length only on the first class", file: "model/peers.go",
			right: "return c.Lengths[j] != length", wrong: "return length == problem.Barred",
			catchers: tests{"model", "TestCanonicalPlansKeepToTheRuleOfPeers"},
		},
		{
			name: "the saving of peers is tried only at the edges", file: "model/peers.go",
			right: ", a.Due.From, a.Due.To, b.Due.From, b.Due.To}", wrong: "}",
			catchers: tests{"model", "TestAPeerOutranks"},
		},
		{
			name: "machines with other breaks share a class", file: "model/class.go",
			right: "same(c.Open, class.Open) && ", wrong: "",
			catchers: tests{"model", "TestAClassHas"},
		},
		{
			name: "a job that is left out runs before its window", file: "model/presolve.go",
			right: "terms.BestStart(length)", wrong: "terms.Release",
			catchers: tests{"../testkit/canonical", "TestEveryPlanHas"},
		},
	}
}

// capacityFaults lie in the first bound.
func capacityFaults() []fault {
	return []fault{
		{
			name: "a class is charged for one machine", file: "lagrange/capacity/capacity.go",
			right: "int64(len(pre.Classes[c].Machines))", wrong: "1",
			catchers: tests{"lagrange/capacity", "TestMultipliersRuleOutNoCanonicalPlan"},
		},
		{
			name: "the least charge misses the starts at an edge", file: "lagrange/capacity/capacity.go",
			right: "first <= end && end <= last", wrong: "false",
			catchers: tests{"lagrange/capacity", "TestEvaluateEquals"},
		},
		{
			name: "the least charge misses the ends at an edge", file: "lagrange/capacity/capacity.go",
			right: "if edge >= first {", wrong: "if false {",
			catchers: tests{"lagrange/capacity", "TestEvaluateEquals"},
		},
		{
			name: "the least charge misses the end of the window", file: "lagrange/capacity/capacity.go",
			right: ", min(max(job.Due.To, first), last)}", wrong: "}",
			catchers: tests{"lagrange/capacity", "TestEvaluateEquals"},
		},
		{
			name: "a scaled cost is not capped", file: "lagrange/capacity/capacity.go",
			right: "min(cost, saturation>>b.Shift)", wrong: "cost",
			catchers: tests{"lagrange/capacity", "TestMultipliersRuleOutNoCanonicalPlan"},
		},
		{
			name: "a whole bound of the capacity multipliers is rounded up", file: "lagrange/capacity/capacity.go",
			right: "Sub(b.value, big.NewInt(1))", wrong: "Sub(b.value, big.NewInt(0))",
			catchers: tests{"lagrange/capacity", "TestMultipliersRuleOutNoCanonicalPlan"},
		},
		{
			name: "the capacity multipliers delete a place at their gap", file: "network/build.go",
			right: "dual.Least[j] <= gap", wrong: "dual.Least[j] < gap",
			catchers: tests{"network", "TestBuild"},
		},
	}
}

// graphFaults lie in the order rule, the cut rule and the deletions.
func graphFaults() []fault {
	return []fault{
		{
			name: "equal ratios run by falling rank", file: "network/turns.go",
			right: "a%n-b%n", wrong: "b%n-a%n",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "free jobs run by falling rank", file: "network/turns.go",
			right: "return t.free + int32(j)", wrong: "return t.wait - 1 - int32(j)",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "early jobs run by rising ratio", file: "network/turns.go",
			right: "return -job.Alpha", wrong: "return job.Alpha",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "the ratios take the first class's lengths", file: "network/turns.go",
			right: "pre.Classes[i/n].Lengths", wrong: "pre.Classes[0].Lengths",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "the wait comes before the free jobs", file: "network/build.go",
			right: "b.turns.wait, int32(c), Wait", wrong: "b.turns.free - 1, int32(c), Wait",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "the start of a window is no cut", file: "model/presolve.go",
			right: "p.cut(job.Due.From, true)", wrong: "p.Settled = max(p.Settled, job.Due.From)",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "the end of a window is no cut", file: "model/presolve.go",
			right: "p.cut(job.Due.To, false)", wrong: "",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "the start of a break is no cut", file: "model/presolve.go",
			right: "p.cut(b.From, true)", wrong: "",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "a job that crosses a cut by one keeps its turn", file: "network/build.go",
			right: "end > cuts[piece+1]", wrong: "end > cuts[piece+1]+1",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "a crossing job may come before the early ones", file: "network/turns.go",
			right: "t.wait + 1 + int32(len(t.early)) + t.inside", wrong: "t.wait + 1 + t.inside",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "a job may not cost the whole cutoff", file: "network/build.go",
			right: "cost > cutoff ||", wrong: "cost >= cutoff ||",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "a job may start one unit into a break", file: "network/build.go",
			right: "class.Open[stretch].From > start", wrong: "class.Open[stretch].From > start+1",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "a class's only machine must run every job", file: "network/build.go",
			right: "b.model.Machines() == 1", wrong: "len(b.model.Classes[0].Machines) == 1",
			catchers: tests{"network", "TestBuild"},
		},
		{
			name: "an arc at the gap is dropped", file: "network/labels.go",
			right: "return l.ReducedCost[v] <= reduced", wrong: "return l.ReducedCost[v] < reduced",
			catchers: tests{"network", "TestWithin"},
		},
		{
			name: "the reduced cost forgets the ways that skip", file: "network/labels.go",
			right: "before[o.Skip] = min(before[o.Skip], before[v])", wrong: "before[o.Skip] = before[v]",
			catchers: tests{"network", "TestLabels"},
		},
		{
			name: "the bound counts one path for each class", file: "network/labels.go",
			right: "int64(len(g.Model.Classes[c].Machines)) * toGo[root]", wrong: "int64(min(c+1, 1)) * toGo[root]",
			catchers: tests{"network", "TestLabels"},
		},
		{
			name: "a whole bound of the multipliers is rounded up", file: "network/labels.go",
			right: "(l.Bound+reduced-1)", wrong: "(l.Bound+reduced)",
			catchers: tests{"network", "TestLabels"},
		},
		{
			name: "the grid of the multipliers forgets the costs", file: "network/labels.go",
			right: "largest + float64(dearest) + 1", wrong: "largest + 1",
			catchers: tests{"network", "TestRound"},
		},
		{
			name: "a start at the asked time answers no", file: "network/graph.go",
			right: "int64(o.Start) <= q.Value", wrong: "int64(o.Start) < q.Value",
			catchers: tests{"network", "TestAnySeries"},
		},
		{
			name: "the short cut of adjacent dominance forgets releases", file: "network/adjacent.go",
			right: "job.Release <= max(earliest, 0) && ", wrong: "",
			catchers: tests{"network", "TestAdjacentDominance"},
		},
		{
			name: "the short cut of adjacent dominance forgets the next job's dates", file: "network/adjacent.go",
			right: " && job.Slope(earliest+c.length) == c.slope", wrong: "",
			catchers: tests{"network", "TestAdjacentDominance"},
		},
		{
			name: "the short cut of adjacent dominance forgets the last job's dates", file: "network/adjacent.go",
			right: "job.Slope(m.time+p.longest[m.class]-1) == c.slope", wrong: "true",
			catchers: tests{"network", "TestAdjacentDominance"},
		},
		{
			name: "the short cut of adjacent dominance breaks ties by falling rank", file: "network/adjacent.go",
			right: "int(a.job-b.job)", wrong: "int(b.job-a.job)",
			catchers: tests{"network", "TestAdjacentDominance"},
		},
		{
			name: "each of several machines must run the tracked jobs", file: "network/augment.go",
			right: "g.Model.Machines() == 1", wrong: "len(g.Model.Classes) == 1",
			catchers: tests{"network", "TestAugment"},
		},
		{
			name: "augmentation drops a way at the gap", file: "network/augment.go",
			right: "a.reduced > w.gap", wrong: "a.reduced >= w.gap",
			catchers: tests{"network", "TestAugment"},
		},
		{
			name: "augmentation keeps the dearest way to a copy", file: "network/augment.go",
			right: "min(distinct[i].reduced, a.reduced)", wrong: "max(distinct[i].reduced, a.reduced)",
			catchers: tests{"network", "TestAugment"},
		},
		{
			name: "a tracked job may run twice", file: "network/augment.go",
			right: "a.left &^ bit", wrong: "a.left",
			catchers: tests{"network", "TestAugment"},
		},
	}
}

// sweepFaults lie in the rules by which a sweep drops states, and in what it then claims.
func sweepFaults() []fault {
	return []fault{
		{
			name: "a sweep drops a state at the gap", file: "labelling/worker.go",
			right: "taken <= gap", wrong: "taken < gap",
			catchers: tests{"labelling", "TestASweepFinds"},
		},
		{
			name: "a sweep keeps the dearer of two equal states", file: "labelling/merge.go",
			right: "state[reducedWord] < other[reducedWord]", wrong: "state[reducedWord] > other[reducedWord]",
			catchers: tests{"labelling", "TestASweepFinds"},
		},
		{
			name: "a peer's outlook is only its last end", file: "labelling/peers.go",
			right: "forbids(peer, left.ends,", wrong: "forbids(peer, problem.At(left.ends.To),",
			catchers: tests{"labelling", "TestASweepFinds"},
		},
		{
			name: "a beam forgets the states that it cut", file: "labelling/sweep.go",
			right: "return int64(cut)", wrong: "return graph.Never",
			catchers: tests{"labelling", "TestABeam"},
		},
		{
			name: "a sweep that lowered its cutoff claims the first", file: "labelling/sweep.go",
			right: "min(leastCut, s.gap+1)", wrong: "min(leastCut, labels.Gap(cutoff)+1)",
			catchers: tests{"labelling", "TestACrowdedSweep"},
		},
		{
			name: "a state forgets its jobs at their last arc", file: "labelling/layout.go",
			right: "l.spans[k].last > v", wrong: "l.spans[k].last >= v",
			catchers: tests{"labelling", "TestASweepFinds"},
		},
	}
}

// alternativeFaults lie in the sums by which an alternative refutes a state.
func alternativeFaults() []fault {
	all := []fault{
		{name: "an alternative refutes a state at the gap", right: "growth > w.gap-reduced", wrong: "growth >= w.gap-reduced"},
		{name: "an alternative counts the reduced cost twice", right: "growth > w.gap-reduced", wrong: "growth > w.gap-2*reduced"},
		{name: "an alternative forgets all tokens but the highest", right: "range w.tokens {", wrong: "range w.tokens[:1] {"},
		{name: "an alternative's gains keep the old way on", right: "toGo - s.ToGo[v]", wrong: "toGo"},
		{name: "an alternative's moves go by job, not by bit", right: "t.moves[b][slot] = m.moves[j]", wrong: "t.moves[j][slot], _ = m.moves[j], b"},
		{name: "an alternative moves the multipliers of placed jobs", right: "lacking &^= t.usual[slices.Index(s.live, k)]", wrong: ""},
		{name: "an alternative forgets the jobs that a state has placed beyond the usual", right: "sum.subtract(&t.moves[64*k+bits.TrailingZeros64(more)])", wrong: ""},
		{name: "an alternative forgets the jobs that a state lacks beyond the usual", right: "sum.add(&t.moves[64*k+bits.TrailingZeros64(fewer)])", wrong: ""},
		{name: "an alternative forgets the words that are not yet live", right: "range s.unfinished {", wrong: "range s.live {"},
		{name: "an alternative takes the first live word for each", right: "t.usual[slices.Index(s.live, k)]", wrong: "t.usual[0]"},
		{name: "a new alternative keeps the sum of the one that it replaces", right: "\ts.focusAlternatives(v)\n", wrong: ""},
		{name: "a used alternative is not reported", right: "t.noteUse(t.held[i], v)", wrong: ""},
	}
	for i := range all {
		all[i].file, all[i].catchers = "labelling/alternatives.go", tests{"labelling", "TestAlternatives"}
	}
	return all
}

// searchFaults lie in the cutoffs under which a search claims its bounds.
func searchFaults() []fault {
	all := []fault{
		{name: "the helper sweeps a pass's graph beyond its cutoff", file: "search/sweeps.go", right: "helper.limit = limit", wrong: "_ = limit"},
		{name: "a root closes when the bound has only met the cutoff", file: "search/ascent.go", right: "e.bound() > e.cutoff()", wrong: "e.bound() >= e.cutoff()"},
		{name: "a pass claims one more than it has searched", file: "search/tighten.go", right: "claim{e.cutoff() + 1,", wrong: "claim{e.cutoff() + 2,"},
		{name: "a node has the bound of its better child", file: "search/tree.go", right: "min(up.yes.bound, up.no.bound)", wrong: "max(up.yes.bound, up.no.bound)"},
		{name: "a node's proof has its children the other way", file: "search/tree.go", right: "t.yes.prove(bound), t.no.prove(bound)", wrong: "t.no.prove(bound), t.yes.prove(bound)"},
		{name: "a node's sweep passes the aim for which its arcs were fixed", file: "search/sweeps.go", right: "min(c.aim, e.cutoff()), e.exact", wrong: "e.cutoff(), e.exact"},
		{name: "a node keeps only the arcs for its last aim", file: "search/sweeps.go", right: "c.best = swept.best", wrong: "c.best, c.graph = swept.best, swept.graph"},
	}
	for i := range all {
		all[i].catchers = tests{"search", "TestSmallShops|TestNoLimit|TestPassesNever|TestATree"}
	}
	return all
}
