package cases

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/relax"
)

// Relaxer solves the relaxations of cases, one at a time, reusing its memory.
type Relaxer struct{ problem relax.Problem }

// Relax moves the items' Relaxed counts to a good point of a case that is not empty, and returns the price of early
// time there. It passes its work to proceed, and ends early if that returns false.
//
// One more variable makes the early load a constant: the idle time before the first job, which lies outside all jobs,
// or the early part of the straddler, which lies inside them.
func (r *Relaxer) Relax(c *Case, tolerance float64, proceed func(work int64) bool) (price float64) {
	if len(c.Items) == 0 {
		return 0
	}
	p := &r.problem
	p.Items, p.ByV = slices.Grow(p.Items[:0], len(c.Items)+1), slices.Grow(p.ByV[:0], len(c.Items)+1)
	least, most := c.Loads()
	extra := relax.Item{Cap: float64(most - least)}
	var before, after float64 // the parts of the straddler that are surely early and surely tardy
	first := int32(0)
	if c.Straddled() {
		before, after = float64(c.Room-most), float64(c.Straddler.Length-(c.Room-least))
		// The straddler adds no square of its own to the cost. It gets one here, less that square's chord.
		extra.U, extra.V = c.topRatios()
		extra.Linear = float64(c.EarlyAlpha-c.TardyBeta) + (extra.V-extra.U)*extra.Cap/2
		p.Items, p.ByV, first = append(p.Items, extra), append(p.ByV, 0), 1
	}
	var load float64
	for i := range c.Items {
		it := &c.Items[i]
		length := float64(it.Length)
		unit := 1 / length
		u, v := float64(it.Alpha)*unit, float64(it.Beta)*unit
		p.Items = append(p.Items, relax.Item{
			U: u, V: v, Cap: length * float64(it.Free), X: length * it.Relaxed,
			Linear: float64(it.WithEarly-it.WithTardy)*unit - float64(it.Alpha+it.Beta)/2 + u*before - v*after,
		})
		p.ByV = append(p.ByV, c.ByBeta[i]+first)
		load += length * it.Relaxed
	}
	jobs := p.Items[first:]
	load = refit(jobs, load, float64(least), float64(most))
	if c.Straddled() {
		p.Items[0].X = min(max(float64(most)-load, 0), extra.Cap)
	} else {
		extra.X, extra.Cap = float64(most)-load, 2*extra.Cap+1
		p.Items, p.ByV = append(p.Items, extra), append(p.ByV, int32(len(jobs)))
		jobs = p.Items[:len(jobs)]
	}

	price = -p.Solve(tolerance, proceed)
	proceed(p.Work + 10*int64(len(jobs)))
	p.Work = 0
	for i := range jobs {
		it := &c.Items[i]
		it.Relaxed = jobs[i].X / float64(it.Length)
		if whole := math.Floor(it.Relaxed + 0.5); math.Abs(it.Relaxed-whole) < 1.0/one {
			it.Relaxed = whole
		}
		if !(it.Relaxed > 0) { // also catches NaN
			it.Relaxed = 0
		}
		it.Relaxed = min(it.Relaxed, float64(it.Free))
	}
	return price
}

// refit brings the load of a warm start within least..most, changing split items before whole ones and outer before
// inner, and returns the new load.
func refit(items []relax.Item, load, least, most float64) float64 {
	target := min(max(load, least), most)
	for _, splitOnly := range [...]bool{true, false} {
		for i := len(items) - 1; i >= 0 && load != target; i-- {
			it := &items[i]
			if splitOnly && (it.X == 0 || it.X == it.Cap) {
				continue
			}
			wanted := it.X + (target - load)
			x := min(max(wanted, 0), it.Cap)
			if load += x - it.X; x == wanted {
				load = target
			}
			it.X = x
		}
	}
	return target
}

// topRatios returns the largest α/p and β/p among the free jobs.
func (c *Case) topRatios() (u, v float64) { return c.ratios(0) }

// ratios returns the rank-th largest α/p and β/p among the items, from 0.
func (c *Case) ratios(rank int) (u, v float64) {
	if rank >= len(c.Items) {
		return 0, 0
	}
	a, b := &c.Items[rank], &c.Items[c.ByBeta[rank]]
	return float64(a.Alpha) / float64(a.Length), float64(b.Beta) / float64(b.Length)
}

// maxSteepItems is how many items may stand out together. Beyond it, trying all their sides is hopeless anyway.
const maxSteepItems = 24

// Steepest returns the item with the largest ratio of either sort, and whether it leads a few that stand out: giving
// sides to k of them lowers the top ratios by more than the factor of 4^k that halving a range k times would gain.
func (c *Case) Steepest() (item int, dominant bool) {
	u, v := c.ratios(0)
	if v > u {
		item = int(c.ByBeta[0])
	}
	factor := 4.0
	for k := 1; k <= min(max(len(c.Items)-1, 1), maxSteepItems) && !dominant; k++ {
		nextU, nextV := c.ratios(k)
		dominant, factor = factor*(nextU+nextV) < u+v, 4*factor
	}
	return item, dominant
}
