package flow

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Verify holds the settings of a check of schedules.
type Verify struct {
	Limits Limits
	Replan Replan
	// Comparing says that the user asked for Compare.
	Comparing bool
	// Certificate, if set, finds the proof of a task's bound. An error from it is a fault of that task's schedule.
	Certificate func(Task) (File, error)

	input   Input
	reading format.Options // of the schedule
}

// Settings returns the settings that fill f.
func (f *Verify) Settings() setting.List {
	return slices.Concat(setting.List{
		{Name: "compare", Value: setting.Switch(&f.Comparing), Usage: "also solve, and say how much dearer SCHEDULE is than the optimum"},
	}, f.input.Settings(), setting.Under("Reading SCHEDULE", readingSettings(&f.reading, "schedule-", " of SCHEDULE"), setting.List{
		{Name: "job-ids", Value: jobIDs(&f.reading), Usage: "how SCHEDULE refers to jobs: name, from0 or from1"},
	}), f.input.recorded(f.Replan.settings()), f.Limits.searchSettings())
}

// Run returns a verdict on each schedule of a file. An error means that they could not be checked.
func (f *Verify) Run(l Listener, jobs, schedule File) ([]Verdict, error) {
	pairs, err := f.readPairs(l, jobs, schedule)
	if err != nil {
		return nil, err
	}
	verdicts := make([]Verdict, len(pairs))
	for i, pair := range pairs {
		if pair.Task, err = f.Replan.apply(l, pair.Task); err != nil {
			return nil, err
		}
		pair.Previous = nil // its rules stay, and the schedule may need another grid of time
		if verdicts[i], err = judge(l, pair); err != nil {
			return nil, err
		}
		if f.Certificate != nil && (verdicts[i].feasible || verdicts[i].Planless()) {
			if err := verdicts[i].certify(f.Certificate, pair, f.Limits.Options); err != nil {
				return nil, err
			}
		}
		verdicts[i].oneOfSeveral, verdicts[i].certifying = len(pairs) > 1, f.Certificate != nil
	}
	if !f.Comparing && f.Certificate == nil && slices.ContainsFunc(pairs, pair.claimsABound) {
		l.notef("a claimed bound or optimum is checked only with --compare or --certificate")
	}
	// A saved plan does not hold its calendar, and on another one its times make no sense.
	if len(f.input.reading.Hours) == 0 && slices.ContainsFunc(verdicts, Verdict.faultyByTheClock) {
		l.notef("if the schedule was made with --hours or --holiday, pass them here too")
	}
	return verdicts, nil
}

func (v Verdict) faultyByTheClock() bool {
	_, clocked := v.Units.Clock()
	return clocked && v.Faulty() && v.placed != nil
}

func judge(l Listener, p pair) (Verdict, error) {
	if p.solution == nil {
		return Verdict{Task: p.Task, faults: []string{"the file has no schedule for it; to check a part of a batch, pass --instance or that part's due dates"}}, nil
	}
	placed, err := p.place(l)
	if err != nil {
		return Verdict{}, err
	}
	l.notes(placed.Notes)
	v := Verdict{Task: p.Task, solution: p.solution, placed: placed, faults: placed.Faults}
	v.Factory, v.Shop = placed.Factory, placed.Factory.BaseShop()
	if placed.Sequences != nil {
		if err := v.timeSequences(l, p.solution.Location); err != nil || v.Faulty() {
			return v, err
		}
	}
	v.checker = verify.NewFactoryChecker(v.Factory.Factory)
	switch status := p.solution.Status; {
	case status == format.Infeasible || status == format.Unknown:
		if v.planless = status; len(placed.Plan.Schedule) > 0 {
			v.overrun, err = v.checker.Overrun(placed.Plan)
		}
	case v.Rules == 0:
		v.cost, err = verify.Plan(&v.Shop.Shop, placed.Plan)
	default:
		v.cost, err = v.checker.Plan(placed.Plan)
	}
	if infeasible, ok := errors.AsType[*verify.InfeasibleError](err); ok {
		v.faults = append(v.faults, v.furtherFaults(infeasible)...)
	} else if err != nil {
		return Verdict{}, err
	}
	switch {
	case len(v.faults) > 0:
	case v.planless == "":
		if err := v.checkCovered(placed.Plan); err != nil {
			return Verdict{}, v.Explain(err)
		}
		if v.feasible, v.faults = true, placed.FalseClaims(v.cost); p.fault != "" {
			v.faults = []string{p.fault} // which explains the others
		}
		v.checkObjective(l, p.point)
	case len(placed.Plan.Schedule) > 0 && v.overrun == 0:
		v.faults = []string{fmt.Sprintf("the status is %s, but its nearest schedule keeps every rule", v.planless)}
	}
	return v, nil
}

// timeSequences gives a factory's bare order its best times, or finds the fault that leaves it none.
func (v *Verdict) timeSequences(l Listener, at format.Location) error {
	if v.Faulty() {
		return nil
	}
	timing, err := solver.TimeSequences(context.Background(), v.Factory.Factory, v.placed.Sequences, solver.TimingOptions{})
	switch at.Line = 0; {
	case errors.Is(err, solver.ErrCannotRun):
		v.faults = append(v.faults, measured.In(v.Task, err).Error())
		return nil
	case err != nil:
		return v.Explain(err)
	case timing.Exact:
		l.notef("%v: there are no times, so each machine runs its jobs in order, at the best times for that order", at)
	default:
		l.notef("%v: there are no times, so each machine runs its jobs in order; the search for times ended early, and better ones may exist", at)
	}
	v.placed.Plan = timing.Plan
	return nil
}

// Compare solves the task of each feasible schedule, and adds the distance to the optimum to its verdict. Once ctx is
// cancelled, it gives the range in which the optimum lies.
func (f *Verify) Compare(ctx context.Context, l Listener, verdicts []Verdict) error {
	options, err := f.Limits.options(catalog.Settings{}, catalog.Portfolio)
	if err != nil {
		return err
	}
	var (
		tasks    []Task
		compared []*Verdict
	)
	for i := range verdicts {
		if v := &verdicts[i]; v.feasible || v.Planless() {
			tasks, compared = append(tasks, v.Task), append(compared, v)
		}
	}
	return Run(ctx, l, tasks, options, func(index int, s Solved, err error) error {
		if err != nil {
			return err
		}
		v, result := compared[index], s.Result
		if v.planless != "" {
			if v.best = &result; s.HasPlan() && v.planless == format.Infeasible {
				v.faults = append(v.faults, "the status is infeasible, but a plan costs "+v.Price(s.Objective))
			}
			return nil
		}
		if result.Bound > v.cost {
			return v.Explain(measured.Errorf("%w: our bound %v lies above this schedule's cost %v", solver.ErrInternal, result.Bound, v.cost))
		}
		result.Schedule, result.Objective = nil, min(result.Objective, v.cost)
		v.best = &result
		v.faults = append(v.faults, v.placed.RefutedBy(v.Units.Cost(v.cost), v.Units.Cost(result.Objective))...)
		return nil
	})
}
