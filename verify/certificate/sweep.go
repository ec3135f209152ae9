package certificate

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// The limits on one sweep.
const (
	maxStates    = 1<<24 + 64
	maxIdleTimes = 1 << 22
)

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
	centre  [2]*big.Int
	passes  map[*kind]int // for each decided kind, a bit for each order that has passed it
	pending []*kind       // decided, and not yet passed by both

	least, most, remaining int64 // the range of the final load, and the load of the undecided kinds
	layer                  layer
}

// sweep sees that no way to give sides to the free jobs stays within the gap.
func (c *checker) sweep() error {
	direction, err := c.word()
	if err != nil {
		return err
	}
	limit, err := c.number(1, maxStates)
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
	s.centre = [2]*big.Int{num(0), num(0)}
	s.layer = layer{"": {0: num(0)}}
	if !s.inward || s.straddler.kind != nil {
		return nil
	}
	idle := times(num(room), scale)
	for k, jobs := range s.tangent.point {
		idle.Sub(idle, times(num(jobs), k.length))
	}
	s.centre = [2]*big.Int{idle, idle}
	origin := &kind{length: 1}
	squares := [...]square{newSquare(origin, s.orders[early][0], early, idle), newSquare(origin, s.orders[tardy][0], tardy, idle)}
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

func newSquare(a, b *kind, side side, centre *big.Int) square {
	cross := a.weight[side]*b.length - b.weight[side]*a.length
	return square{numerator: num(max(cross, -cross)), denominator: times(num(a.length), b.length), centre: centre}
}

// at returns the square's value, rounded down. It lasts until the next call.
func (q *square) at(load int64) *big.Int {
	q.distance.Sub(q.distance.Lsh(q.distance.SetInt64(load), scaleBits), q.centre)
	q.product.Mul(q.value.Mul(&q.distance, &q.distance), q.numerator)
	q.value.QuoRem(&q.product, q.denominator, &q.distance)
	return &q.value
}

// prefix is a square over the kinds that one order has passed. Its load is the load so far, less that of those ahead.
type prefix struct {
	square
	ahead []int // the decided kinds that the order has yet to pass, as places in pending
}

// pass moves both orders on as far as their kinds are decided, and returns the squares that this completes.
func (s *sweeper) pass() (prefixes []*prefix) {
	for _, side := range sides {
		for order := s.orders[side]; s.passed[side] < len(order) && slices.Contains(s.pending, order[s.passed[side]]); {
			k, beyond := order[s.passed[side]], &kind{length: 1}
			s.passed[side]++
			s.passes[k] |= 1 << side
			s.centre[side] = add(s.centre[side], times(num(s.tangent.point[k]), k.length))
			if s.passed[side] < len(order) {
				beyond = order[s.passed[side]]
			} else if s.inward {
				beyond = k
			}
			p := &prefix{square: newSquare(k, beyond, side, s.centre[side])}
			for place, other := range s.pending {
				if s.passes[other]&(1<<side) == 0 {
					p.ahead = append(p.ahead, place)
				}
			}
			prefixes = append(prefixes, p)
		}
	}
	return prefixes
}

// decide tries each early count of a kind in each state.
func (s *sweeper) decide(k *kind) error {
	s.passes[k] = 0
	s.pending = append(s.pending, k)
	s.remaining -= k.length * k.free
	prefixes := s.pass()
	const both = 1<<early | 1<<tardy

	next, size := layer{}, 0
	reduced, excess := s.tangent.reduced[k.number], new(big.Int)
	ahead := make([]int64, len(prefixes))
	for key, states := range s.layer {
		for count := range k.free + 1 {
			if s.ctx.Err() != nil {
				return s.ctx.Err()
			}
			counts := binary.BigEndian.AppendUint32([]byte(key), uint32(count))
			for i, p := range prefixes {
				ahead[i] = 0
				for _, place := range p.ahead {
					ahead[i] += s.pending[place].length * int64(binary.BigEndian.Uint32(counts[4*place:]))
				}
			}
			var nextKey []byte
			for place, other := range s.pending {
				if s.passes[other] != both {
					nextKey = append(nextKey, counts[4*place:4*place+4]...)
				}
			}
			cost := add(times(reduced[early], count), times(reduced[tardy], k.free-count))
			nextStates := next[string(nextKey)]
			for load, before := range states {
				if load += k.length * count; load > s.most || load < s.least-s.remaining {
					continue
				}
				excess.Add(before, cost)
				for i := 0; i < len(prefixes) && excess.Cmp(s.tangent.gap) <= 0; i++ {
					excess.Add(excess, prefixes[i].at(load-ahead[i]))
				}
				if excess.Cmp(s.tangent.gap) > 0 {
					continue
				}
				if nextStates == nil {
					nextStates = map[int64]*big.Int{}
					next[string(nextKey)] = nextStates
				}
				if known := nextStates[load]; known == nil {
					if size++; size > s.limit {
						return fmt.Errorf("a layer has more than the stated %d states", s.limit)
					}
					nextStates[load] = new(big.Int).Set(excess)
				} else if excess.Cmp(known) < 0 {
					known.Set(excess)
				}
			}
		}
	}
	s.layer = next
	s.pending = slices.DeleteFunc(s.pending, func(k *kind) bool { return s.passes[k] == both })
	return nil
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
