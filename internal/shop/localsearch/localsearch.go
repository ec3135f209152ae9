// Package localsearch finds good plans for a shop by simulated annealing. It proves nothing.
//
// The current plan is held in lanes. A lane is the jobs of one machine between two fixed times: two breaks, or moments
// in idle time. Within a lane the cost is convex in the end times, so each lane is kept at its exact best timing.
//
// A move takes a random job and a partner, and inserts or exchanges jobs or runs of jobs, within one lane or between
// two. It is written as splices. Tables of slopes and kinks estimate its cost in about constant time, and only a move
// that passes the estimate is timed exactly. The kinds of move that have lately changed the cost most are drawn most.
//
// With capacity multipliers, package beam builds plans from nothing, and the annealing polishes them. It also
// polishes the plans that follow the mean starts of a relaxation.
//
// No step depends on the size of the lengths, and none on the clock: the same seed and calls give the same plans.
package localsearch

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/shop/localsearch/anneal"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Searcher holds the best plan that it has seen, and the state of its search. It serves one goroutine.
//
// Its methods call spend about every 100 µs with the work done, and return early when that says false.
type Searcher struct {
	shop             *problem.Shop
	calendars        []model.Calendar
	machines         int
	unlike, released bool
	reach            problem.Time // the longest shift that kinks can price
	scale            float64      // the cost of a typical job that misses its date by its length
	doubt            problem.Cost // how far a new timing may typically undercut an estimate
	byLength, byDue  []int32
	lengths          []problem.Time // in order

	best     layout
	bestCost problem.Cost
	bound    problem.Cost

	// The current plan.
	cost    problem.Cost
	lanes   [][]*lane // of each machine, in order of time
	places  []place
	byEnd   []int32
	ranks   []rank
	unsaved []*lane

	random                   anneal.Random
	mix                      anneal.Mix
	agenda                   agenda
	guide                    *beam.Guide      // nil without charges
	wishes                   []construct.Wish // or nil
	work, reported, reloadAt plugin.Work

	// Memory that is kept between uses.
	change    change
	shifts    []shift
	rise      problem.Cost
	drafts    [2][]timing.Slot
	timer     timing.Timer
	spare     []*lane
	sequences [][]int32
	scratch   layout
}

// New returns a searcher without a plan, for a reduced shop whose costs stay below problem.CostLimit up to its horizon.
func New(shop *problem.Shop, seed uint64) *Searcher {
	return &Searcher{
		shop: shop, machines: shop.MachineCount(), random: anneal.NewRandom(seed), mix: anneal.NewMix(len(moves)),
		best: newLayout(len(shop.Jobs)), bestCost: problem.CostLimit, cost: problem.CostLimit,
	}
}

// prepare makes the tables that only a search needs.
func (s *Searcher) prepare() {
	if s.places != nil {
		return
	}
	shop, n := s.shop, len(s.shop.Jobs)
	s.work += plugin.Work(2 * workToLoad * n)
	s.calendars = model.Calendars(shop)
	s.places, s.ranks, s.scratch = make([]place, n), make([]rank, n), newLayout(n)
	s.lanes, s.sequences = make([][]*lane, s.machines), make([][]int32, s.machines)
	for _, terms := range shop.Terms {
		s.unlike, s.released = s.unlike || len(terms.Lengths) > 0, s.released || terms.Release > 0
	}
	leastLength := func(j int) problem.Time {
		least, _ := shop.LengthRange(j)
		return least
	}
	s.byLength, s.byDue, s.lengths = construct.ByTime(n, leastLength), construct.ByTime(n, s.target), make([]problem.Time, n)
	for i, j := range s.byLength {
		s.lengths[i], s.ranks[j].length = leastLength(int(j)), int32(i)
	}
	s.reach = s.lengths[n-1-n/16] * 3 / 2
	var sample []float64
	for j := 0; j < n; j += 1 + n/1000 {
		if weight := float64(shop.Jobs[j].Alpha+shop.Jobs[j].Beta) / 2; weight > 0 {
			sample = append(sample, weight*float64(leastLength(j)))
		}
	}
	s.scale = 1
	if slices.Sort(sample); len(sample) > 0 {
		s.scale = min(sample[len(sample)/2], float64(problem.CostLimit/1024))
	}
	s.doubt = problem.Cost(s.scale)
}

// SetBound ends every search as soon as the best cost is at most a lower bound.
func (s *Searcher) SetBound(bound problem.Cost) { s.bound = bound }

// Cost returns the cost of the best plan, or problem.CostLimit while there is none.
func (s *Searcher) Cost() problem.Cost { return min(s.cost, s.bestCost) }

// Plan returns a copy of the best plan, whose Schedule is nil while there is none.
func (s *Searcher) Plan() problem.Plan {
	if s.saveIfBest(); s.bestCost == problem.CostLimit {
		return problem.Plan{}
	}
	plan := problem.Plan{Schedule: make(problem.Schedule, len(s.shop.Jobs)), Machines: slices.Clone(s.best.machines)}
	start := func(j int) problem.Time { return s.best.ends[j] - s.shop.Length(j, s.best.machines[j]) }
	for i, j := range construct.ByTime(len(plan.Schedule), start) {
		plan.Schedule[i] = problem.Slot{Job: int(j), Start: start(int(j))}
	}
	return plan
}

// Adopt takes a feasible plan, or one without a Schedule, and keeps it if it is the best so far.
func (s *Searcher) Adopt(plan problem.Plan) {
	cost, err := s.shop.Cost(plan)
	if plan.Schedule == nil || err != nil || cost >= s.Cost() {
		return
	}
	s.best.takePlan(s.shop, plan)
	s.bestCost = cost
	for _, lanes := range s.lanes {
		for _, l := range lanes {
			s.touch(l)
		}
	}
}

// start makes sure of the tables and a best plan, and returns whether to search.
func (s *Searcher) start(spend func(plugin.Work) bool) bool {
	if s.Cost() == problem.CostLimit {
		s.Adopt(construct.Plan(s.shop, func() bool { return spend(0) }))
		s.work += plugin.Work(4 * workToLoad * len(s.shop.Jobs))
	}
	if !s.report(spend) {
		return false
	}
	s.prepare()
	return s.report(spend)
}
