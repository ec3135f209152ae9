package search

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// deepening chooses the cutoffs of the root's sweeps. It takes their work to be a power of the gap, and learns that
// power.
type deepening struct {
	base, cutoff, work float64 // the bound of the last sweep's multipliers, its cutoff, and its work or 0
	power              float64
	branched           bool // this pass had to part its root
	narrowed           bool // the last sweep lowered its cutoff
	peak               int
}

// next returns a cutoff from least to most for multipliers whose bound is base. The sweep should take a few times the
// work of the last, or else about as much as is cheap.
func (d *deepening) next(base float64, least, most problem.Cost, cheap plugin.Work) problem.Cost {
	const firstShare, nearEnough = 0.4, 1.5
	full := float64(most) - base
	gap := full * firstShare
	if d.work > 0 {
		wanted := max(growth, float64(cheap)/d.work)
		last := max(d.cutoff-base, float64(least)-base-0.5)
		if gap = last * math.Pow(wanted, 1/d.power); gap*math.Pow(nearEnough, 1/d.power) >= full {
			return most
		}
	}
	return min(max(most-problem.Cost(full-gap+0.5), least), most)
}

// crowd returns how many states may wait before the next sweep lowers its cutoff, as the guess of its work was too low.
func (d *deepening) crowd() int {
	const least, times = 20_000, 4
	return max(least, times*d.peak)
}

// learn takes note of a sweep, or a tree of them, that proved a bound.
func (d *deepening) learn(base float64, bound problem.Cost, work plugin.Work, narrowed bool) {
	const leastPower, mostPower = 2, 5
	cutoff := float64(bound - 1)
	before, now, power := d.cutoff-base, cutoff-base, sweepPower
	if narrowed || d.narrowed {
		// The work of such a sweep says little about its bound, but the crowd says that the work grows fast.
		power = mostPower
	} else if d.work > 0 && 0 < before && before < now {
		power = math.Log(float64(work+1)/d.work) / math.Log(now/before)
	}
	d.narrowed = narrowed
	d.base, d.cutoff, d.work, d.power = base, cutoff, float64(work), min(max(power, leastPower), mostPower)
}
