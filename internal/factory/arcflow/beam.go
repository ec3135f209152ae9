package arcflow

// beams is how far a root's beam searches have got. Each is wider than the last.
type beams struct {
	width    int // of the last, or negative once no wider one is worth a try
	failures int // since the last that found a better plan
	// spent is the work of those that found nothing, and next that of the one to come.
	spent, next int
}

// beam looks for a better plan, for as long as the beams' work stays within a share of all work. That shrinks as they fail.
func (s *search) beam(root *part, b *beams) {
	const firstWidth, growth = 100, 4
	var l *labelling
	for b.width >= 0 && !s.done(root) && s.rootLabelling > 0 {
		budget := 2*(int(s.work.Total())-b.spent)/max(b.failures-1, 2) - b.spent
		if b.next > budget {
			return
		}
		if l == nil {
			if l = newLabelling(root.network, root.multipliers, s.work); l == nil {
				return
			}
		}
		b.width = max(growth*b.width, firstWidth)
		began, cutoff := s.work.Total(), s.cutoff()
		result := l.run(cutoff, b.width, s.roomBeside(root), max(3*b.next, budget))
		work := int(s.work.Total() - began)
		if b.next, b.failures = 3*work, b.failures+1; result.wishes != nil && s.offer(s.dispatch(result.wishes)) < cutoff {
			b.failures = 0
		} else {
			b.spent += work
		}
		if !result.finished || result.labels < b.width {
			b.width = -1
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
