package assemble

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// reach returns the working time, at a whole hour of it, up to which pauses are laid out. From the last date that could
// hold a job back, it allows for several times the work of each machine and the longest chain of jobs.
func (t *timeline) reach(shop *scaled.Shop) (int64, error) {
	const ample, spare, hour = 3, 14 * day, 3600
	s := sketch{timeline: t, Factory: shop.Factory(), step: shop.Units.Timeline().Step.Float()}
	for _, c := range s.Changeovers() {
		s.changeover = max(s.changeover, float64(c.Time))
	}
	s.farthest = t.calendar.Working(t.calendar.Start() + 200*365*day)
	s.from = t.calendar.Begin(s.seconds(float64(lastHold(s.Factory))))
	needed := t.calendar.Working(s.endOfLoads(ample)+ample*(s.endOfChains()-s.from)+spare) - t.calendar.Working(s.from)
	until := t.calendar.Working(s.from) + needed
	for _, b := range slices.SortedFunc(slices.Values(shop.Breaks), func(a, b problem.Break) int { return cmp.Compare(a.From, b.From) }) {
		if s.seconds(float64(b.From)) < until && b.To > b.From {
			until = max(until, s.seconds(float64(b.To))+needed)
		}
	}
	if until >= s.farthest {
		return 0, fmt.Errorf("%w: the work or its dates reach more than 200 years ahead, too far to lay out each machine's hours", problem.ErrInvalid)
	}
	return until + hour - until%hour, nil
}

// A sketch estimates by the clock how long a factory's work lasts.
type sketch struct {
	*timeline
	*problem.Factory
	step       float64 // the seconds in one problem.Time
	changeover float64 // the longest, which every job is taken to need
	farthest   int64   // in seconds of work
	from       clock.Time
}

func (s *sketch) seconds(time float64) int64 { return int64(min(time*s.step, float64(s.farthest))) }

// soonest returns the machine on which job j would end first, and when. So one that is closed for long counts only if some
// job needs it. If all close for good before that, it returns -1 and their last closing.
func (s *sketch) soonest(j int, from clock.Time, work func(m int, length float64) float64) (best int, end clock.Time) {
	best, end = -1, from
	for m, own := range s.machines {
		length := s.Base().Length(j, problem.Machine(m))
		if length == 0 {
			return m, from
		} else if length == problem.Barred {
			continue
		}
		ends := own.End(max(own.Working(from), 0) + s.seconds(work(m, float64(length)+s.changeover)))
		if closed := own.onlyDated && ends > own.lastClosing; closed && best < 0 {
			end = max(end, own.lastClosing)
		} else if !closed && (best < 0 || ends < end) {
			best, end = m, ends
		}
	}
	return best, end
}

// endOfLoads returns when the machines have done a multiple of their work, if no job waits for another.
func (s *sketch) endOfLoads(multiple float64) clock.Time {
	loads, last := make([]float64, len(s.machines)), s.from
	for j := range s.Base().Jobs {
		m, end := s.soonest(j, s.from, func(m int, length float64) float64 { return multiple * (loads[m] + length) })
		if last = max(last, end); m >= 0 {
			loads[m] += float64(s.Base().Length(j, problem.Machine(m))) + s.changeover
		}
	}
	return last
}

// endOfChains returns when the jobs that wait for others have ended, if no job waits for a machine.
func (s *sketch) endOfChains() clock.Time {
	ends, last := map[int]clock.Time{}, s.from
	var endOf func(j int) clock.Time
	endOf = func(j int) clock.Time {
		if _, known := ends[j]; !known {
			ready := s.from
			for _, p := range s.Predecessors(j) {
				ready = max(ready, s.calendar.Begin(min(s.calendar.Working(endOf(p.Job))+s.seconds(float64(p.Wait)), s.farthest)))
			}
			_, ends[j] = s.soonest(j, ready, func(_ int, length float64) float64 { return length })
		}
		return ends[j]
	}
	for j := range s.Base().Jobs {
		if len(s.Predecessors(j)) > 0 {
			last = max(last, endOf(j))
		}
	}
	return last
}

// lastHold returns the last time until which a job must wait, or would gain by waiting.
func lastHold(f *problem.Factory) (last problem.Time) {
	shop := f.Base()
	for j, job := range shop.Jobs {
		pin, _ := f.Pin(j)
		previous, _ := f.Previous(j)
		if last = max(last, shop.Release(j), pin, previous.Start); job.Alpha > 0 {
			last = max(last, shop.DueOf(j).From)
		}
	}
	return last
}
