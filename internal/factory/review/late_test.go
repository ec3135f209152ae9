package review_test

import (
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Jobs 0 to 2 are one order, 3 to 5 the next.
func together(a, b int) bool { return a/3 == b/3 }

// bare returns a factory without costs, deadlines, pins or changeovers. Dropping those only adds plans.
func bare(f *problem.Factory) *sketch.Factory {
	s := sketch.Of(f)
	s.Terms, s.Changeovers = append(s.Terms, make([]problem.Terms, len(s.Jobs)-len(s.Terms))...), nil
	for j := range s.Jobs {
		s.Jobs[j].Alpha, s.Jobs[j].Beta, s.Rules[j] = 0, 0, sketch.JobRules{After: s.Rules[j].After}
	}
	return s
}

func feasible(t *testing.T, s *sketch.Factory) bool {
	t.Helper()
	_, feasible, err := verify.BruteForceFactory(s.Build())
	if err != nil {
		t.Skip(err)
	}
	return feasible
}

// claim holds a reason against brute force, and against the account of package verify.
type claim struct {
	review.Reason
	f       *problem.Factory
	plan    construct.Layout
	account *verify.Account
	job     int
}

// lateIf reports whether some jobs cannot all be on time once one job ends no sooner than at a time.
func (c claim) lateIf(t *testing.T, k int, end problem.Time, jobs ...int) bool {
	s := bare(c.f)
	s.Jobs[k].Length, s.Terms[k], s.Rules[k].After = 0, problem.Terms{Release: end}, nil
	for _, j := range jobs {
		s.Rules[j].Deadline = new(c.f.Base().DueOf(j).To)
		if deadline, has := c.f.Deadline(j); has && len(jobs) > 1 {
			s.Rules[j].Deadline = new(min(deadline, *s.Rules[j].Deadline))
		}
	}
	return !feasible(t, s)
}

func (c claim) holds(t *testing.T) bool {
	shop, step := c.f.Base(), c.account.Jobs[c.Step]
	var all []int
	for j := range shop.Jobs {
		all = append(all, j)
	}
	if c.Cause != review.TooLong && (!together(c.job, c.Step) || step.End <= c.By || !c.lateIf(t, c.Step, c.By+1, c.job)) {
		return false
	}
	switch c.Cause {
	case review.TooLong:
		s := bare(c.f)
		for j := range s.Jobs {
			s.Rules[j].After = slices.DeleteFunc(s.Rules[j].After, func(p problem.Predecessor) bool { return !together(j, p.Job) })
		}
		s.Rules[c.job].Deadline = new(c.End - 1)
		return c.End > shop.DueOf(c.job).To && !feasible(t, s)
	case review.HeldUp:
		waits := slices.ContainsFunc(c.f.Predecessors(c.Step), func(p problem.Predecessor) bool { return p.Job == c.Other })
		return waits && c.End == c.account.Jobs[c.Other].End && c.lateIf(t, c.Other, c.End, c.job)
	case review.Pinned:
		pin, pinned := c.f.Pin(c.Step)
		return pinned && pin == c.plan[c.Step].Start
	case review.Free:
		return shop.Jobs[c.job].Beta == 0
	case review.Overloaded:
		return c.Short > 0 && c.Short == c.shortfall(t, all)
	case review.GivesWay, review.Blocked:
		m := c.plan[c.Step].Machine
		if c.plan[c.Other].Machine != m || c.account.Jobs[c.Other].End > c.plan[c.Step].Start || c.account.Jobs[c.Other].End <= shop.Release(c.Step) {
			return false
		}
		if c.Cause == review.GivesWay {
			return c.lateIf(t, c.Other, step.End, all...) && c.weight(c.Other)*shop.Length(c.Step, m) > c.weight(c.Step)*shop.Length(c.Other, m)
		}
		_, pinned := c.f.Pin(c.Other)
		deadline, strict := c.f.Deadline(c.Other)
		return pinned || strict && deadline < step.End
	}
	return true
}

func (c claim) weight(j int) problem.Time {
	most := problem.Time(c.f.Base().Jobs[j].Beta)
	for k := range c.f.Base().Jobs {
		if slices.ContainsFunc(c.f.Predecessors(k), func(p problem.Predecessor) bool { return p.Job == j }) {
			most = max(most, c.weight(k))
		}
	}
	return most
}

// shortfall counts unit by unit. A job is needed by a time if ending later makes it or a successor late even alone.
func (c claim) shortfall(t *testing.T, all []int) (short problem.Time) {
	shop := c.f.Base()
	for _, j := range all {
		least, _ := shop.LengthRange(j)
		elsewhere := false
		for m := range problem.Machine(shop.MachineCount()) {
			elsewhere = elsewhere || shop.Length(j, m) != problem.Barred && !slices.Contains(c.Machines, m)
		}
		if !elsewhere && c.needed(t, j, c.By+1) {
			short += least
		}
	}
	for _, m := range c.Machines {
		for at := range c.By {
			closes := func(b problem.Break) bool { return b.Stops(m) && b.From <= at && at < b.To }
			if !slices.ContainsFunc(shop.Breaks, closes) && !slices.ContainsFunc(sketch.Of(c.f).Pauses, closes) {
				short--
			}
		}
	}
	return short
}

func (c claim) needed(t *testing.T, j int, end problem.Time) bool {
	if deadline, has := c.f.Deadline(j); end > c.f.Base().DueOf(j).To || has && end > deadline {
		return true
	}
	for k := range c.f.Base().Jobs {
		for _, p := range c.f.Predecessors(k) {
			if p.Job != j {
				continue
			}
			s := bare(c.f)
			s.Rules[k].After, s.Terms[k].Release, s.Jobs[k].Beta, s.Terms[k].Due = nil, end+p.Wait, 1, new(problem.At(0))
			s.KeepJobs([]int{k})
			soonest, _, err := verify.BruteForceFactory(s.Build())
			if err != nil {
				t.Skip(err)
			}
			if c.needed(t, k, problem.Time(soonest)) {
				return true
			}
		}
	}
	return false
}

func TestEveryReasonIsAFact(t *testing.T) {
	seen := map[review.Cause]int{}
	for seed := range uint64(6000) {
		t.Run("", func(t *testing.T) {
			f := testinstance.DrawFactory(seed, 5)
			plan := construct.FactoryPlan(model.NewFactory(f))
			account, err := verify.NewFactoryChecker(f).Account(plan)
			if err != nil || account.Overrun > 0 {
				return
			}
			facts, earliest := review.New(f).Of(plan, review.Orders{Together: together, Dated: func(int) bool { return true }}), review.New(f).EarliestEnds()
			for j, job := range account.Jobs {
				if earliest[j] > job.End {
					t.Errorf("job %d ends at %d, before its earliest end %d", j, job.End, earliest[j])
				}
				if job.Tardiness == 0 {
					continue
				}
				c := claim{facts.Why(j), f, construct.LayoutOf(plan), account, j}
				if seen[c.Cause]++; !c.holds(t) {
					t.Errorf("job %d: %+v is false", j, c.Reason)
				}
			}
		})
	}
	for cause := review.TooLong; cause <= review.Unknown; cause++ {
		if seen[cause] < 3 {
			t.Errorf("cause %d came up %d times", cause, seen[cause])
		}
	}
}
