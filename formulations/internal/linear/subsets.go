package linear

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// addSubsetRows adds the rows that keep one side's jobs from overlapping, one for every set S of jobs:
//
//	(Q1) Σ_{j∈S} p_j e_j ≥ Σ_{i<j∈S} p_i p_j both(i,j)
//	(Q2) Σ_{j∈S} p_j t_j ≥ Σ_{i<j∈S} p_i p_j neither(i,j) + Σ_{j∈S} p_j² (1 − δ_j)
func (f *partition) addSubsetRows(name string, s *side) {
	var graph network
	rows := func(yield func(lp.Row) bool) { f.supersets(s, nil, 0, yield) }
	byRatio := Family{Name: name + "_by_ratio", Use: Late, Separate: func(point []float64, sink branchcut.Sink) {
		f.separateByRatio(s, point, sink)
	}}
	exact := Family{Name: name, Use: Last, Rows: rows, Separate: func(point []float64, sink branchcut.Sink) {
		f.separateByMinimumCut(s, &graph, point, sink)
	}}
	if f.variant == Projected {
		byRatio.Use, exact.Use = AtIntegers, AtIntegersLast
		exact.Separate = func(point []float64, sink branchcut.Sink) { f.separateBySorting(s, point, sink) }
	}
	f.add(exact)
	f.add(byRatio)
}

// separateByRatio offers the prefixes of the side's ratio order, with a marked job in front. The right sides are
// supermodular in S, so for given δ and x these are the rows that bind, and they spare most rounds of exact separation.
func (f *partition) separateByRatio(s *side, point []float64, sink branchcut.Sink) {
	jobs := f.jobsOn(s, point)
	if f.gamma != nil && !s.isEarly {
		marked := f.mostMarked(point)
		if at := slices.Index(jobs, marked); at > 0 && point[f.gamma[marked]] > 0.5 {
			copy(jobs[1:], jobs[:at])
			jobs[0] = marked
		}
	}
	f.offerPrefixes(s, jobs, sink)
}

// supersets yields the row of each set that extends the given one by jobs from next on.
func (f *partition) supersets(s *side, set []int, next int, yield func(lp.Row) bool) bool {
	for j := next; j < f.n; j++ {
		larger := append(set, j)
		if !yield(f.subsetRow(s, larger)) || !f.supersets(s, larger, j+1, yield) {
			return false
		}
	}
	return true
}

// subsetRow returns (Q1) or (Q2) for a set. Without x, the row has z_i + z_j − 1 for both(i,j) or neither(i,j), with z
// the share on the side: the least that (15) and (16) allow.
func (f *partition) subsetRow(s *side, set []int) lp.Row {
	var load, products float64
	for _, j := range set {
		products += load * f.p[j]
		load += f.p[j]
	}
	onPartners, bound := 1.0, -products
	if f.variant != Projected {
		onPartners, bound = 0.5, 0
		for k, j := range set {
			for _, i := range set[:k] {
				f.row.plus(f.p[i]*f.p[j]/2, f.x[pairIndex(min(i, j), max(i, j))])
			}
		}
	}
	for _, j := range set {
		onShare := onPartners * f.p[j] * (load - f.p[j])
		f.row.plus(f.p[j], s.distance[j])
		if s.isEarly {
			f.row.plus(-onShare, f.delta[j])
		} else {
			onShare += f.p[j] * f.p[j]
			f.row.plus(onShare, f.delta[j])
			bound += onShare
		}
	}
	return f.row.atLeast(bound)
}

// separateByMinimumCut offers the smallest and the largest of the most violated sets. Twice the violation of S is
// Σ_{i<j∈S} q_ij + Σ_{j∈S} c_j, where (15) and (16) make q_ij ≥ 0. With k_j = 2c_j + Σ_i q_ij, that is greatest on the
// source side of a minimum cut in the graph with edges q_ij, supply k_j where that is positive, and else demand −k_j.
func (f *partition) separateByMinimumCut(s *side, graph *network, point []float64, sink branchcut.Sink) {
	graph.reset(f.n)
	for j := range f.n {
		c := -2 * f.p[j] * point[s.distance[j]]
		if !s.isEarly {
			c += 2 * f.p[j] * f.p[j] * s.share(point[f.delta[j]])
		}
		graph.supply[j] = 2 * c
	}
	for i, j := range pairs(f.n) {
		if q := 2 * f.p[i] * f.p[j] * f.together(s, point, i, j); q > 0 {
			graph.connect(i, j, q)
			graph.supply[i] += q
			graph.supply[j] += q
		}
	}
	smallest, largest := graph.minimumCuts(sink.Spend)
	if len(smallest) > 0 && sink.Offer(f.subsetRow(s, smallest)) && len(largest) > len(smallest) {
		sink.Offer(f.subsetRow(s, largest))
	}
}

// separateBySorting is exact where δ is integer. The rows are then Queyranne's for the jobs on the side, and a most
// violated set is a prefix of them in order of their far ends.
func (f *partition) separateBySorting(s *side, point []float64, sink branchcut.Sink) {
	farEnd := func(j int) float64 {
		if s.isEarly {
			return point[s.distance[j]] + f.p[j]
		}
		return point[s.distance[j]]
	}
	jobs := f.jobsOn(s, point)
	slices.SortStableFunc(jobs, func(i, j int) int { return cmp.Compare(farEnd(i), farEnd(j)) })
	f.offerPrefixes(s, jobs, sink)
}

// jobsOn returns the jobs with a share on a side, in ratio order.
func (f *partition) jobsOn(s *side, point []float64) []int {
	const noise = 1e-6
	return slices.DeleteFunc(slices.Clone(s.order), func(j int) bool { return s.share(point[f.delta[j]]) < noise })
}

func (f *partition) offerPrefixes(s *side, jobs []int, sink branchcut.Sink) {
	for k := range jobs {
		if !sink.Spend(plugin.Work(10*k)) || !sink.Offer(f.subsetRow(s, jobs[:k+1])) {
			return
		}
	}
}
