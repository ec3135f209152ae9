package solver

import (
	"errors"
	"time"

	"github.com/cddsolve/cddsolve/problem"
)

// Errors that Solve, SolveShop and SolveFactory wrap, beside problem.ErrInvalid.
var (
	// ErrDoesNotFit says that Options.Method cannot run on the instance, or cannot do what the options ask.
	ErrDoesNotFit = errors.New("the method does not fit")
	// ErrInternal says that methods contradicted each other, or that every method failed.
	ErrInternal = errors.New("internal fault")
)

// Status says what is known about a result's schedule.
type Status string

// The statuses. Only SolveFactory can end without a schedule.
const (
	Optimal  Status = "optimal"  // the bound equals the objective
	Feasible Status = "feasible" // the optimum lies between the bound and the objective

	Infeasible Status = "infeasible" // it is proved that no plan keeps all the rules
	Unknown    Status = "unknown"    // the search ended with neither a plan nor that proof
)

// StopReason says why the search ended.
type StopReason string

// The reasons to stop.
const (
	Proved      StopReason = "proved"
	TimeLimit   StopReason = "time_limit"  // Options.TimeLimit or the context's deadline
	WorkLimit   StopReason = "work_limit"  // Options.WorkLimit
	GapLimit    StopReason = "gap_limit"   // FactoryOptions.Gap
	Interrupted StopReason = "interrupted" // the context was cancelled
	Relaxed     StopReason = "relaxed"     // Options.Relax, and the relaxation is solved
	GaveUp      StopReason = "gave_up"     // no method had more to try: see Result.Reports
)

// Result is a verified schedule and what is proved about it.
type Result struct {
	Status     Status
	StopReason StopReason
	Schedule   problem.Schedule // in order of start time
	Objective  problem.Cost     // the schedule's cost
	Bound      problem.Cost     // no schedule costs less
	Relaxation float64          // with Options.Relax, the root relaxation's value
	Method     string           // who closed the proof, or else who found the schedule
	Nodes      int64
	Elapsed    time.Duration
	Reports    []Report // one for each method that was asked to run
	// Certificate, with Options.Certify, proves Bound.
	Certificate *Certificate
}

// Gap returns (Objective − Bound) / Objective, and 0 when they are equal.
func (r Result) Gap() float64 {
	if r.Objective == r.Bound {
		return 0
	}
	return float64(r.Objective-r.Bound) / float64(r.Objective)
}

// ShopResult is the Result for a shop.
type ShopResult struct {
	Result
	// Machines gives the machine of each job, by its index in Shop.Jobs. It may be empty if the shop has one machine.
	Machines []problem.Machine
}

// Plan returns the schedule with its machines.
func (r ShopResult) Plan() problem.Plan {
	return problem.Plan{Schedule: r.Schedule, Machines: r.Machines}
}

// Outcome says how one method's run ended.
type Outcome string

// The outcomes.
const (
	Won       Outcome = "won"         // it closed the proof
	Stopped   Outcome = "stopped"     // the solve ended first
	Exhausted Outcome = "exhausted"   // it had nothing more to try, or gave up
	DidNotFit Outcome = "did_not_fit" // it never ran
	Failed    Outcome = "failed"      // it returned an error or panicked
)

// Report tells of one method in a solve.
type Report struct {
	Method  string
	Outcome Outcome
	Err     error // why it did not fit, gave up or failed
}

// EventKind says what an Event tells.
type EventKind string

// The kinds of Event.
const (
	NewSchedule EventKind = "schedule" // the objective fell
	NewBound    EventKind = "bound"    // the bound rose
	Note        EventKind = "note"     // Message tells of a stage or a method's progress
	Warning     EventKind = "warning"  // Message tells of a method that failed or gave up
)

// Event is one step of a solve, with the state after it.
type Event struct {
	Kind      EventKind
	Method    string
	Message   string
	Objective problem.Cost // problem.CostLimit while there is no schedule
	Bound     problem.Cost
	Elapsed   time.Duration
}
