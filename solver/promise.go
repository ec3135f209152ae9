package solver

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// MostOffers is how many earlier dates Promise prices.
const MostOffers = 14

// PromiseOptions steer Promise. Later releases may add fields.
type PromiseOptions struct {
	// Options count only for their limits. The time is for all searches together, and the work for each.
	Options
	// Dates returns the dates worth a price within a window, rising, such as the end of each day. Without it, every
	// moment is one. Of more than MostOffers, Promise takes some at even steps.
	Dates func(problem.Window) []problem.Time

	_ struct{}
}

// Promised says how soon some jobs can be done. Later releases may add fields.
type Promised struct {
	// Status is Optimal if End is proved, and Feasible if it comes from the best plans found. It is Infeasible or Unknown
	// if there is no plan at any date, and then no other field is set.
	Status Status
	// End is when Plan has done the jobs, while the others cost no more than without them. No end before Bound does that.
	End, Bound problem.Time
	Plan       problem.Plan
	// Without is the cost of the best plan found for the other jobs alone, and WithoutBound a bound on their optimum.
	Without, WithoutBound problem.Cost
	// Unavoidable is what the jobs add to that at any date, as by a changeover that only they need. End allows for it.
	Unavoidable problem.Cost
	// Earliest is the end that the jobs would have if they came before all others.
	Earliest problem.Time
	// Earlier are the prices of earlier dates, the latest first. They stop at the first that is proved impossible.
	Earlier []Offer

	_ struct{}
}

// Offer is what it costs more to be done by a date than by Promised.End. Later releases may add fields.
type Offer struct {
	By    problem.Time
	Extra Estimate

	_ struct{}
}

// Promise finds the earliest time by which some jobs can all be done so that the others cost no more than without them,
// and the price of earlier dates. Their own penalties, move costs and hard deadlines do not count. It starts from inHand,
// a result of SolveFactory, which need not have a plan. For a shop, pass problem.NewFactory(shop).
//
// Errors wrap problem.ErrInvalid or ErrInternal.
func Promise(ctx context.Context, factory *problem.Factory, inHand FactoryResult, jobs []int, options PromiseOptions) (Promised, error) {
	q, err := newInquiry(factory, jobs, options.Options)
	if err != nil {
		return Promised{}, err
	}
	from := inHand.Nearest
	if inHand.HasPlan() {
		from = inHand.Plan()
	}
	layout, err := layoutOf(factory, from)
	if err != nil {
		return Promised{}, err
	}
	p := &promiser{inquiry: q, bounds: map[problem.Time]problem.Cost{}}
	p.waived, p.without = waive(factory, q.jobs)
	p.checker = verify.NewFactoryChecker(p.waived)
	if status, err := p.begin(ctx, layout); err != nil || status != Feasible {
		return Promised{Status: status}, err
	}
	if inHand.HasPlan() {
		p.add(inHand.Plan())
	}
	ends, earliest := review.New(p.waived).EarliestEnds(), problem.Time(0)
	for _, j := range q.jobs {
		earliest = max(earliest, ends[j])
	}
	if err := p.bisect(ctx, earliest); err != nil {
		return Promised{}, err
	}
	dates := datesToPrice(options.Dates, problem.Window{From: earliest, To: p.best().end - 1})
	for i := 0; i < len(dates) && !p.isOver(ctx) && p.rangeAt(dates[i]).bound < problem.CostLimit; i++ {
		if _, err := p.try(ctx, dates[i], probe{share: 0.9 / float64(len(dates)-i), enough: p.allowed().best}); err != nil {
			return Promised{}, err
		}
	}
	if err := p.approach(layout); err != nil {
		return Promised{}, err
	}
	return p.result(earliest, dates)
}

// approach adds the best plan once more, as near to an earlier one as a quick pass can make it.
func (p *promiser) approach(old construct.Layout) error {
	best := p.best()
	strict := probe{factory: p.waived, deadlines: p.deadlinesAt(best.end)}.strict()
	var result FactoryResult
	result.Status, result.Schedule, result.Machines, result.Objective = Feasible, best.Schedule, best.Machines, best.cost
	for _, j := range p.jobs {
		old[j] = construct.Unplaced
	}
	err := (&start{factory: strict, checker: verify.NewFactoryChecker(strict), old: old}).approach(&result)
	p.add(result.Plan())
	return err
}

func (p *promiser) deadlinesAt(date problem.Time) map[int]problem.Time {
	deadlines := map[int]problem.Time{}
	for _, j := range p.jobs {
		deadlines[j] = date
	}
	return deadlines
}

// waive returns the factory in which some jobs pay nothing and have no deadline, and the one in which they also take no
// time and have no dates.
func waive(f *problem.Factory, jobs []int) (waived, without *problem.Factory) {
	waived = f.WithBase(ownJobs(f.Base()))
	for _, j := range jobs {
		job := &waived.Base().Jobs[j]
		job.Alpha, job.Beta = 0, 0
		waived.Free(j)
		waived.ForgetPrevious(j)
	}
	without = waived.WithBase(ownJobs(waived.Base()))
	for _, j := range jobs {
		if pin, pinned := f.Pin(j); pinned {
			waived.SetPin(j, pin)
		}
		without.Base().Jobs[j].Length, without.Base().Terms[j] = 0, problem.Terms{}
	}
	return waived, without
}

// promiser gathers what is known of the least cost at each date.
type promiser struct {
	*inquiry
	waived, without *problem.Factory
	checker         *verify.FactoryChecker // of waived

	others costRange    // of without
	least  problem.Cost // a bound of waived
	plans  []datedPlan
	bounds map[problem.Time]problem.Cost // on the plans that are done by each date
}

type datedPlan struct {
	problem.Plan
	end  problem.Time
	cost problem.Cost
}

// begin solves the factory without the jobs, and then fits them in anywhere. It returns Feasible if that gave a plan.
func (p *promiser) begin(ctx context.Context, from construct.Layout) (Status, error) {
	alone, err := p.run(ctx, probe{factory: p.without, from: from, share: 0.3})
	if err != nil || !alone.HasPlan() {
		return alone.Status, err
	}
	// Where a job's family shortens a changeover, the others can cost less with it than without.
	if p.others = (costRange{alone.Bound, alone.Objective}); !p.waived.Rules().Has(problem.Changeovers) {
		p.least = alone.Bound
	}
	from = construct.LayoutOf(alone.Plan())
	for _, j := range p.jobs {
		from[j] = construct.Unplaced
	}
	all, err := p.run(ctx, probe{factory: p.waived, from: from, share: 0.25, bound: p.least, enough: alone.Objective})
	if err != nil || !all.HasPlan() {
		return all.Status, err
	}
	p.least = all.Bound
	p.add(all.Plan())
	return Feasible, nil
}

// add takes a plan of waived. It may show a cheaper plan for the others alone.
func (p *promiser) add(plan problem.Plan) {
	account, err := p.checker.Account(plan)
	if err != nil || account.Overrun > 0 {
		return
	}
	dated := datedPlan{Plan: plan, cost: account.Costs.Total()}
	for _, j := range p.jobs {
		dated.end = max(dated.end, account.Jobs[j].End)
	}
	if p.plans = append(p.plans, dated); p.others.bound < p.others.best {
		p.others.best = min(p.others.best, newStart(p.without, construct.LayoutOf(plan)).cost)
	}
}

func (p *promiser) rangeAt(date problem.Time) costRange {
	known := costRange{p.least, problem.CostLimit}
	for _, plan := range p.plans {
		if plan.end <= date {
			known.best = min(known.best, plan.cost)
		}
	}
	for by, bound := range p.bounds {
		if by >= date {
			known.bound = max(known.bound, bound)
		}
	}
	return known
}

// allowed returns the cost up to which a date is free.
func (p *promiser) allowed() costRange {
	ever := p.rangeAt(problem.HorizonLimit)
	return costRange{max(p.others.bound, ever.bound), max(p.others.best, ever.best)}
}

// best returns the last plan found with the earliest free date.
func (p *promiser) best() (best datedPlan) {
	allowed := p.allowed().best
	for _, plan := range p.plans {
		if plan.cost <= allowed && (best.Schedule == nil || plan.end <= best.end) {
			best = plan
		}
	}
	return best
}

// try completes a probe for a date, runs it, and reports whether that date is free.
func (p *promiser) try(ctx context.Context, date problem.Time, search probe) (bool, error) {
	search.factory, search.from, search.bound = p.waived, p.lifted(p.waived, p.best().Plan), p.least
	search.deadlines = p.deadlinesAt(date)
	out, err := p.run(ctx, search)
	if err != nil {
		return false, err
	}
	if p.bounds[date] = max(p.bounds[date], out.Bound); out.HasPlan() {
		p.add(out.Plan())
	}
	return p.best().end <= date, nil
}

// bisect looks for the earliest free date, and leaves some of the time for the prices.
func (p *promiser) bisect(ctx context.Context, from problem.Time) error {
	const probesForPrices = 6
	for to := p.best().end; from < to && !p.isOver(ctx); to = p.best().end {
		date := from + (to-from)/2
		free, err := p.try(ctx, date, probe{share: 1 / float64(bits.Len64(uint64(to-from))+probesForPrices), enough: p.allowed().best, deciding: true})
		if err != nil {
			return err
		}
		if !free {
			from = date + 1
		}
	}
	return nil
}

// datesToPrice returns at most MostOffers dates, falling.
func datesToPrice(dates func(problem.Window) []problem.Time, within problem.Window) (picked []problem.Time) {
	count, date := within.To-within.From+1, func(i problem.Time) problem.Time { return within.From + i }
	if dates != nil && count > 0 {
		all := slices.DeleteFunc(dates(within), func(t problem.Time) bool { return t < within.From || t > within.To })
		count, date = problem.Time(len(all)), func(i problem.Time) problem.Time { return all[i] }
	}
	for i := problem.Time(0); i < count; i += (count + MostOffers - 1) / MostOffers {
		picked = append(picked, date(i))
	}
	slices.Reverse(picked)
	return picked
}

func (p *promiser) result(earliest problem.Time, dates []problem.Time) (Promised, error) {
	allowed, best := p.allowed(), p.best()
	promised := Promised{
		Status: Feasible, End: best.end, Bound: earliest, Plan: best.Plan, Earliest: earliest,
		Without: p.others.best, WithoutBound: p.others.bound, Unavoidable: allowed.best - p.others.best,
	}
	for date, bound := range p.bounds {
		if bound > allowed.best {
			promised.Bound = max(promised.Bound, date+1)
		}
	}
	if promised.Bound > promised.End || allowed.bound > allowed.best {
		return Promised{}, fmt.Errorf("%w: the searches for a promise contradict each other", ErrInternal)
	}
	if promised.Bound == promised.End && allowed.bound == allowed.best {
		promised.Status = Optimal
	}
	for _, date := range dates {
		if known := p.rangeAt(date); date < best.end {
			if promised.Earlier = append(promised.Earlier, Offer{By: date, Extra: known.above(allowed)}); known.bound == problem.CostLimit {
				break
			}
		}
	}
	return promised, nil
}
