// Package plugin is the contract between the solver and a method, ours or yours.
//
// A method is one way to search. The solver first asks it whether it fits the problem, and then runs it, alone or in a
// race with others. A running method offers schedules and lower bounds to a record that all methods share. The record
// verifies each schedule, and ends the race when the bound meets the best cost.
//
// Implement [Method] for the plain problem. Implement [ShopMethod] to run on every shop as well; [AsShop] then lets one
// function serve both. A method sees a reduced problem, from which the solver has removed what needs no search, such as
// jobs of length 0. The solver translates its schedules, costs and bounds back.
package plugin

import (
	"context"
	"errors"

	"github.com/cddsolve/cddsolve/problem"
)

// Work counts effort without a clock. One unit is about a nanosecond of one core: a few operations on cached data.
type Work int64

// Bytes is an amount of memory.
type Bytes int64

// Limits are the resources of one method in one solve.
type Limits struct {
	Memory  Bytes
	Threads int
	// Racing is true when other methods run too. A method may then decline an instance that it could solve alone,
	// but not soon enough to be of use.
	Racing bool
}

// Method is one way to solve the problem. Its value holds only settings: it may run on several instances at once.
//
// The instance that a method sees is valid and reduced. It has at least one job, every length is at least 1, and the
// due date is at most the total length. A method must not change it.
type Method interface {
	// Name identifies the method in results and logs.
	Name() string
	// Fits returns nil if the method can run on the instance, and otherwise the reason. It must be quick.
	Fits(in *problem.Instance, limits Limits) error
	// Run searches until it has a proof, has nothing more to try, or Spend returns false. A proof is a call of
	// RaiseBound that meets the best cost. Run returns nil or the context's error in all three cases, an error that
	// wraps ErrGaveUp when it ran out of memory or precision, and any other error for a fault.
	Run(ctx context.Context, task Task) error
}

// Relaxer is a Method with a root relaxation.
type Relaxer interface {
	Method
	// Relax returns the value of the root relaxation, not rounded. It also passes RaiseBound the integer that this
	// proves. When stopped early it returns the value that it had reached.
	Relax(ctx context.Context, task Task) (float64, error)
}

// ErrGaveUp marks a method that stopped short of a proof for a stated reason, and not through a fault.
var ErrGaveUp = errors.New("gave up")

// Task is a running method's view of the solve. Only the solver implements it, and it may gain methods.
// Each goroutine has its own: see Fork.
type Task interface {
	// Instance returns the reduced instance.
	Instance() *problem.Instance
	// Limits returns the method's resources.
	Limits() Limits

	// Best returns the cost of the best schedule so far, or problem.CostLimit while there is none. It is cheap.
	Best() problem.Cost
	// Schedule returns the best schedule so far, or nil. The caller must not change it.
	Schedule() problem.Schedule
	// Offer verifies a schedule, keeps a copy if it is the best so far, and returns its cost. An infeasible schedule
	// gives an error, which the method should return.
	Offer(schedule problem.Schedule) (problem.Cost, error)
	// RaiseBound declares that no schedule costs less than bound. A bound above the cost of a verified schedule
	// fails the whole solve.
	RaiseBound(bound problem.Cost)

	// Spend reports work done and returns whether to go on. Methods take turns on the threads by these counts, so
	// Spend may block while others run. It is cheap: call it about every 100 µs or more often, and once before any
	// long set-up. A method that stays silent for a second loses its turn and runs on beside the others.
	Spend(work Work) bool
	// Fork starts work on a new goroutine with a Task of its own, and returns true, unless the method already has
	// Limits().Threads of them. They share the method's turns, so one must never wait for another, except in Join.
	Fork(work func(Task) error) bool
	// Join waits for every goroutine that the method has forked, and returns their errors. Only Run's own goroutine
	// may call it.
	Join() error

	// CountNodes adds to the number of search nodes in the result.
	CountNodes(nodes int64)
	// Logf adds a line to the verbose log.
	Logf(format string, args ...any)
}
