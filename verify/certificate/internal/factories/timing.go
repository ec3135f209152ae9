package factories

import (
	"errors"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// mostSplits bounds how deep the ranges of one node's starts are split.
const mostSplits = 1 << 12

// span is the first and the last start of a job.
type span struct{ first, last time }

func (n *node) wholeRanges() []span {
	ranges := make([]span, len(n.runs))
	for j := range ranges {
		ranges[j] = span{n.runs[j].early, n.runs[j].last}
	}
	return ranges
}

// timing checks the steps of a node that has placed all jobs, for the tidy plan's starts within some ranges. The first word
// of the first step is read.
func (s *search) timing(step string, ranges []span, refuted bool, depth int) (err error) {
	for ; err == nil; step, err = s.NextStep() {
		refuted = refuted || !s.narrow(ranges) || s.timeApart(ranges) > s.aim
		switch step {
		case "until", "from":
			err = s.split(step == "until", ranges, refuted, depth)
		case "flows":
			return s.readFlows(ranges, refuted)
		case "closed":
			if !refuted {
				return errOpen
			}
			return s.EndLine()
		default:
			return errors.New("there is no such step here")
		}
		if err != nil {
			break
		}
	}
	return err
}

// split checks the timings in which a job starts until a time, or from it on, and leaves the others in the ranges.
func (s *search) split(until bool, ranges []span, refuted bool, depth int) error {
	job, err := s.readJob()
	if err != nil {
		return err
	}
	number, err := s.LastNumber(0, int64(s.horizon))
	if err != nil {
		return err
	}
	if depth == mostSplits {
		return errors.New("the starts are split too deep")
	}
	part, at := slices.Clone(ranges), time(number)
	if first, rest := &part[job.index], &ranges[job.index]; until {
		first.last, rest.first = min(first.last, at), max(rest.first, at+1)
	} else {
		first.first, rest.last = max(first.first, at), min(rest.last, at-1)
	}
	step, err := s.NextStep()
	if err == nil {
		err = s.hold(16 * len(part))
	}
	if err == nil {
		err = s.timing(step, part, refuted, depth+1)
	}
	s.held -= int64(16 * len(part))
	return err
}

// narrow makes both the first and the last starts a timing that keeps all rules, or returns false if there is none.
func (n *node) narrow(ranges []span) bool {
	for _, job := range slices.Backward(n.placed) {
		r, own := &n.runs[job.index], &ranges[job.index]
		if own.last = r.fitBack(own.last, r.length); own.last < own.first {
			return false
		}
		if r.prior != nil {
			prior := &ranges[r.prior.job.index]
			prior.last = min(prior.last, own.last-r.change.time-r.prior.length)
		}
		for _, before := range job.before {
			other := &ranges[before.index]
			other.last = min(other.last, n.runs[before.index].endingBy(r.real(own.last)-before.wait))
		}
	}
	for _, job := range n.placed {
		r, own := &n.runs[job.index], &ranges[job.index]
		if own.first = n.earliest(r, own.first, func(r *run) time { return ranges[r.job.index].first }); own.first > own.last {
			return false
		}
		own.last = min(own.last, n.earliest(r, max(own.first, r.settled()), func(r *run) time { return ranges[r.job.index].last }))
	}
	return true
}

// timeApart returns the least cost within narrowed ranges, if each lane is timed alone.
func (n *node) timeApart(ranges []span) cost {
	lanes := slices.Repeat([]prefix{noJobs}, len(n.fronts))
	for _, job := range n.placed {
		r := &n.runs[job.index]
		lanes[r.lane.index] = n.extend(lanes[r.lane.index], r, ranges[job.index].first, ranges[job.index].last, atCost, nil)
	}
	sum := n.paid
	for _, p := range lanes {
		sum += p.least()
	}
	return sum
}

// readFlows closes some ranges by a multiplier for each rule that one job starts a lag after another.
func (s *search) readFlows(ranges []span, refuted bool) error {
	value, slopes := wide(s.paid), make([]exact.Int, len(s.jobs))
	for j := range s.runs {
		r := &s.runs[j]
		flows, err := numbers[int64](s.Reader, 1+len(r.before), 0, math.MaxInt64)
		if err != nil {
			return err
		}
		carry := func(from *run, lag time, flow int64) {
			i := from.job.index
			value, slopes[i], slopes[j] = value.Add(exact.Product(flow, int64(lag))), slopes[i].Add(wide(flow)), slopes[j].Sub(wide(flow))
		}
		if r.prior != nil {
			carry(r.prior, r.prior.length+r.change.time, flows[0])
		}
		for k := 0; k < len(r.before) && !refuted; k++ {
			other, last := &s.runs[r.before[k].index], ranges[j].last
			// Real time runs ahead of working time by an amount that never falls.
			first := ranges[other.job.index].first
			lag := other.end(first) - first + r.before[k].wait - (r.real(last) - last)
			if r.equals(other.clock) {
				lag = max(lag, other.length)
			}
			carry(other, lag, flows[k+1])
		}
	}
	for j := 0; j < len(s.runs) && !refuted; j++ {
		s.buffer = s.runs[j].curve(ranges[j].first, ranges[j].last, atCost, s.buffer)
		at := func(p *piece, t time) exact.Int { return wide(p.at(t)).Add(slopes[j].Times(int64(t))) }
		least := at(&s.buffer[0], s.buffer[0].from)
		for _, p := range s.buffer {
			least = exact.Min(least, exact.Min(at(&p, p.from), at(&p, p.to)))
		}
		value = value.Add(least)
	}
	if !refuted && !value.Above(wide(s.aim)) {
		return errOpen
	}
	return s.EndLine()
}
