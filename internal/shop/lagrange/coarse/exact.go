package coarse

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/problem"
)

// shift is the number of binary places of a multiplier.
const shift = 8

// candidate is a job that gains by running on a class.
type candidate struct {
	*model.Terms
	length problem.Time
	earns  int64
	ends   problem.Window // at which it costs no more than it earns
}

// Earnings returns the integers that Evaluate takes for some multipliers. The checker of certificates repeats Evaluate on
// them, with code of its own.
func Earnings(pre *model.Presolved, multipliers []float64) network.Multipliers {
	// A path has at most one job for each unit of time, so no sum passes 2^60.
	most := math.Ldexp(1, 60) / (float64(pre.Shop.Horizon())*float64(pre.Machines()) + float64(len(pre.Jobs)))
	earns := make([]int64, len(pre.Jobs))
	for j, multiplier := range multipliers {
		if multiplier > 0 {
			earns[j] = int64(min(math.Ldexp(multiplier, shift), most))
		}
	}
	return network.Multipliers{Shift: shift, Units: earns}
}

// Evaluate returns the bound that any assignment multipliers give, computed in integers on the shop's own times. It
// stores no arcs, and visits only the places where a job earns what it costs. It returns false if it would need more
// than the given bytes or visits, or if the work was stopped.
func Evaluate(pre *model.Presolved, multipliers []float64, memory int64, visits float64, work *meter.Meter) (problem.Cost, bool) {
	horizon := pre.Shop.Horizon()
	earns, total := Earnings(pre, multipliers).Units, int64(0)
	for _, units := range earns {
		total += units
	}
	for c := range pre.Classes {
		class := &pre.Classes[c]
		jobs, span := candidates(pre, class, earns, horizon)
		for _, job := range jobs {
			visits -= float64(job.ends.To-job.ends.From) + float64(len(pre.Cuts))
		}
		if visits -= float64(span.To - span.From); visits < 0 || int64(span.To-span.From) > memory/8 {
			return 0, false
		}
		total += int64(len(class.Machines)) * shortestPath(pre.Cuts, class, jobs, span, work)
	}
	return problem.Cost((max(total, 0) + 1<<shift - 1) >> shift), !work.Stopped()
}

// candidates returns the jobs that can gain on a class, and the time in which they can.
func candidates(pre *model.Presolved, class *model.Class, earns []int64, horizon problem.Time) (jobs []candidate, span problem.Window) {
	var last problem.Time
	for j, length := range class.Lengths {
		if length != problem.Barred {
			last = max(last, min(pre.LastStart(class, model.Job(j))+length, horizon))
		}
	}
	span.From = last
	for j, length := range class.Lengths {
		job := candidate{Terms: &pre.Jobs[j].Terms, length: length, earns: earns[j]}
		job.ends = job.EndsWithin(problem.Cost(job.earns>>shift), last)
		job.ends.From = max(job.ends.From, job.Release+length)
		if length != problem.Barred && job.ends.From <= job.ends.To {
			jobs, span = append(jobs, job), problem.Window{From: min(span.From, job.ends.From-length), To: max(span.To, job.ends.To)}
		}
	}
	span.From = min(span.From, span.To)
	return jobs, span
}

// table holds, for each moment, the least value of a path so far that leaves the machine free then. The empty path has
// the value 0.
type table struct {
	origin problem.Time
	values []int64
}

// wait lets the machine stand idle within a piece.
func (t table) wait(piece problem.Window) {
	values := t.values[piece.From-t.origin : piece.To-t.origin+1]
	for i := 1; i < len(values); i++ {
		values[i] = min(values[i], values[i-1])
	}
}

// run lets a path take a job once, to end from first to last. It returns the number of places.
func (t table) run(job *candidate, first, last problem.Time) int {
	first, last = max(first, job.ends.From), min(last, job.ends.To)
	for end := last; end >= first; end-- {
		at := end - t.origin
		t.values[at] = min(t.values[at], t.values[at-job.length]+int64(job.Cost(end))<<shift-job.earns)
	}
	return int(max(last-first+1, 0))
}

// shortestPath returns the least cost less earnings of one machine. Each piece has its jobs by falling ratio, with idle
// time where the slope turns negative, and then a job that crosses the cut.
func shortestPath(cuts []problem.Time, class *model.Class, jobs []candidate, span problem.Window, work *meter.Meter) int64 {
	t := table{span.From, make([]int64, span.To-span.From+1)}
	var near []*candidate
	for k, cut := range cuts {
		piece := problem.Window{From: max(cut, span.From), To: span.To}
		if k+1 < len(cuts) {
			piece.To = min(cuts[k+1], span.To)
		}
		if piece.From >= piece.To {
			continue
		}
		near = near[:0]
		for j := range jobs {
			if job := &jobs[j]; job.ends.To > piece.From && job.ends.From-job.length < piece.To {
				near = append(near, job)
			}
		}
		slices.SortFunc(near, func(a, b *candidate) int {
			return model.CompareRatios(a.Slope(cut), a.length, b.Slope(cut), b.length)
		})
		closes, places, waited := class.Stretch(piece.From, 1), 0, false
		if closes.From > piece.From {
			near = near[:0]
		}
		for _, job := range near {
			if job.Slope(cut) < 0 && !waited {
				t.wait(piece)
				waited = true
			}
			places += t.run(job, piece.From+job.length, piece.To)
		}
		t.wait(piece)
		for _, job := range near {
			places += t.run(job, max(piece.To+1, piece.From+job.length), min(piece.To-1+job.length, closes.To))
		}
		if !work.Spend(2*places + 2*len(jobs) + 100*len(near) + 2*int(piece.To-piece.From)) {
			break
		}
	}
	return slices.Min(t.values)
}
