package verify

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// MaxBruteForceShopJobs is the largest shop that BruteForceShop takes, unless it is plain.
const MaxBruteForceShopJobs = 12

// maxTrials bounds the pairs of a set of jobs and an end time that BruteForceShop tries, at some seconds of work.
const maxTrials = 1 << 27

// BruteForceShop returns the optimum of a small shop without any rule about the order or the machines of jobs.
//
// It minimises over every way to share the jobs among the machines, every order on each, and every integer end time.
// When the times are too large to list, it tries only those where a piecewise linear cost can be least: each run of
// jobs without a gap then has a job boundary at 0, a release time, a due date or the edge of a break.
//
// It returns an error for more than MaxBruteForceShopJobs jobs, and for a shop whose machines and breaks would make it
// try more than 2^27 pairs of a set of jobs and an end time. A plain shop too large for that goes to BruteForce.
func BruteForceShop(shop *problem.Shop) (problem.Cost, error) {
	if err := shop.Validate(); err != nil {
		return 0, err
	}
	n := len(shop.Jobs)
	if n > MaxBruteForceShopJobs {
		if in, plain := shop.Plain(); plain {
			return BruteForce(in)
		}
		return 0, fmt.Errorf("brute force takes a shop of at most %d jobs, not %d", MaxBruteForceShopJobs, n)
	}
	e := newEnumeration(shop)
	listed := float64(e.horizon) * math.Pow(2, float64(n))
	anchored := 2 * float64(len(e.anchors)) * math.Pow(3, float64(n))
	if min(listed, anchored)*float64(len(e.unlike)) > maxTrials {
		return 0, fmt.Errorf("brute force cannot try every plan of %d jobs with %d machines and %d breaks", n, shop.MachineCount(), len(shop.Breaks))
	}
	return e.optimum(listed <= anchored), nil
}

// enumeration tries the plans of one shop. A set of jobs is a bit mask.
type enumeration struct {
	shop    *problem.Shop
	breaks  breakIndex
	anchors []problem.Time // the times at which a cost bends or a rule changes
	horizon problem.Time   // no job gains by ending later
	unlike  []likeMachines
}

// likeMachines are a machine and the count of those with the same lengths and breaks, itself included.
type likeMachines struct {
	first problem.Machine
	count int
}

func newEnumeration(shop *problem.Shop) *enumeration {
	e := &enumeration{shop: shop, breaks: newBreakIndex(shop), anchors: []problem.Time{0}}
	var total problem.Time
	for j := range shop.Jobs {
		_, longest := shop.LengthRange(j)
		total += longest
		e.anchors = append(e.anchors, shop.Release(j), max(shop.DueOf(j).From, 0), max(shop.DueOf(j).To, 0))
	}
	for _, b := range shop.Breaks {
		e.anchors = append(e.anchors, max(b.From, 0), max(b.To, 0))
	}
	slices.Sort(e.anchors)
	e.anchors = slices.Compact(e.anchors)
	e.horizon = slices.Max(e.anchors) + total
	for m := range problem.Machine(shop.MachineCount()) {
		if i := slices.IndexFunc(e.unlike, func(like likeMachines) bool { return e.alike(like.first, m) }); i >= 0 {
			e.unlike[i].count++
		} else {
			e.unlike = append(e.unlike, likeMachines{m, 1})
		}
	}
	return e
}

func (e *enumeration) alike(a, b problem.Machine) bool {
	for j := range e.shop.Jobs {
		if e.shop.Length(j, a) != e.shop.Length(j, b) {
			return false
		}
	}
	return e.breaks == nil || len(e.breaks[a+1]) == 0 && len(e.breaks[b+1]) == 0
}

// optimum adds one machine at a time, with every subset of the jobs.
func (e *enumeration) optimum(everyTime bool) problem.Cost {
	n := len(e.shop.Jobs)
	best := slices.Repeat([]problem.Cost{problem.CostLimit}, 1<<n)
	best[0] = 0
	for _, like := range e.unlike {
		alone := e.onMachine(like.first, everyTime)
		for range min(like.count, n) {
			for set := len(best) - 1; set > 0; set-- {
				for part := set; part > 0; part = (part - 1) & set {
					best[set] = min(best[set], cappedSum(best[set^part], alone[part]))
				}
			}
		}
	}
	return best[len(best)-1]
}

func cappedSum(a, b problem.Cost) problem.Cost { return a + min(b, problem.CostLimit-a) }

// finish says that a set of jobs can be done by a time at a cost.
type finish struct {
	by   problem.Time
	cost problem.Cost
}

// onMachine returns the least cost of each set of jobs on one machine.
func (e *enumeration) onMachine(m problem.Machine, everyTime bool) []problem.Cost {
	shop, sets := e.shop, 1<<len(e.shop.Jobs)
	least, load := make([]problem.Cost, sets), make([]problem.Time, sets)
	for set := 1; set < sets; set++ {
		load[set] = load[set&(set-1)] + max(shop.Length(bits.TrailingZeros(uint(set)), m), 0)
	}
	finishes := make([][]finish, sets) // by rising time and falling cost
	finishes[0] = []finish{{0, 0}}
	var ends []problem.Time
	for set := 1; set < sets; set++ {
		least[set] = problem.CostLimit
		if j, rest := e.instantOrBarred(set, m); j >= 0 {
			if shop.Length(j, m) == 0 {
				least[set] = cappedSum(least[rest], e.instantCost(j))
			}
			continue
		}
		ends = e.endTimes(ends[:0], set, load, everyTime)
		var usable [MaxBruteForceShopJobs]int // how many finishes of the set without each job come soon enough
		for _, end := range ends {
			cost := problem.CostLimit
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				last := bits.TrailingZeros(rest)
				start, before := end-shop.Length(last, m), finishes[set^1<<last]
				for usable[last] < len(before) && before[usable[last]].by <= start {
					usable[last]++
				}
				if usable[last] == 0 || start < shop.Release(last) {
					continue
				}
				if _, stopped := e.breaks.during(m, start, end); !stopped {
					own := penalty(&shop.Jobs[last], end, shop.DueOf(last))
					cost = min(cost, cappedSum(before[usable[last]-1].cost, own))
				}
			}
			if cost < least[set] {
				least[set], finishes[set] = cost, append(finishes[set], finish{end, cost})
			}
		}
	}
	return least
}

// instantOrBarred returns a job of the set that takes no time on the machine or cannot run there, or else -1.
func (e *enumeration) instantOrBarred(set int, m problem.Machine) (j, rest int) {
	for j := range e.shop.Jobs {
		if set>>j&1 == 1 && e.shop.Length(j, m) <= 0 {
			return j, set ^ 1<<j
		}
	}
	return -1, set
}

func (e *enumeration) instantCost(j int) problem.Cost {
	least := problem.CostLimit
	for _, end := range e.anchors {
		if end >= e.shop.Release(j) {
			cost := penalty(&e.shop.Jobs[j], end, e.shop.DueOf(j))
			least = min(least, cost)
		}
	}
	return least
}

// endTimes lists in order when the last job of a set may end: at any time, or else some of the set's jobs after an
// anchor, or some of the other jobs before one.
func (e *enumeration) endTimes(ends []problem.Time, set int, load []problem.Time, everyTime bool) []problem.Time {
	if everyTime {
		for end := load[set]; end <= e.horizon; end++ {
			ends = append(ends, end)
		}
		return ends
	}
	others := (len(load) - 1) ^ set
	for _, anchor := range e.anchors {
		ends = append(ends, anchor)
		for part := set; part > 0; part = (part - 1) & set {
			ends = append(ends, anchor+load[part])
		}
		for part := others; part > 0; part = (part - 1) & others {
			ends = append(ends, anchor-load[part])
		}
	}
	ends = slices.DeleteFunc(ends, func(end problem.Time) bool { return end < load[set] })
	slices.Sort(ends)
	return slices.Compact(ends)
}
