package race

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// worker is one goroutine of a method, and its Task.
type worker struct {
	race   *Race
	team   *team
	body   func(plugin.Task) error
	forked bool
	wake   chan struct{}

	spent, allowance plugin.Work // in this turn

	// Guarded by the race's mutex.
	inTurn   bool
	turns    int
	watchdog *time.Timer
}

var _ search.Insider = (*worker)(nil)

func (w *worker) Instance() *problem.Instance { return w.race.Catalog.Instance }
func (w *worker) Catalog() *kinds.Catalog     { return w.race.Catalog }
func (w *worker) Certifying() bool            { return w.race.Record.certifying }
func (w *worker) Best() problem.Cost          { return problem.Cost(w.race.Record.best.Load()) }
func (w *worker) Schedule() problem.Schedule  { return w.race.Record.State().Plan.Schedule }
func (w *worker) CountNodes(nodes int64)      { w.race.Record.nodes.Add(nodes) }

func (w *worker) Limits() plugin.Limits {
	limits := w.race.Limits
	limits.Memory *= 1 + w.team.extra
	return limits
}

func (w *worker) Offer(schedule problem.Schedule) (problem.Cost, error) {
	return w.Give(slices.Clone(schedule))
}

func (w *worker) Give(schedule problem.Schedule) (problem.Cost, error) {
	return w.race.Record.Offer(w.team.name, problem.Plan{Schedule: schedule})
}

// OfferAs is Give for a plan, which the log shows as found by a part of the method.
func (w *worker) OfferAs(part string, plan problem.Plan) (problem.Cost, error) {
	return w.race.Record.offer(w.team.name, part, plan)
}

func (w *worker) Limited() bool { return w.race.Limited(w.race.ctx) }

func (w *worker) RaiseBound(bound problem.Cost) { w.Prove(bound, nil) }

func (w *worker) Prove(bound problem.Cost, proof io.WriterTo) {
	w.race.Record.RaiseBound(w.team.name, bound, proof)
}

func (w *worker) Logf(format string, args ...any) {
	w.race.Record.Logf(Note, w.team.name, format, args...)
}

func (w *worker) Spend(work plugin.Work) bool {
	// Each call counts for something, so that a loop of Spend(0) yields too, and no call can overflow a total.
	w.spent += min(max(work, 10), 1<<40)
	if w.race.Parent != nil {
		w.race.Parent(work)
	}
	if r := w.race; w.spent >= w.allowance {
		r.mutex.Lock()
		r.waiting = append(r.waiting, w)
		w.awaitTurn()
	}
	return w.race.ctx.Err() == nil
}

// awaitTurn ends the worker's turn, unlocks the race and blocks until its next turn.
func (w *worker) awaitTurn() {
	if w.wake == nil {
		w.wake = make(chan struct{}, 1)
	}
	w.race.endTurn(w)
	w.race.dispatch()
	w.race.mutex.Unlock()
	<-w.wake
}

func (w *worker) Fork(work func(plugin.Task) error) bool {
	r := w.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if w.team.active >= r.Limits.Threads {
		return false
	}
	w.team.active++
	w.team.forks++
	r.running.Add(1)
	r.waiting = append(r.waiting, &worker{race: r, team: w.team, body: work, forked: true})
	r.dispatch()
	return true
}

func (w *worker) Join() error {
	if w.forked {
		return errors.New("a forked goroutine called Join")
	}
	r, t := w.race, w.team
	r.mutex.Lock()
	if t.forks > 0 {
		t.joiner = w
		t.active--
		w.awaitTurn()
		r.mutex.Lock()
	}
	defer r.mutex.Unlock()
	err := t.forkErr
	t.forkErr = nil
	return err
}
