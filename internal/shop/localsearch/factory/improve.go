// Package factory finds good plans for a factory by simulated annealing on its disjunctive graph. It proves nothing.
//
// Most moves exchange two segments of lanes, of which one may be empty. That covers inserting and swapping jobs, runs of
// one family and whole tails, on one machine or two. The graph's flows estimate a move in about constant time, and only
// one that passes the estimate gets a trial. Deadlines and pins are a penalty, which rises while they are missed.
//
// The search is a series of coolings, each from the best plan so far, of the whole plan or of a window of time.
package factory

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Improve offers ever better plans, from all of a task's threads, until it is stopped. Without a deadline it also ends
// once longer searches have stopped paying.
func Improve(ctx context.Context, task plugin.FactoryTask) error {
	f, left := model.NewFactory(task.Factory()), endless
	if deadline, limited := ctx.Deadline(); limited {
		left = func() float64 { return time.Until(deadline).Seconds() }
	}
	task.RaiseBound(f.ChainBound())
	for seed := uint64(1); seed < uint64(task.Limits().Threads) && plugin.Bytes(seed+1)*memory(f) <= task.Limits().Memory; seed++ {
		task.Fork(func(task plugin.FactoryTask) error { return newWorker(f, task, seed, left).run() })
	}
	return errors.Join(newWorker(f, task, 0, left).run(), task.Join())
}

func endless() float64 { return math.Inf(1) }

// memory returns about what one thread needs.
func memory(f *model.Factory) plugin.Bytes { return plugin.Bytes(600*len(f.Steps) + 40*len(f.Arcs)) }

// worker is one thread of the search.
type worker struct {
	*Searcher
	task plugin.FactoryTask
	left func() float64 // the seconds until the deadline
	agenda

	// champion is the best plan that it knows. A cooling may have a better one in hand.
	champion          construct.Layout
	record, offered   Score
	reported, offerAt int // work
	improvedAt        int
	stopped           bool
	err               error
}

var unknown = Score{math.Inf(1), math.Inf(1)}

func newWorker(f *model.Factory, task plugin.FactoryTask, seed uint64, left func() float64) *worker {
	return &worker{Searcher: newSearcher(f, seed), task: task, left: left, record: unknown, offered: unknown}
}

func (w *worker) run() error {
	w.begin()
	for w.going() && w.attempt() {
	}
	w.offer()
	return w.err
}

// going reports the work done, offers the best plan now and then, and returns whether to go on.
func (w *worker) going() bool {
	if w.Work >= w.offerAt {
		w.offer()
	}
	w.stopped = w.stopped || w.err != nil || !w.task.Spend(plugin.Work(w.Work-w.reported))
	w.reported = w.Work
	return !w.stopped
}

// workToOffer is the work of verifying a plan, for each job. Offers take a twentieth of the time at most.
const workToOffer = 250

func (w *worker) offer() {
	if !w.bestScore.better(w.offered) || w.bestScore.Cost >= float64(w.task.Best())*(1+1e-12) {
		return
	}
	w.Work += workToOffer * len(w.Steps)
	w.offered, w.offerAt = w.bestScore, w.Work+20*workToOffer*len(w.Steps)
	w.err = errors.Join(w.err, w.task.OfferNearest(w.best.Plan()))
}

// keep makes the searcher's best plan the champion unless it is worse, and reports whether it is better.
func (w *worker) keep() bool {
	w.offer()
	better := w.bestScore.better(w.record)
	if better {
		w.improvedAt = w.Work
	}
	if !w.record.better(w.bestScore) {
		w.champion, w.record = append(w.champion[:0], w.best...), w.bestScore
	}
	return better
}

// adopt takes the task's plan if another thread or method has found a better one.
func (w *worker) adopt() {
	if best := w.task.Best(); best < problem.CostLimit && (Score{0, float64(best)}).better(w.record) {
		w.load(construct.LayoutOf(w.task.Plan()))
		w.keep()
	}
}

// begin tries some dispatching rules.
func (w *worker) begin() {
	w.adopt()
	dispatcher := construct.NewDispatcher(w.Factory)
	for tries := 0; tries < dispatches && (w.champion == nil || w.going()); tries++ {
		rule := construct.Rule{
			Lookahead: math.Exp(4*w.random.Fraction() - 2), Batching: math.Exp(5 * w.random.Fraction()),
			Stretch: 1 + 3*w.random.Fraction(), Patience: float64(w.random.Below(3)) * 10 * w.random.Fraction(),
		}
		if w.random.Below(4) == 0 {
			rule.Lookahead = 0
		}
		w.Work += workToDispatch * len(w.Steps)
		w.load(dispatcher.Dispatch(dispatcher.Priorities(rule), rule.Batching))
		w.keep()
	}
}

const (
	dispatches     = 16
	workToDispatch = 600
)
