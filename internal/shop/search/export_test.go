package search

import "github.com/cddsolve/cddsolve/solver/plugin"

// SolveAsLong is Solve with thresholds so low that tiny shops take the roads for long horizons. A shop is split before
// its first bound if that gives manyParts.
func SolveAsLong(task plugin.ShopTask, leastJobs, manyParts int, turn plugin.Work) error {
	return solve(task, tuning{leastJobs: leastJobs, leastSlack: -1.5, manyParts: manyParts, turn: turn, localShare: 0.15})
}

// SolveTurning is Solve with another threshold for going backward.
func SolveTurning(task plugin.ShopTask, leastOnTime int) error {
	tuning := forShops
	tuning.leastOnTime = leastOnTime
	return solve(task, tuning)
}

// SolveBestFirst goes best first from the root, with no beam or sweep to help.
func SolveBestFirst(task plugin.ShopTask) error {
	return run(task, forShops, func(e *explorer) {
		if root := e.buildRoot(false); root != nil {
			if proof, closed := e.searchBestFirst(root); closed {
				e.raise(e.cutoff()+1, proof)
			}
		}
	}).err
}
