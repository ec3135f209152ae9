package plain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// The limits on one sweep.
const (
	maxStates    = 1<<24 + 64
	maxIdleTimes = 1 << 22
	maxPending   = 64
)

// sweeper is one run of the dynamic programme.
type sweeper struct {
	*checker
	inward bool
	limit  int // states in a layer

	orders  [2][]*kind // the free kinds, in the direction of the sweep
	passed  [2]int     // how many of them each order has passed
	squares [2][]square
	togo    [2][]*row       // the cost-to-go after each kind, if the step asks for it
	passes  map[*kind]uint8 // for each decided kind, a bit for each order that has passed it
	pending []*kind         // decided, and not yet passed by both

	least, most, remaining int64 // the range of the final load, and the load of the undecided kinds
	layer                  *layer
	tableBytes             int64
	coarseBits             uint    // that the tables drop from a cost
	moved, spare           []state // scratch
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
	switch {
	case err != nil:
		return err
	case c.tangent == nil:
		return errNoPoint
	case direction != "inward" && (direction != "outward" || c.straddler.kind != nil):
		return errors.New("it must go inward, or outward when there is no straddler")
	case slices.ContainsFunc(c.kinds, func(k *kind) bool { return k.candidate }):
		return errors.New("some job may still straddle")
	case c.tangent.steepest[early] == nil:
		return errors.New("no job is free")
	case c.tangent.gap.Sign() < 0:
		return nil
	}
	s := &sweeper{checker: c, inward: direction == "inward", limit: int(limit), passes: map[*kind]uint8{}, layer: newLayer()}
	return s.run(resolution)
}

func (s *sweeper) run(resolution int64) error {
	for _, side := range sides {
		for _, k := range s.outwards[side] {
			if k.free > 0 {
				s.orders[side] = append(s.orders[side], k)
			}
		}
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
		if _, decided := s.passes[k]; !decided && s.layer.size > 0 {
			if err := s.decide(k); err != nil {
				return err
			}
		}
	}
	return s.finish()
}

// start makes the first layer. Going inward without a straddler, the load begins with the idle time before the first
// job, and must end at the due date.
func (s *sweeper) start() error {
	t := s.tangent
	room, freeLoad := s.room()
	s.least, s.most = s.loads()
	s.remaining = freeLoad
	if !s.inward || s.straddler.kind != nil {
		s.makeSquares(exact.Int{})
		return s.keep(nil, []state{{}})
	}
	idle := exact.Product(room, scale)
	for _, k := range s.orders[early] {
		idle = idle.Sub(exact.Product(t.point[k.index], k.length))
	}
	s.makeSquares(idle)
	origin := &kind{length: 1}
	squares := [...]square{newSquare(origin, s.orders[early][0], early, idle), newSquare(origin, s.orders[tardy][0], tardy, idle)}
	var states []state
	for load := room - s.most; load <= room; load++ {
		excess := t.price.Times(load).Times(2 * scale)
		if excess.Above(t.gap) {
			break
		}
		if excess = excess.Add(squares[early].at(load)).Add(squares[tardy].at(load)); !excess.Above(t.gap) {
			states = append(states, state{load, excess})
		}
		if load-(room-s.most) >= maxIdleTimes {
			return errors.New("it starts from too many idle times")
		}
		if err := cmp.Or(s.budget.Err(), s.affordable(len(states))); err != nil {
			return err
		}
	}
	s.least, s.most = room, room
	return s.keep(nil, states)
}

// square is ½·|ratio of a − ratio of b|·(load − centre)².
type square struct {
	numerator           int64
	denominator, centre exact.Int
}

func newSquare(a, b *kind, side side, centre exact.Int) square {
	cross := a.weight[side]*b.length - b.weight[side]*a.length
	return square{max(cross, -cross), exact.Product(a.length, b.length), centre}
}

// at returns the square's value, rounded down.
func (q *square) at(load int64) exact.Int {
	if q.numerator == 0 {
		return exact.Int{}
	}
	distance := exact.Product(load, scale).Sub(q.centre)
	return distance.Mul(distance).Scale(q.numerator, q.denominator)
}

// makeSquares sets the square that each order completes at each of its kinds. Centres count from the given load.
func (s *sweeper) makeSquares(start exact.Int) {
	for _, side := range sides {
		centre := start
		for i, k := range s.orders[side] {
			centre = centre.Add(exact.Product(s.tangent.point[k.index], k.length))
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

// reducedCost returns the reduced costs of a kind's free jobs when count of them are early.
func (s *sweeper) reducedCost(k *kind, count int64) exact.Int {
	return s.tangent.reduced(k, early).Times(count).Add(s.tangent.reduced(k, tardy).Times(k.free - count))
}

// finish adds the last term, in the total load, and sees that no state is left within the gap.
func (s *sweeper) finish() error {
	room, _ := s.room()
	t := s.tangent
	for _, g := range s.layer.groups {
		for _, final := range g.states {
			last := t.price.Times(room - final.load).Times(2 * scale)
			if m := s.straddler.kind; m != nil {
				last = t.partCost(m, room-final.load).Sub(t.leastPart)
			}
			if !final.excess.Add(last).Above(t.gap) {
				return fmt.Errorf("the case holds a schedule that costs less than %d", s.bound)
			}
		}
	}
	return nil
}
