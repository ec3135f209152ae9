package solver

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// A road is all that differs between solving the plain problem, any other shop and a factory.
type road interface {
	reduced() reduced
	// start returns a plan of the reduced shop without any search, and soon after the context ends.
	start(context.Context) problem.Plan
	// restore turns a plan of the reduced shop, in place, into one of the original in order of start time.
	restore(plan problem.Plan) problem.Plan
	// reduce is the reverse of restore. The result may break the rules of the reduced shop.
	reduce(plan problem.Plan) problem.Plan
	// verify checks a restored plan against the original.
	verify(plan problem.Plan) (problem.Cost, error)

	// opening returns what runs alone before the race, or nil.
	opening() *race.Entrant
	// racers returns who is asked to race, given Options.Race.
	racers(asked []plugin.Method) []plugin.Method
	defaultRelaxer() plugin.Method

	// takes, fits and certifies return the reason why a method cannot, or nil. takes looks only at the method's type,
	// and must agree before fits is called or a runner runs.
	takes(method plugin.Method) error
	fits(method plugin.Method, limits plugin.Limits) error
	certifies(method plugin.Method) error

	runner(method plugin.Method) runner
	// relaxer returns a runner that stores the method's root relaxation in value, or nil if it has none.
	relaxer(method plugin.Method, value *float64) runner
	certificate(bound problem.Cost, steps io.WriterTo) *Certificate
}

type runner = func(context.Context, plugin.Task) error

// reduced is the problem as methods see it.
type reduced struct {
	shop    *problem.Shop
	catalog *kinds.Catalog   // only on the plain road
	factory *problem.Factory // only on the factory road, where shop is its base
	offset  problem.Cost     // of the jobs that were dropped
}

// chooseRoad takes a valid shop, with its instance if it is plain. The certificates of paths speak of shops, so it
// certifies even the plain problem as one.
func chooseRoad(shop *problem.Shop, in *problem.Instance, options Options) road {
	if in == nil || options.Certify && onShopEngine(options.Method) {
		return newShopRoad(shop)
	}
	return newPlainRoad(shop, in)
}

// keepJobs takes all jobs but the kept ones from a plan, and numbers those from 0. If kept is nil, it keeps all.
func keepJobs(plan problem.Plan, kept []int) problem.Plan {
	if kept == nil {
		return plan
	}
	part := problem.Plan{Schedule: problem.Schedule{}, Machines: make([]problem.Machine, len(kept))}
	for _, slot := range plan.Schedule {
		if j, found := slices.BinarySearch(kept, slot.Job); found {
			part.Schedule, part.Machines[j] = append(part.Schedule, problem.Slot{Job: j, Start: slot.Start}), plan.MachineOf(slot.Job)
		}
	}
	return part
}

func byStart(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }

func sortByStart(schedule problem.Schedule) {
	if !slices.IsSortedFunc(schedule, byStart) {
		slices.SortFunc(schedule, byStart)
	}
}
