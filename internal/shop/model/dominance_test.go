package model_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

const samples = 3000

// forAllMachines checks a rule on each machine of each canonical plan.
func forAllMachines(t *testing.T, holds func(*model.Presolved, *model.Class, []canonical.Run) error, events ...*canonical.Event) {
	t.Helper()
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		for _, runs := range slices.Concat(s.Plans...) {
			if len(runs) == 0 {
				continue
			}
			if err := holds(s.Model, &s.Model.Classes[runs[0].Class], runs); err != nil {
				return fmt.Errorf("%w, but a canonical plan has %v", err, runs)
			}
		}
		return nil
	}, events...)
}

func TestCanonicalPlansKeepToTheLastStart(t *testing.T) {
	met := &canonical.Event{Name: "jobs at their last start"}
	forAllMachines(t, func(p *model.Presolved, c *model.Class, runs []canonical.Run) error {
		for _, run := range runs {
			last := p.LastStart(c, run.Job)
			if met.Count(run.Start == last); run.Start > last || last+c.Lengths[run.Job] > p.Shop.Horizon() {
				return fmt.Errorf("job %d has the last start %d", run.Job, last)
			}
		}
		return nil
	}, met)
}

func TestCanonicalPlansKeepToTheTimes(t *testing.T) {
	sparse := &canonical.Event{Name: "times with gaps"}
	forAllMachines(t, func(p *model.Presolved, c *model.Class, runs []canonical.Run) error {
		times := p.Times(c, canonical.Roomy, meter.Endless())
		sparse.Count(times[len(times)-1] >= problem.Time(len(times)))
		if times[0] != 0 || !slices.IsSorted(times) || len(slices.Compact(slices.Clone(times))) != len(times) {
			return fmt.Errorf("the times %v do not rise from 0", times)
		}
		if few := p.Times(c, len(times)-1, meter.Endless()); few != nil {
			return fmt.Errorf("with no room for all, the times are %v", few)
		}
		for _, run := range runs {
			if !slices.Contains(times, run.Start) || !slices.Contains(times, run.End) {
				return fmt.Errorf("the times are %v", times)
			}
		}
		return nil
	}, sparse)
}

func TestCanonicalPlansKeepToTheIdleRules(t *testing.T) {
	waited := &canonical.Event{Name: "waits"}
	forAllMachines(t, func(p *model.Presolved, c *model.Class, runs []canonical.Run) error {
		var free problem.Time
		for i, run := range runs {
			if waited.Count(run.Start > free); run.Start > free && (run.Start > p.Settled || !p.MayIdleBefore(c, run.Job, run.Start)) {
				return fmt.Errorf("no wait is allowed before job %d, and the settled time is %d", run.Job, p.Settled)
			}
			if free = run.End; (i+1 == len(runs) || runs[i+1].Start > free) && !p.MayIdleAfter(c, run.Job, free) {
				return fmt.Errorf("no wait is allowed after job %d", run.Job)
			}
		}
		return nil
	}, waited)
}

func TestCanonicalPlansKeepToTheExchangeRule(t *testing.T) {
	decided := &canonical.Event{Name: "neighbours whose other order is ruled out"}
	forAllMachines(t, func(p *model.Presolved, c *model.Class, runs []canonical.Run) error {
		for i, second := range runs[1:] {
			if first := runs[i]; first.End == second.Start {
				if !p.MayFollow(c, first.Job, second.Job, first.End) {
					return fmt.Errorf("job %d may not follow job %d", second.Job, first.Job)
				}
				if p.Jobs[second.Job].Release <= first.Start {
					if decided.Count(true); p.MayFollow(c, second.Job, first.Job, first.Start+c.Lengths[second.Job]) {
						return fmt.Errorf("jobs %d and %d may run in either order", first.Job, second.Job)
					}
				}
			}
		}
		return nil
	}, decided)
}

func TestCanonicalPlansKeepToTheRuleOfPeers(t *testing.T) {
	decided := &canonical.Event{Name: "peers whose other order is ruled out"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		for _, plan := range s.Plans {
			runs := slices.Concat(plan...)
			for _, a := range runs {
				for _, b := range runs {
					if a.Job == b.Job || !slices.Contains(s.Model.Peers(a.Job), b.Job) {
						continue
					}
					decided.Count(s.Model.Outranks(a.Job, problem.At(b.End), b.Job, a.Start))
					if s.Model.Outranks(b.Job, problem.At(b.End), a.Job, a.Start) || s.Model.Precedes(b.Job, problem.At(b.End), a.Job, a.Start) {
						return fmt.Errorf("job %d outranks job %d, but a canonical plan is %v", b.Job, a.Job, plan)
					}
				}
			}
		}
		return nil
	}, decided)
}

func TestAPeerOutranksInAWindowIfItDoesAtEachEnd(t *testing.T) {
	inner := &canonical.Event{Name: "windows decided by an inner end"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		p, horizon := s.Model, s.Model.Shop.Horizon()
		for j := range model.Job(len(p.Jobs)) {
			for _, peer := range p.Peers(j) {
				if horizon > 100 || peer == j {
					continue
				}
				start := problem.Time(s.Random.Int64N(int64(horizon / 2)))
				outranks := func(ends problem.Window) bool { return p.Outranks(peer, ends, j, start) }
				for from := start; from < start+8; from++ {
					for to, always := from, true; to <= horizon; to++ {
						if always = always && outranks(problem.At(to)); outranks(problem.Window{From: from, To: to}) != always {
							return fmt.Errorf("peer %d in %d..%d against job %d at %d: want %v", peer, from, to, j, start, always)
						}
						inner.Count(!always && outranks(problem.At(from)) && outranks(problem.At(to)))
					}
				}
			}
		}
		return nil
	}, inner)
}

func TestRatiosAreComparedExactly(t *testing.T) {
	slopes := []problem.Weight{0, 1, -1, 2, -2, 1<<61 - 1, 1 << 61, 1 - 1<<61, -1 << 61}
	lengths := []problem.Time{1, 2, 1<<59 - 1, 1 << 59}
	for i := range len(slopes) * len(lengths) {
		for k := range len(slopes) * len(lengths) {
			s1, p1, s2, p2 := slopes[i/len(lengths)], lengths[i%len(lengths)], slopes[k/len(lengths)], lengths[k%len(lengths)]
			want := big.NewRat(int64(s2), int64(p2)).Cmp(big.NewRat(int64(s1), int64(p1)))
			if got := model.CompareRatios(s1, p1, s2, p2); min(max(got, -1), 1) != want {
				t.Errorf("%d/%d against %d/%d: got %d, want %d", s1, p1, s2, p2, got, want)
			}
		}
	}
}
