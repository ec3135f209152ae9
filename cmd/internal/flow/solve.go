package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/batch"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// Solve holds the settings of a solve. The zero value runs the portfolio on the files as they are.
type Solve struct {
	Input
	// Limits also carries Certify, which no setting here fills.
	Limits Limits
	Replan Replan
	// Replacing says that the project which is read is to be saved over.
	Replacing bool

	ownPlan        bool            // the previous plan is the project's
	edited         bool            // the project to be saved has what no other file does
	opened, before *format.Project // the only file of jobs, and the previous plan if the new one keeps to it

	explain   string
	methods   catalog.Settings
	method    catalog.Name
	portfolio bool
}

// Settings returns the settings that fill f.
func (f *Solve) Settings() setting.List {
	return slices.Concat(f.Input.Settings(), f.recorded(f.Replan.settings(), f.questionSettings(), f.Limits.searchSettings(), setting.Under(methodTopic, setting.List{
		{Name: "portfolio", Value: setting.Switch(&f.portfolio),
			Usage: "race the methods that suit the problem; for one machine and one due date, try formulation F2 first (the default)"},
		{Name: "method", Value: setting.One(&f.method, "NAME", setting.Among("method", catalog.Names()...)),
			Usage: "run one alone: " + setting.Join(catalog.Methods()) + ". Only paths, localsearch and ti take more than one machine and one due date"},
		{Name: "relax", Value: setting.Switch(&f.Limits.Relax), Usage: "solve only the root relaxation, and give its value as the bound"},
	}), MethodSettings(&f.methods)))
}

// Options returns the options for Run, or why the settings contradict each other.
func (f *Solve) Options() (Options, error) {
	method := cmp.Or(f.method, catalog.Portfolio)
	switch alone := method != catalog.Portfolio; {
	case alone && f.portfolio:
		return Options{}, fmt.Errorf("pass either --portfolio or --method %s, not both", method)
	case alone && len(f.methods.Race) > 0:
		return Options{}, fmt.Errorf("--race is for the portfolio, and --method %s runs alone", method)
	}
	options, err := f.Limits.options(f.methods, method)
	options.asking = f.explain != "" || f.reading.Promise != ""
	return options, err
}

// Load is that of Input, and ties each task to the previous plan and the questions. A project may change
// the settings, so ask for the Options afterwards.
func (f *Solve) Load(l Listener, files ...File) ([]Task, error) {
	if len(files) == 1 {
		file, err := f.open(l, files[0])
		if err != nil {
			return nil, err
		}
		files, f.opened = []File{file}, file.project
	}
	tasks, err := f.Input.Load(l, files...)
	for i := 0; err == nil && i < len(tasks); i++ {
		if tasks[i], err = f.Replan.apply(l, tasks[i]); err == nil {
			tasks[i], err = f.ask(tasks[i])
		} else if located, ok := errors.AsType[*format.Error](err); ok && f.ownPlan && located.Sheet == "Schedule" {
			err = fmt.Errorf("%w; to plan afresh, delete that sheet", err)
		}
	}
	if err != nil {
		return nil, err
	}
	return tasks, nil
}

// Steering returns the options for the search for a task's plan.
func (t Task) Steering(options Options) solver.FactoryOptions {
	steering := options.For(t.Rules)
	if steering.TimeLimit = t.asked.planShare(steering.TimeLimit); t.Previous != nil {
		steering.Start = t.Previous.Plan
	}
	return steering
}

// Run solves the tasks and passes each outcome to emit, in order. A task that fails does not stop the others; an error
// from emit does. Once ctx is cancelled, each task still gets its best schedule.
func Run(ctx context.Context, l Listener, tasks []Task, options Options, emit func(index int, s Solved, err error) error) error {
	monitor := newMonitor(l, tasks)
	work := batch.Batch{Options: options.FactoryOptions, Start: monitor.start, Finish: monitor.finish}
	work.Adjust = func(index int, o *solver.FactoryOptions) {
		own := tasks[index].Steering(options)
		o.TimeLimit, o.Start = own.TimeLimit, own.Start
	}
	work.Emit = func(index int, result solver.FactoryResult, err error) error {
		solved, uncovered := tasks[index].Solved(result, options)
		if err = cmp.Or(err, uncovered); err == nil {
			solved.noteUncertified(l)
			err = solved.Answer(ctx, options)
		}
		return emit(index, solved, tasks[index].Explain(err))
	}
	for _, t := range tasks {
		work.Factories = append(work.Factories, t.Factory.Factory)
	}
	if l.Watch != nil {
		defer l.Watch(monitor.progress)()
	}
	return work.Run(ctx)
}
