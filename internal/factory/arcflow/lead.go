package arcflow

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// leader dispatches jobs by the starts that a relaxation gives them, and remembers the setting that did best.
type leader struct {
	dispatcher *construct.Dispatcher
	rule       construct.Rule
	// obedience is how much of its lateness on the relaxation's start still counts for a job that is overdue.
	obedience float64
}

// lead offers plans from list scheduling, and varies its setting for as long as that pays.
func (s *search) lead(wishes []wish) {
	const mostFailures = 8
	if s.leader == nil {
		s.leader = &leader{construct.NewDispatcher(model.NewFactory(s.model.Factory)), construct.DefaultRule, 0.5}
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
		if cost := s.offer(tried.dispatcher.Dispatch(priorities, tried.rule.Batching).Plan()); cost < least {
			least, failures, *s.leader = cost, 0, tried
		}
		tried = *s.leader
		tried.obedience, tried.rule.Lookahead = vary(tried.obedience), vary(tried.rule.Lookahead)
		tried.rule.Batching, tried.rule.Patience = vary(tried.rule.Batching), vary(tried.rule.Patience)
	}
}
