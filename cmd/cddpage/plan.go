package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// ending says how a search ended.
type ending string

const (
	searching   ending = ""
	finished    ending = "finished"
	stopped     ending = "stopped"
	reloaded    ending = "reloaded"
	outOfMemory ending = "memory"
	crashed     ending = "crashed"
	refused     ending = "refused" // the solver returned an error, so nothing that it said stands
	// besides marks a plan that a question came upon, and says nothing of the search.
	besides ending = "besides"
)

// plan is how far the search for one problem has come. Like a project it never changes.
type plan struct {
	Key      string   `json:"key"`
	Slots    []byte   `json:"slots,omitempty"` // as packPlan writes them: the best plan, or else the nearest to one
	Standing standing `json:"standing"`
	End      ending   `json:"end,omitempty"`
	Cause    string   `json:"cause,omitempty"`
	// Price is its cost, and Before that of the plan for the table's earlier state.
	Price  *price  `json:"price,omitempty"`
	Before *price  `json:"before,omitempty"`
	Curve  []point `json:"curve,omitempty"`
}

type price struct {
	Amount   string `json:"amount"` // a fraction
	Currency string `json:"currency,omitempty"`
}

// planFor returns the plan that any state of the project has for a problem, or nil.
func (d *desk) planFor(key string) (best *plan) {
	own := d.now().jobs().Plan
	if own != nil && own.Key == key && own.End != searching {
		return own
	}
	for _, p := range slices.Backward(d.history) {
		if other := p.jobs().Plan; other != nil && other.Key == key && (best == nil || other.beats(best)) {
			best = other
		}
	}
	if best == nil {
		return nil
	}
	found := *best
	found.Before = own.priceFor(key)
	return &found
}

func (p *plan) beats(other *plan) bool {
	return cmp.Or(cmp.Compare(p.Standing.Objective, other.Standing.Objective), cmp.Compare(other.Standing.Bound, p.Standing.Bound), len(other.End)-len(p.End)) < 0
}

// priceFor returns what a plan for a problem is to be compared with, if it follows p.
func (p *plan) priceFor(key string) *price {
	switch {
	case p == nil:
		return nil
	case p.Key == key || p.End == searching || p.Price == nil:
		return p.Before
	}
	return p.Price
}

// forget drops the plans for a problem.
func (d *desk) forget(key string) {
	for i, p := range d.history {
		if old := p.jobs().Plan; old != nil && old.Key == key {
			d.history[i] = p.changed()
			d.history[i].jobs().Plan = nil
		}
	}
}

// judged is a plan with what verify makes of it.
type judged struct {
	problem.Plan
	cost    problem.Cost
	overrun problem.Time
}

// judge checks slots afresh. No slots are worse than any.
func (w *work) judge(slots []byte) (judged, error) {
	if len(slots) == 0 {
		return judged{cost: problem.CostLimit, overrun: math.MaxInt64}, nil
	}
	found, err := unpackPlan(slots, len(w.task.Jobs))
	if err != nil {
		return judged{}, err
	}
	account, err := verify.NewFactoryChecker(w.task.Factory.Factory).Account(found)
	if err != nil {
		return judged{}, fmt.Errorf("%w: %w", solver.ErrInternal, err)
	}
	if account.Overrun > 0 {
		return judged{found, problem.CostLimit, account.Overrun}, nil
	}
	return judged{found, account.Costs.Total(), 0}, nil
}

// solved returns a plan as the command line would have it. Only a search that finished can make it optimal or infeasible.
func (w *work) solved(p *plan) (flow.Solved, error) {
	best, err := w.judge(p.Slots)
	if err != nil {
		return flow.Solved{}, err
	}
	result := solver.FactoryResult{ShopResult: solver.ShopResult{Result: p.Standing.result()}}
	result.Objective = best.cost
	proved := p.End == finished && (result.Status == solver.Optimal || result.Status == solver.Infeasible)
	if result.Bound > best.cost || proved && (result.Bound != best.cost || (result.Status == solver.Optimal) != (best.overrun == 0)) {
		return flow.Solved{}, fmt.Errorf("%w: the solver's cost or bound does not fit its plan", solver.ErrInternal)
	}
	if c := p.Standing.Conflict; c != nil && (slices.ContainsFunc(c.Jobs, func(j int) bool { return j < 0 || j >= len(w.task.Jobs) }) ||
		slices.ContainsFunc(c.Machines, func(m problem.Machine) bool { return m < 0 || int(m) >= w.task.MachineCount() })) {
		return flow.Solved{}, errDamagedPlan
	}
	switch {
	case proved:
		result.Conflict = p.Standing.Conflict
	case best.overrun == 0:
		result.Status = solver.Feasible
	default:
		result.Status = solver.Unknown
	}
	switch p.End {
	case searching, stopped, reloaded:
		result.StopReason = solver.Interrupted
	case outOfMemory, crashed:
		result.StopReason = solver.GaveUp
	}
	if best.overrun == 0 {
		result.Schedule, result.Machines = best.Schedule, best.Machines
	} else if len(p.Slots) > 0 {
		result.Nearest, result.Overrun = best.Plan, best.overrun
	}
	s, err := w.task.Solved(result, w.options)
	return s, w.task.Explain(err)
}

var errNoPlan = errors.New("there is no plan yet")

// planned returns the present project's plan, which may be only the nearest to one.
func (d *desk) planned() (*work, flow.Solved, error) {
	if d.now() == nil {
		return nil, flow.Solved{}, errNoProject
	}
	w, p := d.current(), d.now().jobs().Plan
	if w.fault != nil || p == nil || p.Key != w.key || len(p.Slots) == 0 && p.End != finished {
		return w, flow.Solved{}, errNoPlan
	}
	s, err := w.solved(p)
	return w, s, err
}

type reportArgs struct {
	Key      string         `json:"key"`
	Standing packedStanding `json:"standing,omitempty"` // empty if there is no news
	Seconds  float64        `json:"seconds"`            // since the search began
	End      ending         `json:"end,omitempty"`
	Cause    string         `json:"cause,omitempty"`
}

type reportReply struct {
	Report *report `json:"report,omitempty"` // none if the project has changed meanwhile
}

// report takes a search's latest standing and plan, either of which may be missing. A plan gives way only to one that is
// no worse, and a bound only to a higher one.
func (d *desk) report(args reportArgs, slots []byte) (reportReply, []byte, error) {
	if d.now() == nil || d.current().key != args.Key {
		return reportReply{}, nil, nil
	}
	w, old := d.current(), d.now().jobs().Plan
	if args.End == refused {
		return reportReply{}, nil, errors.New(inPageWords(args.Cause))
	}
	next := plan{Key: w.key, Before: old.priceFor(w.key), Standing: standing{Objective: problem.CostLimit}}
	if old != nil && old.Key == w.key {
		next = *old
	}
	cost := next.Standing.Objective
	if len(slots) > 0 {
		kept, keptErr := w.judge(next.Slots)
		found, err := w.judge(slots)
		if err = cmp.Or(err, keptErr); err != nil {
			return reportReply{}, nil, err
		}
		if cmp.Or(cmp.Compare(found.overrun, kept.overrun), cmp.Compare(found.cost, kept.cost)) <= 0 {
			next.Slots, cost = slots, found.cost
		}
	}
	if bound := next.Standing.Bound; args.Standing != "" {
		var err error
		if next.Standing, err = args.Standing.unpack(); err != nil {
			return reportReply{}, nil, err
		}
		next.Standing.Bound = max(next.Standing.Bound, bound)
	}
	if next.Standing.Objective = cost; args.End != besides {
		next.End, next.Cause = args.End, args.Cause
	}
	if args.End != finished && args.End != besides {
		next.Standing.Elapsed = time.Duration(args.Seconds * float64(time.Second))
	}
	shown, err := d.show(w, &next, len(slots) > 0 || args.End != searching)
	if err != nil {
		return reportReply{}, nil, err
	}
	const worthSaving = 10 * time.Second // of search, which a planner would not like to wait for again
	d.update(func(p *project) {
		p.jobs().Plan, p.Unsaved = &next, p.Unsaved || next.Standing.Elapsed > worthSaving && len(slots) > 0
	})
	return reportReply{&shown}, nil, nil
}

// recall returns where an earlier plan had the jobs of a task, going by their names and by the clock.
func recall(earlier flow.Solved, t flow.Task) *flow.Previous {
	jobs, machines := map[string]int{}, map[string]problem.Machine{}
	for j, handle := range t.Handles() {
		jobs[handle] = j
	}
	for m := range problem.Machine(t.MachineCount()) {
		machines[t.MachineLabel(m)] = m
	}
	oldSteps, _ := earlier.Units.Steps()
	steps, _ := t.Units.Steps()
	oldClock, wasClocked := earlier.Units.Clock()
	clock, clocked := t.Units.Clock()
	previous, handles := &flow.Previous{Plan: problem.Plan{Machines: make([]problem.Machine, len(t.Jobs))}}, earlier.Handles()
	for _, slot := range earlier.Schedule {
		j, staying := jobs[handles[slot.Job]]
		m, there := machines[earlier.MachineLabel(earlier.Plan().MachineOf(slot.Job))]
		start := float64(slot.Start) * float64(steps) / float64(oldSteps)
		if clocked && wasClocked {
			start = clock.Working(oldClock.Start(slot.Start))
		}
		switch {
		case !staying:
			previous.Gone = append(previous.Gone, earlier.Label(slot.Job))
		case !there || math.Abs(start) > 1<<52:
			previous.Stranded = append(previous.Stranded, j)
		default:
			previous.Plan.Schedule, previous.Plan.Machines[j] = append(previous.Plan.Schedule, problem.Slot{Job: j, Start: problem.Time(math.Round(start))}), m
		}
	}
	return previous
}
