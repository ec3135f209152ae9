package solver

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/internal/race"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// plainRoad shows methods an instance without jobs of length 0, and with a due date of at most P. Neither changes the
// optimum, since the former cost nothing at the due date, and no gapless schedule needs more room than P.
type plainRoad struct {
	catalog  *kinds.Catalog // of instance
	instance *problem.Instance
	original *problem.Instance
	shop     *problem.Shop // original, as it was given
	kept     []int         // the original index of each job; nil when all are kept
}

func newPlainRoad(shop *problem.Shop, in *problem.Instance) *plainRoad {
	r := &plainRoad{instance: &problem.Instance{Jobs: in.Jobs, DueDate: min(in.DueDate, in.TotalLength())}, original: in, shop: shop}
	if slices.ContainsFunc(in.Jobs, func(job problem.Job) bool { return job.Length == 0 }) {
		r.instance.Jobs, r.kept = nil, []int{}
		for j, job := range in.Jobs {
			if job.Length > 0 {
				r.instance.Jobs, r.kept = append(r.instance.Jobs, job), append(r.kept, j)
			}
		}
	}
	r.catalog = kinds.New(r.instance)
	return r
}

func (r *plainRoad) reduced() reduced {
	return reduced{shop: r.instance.Shop(), catalog: r.catalog}
}

func (r *plainRoad) start(context.Context) problem.Plan {
	return problem.Plan{Schedule: r.catalog.Schedule(r.catalog.Greedy(int64(r.instance.DueDate)), kinds.None)}
}

func (r *plainRoad) verify(plan problem.Plan) (problem.Cost, error) { return verify.Plan(r.shop, plan) }

func (r *plainRoad) opening() *race.Entrant {
	return &race.Entrant{Name: convex.Method{}.Name(), Run: func(_ context.Context, task plugin.Task) error {
		return search.CheckF2(task)
	}}
}

func (r *plainRoad) racers(asked []plugin.Method) []plugin.Method {
	if len(asked) == 0 {
		return DefaultRace()
	}
	return asked
}

func (r *plainRoad) takes(plugin.Method) error { return nil }

func (r *plainRoad) fits(method plugin.Method, limits plugin.Limits) error {
	return method.Fits(r.instance, limits)
}

func (r *plainRoad) runner(method plugin.Method) runner { return method.Run }

func (r *plainRoad) defaultRelaxer() plugin.Method { return convex.Method{} }

func (r *plainRoad) relaxer(method plugin.Method, value *float64) runner {
	relaxer, ok := method.(plugin.Relaxer)
	if !ok {
		return nil
	}
	return func(ctx context.Context, task plugin.Task) (err error) {
		*value, err = relaxer.Relax(ctx, task)
		return err
	}
}

var errCannotCertify = errors.New("it cannot write a certificate; convex and dp can")

func (r *plainRoad) certifies(method plugin.Method) error {
	if !onConvexEngine(method) {
		return errCannotCertify
	}
	return nil
}

func onConvexEngine(method plugin.Method) bool {
	switch method.(type) {
	case convex.Method, *convex.Method, dp.Method, *dp.Method:
		return true
	}
	return false
}

func (r *plainRoad) certificate(bound problem.Cost, steps io.WriterTo) *Certificate {
	in := r.original
	return &Certificate{&statement{func(w io.Writer) error { return proof.Write(w, in, bound, steps) }}}
}

func (r *plainRoad) reduce(plan problem.Plan) problem.Plan {
	schedule := keepJobs(plan, r.kept).Schedule
	for i := range schedule {
		schedule[i].Start -= r.original.DueDate - r.instance.DueDate
	}
	return problem.Plan{Schedule: schedule}
}

func (r *plainRoad) restore(plan problem.Plan) problem.Plan {
	schedule := plan.Schedule
	sortByStart(schedule)
	due := r.original.DueDate
	for i := range schedule {
		schedule[i].Start += due - r.instance.DueDate
		if r.kept != nil {
			schedule[i].Job = r.kept[schedule[i].Job]
		}
	}
	if r.kept == nil {
		return plan
	}
	var instant problem.Schedule
	for j, job := range r.original.Jobs {
		if job.Length == 0 {
			instant = append(instant, problem.Slot{Job: j, Start: due})
		}
	}
	at, _ := slices.BinarySearchFunc(schedule, problem.Slot{Start: due}, byStart)
	return problem.Plan{Schedule: slices.Insert(schedule, at, instant...)}
}
