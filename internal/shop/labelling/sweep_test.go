package labelling_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/lagrange/capacity"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

const samples = 1500

var roomy = labelling.Limits{Width: 1 << 24, Work: 1 << 30, Memory: 1 << 30}

// forAllGraphs checks a property on labelled graphs that a few random steps have narrowed, and that hold a canonical
// plan.
func forAllGraphs(t *testing.T, holds func(*canonical.Sample, *network.Labels, problem.Cost) error, events ...*canonical.Event) {
	t.Helper()
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Narrowed(cutoff)
		if labels == nil {
			return nil
		}
		return holds(s, labels, cutoff)
	}, events...)
}

// costOf returns the cost of a sweep's plan, or −1 if it has none or a faulty one.
func costOf(f *model.Presolved, result labelling.Result) problem.Cost {
	if cost, err := verify.Plan(f.Shop, f.Plan(result.Plan)); err == nil {
		return cost
	}
	return -1
}

func TestASweepFindsTheOptimumAndNothingBelow(t *testing.T) {
	forAllGraphs(t, func(s *canonical.Sample, labels *network.Labels, cutoff problem.Cost) error {
		result := labelling.Run(labels, cutoff, roomy, meter.Endless())
		if result.Abandoned || result.Bound != s.Optimum || costOf(s.Model, result) != s.Optimum {
			return fmt.Errorf("with the cutoff %d: %+v", cutoff, result)
		}
		if result = labelling.Run(labels, s.Optimum-1, roomy, meter.Endless()); result.Abandoned || result.Bound != s.Optimum || result.Plan != nil {
			return fmt.Errorf("with a cutoff below the optimum: %+v", result)
		}
		return nil
	})
}

func TestABeamNeverClaimsTooMuch(t *testing.T) {
	missed, gained := &canonical.Event{Name: "beams that missed the optimum"}, &canonical.Event{Name: "those that still raised the bound"}
	forAllGraphs(t, func(s *canonical.Sample, labels *network.Labels, cutoff problem.Cost) error {
		for _, width := range []int{1, 2, 5} {
			limits := roomy
			limits.Width = width
			result := labelling.Run(labels, cutoff, limits, meter.Endless())
			cost := costOf(s.Model, result)
			missed.Count(cost != s.Optimum)
			gained.Count(cost != s.Optimum && result.Bound > labels.Cost(0))
			if result.Bound > s.Optimum || result.Plan != nil && (cost < 0 || cost > cutoff) {
				return fmt.Errorf("with the cutoff %d and the width %d: %+v, at the cost %d", cutoff, width, result, cost)
			}
		}
		return nil
	}, missed, gained)
}

func TestASweepThatRunsOutSaysSo(t *testing.T) {
	ofWork, ofMemory := &canonical.Event{Name: "out of work"}, &canonical.Event{Name: "out of memory"}
	forAllGraphs(t, func(s *canonical.Sample, labels *network.Labels, cutoff problem.Cost) error {
		limits, event := roomy, ofWork
		if s.Random.IntN(2) == 0 {
			limits.Work = s.Random.IntN(5000)
		} else {
			limits.Memory, event = s.Random.Int64N(10_000), ofMemory
		}
		result := labelling.Run(labels, cutoff, limits, meter.Endless())
		if event.Count(result.Abandoned); result.Bound > s.Optimum || !result.Abandoned && costOf(s.Model, result) != s.Optimum {
			return fmt.Errorf("with the cutoff %d and %+v: %+v", cutoff, limits, result)
		}
		return nil
	}, ofWork, ofMemory)
}

// Without the rule of peers, this sweep would meet every subset of the jobs. Their set takes three words.
func TestEqualJobsAreSweptInOneOrder(t *testing.T) {
	const jobs, machines = 150, 2
	shop := &problem.Shop{Machines: machines}
	for range jobs {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: 1, Beta: 1})
	}
	const optimum = jobs * (jobs/machines + 1) / 2
	f := model.Presolve(shop, canonical.Roomy)
	g := network.Build(f, capacity.Evaluate(f, capacity.Multipliers{Rates: [][]int64{{0}}}, meter.Endless()), optimum, canonical.Roomy, meter.Endless())
	result := labelling.Run(g.Label(network.Multipliers{Units: make([]int64, jobs)}), optimum, roomy, meter.Endless())
	if result.Bound != optimum || costOf(f, result) != optimum {
		t.Errorf("the bound is %d after %d states, and the plan costs %d; want %d", result.Bound, result.States, costOf(f, result), optimum)
	}
}
