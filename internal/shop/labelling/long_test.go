package labelling_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

// repeated returns a shop of copies, each released after the horizon of the last. So their optima add up.
func repeated(shop *problem.Shop, copies int) *problem.Shop {
	long := &problem.Shop{Machines: shop.Machines}
	for k := range problem.Time(copies) {
		shift := k * (shop.Horizon() + 1)
		for j, job := range shop.Jobs {
			due := &problem.Window{From: shop.DueOf(j).From + shift, To: shop.DueOf(j).To + shift}
			long.Jobs = append(long.Jobs, job)
			long.Terms = append(long.Terms, problem.Terms{Due: due, Release: shop.Release(j) + shift, Lengths: shop.Terms[j].Lengths})
		}
		for _, b := range shop.Breaks {
			long.Breaks = append(long.Breaks, problem.Break{From: b.From + shift, To: b.To + shift, Machine: b.Machine})
		}
	}
	return long
}

// labelCopies labels the graph of a repeated shop. No job of an optimal plan costs more than its whole copy, so dearer
// arcs can go.
func labelCopies(shop *problem.Shop, optimum problem.Cost, copies int) *network.Labels {
	f := model.Presolve(repeated(shop, copies), canonical.Roomy)
	free := capacity.Evaluate(f, capacity.Multipliers{Rates: slices.Repeat([][]int64{{0}}, len(f.Classes))}, meter.Endless())
	g := network.Build(f, free, optimum*problem.Cost(copies), canonical.Roomy, meter.Endless())
	g = g.Filter(func(v network.Node) bool { return g.Arcs[v].Cost <= optimum })
	return g.Label(network.Multipliers{Units: make([]int64, len(f.Jobs))})
}

// The sets of jobs take two to four words here.
func TestASweepFindsTheOptimumOfALongShop(t *testing.T) {
	finished := &canonical.Event{Name: "sweeps that finished"}
	canonical.ForAll(t, samples/15, func(s *canonical.Sample) error {
		if s.Model.Shop.Horizon() > 60 || s.Model.Jobs[0].Beta > 10 {
			return nil
		}
		copies, limits := (70+s.Random.IntN(140))/len(s.Model.Jobs), roomy
		labels, optimum := labelCopies(s.Model.Shop, s.Optimum, copies), s.Optimum*problem.Cost(copies)
		limits.Work = 3e7
		result := labelling.Run(labels, optimum, limits, meter.Endless())
		finished.Count(!result.Abandoned)
		if cost := costOf(labels.Graph.Model, result); !result.Abandoned && (result.Bound != optimum || cost != optimum) {
			return fmt.Errorf("%d copies have the bound %d and the cost %d", copies, result.Bound, cost)
		}
		return nil
	}, finished)
}
