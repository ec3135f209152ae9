package flow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/measured"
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
	return slices.Concat(setting.List{
		{Name: "compare", Value: setting.Switch(&f.Comparing), Usage: "also solve, and say how much dearer SCHEDULE is than the optimum"},
	}, f.input.Settings(), setting.Under("Reading SCHEDULE", readingSettings(&f.reading, "schedule-", " of SCHEDULE"), setting.List{
		{Name: "job-ids", Value: setting.One(&f.reading.JobIDs, "HOW", ways), Usage: "how SCHEDULE refers to jobs: name, from0 or from1"},
	}), f.Limits.searchSettings())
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
	placed, err := p.solution.PlaceFactory(p.Factory)
	if err != nil {
		return Verdict{}, err
	}
	l.notes(placed.Notes)
	v := Verdict{Task: p.Task, placed: placed, faults: placed.Faults}
	v.Factory, v.Shop = placed.Factory, placed.Factory.BaseShop()
	checker := verify.NewFactoryChecker(v.Factory.Factory)
	switch status := p.solution.Status; {
	case status == format.Infeasible || status == format.Unknown:
		if v.planless = status; len(placed.Plan.Schedule) > 0 {
			v.overrun, err = checker.Overrun(placed.Plan)
		}
	case v.Rules == 0:
		v.cost, err = verify.Plan(&v.Shop.Shop, placed.Plan)
	default:
		v.cost, err = checker.Plan(placed.Plan)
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
		v.feasible, v.faults = true, placed.FalseClaims(v.cost)
	case len(placed.Plan.Schedule) > 0 && v.overrun == 0:
		v.faults = []string{fmt.Sprintf("the status is %s, but its nearest schedule keeps every rule", v.planless)}
	}
	return v, nil
}

// furtherFaults words what package verify found. It leaves out each job on a machine that the shop lacks, since the
// reader has reported that machine already, and by its name.
func (v Verdict) furtherFaults(infeasible *verify.InfeasibleError) (faults []string) {
	plan, reported := v.placed.Plan, map[int]bool{}
	for _, slot := range plan.Schedule {
		if len(v.placed.Faults) > 0 && int(plan.MachineOf(slot.Job)) >= v.MachineCount() {
			reported[slot.Job] = true
		}
	}
	for _, fault := range infeasible.Faults {
		if fault.Kind != verify.UnknownMachine || len(reported) == 0 {
			faults = append(faults, fault.Message+v.timesOf(fault))
		}
	}
	if more := len(infeasible.Faults) + infeasible.Omitted - len(reported) - len(faults); more > 0 {
		faults = append(faults, fmt.Sprintf("and %d more", more))
	}
	return faults
}

// timesOf gives the times behind a fault, which tell a real one from another program's rounding.
func (v Verdict) timesOf(fault verify.Fault) string {
	switch fault.Kind {
	case verify.Overlap:
		later, earlier := v.runOf(fault.Jobs[0]), v.runOf(fault.Jobs[1])
		return fmt.Sprintf(" (%s against %s)", v.StartAt(later.From), v.EndAt(earlier.To))
	case verify.BeforeRelease:
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.StartAt(v.Release(fault.Jobs[0])))
	case verify.InPause:
		return fmt.Sprintf(" (at %s)", v.StartAt(v.runOf(fault.Jobs[0]).From))
	case verify.ShortChangeover:
		return v.changeoverTimes(fault.Jobs)
	case verify.BeforePredecessor:
		var wait problem.Time
		for _, before := range v.Factory.Predecessors(fault.Jobs[0]) {
			if before.Job == fault.Jobs[1] {
				wait = max(wait, before.Wait)
			}
		}
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.EndAt(v.runOf(fault.Jobs[1]).To+wait))
	case verify.AfterDeadline:
		deadline, _ := v.Factory.Deadline(fault.Jobs[0])
		return fmt.Sprintf(" (%s against %s)", v.EndAt(v.runOf(fault.Jobs[0]).To), v.Window(problem.At(deadline)))
	case verify.OffPin:
		pin, _ := v.Factory.Pin(fault.Jobs[0])
		return fmt.Sprintf(" (%s against %s)", v.StartAt(v.runOf(fault.Jobs[0]).From), v.StartAt(pin))
	case verify.InBreak:
		run, machine := v.runOf(fault.Jobs[0]), v.placed.Plan.MachineOf(fault.Jobs[0])
		var hit []string
		for _, b := range v.Breaks {
			if b.Stops(machine) && b.From < run.To && run.From < b.To {
				hit = append(hit, v.StartAt(b.From)+".."+v.EndAt(b.To))
			}
		}
		return fmt.Sprintf(" (%s..%s against %s)", v.StartAt(run.From), v.EndAt(run.To), strings.Join(hit[:min(len(hit), 3)], " and "))
	}
	return ""
}

// changeoverTimes takes a job, and the one before it on its machine if there is one.
func (v Verdict) changeoverTimes(jobs []int) string {
	m := v.placed.Plan.MachineOf(jobs[0])
	from, free := v.Factory.Mounted(m), problem.Time(0)
	if len(jobs) > 1 {
		from, free = v.Factory.Family(jobs[1]), v.runOf(jobs[1]).To
	}
	needed, _ := v.Factory.Changeover(m, from, v.Factory.Family(jobs[0]))
	return fmt.Sprintf(" (it needs %s of open time from %s to %s)", v.Span(needed), v.EndAt(free), v.StartAt(v.runOf(jobs[0]).From))
}

// runOf returns when a job runs. Of a repeated job, only the first run counts.
func (v Verdict) runOf(job int) problem.Window {
	start := problem.Time(math.MaxInt64)
	for _, slot := range v.placed.Plan.Schedule {
		if slot.Job == job {
			start = min(start, slot.Start)
		}
	}
	return problem.Window{From: start, To: verify.NewFactoryChecker(v.Factory.Factory).End(job, v.placed.Plan.MachineOf(job), start)}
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
