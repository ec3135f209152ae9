package search

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// deepening chooses the aims of the root's sweeps. It takes their work to be a power of the slack, and learns that power.
type deepening struct {
	base, aim, work float64 // the bound of the last sweep's prices, its aim, and its work or 0
	power           float64
	parted          bool // this pass had to part its root
	narrowed        bool // the last sweep lowered its aim
	peak            int
}

// next returns an aim from least to most for prices whose bound is base. The sweep should take a few times the work of
// the last, or else about as much as is cheap.
func (d *deepening) next(base float64, least, most problem.Cost, cheap plugin.Work) problem.Cost {
	const firstShare, nearEnough = 0.4, 1.5
	full := float64(most) - base
	slack := full * firstShare
	if d.work > 0 {
		wanted := max(growth, float64(cheap)/d.work)
		last := max(d.aim-base, float64(least)-base-0.5)
		if slack = last * math.Pow(wanted, 1/d.power); slack*math.Pow(nearEnough, 1/d.power) >= full {
			return most
		}
	}
	return min(max(most-problem.Cost(full-slack+0.5), least), most)
}

// crowd returns how many states may wait before the next sweep lowers its aim, as the guess of its work was too low.
func (d *deepening) crowd() int {
	const least, times = 20_000, 4
	return max(least, times*d.peak)
}

// learn takes note of a sweep, or a tree of them, that proved a bound.
func (d *deepening) learn(base float64, bound problem.Cost, work plugin.Work, narrowed bool) {
	const leastPower, mostPower = 2, 5
	aim := float64(bound - 1)
	before, now, power := d.aim-base, aim-base, sweepPower
	if narrowed || d.narrowed {
		// The work of such a sweep says little about its bound, but the crowd says that the work grows fast.
		power = mostPower
	} else if d.work > 0 && 0 < before && before < now {
		power = math.Log(float64(work+1)/d.work) / math.Log(now/before)
	}
	d.narrowed = narrowed
	d.base, d.aim, d.work, d.power = base, aim, float64(work), min(max(power, leastPower), mostPower)
}
