package factories

// prefix gives, for each time, the least cost of some jobs if they must have ended by then. It never rises, has
// no holes, and its last piece is level for ever.
type prefix []piece

var noJobs = prefix{{to: never}}

func (p prefix) least() cost { return p[len(p)-1].value }

// overlaps visits, in order, each span on which two functions both have a piece. The first is moved later by a shift.
func overlaps(a, b []piece, shift time, visit func(from, to time, a, b *piece)) {
	for len(a) > 0 && len(b) > 0 {
		if from, to := max(a[0].from+shift, b[0].from), min(a[0].to+shift, b[0].to); from <= to {
			visit(from, to, &a[0], &b[0])
		}
		if a[0].to+shift < b[0].to {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
}

// then returns, in the memory of buffer, the prefix with one more job, which starts at least a gap after the others.
func (p prefix) then(gap time, job curve, length time, buffer prefix) prefix {
	next := buffer[:0]
	overlaps(p, job, gap, func(from, to time, a, b *piece) {
		next = next.lowered(piece{from + length, to + length, a.at(from-gap) + b.at(from), a.slope + b.slope})
	})
	return next
}

// lowered returns the running minimum of p, which may be empty, and a piece that lies after all that p has seen.
func (p prefix) lowered(sum piece) prefix {
	if sum.slope >= 0 {
		sum.to = sum.from
	}
	if len(p) > 0 {
		level := &p[len(p)-1]
		if sum.at(sum.to) >= level.value {
			return p
		}
		if sum.value >= level.value {
			below := sum.from + time((sum.value-level.value)/-sum.slope) + 1
			sum.from, sum.value = below, sum.at(below)
		}
		level.to = sum.from - 1
	}
	if sum.from < sum.to {
		p = append(p, piece{sum.from, sum.to - 1, sum.value, sum.slope})
	}
	return append(p, piece{from: sum.to, to: never, value: sum.at(sum.to)})
}

// plus returns the prefix of the jobs of both, where those of p must have ended a wait earlier.
func (p prefix) plus(wait time, other prefix) (sum prefix) {
	overlaps(p, other, wait, func(from, to time, a, b *piece) {
		sum = append(sum, piece{from, to, a.at(from-wait) + b.at(from), a.slope + b.slope})
	})
	return sum
}

// orElse returns the lesser of two prefixes at each time. Either may be empty.
func (p prefix) orElse(other prefix) (least prefix) {
	if len(p) == 0 || len(other) > 0 && other[0].from < p[0].from {
		p, other = other, p
	}
	if len(other) == 0 {
		return p
	}
	var last *piece
	take := func(source *piece, from, to time) {
		if from <= to && source == last {
			least[len(least)-1].to = to
		} else if from <= to {
			least, last = append(least, piece{from, to, source.at(from), source.slope}), source
		}
	}
	for i := range p {
		take(&p[i], p[i].from, min(p[i].to, other[0].from-1))
	}
	overlaps(p, other, 0, func(from, to time, a, b *piece) {
		if a.at(from) > b.at(from) {
			a, b = b, a
		}
		cross := to
		if a.at(to) > b.at(to) {
			cross = from + time((b.at(from)-a.at(from))/(a.slope-b.slope))
		}
		take(a, from, cross)
		take(b, cross+1, to)
	})
	return least
}
