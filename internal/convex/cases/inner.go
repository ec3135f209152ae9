package cases

import (
	"cmp"
	"slices"
)

// OneSided returns how many of the innermost items obey this rule: in an optimal schedule in which a job of the item
// straddles, the free jobs of the items inside it are all early or all tardy. It may reorder items whose ratios tie,
// which leaves a Tangent or Choice out of date.
//
// Let job m straddle, with a of it early and b tardy. Let i be the innermost free early job and j the innermost free
// tardy one, both of items inside m, and let E be pull. While m still straddles, a change of side alters the cost by
//
//	Δᵢ = βᵢb − αᵢa − βₘpᵢ + Eᵢ                     if i becomes tardy, which needs b > pᵢ
//	Δⱼ = αⱼ(a − pⱼ) − βⱼ(b + pⱼ) + βₘpⱼ − Eⱼ       if j becomes early, which needs a > pⱼ.
//
// Equal weights, α > 0. Both i and j are shorter than m. If b ≤ pᵢ, exchange i and m: one still ends b after the due
// date, and the other ends later but still early, as do the jobs between them. If a ≤ pⱼ, exchange j and m likewise.
// Otherwise Δᵢ + Δⱼ = Eᵢ − Eⱼ − βpᵢ − αpⱼ. One of i and j belongs to the innermost item, so it is enough to see that
// this is negative for that item with each other.
//
// Equal ratios r > 0 and s, with the shorter jobs inside. Here i alone is too much. If b ≤ pᵢ, exchanging i and m saves
// at least (r + s)(pₘ − pᵢ)b. Otherwise Δᵢ = Eᵢ − (r + s)pᵢa, which is negative if Eᵢ ≤ 0.
//
// Each of these gives a strictly cheaper schedule, though perhaps one of another case.
func (c *Case) OneSided() int {
	if len(c.Items) == 0 || c.ByBeta[0] != 0 {
		return 0
	}
	if c.Items[0].Alpha == 0 {
		return 1
	}
	tied := c.innermost(func(first, it *Item) bool {
		return it.Alpha*first.Length == first.Alpha*it.Length && it.Beta*first.Length == first.Beta*it.Length
	})
	// Among equal ratios the pull is in proportion to the length, so one item speaks for all.
	if tied > 1 && c.pull(&c.Items[0]) <= 0 {
		slices.SortFunc(c.Items[:tied], func(a, b Item) int { return cmp.Compare(a.Length, b.Length) })
		return tied
	}
	paired := true // the items so far may all be i or j
	return c.innermost(func(first, it *Item) bool {
		if !paired || it.Alpha != first.Alpha || it.Beta != first.Beta {
			return false
		}
		more := c.pull(it) - c.pull(first)
		paired = more < it.Beta*it.Length+it.Alpha*first.Length && -more < it.Beta*first.Length+it.Alpha*it.Length
		return true
	})
}

// innermost counts the items that come first in both orders and pass a test against the very first.
func (c *Case) innermost(passes func(first, it *Item) bool) int {
	n := 0
	for n < len(c.Items) && int(c.ByBeta[n]) == n && passes(&c.Items[0], &c.Items[n]) {
		n++
	}
	return n
}

// Displacement returns what it costs to put a job of the item inside all the committed jobs of each side, and not in
// its place among them. No straddler may be chosen.
func (c *Case) Displacement(it *Item) (early, tardy int64) {
	return it.Length*c.EarlyAlpha - it.WithEarly, it.Length*c.TardyBeta - it.WithTardy
}

// pull is how much more a job of the item gains from its place among the committed jobs when early than when tardy.
func (c *Case) pull(it *Item) int64 {
	early, tardy := c.Displacement(it)
	return early - tardy
}
