package arcflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/factory"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// leader dispatches jobs by the starts that a relaxation gives them, and remembers the setting that did best.
type leader struct {
	dispatcher *construct.Dispatcher
	rule       construct.Rule
	// obedience is how much of its lateness on the relaxation's start still counts for a job that is overdue.
	obedience float64
}

// lead offers plans from list scheduling, and varies its setting for as long as that pays. It returns the best, or the first
// if none is sound.
func (s *search) lead(wishes []wish) (best problem.Plan) {
	const mostFailures = 8
	if s.leader == nil {
		s.leader = &leader{construct.NewDispatcher(s.factory()), construct.DefaultRule, 0.5}
	}
	vary := func(value float64) float64 { return value * math.Exp(2*s.random.Float64()-1) }
	least := problem.CostLimit
	for failures, tried := 0, *s.leader; failures < mostFailures && s.work.Spend(2000*len(wishes)); failures++ {
		priorities := tried.dispatcher.Priorities(tried.rule)
		for j, w := range wishes {
			start, p := float64(s.strands[w.strand].mode.RealStart(w.start)), &priorities[j]
			p.Urgent, p.Bias = start, p.Bias+tried.obedience*start
			p.NotBefore = max(p.NotBefore, problem.Time(start-tried.rule.Patience*tried.dispatcher.MeanLength))
		}
		plan := tried.dispatcher.Dispatch(priorities, tried.rule.Batching).Plan()
		if cost := s.offer(plan); cost < least || best.Schedule == nil {
			best, least, failures, *s.leader = plan, cost, 0, tried
		}
		tried = *s.leader
		tried.obedience, tried.rule.Lookahead = vary(tried.obedience), vary(tried.rule.Lookahead)
		tried.rule.Batching, tried.rule.Patience = vary(tried.rule.Batching), vary(tried.rule.Patience)
	}
	return best
}

// polish offers what some work of the local search makes of a rough plan.
func (s *search) polish(rough problem.Plan, work plugin.Work) {
	if !s.work.Stopped() {
		cost := s.offer(factory.Polish(s.factory(), rough, work, func(work plugin.Work) bool { return s.work.Spend(int(work)) }))
		s.record.Logf("the relaxation has led to a plan that costs %d", cost)
	}
}

// dive gives most jobs their likeliest classes, the surest first, and tunes the rest after each round. The plan that it then
// polishes has the relaxation's batches, which annealing rarely finds on many machines.
func (s *search) dive(root *part) {
	const rounds, sure = 12, 0.95
	var open []int
	for j, ids := range s.ofJob {
		if len(ids) > 1 {
			open = append(open, j)
		}
	}
	if len(open) <= s.capacityAbove {
		return
	}
	p, began := root.clone(), s.work.Total()
	wishes, amounts := p.likeliest()
	// The last jobs would only be forced where they do not fit.
	for left := rounds; left > 1 && len(open) > 0 && !s.work.Stopped(); left-- {
		slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(amounts[b], amounts[a]) })
		var decisions []decision
		for count := len(open) / left; len(open) > 0 && (len(decisions) <= count || amounts[open[0]] > sure); open = open[1:] {
			decisions = append(decisions, decision{&choice{job: open[0], byClass: true, class: s.strands[wishes[open[0]].strand].class}, 0})
		}
		if p.network, p.core = p.without(p.against(decisions)), nil; p.network == nil {
			break
		}
		s.work.Spend(10 * len(p.arcs))
		for range 3 {
			if s.step(p, stepsPerRound) < leastGain {
				break
			}
		}
		wishes, amounts = p.likeliest()
	}
	s.polish(s.dispatch(wishes), (s.work.Total()-began)/2)
}
