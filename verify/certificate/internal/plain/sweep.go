package plain

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// The limits on one sweep.
const (
	maxStates    = 1<<24 + 64
	maxIdleTimes = 1 << 22
	maxPending   = 64
)

// About what a state and an outer key of a layer take, with the layer before it and the collector's slack.
const stateBytes, keyBytes = 300, 1200

// layer holds the least excess over the bound for each state. The outer key is the early counts of the pending kinds,
// four bytes each, and the inner key is the early load so far.
type layer map[string]map[int64]*big.Int

// sweeper is one run of the dynamic programme.
type sweeper struct {
	*checker
	inward bool
	limit  int // states in a layer

	orders  [2][]*kind // the free kinds, in the direction of the sweep
	passed  [2]int     // how many of them each order has passed
	squares [2][]*square
	togo    [2][]*row     // the cost-to-go after each kind, if the step asks for it
	passes  map[*kind]int // for each decided kind, a bit for each order that has passed it
	pending []*kind       // decided, and not yet passed by both

	least, most, remaining int64 // the range of the final load, and the load of the undecided kinds
	layer                  layer
	size                   int   // states in the layer
	tables, used           int64 // bytes in the tables, and in them and the layer
	scratch                big.Int
}

// sweep sees that no way to give sides to the free jobs stays within the gap.
func (c *checker) sweep() error {
	direction, err := c.Word()
	if err != nil {
		return err
	}
	limit, err := c.Number(1, maxStates)
	if err != nil {
		return err
	}
	resolution, err := c.Number(0, maxCells)
	s := &sweeper{checker: c, inward: direction == "inward", limit: int(limit), passes: map[*kind]int{}}
	switch {
	case err != nil:
		return err
	case c.tangent == nil:
		return errNoPoint
	case !s.inward && (direction != "outward" || c.straddler.kind != nil):
		return errors.New("it must go inward, or outward when there is no straddler")
	case slices.ContainsFunc(c.kinds, func(k *kind) bool { return k.candidate }):
		return errors.New("some job may still straddle")
	case c.tangent.steepest[early] == nil:
		return errors.New("no job is free")
	case c.tangent.gap.Sign() < 0:
		return nil
	}
	for _, side := range sides {
		s.orders[side] = slices.DeleteFunc(slices.Clone(c.outwards[side]), func(k *kind) bool { return k.free == 0 })
		if s.inward {
			slices.Reverse(s.orders[side])
		}
	}
	if err := s.start(); err != nil {
		return err
	}
	if resolution > 0 {
		if err := s.tabulate(resolution); err != nil {
			return err
		}
	}
	for i := range 2 * len(s.orders[early]) {
		k := s.orders[i%2][i/2]
		if _, decided := s.passes[k]; !decided && len(s.layer) > 0 {
			if err := s.decide(k); err != nil {
				return err
			}
		}
	}
	return s.finishSweep()
}

// start makes the first layer. Going inward without a straddler, the load begins with the idle time before the first
// job, and must end at the due date.
func (s *sweeper) start() error {
	room, freeLoad := s.room()
	s.least, s.most = s.loads()
	s.remaining = freeLoad
	s.layer = layer{"": {0: num(0)}}
	if !s.inward || s.straddler.kind != nil {
		s.makeSquares(num(0))
		return nil
	}
	idle := times(num(room), scale)
	for k, jobs := range s.tangent.point {
		idle.Sub(idle, times(num(jobs), k.length))
	}
	s.makeSquares(idle)
	origin := &kind{length: 1}
	squares := [...]*square{newSquare(origin, s.orders[early][0], early, idle), newSquare(origin, s.orders[tardy][0], tardy, idle)}
	states := map[int64]*big.Int{}
	for load := room - s.most; load <= room; load++ {
		excess := times(times(s.tangent.price, load), 2*scale)
		if excess.Cmp(s.tangent.gap) > 0 {
			break
		}
		if excess.Add(excess, squares[early].at(load)).Add(excess, squares[tardy].at(load)).Cmp(s.tangent.gap) <= 0 {
			states[load] = excess
		}
		if len(states) > s.limit || load-(room-s.most) >= maxIdleTimes {
			return errors.New("it starts from too many idle times")
		}
	}
	s.layer, s.least, s.most = layer{"": states}, room, room
	return nil
}

// square is ½·|ratio of a − ratio of b|·(load − centre)².
type square struct {
	numerator, denominator, centre *big.Int
	distance, product, value       big.Int // scratch
}

func newSquare(a, b *kind, side side, centre *big.Int) *square {
	cross := a.weight[side]*b.length - b.weight[side]*a.length
	return &square{numerator: num(max(cross, -cross)), denominator: times(num(a.length), b.length), centre: centre}
}

// at returns the square's value, rounded down. It lasts until the next call.
func (q *square) at(load int64) *big.Int {
	q.distance.Sub(q.distance.Lsh(q.distance.SetInt64(load), scaleBits), q.centre)
	q.product.Mul(q.value.Mul(&q.distance, &q.distance), q.numerator)
	q.value.QuoRem(&q.product, q.denominator, &q.distance)
	return &q.value
}

// makeSquares sets the square that each order completes at each of its kinds. Centres count from the given load.
func (s *sweeper) makeSquares(start *big.Int) {
	for _, side := range sides {
		centre := start
		for i, k := range s.orders[side] {
			centre = add(centre, times(num(s.tangent.point[k]), k.length))
			next := &kind{length: 1}
			if i+1 < len(s.orders[side]) {
				next = s.orders[side][i+1]
			} else if s.inward {
				next = k
			}
			s.squares[side] = append(s.squares[side], newSquare(k, next, side, centre))
		}
	}
}

// prefix is a square over the kinds that one order has passed. Its load is the load so far, less that of those ahead.
type prefix struct {
	*square
	ahead []int
}

// ahead returns the decided kinds that an order has yet to pass, as places in pending.
func (s *sweeper) ahead(side side) (places []int) {
	for place, k := range s.pending {
		if s.passes[k]&(1<<side) == 0 {
			places = append(places, place)
		}
	}
	return places
}

// pass moves both orders on as far as their kinds are decided, and returns the squares that this completes.
func (s *sweeper) pass() (prefixes []prefix) {
	for _, side := range sides {
		for order := s.orders[side]; s.passed[side] < len(order) && slices.Contains(s.pending, order[s.passed[side]]); s.passed[side]++ {
			s.passes[order[s.passed[side]]] |= 1 << side
			prefixes = append(prefixes, prefix{s.squares[side][s.passed[side]], s.ahead(side)})
		}
	}
	return prefixes
}

// reducedCost returns the reduced costs of a kind's free jobs when count of them are early.
func (s *sweeper) reducedCost(k *kind, count int64) *big.Int {
	reduced := s.tangent.reduced[k.number]
	return add(times(reduced[early], count), times(reduced[tardy], k.free-count))
}

// both marks a kind that both orders have passed.
const both = 1<<early | 1<<tardy

// decide tries each early count of a kind in each state.
func (s *sweeper) decide(k *kind) error {
	s.passes[k] = 0
	s.pending = append(s.pending, k)
	s.remaining -= k.length * k.free
	prefixes := s.pass()
	before := s.layer
	s.layer, s.size, s.used = layer{}, 0, s.tables
	for key, states := range before {
		for count := range k.free + 1 {
			if err := s.move(states, binary.BigEndian.AppendUint32([]byte(key), uint32(count)), prefixes); err != nil {
				return err
			}
		}
	}
	s.pending = slices.DeleteFunc(s.pending, func(k *kind) bool { return s.passes[k] == both })
	if len(s.pending) > maxPending {
		return fmt.Errorf("more than %d kinds are pending", maxPending)
	}
	return nil
}

// move adds to the layer what becomes of some states with the given counts of the pending kinds, the last of which is
// being decided.
func (s *sweeper) move(states map[int64]*big.Int, counts []byte, prefixes []prefix) error {
	count := func(place int) int64 { return int64(binary.BigEndian.Uint32(counts[4*place:])) }
	loadOf := func(places []int) (load int64) {
		for _, place := range places {
			load += s.pending[place].length * count(place)
		}
		return load
	}
	last, gap := len(s.pending)-1, s.tangent.gap
	cost, added := s.reducedCost(s.pending[last], count(last)), loadOf([]int{last})
	if cost.Cmp(gap) > 0 {
		return s.budget.Err()
	}
	var key []byte
	paid := num(0)
	for place, k := range s.pending {
		if s.passes[k] != both {
			key = append(key, counts[4*place:4*place+4]...)
			paid.Add(paid, s.reducedCost(k, count(place)))
		}
	}
	unpassed, excess := [2]int64{loadOf(s.ahead(early)), loadOf(s.ahead(tardy))}, new(big.Int)
	kept := s.layer[string(key)]
	for load, before := range states {
		if load += added; load > s.most || load < s.least-s.remaining {
			continue
		}
		excess.Add(before, cost)
		for i := 0; i < len(prefixes) && excess.Cmp(gap) <= 0; i++ {
			excess.Add(excess, prefixes[i].at(load-loadOf(prefixes[i].ahead)))
		}
		if excess.Cmp(gap) > 0 || s.hopeless(excess, paid, [2]int64{load - unpassed[early], load - unpassed[tardy]}) {
			continue
		}
		if kept == nil {
			kept = map[int64]*big.Int{}
			s.layer[string(key)] = kept
			s.used += keyBytes
		}
		if known := kept[load]; known == nil {
			if s.size++; s.size > s.limit {
				return fmt.Errorf("a layer has more than the stated %d states", s.limit)
			}
			if s.used += stateBytes; !s.budget.Fits(s.used) {
				return frame.ErrMemory
			}
			kept[load] = new(big.Int).Set(excess)
		} else if excess.Cmp(known) < 0 {
			known.Set(excess)
		}
	}
	return s.budget.Err()
}

// finishSweep adds the last term, in the total load, and sees that no state is left within the gap.
func (s *sweeper) finishSweep() error {
	room, _ := s.room()
	t := s.tangent
	for _, states := range s.layer {
		for load, excess := range states {
			last := times(times(t.price, room-load), 2*scale)
			if m := s.straddler.kind; m != nil {
				last = sub(t.partCost(m, room-load), t.leastPart)
			}
			if add(excess, last).Cmp(t.gap) <= 0 {
				return fmt.Errorf("the case holds a schedule that costs less than %d", s.bound)
			}
		}
	}
	return nil
}
