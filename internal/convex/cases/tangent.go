package cases

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/convex/wide"
	"github.com/cddsolve/cddsolve/problem"
)

// Points and prices are multiples of 2^-FractionBits. With costs below 2^62, a product of two such numbers stays
// below 2^126.
const (
	FractionBits = 30
	one          = 1 << FractionBits
)

// margin covers the relative error of a float computed from exact integers by a few dozen products, quotients and sums
// of one sign. Each adds at most 2^-53, so it is generous by a factor of a hundred.
const margin = 1.0 / (1 << 40)

// Tangent is the exact linear underestimate of a case's cost at one point.
//
// Expand each square of F around its value at the point, and charge the price λ for each unit of early time beyond the
// room. What is linear in the choice is least when each job takes its cheaper side, and that least value is the bound.
// What remains is the excess, and none of its terms is negative:
//
//	cost = bound + Σ reduced costs + ½ ∫ Z(u)² du + ½ ∫ Z′(u)² du + last.
//
// Z(u) is the early load of the jobs with α/p ≥ u less its value at the point, and Z′ is the same for β/p. Without a
// straddler, last is λ times the unused room. A chosen straddler's early part is in every Z, so the integrals hold a
// square of it that the cost lacks. Taking that away leaves a concave function of the part: the bound has its least
// value, which lies at an end of the part's range, and last is the rest. docs/theory/certificates.md has each term in
// full.
type Tangent struct {
	Point []int64  // early jobs of each item, in units of 2^-FractionBits
	Price wide.Int // of early time, in the same units
	// Reduced is what a job of each item costs more early than tardy, within margin.
	Reduced []float64

	bound     wide.Int   // in units of 2^-FractionBits, rounded down
	early     []wide.Int // scratch
	displaced []float64  // scratch

	// For a straddler: its early part at the point, its linear cost before + slope·a, the least value of that
	// less its curvature term, and the curvature.
	part, intercept, slope, leastPart wide.Int
	curvature                         float64
}

// Touch sets t to the tangent of a case that is not empty, at its Relaxed counts and about the given price.
// Whatever those are, the result is valid.
func (t *Tangent) Touch(c *Case, price float64, totalWeight int64) {
	n := len(c.Items)
	if cap(t.Point) < n {
		t.Point, t.Reduced, t.early = make([]int64, n), make([]float64, n), make([]wide.Int, n)
	}
	t.Point, t.Reduced, t.early = t.Point[:n], t.Reduced[:n], t.early[:n]

	// No job's side is worth more than the total weight for each unit of its length, and the cap keeps sums in range.
	if !(price > 0) && !(price < 0 && c.Straddled()) || c.Room >= c.FreeLoad && !c.Straddled() {
		price = 0
	}
	limit := 2 * float64(totalWeight)
	t.Price = wide.Truncate(min(max(price, -limit), limit) * one)

	var load, earlyAlpha, tardyBeta wide.Int
	for i := range c.Items {
		it := &c.Items[i]
		count := int64(it.Relaxed*one + 0.5)
		t.Point[i] = count
		load = load.Add(wide.Product(it.Length, count))
		earlyAlpha = earlyAlpha.Add(wide.Product(it.Alpha, count))
		tardyBeta = tardyBeta.Add(wide.Product(it.Beta, int64(it.Free)*one-count))
	}
	bound := scaled(c.Cost).Sub(t.Price.Times(c.Room))
	var before, after wide.Int // the load between the due date and the current job
	if c.Straddled() {
		before = scaled(c.Room).Sub(load)
		after = scaled(c.Straddler.Length).Sub(before)
		bound = bound.Add(t.touchStraddler(c, before, earlyAlpha, tardyBeta))
	}

	// squares is twice the quadratic part of the cost at the point, which the tangent gives back.
	var squares wide.Int
	for i := range c.Items {
		it := &c.Items[i]
		t.early[i] = before.Times(it.Alpha).Add(earlyAlpha.Add(t.Price).Times(it.Length)).
			Add(wide.From(2*it.WithEarly - it.Alpha*it.Length).Shl(FractionBits - 1))
		if count := t.Point[i]; count > 0 {
			weight, next := wide.Product(it.Alpha, count), before.Add(wide.Product(it.Length, count))
			squares = squares.Add(weight.Mul(before.Add(next)))
			before, earlyAlpha = next, earlyAlpha.Sub(weight)
		}
	}
	for _, i := range c.ByBeta {
		it := &c.Items[i]
		side := after.Times(it.Beta).Add(tardyBeta.Times(it.Length)).
			Add(wide.From(2*it.WithTardy + it.Beta*it.Length).Shl(FractionBits - 1))
		reduced := t.early[i].Sub(side)
		if reduced.Negative() {
			side = t.early[i]
		}
		bound = bound.Add(side.Times(int64(it.Free)))
		t.Reduced[i] = reduced.Float() / one
		if count := int64(it.Free)*one - t.Point[i]; count > 0 {
			weight, next := wide.Product(it.Beta, count), after.Add(wide.Product(it.Length, count))
			squares = squares.Add(weight.Mul(after.Add(next)))
			after, tardyBeta = next, tardyBeta.Sub(weight)
		}
	}
	t.bound = bound.Add(wide.Int{}.Sub(squares).Shr(FractionBits + 1))
}

func scaled(x int64) wide.Int { return wide.From(x).Shl(FractionBits) }

// touchStraddler returns the least that the straddler's own terms add to the bound.
func (t *Tangent) touchStraddler(c *Case, part, earlyAlpha, tardyBeta wide.Int) wide.Int {
	tardyBeta = tardyBeta.Add(scaled(c.TardyBeta))
	t.part, t.intercept = part, tardyBeta.Times(c.Straddler.Length)
	t.slope = earlyAlpha.Add(scaled(c.EarlyAlpha)).Add(t.Price).Sub(tardyBeta)
	u, v := c.topRatios()
	t.curvature = u + v
	// The term is concave in the early part, so it is least at an end of its range.
	least, most := c.Loads()
	t.leastPart = t.partCost(c.Room - most)
	if other := t.partCost(c.Room - least); other.Less(t.leastPart) {
		t.leastPart = other
	}
	return t.leastPart
}

// hopeless caps the curvature term, in cost units, so that it fits. A bound below half that says nothing.
const hopeless = 1 << 80

// partCost returns, rounded down, the straddler's terms when its early part is a.
func (t *Tangent) partCost(a int64) wide.Int {
	distance := scaled(a).Sub(t.part).Float() / one
	bend := math.Ceil(min(t.curvature*distance*distance/2*(1+margin), hopeless) * one)
	return t.intercept.Add(t.slope.Times(a)).Sub(wide.Truncate(bend))
}

// Bound returns the least integer cost that the tangent allows, kept within 0..problem.CostLimit.
func (t *Tangent) Bound() problem.Cost {
	if t.bound.Negative() {
		return 0
	}
	if scaled(int64(problem.CostLimit)).Less(t.bound) {
		return problem.CostLimit
	}
	bound, _ := t.bound.Add(wide.From(one - 1)).Shr(FractionBits).Int64()
	return problem.Cost(bound)
}

// Value returns the bound, not rounded to an integer.
func (t *Tangent) Value() float64 { return t.bound.Float() / one }

// Gap returns at least cutoff − bound, with room for margin in whatever is compared with it. It is negative exactly
// when the tangent shows that every schedule of the case costs more than cutoff.
func (t *Tangent) Gap(cutoff problem.Cost) float64 {
	gap := scaled(int64(cutoff)).Sub(t.bound).Float() / one * (1 + margin)
	if gap > hopeless/2 {
		return math.Inf(1)
	}
	return gap
}

// PartExcess returns what a straddler with early part a adds to the bound, too high by at most margin of itself.
func (t *Tangent) PartExcess(a int64) float64 {
	return max(t.partCost(a).Sub(t.leastPart).Float()/one, 0)
}

// ChordLoss estimates what the width of the straddler's range costs the bound, and returns its early part at the point.
func (t *Tangent) ChordLoss(c *Case) (loss, part float64) {
	least, most := c.Loads()
	part = t.part.Float() / one
	return t.curvature * (part - float64(c.Room-most)) * (float64(c.Room-least) - part) / 2, part
}
