package sweep

import (
	"math"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
)

// state is one way to decide the items so far.
type state struct {
	load   int64
	excess float64
	trail  trail
}

// group is the states that agree on the pending items. They are stored in order of load.
type group struct {
	key        uint64
	pending    [2]int64 // the early load that each order has yet to pass
	least      float64  // the least excess
	begin, end int32
}

type layer struct {
	groups []group
	states []state
}

// between returns those of a group's states whose load lies in low..high.
func between(states []state, low, high int64) []state {
	states = states[sort.Search(len(states), func(i int) bool { return states[i].load >= low }):]
	return states[:sort.Search(len(states), func(i int) bool { return states[i].load > high })]
}

// reportEvery is the work between two calls of Budget.Proceed.
const reportEvery = 50_000

// sideCost returns the reduced cost of making count of the item's jobs early.
func sideCost(it *cases.Item, reduced float64, count int32) float64 {
	if reduced < 0 {
		return -reduced * float64(it.Free-count)
	}
	return reduced * float64(count)
}

// advance replaces the current layer by the one after deciding an item.
func (s *Sweeper) advance(st *stage, it *cases.Item, reduced float64) Outcome {
	if st.saves {
		s.history.save(s.now.states)
	}
	s.waiting = slices.DeleteFunc(s.waiting, func(w waiting) bool { return w.field.mask&st.forget != 0 })
	if st.field.mask != 0 {
		s.waiting = append(s.waiting, waiting{st.field, it, reduced})
	}
	s.moves.reset(len(s.now.groups))
	for g := range s.now.groups {
		from := &s.now.groups[g]
		for count := range it.Free + 1 {
			if from.least+sideCost(it, reduced, count) <= s.limit {
				s.moves.add(from.key&^st.forget|uint64(count)<<st.field.shift&st.field.mask, int32(g), count)
			}
		}
		if s.work += 10 * int64(it.Free+1); s.work >= reportEvery {
			if outcome := s.checkpoint(0); outcome != Complete {
				return outcome
			}
		}
	}

	s.next.groups, s.next.states = s.next.groups[:0], s.next.states[:0]
	for _, t := range s.moves.targets {
		to := group{key: t.key, least: math.Inf(1), begin: int32(len(s.next.states))}
		merged, fresh, spare := s.buffers[0][:0], s.buffers[1], s.buffers[2]
		for at := t.last; at >= 0; at = s.moves.moves[at].sibling {
			m := s.moves.moves[at]
			from := &s.now.groups[m.group]
			if size := len(merged) + int(from.end-from.begin); s.work >= reportEvery || size > reportEvery {
				if outcome := s.checkpoint(size); outcome != Complete {
					return outcome
				}
			}
			to.pending = s.completeSquares(st, from, it.Length, m.count)
			fresh = s.extend(fresh, st, from, it.Length, m.count, sideCost(it, reduced, m.count))
			switch {
			case len(fresh) == 0:
			case len(merged) == 0:
				merged, fresh = fresh, merged
			default:
				merged, spare = s.merge(spare, merged, fresh), merged
			}
			s.buffers = [3][]state{merged, fresh, spare}
		}
		s.keep(st, to, merged)
	}
	s.now, s.next = s.next, s.now
	s.work += 4*int64(len(s.now.states)) + 50
	s.widest = max(s.widest, len(s.now.states))
	if len(s.now.states) > 2*s.beam {
		s.narrow(st)
	}
	if !s.affordable(0) {
		return OutOfMemory
	}
	return Complete
}

// keep adds a group to the next layer, with those of its states that the cost-to-go leaves a chance.
func (s *Sweeper) keep(st *stage, g group, states []state) {
	if s.resolution > 0 && len(states) > 0 {
		outlook, kept := s.outlookOf(st, &g), 0
		for i := range states {
			if states[kept] = states[i]; outlook.total(&states[i]) <= s.limit {
				kept++
			}
		}
		s.work += 4 * int64(len(states))
		states = states[:kept]
	}
	if len(states) == 0 {
		return
	}
	for i := range states {
		if states[i].excess < g.least {
			g.least = states[i].excess
		}
	}
	s.next.states = append(s.next.states, states...)
	g.end = int32(len(s.next.states))
	s.next.groups = append(s.next.groups, g)
}

// checkpoint reports work, and sees that there is memory for a group of the given size.
func (s *Sweeper) checkpoint(size int) Outcome {
	if !s.affordable(size) {
		return OutOfMemory
	}
	if !s.report() {
		return Halted
	}
	return Complete
}

// completeSquares sets s.squares to the terms that a move completes, as functions of the load after it, and returns
// the loads then pending.
func (s *Sweeper) completeSquares(st *stage, from *group, length int64, count int32) [2]int64 {
	added := length * int64(count)
	pending := [2]int64{from.pending[0] + added, from.pending[1] + added}
	s.squares = s.squares[:0]
	for i := range st.passages {
		p := &st.passages[i]
		if p.field.mask == 0 {
			pending[p.order] -= added
		} else {
			pending[p.order] -= p.length * int64(p.field.of(from.key))
		}
		term := p.square
		term.whole += pending[p.order]
		switch last := len(s.squares) - 1; {
		case term.weight == 0:
		case last >= 0 && s.squares[last].centre == term.centre:
			s.squares[last].weight += term.weight
		default:
			s.squares = append(s.squares, term)
		}
	}
	if len(s.squares) == 0 {
		s.squares = append(s.squares, square{})
	}
	return pending
}

// extend overwrites out with the states of a group that survive a move.
func (s *Sweeper) extend(out []state, st *stage, from *group, length int64, count int32, cost float64) []state {
	added := length * int64(count)
	states, decision := s.now.states[from.begin:from.end], trail(count)<<st.digits.shift
	least, most, limit := s.least-st.remaining, s.most, s.limit
	first, others := s.squares[0], s.squares[1:]
	if len(states) > 16 {
		// The first square alone rules out both ends of the range of loads.
		far := func(load int64) bool { return from.least+cost+first.at(load) > limit }
		begin := sort.Search(len(states), func(i int) bool {
			load := states[i].load + added
			return load >= least && (load > first.whole || !far(load))
		})
		states = states[begin:]
		states = states[:sort.Search(len(states), func(i int) bool {
			load := states[i].load + added
			return load > most || load > first.whole && far(load)
		})]
		s.work += 100
	}
	s.work += 30 + int64(len(states)*(2+len(others)))
	out = withRoom(out, len(states))[:len(states)]
	kept := 0
	for i := range states {
		load := states[i].load + added
		excess := states[i].excess + cost + first.at(load)
		for k := range others {
			excess += others[k].at(load)
		}
		out[kept] = state{load, excess, states[i].trail | decision}
		if load < least || load > most {
			continue
		}
		if excess <= limit {
			kept++
		}
	}
	return out[:kept]
}

// merge overwrites out with the union of two lists in order of load, keeping the better of two states with the same load.
//
// Such states have the same completions, so their true excesses differ by a whole number. The computed ones therefore
// tell the better state as long as their error is below one half. Past that, a close pair is kept whole.
func (s *Sweeper) merge(out, a, b []state) []state {
	s.work += 3 * int64(len(a)+len(b))
	out = withRoom(out, len(a)+len(b))[:len(a)+len(b)]
	sure := 4*s.limit*s.slop < 1
	i, j, k := 0, 0, 0
	for ; i < len(a) && j < len(b); k++ {
		x, y := &a[i], &b[j]
		switch {
		case x.load < y.load:
			out[k] = *x
			i++
		case x.load > y.load:
			out[k] = *y
			j++
		case sure || s.distinct(x.excess, y.excess):
			if y.excess < x.excess {
				x = y
			}
			out[k] = *x
			i++
			j++
		default:
			out[k] = *x
			i++
		}
	}
	k += copy(out[k:], a[i:])
	k += copy(out[k:], b[j:])
	return out[:k]
}

// distinct reports whether the lesser of two computed excesses surely belongs to a state that is no worse.
func (s *Sweeper) distinct(x, y float64) bool {
	slack := (x + y) * s.slop
	return 2*slack < 1 || math.Abs(x-y) > slack
}
