package factories

import (
	"cmp"
	"errors"
	"slices"
)

// label is what a node's placed jobs can surely do: leave the lanes that are still of use as the prefixes say, for that
// cost plus a base, and make each open job ready in time.
type label struct {
	open     []bool // by job
	base     cost
	families []int // these two are by the lanes that live returns
	prefixes []prefix
	ready    []time // by job, and nil without precedence
}

func (l *label) bytes() int {
	size := 160 + len(l.open) + 8*len(l.ready)
	for _, p := range l.prefixes {
		size += 32 + 32*len(p)
	}
	return size
}

// live returns the lanes that an open job can use. Twins stand together, in an order that makes like nodes match.
func (n *node) live() (live []*lane) {
	for _, l := range n.m.lanes {
		if slices.ContainsFunc(l.options, func(o *option) bool { return n.isOpen(o.job) }) {
			live = append(live, l)
		}
	}
	slices.SortStableFunc(live, func(a, b *lane) int {
		return cmp.Or(n.fronts[a.index].twin-n.fronts[b.index].twin, n.family(a)-n.family(b), cmp.Compare(n.free(a), n.free(b)))
	})
	return live
}

// label describes the present node. Precedence ties the lanes' timings together, so with it only the earliest one counts.
func (n *node) label() *label {
	l := &label{open: make([]bool, len(n.runs)), base: n.placedCost()}
	for j := range n.runs {
		l.open[j] = n.runs[j].option == nil
	}
	for _, lane := range n.live() {
		p := prefix{{from: n.free(lane), to: never}}
		if !n.linked {
			p = slices.Clone(upTo(n.fronts[lane.index].tail))
		}
		l.families, l.prefixes, l.base = append(l.families, n.family(lane)), append(l.prefixes, p), l.base-p.least()
	}
	if n.linked {
		l.base, l.ready = n.paid, make([]time, len(n.runs))
		for j := range n.runs {
			if r := &n.runs[j]; !l.open[j] {
				l.base += r.cost(r.real(r.early), r.firstEnd)
			} else {
				l.ready[j] = n.readyByPlaced(&n.m.jobs[j])
			}
		}
	}
	return l
}

// readyByPlaced returns the real time at which the placed predecessors of a job, at their earliest, let it start.
func (n *node) readyByPlaced(j *job) (ready time) {
	for _, before := range j.before {
		if !n.isOpen(before.job) {
			ready = max(ready, n.runs[before.index].firstEnd+before.wait)
		}
	}
	return ready
}

// readLike closes the present node by one that is closed already.
func (s *search) readLike() error {
	number, err := s.LastNumber(1, int64(len(s.kept)))
	if err != nil {
		return err
	}
	old := s.kept[number-1]
	if old == nil {
		return errors.New("that node is not closed yet")
	}
	for j := range s.jobs {
		job, free := &s.jobs[j], never
		if old.open[j] != s.isOpen(job) {
			return errors.New("that node has placed other jobs")
		}
		for i := 0; s.linked && old.open[j] && i < len(job.options); i++ {
			free = min(free, job.options[i].real(s.free(job.options[i].lane)))
		}
		if s.linked && old.ready[j] > max(free, job.release, s.readyByPlaced(job)) {
			return errors.New("that node makes a job ready later")
		}
	}
	excess := old.base - s.placedCost()
	for i, lane := range s.live() {
		was, is := old.prefixes[i], upTo(s.fronts[lane.index].tail)
		if old.families[i] != s.family(lane) || was[0].from > is[0].from {
			return errors.New("that node leaves a machine later, or with another family")
		}
		most := -endless
		overlaps(was, is, 0, func(from, to time, a, b *piece) { most = max(most, a.at(from)-b.at(from), a.at(to)-b.at(to)) })
		excess += most + is.least()
	}
	if excess > 0 {
		return errors.New("that node may cost more")
	}
	return nil
}
