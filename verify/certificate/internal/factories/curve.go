package factories

import "math"

// endless is the value of a function where it has no piece.
const endless cost = math.MaxInt64

// piece is linear from one whole time to another, both included.
type piece struct {
	from, to     time
	value, slope cost
}

func (p *piece) at(t time) cost { return p.value + p.slope*cost(t-p.from) }

// least returns the least value on a part of the piece.
func (p *piece) least(from, to time) cost { return min(p.at(from), p.at(to)) }

// curve is a function by its pieces, in order. There may be holes between them.
type curve []piece

// leastFrom returns the least value from a time on.
func (c curve) leastFrom(t time) cost {
	least := endless
	for i := range c {
		if p := &c[i]; p.to >= t {
			least = min(least, p.least(max(p.from, t), p.to))
		}
	}
	return least
}

// upTo returns the first and the last time with a value of at most limit. If there is none, first is the greater.
func (c curve) upTo(limit cost) (first, last time) {
	first, last = never, -1
	for _, p := range c {
		switch start, end := p.value, p.at(p.to); {
		case min(start, end) > limit:
		case start > limit:
			first, last = min(first, p.to-time((limit-end)/-p.slope)), p.to
		case end > limit:
			first, last = min(first, p.from), p.from+time((limit-start)/p.slope)
		default:
			first, last = min(first, p.from), p.to
		}
	}
	return first, last
}

// tariff turns a job's cost into a multiple of it, plus some bends.
type tariff struct {
	scale cost
	bends []bend
}

// bend is a function of a job's real start or end. It is 0 at its knee, and has one slope on each side.
type bend struct {
	ofEnd         bool
	knee          time
	before, after cost
}

// past returns how far a job lies after the knee.
func (b bend) past(start, end time) time {
	if b.ofEnd {
		return end - b.knee
	}
	return start - b.knee
}

// sides returns the bend's values before and after the knee, at a distance from it.
func (b bend) sides(past time) (before, after cost) {
	return b.before * cost(min(past, 0)), b.after * cost(max(past, 0))
}

var atCost = tariff{scale: 1}

// curve returns, in the memory of buffer, what the job pays for each start from first to last that crosses no break.
func (o *option) curve(first, last time, t tariff, buffer curve) curve {
	pays := func(start, end time) cost {
		value := t.scale * o.cost(start, end)
		for _, b := range t.bends {
			before, after := b.sides(b.past(start, end))
			value += before + after
		}
		return value
	}
	own, c := []bend{{ofEnd: true, knee: o.due.From}, {ofEnd: true, knee: o.due.To}, {knee: o.previous}}, buffer[:0]
	for from := o.fit(first, o.length); from <= last; from = o.fit(c[len(c)-1].to+1, o.length) {
		start, end := o.real(from), o.end(from)
		room := min(last-from, o.closes(start)-1-start, o.closes(end-1)-end)
		for _, bends := range [...][]bend{own, t.bends} {
			for _, b := range bends {
				if past := b.past(start, end); past < 0 {
					room = min(room, -past)
				}
			}
		}
		p := piece{from: from, to: from + room, value: pays(start, end)}
		if room > 0 {
			p.slope = pays(start+1, end+1) - p.value
		}
		c = append(c, p)
	}
	return c
}
