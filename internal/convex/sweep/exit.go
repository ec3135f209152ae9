package sweep

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
)

// exit ends an inward sweep at a stage: a job of the stage's item straddles, and the items inside it are all early or
// all tardy. For the items that cases.OneSided counts, no other way to straddle can be optimal. One sweep with exits
// therefore does the work of a sweep for each of those straddlers.
//
// The early load is then exactly the room, so a state's load settles how many other jobs of the item are early, and
// the straddler's early part a. If the share a/p of the straddler counts as early, the excess has its usual terms, and
// the three more that cases.Tangent.Screen explains.
type exit struct {
	innerEarly bool
	end        int64      // the load after the item
	squares    [2]float64 // those that each order has yet to add, which the state's load cannot change
	reduced    float64    // of the items inside
	// What the straddler pays as the innermost job of each side: its reduced cost and its displacement.
	early, tardy float64
}

// planExits gives two exits to each stage whose item is a candidate among the innermost few.
func (s *Sweeper) planExits(c *cases.Case, t *cases.Tangent, few int) {
	var load, alpha, beta int64 // of the items inside
	ways := [2]exit{{end: c.Room}, {end: c.Room, innerEarly: true}}
	s.exits = s.exits[:0]
	for i := range few {
		it, st := &c.Items[i], &s.stages[len(s.stages)-1-i]
		early, tardy := c.Displacement(it)
		for k := range ways {
			way := &ways[k]
			for _, p := range st.passages {
				way.squares[p.order] += p.at(way.end)
			}
			inside := [2]int64{0, beta*it.Length - it.Beta*load}
			if way.innerEarly {
				inside = [2]int64{alpha*it.Length - it.Alpha*load, 0}
			}
			way.early = float64(early+inside[0]) + max(t.Reduced[i], 0)
			way.tardy = float64(tardy+inside[1]) + max(-t.Reduced[i], 0)
			if it.MayStraddle && way.floor() <= s.limit {
				s.exits = append(s.exits, *way)
				st.exits = s.exits[len(s.exits)-len(st.exits)-1:]
			}
		}
		jobs := int64(it.Free)
		load, alpha, beta = load+it.Length*jobs, alpha+it.Alpha*jobs, beta+it.Beta*jobs
		ways[0].reduced += sideCost(it, t.Reduced[i], 0)
		ways[1].reduced += sideCost(it, t.Reduced[i], it.Free)
		ways[1].end = c.Room - load
	}
}

// floor returns a lower bound on what the exit adds to any state.
func (x *exit) floor() float64 {
	return x.squares[0] + x.squares[1] + x.reduced + min(x.early, x.tardy)
}

// loads returns the range of the loads that may take the exit.
func (x *exit) loads(it *cases.Item) (low, high int64) {
	return max(x.end-it.Length*int64(it.Free)+1, 0), x.end - 1
}

// cost returns what the exit adds besides its squares, when count jobs of the item are early and part of one more.
// It is concave in part.
func (x *exit) cost(it *cases.Item, reduced float64, count int32, part int64) float64 {
	others := max(reduced, 0)*float64(count) + max(-reduced, 0)*float64(it.Free-1-count)
	a, b := float64(part), float64(it.Length-part)
	return x.reduced + others + (a*x.early+b*x.tardy+a*b*float64(it.Alpha+it.Beta)/2)/float64(it.Length)
}

// takeExits prices each way out of the current layer that may beat the cutoff. Nothing is pending at a stage with exits.
func (s *Sweeper) takeExits(c *cases.Case, t *cases.Tangent, stage int) {
	st := &s.stages[stage]
	it, reduced := &c.Items[st.item], t.Reduced[st.item]
	for _, x := range st.exits {
		low, high := x.loads(it)
		states := between(s.now.states, low, high)
		excess := func(from *state) (excess float64, count int32, part int64) {
			count, part = int32((x.end-from.load)/it.Length), (x.end-from.load)%it.Length
			if part == 0 {
				return math.Inf(1), 0, 0
			}
			return from.excess + x.squares[0] + x.squares[1] + x.cost(it, reduced, count, part), count, part
		}
		take := func(from *state) {
			if total, count, part := excess(from); part > 0 && total <= s.limit {
				choice := s.traceBack(from.trail, stage)
				choice[st.item] = count
				for i := 0; x.innerEarly && i < int(st.item); i++ {
					choice[i] = c.Items[i].Free
				}
				s.found(t, choice, int(st.item), c.PriceAcross(choice, int(st.item), part))
			}
		}
		// The most promising goes first, and lowers the limit for the others.
		best, least := -1, s.limit
		for i := range states {
			if total, _, _ := excess(&states[i]); total <= least {
				best, least = i, total
			}
		}
		if s.work += 8 * int64(len(states)); best < 0 {
			continue
		}
		take(&states[best])
		for i := range states {
			take(&states[i])
		}
	}
}

// relaxExit lowers each value of a row to the least that an exit adds from any load of its cell. Each order's table is
// charged its own squares and its share of the rest.
func (s *Sweeper) relaxExit(r *row, values []float64, x *exit, order int, it *cases.Item, reduced float64) {
	squares := x.squares[order]
	if s.tables == 1 {
		squares += x.squares[1]
	}
	for count := max(0, (x.end-r.high)/it.Length); count < int64(it.Free); count++ {
		end := x.end - count*it.Length // the load at which the straddler's early part is 0
		if end <= r.low {
			break
		}
		for load, to := max(end-it.Length+1, r.low), min(end-1, r.high); load <= to; {
			last, cell := min(load|(1<<r.shift-1), to), &values[load>>r.shift-r.low>>r.shift]
			cost := min(x.cost(it, reduced, int32(count), end-load), x.cost(it, reduced, int32(count), end-last))
			*cell, load = min(*cell, squares+cost/float64(s.tables)), last+1
			s.work += 8
		}
	}
}
