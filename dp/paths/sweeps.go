package paths

import (
	"math"

	"github.com/cddsolve/cddsolve/dp/internal/sweep"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// sweep runs ever wider sweeps while the credit lasts. The narrow ones may find a plan, which lowers the aim of the next.
func (e *explorer) sweep(c *subcase, pricing plugin.Work) verdict {
	began := e.work.Total()
	end := began + max(plugin.Work(e.credit.Load()/2), pricing, 200_000)
	for width := max(e.peak/2, 1000); ; width *= 8 {
		result := e.sweepOnce(c, sweep.Limits{Width: width, Work: int(end - e.work.Total()), Memory: e.freeMemory() / 2})
		used := float64(e.work.Total() - began)
		if result.Bound > e.aim() {
			e.credit.Add(int64(used * 8))
			e.peak = result.Peak
			return closed
		}
		if result.Abandoned {
			e.credit.Add(-int64(used))
			return open
		}
	}
}

// sweepOnce passes on the plan and the bound that a sweep finds. If that bound passes the aim, the case's proof is whole.
func (e *explorer) sweepOnce(c *subcase, limits sweep.Limits) sweep.Result {
	result := sweep.Run(c.labels, e.aim(), limits, e.work)
	if result.Plan != nil {
		e.offer(e.floor.Plan(result.Plan))
	}
	if result.Bound > e.aim() {
		c.record()
		c.proof.Sweep()
	} else if c.isRoot && result.Bound > e.bound {
		proof := c.proof.Copy()
		proof.Prices(c.labels.Prices)
		proof.Sweep()
		e.raise(result.Bound, proof)
	}
	return result
}

// beams runs ever wider beams within a budget, and reports whether one of them closed the case.
func (e *explorer) beams(c *subcase, budget plugin.Work) bool {
	end := e.work.Total() + budget + 100_000
	for width := 64; ; width *= 6 {
		began := e.work.Total()
		result := e.sweepOnce(c, sweep.Limits{Width: width, Work: int(min(2*(end-began), math.MaxInt32)), Memory: e.freeMemory() / 4})
		if result.Bound > e.aim() {
			return true
		}
		if result.Abandoned || e.work.Total()+2*(e.work.Total()-began) > end {
			return false
		}
	}
}
