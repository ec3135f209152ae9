package factory

import (
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/disjunctive"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// The work of BreakTies: for each job, and at most.
const (
	tieWork    = 30_000
	maxTieWork = 15_000_000
)

// maxTieJobs keeps BreakTies quick, as it runs after the time limit.
const maxTieJobs = 50_000

// BreakTies returns a plan that is as near to the previous plan as a quick pass can make a sound one, then has as little
// changeover time, and then starts its jobs as early. It aims to cost no more, but the caller must check that.
func BreakTies(source *problem.Factory, plan problem.Plan) problem.Plan {
	if len(plan.Schedule) > maxTieJobs {
		return plan
	}
	s := newSearcher(model.NewFactory(source).Attached(1.0/(1<<10)), 0)
	s.Rates = disjunctive.Rates{Overrun: s.leastPenalty * maxPenalty, Changeover: 1.0 / (1 << 19), End: 1.0 / (1 << 30)}
	s.load(construct.LayoutOf(plan))
	s.tolerance = -s.Rates.End / 2
	for until := s.Work + min(tieWork*len(s.movable), maxTieWork); s.Work < until; {
		s.try(s.movable[s.random.Below(len(s.movable))])
	}
	s.forgetBest()
	return s.best.Plan()
}
