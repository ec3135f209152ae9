package arcflow

// beam looks for a better plan by wider and wider beam searches. One that finds it does not count against the budget.
func (s *search) beam(p *part, budget int) {
	if budget == 0 || s.done(p) {
		return
	}
	l := newLabelling(p.network, p.multipliers, s.work)
	for width, work := 100, 0; l != nil && 3*work < budget && !s.done(p); width *= 4 {
		began, cutoff := s.work.Total(), s.cutoff()
		result := l.run(cutoff, width, s.roomBeside(p), budget)
		if work = int(s.work.Total() - began); result.wishes == nil || s.offer(s.dispatch(result.wishes)) >= cutoff {
			budget -= work
		}
		if !result.finished || result.labels < width {
			return
		}
	}
}

// beam makes a sweep a heuristic. It counts the waiting labels by their slack, and admits about the best width.
type beam struct {
	width  int
	unit   scaled
	counts [1024]int32
	// The counts from floor on add up to above.
	floor, above int
}

func newBeam(width int, mostSlack scaled) *beam {
	b := &beam{width: width}
	b.unit = max(mostSlack, 0)/scaled(len(b.counts)) + 1
	return b
}

// least is the slack that a label needs. Without a beam, it is 0.
func (b *beam) least() scaled {
	if b == nil {
		return 0
	}
	return scaled(b.floor) * b.unit
}

// count notes that a label with some slack has come, or with a change of −1 that it has gone.
func (b *beam) count(slack scaled, change int) {
	if b == nil {
		return
	}
	bin := int(min(slack/b.unit, scaled(len(b.counts)-1)))
	if b.counts[bin] += int32(change); bin >= b.floor {
		b.above += change
	}
	for b.above-int(b.counts[b.floor]) >= b.width {
		b.above -= int(b.counts[b.floor])
		b.floor++
	}
	for b.above < b.width && b.floor > 0 {
		b.floor--
		b.above += int(b.counts[b.floor])
	}
}
