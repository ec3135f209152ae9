// Package retime finds the cheapest starts for given sequences of a factory.
//
// Where no job gains by waiting, the earliest starts are the answer. Otherwise each lane is timed alone, by dynamic
// programming over piecewise linear functions, which is the answer if it keeps the precedences. Failing that, a convex
// relaxation is solved as the dual of a minimum-cost flow. Pauses and breaks can make that fall short, and then branch
// and bound splits the range of a job's start where its shift changes.
package retime

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
)

// Time returns the cheapest starts and their cost without changeovers, or nil if none cost less than cutoff. If the
// meter stops it, they are the best that it found. Otherwise the log, which may be nil, gains the proof that none are cheaper.
func (s *Sequences) Time(cutoff problem.Cost, log *steps.Log, work *meter.Meter) ([]problem.Time, problem.Cost) {
	n := len(s.Modes)
	t := timer{Sequences: s, meter: work, log: log, cutoff: cutoff, prefixes: make([]piecewise.Prefix, n), followed: make([]bool, n)}
	root := ranges{make([]problem.Time, n), make([]problem.Time, n)}
	for j, mode := range s.Modes {
		root.last[j] = mode.Last(mode.Job.LastEnd)
		if s.Prior[j] != None {
			t.followed[s.Prior[j]] = true
		}
	}
	t.visit(root, true)
	return t.best, t.cutoff
}

type timer struct {
	*Sequences
	meter    *meter.Meter
	log      *steps.Log
	best     []problem.Time
	cutoff   problem.Cost
	followed []bool // by another job on its lane
	prefixes []piecewise.Prefix
	curve    piecewise.Curve
}

// ranges hold the first and the last start of each job.
type ranges struct{ first, last []problem.Time }

func (r ranges) clone() ranges { return ranges{slices.Clone(r.first), slices.Clone(r.last)} }

func (t *timer) visit(r ranges, isRoot bool) {
	if !t.narrow(r) {
		t.log.Add(steps.Closed)
		return
	}
	starts, bound := t.timeApart(r)
	if bound < t.cutoff {
		t.offer(starts)
	}
	if bound >= t.cutoff || !t.meter.Spend(300*len(starts)) {
		t.log.Add(steps.Closed)
		return
	}
	starts, costs, net := t.relax(r)
	t.offer(starts)
	var relaxed problem.Cost
	for _, cost := range costs {
		relaxed += cost
	}
	if t.meter.Stopped() || relaxed >= t.cutoff {
		t.logFlows(net)
		return
	}
	if isRoot && t.best != nil {
		t.polish(r)
	}
	j := t.culprit(r, starts, costs)
	near, far := r.clone(), r
	if first, last := t.Modes[j].Rigid(starts[j]); last < r.last[j] {
		near.last[j], far.first[j] = last, last+1
		t.log.Add(steps.Until, int64(j)+1, int64(last))
	} else {
		near.first[j], far.last[j] = first, first-1
		t.log.Add(steps.From, int64(j)+1, int64(first))
	}
	// A proof has gone on to the near part, so it must close the far one too.
	if t.visit(near, false); (max(bound, relaxed) < t.cutoff || t.log != nil) && !t.meter.Stopped() {
		t.visit(far, false)
	}
}

// narrow makes both the first and the last starts a sound timing, or returns false if there is none. It also drops the
// starts that are later than a job wishes and than any job before it could force.
func (t *timer) narrow(r ranges) bool {
	for _, j := range slices.Backward(t.Order) {
		mode := t.Modes[j]
		r.last[j] = mode.FitBack(r.last[j])
		if r.last[j] < r.first[j] {
			return false
		}
		if prior := t.Prior[j]; prior != None {
			r.last[prior] = min(r.last[prior], r.last[j]-t.Gap[j]-t.Modes[prior].Length)
		}
		for _, before := range mode.Job.Before {
			r.last[before.Job] = min(r.last[before.Job], t.Modes[before.Job].EndingBy(mode.RealStart(r.last[j])-before.Wait))
		}
	}
	for _, j := range t.Order {
		if r.first[j] = t.Earliest(j, r.first[j], r.first); r.first[j] > r.last[j] {
			return false
		}
		r.last[j] = min(r.last[j], t.Earliest(j, max(r.first[j], t.Modes[j].Settled()), r.last))
	}
	return true
}

// timeApart returns the cheapest starts of each lane alone, and their cost.
func (t *timer) timeApart(r ranges) ([]problem.Time, problem.Cost) {
	empty := piecewise.Empty()
	for _, j := range t.Order {
		before := empty
		if t.Prior[j] != None {
			before = t.prefixes[t.Prior[j]]
		}
		t.curve = t.Modes[j].Curve(r.first[j], r.last[j], lanes.AtCost, t.curve)
		t.prefixes[j] = before.Then(t.Gap[j], t.curve, t.Modes[j].Length, t.prefixes[j])
		t.meter.Spend(20 * (len(t.curve) + len(before)))
	}
	starts := make([]problem.Time, len(t.Modes))
	var cost problem.Cost
	for last, followed := range t.followed {
		if followed {
			continue
		}
		cost += t.prefixes[last].Least()
		for j, by := last, piecewise.Forever; j != None; j = t.Prior[j] {
			starts[j] = t.prefixes[j].BestEnd(by) - t.Modes[j].Length
			by = starts[j] - t.Gap[j]
		}
	}
	return starts, cost
}

// offer delays starts within their ranges until they are sound, and keeps them if they are the best so far.
func (t *timer) offer(wished []problem.Time) {
	starts := make([]problem.Time, len(wished))
	var cost problem.Cost
	for _, j := range t.Order {
		starts[j] = t.Earliest(j, wished[j], starts)
		cost += t.Modes[j].Cost(starts[j])
	}
	if cost < t.cutoff {
		t.best, t.cutoff = starts, cost
	}
}

// polish makes the best timing a good one, in case the search is stopped. From the earliest starts, and again from the
// best, it times in turn all jobs within their shifts, and each lane while the others stay.
func (t *timer) polish(r ranges) {
	for _, from := range [...][]problem.Time{r.first, t.best} {
		trial := *t
		trial.cutoff, trial.log = problem.CostLimit, nil
		trial.offer(from)
		for before := problem.CostLimit; trial.cutoff < before && !t.meter.Stopped(); {
			before = trial.cutoff
			trial.visit(trial.around(r, func(j int) (first, last problem.Time) { return t.Modes[j].Rigid(trial.best[j]) }), false)
			for tail := 0; tail < len(t.followed) && !t.meter.Stopped(); tail++ {
				if !t.followed[tail] {
					trial.visit(trial.around(r, func(j int) (first, last problem.Time) {
						if t.Modes[j].Lane == t.Modes[tail].Lane {
							return 0, piecewise.Forever
						}
						return trial.best[j], trial.best[j]
					}), false)
				}
			}
		}
		t.offer(trial.best)
	}
}

// around returns the part of some ranges that lies within limits.
func (t *timer) around(r ranges, limits func(j int) (first, last problem.Time)) ranges {
	r = r.clone()
	for j := range t.Modes {
		first, last := limits(j)
		r.first[j], r.last[j] = max(r.first[j], first), min(r.last[j], last)
	}
	t.meter.Spend(100 * len(t.Modes))
	return r
}

// culprit returns a job that the relaxation has misjudged, and whose range is not rigid. There is one, since the
// relaxation is exact on rigid ranges.
func (t *timer) culprit(r ranges, starts []problem.Time, costs []problem.Cost) int {
	loose := func(j int) bool {
		_, last := t.Modes[j].Rigid(r.first[j])
		return last < r.last[j]
	}
	for _, j := range t.Order {
		mode := t.Modes[j]
		for _, before := range mode.Job.Before {
			if t.Modes[before.Job].RealEnd(starts[before.Job])+before.Wait > mode.RealStart(starts[j]) {
				if loose(before.Job) {
					return before.Job
				}
				return j
			}
		}
		if mode.Fit(starts[j]) != starts[j] || mode.Cost(starts[j]) != costs[j] {
			return j
		}
	}
	panic("retime: a sound relaxation did not close its node")
}
