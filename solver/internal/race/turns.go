package race

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"
	"time"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/errjoin"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// turnLength is the work between two chances to switch: long enough that switching costs about 1%.
	turnLength plugin.Work = 1_000_000
	// headStart is the work that the first entrant does alone, with headStartPerJob for each job. Most solves end
	// within it, and so never pay for another method's set-up or for a goroutine.
	headStart       plugin.Work = 10_000_000
	headStartPerJob plugin.Work = 1_000
	// lowestShare caps the halving of shares down the list: the entrants get 4, 2, 1, 1, … parts of the work.
	lowestShare = 2
	// mostFading caps the halving of a share by Entrant.Fade.
	mostFading = 5
	// patience is how long the turn of a user's method may last by the clock, in case it does not report its work.
	patience = time.Second
)

// ErrWorkLimit is the cause with which a race cancels its context at the work limit.
var ErrWorkLimit = errors.New("the work limit is reached")

// Entrant is one method in a race.
type Entrant struct {
	Name string
	Run  func(context.Context, plugin.Task) error // see OnShop for a shop's method
	// Trusted says that it reports its work, so the clock need never end its turn.
	Trusted bool
	// Fade, if not zero, is the work after which its share halves. It halves again whenever that work has doubled.
	Fade plugin.Work
	// ExtraMemory is how many more times Limits.Memory it may use.
	ExtraMemory plugin.Bytes
}

// Race hands out turns on a fixed number of threads, by counted work. On one thread the order of turns therefore
// depends on the input alone.
type Race struct {
	Record    *Record
	Catalog   *kinds.Catalog // of the plain problem; nil for any other shop
	Limits    plugin.Limits
	WorkLimit plugin.Work // for all calls of Run together; zero for none
	Cancel    context.CancelCauseFunc
	// Repaired is an earlier plan for a factory, made to keep all rules but perhaps deadlines and pins, or empty.
	Repaired problem.Plan
	// Parent, if set, is the Spend of a worker in another race, on whose turns this one runs with one thread.
	Parent func(plugin.Work) bool

	ctx     context.Context
	running sync.WaitGroup

	mutex   sync.Mutex
	spent   plugin.Work
	opensAt plugin.Work // before this much is spent, only the first entrant runs
	idle    int         // threads without a worker
	waiting []*worker
}

// team is the workers of one entrant.
type team struct {
	name    string
	rank    int
	halved  int // how often its share is halved, before any fading
	extra   plugin.Bytes
	trusted bool
	fade    plugin.Work
	done    plugin.Work
	charge  plugin.Work // work done, divided by the team's share
	active  int         // workers that are not in Join
	forks   int         // forked workers that have not ended
	joiner  *worker
	forkErr error // from forked workers, until Join takes it
	result  error
}

// Run races the entrants until all have returned, and returns their errors. A panic becomes an error. An entrant
// whose first turn comes after ctx has ended never starts.
func (r *Race) Run(ctx context.Context, entrants ...Entrant) []error {
	r.ctx, r.idle = ctx, r.Limits.Threads-1
	r.opensAt = r.spent + headStart + headStartPerJob*plugin.Work(len(r.Record.shop.Jobs))
	workers := make([]*worker, len(entrants))
	for rank, entrant := range entrants {
		w := &worker{race: r, team: &team{name: entrant.Name, rank: rank, halved: min(rank, lowestShare), extra: entrant.ExtraMemory, trusted: entrant.Trusted, fade: entrant.Fade, active: 1}}
		w.body = func(task plugin.Task) error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return entrant.Run(ctx, task)
		}
		workers[rank] = w
	}
	r.running.Add(len(workers))
	r.mutex.Lock()
	r.waiting = append(r.waiting[:0], workers[1:]...)
	r.beginTurn(workers[0])
	r.mutex.Unlock()
	workers[0].live()
	r.running.Wait()

	errs := make([]error, len(workers))
	for i, w := range workers {
		errs[i] = w.team.result
	}
	return errs
}

// Limited reports whether a time or work limit will end the race, so that a search for plans may run until then.
func (r *Race) Limited(ctx context.Context) bool {
	_, timed := ctx.Deadline()
	return r.Parent == nil && (timed || r.WorkLimit > 0)
}

// live runs the worker's body in a turn that it already holds.
func (w *worker) live() {
	r, t := w.race, w.team
	defer r.running.Done()
	err := w.guardedBody()
	if !w.forked {
		err = errjoin.Distinct(err, w.Join())
		if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
			r.Record.Logf(Warning, t.name, "%v", err)
		}
	}

	r.mutex.Lock()
	defer r.mutex.Unlock()
	t.active--
	if w.forked {
		t.forkErr = errjoin.Distinct(t.forkErr, err)
		if t.forks--; t.forks == 0 && t.joiner != nil {
			r.waiting = append(r.waiting, t.joiner)
			t.joiner = nil
			t.active++
		}
	} else {
		t.result = err
		r.opensAt = 0
	}
	r.endTurn(w)
	r.dispatch()
}

func (w *worker) guardedBody() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return w.body(w)
}

// beginTurn, endTurn and dispatch need the mutex.
func (r *Race) beginTurn(w *worker) {
	w.turns++
	w.inTurn, w.allowance = true, turnLength
	if r.WorkLimit > 0 && r.spent < r.WorkLimit {
		w.allowance = min(turnLength, r.WorkLimit-r.spent)
	}
	if len(r.waiting) > 0 && !w.team.trusted {
		turn := w.turns
		w.watchdog = time.AfterFunc(patience, func() {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			if w.inTurn && w.turns == turn {
				w.inTurn, r.opensAt = false, 0
				r.idle++
				r.dispatch()
			}
		})
	}
}

func (r *Race) endTurn(w *worker) {
	if w.watchdog != nil {
		w.watchdog.Stop()
	}
	if w.inTurn {
		w.inTurn = false
		r.idle++
	}
	r.spent += w.spent
	w.team.done += w.spent
	w.team.charge += w.spent << (w.team.halved + w.team.fading())
	w.spent = 0
	if r.WorkLimit > 0 && r.spent >= r.WorkLimit {
		r.Cancel(ErrWorkLimit)
	}
}

func (t *team) fading() int {
	if t.fade == 0 {
		return 0
	}
	return min(bits.Len64(uint64(t.done/t.fade)), mostFading)
}

// dispatch gives each idle thread to the waiting worker whose team is furthest behind its share.
func (r *Race) dispatch() {
	for r.idle > 0 {
		next := -1
		for i, w := range r.waiting {
			if (w.team.rank == 0 || r.spent >= r.opensAt) && (next < 0 || w.team.charge < r.waiting[next].team.charge) {
				next = i
			}
		}
		if next < 0 {
			return
		}
		w := r.waiting[next]
		r.waiting = slices.Delete(r.waiting, next, next+1)
		r.idle--
		r.beginTurn(w)
		switch {
		case w.turns > 1:
			w.wake <- struct{}{}
		case !w.forked && r.ctx.Err() != nil:
			r.retire(w)
		default:
			go w.live()
		}
	}
}

// retire ends an entrant that never started.
func (r *Race) retire(w *worker) {
	w.team.result = r.ctx.Err()
	r.endTurn(w)
	r.running.Done()
}
