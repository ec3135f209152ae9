package network

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// Never is the value of a path that does not exist. Real values stay far below it.
const Never = 1 << 61

// Prices are a price for each job, in units of 2^−Shift.
type Prices struct {
	Shift uint
	Units []int64
}

// Round returns the prices on the finest grid on which no sum can overflow, for offers that cost at most dearest and
// plans of at most that many steps, or false if even whole numbers could.
func Round(prices []float64, dearest problem.Cost, steps float64) (Prices, bool) {
	const finest = 20
	largest := 0.0
	for _, price := range prices {
		largest = max(largest, math.Abs(price))
	}
	room := Never / 8 / ((largest + float64(dearest) + 1) * (steps + float64(len(prices))))
	if !(room >= 1) {
		return Prices{}, false
	}
	p := Prices{Shift: uint(min(math.Ilogb(room), finest)), Units: make([]int64, len(prices))}
	for j, price := range prices {
		p.Units[j] = int64(math.Round(math.Ldexp(price, int(p.Shift))))
	}
	return p, true
}

// Labels are the exact least values of a graph's paths under some prices, in the prices' units.
type Labels struct {
	Graph  *Graph
	Prices Prices
	Bound  int64
	ToGo   []int64 // from each node to Done
	Excess []int64 // of each offer

	credits []int64 // the price of each step, from Stop on
}

// Label evaluates a graph that is not empty.
func (g *Graph) Label(prices Prices) *Labels {
	l := &Labels{Graph: g, Prices: prices, ToGo: make([]int64, len(g.Offers)), Excess: make([]int64, len(g.Offers))}
	l.credits = append(make([]int64, -Stop, len(prices.Units)-int(Stop)), prices.Units...)
	// Until an offer's turn comes, its excess holds the least value on the way to it, less that of the best path.
	toGo, before := l.ToGo, l.Excess
	toGo[Dead] = Never
	for v := int(FirstOffer); v < len(g.Offers); v++ {
		o := &g.Offers[v]
		toGo[v], before[v] = min(toGo[o.Skip], l.Value(o)+toGo[o.Take]), Never
	}
	for _, price := range prices.Units {
		l.Bound += price
	}
	for c, root := range g.Roots {
		l.Bound += int64(len(g.Model.Classes[c].Machines)) * toGo[root]
		before[root] = -toGo[root]
	}
	for v := len(g.Offers) - 1; v >= int(FirstOffer); v-- {
		o := &g.Offers[v]
		taken := before[v] + l.Value(o)
		before[o.Skip] = min(before[o.Skip], before[v])
		before[o.Take] = min(before[o.Take], taken)
		l.Excess[v] = taken + toGo[o.Take]
	}
	return l
}

// Value returns an offer's cost less its job's price.
func (l *Labels) Value(o *Offer) int64 {
	return int64(o.Cost)<<(l.Prices.Shift&63) - l.credits[o.Job-Stop]
}

// Slack returns how much excess a plan can have, over all its machines, if it costs at most the aim.
func (l *Labels) Slack(aim problem.Cost) int64 { return int64(aim)<<l.Prices.Shift - l.Bound }

// Cost returns the least whole cost of a plan with that much excess.
func (l *Labels) Cost(excess int64) problem.Cost {
	return problem.Cost((l.Bound+excess-1)>>l.Prices.Shift + 1)
}

// Float returns a value in units of cost.
func (l *Labels) Float(value int64) float64 { return math.Ldexp(float64(value), -int(l.Prices.Shift)) }

// Within returns the graph of the offers with at most that excess.
func (l *Labels) Within(excess int64) *Graph {
	return l.Graph.Filter(func(v Node) bool { return l.Excess[v] <= excess })
}

// CountWithin returns the size of Within.
func (l *Labels) CountWithin(excess int64) int {
	count := 0
	for _, e := range l.Excess[FirstOffer:] {
		if e <= excess {
			count++
		}
	}
	return count
}
