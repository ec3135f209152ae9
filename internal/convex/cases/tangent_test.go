package cases_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
)

func whole(x int64) *big.Rat { return big.NewRat(x, 1) }

func sum(terms ...*big.Rat) *big.Rat {
	total := new(big.Rat)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func lesser(a, b *big.Rat) *big.Rat     { return proptest.Pick(a.Cmp(b) < 0, a, b) }

func approximate(x *big.Rat) float64 {
	value, _ := x.Float64()
	return value
}

// rationalSide is the early or the tardy jobs at a fractional point, by the definition, with a term for each pair.
type rationalSide struct {
	cost, load, weight *big.Rat
	gradient           []*big.Rat // by kind
}

func sideAt(all []kinds.Kind, counts []*big.Rat, early bool) rationalSide {
	side := rationalSide{cost: whole(0), load: whole(0), weight: whole(0)}
	weight := func(kind kinds.Kind) int64 { return proptest.Pick(early, kind.Alpha, kind.Beta) }
	for k, kind := range all {
		pairs, own := whole(0), big.NewRat(weight(kind)*kind.Length, proptest.Pick[int64](early, -2, 2))
		for i, other := range all {
			pairs.Add(pairs, product(counts[i], whole(min(weight(kind)*other.Length, weight(other)*kind.Length))))
		}
		side.gradient = append(side.gradient, sum(pairs, own))
		side.cost.Add(side.cost, product(counts[k], sum(product(pairs, big.NewRat(1, 2)), own)))
		side.load.Add(side.load, product(counts[k], whole(kind.Length)))
		side.weight.Add(side.weight, product(counts[k], whole(weight(kind))))
	}
	return side
}

// rationalTangent redoes a tangent from its point and price alone. bend is the largest curvature term in its bound.
func rationalTangent(c *casetest.Tracked, t *cases.Tangent) (bound *big.Rat, reduced []*big.Rat, bend float64) {
	all, unit := c.Catalog.Kinds, big.NewRat(1, 1<<cases.FractionBits)
	price, _ := new(big.Rat).SetString(string(t.Price.Append(nil)))
	price.Mul(price, unit)
	var earlyCounts, tardyCounts []*big.Rat
	for _, count := range c.Early {
		earlyCounts = append(earlyCounts, whole(int64(count)))
	}
	for i, it := range c.Items {
		earlyCounts[it.Kind].Add(earlyCounts[it.Kind], product(whole(t.Point[i]), unit))
	}
	for k, kind := range all {
		jobs := int64(kind.Count) - proptest.Pick[int64](kinds.ID(k) == c.Straddler.Kind, 1, 0)
		tardyCounts = append(tardyCounts, difference(whole(jobs), earlyCounts[k]))
	}
	early, tardy := sideAt(all, earlyCounts, true), sideAt(all, tardyCounts, false)

	// What the early jobs leave before the due date is idle, at the price, or else is the straddler's early part.
	left := difference(whole(int64(c.Catalog.Instance.DueDate)), early.load)
	before, after := whole(0), whole(0)
	bound = difference(sum(early.cost, tardy.cost), product(price, left))
	if c.Straddled() {
		before, after = left, difference(whole(c.Straddler.Length), left)
		steepestAlpha, steepestBeta := whole(0), whole(0) // negated
		for _, it := range c.Items {
			steepestAlpha, steepestBeta = lesser(steepestAlpha, big.NewRat(-it.Alpha, it.Length)), lesser(steepestBeta, big.NewRat(-it.Beta, it.Length))
		}
		partCost := func(a int64) *big.Rat {
			distance := difference(whole(a), left)
			curve := product(product(distance, distance), product(sum(steepestAlpha, steepestBeta), big.NewRat(1, 2)))
			bend = max(bend, -approximate(curve))
			delayed := sum(tardy.weight, whole(all[c.Straddler.Kind].Beta))
			return sum(product(sum(early.weight, price), whole(a)), product(delayed, whole(c.Straddler.Length-a)), curve)
		}
		least, most := c.Loads()
		bound.Add(bound, lesser(partCost(c.Room-most), partCost(c.Room-least)))
	}
	for i, it := range c.Items {
		slope := difference(
			sum(early.gradient[it.Kind], product(before, whole(it.Alpha)), product(price, whole(it.Length))),
			sum(tardy.gradient[it.Kind], product(after, whole(it.Beta))))
		move := difference(whole(proptest.Pick(slope.Sign() < 0, int64(it.Free), 0)), product(whole(t.Point[i]), unit))
		bound, reduced = sum(bound, product(slope, move)), append(reduced, slope)
	}
	return bound, reduced, bend
}

// checkTangent sees that no verdict of a tangent claims more than rational arithmetic, nor noticeably less.
func checkTangent(c *casetest.Tracked, t *cases.Tangent, random *rand.Rand, seen proptest.Census) error {
	bound, reduced, bend := rationalTangent(c, t)
	for i, want := range reduced {
		if math.Abs(t.Reduced[i]-approximate(want)) > 0x1p-49*math.Abs(t.Reduced[i]) {
			return fmt.Errorf("item %d has the reduced cost %v, and exactly %v", i, t.Reduced[i], want.FloatString(12))
		}
	}
	if got := t.Bound(); got > 0 && whole(int64(got)-1).Cmp(bound) >= 0 {
		return fmt.Errorf("the bound is %d, and exactly %v", got, bound.FloatString(12))
	}
	if want := approximate(bound); t.Value() < want-0x1p-28-0x1p-38*bend-0x1p-49*math.Abs(want) {
		return fmt.Errorf("the bound %v is needlessly far below %v", t.Value(), want)
	}
	seen.Count("tangents with a straddler", c.Straddled())
	seen.Count("bounds beyond 2^53", t.Bound() > 1<<53)
	for _, cutoff := range []problem.Cost{t.Bound() - 1, t.Bound(), problem.Cost(random.Int64N(int64(problem.CostLimit)))} {
		got, want := t.Gap(cutoff), difference(whole(int64(cutoff)), bound)
		if want.Sign() >= 0 && !math.IsInf(got, 1) && new(big.Rat).SetFloat64(got).Cmp(want) < 0 {
			return fmt.Errorf("the gap to %d is %v, and exactly %v", cutoff, got, want.FloatString(12))
		}
	}
	return nil
}

func TestTangentsAgreeWithRationalArithmetic(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 2500, proptest.Reduced(fuzz.Ranges{MaxJobs: 10}), func(in *problem.Instance, random *rand.Rand) error {
		c := casetest.Root(in)
		for range random.IntN(3) {
			c.CommitSome(random)
		}
		if c.SettleStraddler(random); !c.HasRoom() {
			return nil
		}
		return checkTangent(c, c.TouchAnywhere(random), random, seen)
	})
	seen.Require(t, proptest.Census{"tangents with a straddler": 600, "bounds beyond 2^53": 80})
}
