// Package convex is the fast exact method: a tree search on the convex form of the cost.
//
// Let xⱼ be the part of job j that lies before the due date, and yⱼ the rest. With each side in ratio order, a
// schedule costs
//
//	½ ΣΣ xᵢxⱼ·min(αᵢ/pᵢ, αⱼ/pⱼ) + ½ ΣΣ yᵢyⱼ·min(βᵢ/pᵢ, βⱼ/pⱼ) − ½ Σ αⱼxⱼ + ½ Σ βⱼyⱼ,
//
// or more if a job straddles the due date. This is the objective of F2, kept quadratic. It is convex, so each tangent
// is a lower bound, and the best tangent lies only about one job's rounding below the optimum. Its reduced costs fix
// nearly every job, and the tree settles the rest, calling on the dynamic programme where that is cheaper.
//
// Floating point only chooses the tangents. Each is evaluated in 128-bit integers.
package convex

import (
	"context"

	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Method is the convex tree search, as a plugin.Relaxer.
type Method struct{}

// Name returns "convex".
func (Method) Name() string { return "convex" }

// Fits accepts every instance.
func (Method) Fits(*problem.Instance, plugin.Limits) error { return nil }

// Run searches until it has a proof or is stopped.
func (Method) Run(_ context.Context, task plugin.Task) error {
	return search.Solve(search.Hybrid, task)
}

// Relax returns the least value of the convex form over all fractional x that fit before the due date.
func (Method) Relax(_ context.Context, task plugin.Task) (float64, error) { return search.Relax(task) }
