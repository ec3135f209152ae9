package search

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	firstRise  = 0.003 // of the ceiling over the bound, as a share of the gap
	lastRise   = 0.7   // from this share on, a pass takes the whole gap
	sweepsLead = 0.4   // from this share of a pass's work on, the next ceiling is chosen for its sweep
	growth     = 4.0   // that is wanted in the work from one pass to the next
)

// passes search the tree below the root with a rising ceiling.
func (e *explorer) passes(root *node) {
	limit, rise, lastWork := e.passCutoff, float64(e.cutoff()-e.bound)*firstRise+0.5, plugin.Work(0)
	for !e.done() && e.bound <= limit {
		if d := &e.depths; d.work > sweepsLead*float64(lastWork) {
			e.spread, e.passCutoff = fineSpread, d.next(d.base, e.bound, e.cutoff(), 0)
		} else if rise < float64(e.cutoff()-e.bound)*lastRise {
			e.passCutoff = e.bound + problem.Cost(rise+0.5) - 1
		}
		from, before, proof := e.bound, e.allWork(), root.proof.Copy()
		e.explore(&node{graph: root.graph, multipliers: root.multipliers.Warmed(1), proof: proof, isRoot: true})
		e.join()
		if e.failed.Load() || e.work.Stopped() || e.err != nil {
			return
		}
		e.raise(e.cutoff()+1, proof)
		work := e.allWork() - before
		if d := &e.depths; d.branched {
			d.learn(d.base, e.bound, work, false)
			d.branched = false
		}
		rise = float64(e.bound-from) * min(max(math.Log(growth)/math.Log(max(float64(work)/float64(lastWork+1), 1.01)), 0.5), 2)
		if lastWork == 0 {
			rise *= 2
		}
		rise, lastWork, e.passCutoff = max(rise, 1), work, limit
		e.keepImproving()
	}
}
