package solver

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// shopRoad shows methods a shop without its instant jobs: those of length 0 on some machine. Such a job is in nobody's
// way, so it takes its cheapest moment in every optimal plan, and adds a constant to the cost.
type shopRoad struct {
	shop, original *problem.Shop
	kept           []int // the original index of each job; nil when all are kept
	instant        problem.Plan
	offset         problem.Cost
}

func newShopRoad(original *problem.Shop) *shopRoad {
	r := &shopRoad{shop: original, original: original}
	for j := range original.Jobs {
		if least, _ := original.LengthRange(j); least == 0 {
			r.placeInstant(j)
		}
	}
	if len(r.instant.Schedule) == 0 {
		return r
	}
	shop := *original
	shop.Jobs, shop.Terms, r.shop, r.kept = nil, nil, &shop, []int{}
	for j, job := range original.Jobs {
		if least, _ := original.LengthRange(j); least == 0 {
			continue
		}
		shop.Jobs, r.kept = append(shop.Jobs, job), append(r.kept, j)
		if len(original.Terms) > 0 {
			shop.Terms = append(shop.Terms, original.Terms[j])
		}
	}
	return r
}

func (r *shopRoad) placeInstant(j int) {
	shop := r.original
	if r.instant.Machines == nil {
		r.instant.Machines = make([]problem.Machine, len(shop.Jobs))
	}
	var m problem.Machine
	for shop.Length(j, m) != 0 {
		m++
	}
	terms := model.TermsOf(shop, j)
	slot := problem.Slot{Job: j, Start: terms.BestStart(0)}
	r.instant.Schedule, r.instant.Machines[j] = append(r.instant.Schedule, slot), m
	r.offset += terms.Cost(slot.Start)
}

func (r *shopRoad) reduced() reduced { return reduced{shop: r.shop, offset: r.offset} }

func (r *shopRoad) start(ctx context.Context) problem.Plan {
	return construct.Plan(r.shop, func() bool { return ctx.Err() == nil })
}

func (r *shopRoad) restore(plan problem.Plan) problem.Plan {
	if r.kept != nil {
		machines := slices.Clone(r.instant.Machines)
		for i, slot := range plan.Schedule {
			plan.Schedule[i].Job = r.kept[slot.Job]
			machines[r.kept[slot.Job]] = plan.MachineOf(slot.Job)
		}
		plan = problem.Plan{Schedule: append(plan.Schedule, r.instant.Schedule...), Machines: machines}
	}
	if len(plan.Machines) == 0 {
		plan.Machines = make([]problem.Machine, len(r.original.Jobs))
	}
	sortByStart(plan.Schedule)
	return plan
}

func (r *shopRoad) reduce(plan problem.Plan) problem.Plan { return keepJobs(plan, r.kept) }

func (r *shopRoad) verify(plan problem.Plan) (problem.Cost, error) {
	return verify.Plan(r.original, plan)
}

func (r *shopRoad) opening() *race.Entrant { return nil }

// racers lets paths stand in for our methods for the plain problem, so that one Options.Race serves every shop.
func (r *shopRoad) racers(asked []plugin.Method) []plugin.Method {
	if len(asked) == 0 || slices.ContainsFunc(asked, onConvexEngine) && !slices.ContainsFunc(asked, isPaths) {
		return append([]plugin.Method{paths.Method{}}, asked...)
	}
	return asked
}

func (r *shopRoad) defaultRelaxer() plugin.Method { return paths.Method{} }

var (
	errOnlyPlain         = errors.New("it takes only one machine with one due date, and no window, release time or break; paths takes any shop")
	errCannotCertifyShop = errors.New("it cannot write a certificate for a shop; paths can")
)

func (r *shopRoad) takes(method plugin.Method) error {
	if _, ok := method.(plugin.ShopMethod); !ok {
		return errOnlyPlain
	}
	return nil
}

func (r *shopRoad) fits(method plugin.Method, limits plugin.Limits) error {
	return method.(plugin.ShopMethod).FitsShop(r.shop, limits)
}

func (r *shopRoad) certifies(method plugin.Method) error {
	if !onShopEngine(method) {
		return errCannotCertifyShop
	}
	return nil
}

func onShopEngine(method plugin.Method) bool {
	switch method.(type) {
	case localsearch.Method, *localsearch.Method:
		return true
	}
	return isPaths(method)
}

func isPaths(method plugin.Method) bool {
	switch method.(type) {
	case paths.Method, *paths.Method:
		return true
	}
	return false
}

func (r *shopRoad) runner(method plugin.Method) runner {
	return race.OnShop(func(ctx context.Context, task plugin.ShopTask) error {
		return method.(plugin.ShopMethod).RunShop(ctx, task)
	})
}

func (r *shopRoad) relaxer(method plugin.Method, value *float64) runner {
	relaxer, ok := method.(plugin.ShopRelaxer)
	if !ok {
		return nil
	}
	return race.OnShop(func(ctx context.Context, task plugin.ShopTask) (err error) {
		*value, err = relaxer.RelaxShop(ctx, task)
		return err
	})
}

func (r *shopRoad) certificate(bound problem.Cost, steps io.WriterTo) *Certificate {
	if long, is := steps.(interface{ NeedsVersion3() bool }); is && long.NeedsVersion3() {
		return newCertificate(factoryFormat, problem.NewFactory(r.original), bound, shopSteps{steps})
	}
	return newCertificate(shopFormat, problem.NewFactory(r.original), bound, steps)
}
