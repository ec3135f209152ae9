package arcflow

import "slices"

// arrear says that from a rank on, every way to run the job of a bit makes at least some detour. A path's detours add
// up, so a label owes the arrears of all the jobs that it lacks.
type arrear struct {
	from   rank
	bit    int32
	detour scaled
}

// findArrears takes what readJobs returns.
func (l *labelling) findArrears(latest []rank) {
	n := l.network
	entries := slices.Repeat([]scaled{noPath}, len(n.nodes)) // the least detour by which a move comes to a ready node
	least := slices.Repeat([]scaled{noPath}, len(l.tasks))
	for v := range n.sink() {
		at := n.nodes[v]
		if at.ready && at.class != loose {
			continue
		}
		arcs, costs := l.tariff.of(n, v)
		for i, a := range arcs {
			detour := costs[i] + l.toSink[a.to] - l.toSink[v]
			if at.ready {
				bit := l.bitOf[n.strands[a.strand].job]
				least[bit] = min(least[bit], entries[v]+detour)
			} else if entries[a.to] = min(entries[a.to], detour); at.class != loose && l.stopsAt(a) {
				entries[a.to] = 0
			}
		}
		if !l.work.Spend(10 + 5*len(arcs)) {
			return
		}
	}
	visit := func(v nodeID, r rank) {
		if !n.nodes[v].ready || latest[v] != r {
			return
		}
		arcs, costs := l.tariff.of(n, v)
		for i, a := range arcs {
			j := n.strands[a.strand].job
			bit := l.bitOf[j]
			if detour := entries[v] + costs[i] + l.toSink[a.to] - l.toSink[v] + l.values[j] - l.tasks[bit].reward; detour < least[bit] {
				l.arrears, least[bit] = append(l.arrears, arrear{r + 1, int32(bit), least[bit]}), detour
			}
		}
	}
	for r, v := range slices.Backward(l.byRank[:len(l.byRank)-1]) {
		visit(v, rank(r))
		for _, a := range n.out(v) {
			visit(a.to, rank(r))
		}
		if !l.work.Spend(30 + 20*len(n.out(v))) {
			return
		}
	}
	for bit, detour := range least {
		l.arrears = append(l.arrears, arrear{0, int32(bit), detour})
	}
	slices.Reverse(l.arrears)
}
