package search

import (
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// SolveAsLong is Solve with thresholds so low that tiny shops take the roads for long horizons. A shop is split before
// its first bound if that gives manyParts.
func SolveAsLong(task plugin.ShopTask, leastJobs, manyParts int, turn plugin.Work) error {
	return solve(task, tuning{leastJobs: leastJobs, leastSlack: -1.5, manyParts: manyParts, turn: turn})
}

// SolveTurning is Solve with another threshold for going backward.
func SolveTurning(task plugin.ShopTask, leastOnTime int) error {
	tuning := forShops
	tuning.leastOnTime = leastOnTime
	return solve(task, tuning)
}

// SolveInOneTree has one pass, which may branch from its root on. Its sweeps have that reach at first. It calls begin
// before the pass.
func SolveInOneTree(task plugin.ShopTask, reach float64, begin func()) error {
	return run(task, forShops, func(e *explorer) {
		if root := e.buildRoot(false); root != nil {
			root.coarse, e.branched, e.experience.reach = true, true, reach
			begin()
			e.searchTree(root)
		}
	}).err
}

// Dive returns the plan of a dive from the root.
func Dive(task plugin.ShopTask) (plan problem.Plan) {
	run(task, forShops, func(e *explorer) {
		if root := e.buildRoot(false); root != nil && e.ascend(root, fineSpread) == open {
			plan, _ = e.dive(root, 1e9)
		}
	})
	return plan
}
