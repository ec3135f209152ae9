package flow

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/batch"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/solver"
)

// Solve holds the settings of a solve. The zero value runs the portfolio on the files as they are.
type Solve struct {
	Input
	// Limits also carries Certify, which no setting here fills.
	Limits Limits

	methods   catalog.Settings
	method    catalog.Name
	portfolio bool
}

// Settings returns the settings that fill f.
func (f *Solve) Settings() setting.List {
	return slices.Concat(f.Input.Settings(), f.Limits.Settings(), setting.Under(methodTopic, setting.List{
		{Name: "portfolio", Value: setting.Switch(&f.portfolio),
			Usage: "race the methods that suit the problem; for one machine and one due date, try formulation F2 first (the default)"},
		{Name: "method", Value: setting.One(&f.method, "NAME", setting.Among("method", catalog.Names()...)),
			Usage: "run one alone: " + setting.Join(catalog.Methods()) + ". Only paths, localsearch and ti take more than one machine and one due date"},
		{Name: "relax", Value: setting.Switch(&f.Limits.Relax), Usage: "solve only the root relaxation, and give its value as the bound"},
	}), MethodSettings(&f.methods))
}

// Options returns the options for Run, or why the settings contradict each other.
func (f *Solve) Options() (solver.Options, error) {
	method := cmp.Or(f.method, catalog.Portfolio)
	switch alone := method != catalog.Portfolio; {
	case alone && f.portfolio:
		return solver.Options{}, fmt.Errorf("pass either --portfolio or --method %s, not both", method)
	case alone && len(f.methods.Race) > 0:
		return solver.Options{}, fmt.Errorf("--race is for the portfolio, and --method %s runs alone", method)
	}
	return f.methods.Apply(method, f.Limits.Options)
}

// Run solves the tasks and passes each outcome to emit, in order. A task that fails does not stop the others; an error
// from emit does. Once ctx is cancelled, each task still gets its best schedule.
func Run(ctx context.Context, l Listener, tasks []Task, options solver.Options, emit func(index int, s Solved, err error) error) error {
	monitor := newMonitor(l, tasks)
	work := batch.Batch{Options: options, Start: monitor.start, Finish: monitor.finish}
	work.Emit = func(index int, result solver.ShopResult, err error) error {
		return emit(index, Solved{tasks[index], result, options.Relax}, tasks[index].Explain(err))
	}
	for _, t := range tasks {
		work.Shops = append(work.Shops, &t.Shop.Shop)
	}
	if l.Watch != nil {
		defer l.Watch(monitor.progress)()
	}
	return work.Run(ctx)
}
