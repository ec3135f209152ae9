package network

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// Never is the value of a path that does not exist. Real values stay far below it.
const Never = 1 << 61

// Multipliers are the assignment multipliers, by job, in units of 2^−Shift.
type Multipliers struct {
	Shift uint
	Units []int64
}

// Round returns the multipliers on the finest grid on which no sum can overflow, for arcs that cost at most dearest and
// plans of at most that many steps. Any multipliers give a bound, so it cuts back, in place, those that are too large
// even for whole numbers. It returns false if the costs leave no room for multipliers of their own size.
func Round(multipliers []float64, dearest problem.Cost, steps float64) (Multipliers, bool) {
	const finest = 20
	share := Never / 8 / (steps + float64(len(multipliers)))
	most, largest := max(0.99*share-float64(dearest)-1, float64(dearest)), 0.0
	for j := range multipliers {
		multipliers[j] = min(max(multipliers[j], -most), most)
		largest = max(largest, math.Abs(multipliers[j]))
	}
	room := share / (largest + float64(dearest) + 1)
	if !(room >= 1) {
		return Multipliers{}, false
	}
	p := Multipliers{Shift: uint(min(math.Ilogb(room), finest)), Units: make([]int64, len(multipliers))}
	for j, multiplier := range multipliers {
		p.Units[j] = int64(math.Round(math.Ldexp(multiplier, int(p.Shift))))
	}
	return p, true
}

// Labels are the exact least values of a graph's paths under some multipliers, in the multipliers' units.
type Labels struct {
	Graph       *Graph
	Multipliers Multipliers
	Bound       int64
	ToGo        []int64 // from each node to Done
	ReducedCost []int64 // of each arc

	credits []int64 // the multiplier of each step, from Stop on
}

// Label evaluates a graph that is not empty.
func (g *Graph) Label(multipliers Multipliers) *Labels {
	l := &Labels{Graph: g, Multipliers: multipliers, ToGo: make([]int64, len(g.Arcs)), ReducedCost: make([]int64, len(g.Arcs))}
	l.credits = append(make([]int64, -Stop, len(multipliers.Units)-int(Stop)), multipliers.Units...)
	// Until an arc's turn comes, its reduced cost holds the least value on the way to it, less that of the best path.
	toGo, before := l.ToGo, l.ReducedCost
	toGo[Dead] = Never
	for v := int(FirstArc); v < len(g.Arcs); v++ {
		o := &g.Arcs[v]
		toGo[v], before[v] = min(toGo[o.Skip], l.Value(o)+toGo[o.Take]), Never
	}
	for _, multiplier := range multipliers.Units {
		l.Bound += multiplier
	}
	for c, root := range g.Roots {
		l.Bound += int64(len(g.Model.Classes[c].Machines)) * toGo[root]
		before[root] = -toGo[root]
	}
	for v := len(g.Arcs) - 1; v >= int(FirstArc); v-- {
		o := &g.Arcs[v]
		taken := before[v] + l.Value(o)
		before[o.Skip] = min(before[o.Skip], before[v])
		before[o.Take] = min(before[o.Take], taken)
		l.ReducedCost[v] = taken + toGo[o.Take]
	}
	return l
}

// Value returns an arc's cost less its job's multiplier.
func (l *Labels) Value(o *Arc) int64 {
	return int64(o.Cost)<<(l.Multipliers.Shift&63) - l.credits[o.Job-Stop]
}

// Gap returns how much reduced cost a plan can have, over all its machines, if it costs at most the cutoff.
func (l *Labels) Gap(cutoff problem.Cost) int64 { return int64(cutoff)<<l.Multipliers.Shift - l.Bound }

// Cost returns the least whole cost of a plan with that much reduced cost.
func (l *Labels) Cost(reduced int64) problem.Cost {
	return problem.Cost((l.Bound+reduced-1)>>l.Multipliers.Shift + 1)
}

// Float returns a value in units of cost.
func (l *Labels) Float(value int64) float64 {
	return math.Ldexp(float64(value), -int(l.Multipliers.Shift))
}

// Within returns the graph of the arcs with at most that reduced cost.
func (l *Labels) Within(reduced int64) *Graph { return l.within(reduced, false) }

// Band is Within without the waits and stops that leave no choice, which are most arcs where machines stand idle for
// long. Its paths run the same jobs at the same costs, but may jump in time.
func (l *Labels) Band(reduced int64) *Graph { return l.within(reduced, true) }

func (l *Labels) within(reduced int64, terse bool) *Graph {
	return l.Graph.filter(func(v Node) bool { return l.ReducedCost[v] <= reduced }, nil, terse)
}

// CountWithin returns the size of Within.
func (l *Labels) CountWithin(reduced int64) int {
	count := 0
	for _, e := range l.ReducedCost[FirstArc:] {
		if e <= reduced {
			count++
		}
	}
	return count
}
