package sweep

import "slices"

// narrow cuts the current layer down to about its s.beam most promising states, and lowers s.dropped to the least
// excess that one of those cut could reach.
func (s *Sweeper) narrow(st *stage) {
	states := s.now.states
	s.totals = s.totals[:0]
	for i := range s.now.groups {
		g := &s.now.groups[i]
		outlook := s.outlookOf(st, g)
		for k := g.begin; k < g.end; k++ {
			s.totals = append(s.totals, outlook.total(&states[k]))
		}
	}
	var sample [128]float64
	for i := range sample {
		sample[i] = s.totals[i*len(states)/len(sample)]
	}
	slices.Sort(sample[:])
	threshold := sample[s.beam*len(sample)/len(states)]
	s.dropped = min(s.dropped, threshold)

	ties, kept, groups := s.beam, int32(0), s.now.groups[:0]
	for _, g := range s.now.groups {
		begin := kept
		for k := g.begin; k < g.end; k++ {
			if s.totals[k] == threshold {
				ties--
			}
			if s.totals[k] < threshold || s.totals[k] == threshold && ties >= 0 {
				states[kept] = states[k]
				kept++
			}
		}
		if g.begin, g.end = begin, kept; kept > begin {
			groups = append(groups, g)
		}
	}
	s.work += 3000 + 8*int64(len(states))
	s.now.states, s.now.groups = states[:kept], groups
}
