package shops

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// peers returns for each job those with its length, itself among them, if all have that length on every machine.
func (m *model) peers() [][]rank {
	ofLength, peers := map[problem.Time][]rank{}, make([][]rank, len(m.jobs))
	for j, length := range m.classes[0].lengths {
		if !slices.ContainsFunc(m.classes, func(c class) bool { return c.lengths[j] != length }) {
			ofLength[length] = append(ofLength[length], rank(j))
		}
	}
	for _, group := range ofLength {
		for _, j := range group {
			peers[j] = group
		}
	}
	return peers
}

// outranks reports whether no tidy plan runs a job from start to end while a peer of it ends in a window.
func (m *model) outranks(peer rank, ends problem.Window, j rank, start, end problem.Time) bool {
	a, b := &m.jobs[j], &m.jobs[peer]
	if ends.From <= end || start < b.release {
		return false
	}
	// The saving is concave between the peer's dates, so it is least at one of them or at an edge of the window.
	for _, at := range [...]problem.Time{ends.From, ends.To, b.due.From, b.due.To} {
		at = min(max(at, ends.From), ends.To)
		if saving := a.cost(end) - a.cost(at) + b.cost(at) - b.cost(end); saving < 0 || saving == 0 && j < peer {
			return false
		}
	}
	return true
}

// findForerunners notes at each offer the peers that outrank its job at all their offers on lower nodes.
func (s *sweeper) findForerunners() error {
	m, peers := s.model, s.model.peers()
	ends := slices.Repeat([]problem.Window{{From: math.MaxInt64}}, len(m.jobs)) // of each job's offers so far
	for v := firstOffer; int(v) < len(s.offers); v++ {
		o := &s.offers[v]
		if o.job < 0 || len(peers[o.job]) < 2 {
			continue
		}
		end := o.start + m.classes[o.class].lengths[o.job]
		ends[o.job] = problem.Window{From: min(ends[o.job].From, end), To: max(ends[o.job].To, end)}
		for _, peer := range peers[o.job] {
			if w := ends[peer]; w.From <= w.To && m.outranks(peer, w, o.job, o.start, end) {
				s.forerunners[int(v)*s.words+int(peer/64)] |= 1 << (peer % 64)
			}
		}
		if err := s.limits.Err(); err != nil {
			return err
		}
	}
	return nil
}

// followsForerunners reports whether a state has run every forerunner of an offer.
func (s *sweeper) followsForerunners(st state, v node) bool {
	for w, left := range s.left(st) {
		if left&s.forerunners[int(v)*s.words+w] != 0 {
			return false
		}
	}
	return true
}
