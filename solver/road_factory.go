package solver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/dp/arcflow"
	"github.com/cddsolve/cddsolve/dp/branch"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/factory"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// factoryRoad shows methods the whole factory: even a job of length 0 may hold others up.
type factoryRoad struct {
	factory  *problem.Factory
	given    problem.Plan // to start from, unless its Schedule is nil
	conflict *[]int       // where conflictSearch leaves what it finds
}

// factoriesOnly completes a plugin.FactoryMethod that takes every factory, and runs on no other road.
type factoriesOnly struct{}

func (factoriesOnly) Fits(*problem.Instance, plugin.Limits) error       { return errors.ErrUnsupported }
func (factoriesOnly) Run(context.Context, plugin.Task) error            { return errors.ErrUnsupported }
func (factoriesOnly) FitsFactory(*problem.Factory, plugin.Limits) error { return nil }

func (r factoryRoad) reduced() reduced { return reduced{shop: r.factory.Base(), factory: r.factory} }

// start may return a plan that misses deadlines and pins.
func (r factoryRoad) start(context.Context) problem.Plan {
	if r.given.Schedule != nil {
		return race.Clone(r.given)
	}
	return construct.FactoryPlan(model.NewFactory(r.factory))
}

// breakTies returns the record's state with the plan that a planner would choose among those of its cost. A plan that
// turns out cheaper is offered like any other.
func (r factoryRoad) breakTies(record *race.Record) race.State {
	state := record.State()
	if state.Best == problem.CostLimit {
		return state
	}
	plan := factory.BreakTies(r.factory, state.Plan)
	switch cost, err := record.Offer(localsearch.Method{}.Name(), plan); {
	case err == nil && cost == state.Best:
		state.Plan = plan
	case err == nil:
		state = record.State()
	}
	return state
}

func (r factoryRoad) restore(plan problem.Plan) problem.Plan {
	if len(plan.Machines) == 0 {
		plan.Machines = make([]problem.Machine, len(r.factory.Base().Jobs))
	}
	sortByStart(plan.Schedule)
	return plan
}

func (r factoryRoad) reduce(plan problem.Plan) problem.Plan { return plan }

func (r factoryRoad) verify(plan problem.Plan) (problem.Cost, error) {
	return verify.FactoryPlan(r.factory, plan)
}

func (r factoryRoad) opening() *race.Entrant { return nil }

// withinReach is the number of jobs up to which a proof is likely, so that branch leads the race.
const withinReach = 30

// racers lets our methods for factories stand in for those for shops, so that one Options.Race serves every problem.
func (r factoryRoad) racers(asked []plugin.Method) []plugin.Method {
	if len(asked) > 0 && !slices.ContainsFunc(asked, onConvexEngine) && !slices.ContainsFunc(asked, isPaths) {
		return asked
	}
	ours := []plugin.Method{localsearch.Method{}, arcflow.Method{}, relaxation{}}
	if len(r.factory.Base().Jobs) <= withinReach {
		ours = slices.Insert(ours, 0, plugin.Method(branch.Method{}))
	} else if (branch.Method{}).FitsFactory(r.factory, plugin.Limits{}) == nil {
		ours = slices.Insert(ours, 2, plugin.Method(branch.Method{}))
	}
	if r.factory.Rules().Has(problem.Deadlines | problem.Pins) {
		ours = append(ours, conflictSearch{found: r.conflict})
	}
	return append(ours, slices.DeleteFunc(slices.Clone(asked), func(method plugin.Method) bool {
		return slices.ContainsFunc(ours, func(our plugin.Method) bool { return our == method })
	})...)
}

// fade returns the race.Entrant.Fade of a method, so that proofs that are out of reach leave the cores to the search
// for plans.
func fade(method plugin.Method, seen reduced) plugin.Work {
	switch method.(type) {
	case relaxation, conflictSearch:
		return quickFade
	case branch.Method:
		if seen.factory != nil && len(seen.shop.Jobs) > withinReach {
			return 300_000_000
		}
	}
	return 0
}

func (r factoryRoad) defaultRelaxer() plugin.Method { return relaxation{} }

func (r factoryRoad) takes(method plugin.Method) error {
	unknown := r.factory.Rules()
	if m, ok := method.(plugin.FactoryMethod); ok {
		unknown &^= m.Knows()
	}
	if unknown != 0 {
		return fmt.Errorf("it cannot plan with %v", unknown)
	}
	return nil
}

func (r factoryRoad) fits(method plugin.Method, limits plugin.Limits) error {
	return method.(plugin.FactoryMethod).FitsFactory(r.factory, limits)
}

var errCannotCertifyFactory = errors.New("it cannot write a certificate for a factory; the portfolio, branch and arcflow can")

func (r factoryRoad) certifies(method plugin.Method) error {
	switch method.(type) {
	case branch.Method, *branch.Method, arcflow.Method, *arcflow.Method, localsearch.Method, *localsearch.Method, relaxation, conflictSearch:
		return nil
	}
	return errCannotCertifyFactory
}

func (r factoryRoad) certificate(bound problem.Cost, steps io.WriterTo) *Certificate {
	return newCertificate(factoryFormat, r.factory, bound, steps)
}

func (r factoryRoad) runner(method plugin.Method) runner {
	return race.OnFactory(func(ctx context.Context, task plugin.FactoryTask) error {
		return method.(plugin.FactoryMethod).RunFactory(ctx, task)
	})
}

func (r factoryRoad) relaxer(method plugin.Method, value *float64) runner {
	relaxer, ok := method.(plugin.FactoryRelaxer)
	if !ok {
		return nil
	}
	return race.OnFactory(func(ctx context.Context, task plugin.FactoryTask) (err error) {
		*value, err = relaxer.RelaxFactory(ctx, task)
		return err
	})
}
