package plain

import (
	"errors"
	"fmt"
	"math/big"
)

// Points and prices are given in multiples of 1/scale. Costs are held in multiples of 1/(2·scale²), which makes every
// term a whole number except those with a ratio α/p or β/p. Those are rounded so as to lower the bound.
const (
	scaleBits = 30
	scale     = 1 << scaleBits
	costUnit  = 2 * scale * scale
)

func num(x int64) *big.Int { return big.NewInt(x) }

func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }

func mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func times(a *big.Int, b int64) *big.Int { return mul(a, num(b)) }

// floor returns ⌊a/b⌋ for b > 0.
func floor(a, b *big.Int) *big.Int { return new(big.Int).Div(a, b) }

func lesser(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}

// tangent is a linear underestimate of the cost. Every schedule of the case costs at least the tangent's bound, plus
// the reduced cost of each free job on its side.
type tangent struct {
	price   *big.Int        // λ·scale
	point   map[*kind]int64 // early free jobs·scale
	reduced [][2]*big.Int   // by kind number and side; one of the two is zero
	// gap is the claim − 1 − the bound. A schedule that refutes the claim lies at most this far above the bound.
	gap *big.Int

	// With a straddler: its part and the total weight on each side at the point, and the least value of partCost.
	part, weight [2]*big.Int
	steepest     [2]*kind
	leastPart    *big.Int
}

var errNoPoint = errors.New("no point is stated for this case")

// point computes the tangent at the stated point. Every other step makes progress, so this one may not repeat.
func (c *checker) point(previous string) error {
	if previous == "point" {
		return errors.New("the case has a point already")
	}
	word, err := c.Word()
	if err != nil {
		return err
	}
	price, ok := new(big.Int).SetString(word, 10)
	if !ok || price.Sign() < 0 && c.straddler.kind == nil {
		return fmt.Errorf("%q is not a price: a whole number, negative only with a straddler", word)
	}
	t := &tangent{price: price, reduced: make([][2]*big.Int, len(c.kinds)+1)}
	if t.point, err = c.readList(scale); err != nil {
		return err
	}

	// jobs returns how many jobs of a kind the point has on a side, times scale.
	jobs := func(k *kind, side side) *big.Int {
		free := t.point[k]
		if side == tardy {
			free = k.free*scale - free
		}
		return num(k.committed[side]*scale + free)
	}
	t.part, t.weight = [2]*big.Int{num(0), num(0)}, [2]*big.Int{num(0), num(0)}
	earlyLoad := num(0)
	for _, k := range c.kinds {
		earlyLoad.Add(earlyLoad, times(jobs(k, early), k.length))
		for _, side := range sides {
			t.weight[side].Add(t.weight[side], times(jobs(k, side), k.weight[side]))
		}
	}
	if m := c.straddler.kind; m != nil {
		t.part[early] = sub(times(num(c.due), scale), earlyLoad)
		t.part[tardy] = sub(times(num(m.length), scale), t.part[early])
	}

	bound := times(times(price, -c.due), 2*scale)
	for _, side := range sides {
		inside, outside := t.part[side], t.weight[side] // the load nearer the due date, and the weight from here out
		for _, k := range c.outwards[side] {
			// One job on this side costs its gradient, less half its own product if early, plus that if tardy.
			cost := times(add(times(inside, k.weight[side]), times(outside, k.length)), 2)
			if own := times(num(k.weight[side]*k.length), scale); side == early {
				cost = add(sub(cost, own), times(times(price, k.length), 2))
			} else {
				cost = add(cost, own)
			}
			t.reduced[k.number][side] = times(cost, scale)
			if count := jobs(k, side); count.Sign() > 0 {
				weight, next := times(count, k.weight[side]), add(inside, times(count, k.length))
				bound.Sub(bound, mul(weight, add(inside, next)))
				inside, outside = next, sub(outside, weight)
			}
			if t.steepest[side] == nil && k.free > 0 {
				t.steepest[side] = k
			}
		}
	}
	for _, k := range c.kinds {
		cost := &t.reduced[k.number]
		least := lesser(cost[early], cost[tardy])
		bound.Add(bound, times(least, k.free))
		for _, side := range sides {
			bound.Add(bound, times(cost[side], k.committed[side]))
			cost[side] = sub(cost[side], least)
		}
	}
	if m := c.straddler.kind; m != nil {
		// partCost is concave, so it is least at an end of its range.
		room, _ := c.room()
		least, most := c.loads()
		t.leastPart = lesser(t.partCost(m, room-most), t.partCost(m, room-least))
		bound.Add(bound, t.leastPart)
	}
	t.gap = sub(times(num(c.bound-1), costUnit), bound)
	c.tangent = t
	return nil
}

// partCost returns the terms of the straddler m when a of it is early, rounded down.
func (t *tangent) partCost(m *kind, a int64) *big.Int {
	before := times(add(t.weight[early], t.price), a)
	after := times(add(t.weight[tardy], times(num(m.weight[tardy]), scale)), m.length-a)
	cost := times(add(before, after), 2*scale)
	distance := sub(times(num(a), scale), t.part[early])
	for _, side := range sides {
		if k := t.steepest[side]; k != nil {
			cost.Add(cost, floor(times(mul(distance, distance), -k.weight[side]), num(k.length)))
		}
	}
	return cost
}

func (c *checker) close() error {
	if c.tangent == nil {
		return errNoPoint
	}
	if c.tangent.gap.Sign() >= 0 {
		reached := sub(num(c.bound-1), floor(c.tangent.gap, num(costUnit)))
		return fmt.Errorf("the point proves only %v for this case, not %d", reached, c.bound)
	}
	return nil
}

// forced returns a kind's better side, and how many of its free jobs are not on the other within the gap.
func (t *tangent) forced(k *kind) (better side, jobs int64) {
	for _, worse := range sides {
		if cost := t.reduced[k.number][worse]; cost.Sign() > 0 {
			affordable := lesser(floor(t.gap, cost), num(k.free))
			if affordable.Sign() < 0 {
				return 1 - worse, k.free
			}
			return 1 - worse, k.free - affordable.Int64()
		}
	}
	return early, 0
}

// fix commits free jobs to their better sides. The listed kinds keep that many free, and the others none.
func (c *checker) fix() error {
	if c.tangent == nil {
		return errNoPoint
	}
	keep, err := c.readList(1)
	if err != nil {
		return err
	}
	changes := len(c.undo)
	for _, k := range c.kinds {
		jobs := k.free - keep[k]
		if jobs == 0 {
			continue
		}
		better, forced := c.tangent.forced(k)
		if k.candidate {
			forced-- // one of them may straddle
		}
		if jobs > forced {
			return fmt.Errorf("the point fixes %d jobs of kind %d, not %d", max(forced, 0), k.number, jobs)
		}
		c.commit(k, better, jobs)
	}
	if len(c.undo) == changes {
		return errors.New("it fixes nothing")
	}
	return nil
}

// screen excludes every candidate that is not listed.
func (c *checker) screen() error {
	t := c.tangent
	if t == nil {
		return errNoPoint
	}
	keep, err := c.readList(1)
	if err != nil {
		return err
	}
	// extra is what a job pays above the bound as the innermost of a side: its reduced cost, and for standing inside
	// the jobs of higher ratio that are surely there.
	extra := make([][2]*big.Int, len(c.kinds)+1)
	for _, side := range sides {
		var load, weight int64
		for _, k := range c.outwards[side] {
			displaced := num(k.length*weight - k.weight[side]*load)
			extra[k.number][side] = add(t.reduced[k.number][side], times(displaced, costUnit))
			jobs := k.committed[side]
			if better, forced := t.forced(k); better == side {
				jobs += forced
			}
			load, weight = load+k.length*jobs, weight+k.weight[side]*jobs
		}
	}
	room, freeLoad := c.room()
	changes := len(c.undo)
	for _, k := range c.kinds {
		if _, kept := keep[k]; kept || !k.candidate {
			continue
		}
		// p times the least over a = 1 and a = p − 1 of (a·extra[early] + (p − a)·extra[tardy] + a(p − a)(α + β)/2p)/p.
		a, b := extra[k.number][early], extra[k.number][tardy]
		split := times(times(num(k.weight[early]+k.weight[tardy]), k.length-1), costUnit/2)
		least := add(add(add(a, b), times(lesser(a, b), k.length-2)), split)
		if room < freeLoad && least.Cmp(times(t.gap, k.length)) <= 0 {
			return fmt.Errorf("the point does not stop a job of kind %d from straddling", k.number)
		}
		c.change(k).candidate = false
	}
	if len(c.undo) == changes {
		return errors.New("it excludes nothing")
	}
	return nil
}
