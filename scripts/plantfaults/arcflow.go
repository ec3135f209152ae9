package main

func arcflowFaults() []fault {
	const folder = "internal/factory/arcflow"
	var (
		rules    = tests{folder, "TestEachGrid"}
		split    = tests{folder, "TestSplitting"}
		capacity = tests{folder, "TestCapacity"}
		search   = tests{folder, "TestEveryEffort"}
	)
	plant := func(name, file, right, wrong string, catchers tests) fault {
		return fault{name: "arcflow: " + name, file: folder + "/" + file, right: right, wrong: wrong, catchers: catchers}
	}
	return []fault{
		plant("lanes with other changeovers share a class", "classes.go", "appendNumbers(data, int64(time), int64(cost))", "data", rules),
		plant("no lane waits for an early job", "classes.go", "if piece.Slope < 0 {", "if false {", rules),
		plant("no lane waits for a predecessor", "classes.go", "if len(mode.Job.Before) > 0 {", "if false {", rules),
		plant("no lane waits for the end of a break", "classes.go", "kept[i-1].To+1 < piece.From ||", "", rules),
		plant("a cell costs what its first start does", "grid.go", "piece.Least(from, to)", "piece.Least(from, min(from, to))", rules),
		plant("short jobs bridge no changeover", "grid.go", "g.bridge(&c.list[k])", "_ = k", rules),
		plant("a precedence cut counts a cell that reaches past its time", "cuts.go", "g.whollyBy(st.class", "g.partlyBy(st.class", rules),
		plant("a subtour cut forgets idle lanes", "cuts.go", "add(cl.idle[f], from-1, from, -1)", "", rules),
		plant("a subtour cut forgets a job that ends as it opens", "cuts.go", "from-g.rounded[id].length, to, -1", "from-g.rounded[id].length+1, to, -1", rules),
		plant("a subtour cut counts a link that ends after it", "cuts.go", "add(id, from, to-g.rounded[id].length, 1)", "add(id, from, to, 1)", rules),
		plant("fixing drops the plans just below the cutoff", "bound.go", "scaled(cutoff-1)*r.tariff.scale", "scaled(cutoff-2)*r.tariff.scale", rules),
		plant("a job may not start as its predecessor ends", "trim.go", "firstEnd+before.Wait)", "firstEnd+before.Wait+1)", rules),
		plant("a label keeps the price of an open subtour cut", "sweep.go", "slack += cuts[i].price", "", rules),
		plant("a label keeps the price of an open precedence cut", "sweep.go", "slack += e.price(from); from", "from", rules),
		plant("a successor is held too long", "sweep.go", "+e.wait)))", "+e.wait+1)))", rules),
		plant("a job overtakes its predecessor during a changeover", "label.go", "n.routed && n.rounded[a.strand].length > 0", "false", rules),
		plant("a job is in arrears a rank too soon", "arrears.go", "arrear{r + 1,", "arrear{r,", rules),
		plant("arrears count a changeover that a label has made", "arrears.go", "entries[a.to] = 0", "_ = i", rules),
		plant("a label of any family dominates", "sweep.go", "s.network.nodes[v].state, problem", "0, problem", rules),
		plant("a dearer label dominates", "store.go", "problem.Cost(entry[f.setWords+1]) < cost", "problem.Cost(entry[f.setWords+1]) != cost", rules),
		plant("a class has the time of one lane", "capacity.go", "scaled(len(p.list[k].lanes)) * m.until", "m.until", capacity),
		plant("a cell passes the edge of a bucket", "capacity.go", "first|mask, (first+st.length)|mask-st.length)", "first|mask|7)", capacity),
		plant("a cell's first start must follow its predecessors", "capacity.go", "ready <= start+last", "ready <= start+first", capacity),
		plant("branching forgets a side", "branch.go", "p.child(decision{c, 0}), p.child(decision{c, 1})", "p.child(decision{c, 0})", search),
		plant("neighbours change places although others wait for them", "adjacent.go", "len(job.Before)+len(job.After) > 0", "len(job.Before) > 0", split),
		plant("neighbours change places although they wait for others", "adjacent.go", "len(job.Before)+len(job.After) > 0", "len(job.After) > 0", split),
		plant("neighbours change places across a changeover", "adjacent.go", "c.strands[cl.change[family][family]].length == 0", "true", split),
		plant("neither of two like neighbours comes first", "adjacent.go", "a.job-b.job) < 0", "0) < 0", split),
		plant("a job at its best start may not follow idle time", "adjacent.go", "next.cell - 1}) > g.costOf(next)", "next.cell + 1}) < g.costOf(next)", split),
		plant("no idle time follows a job that could wait for free", "adjacent.go", "first + 1}) >= g.costOf", "first + 1}) > g.costOf", split),
		plant("a split network drops the paths that just use up the slack", "split.go", "detour <= b.slack {", "detour < b.slack {", split),
	}
}
