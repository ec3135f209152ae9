package network_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

// walk visits each path from a node, as the offers that it takes.
func walk(g *network.Graph, v network.Node, taken []network.Node, visit func([]network.Node)) {
	if v == network.Done {
		visit(taken)
	}
	for ; v >= network.FirstOffer; v = g.Offers[v].Skip {
		walk(g, g.Offers[v].Take, append(taken, v), visit)
	}
}

func countPaths(g *network.Graph) (total float64) {
	paths := make([]float64, len(g.Offers))
	paths[network.Done] = 1
	for v := int(network.FirstOffer); v < len(paths); v++ {
		paths[v] = paths[g.Offers[v].Take] + paths[g.Offers[v].Skip]
	}
	for _, root := range g.Roots {
		total += paths[root]
	}
	return total
}

func TestLabelsEqualThoseOfAllPathsInBigIntegers(t *testing.T) {
	coarse := &canonical.Event{Name: "prices near the overflow limit"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		aim := s.Aim()
		labels := s.Narrowed(aim)
		if labels == nil || countPaths(labels.Graph) > 500 {
			return nil
		}
		g := labels.Graph
		coarse.Count(labels.Prices.Shift < 20)
		bound, through, steps := new(big.Int), make([]*big.Int, len(g.Offers)), 0
		for _, price := range labels.Prices.Units {
			bound.Add(bound, big.NewInt(price))
		}
		for c, root := range g.Roots {
			longest, machines := 0, len(s.Model.Classes[c].Machines)
			walk(g, root, nil, func(taken []network.Node) {
				value, jobs := new(big.Int), 0
				for _, v := range taken {
					if o := g.Offers[v]; o.Job >= 0 {
						cost := big.NewInt(int64(o.Cost))
						value.Add(value, cost.Lsh(cost, labels.Prices.Shift)).Sub(value, big.NewInt(labels.Prices.Units[o.Job]))
						jobs++
					}
				}
				for _, v := range append(taken, network.Done) {
					if through[v] == nil || value.Cmp(through[v]) < 0 {
						through[v] = value
					}
				}
				longest = max(longest, jobs)
			})
			best := through[network.Done]
			through[network.Done], steps = nil, steps+machines*longest
			bound.Add(bound, new(big.Int).Mul(best, big.NewInt(int64(machines))))
			for v := int(network.FirstOffer); v < len(through); v++ {
				if int(g.Offers[v].Class) == c && new(big.Int).Sub(through[v], best).Cmp(big.NewInt(labels.Excess[v])) != 0 {
					return fmt.Errorf("offer %d has the excess %d, want %v − %v", v, labels.Excess[v], through[v], best)
				}
			}
		}
		if bound.Cmp(big.NewInt(labels.Bound)) != 0 || labels.Cost(0) > s.Optimum || g.MostSteps() != float64(steps) {
			return fmt.Errorf("the bound is %d (cost %d) with %v steps, want %v with %d", labels.Bound, labels.Cost(0), g.MostSteps(), bound, steps)
		}
		if slack := labels.Slack(aim); labels.Cost(slack) != aim || labels.Cost(slack+1) != aim+1 {
			return fmt.Errorf("the slack for %d costs %d, and one more %d", aim, labels.Cost(slack), labels.Cost(slack+1))
		}
		return nil
	}, coarse)
}

func TestRoundLeavesRoomForEverySum(t *testing.T) {
	for _, c := range []struct {
		price   float64
		dearest problem.Cost
		steps   float64
		fits    bool
	}{
		{0.3, 0, 1, true}, {-1e12, 5, 1000, true}, {2.5, 1 << 50, 100, true}, {1, 1 << 40, 1 << 17, true},
		{1, 1 << 61, 1, false}, {-1e19, 5, 1, false}, {1, 1 << 40, 1 << 30, false}, {math.NaN(), 5, 1, false}, {math.Inf(1), 5, 1, false},
	} {
		prices, fits := network.Round([]float64{c.price}, c.dearest, c.steps)
		if fits != c.fits {
			t.Errorf("%+v: fits is %v", c, fits)
		} else if fits {
			unit, scaled := math.Ldexp(1, int(prices.Shift)), float64(prices.Units[0])
			if math.Abs(scaled-c.price*unit) > 0.5 || (math.Abs(scaled)+float64(c.dearest)*unit)*(c.steps+1) > network.Never/4 {
				t.Errorf("%+v: got %+v", c, prices)
			}
		}
	}
}
