package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Explanation says what it takes to have some jobs not late. Later releases may add fields.
type Explanation struct {
	// FactoryResult is the result for Factory, in which their due dates are hard deadlines. It has no Nearest.
	FactoryResult
	Factory *problem.Factory
	// Extra is the optimum of Factory less that of the factory that was asked about.
	Extra Estimate

	_ struct{}
}

// Explain finds the cheapest plan in which none of some jobs ends after its due date, or proves that there is none. It
// starts from inHand, a result of SolveFactory that has a plan, and stays near to it. For a shop, pass
// problem.NewFactory(shop).
//
// Of the options, only the limits count. If inHand is not optimal, the new plan may be the cheaper one. Errors wrap
// problem.ErrInvalid or ErrInternal.
func Explain(ctx context.Context, factory *problem.Factory, inHand FactoryResult, jobs []int, options Options) (Explanation, error) {
	q, err := newInquiry(factory, jobs, options)
	if err != nil {
		return Explanation{}, err
	}
	account, err := accountOf(factory, inHand)
	if err != nil {
		return Explanation{}, err
	}
	p := probe{factory: factory, deadlines: map[int]problem.Time{}, from: construct.LayoutOf(inHand.Plan()), share: 0.9, bound: inHand.Bound}
	for _, j := range q.jobs {
		p.deadlines[j] = factory.Base().DueOf(j).To
	}
	if slices.ContainsFunc(q.jobs, func(j int) bool { return account.Jobs[j].Tardiness > 0 }) {
		p.from = q.lifted(factory, inHand.Plan())
	} else {
		p.enough = inHand.Objective
	}
	ends := review.New(factory).EarliestEnds()
	hopeless := slices.IndexFunc(q.jobs, func(j int) bool { return ends[j] > p.deadlines[j] })
	if hopeless >= 0 {
		j := q.jobs[hopeless]
		e := Explanation{Factory: p.strict(), Extra: costRange{problem.CostLimit, problem.CostLimit}.above(costRange{})}
		e.Result = Result{Status: Infeasible, StopReason: Proved, Objective: problem.CostLimit, Bound: problem.CostLimit}
		e.Conflict = &Conflict{Jobs: []int{j}, Minimal: true, By: p.deadlines[j], Short: ends[j] - p.deadlines[j]}
		return e, nil
	}
	out, err := q.run(ctx, p)
	if err != nil {
		return Explanation{}, err
	}
	if out.Nearest, out.Overrun = (problem.Plan{}), 0; out.Status == Infeasible {
		if limit := q.share(1); limit > 0 {
			var release context.CancelFunc
			ctx, release = context.WithTimeout(ctx, limit)
			defer release()
		}
		if out.Conflict, err = (explainer{out.start.factory, q.limits}).conflict(ctx, out.conflict); err != nil {
			err = fmt.Errorf("%w: %w", ErrInternal, err)
		}
	} else {
		out.start.old = construct.LayoutOf(inHand.Plan())
		err = out.start.approach(&out.FactoryResult)
	}
	extra := costRange{max(out.Bound, inHand.Bound), out.Objective}.above(costRange{inHand.Bound, min(inHand.Objective, out.Objective)})
	return Explanation{FactoryResult: out.FactoryResult, Factory: out.start.factory, Extra: extra}, err
}

// accountOf refuses a result that is not one of this factory.
func accountOf(factory *problem.Factory, result FactoryResult) (*verify.Account, error) {
	account, err := verify.NewFactoryChecker(factory).Account(result.Plan())
	if err != nil || !result.HasPlan() || account.Overrun > 0 || account.Costs.Total() != result.Objective || result.Bound > result.Objective {
		return nil, fmt.Errorf("%w: the result in hand has no plan for this factory", problem.ErrInvalid)
	}
	return account, nil
}
