package labelling_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/labelling"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/shop/pool"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestACrowdedSweepNeverClaimsTooMuch(t *testing.T) {
	lowered := &canonical.Event{Name: "sweeps that lowered their cutoff below the optimum"}
	forAllGraphs(t, func(s *canonical.Sample, labels *network.Labels, cutoff problem.Cost) error {
		limits := roomy
		limits.Crowd, limits.LeastCutoff = 1+s.Random.IntN(4), problem.Cost(s.Random.Int64N(int64(s.Optimum+1)))
		result := labelling.Run(labels, cutoff, limits, meter.Endless())
		lowered.Count(result.Plan == nil)
		if result.Bound > s.Optimum || result.Bound < min(limits.LeastCutoff+1, s.Optimum) || result.Plan != nil && costOf(s.Model, result) < 0 {
			return fmt.Errorf("with the cutoff %d and %+v: %+v", cutoff, limits, result)
		}
		return nil
	}, lowered)
}

func TestSeveralWorkersMeetTheStatesThatOneDoes(t *testing.T) {
	const jobs, copies = 8, 9
	shop := &problem.Shop{Machines: 3, Due: problem.At(8), Terms: make([]problem.Terms, jobs)}
	for j := range jobs {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(1 + j), Alpha: problem.Weight(1 + j%3), Beta: problem.Weight(9 + j*5%7)})
	}
	optimum, err := verify.BruteForceShop(shop)
	if err != nil {
		t.Fatal(err)
	}
	labels, limits := labelCopies(shop, optimum, copies), roomy
	limits.Pool = pool.New(4, nil)
	defer limits.Pool.Close()
	alone, shared := labelling.Run(labels, optimum*copies, roomy, meter.Endless()), labelling.Run(labels, optimum*copies, limits, meter.Endless())
	if t.Logf("%d states, of which %d waited at once", alone.States, alone.Peak); alone.Peak < 2000 {
		t.Error("that is too few to be shared")
	}
	if cost := costOf(labels.Graph.Model, shared); shared.States != alone.States || shared.Bound != optimum*copies || cost != shared.Bound {
		t.Errorf("got %d states, the bound %d and the cost %d; want the cost %d", shared.States, shared.Bound, cost, optimum*copies)
	}
	limits.Width = 500
	if beam := labelling.Run(labels, optimum*copies, limits, meter.Endless()); beam.Abandoned || beam.Bound > optimum*copies {
		t.Errorf("a beam claims %d", beam.Bound)
	}
}
