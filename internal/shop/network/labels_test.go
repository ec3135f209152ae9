package network_test

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

// walk visits each path from a node, as the arcs that it takes.
func walk(g *network.Graph, v network.Node, taken []network.Node, visit func([]network.Node)) {
	if v == network.Done {
		visit(taken)
	}
	for ; v >= network.FirstArc; v = g.Arcs[v].Skip {
		walk(g, g.Arcs[v].Take, append(taken, v), visit)
	}
}

func countPaths(g *network.Graph) (total float64) {
	paths := make([]float64, len(g.Arcs))
	paths[network.Done] = 1
	for v := int(network.FirstArc); v < len(paths); v++ {
		paths[v] = paths[g.Arcs[v].Take] + paths[g.Arcs[v].Skip]
	}
	for _, root := range g.Roots {
		total += paths[root]
	}
	return total
}

func TestLabelsEqualThoseOfAllPathsInBigIntegers(t *testing.T) {
	coarse := &canonical.Event{Name: "multipliers near the overflow limit"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Narrowed(cutoff)
		if labels == nil || countPaths(labels.Graph) > 500 {
			return nil
		}
		g := labels.Graph
		coarse.Count(labels.Multipliers.Shift < 20)
		bound, through, steps := new(big.Int), make([]*big.Int, len(g.Arcs)), 0
		for _, multiplier := range labels.Multipliers.Units {
			bound.Add(bound, big.NewInt(multiplier))
		}
		for c, root := range g.Roots {
			longest, machines := 0, len(s.Model.Classes[c].Machines)
			walk(g, root, nil, func(taken []network.Node) {
				value, jobs := new(big.Int), 0
				for _, v := range taken {
					if o := g.Arcs[v]; o.Job >= 0 {
						cost := big.NewInt(int64(o.Cost))
						value.Add(value, cost.Lsh(cost, labels.Multipliers.Shift)).Sub(value, big.NewInt(labels.Multipliers.Units[o.Job]))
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
			for v := int(network.FirstArc); v < len(through); v++ {
				if int(g.Arcs[v].Class) == c && new(big.Int).Sub(through[v], best).Cmp(big.NewInt(labels.ReducedCost[v])) != 0 {
					return fmt.Errorf("arc %d has the reduced cost %d, want %v − %v", v, labels.ReducedCost[v], through[v], best)
				}
			}
		}
		if bound.Cmp(big.NewInt(labels.Bound)) != 0 || labels.Cost(0) > s.Optimum || g.MostSteps() != float64(steps) {
			return fmt.Errorf("the bound is %d (cost %d) with %v steps, want %v with %d", labels.Bound, labels.Cost(0), g.MostSteps(), bound, steps)
		}
		if gap := labels.Gap(cutoff); labels.Cost(gap) != cutoff || labels.Cost(gap+1) != cutoff+1 {
			return fmt.Errorf("the gap for %d costs %d, and one more %d", cutoff, labels.Cost(gap), labels.Cost(gap+1))
		}
		return nil
	}, coarse)
}

func TestRoundLeavesRoomForEverySum(t *testing.T) {
	for _, c := range []struct {
		multiplier float64
		dearest    problem.Cost
		steps      float64
		fits       bool
	}{
		{0.3, 0, 1, true}, {-1e12, 5, 1000, true}, {2.5, 1 << 50, 100, true}, {1, 1 << 40, 1 << 17, true},
		{1, 1 << 61, 1, false}, {-1e19, 5, 1, true}, {1, 1 << 40, 1 << 30, false}, {math.NaN(), 5, 1, false}, {math.Inf(1), 5, 1, true},
	} {
		floats := []float64{c.multiplier}
		multipliers, fits := network.Round(floats, c.dearest, c.steps)
		if fits != c.fits {
			t.Errorf("%+v: fits is %v", c, fits)
		} else if fits {
			unit, scaled := math.Ldexp(1, int(multipliers.Shift)), float64(multipliers.Units[0])
			if math.Abs(scaled-floats[0]*unit) > 0.5 || (math.Abs(scaled)+float64(c.dearest)*unit)*(c.steps+1) > network.Never/4 {
				t.Errorf("%+v: got %+v", c, multipliers)
			}
		}
	}
}

func TestABandRunsTheSameJobsAsTheArcsWithinIt(t *testing.T) {
	smaller := &canonical.Event{Name: "bands with fewer arcs"}
	work := func(g *network.Graph) map[string]bool {
		all := map[string]bool{}
		for c, root := range g.Roots {
			var follow func(v network.Node, jobs string)
			follow = func(v network.Node, jobs string) {
				for ; v >= network.FirstArc; v = g.Arcs[v].Skip {
					if o := g.Arcs[v]; o.Job >= 0 {
						follow(o.Take, jobs+fmt.Sprint(o.Job, o.Start, o.Cost, ";"))
					} else {
						follow(o.Take, jobs)
					}
				}
				if v == network.Done {
					all[jobs] = true
				}
			}
			follow(root, fmt.Sprint(c, ":"))
		}
		return all
	}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Narrowed(cutoff)
		if labels == nil || countPaths(labels.Graph) > 500 {
			return nil
		}
		width := s.Random.Int64N(max(labels.Gap(cutoff), 0) + 1)
		within, band := labels.Within(width), labels.Band(width)
		if smaller.Count(band.Size() < within.Size()); !maps.Equal(work(within), work(band)) {
			return fmt.Errorf("the band has the paths %v, and not %v", work(band), work(within))
		}
		return nil
	}, smaller)
}
