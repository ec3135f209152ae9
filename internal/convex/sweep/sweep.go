// Package sweep is the dynamic programme over one case.
//
// The cost of a schedule is exactly the tangent's bound plus an excess whose terms are never negative: the reduced
// cost of each job on its worse side, a square for each prefix of each ratio order, and a last term in the total load.
// The sweep decides the items in turn, and drops a state once its excess passes the gap. A state is the early load so
// far and the counts of the pending items: those decided that one of the orders has yet to pass. When the orders
// agree nothing is pending, and the programme is pseudo-polynomial. Large sweeps also use a cost-to-go, and a
// sweep with exits serves many straddlers at once. The parent package defines these words.
//
// The excess is a float. It is a sum of terms of one sign, each computed from exact integers, so its relative error is
// bounded, and every comparison allows for that bound.
package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/wide"
	"github.com/cddsolve/cddsolve/problem"
)

// Outcome says how a sweep ended.
type Outcome int

// The outcomes. Only Complete proves anything.
const (
	Complete    Outcome = iota
	TooWide             // the pending items do not fit in a key
	OutOfMemory         // the states would pass the budget
	Halted              // Budget.Proceed returned false
)

// Budget limits one sweep.
type Budget struct {
	// Memory is the sweep's fair share, in bytes. It is also its limit, unless Claim is set.
	Memory int64
	// Claim receives the bytes that the sweeper is about to hold, and says whether it may.
	Claim func(bytes int64) bool
	// Proceed receives the work done since its last call, and says whether to go on.
	Proceed func(work int64) bool
	// Certifying holds the sweep to what a certificate's checker can repeat.
	Certifying bool
}

// Result is what a sweep found.
type Result struct {
	Outcome Outcome
	// Choice is the best found within the cutoff, or nil. After a complete sweep the case holds nothing better.
	Choice cases.Choice
	// Straddler is the candidate item of which a job straddles in Choice, or −1.
	Straddler int
	// StraddlersOnly says that Run left out the schedules in which no job straddles.
	StraddlersOnly bool
	Inward         bool // the sweep began with the outermost items
	Widest         int  // states in the largest layer
	// Resolution is the most cells in a row of the cost-to-go, and 0 if there was none.
	Resolution int
}

// Sweeper runs sweeps one at a time, reusing its memory.
type Sweeper struct {
	orders   []int32
	marks    []mark
	stages   []stage
	passages []passage
	exits    []exit

	now, next layer
	moves     moveTable
	squares   []square
	buffers   [3][]state
	history   history
	totals    []float64

	resolution int
	tables     int      // one for each order, or one for both
	togo       [2][]row // for each order, by how many items it has passed
	cells      arena
	values     [2][]float64
	waiting    []waiting

	budget       Budget
	result       Result
	cutoff       problem.Cost // the highest cost still sought
	few          int          // the innermost items that may have exits
	work         int64
	beam, widest int
	// limit is the largest excess kept, and dropped the least that the beam has cut.
	limit, dropped float64
	// slop bounds the relative error of a computed excess.
	slop        float64
	least, most int64 // the range of the final load
}

// maxIdleStarts caps how many idle times an inward sweep without a straddler may have to try.
// A sweep with exits takes them along only while they are cheap.
const maxIdleStarts, maxIdleStartsAcross = 1 << 22, 1 << 13

// effort is the width of a beam, and the resolution of its cost-to-go.
type effort struct{ beam, resolution int }

const maxResolution = 1 << 15

// efforts are what Run tries in turn, until a beam cuts nothing that matters.
// Work grows fast with the room between the optimum and the cutoff, so it pays to look for a good schedule
// among the best states first. A table costs about as much as a beam of its size.
var efforts = [...]effort{{1 << 8, 0}, {1 << 10, 1 << 9}, {1 << 12, 1 << 11}, {1 << 14, 1 << 13}, {maxLayer, maxResolution}}

// Run searches a case that has free items, given a tangent that does not close it. Without candidates, few is 0.
// With them it is the case's OneSided, and Run searches the schedules in which no job straddles and those in which one
// of the innermost few items does. Of the latter it skips some that cannot be optimal.
func (s *Sweeper) Run(c *cases.Case, t *cases.Tangent, cutoff problem.Cost, budget Budget, few int) Result {
	if s.footprint(0) > budget.Memory/2 {
		*s = Sweeper{} // what an earlier sweep left must not starve this one
	}
	s.budget, s.slop = budget, float64(4*len(c.Items)+64)/(1<<52)
	s.result, s.cutoff, s.few, s.tables = Result{Straddler: -1}, cutoff, few, 2
	if !budget.Certifying && slices.IsSorted(c.ByBeta) {
		s.tables = 1
	}
	for _, effort := range efforts {
		s.limit, s.dropped, s.widest = s.limitFor(t), math.Inf(1), 0
		// The tables get at most a quarter of the memory.
		s.beam, s.resolution = effort.beam, min(effort.resolution, int(min(budget.Memory/32, maxCells))/(s.tables*len(c.Items)))
		if math.IsInf(s.limit, 1) || s.resolution < 2 {
			s.resolution = 0
		}
		if s.result.Outcome = s.sweep(c, t); s.result.Outcome != Complete {
			break
		}
		if s.priceFinals(c, t); !s.report() {
			s.result.Outcome = Halted
			break
		}
		if math.IsInf(s.dropped, 1) || s.dropped > s.limit {
			break
		}
	}
	s.result.Widest, s.result.Resolution = s.widest, s.resolution
	return s.result
}

// limitFor returns the largest computed excess that may belong to a schedule within the cutoff.
func (s *Sweeper) limitFor(t *cases.Tangent) float64 { return t.Gap(s.cutoff) * (1 + s.slop) }

// found keeps a choice if it is within the cutoff, and from then on seeks only better ones.
func (s *Sweeper) found(t *cases.Tangent, choice cases.Choice, straddler int, cost problem.Cost) {
	if cost <= s.cutoff {
		s.result.Choice, s.result.Straddler, s.cutoff = choice, straddler, cost-1
		s.limit = s.limitFor(t)
	}
}

// sweep leaves the final states in s.now.
//
// It prefers to go inwards. Outer jobs are the long ones and make most of the excess, so meeting them first leaves
// little room for the many small inner ones. Without a straddler that takes one starting state for each idle time
// before the first job. Where those are too many it goes outwards, or, if it has exits, starts from no idle time alone.
func (s *Sweeper) sweep(c *cases.Case, t *cases.Tangent) Outcome {
	s.work = 60 * int64(len(c.Items))
	s.least, s.most = c.Loads()
	s.now.states = append(s.now.states[:0], state{})
	s.history.reset()
	var start wide.Int
	inward := c.Straddled()
	if !inward {
		start, inward = s.startIdle(c, t)
	}
	if s.result.Inward = inward; !s.plan(c, t, inward, start) {
		return TooWide
	}
	s.planExits(c, t, s.few)
	if s.resolution > 0 && !s.tabulate(c, t, s.resolution) {
		return Halted
	}
	s.widest, s.waiting = len(s.now.states), s.waiting[:0]
	s.now.groups = append(s.now.groups[:0], group{end: int32(len(s.now.states))})
	outcome := Complete
	for k := 0; k < len(s.stages) && len(s.now.states) > 0 && outcome == Complete; k++ {
		st := &s.stages[k]
		s.takeExits(c, t, k)
		outcome = s.advance(st, &c.Items[st.item], t.Reduced[st.item])
	}
	return outcome
}

// startIdle makes the starting states of an inward sweep, whose load counts the idle time, and returns the idle time at
// the tangent's point. It changes nothing, and returns false, if the sweep should go outwards.
func (s *Sweeper) startIdle(c *cases.Case, t *cases.Tangent) (wide.Int, bool) {
	price := t.Price.Float() / (1 << cases.FractionBits)
	first, count := c.Room-s.most, s.most+1
	if price > 0 && s.limit/price < float64(count-2) {
		count = int64(s.limit/price) + 2
	}
	tooMany := count > maxIdleStarts || count > 1<<min(len(c.Items)/2, 32) || !s.affordable(int(count))
	if tooMany && s.few == 0 {
		return wide.Int{}, false
	}
	if s.result.StraddlersOnly = s.few > 0 && (tooMany || count > maxIdleStartsAcross); s.result.StraddlersOnly {
		count = 1
	}
	idle := wide.From(c.Room).Shl(cases.FractionBits)
	for i := range c.Items {
		idle = idle.Sub(wide.Product(c.Items[i].Length, t.Point[i]))
	}
	origin := &cases.Item{Length: 1}
	last := len(c.Items) - 1
	outermost := square{(ratioStep(&c.Items[last], origin, 0) + ratioStep(&c.Items[c.ByBeta[last]], origin, 1)) / 2, centreOf(idle)}
	s.now.states = s.now.states[:0]
	for load := first; load < first+count; load++ {
		if excess := price*float64(load) + outermost.at(load); excess <= s.limit {
			s.now.states = append(s.now.states, state{load: load, excess: excess})
		}
	}
	s.work += 2 * count
	s.least, s.most = c.Room, c.Room
	return idle, true
}

// priceFinals prices exactly, in order of promise, every final state that may beat the cutoff.
func (s *Sweeper) priceFinals(c *cases.Case, t *cases.Tangent) {
	finals := s.now.states
	price := t.Price.Float() / (1 << cases.FractionBits)
	for i := range finals {
		final := &finals[i]
		if c.Straddled() {
			final.excess += t.PartExcess(c.Room - final.load)
		} else {
			final.excess += price * float64(c.Room-final.load)
		}
	}
	s.work += 20 * int64(len(finals))
	finals = slices.DeleteFunc(finals, func(final state) bool { return final.excess > s.limit })
	slices.SortFunc(finals, func(a, b state) int { return cmp.Compare(a.excess, b.excess) })
	for _, final := range finals {
		if final.excess > s.limit {
			break
		}
		choice := s.traceBack(final.trail, len(s.stages))
		cost, _ := c.Price(choice)
		s.found(t, choice, -1, cost)
	}
}

func (s *Sweeper) report() bool {
	work := s.work
	s.work = 0
	return s.budget.Proceed(work)
}
