package solver

import (
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// DefaultMemoryLimit applies when Options.MemoryLimit is zero.
const DefaultMemoryLimit plugin.Bytes = 2 << 30

// Options steer Solve and SolveShop. The zero value runs the portfolio on all cores until it has a proof.
type Options struct {
	// Method runs alone, in place of the portfolio.
	Method plugin.Method
	// Race lists the methods that the portfolio races. Empty means DefaultRace(). On a shop that is not plain, paths
	// stands in for convex and dp, so one list serves every problem.
	Race []plugin.Method

	// TimeLimit ends the search after this long. Zero means no limit.
	TimeLimit time.Duration
	// WorkLimit ends the search after this much counted work: on one thread, at the same point in every run.
	// Zero means no limit.
	WorkLimit plugin.Work
	// Threads is how many goroutines work at once. Zero means one for each core. With one thread the same input
	// gives the same schedule.
	Threads int
	// MemoryLimit bounds the tables and search trees of all methods together.
	MemoryLimit plugin.Bytes

	// Relax solves only the root relaxation: that of Method, which must be a plugin.Relaxer, or else the convex one.
	// On a shop that is not plain it is that of a plugin.ShopRelaxer, or else of paths.
	Relax bool
	// Certify asks for Result.Certificate. Only methods that can certify then run: convex and dp for the plain problem,
	// paths or localsearch for any other shop or as Method, and all but the linear models for a factory. The
	// result's Bound is always the one that the certificate proves.
	Certify bool
	// ColdStart hides the starting schedule from the methods, so that a test sees what they find unaided.
	ColdStart bool

	// Observe receives each Event, one at a time. The search waits for it.
	Observe func(Event)
	// ObservePlan receives each better plan, just before its NewSchedule event. The plan is the caller's to keep.
	ObservePlan func(problem.Plan)
}
