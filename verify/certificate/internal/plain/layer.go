package plain

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// state is an early load so far, with the least excess over the bound that reaches it.
type state struct {
	load   int64
	excess exact.Int
}

// group is the states with the same early counts of the pending kinds, by rising load.
type group struct {
	counts earlyCounts
	states []state
}

// earlyCounts has four bytes for each pending kind, so that it can be a key.
type earlyCounts []byte

func (c earlyCounts) with(count int64) earlyCounts {
	return binary.BigEndian.AppendUint32(c, uint32(count))
}

func (c earlyCounts) at(place int) int64 { return int64(binary.BigEndian.Uint32(c[4*place:])) }

// layer holds the states after some decisions.
type layer struct {
	groups []*group
	byKey  map[string]*group
	size   int // states
}

func newLayer() *layer { return &layer{byKey: map[string]*group{}} }

// About what a state and a group take, with the layer before, the scratch space and the collector's slack.
const stateBytes, groupBytes = 300, 1200

// affordable sees that the layer may hold this many states.
func (s *sweeper) affordable(states int) error {
	if states > s.limit {
		return fmt.Errorf("a layer has more than the stated %d states", s.limit)
	}
	if !s.budget.Fits(s.tableBytes + int64(states)*stateBytes + int64(len(s.layer.groups))*groupBytes) {
		return frame.ErrMemory
	}
	return nil
}

// keep merges states, which come by rising load, into a group of the layer. Of two with one load, the cheaper stays.
func (s *sweeper) keep(counts earlyCounts, fresh []state) error {
	if len(fresh) == 0 {
		return nil
	}
	g := s.layer.byKey[string(counts)]
	if g == nil {
		g = &group{counts: slices.Clone(counts)}
		s.layer.byKey[string(counts)], s.layer.groups = g, append(s.layer.groups, g)
	}
	merged, known := s.spare[:0], g.states
	for len(known) > 0 && len(fresh) > 0 {
		switch a, b := known[0], fresh[0]; {
		case a.load < b.load:
			merged, known = append(merged, a), known[1:]
		case a.load > b.load:
			merged, fresh = append(merged, b), fresh[1:]
		default:
			merged, known, fresh = append(merged, state{a.load, exact.Min(a.excess, b.excess)}), known[1:], fresh[1:]
		}
	}
	s.spare = append(append(merged, known...), fresh...)
	s.layer.size += len(s.spare) - len(g.states)
	g.states = append(g.states[:0], s.spare...)
	return s.affordable(s.layer.size)
}

// both marks a kind that both orders have passed.
const both = 1<<early | 1<<tardy

// prefix is a square over the kinds that one order has passed. Its load is the load so far, less that of those ahead.
type prefix struct {
	*square
	ahead     []int // places in pending
	aheadLoad int64 // in the current move
}

// decision is what all the moves on one kind share.
type decision struct {
	prefixes []prefix // the squares that it completes
	ahead    [2][]int // the decided kinds that each order has then yet to pass
	staying  []int    // those that stay pending
	kept     earlyCounts
}

// unpassed returns the places in pending of the kinds that lack one of the given marks.
func (s *sweeper) unpassed(marks uint8) (places []int) {
	for place, k := range s.pending {
		if s.passes[k]&marks != marks {
			places = append(places, place)
		}
	}
	return places
}

// pass moves both orders on as far as their kinds are decided.
func (s *sweeper) pass() *decision {
	d := &decision{}
	for _, side := range sides {
		for order := s.orders[side]; s.passed[side] < len(order) && slices.Contains(s.pending, order[s.passed[side]]); s.passed[side]++ {
			s.passes[order[s.passed[side]]] |= 1 << side
			d.prefixes = append(d.prefixes, prefix{square: &s.squares[side][s.passed[side]], ahead: s.unpassed(1 << side)})
		}
		d.ahead[side] = s.unpassed(1 << side)
	}
	d.staying = s.unpassed(both)
	return d
}

// decide tries each early count of a kind in each state.
func (s *sweeper) decide(k *kind) error {
	s.passes[k] = 0
	s.pending = append(s.pending, k)
	s.remaining -= k.length * k.free
	d, before := s.pass(), s.layer
	if len(d.staying) > maxPending {
		return fmt.Errorf("more than %d kinds are pending", maxPending)
	}
	s.layer = newLayer()
	var counts earlyCounts
	for count := range k.free + 1 {
		cost := s.reducedCost(k, count)
		if cost.Above(s.tangent.gap) {
			continue
		}
		for _, g := range before.groups {
			counts = append(counts[:0], g.counts...).with(count)
			if err := s.move(d, g.states, counts, cost); err != nil {
				return err
			}
		}
	}
	s.pending = slices.DeleteFunc(s.pending, func(k *kind) bool { return s.passes[k] == both })
	return nil
}

// move adds to the layer what becomes of some states with the given counts of the pending kinds. The last of those is
// being decided, at the given cost.
func (s *sweeper) move(d *decision, states []state, counts earlyCounts, cost exact.Int) error {
	if err := s.budget.Err(); err != nil {
		return err
	}
	loadOf := func(places ...int) (load int64) {
		for _, place := range places {
			load += s.pending[place].length * counts.at(place)
		}
		return load
	}
	for i := range d.prefixes {
		d.prefixes[i].aheadLoad = loadOf(d.prefixes[i].ahead...)
	}
	var paid exact.Int
	d.kept = d.kept[:0]
	for _, place := range d.staying {
		d.kept, paid = d.kept.with(counts.at(place)), paid.Add(s.reducedCost(s.pending[place], counts.at(place)))
	}
	added, ahead, gap := loadOf(len(s.pending)-1), [2]int64{loadOf(d.ahead[early]...), loadOf(d.ahead[tardy]...)}, s.tangent.gap
	s.moved = s.moved[:0]
	for _, from := range states {
		load, excess := from.load+added, from.excess.Add(cost)
		if load > s.most || load < s.least-s.remaining {
			continue
		}
		for i := 0; i < len(d.prefixes) && !excess.Above(gap); i++ {
			excess = excess.Add(d.prefixes[i].at(load - d.prefixes[i].aheadLoad))
		}
		if !excess.Above(gap) && !s.hopeless(excess, paid, [2]int64{load - ahead[early], load - ahead[tardy]}) {
			s.moved = append(s.moved, state{load, excess})
		}
	}
	return s.keep(d.kept, s.moved)
}
