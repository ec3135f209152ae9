package model

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// LastStart returns the latest start of a job on a class in a canonical plan. Were it later, some machine of the class
// would have run out of work before, and the job could move there.
//
// It needs machines that are alike within a class, and jobs that lose nothing by ending sooner from Settled on: no
// changeovers, predecessors, pins or earlier plan.
func (p *Presolved) LastStart(c *Class, j Job) problem.Time {
	return p.Settled + (c.Total-c.Lengths[j])/problem.Time(len(c.Machines))
}

// NeverWaits reports whether all machines are alike, and work without a gap from time 0 in a canonical plan.
func (p *Presolved) NeverWaits() bool { return p.Settled == 0 && len(p.Classes) == 1 }

// FirstEnd returns the earliest time at which a machine that never waits ends in a canonical plan. No job starts after
// that, for the reason of LastStart, so each other machine ends at most one length later.
func (p *Presolved) FirstEnd() problem.Time {
	c := &p.Classes[0]
	longest := slices.Max(c.Lengths)
	return (c.Total+longest)/problem.Time(p.Machines()) - longest
}

// Times returns the times at which a job can start or end on a class in a canonical plan, rising, or nil if there are
// more than most. A run of jobs without a gap would slide one way or the other unless it touched a cut. So each such
// time is a cut plus or minus the sum of some lengths.
//
// It needs costs that are linear between cuts, and jobs that end one length after they start and can follow each other
// at once: no pauses, changeovers or predecessors.
func (p *Presolved) Times(c *Class, most int, work *meter.Meter) []problem.Time {
	var last problem.Time
	for j, length := range c.Lengths {
		if length != problem.Barred {
			last = max(last, p.LastStart(c, Job(j))+length)
		}
	}
	var after, spare []problem.Window
	for _, cut := range p.Cuts {
		after = append(after, problem.At(cut))
	}
	before := slices.Clone(after)
	// The shortest lengths go first, so that the sums soon merge into a few long ranges.
	for _, length := range slices.Sorted(slices.Values(c.Lengths)) {
		if length == problem.Barred {
			continue
		}
		after, spare = union(spare[:0], after, after, length, last), after
		before, spare = union(spare[:0], before, before, -length, last), before
		if max(len(after), len(before)) > most || !work.Spend(10*(len(after)+len(before))) {
			return nil
		}
	}
	var times []problem.Time
	for _, r := range union(spare[:0], after, before, 0, last) {
		if r.To-r.From >= problem.Time(most-len(times)) {
			return nil
		}
		for t := r.From; t <= r.To; t++ {
			times = append(times, t)
		}
	}
	return times
}

// union appends the ranges of a, and those of b shifted, as far as they lie from 0 to last.
func union(out, a, b []problem.Window, shift, last problem.Time) []problem.Window {
	for len(a)+len(b) > 0 {
		var next problem.Window
		if len(b) == 0 || len(a) > 0 && a[0].From <= b[0].From+shift {
			next, a = a[0], a[1:]
		} else {
			next, b = problem.Window{From: b[0].From + shift, To: b[0].To + shift}, b[1:]
		}
		next = problem.Window{From: max(next.From, 0), To: min(next.To, last)}
		switch top := len(out) - 1; {
		case next.From > next.To:
		case top >= 0 && next.From <= out[top].To+1:
			out[top].To = max(out[top].To, next.To)
		default:
			out = append(out, next)
		}
	}
	return out
}

// CompareRatios orders two jobs within a piece: a negative result says that the first runs first. Ratios of slope to
// length fall, and equal ones are left to the ranks.
func CompareRatios(slope1 problem.Weight, length1 problem.Time, slope2 problem.Weight, length2 problem.Time) int {
	sign := cmp.Compare(slope1, 0)
	if other := cmp.Compare(slope2, 0); other != sign {
		return other - sign
	}
	high1, low1 := bits.Mul64(uint64(max(slope1, -slope1)), uint64(length2))
	high2, low2 := bits.Mul64(uint64(max(slope2, -slope2)), uint64(length1))
	return sign * cmp.Or(cmp.Compare(high2, high1), cmp.Compare(low2, low1))
}

// MayFollow reports whether, in a canonical plan, job second can start at the time when job first ends. It cannot if
// exchanging the two is possible, and is cheaper or puts the lower rank first at the same cost.
//
// The exchange must keep the pair within the same time and touch no third job: no changeovers between families, pauses
// or predecessors. Of the limits on a single job it heeds only the release, so a deadline or pin would need a test
// here.
func (p *Presolved) MayFollow(c *Class, first, second Job, at problem.Time) bool {
	a, b := &p.Jobs[first], &p.Jobs[second]
	begin, end := at-c.Lengths[first], at+c.Lengths[second]
	if b.Release > begin {
		return first != second
	}
	kept, exchanged := a.Cost(at)+b.Cost(end), b.Cost(begin+c.Lengths[second])+a.Cost(end)
	return kept < exchanged || kept == exchanged && first < second
}

// MayIdleAfter reports whether, in a canonical plan, the machine can stand idle after a job that ends at a time. It
// cannot if the job would gain by ending later.
//
// This rule and the next need a job that can move by one unit whenever its machine is free and its release allows: no
// changeovers, predecessors, pauses, deadlines or pins.
func (p *Presolved) MayIdleAfter(c *Class, j Job, end problem.Time) bool {
	return p.Jobs[j].Slope(end) >= 0 || !c.IsOpen(end, end+1)
}

// MayIdleBefore reports whether, in a canonical plan, the machine can stand idle before a job that starts at a time. It
// cannot if the job could start earlier at no cost.
func (p *Presolved) MayIdleBefore(c *Class, j Job, start problem.Time) bool {
	return p.Jobs[j].Slope(start+c.Lengths[j]-1) < 0 || start == p.Jobs[j].Release || !c.IsOpen(start-1, start)
}
