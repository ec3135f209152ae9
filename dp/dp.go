// Package dp is the exact dynamic programme.
//
// For each job that may straddle the due date, and once for none, it decides the jobs in ratio order. A state is the
// early load so far, with the sides of the pending jobs: those decided whose place in the order of α/p or of β/p comes
// after an undecided one. The convex bound drops the states that cannot beat the best schedule.
//
// When the two orders agree, as with α = β or constant weights, nothing is pending and the time is pseudo-polynomial:
// O(nP) for each straddler. Otherwise it is still exact, in O(nP·2^w) for w pending jobs. At the memory limit it gives
// up with plugin.ErrGaveUp, and the bound that it had reached stands.
package dp

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the dynamic programme, as a plugin.Method.
type Method struct{}

// Name returns "dp".
func (Method) Name() string { return "dp" }

// Fits accepts every instance.
func (Method) Fits(*problem.Instance, plugin.Limits) error { return nil }

// Run searches until it has a proof, reaches the memory limit or is stopped.
func (Method) Run(_ context.Context, task plugin.Task) error {
	return search.Solve(search.Programme, task)
}
