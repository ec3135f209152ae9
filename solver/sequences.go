package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/retime"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// ErrCannotRun says that no starts let a factory run some sequences.
var ErrCannotRun = errors.New("the sequences cannot be run")

// DefaultTimingWork applies when TimingOptions.WorkLimit is zero. It takes a few seconds.
const DefaultTimingWork plugin.Work = 3_000_000_000

// TimingOptions steer TimeSequences. Later releases may add fields.
type TimingOptions struct {
	// WorkLimit ends the search after this much counted work.
	WorkLimit plugin.Work

	_ struct{}
}

// Timing is a verified plan that keeps given sequences. Later releases may add fields.
type Timing struct {
	Plan problem.Plan // in order of start time
	Cost problem.Cost
	// Exact says that no plan with these sequences is cheaper. It is false only if the work limit or the context ended
	// the search. That is likely only where many jobs have predecessors, gain by waiting, and meet pauses or breaks.
	Exact bool

	_ struct{}
}

// TimeSequences returns the cheapest starts with which each machine runs its jobs in a given order. sequences[m] lists
// the jobs of machine m, by their indexes in Shop.Jobs. Each job is listed once. A milestone's place in its list does not
// matter. For a shop, pass problem.NewFactory(shop).
//
// Errors wrap problem.ErrInvalid, or ErrCannotRun if the sequences contradict the predecessors, a deadline or a pin.
func TimeSequences(ctx context.Context, factory *problem.Factory, sequences [][]int, options TimingOptions) (Timing, error) {
	if err := factory.Validate(); err != nil {
		return Timing{}, err
	}
	machines, err := machinesOf(factory.Base(), sequences)
	if err != nil {
		return Timing{}, fmt.Errorf("%w: %w", problem.ErrInvalid, err)
	}
	model, err := lanes.New(factory, machines)
	if err != nil {
		return Timing{}, err
	}
	given, err := retime.NewSequences(model, sequences)
	if err != nil {
		return Timing{}, fmt.Errorf("%w: %w", ErrCannotRun, err)
	}
	budget := options.WorkLimit
	if budget <= 0 {
		budget = DefaultTimingWork
	}
	work := meter.New(func(work plugin.Work) bool {
		budget -= work
		return budget > 0 && ctx.Err() == nil
	})
	starts, _ := given.Time(problem.CostLimit, nil, work)
	timing := Timing{Plan: lanes.Plan(given.Modes, starts), Exact: !work.Stopped()}
	sortByStart(timing.Plan.Schedule)
	if timing.Cost, err = verify.FactoryPlan(factory, timing.Plan); err != nil {
		return Timing{}, fmt.Errorf("%w: %w", ErrInternal, err)
	}
	return timing, nil
}

func machinesOf(shop *problem.Shop, sequences [][]int) ([]problem.Machine, error) {
	if len(sequences) > shop.MachineCount() {
		return nil, fmt.Errorf("there are sequences for %d machines, and %d machines", len(sequences), shop.MachineCount())
	}
	machines := slices.Repeat([]problem.Machine{problem.AllMachines}, len(shop.Jobs))
	for i, sequence := range sequences {
		m := problem.Machine(i)
		for _, j := range sequence {
			switch {
			case j < 0 || j >= len(shop.Jobs):
				return nil, fmt.Errorf("the sequence of machine %q has the index %d, which no job has", shop.MachineLabel(m), j)
			case machines[j] != problem.AllMachines:
				return nil, fmt.Errorf("job %q is in the sequences twice", shop.Label(j))
			case shop.Length(j, m) == problem.Barred:
				return nil, fmt.Errorf("machine %q cannot run job %q", shop.MachineLabel(m), shop.Label(j))
			}
			machines[j] = m
		}
	}
	if j := slices.Index(machines, problem.AllMachines); j >= 0 {
		return nil, fmt.Errorf("job %q is in no sequence", shop.Label(j))
	}
	return machines, nil
}
