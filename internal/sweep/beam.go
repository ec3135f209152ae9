package sweep

import "slices"

// narrow cuts the current layer down to about its s.beam best states, and lowers s.dropped to the least excess cut.
func (s *Sweeper) narrow() {
	states := s.now.states
	var sample [128]float64
	for i := range sample {
		sample[i] = states[i*len(states)/len(sample)].excess
	}
	slices.Sort(sample[:])
	threshold := sample[s.beam*len(sample)/len(states)]
	s.dropped = min(s.dropped, threshold)

	ties, kept, groups := s.beam, int32(0), s.now.groups[:0]
	for _, g := range s.now.groups {
		begin := kept
		for _, st := range states[g.begin:g.end] {
			if st.excess == threshold {
				ties--
			}
			if st.excess < threshold || st.excess == threshold && ties >= 0 {
				states[kept] = st
				kept++
			}
		}
		if g.begin, g.end = begin, kept; kept > begin {
			groups = append(groups, g)
		}
	}
	s.work += 3000 + 5*int64(len(states))
	s.now.states, s.now.groups = states[:kept], groups
}
