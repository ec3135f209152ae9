package factory

import (
	"errors"
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// worker is one thread of the search.
type worker struct {
	*searcher
	task        plugin.FactoryTask
	team        *team
	left        func() float64 // the seconds until the deadline
	began       float64        // the same when it began
	limited     bool           // a limit of time or work will stop it
	bound       float64
	saturation  float64
	mendingHeat float64
	scale       float64 // the temperature of a heat of 1
	coldest     float64 // the temperature at which a cooling ends

	champion   individual       // the best plan that it knows, though a cooling may have a better one in hand
	dispatched construct.Layout // the best plan of a dispatching rule
	population []individual
	tallies    []tally // by operator
	offered    score
	annealed   float64 // the cost at which its last founder's cooling ended

	reported, offerAt, improvedAt int // work
	stopped                       bool
	err                           error
}

func newWorker(f *model.Factory, task plugin.FactoryTask, team *team, seed uint64, left func() float64) *worker {
	w := &worker{
		searcher: newSearcher(f, seed), task: task, team: team, left: left, began: left(), bound: float64(f.ChainBound()),
		champion: individual{score: unknown}, tallies: make([]tally, len(operators)), offered: unknown,
		saturation: saturations[seed%uint64(len(saturations))], mendingHeat: mendingHeats[seed%uint64(len(mendingHeats))],
	}
	if race, is := task.(interface{ Limited() bool }); is {
		w.limited = race.Limited()
	}
	return w
}

func (w *worker) run() error {
	if race, is := w.task.(interface{ Repaired() problem.Plan }); is && race.Repaired().Schedule != nil && len(w.movable) > 0 {
		w.mend(construct.LayoutOf(race.Repaired()), w.mendingHeat)
	}
	if w.dispatch(); len(w.movable) > 0 {
		w.search()
	}
	w.offer()
	return w.err
}

// going reports the work done, offers the best plan now and then, and returns whether to go on.
func (w *worker) going() bool {
	if w.Work >= w.offerAt {
		w.offer()
	}
	w.stopped = w.stopped || w.err != nil || !w.task.Spend(plugin.Work((w.Work-w.reported)*w.slowness()))
	w.reported = w.Work
	return !w.stopped
}

// slowness turns its work into that of a task. A large plan does not stay in the processor's cache.
func (w *worker) slowness() int { return 2 + min(len(w.Steps)/5000, 4) }

// workLeft returns what there is time for, at the pace so far.
func (w *worker) workLeft() float64 { return w.left() * float64(w.Work) / (w.began - w.left()) }

// offer passes on a plan that may be the best so far. Costs beyond 2⁵³ are rounded here, so a near one is offered too.
func (w *worker) offer() {
	best := w.task.Best()
	if !w.bestScore.better(w.offered) || w.bestScore.cost >= float64(best)*(1+1e-12) || w.bestScore.overrun > 0 && best < problem.CostLimit {
		return
	}
	w.Work += workToOffer * len(w.Steps)
	w.offered, w.offerAt = w.bestScore, w.Work+20*workToOffer*len(w.Steps)
	w.err = errors.Join(w.err, w.team.offer(w.task, w.best.Plan()))
}

// adopt takes the task's plan if another thread or method has found a better one.
func (w *worker) adopt() {
	if best := w.task.Best(); best < problem.CostLimit && (score{0, float64(best)}).better(w.champion.score) {
		w.load(construct.LayoutOf(w.task.Plan()))
		w.harvest()
	}
}

// overtaken reports whether another thread or method has a plan so much better that the work in hand is in vain.
func (w *worker) overtaken() bool {
	return len(w.movable) > large && w.champion.score.overrun == 0 && float64(w.task.Best()) < 0.93*min(w.champion.score.cost, w.bestScore.cost)
}

// led reports whether another method's plan is clearly better than a cooling can be, so that heat would only destroy it.
func (w *worker) led() bool {
	return len(w.movable) > large && float64(w.team.rivalCost(w.task)) < 0.97*w.annealed
}

// dispatch varies the dispatching rule while that pays. On a large factory it gains more than any move.
func (w *worker) dispatch() {
	const maxFailures, maxWork = 8, 300_000_000
	dispatcher, best, bestScore := construct.NewDispatcher(w.Factory), construct.DefaultRule, unknown
	vary := func(value float64) float64 { return value * math.Exp(3*w.random.Fraction()-1.5) }
	w.adopt()
	for failures := 0; failures < maxFailures && (w.dispatched == nil || w.Work < maxWork && w.going()); failures++ {
		rule := construct.Rule{Lookahead: vary(best.Lookahead), Batching: vary(best.Batching), Stretch: 1 + vary(best.Stretch-1), Patience: vary(best.Patience)}
		w.Work += workToDispatch * len(w.Steps)
		w.load(dispatcher.Dispatch(dispatcher.Priorities(rule), rule.Batching))
		if x := w.harvest(); x.score.better(bestScore) {
			best, bestScore, failures, w.dispatched = rule, x.score, 0, x.layout
		}
	}
}
