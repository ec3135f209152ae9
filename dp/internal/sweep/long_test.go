package sweep_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
	"github.com/cddsolve/cddsolve/dp/internal/rent"
	"github.com/cddsolve/cddsolve/dp/internal/sweep"
	"github.com/cddsolve/cddsolve/dp/internal/tidy"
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
// offers can go.
func labelCopies(shop *problem.Shop, optimum problem.Cost, copies int) *graph.Labels {
	f := floor.New(repeated(shop, copies), tidy.Roomy)
	free := rent.Evaluate(f, rent.Tariff{Rates: slices.Repeat([][]int64{{0}}, len(f.Classes))}, meter.Endless())
	g := graph.Build(f, free, optimum*problem.Cost(copies), tidy.Roomy, meter.Endless())
	g = g.Filter(func(v graph.Node) bool { return g.Offers[v].Cost <= optimum })
	return g.Label(graph.Prices{Units: make([]int64, len(f.Jobs))})
}

// The sets of jobs take two to four words here.
func TestASweepFindsTheOptimumOfALongShop(t *testing.T) {
	finished := &tidy.Event{Name: "sweeps that finished"}
	tidy.ForAll(t, samples/15, func(s *tidy.Sample) error {
		if s.Floor.Shop.Horizon() > 60 || s.Floor.Jobs[0].Beta > 10 {
			return nil
		}
		copies, limits := (70+s.Random.IntN(140))/len(s.Floor.Jobs), roomy
		labels, optimum := labelCopies(s.Floor.Shop, s.Optimum, copies), s.Optimum*problem.Cost(copies)
		limits.Work = 3e7
		result := sweep.Run(labels, optimum, limits, meter.Endless())
		finished.Count(!result.Abandoned)
		if cost := costOf(labels.Graph.Floor, result); !result.Abandoned && (result.Bound != optimum || cost != optimum) {
			return fmt.Errorf("%d copies have the bound %d and the cost %d", copies, result.Bound, cost)
		}
		return nil
	}, finished)
}
