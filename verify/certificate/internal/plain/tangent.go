package plain

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// Points and prices are given in multiples of 1/scale. Costs are held in multiples of 1/(2·scale²), which makes every
// term a whole number except those with a ratio α/p or β/p. Those are rounded so as to lower the bound.
const (
	scale    = 1 << 30
	costUnit = 2 * scale * scale
)

// tangent is a linear underestimate of the cost. Every schedule of the case costs at least the tangent's bound, plus
// the reduced cost of each free job on its side.
type tangent struct {
	price exact.Int // λ·scale
	point []int64   // each kind's early free jobs·scale
	// dearerEarly is what a job of each free kind costs more early than tardy.
	dearerEarly []exact.Int
	// gap is the claim − 1 − the bound. A schedule that refutes the claim lies at most this far above the bound.
	gap exact.Int

	// With a straddler: its part and the total weight on each side at the point, and the least value of partCost.
	part, weight [2]exact.Int
	steepest     [2]*kind // the first free kind of each order
	leastPart    exact.Int
}

var errNoPoint = errors.New("no point is stated for this case")

// point computes the tangent at the stated point. Every other step makes progress, so this one may not repeat.
func (c *checker) point() error {
	if c.previous == "point" {
		return errors.New("the case has a point already")
	}
	word, err := c.Word()
	if err != nil {
		return err
	}
	price, ok := exact.Parse(word)
	if !ok || price.Sign() < 0 && c.straddler.kind == nil {
		return fmt.Errorf("%q is not a price: a whole number, negative only with a straddler", word)
	}
	point, err := c.readList(scale)
	if err != nil {
		return err
	}
	t := &tangent{price: price, point: point.values, dearerEarly: make([]exact.Int, len(c.kinds))}
	t.weigh(c.space)
	bound := price.Times(-c.due).Times(2 * scale).Add(t.walk(c.space, early)).Add(t.walk(c.space, tardy))
	// The walks have counted every free job as tardy. It takes its cheaper side.
	for _, k := range c.kinds {
		if dearer := t.dearerEarly[k.index]; dearer.Sign() < 0 {
			bound = bound.Add(dearer.Times(k.free))
		}
	}
	if m := c.straddler.kind; m != nil {
		// partCost is concave, so it is least at an end of its range.
		room, _ := c.room()
		least, most := c.loads()
		t.leastPart = exact.Min(t.partCost(m, room-most), t.partCost(m, room-least))
		bound = bound.Add(t.leastPart)
	}
	t.gap = exact.Of(c.bound - 1).Times(costUnit).Sub(bound)
	c.tangent = t
	return nil
}

// jobs returns how many jobs of a kind the point has on a side, times scale.
func (t *tangent) jobs(k *kind, side side) int64 {
	if side == early {
		return k.committed[early]*scale + t.point[k.index]
	}
	return (k.committed[tardy]+k.free)*scale - t.point[k.index]
}

// weigh sets each side's total weight, and its part of the straddler.
func (t *tangent) weigh(s *space) {
	var earlyLoad exact.Int
	for _, k := range s.kinds {
		earlyLoad = earlyLoad.Add(exact.Product(t.jobs(k, early), k.length))
		for _, side := range sides {
			t.weight[side] = t.weight[side].Add(exact.Product(t.jobs(k, side), k.weight[side]))
		}
	}
	if m := s.straddler.kind; m != nil {
		t.part[early] = exact.Product(s.due, scale).Sub(earlyLoad)
		t.part[tardy] = exact.Product(m.length, scale).Sub(t.part[early])
	}
}

// stop is a copy of what a walk needs of a kind.
type stop struct {
	index                                 int
	free, committed, length, weight, jobs int64
}

// route lists the kinds that can be on a side, outwards. They lie scattered in memory, and fetching them in a short
// loop of their own makes a walk over a large list twice as fast.
func (t *tangent) route(s *space, side side) []stop {
	s.stops = s.stops[:0]
	for _, k := range s.outwards[side] {
		if k.free > 0 || k.committed[side] > 0 {
			s.stops = append(s.stops, stop{k.index, k.free, k.committed[side], k.length, k.weight[side], t.jobs(k, side)})
		}
	}
	return s.stops
}

// walk goes outwards along one side, and returns that side's terms of the bound with every free job tardy.
func (t *tangent) walk(s *space, side side) (bound exact.Int) {
	inside, outside := t.part[side], t.weight[side] // the load nearer the due date, and the weight from here out
	own := int64(scale)                             // a job's own product counts half when tardy, and minus half when early
	if side == early {
		outside, own = outside.Add(t.price), -scale
	}
	for _, k := range t.route(s, side) {
		gradient := inside.Times(k.weight).Add(outside.Times(k.length))
		cost := gradient.Add(gradient).Add(exact.Product(k.weight*k.length, own)).Times(scale) // of one job
		counted := k.committed
		if k.free > 0 {
			if dearer := &t.dearerEarly[k.index]; side == early {
				*dearer = dearer.Add(cost)
			} else {
				*dearer, counted = dearer.Sub(cost), counted+k.free
			}
			if t.steepest[side] == nil {
				t.steepest[side] = s.kinds[k.index]
			}
		}
		weight, next := exact.Product(k.jobs, k.weight), inside.Add(exact.Product(k.jobs, k.length))
		bound = bound.Add(cost.Times(counted)).Sub(weight.Mul(inside.Add(next)))
		inside, outside = next, outside.Sub(weight)
	}
	return bound
}

// reduced returns the reduced cost of one free job of a kind on a side.
func (t *tangent) reduced(k *kind, side side) exact.Int {
	cost := t.dearerEarly[k.index]
	if side == tardy {
		cost = cost.Times(-1)
	}
	if cost.Sign() < 0 {
		return exact.Int{}
	}
	return cost
}

// partCost returns the terms of the straddler m when a of it is early, rounded down.
func (t *tangent) partCost(m *kind, a int64) exact.Int {
	before := t.weight[early].Add(t.price).Times(a)
	after := t.weight[tardy].Add(exact.Product(m.weight[tardy], scale)).Times(m.length - a)
	cost := before.Add(after).Times(2 * scale)
	distance := exact.Product(a, scale).Sub(t.part[early])
	for _, side := range sides {
		if k := t.steepest[side]; k != nil {
			cost = cost.Add(distance.Mul(distance).Scale(-k.weight[side], exact.Of(k.length)))
		}
	}
	return cost
}

func (c *checker) close() error {
	if c.tangent == nil {
		return errNoPoint
	}
	if c.tangent.gap.Sign() >= 0 {
		reached := exact.Of(c.bound - 1).Sub(c.tangent.gap.Over(exact.Of(costUnit)))
		return fmt.Errorf("the point proves only %v for this case, not %d", reached, c.bound)
	}
	return nil
}
