package solver

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
)

// Estimate is a difference between two optima. Later releases may add fields.
type Estimate struct {
	// Found is the difference between the best plans that were found. The true one lies from Least to Most.
	// Found and Most are problem.CostLimit if a plan is missing, and so is Least if it is proved that there is none.
	Found, Least, Most problem.Cost

	_ struct{}
}

// Proved reports whether the difference is exact.
func (e Estimate) Proved() bool { return e.Least == e.Most }

// costRange is where an optimum lies.
type costRange struct{ bound, best problem.Cost }

// above returns how far an optimum lies above another, which has a plan. It is never negative.
func (r costRange) above(base costRange) Estimate {
	less := func(a, b problem.Cost) problem.Cost {
		if a == problem.CostLimit {
			return a
		}
		return max(a-b, 0)
	}
	return Estimate{Found: less(r.best, base.best), Least: less(r.bound, base.best), Most: less(r.best, base.bound)}
}

// inquiry runs the searches behind one question, within one time limit.
type inquiry struct {
	limits Options
	jobs   []int // that are asked about
	began  time.Time
}

func newInquiry(f *problem.Factory, jobs []int, options Options) (*inquiry, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	if len(jobs) == 0 || slices.Min(jobs) < 0 || slices.Max(jobs) >= len(f.Base().Jobs) {
		return nil, fmt.Errorf("%w: the question is about no job, or one that does not exist", problem.ErrInvalid)
	}
	limits := Options{TimeLimit: options.TimeLimit, WorkLimit: options.WorkLimit, Threads: options.Threads, MemoryLimit: options.MemoryLimit}
	if limits.MemoryLimit <= 0 {
		limits.MemoryLimit = DefaultMemoryLimit
	}
	return &inquiry{limits, slices.Compact(slices.Sorted(slices.Values(jobs))), time.Now()}, nil
}

// share returns a share of the time that is left, and 0 if there is no limit.
func (q *inquiry) share(share float64) time.Duration {
	if q.limits.TimeLimit <= 0 {
		return 0
	}
	return max(time.Duration(share*float64(q.limits.TimeLimit-time.Since(q.began))), time.Nanosecond)
}

func (q *inquiry) isOver(ctx context.Context) bool {
	return ctx.Err() != nil || q.limits.TimeLimit > 0 && time.Since(q.began) >= q.limits.TimeLimit
}

// lifted returns a layout without the jobs that are asked about and all that they wait for.
func (q *inquiry) lifted(f *problem.Factory, plan problem.Plan) construct.Layout {
	layout := construct.LayoutOf(plan)
	for open := slices.Clone(q.jobs); len(open) > 0; {
		j := open[len(open)-1]
		if open = open[:len(open)-1]; layout[j] != construct.Unplaced {
			layout[j] = construct.Unplaced
			for _, before := range f.Predecessors(j) {
				open = append(open, before.Job)
			}
		}
	}
	return layout
}

// probe is one search of an inquiry.
type probe struct {
	factory *problem.Factory
	// deadlines are added to the factory. Each is its job's due date, or else the job has no penalties.
	deadlines map[int]problem.Time
	from      construct.Layout
	share     float64      // of the time that is left
	bound     problem.Cost // of the factory, proved before
	enough    problem.Cost // a plan that costs no more ends the search
	deciding  bool         // and so does a bound above that
}

// probed is the outcome of a probe.
type probed struct {
	FactoryResult
	start    *start // its factory has the deadlines
	conflict []int
}

func (p probe) strict() *problem.Factory {
	strict := p.factory.Clone()
	for j, deadline := range p.deadlines {
		if own, has := strict.Deadline(j); !has || deadline < own {
			strict.SetDeadline(j, deadline)
		}
	}
	return strict
}

func (q *inquiry) run(ctx context.Context, p probe) (out probed, err error) {
	strict := p.strict()
	if err := strict.Validate(); err != nil {
		return out, err
	}
	out.start = newStart(strict, p.from)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options := FactoryOptions{Options: q.limits, bound: p.bound, start: out.start}
	options.TimeLimit = q.share(p.share)
	options.Observe = func(e Event) {
		if e.Objective <= max(p.enough, p.bound) || p.deciding && e.Bound > p.enough {
			stop()
		}
	}
	var way road = factoryRoad{factory: strict, conflict: &out.conflict}
	if shop := p.priced(out.start.cost); shop != nil {
		in, _ := shop.Plain()
		way = chooseRoad(shop, in, options.Options)
	}
	if out.FactoryResult, err = solve(ctx, time.Now(), way, options); err != nil || !out.HasPlan() {
		return out, err
	}
	out.Bound = max(out.Bound, p.bound)
	cost, err := out.start.checker.Plan(out.Plan())
	if err != nil || cost != out.Objective {
		return out, fmt.Errorf("%w: a schedule for the question does not verify at cost %d", ErrInternal, out.Objective)
	}
	return out, out.take(out.Plan(), cost)
}

// priced returns a shop that stands in for the factory with its deadlines, since shops have the stronger proofs, or nil.
// It prices a missed deadline so high that such a plan costs more than one in hand.
func (p probe) priced(inHand problem.Cost) *problem.Shop {
	shop, equal := shopOf(p.factory)
	if !equal || inHand == problem.CostLimit {
		return nil
	}
	if len(p.deadlines) > 0 {
		shop = ownJobs(shop)
	}
	for j, deadline := range p.deadlines {
		if deadline != shop.DueOf(j).To {
			shop.Terms[j].Due = new(problem.At(deadline))
		}
		shop.Jobs[j].Beta += problem.Weight(inHand - p.bound + 1)
	}
	if shop.Validate() != nil {
		return nil
	}
	return shop
}
