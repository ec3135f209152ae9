package cases

import (
	"math"
	"slices"
)

// Fixings fills moves, for Commit, with the sides that jobs must take in every schedule within gap of the bound, and
// reports whether there are any. A straddler is on neither side, so while an item is a candidate one of its jobs must
// stay free: Screen sees to that.
func (t *Tangent) Fixings(c *Case, gap float64, moves []int32) bool {
	found := false
	for i := range c.Items {
		move, reduced := c.Items[i].Free, math.Abs(t.Reduced[i])
		if reduced <= gap {
			if reduced*float64(move) <= gap {
				moves[i] = 0
				continue
			}
			move -= min(int32(gap/reduced), move)
		}
		if t.Reduced[i] > 0 {
			move = -move
		}
		moves[i], found = move, found || move != 0
	}
	return found
}

// Screen excludes the candidates that cannot straddle in a schedule within gap of the bound, given the moves from
// Fixings, and keeps one job of each other candidate out of those moves. It reports whether it excluded any.
//
// A schedule whose straddler has a of its p units early is a mixture, in the ratio a : p − a, of that job being last
// among the early jobs and first among the tardy ones. Each of the two pays the job's reduced cost on that side, and
// what it costs to put the job inside others of a higher ratio. Being split adds a(p − a)(α + β)/2p more.
func (t *Tangent) Screen(c *Case, gap float64, moves []int32) bool {
	if c.Candidates == 0 {
		return false
	}
	t.displaced = slices.Grow(t.displaced[:0], len(c.Items))[:len(c.Items)]
	var load, weight int64
	for _, i := range c.ByBeta {
		it, count := &c.Items[i], int64(max(-moves[i], 0))
		t.displaced[i] = float64(it.Length*(c.TardyBeta+weight) - it.WithTardy - it.Beta*load)
		load += it.Length * count
		weight += it.Beta * count
	}
	before := c.Candidates
	load, weight = 0, 0
	for i := range c.Items {
		it, count := &c.Items[i], int64(max(moves[i], 0))
		if it.MayStraddle {
			early := float64(it.Length*(c.EarlyAlpha+weight)-it.WithEarly-it.Alpha*load) + max(t.Reduced[i], 0)
			tardy := t.displaced[i] + max(-t.Reduced[i], 0)
			// The sum is concave in a, so it is least at a = 1 or a = p − 1.
			least := float64(it.Length-1)*(min(early, tardy)+float64(it.Alpha+it.Beta)/2) + max(early, tardy)
			it.Held = max(moves[i], -moves[i]) == it.Free
			switch {
			case least > gap*float64(it.Length) || c.Room >= c.FreeLoad:
				c.Exclude(i)
			case moves[i] > 0:
				moves[i]--
			case moves[i] < 0:
				moves[i]++
			}
		}
		load += it.Length * count
		weight += it.Alpha * count
	}
	return c.Candidates < before
}
