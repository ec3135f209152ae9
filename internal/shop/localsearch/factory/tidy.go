package factory

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// The work of BreakTies: for each job, and at most.
const (
	tieWork    = 30_000
	maxTieWork = 15_000_000
)

// BreakTies returns a plan that is as near to the previous plan as a quick pass can make a sound one, then has as little
// changeover time, and then starts its jobs as early. It aims to cost no more, but the caller must check that.
func BreakTies(source *problem.Factory, plan problem.Plan) problem.Plan {
	s := newSearcher(model.NewFactory(source).WithTieBreaks(), 0)
	s.Penalty = s.leastPenalty * maxPenalty
	s.load(construct.LayoutOf(plan))
	focus := slices.DeleteFunc(slices.Clone(s.ByStart), func(j job) bool { return s.Steps[j].Milestone })
	for until := s.Work + min(tieWork*len(focus), maxTieWork); s.Work < until; {
		s.Work += workToPropose
		s.tolerance, s.prompt = 0, true
		s.moves[s.random.Below(len(s.moves))](s, focus[s.random.Below(len(focus))])
	}
	for j := range s.best {
		s.best[j] = s.Placement(job(j))
	}
	return s.best.Plan()
}
