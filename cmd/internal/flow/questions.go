package flow

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// QuestionTimeLimit holds for a plan and the questions about it together, unless a limit is given. Somebody is waiting
// for the answer.
const QuestionTimeLimit = 4 * time.Second

// questions are those about a task. A subject without jobs is not asked about.
type questions struct{ explain, promise subject }

// Answers are those to the questions about a task. Each is nil unless it was asked.
type Answers struct {
	Explain *format.Explained
	Promise *format.Promise
}

func (f *Solve) questionSettings() setting.List {
	return setting.Under("Questions", setting.List{
		{Name: "explain", Value: setting.One(&f.explain, "JOB", setting.NotBlank), Usage: "what it would cost to have this job or order not late, and who would pay"},
		{Name: "promise", Value: setting.One(&f.reading.Promise, "JOB", setting.NotBlank),
			Usage: "how soon this job or order can be done at no cost to the others, and the price of earlier days"},
	})
}

// ask finds the jobs that the questions are about, before any long work.
func (f *Solve) ask(t Task) (_ Task, err error) {
	if f.reading.Promise != "" {
		if t.asked.promise, err = t.find(f.reading.Promise); err != nil {
			return t, format.Blame("--promise", fmt.Errorf("%s: %w", t.Source.Title(), err))
		}
	}
	if f.explain == "" {
		return t, nil
	}
	if t.asked.explain, err = t.find(f.explain); err != nil {
		return t, format.Blame("--explain", fmt.Errorf("%s: %w", t.Source.Title(), err))
	}
	asked := &t.asked.explain
	if asked.jobs = slices.DeleteFunc(asked.jobs, func(j int) bool { return !t.Dated(j) }); len(asked.jobs) == 0 {
		return t, format.Blame("--explain", fmt.Errorf("%s: %q has no due date, so it cannot be late; name its order, or ask --promise for a date", t.Source.Title(), asked.name))
	}
	return t, nil
}

// planShare returns how much of a time limit goes into the plan, and not into the questions.
func (q questions) planShare(limit time.Duration) time.Duration {
	switch {
	case limit == 0:
	case q.promise.jobs != nil:
		return max(limit/3, 1)
	case q.explain.jobs != nil:
		return max(limit/2, 1)
	}
	return limit
}

// Answer fills Answers, in what the plan has left of the time limit. It takes over any cheaper plan that it comes upon.
func (s *Solved) Answer(ctx context.Context, options Options) error {
	limits, began, before := options.For(s.Rules).Options, time.Now(), s.Elapsed
	limit := limits.TimeLimit
	share := func(share float64) solver.Options {
		if s.Elapsed = before + time.Since(began); limit > 0 {
			limits.TimeLimit = max(time.Duration(share*float64(limit-s.Elapsed)), 1)
		}
		return limits
	}
	if s.asked.promise.jobs != nil {
		defer share(1)
		part := 1.0
		if s.asked.explain.jobs != nil {
			part = 0.7
		}
		if err := s.promise(ctx, share(part)); err != nil {
			return err
		}
	}
	if s.asked.explain.jobs == nil {
		return nil
	}
	defer share(1)
	return s.explain(ctx, share(1))
}

// adopt replaces the plan by one that keeps all rules and costs less than a limit.
func (s *Solved) adopt(plan problem.Plan, below problem.Cost) {
	cost, err := verify.FactoryPlan(s.Factory.Factory, plan)
	if err != nil || cost >= below || cost < s.Bound || s.checkCovered(plan) != nil {
		return
	}
	s.Schedule, s.Machines, s.Objective, s.Status, s.Nearest, s.Overrun = plan.Schedule, plan.Machines, cost, solver.Feasible, problem.Plan{}, 0
	if cost == s.Bound {
		s.Status, s.StopReason = solver.Optimal, solver.Proved
	}
}

func estimate(e solver.Estimate) format.Estimate {
	return format.Estimate{Found: e.Found, Least: e.Least, Most: e.Most}
}

func (s *Solved) explain(ctx context.Context, limits solver.Options) error {
	asked := s.asked.explain
	answer := &format.Explained{Job: asked.name, Status: format.Status(s.Status)}
	if s.Answers.Explain = answer; s.Planless() {
		answer.Extra = format.Estimate{Found: problem.CostLimit, Most: problem.CostLimit}
		if answer.Text = "There is no plan to explain."; s.Conflict != nil {
			answer.Extra.Least, answer.Conflict = problem.CostLimit, s.Conflict.Jobs
		}
		return nil
	}
	e, err := solver.Explain(ctx, s.Factory.Factory, s.FactoryResult, asked.jobs, limits)
	if err == nil && e.HasPlan() {
		err = s.checkCovered(e.Plan())
		s.adopt(e.Plan(), s.Objective)
	}
	if err != nil {
		return err
	}
	if answer.Status, answer.Extra = format.Status(e.Status), estimate(e.Extra); e.Conflict != nil {
		answer.Conflict = e.Conflict.Jobs
	}
	checker := verify.NewFactoryChecker(s.Factory.Factory)
	now, err := checker.Account(s.Plan())
	if err != nil {
		return err
	}
	latest := slices.MaxFunc(asked.jobs, func(a, b int) int { return cmp.Compare(now.Jobs[a].Tardiness, now.Jobs[b].Tardiness) })
	if now.Jobs[latest].Tardiness == 0 {
		answer.Text = s.wordNotLate(answer, now, asked)
		return nil
	}
	answer.Text = fmt.Sprintf("%s is %s late: %s. ", s.opening(asked), s.Duration(now.Jobs[latest].Tardiness), s.why(s.review(), latest))
	if !e.HasPlan() {
		answer.Text += s.wordNoWay(e)
		return nil
	}
	then, err := checker.Account(e.Plan())
	if err == nil {
		answer.Payers = s.payers(now, then, asked)
		answer.Text += s.wordPrice(answer, now, then, asked)
	}
	return err
}

// payers returns the other orders that pay more for their dates and moves in a second plan, dearest first.
func (s *Solved) payers(now, then *verify.Account, asked subject) (payers []format.Payer) {
	byOrder := map[string]int{}
	for j := range s.Jobs {
		extra := then.Jobs[j].Cost + then.Jobs[j].Move - now.Jobs[j].Cost - now.Jobs[j].Move
		if _, isAsked := slices.BinarySearch(asked.jobs, j); extra == 0 || isAsked || s.OrderOf(j) == asked.name {
			continue
		}
		at, known := byOrder[s.OrderOf(j)]
		if !known {
			at, byOrder[s.OrderOf(j)], payers = len(payers), len(payers), append(payers, format.Payer{Job: s.OrderOf(j)})
		}
		payers[at].Extra += extra
	}
	slices.SortStableFunc(payers, func(a, b format.Payer) int { return cmp.Compare(b.Extra, a.Extra) })
	return slices.DeleteFunc(payers, func(p format.Payer) bool { return p.Extra <= 0 })
}

func (s *Solved) promise(ctx context.Context, limits solver.Options) error {
	asked, options := s.asked.promise, solver.PromiseOptions{Options: limits}
	if len(s.Days(problem.Window{To: 1}, 1)) > 0 {
		options.Dates = s.promisableDates
	}
	p, err := solver.Promise(ctx, s.Factory.Factory, s.FactoryResult, asked.jobs, options)
	if err == nil {
		err = s.checkCovered(p.Plan)
	}
	if err != nil {
		return err
	}
	answer := &format.Promise{
		Job: asked.name, Status: format.Status(p.Status), End: p.End, Bound: p.Bound, Without: p.Without, WithoutBound: p.WithoutBound, Unavoidable: p.Unavoidable,
	}
	for _, offer := range p.Earlier {
		answer.Earlier = append(answer.Earlier, format.Offer{By: offer.By, Extra: estimate(offer.Extra)})
	}
	if s.Answers.Promise, answer.Text = answer, s.wordPromise(p, asked); len(p.Plan.Schedule) == 0 {
		return nil
	}
	// A job that awaited its date gets the promised one, and the plan that keeps it.
	below := s.Objective
	if awaiting := slices.DeleteFunc(slices.Clone(asked.jobs), func(j int) bool { return !s.awaitsDate(j) }); len(awaiting) > 0 {
		shop := *s.Factory.Base()
		shop.Terms, below = slices.Clone(shop.Terms), min(below+1, problem.CostLimit)
		for _, j := range awaiting {
			shop.Terms[j].Due = new(problem.At(p.End))
		}
		s.Task = s.with(s.Factory, s.Factory.WithBase(&shop))
	}
	s.adopt(p.Plan, below)
	return nil
}

// awaitsDate reports whether job j has no due date but the one that --promise finds. A flag may have given it another.
func (t Task) awaitsDate(j int) bool {
	return t.Source.list.AwaitsPromise(j) && len(t.Terms) > 0 && t.Terms[j].Due != nil
}

// promisableDates returns the first moment of a window, and the end of each day in it. Within a day or two it
// adds some whole hours between.
func (t Task) promisableDates(within problem.Window) []problem.Time {
	const mostDays = 4000
	dates := []problem.Time{within.From}
	for _, day := range t.Days(within, mostDays) {
		dates = append(dates, day.To)
	}
	hour := max(problem.Time(t.stepsPerDay()/24), 1)
	for quarter, few := problem.Time(1), len(dates) <= 3; few && quarter < 4; quarter++ {
		date := within.From + quarter*(within.To+1-within.From)/4
		dates = append(dates, max(date-date%hour, within.From))
	}
	slices.Sort(dates)
	return slices.Compact(dates)
}
