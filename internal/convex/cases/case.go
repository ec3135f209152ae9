// Package cases describes sets of schedules, and bounds their cost exactly.
//
// Some optimal schedule has no gaps, runs its early jobs by rising α/p and its tardy jobs by falling β/p, and either
// has a job boundary at the due date or starts at 0 with one job straddling it. Such a schedule is fixed by how many
// jobs of each kind are early and which job straddles, and a Case is a set of those choices. The parent package
// defines the words.
//
// Of two early jobs, the inner one makes the outer end sooner by its own length, and the order puts inside the one for
// which that is cheaper. So the pair costs min(αᵢpⱼ, αⱼpᵢ), and two tardy jobs cost min(βᵢpⱼ, βⱼpᵢ). A tardy job also
// pays βp for its own length. With xⱼ the early part of job j, yⱼ = pⱼ − xⱼ, r = α/p and s = β/p, that adds up to
//
//	F(x) = ½ ΣΣ xᵢxⱼ·min(rᵢ, rⱼ) + ½ ΣΣ yᵢyⱼ·min(sᵢ, sⱼ) − ½ Σ αⱼxⱼ + ½ Σ βⱼyⱼ.
//
// Since min(rᵢ, rⱼ) is the length of the range of u that lies below both, the first double sum is ∫ X(u)² du, where X(u)
// is the early load of the jobs with r ≥ u. F is thus a sum of squares and linear terms, and so convex. A schedule with
// a straddler costs F(x) or more: see Tangent.Screen.
package cases

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
)

// Item is the jobs of one kind that are still free to take either side.
type Item struct {
	Length, Alpha, Beta int64
	// WithEarly is what one more early job of this kind adds to the cost through the jobs already committed early:
	// Σ min(αᵢpⱼ, αⱼpᵢ). WithTardy is the same for the other side.
	WithEarly, WithTardy int64
	// Relaxed is how many are early at the latest point of the relaxation.
	Relaxed float64
	Kind    kinds.ID
	Free    int32
	// MayStraddle says that one of the free jobs may straddle the due date.
	MayStraddle bool
	// Held says that the item would have its side already, if it could not straddle. It only guides the search.
	Held bool
}

// Straddler is the job that a Case has chosen to straddle the due date.
type Straddler struct {
	Kind   kinds.ID // kinds.None when there is no such choice
	Length int64
	// The part of it before the due date lies in Least..Most.
	Least, Most int64
}

// Case is a set of schedules: some jobs are committed to a side, and the rest are free.
type Case struct {
	Items  []Item  // by falling α/p
	ByBeta []int32 // indices of Items, by falling β/p

	Cost       int64 // of the committed jobs alone, laid out from the due date
	Room       int64 // the time before the due date that they leave
	FreeLoad   int64 // Σ Length·Free
	EarlyAlpha int64 // Σ α over those committed early
	TardyBeta  int64 // Σ β over those committed tardy, and the straddler

	Straddler  Straddler
	Candidates int // items with MayStraddle; 0 once a straddler is chosen

	early *earlyJobs
}

// earlyJobs lists the jobs committed early. Cases share the list's tail with their ancestors.
type earlyJobs struct {
	counts []kindCount
	rest   *earlyJobs
}

type kindCount struct {
	kind  kinds.ID
	count int32
}

// Root returns the case of all schedules with at most room before the due date, in which the jobs with β = 0 go last,
// where they cost nothing and delay nobody. Its relaxation starts from the given early counts.
func Root(catalog *kinds.Catalog, room int64, early []int32) *Case {
	n := len(catalog.Kinds)
	c := &Case{
		Items: make([]Item, n), ByBeta: make([]int32, n), Room: room, FreeLoad: catalog.TotalLength,
		Straddler: Straddler{Kind: kinds.None},
	}
	position := make([]int32, n)
	for i, k := range catalog.ByAlpha {
		kind := &catalog.Kinds[k]
		c.Items[i] = Item{
			Length: kind.Length, Alpha: kind.Alpha, Beta: kind.Beta, Relaxed: float64(early[k]), Kind: k, Free: kind.Count,
			MayStraddle: kind.Length > 1 && kind.Beta > 0 && 0 < room && room < c.FreeLoad,
		}
		if c.Items[i].MayStraddle {
			c.Candidates++
		}
		position[k] = int32(i)
	}
	for i, k := range catalog.ByBeta {
		c.ByBeta[i] = position[k]
	}
	if catalog.Kinds[catalog.ByBeta[n-1]].Beta == 0 {
		moves := position
		for i := range c.Items {
			if moves[i] = 0; c.Items[i].Beta == 0 {
				moves[i] = -c.Items[i].Free
			}
		}
		c.Commit(moves)
	}
	return c
}

// CopyFrom makes c a copy of other, reusing c's memory.
func (c *Case) CopyFrom(other *Case) {
	items, byBeta := append(c.Items[:0], other.Items...), append(c.ByBeta[:0], other.ByBeta...)
	*c = *other
	c.Items, c.ByBeta = items, byBeta
}

// Straddled reports whether the case has chosen its straddler.
func (c *Case) Straddled() bool { return c.Straddler.Kind != kinds.None }

// Loads returns the range that the free early load, with any candidate's early part, must lie in. The case is empty
// when least > most.
func (c *Case) Loads() (least, most int64) {
	if c.Straddled() {
		return max(0, c.Room-c.Straddler.Most), min(c.FreeLoad, c.Room-c.Straddler.Least)
	}
	return 0, min(c.FreeLoad, c.Room)
}

// ChooseStraddler narrows the case to the schedules in which a job of item i straddles.
func (c *Case) ChooseStraddler(i int) {
	for k := range c.Items {
		c.Items[k].MayStraddle = false
	}
	it := &c.Items[i]
	c.Candidates = 0
	c.Straddler = Straddler{Kind: it.Kind, Length: it.Length, Least: 1, Most: it.Length - 1}
	c.TardyBeta += it.Beta
	c.FreeLoad -= it.Length
	it.Free--
	it.Relaxed = min(it.Relaxed, float64(it.Free))
	if it.Free > 0 {
		return
	}
	c.Items = slices.Delete(c.Items, i, i+1)
	c.ByBeta = slices.DeleteFunc(c.ByBeta, func(k int32) bool { return int(k) == i })
	for at, k := range c.ByBeta {
		if int(k) > i {
			c.ByBeta[at]--
		}
	}
}

// Exclude narrows the case to the schedules in which no job of the candidate item i straddles.
func (c *Case) Exclude(i int) {
	c.Items[i].MayStraddle = false
	c.Candidates--
}

// Commit gives sides to free jobs: moves[i] > 0 makes that many of item i early, and moves[i] < 0 tardy. Items with
// no free job left are dropped. It overwrites moves.
func (c *Case) Commit(moves []int32) {
	items := c.Items
	var earlyAlpha, tardyBeta int64
	earlyKinds := 0
	for i, move := range moves {
		earlyAlpha += items[i].Alpha * int64(max(move, 0))
		tardyBeta += items[i].Beta * int64(max(-move, 0))
		if move > 0 {
			earlyKinds++
		}
	}
	c.EarlyAlpha += earlyAlpha
	c.TardyBeta += tardyBeta

	// Walking outwards, a job waits for the load inside it and delays the weight outside it.
	var load int64
	for _, i := range c.ByBeta {
		it, count := &items[i], int64(max(-moves[i], 0))
		weight := it.Beta * count
		c.Cost += count*it.WithTardy + weight*load + it.Beta*it.Length*(count*(count+1)/2)
		it.WithTardy += it.Beta*load + it.Length*tardyBeta
		load += it.Length * count
		tardyBeta -= weight
	}
	c.FreeLoad -= load

	if earlyKinds > 0 {
		c.early = &earlyJobs{counts: make([]kindCount, 0, earlyKinds), rest: c.early}
	}
	load = 0
	kept := 0
	for i, move := range moves {
		it, count := &items[i], int64(max(move, 0))
		it.Free -= max(move, -move)
		withEarly := it.WithEarly + it.Alpha*load + it.Length*earlyAlpha
		if count > 0 {
			weight := it.Alpha * count
			c.Cost += count*it.WithEarly + weight*load + it.Alpha*it.Length*(count*(count-1)/2)
			load += it.Length * count
			earlyAlpha -= weight
			c.early.counts = append(c.early.counts, kindCount{it.Kind, move})
		}
		moves[i] = -1 // from here on, the item's new index
		if it.Free > 0 {
			it.WithEarly = withEarly
			it.Relaxed = min(max(it.Relaxed-float64(count), 0), float64(it.Free))
			items[kept], moves[i] = *it, int32(kept)
			kept++
		}
	}
	c.FreeLoad -= load
	c.Room -= load
	if kept == len(items) {
		return
	}
	c.Items = items[:kept]
	kept = 0
	for _, i := range c.ByBeta {
		if moves[i] >= 0 {
			c.ByBeta[kept] = moves[i]
			kept++
		}
	}
	c.ByBeta = c.ByBeta[:kept]
}
