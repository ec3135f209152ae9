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
func (e *explorer) passes(root *subcase) {
	limit, rise, lastWork := e.ceiling, float64(e.aim()-e.bound)*firstRise+0.5, plugin.Work(0)
	for !e.done() && e.bound <= limit {
		if d := &e.depths; d.work > sweepsLead*float64(lastWork) {
			e.spread, e.ceiling = fineSpread, d.next(d.base, e.bound, e.aim(), 0)
		} else if rise < float64(e.aim()-e.bound)*lastRise {
			e.ceiling = e.bound + problem.Cost(rise+0.5) - 1
		}
		from, before, proof := e.bound, e.allWork(), root.proof.Copy()
		e.explore(&subcase{graph: root.graph, prices: root.prices.Warmed(1), proof: proof, isRoot: true})
		e.join()
		if e.failed.Load() || e.work.Stopped() || e.err != nil {
			return
		}
		e.raise(e.aim()+1, proof)
		work := e.allWork() - before
		if d := &e.depths; d.parted {
			d.learn(d.base, e.bound, work, false)
			d.parted = false
		}
		rise = float64(e.bound-from) * min(max(math.Log(growth)/math.Log(max(float64(work)/float64(lastWork+1), 1.01)), 0.5), 2)
		if lastWork == 0 {
			rise *= 2
		}
		rise, lastWork, e.ceiling = max(rise, 1), work, limit
		e.keepImproving()
	}
}
