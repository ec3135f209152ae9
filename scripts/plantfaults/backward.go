package main

// backwardFaults lie in the search from the machines' ends.
func backwardFaults() []fault {
	const ends = "labelling/ends.go"
	graph, sweep, peers := tests{"network", "TestAReversedGraph"}, tests{"labelling", "TestABackwardSweep"}, tests{"model", "TestCanonicalPlansKeepToTheRuleOfPeers"}
	return []fault{
		{
			name: "backward: machines end too close together", file: "model/dominance.go",
			right: "problem.Time(p.Machines()) - longest", wrong: "problem.Time(p.Machines()) - longest + 2", catchers: graph,
		},
		{
			name: "backward: a path cannot have skipped an arc", file: "network/reverse.go",
			right: "into[o.Skip] = into[v]; ", wrong: "", catchers: graph,
		},
		{
			name: "backward: adjacent dominance takes a pair in the path's order", file: "network/adjacent.go",
			right: "last, next = next, last; last == Stop", wrong: "next == Stop", catchers: graph,
		},
		{
			name: "backward: adjacent dominance sorts as it does forward", file: "network/adjacent.go",
			right: "a, b = b, a", wrong: "_ = a", catchers: graph,
		},
		{
			name: "backward: no two machines end together", file: ends,
			right: "choose(i, left-1,", wrong: "choose(i+1, left-1,", catchers: sweep,
		},
		{
			name: "backward: an ending at the gap is dropped", file: ends,
			right: "rest[total-one.time] > gap", wrong: "rest[total-one.time] >= gap", catchers: sweep,
		},
		{
			name: "backward: a beam forgets the endings that it cut", file: ends,
			right: "return all + 1,", wrong: "return s.gap + 1,", catchers: sweep,
		},
		{
			name: "backward: earlier peers that tie run by falling rank", file: "model/peers.go",
			right: "start, j < peer)", wrong: "start, j > peer)", catchers: peers,
		},
		{
			name: "backward: a peer is moved before its release", file: "model/peers.go",
			right: "Release <= ends.From-length", wrong: "Release <= ends.From", catchers: peers,
		},
	}
}
