package flow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Verify holds the settings of a check of schedules.
type Verify struct {
	Limits Limits
	// Comparing says that the user asked for Compare.
	Comparing bool
	// Certificate, if set, finds the proof of a task's bound. An error from it is a fault of that task's schedule.
	Certificate func(Task) (File, error)

	input   Input
	reading format.Options // of the schedule
}

// Settings returns the settings that fill f.
func (f *Verify) Settings() setting.List {
	ways := setting.Among("way to name jobs", format.ByName, format.FromZero, format.FromOne)
	return slices.Concat(f.input.Settings(), readingSettings(&f.reading, "schedule-", " of SCHEDULE"), setting.List{
		{Name: "job-ids", Value: setting.One(&f.reading.JobIDs, "HOW", ways), Usage: "how SCHEDULE refers to jobs: name, from0 or from1"},
		{Name: "compare", Value: setting.Switch(&f.Comparing), Usage: "also solve, and give the distance to the optimum"},
	}, f.Limits.Settings())
}

// Run returns a verdict on each schedule of a file. An error means that they could not be checked.
func (f *Verify) Run(l Listener, jobs, schedule File) ([]Verdict, error) {
	pairs, err := f.readPairs(l, jobs, schedule)
	if err != nil {
		return nil, err
	}
	verdicts := make([]Verdict, len(pairs))
	for i, pair := range pairs {
		if verdicts[i], err = judge(l, pair); err != nil {
			return nil, err
		}
		if f.Certificate != nil && verdicts[i].feasible {
			if err := verdicts[i].certify(f.Certificate, pair, f.Limits.Options); err != nil {
				return nil, err
			}
		}
		verdicts[i].oneOfSeveral, verdicts[i].certifying = len(pairs) > 1, f.Certificate != nil
	}
	if !f.Comparing && f.Certificate == nil && slices.ContainsFunc(pairs, pair.claimsABound) {
		l.notef("a claimed bound or optimum is checked only with --compare or --certificate")
	}
	return verdicts, nil
}

func judge(l Listener, p pair) (Verdict, error) {
	placed, err := p.solution.Place(p.Instance)
	if err != nil {
		return Verdict{}, err
	}
	for _, note := range placed.Notes {
		l.notef("%v", note)
	}
	v := Verdict{Task: p.Task, placed: placed, faults: placed.Faults}
	v.Instance = placed.Instance
	v.cost, err = verify.Schedule(&v.Instance.Instance, placed.Schedule)
	if infeasible, ok := errors.AsType[*verify.InfeasibleError](err); ok {
		for _, fault := range infeasible.Faults {
			v.faults = append(v.faults, fault.Message+v.timesOf(fault))
		}
		if infeasible.Omitted > 0 {
			v.faults = append(v.faults, fmt.Sprintf("and %d more", infeasible.Omitted))
		}
	} else if err != nil {
		return Verdict{}, err
	}
	if v.feasible = len(v.faults) == 0; v.feasible {
		v.faults = placed.FalseClaims(v.cost)
	}
	return v, nil
}

// timesOf gives the times of an overlap, which tell a real one from another program's rounding.
func (v Verdict) timesOf(fault verify.Fault) string {
	if fault.Kind != verify.Overlap {
		return ""
	}
	start := func(job int) problem.Time {
		first := problem.Time(math.MaxInt64) // of a repeated job, only the first run counts
		for _, slot := range v.placed.Schedule {
			if slot.Job == job {
				first = min(first, slot.Start)
			}
		}
		return first
	}
	later, earlier := fault.Jobs[0], fault.Jobs[1]
	return fmt.Sprintf(" (%v against %v)", v.Scale.Time(start(later)), v.Scale.Time(start(earlier)+v.Jobs[earlier].Length))
}

// Compare solves the task of each feasible schedule, and adds the distance to the optimum to its verdict. Once ctx is
// cancelled, it gives the range in which the optimum lies.
func (f *Verify) Compare(ctx context.Context, l Listener, verdicts []Verdict) error {
	options, err := catalog.Settings{}.Apply(catalog.Portfolio, f.Limits.Options)
	if err != nil {
		return err
	}
	var (
		tasks    []Task
		compared []*Verdict
	)
	for i := range verdicts {
		if v := &verdicts[i]; v.feasible {
			tasks, compared = append(tasks, v.Task), append(compared, v)
		}
	}
	return Run(ctx, l, tasks, options, func(index int, s Solved, err error) error {
		if err != nil {
			return err
		}
		v, result := compared[index], s.Result
		if result.Bound > v.cost {
			return fmt.Errorf("%s: %w: our bound %v lies above this schedule's cost %v",
				v.Title(), solver.ErrInternal, v.Scale.Cost(result.Bound), v.Scale.Cost(v.cost))
		}
		result.Schedule, result.Objective = nil, min(result.Objective, v.cost)
		v.best = &result
		v.faults = append(v.faults, v.placed.RefutedBy(v.Scale.Cost(v.cost), v.Scale.Cost(result.Objective))...)
		return nil
	})
}
