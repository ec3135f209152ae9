// Package race runs methods side by side on one shared record of the best plan and bound.
//
// The record knows only shops, factories and plans. A method for the plain problem sees them as an instance and schedules.
package race

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/problem"
)

// Change says what an Update tells.
type Change int

// The kinds of Update.
const (
	NewSchedule Change = iota
	NewBound
	Note
	Warning
)

// Update is one step of a solve.
type Update struct {
	Change          Change
	Method, Message string
	Best, Bound     problem.Cost
	Plan            problem.Plan // the record's own
	Proof           io.WriterTo  // of Bound
}

// State is what the methods have found so far.
type State struct {
	Plan  problem.Plan // its Schedule is nil while there is none
	Best  problem.Cost
	Bound problem.Cost // problem.CostLimit once it is proved that there is no plan
	Proof io.WriterTo  // the steps that prove Bound, when certifying and Bound > 0
	// Uncertified is the best bound that came without a proof while certifying.
	Uncertified problem.Cost
	// Nearest is the plan that misses a factory's deadlines and pins least: by Overrun, which is 0 while there is none.
	Nearest problem.Plan
	Overrun problem.Time
	// Finder found Plan, Bounder proved Bound, and Closer made the two meet.
	Finder, Bounder, Closer string
	// Fault is a contradiction between a bound and a verified schedule.
	Fault error
}

// Record is the one locked object that owns the best plan, the bound and the log.
type Record struct {
	shop       *problem.Shop
	factory    *factory // nil unless SetFactory was called
	certifying bool
	observe    func(Update)
	finish     func()

	best  atomic.Int64
	nodes atomic.Int64
	mutex sync.Mutex
	state State
}

// NewRecord returns an empty record that calls finish once the solve is decided. When certifying, it takes only
// bounds that come with a proof. observe may be nil.
func NewRecord(shop *problem.Shop, certifying bool, observe func(Update), finish func()) *Record {
	r := &Record{shop: shop, certifying: certifying, observe: observe, finish: finish}
	r.state.Best = problem.CostLimit
	r.best.Store(int64(problem.CostLimit))
	return r
}

// State returns a snapshot.
func (r *Record) State() State {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.state
}

// Nodes returns the search nodes of all methods.
func (r *Record) Nodes() int64 { return r.nodes.Load() }

// Offer verifies a plan and keeps it, not a copy, if it is the best so far.
func (r *Record) Offer(method string, plan problem.Plan) (problem.Cost, error) {
	return r.offer(method, method, plan)
}

// offer shows the plan in the log as found by a part of the method.
func (r *Record) offer(method, part string, plan problem.Plan) (problem.Cost, error) {
	cost, err := r.verify(plan)
	if err != nil {
		return 0, fmt.Errorf("offered an infeasible schedule: %w", err)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if cost < r.state.Best {
		r.state.Plan, r.state.Best, r.state.Finder = plan, cost, method
		r.best.Store(int64(cost))
		r.announce(NewSchedule, part, "")
		r.judge(method)
	}
	return cost, nil
}

// RaiseBound takes a lower bound. proof may be nil.
func (r *Record) RaiseBound(method string, bound problem.Cost, proof io.WriterTo) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if proof == nil && r.certifying {
		r.state.Uncertified = max(r.state.Uncertified, bound)
	} else if bound > r.state.Bound {
		r.state.Bound, r.state.Bounder, r.state.Proof = bound, method, proof
		if bound == problem.CostLimit {
			r.announce(Note, method, "no plan keeps all the rules")
		} else {
			r.announce(NewBound, method, "")
		}
		r.judge(method)
	}
}

// Logf adds a Note or a Warning to the log.
func (r *Record) Logf(change Change, method, format string, args ...any) {
	if r.observe == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.announce(change, method, fmt.Sprintf(format, args...))
}

func (r *Record) announce(change Change, method, message string) {
	if r.observe != nil {
		r.observe(Update{change, method, message, r.state.Best, r.state.Bound, r.state.Plan, r.state.Proof})
	}
}

// judge ends the solve when the bound has met or passed the best cost.
func (r *Record) judge(method string) {
	state := &r.state
	switch {
	case state.Bound < state.Best:
		return
	case state.Bound == state.Best && (state.Plan.Schedule != nil || r.mayHaveNoPlan()):
		state.Closer = method
	case state.Plan.Schedule == nil:
		state.Fault = fmt.Errorf("%s claims a bound of %d, above every possible cost", state.Bounder, state.Bound)
	case state.Bound == problem.CostLimit:
		state.Fault = fmt.Errorf("%s claims that there is no schedule, but %s found one", state.Bounder, state.Finder)
	default:
		state.Fault = fmt.Errorf("%s claims that no schedule costs less than %d, but %s found one that costs %d",
			state.Bounder, state.Bound, state.Finder, state.Best)
	}
	r.finish()
}
