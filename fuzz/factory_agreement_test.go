package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/dp/arcflow"
	"github.com/cddsolve/cddsolve/dp/branch"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

var factoryProvers = []plugin.Method{branch.Method{}, arcflow.Method{}, ti}

func onGeneratedFactories(ctx context.Context, options fuzz.Options, methods ...plugin.Method) (fuzz.Report, error) {
	return fuzz.CrossCheckFactories(ctx, fuzz.FactoryOptions{Options: options}, methods...)
}

func TestBranchEqualsBruteForceOnFactories(t *testing.T) {
	small := fuzz.Ranges{MaxJobs: 6, MaxLength: 6, MaxWeight: 100}
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 300, Ranges: small, WorkLimit: 2e9}, 1, branch.Method{})
}

func TestArcflowEqualsBruteForceOnFactories(t *testing.T) {
	small := fuzz.Ranges{MaxJobs: 6, MaxLength: 6, MaxWeight: 100}
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 200, Ranges: small, WorkLimit: 2e9}, 1, arcflow.Method{})
}

// Now and then ti is slow, where jobs that may run at any time decide what the changeovers cost.
func TestTIEqualsBruteForceOnFactories(t *testing.T) {
	small := fuzz.Ranges{MaxJobs: 5, MaxLength: 6, MaxWeight: 100}
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 150, Ranges: small, WorkLimit: 2e8}, 0.97, ti)
}

func TestHeavyFactoriesGiveTheOptimumOrNoClaim(t *testing.T) {
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 100, Ranges: fuzz.Ranges{MaxJobs: 5}, WorkLimit: 2e7}, 0.7, factoryProvers...)
}

func TestTheProversCheckOneAnotherOnFactoriesPastBruteForce(t *testing.T) {
	medium := fuzz.Ranges{MinJobs: 9, MaxJobs: 12, MaxLength: 4, MaxWeight: 20}
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 10, Ranges: medium, WorkLimit: 5e7}, 0.3, factoryProvers...)
}

// The local search proves little, but its plans must be sound and its bounds valid.
func TestTheLocalSearchClaimsNothingFalseOnFactories(t *testing.T) {
	mustAgreeBy(t, onGeneratedFactories, fuzz.Options{Count: 120, Ranges: fuzz.Ranges{MaxJobs: 6}, WorkLimit: 2e6, Threads: 2}, 0, localsearch.Method{})
}

// checkProved sees that a result proves what brute force found.
func checkProved(factory *problem.Factory, result solver.FactoryResult, optimum problem.Cost, feasible bool) error {
	if !feasible && result.Status == solver.Infeasible {
		return nil
	}
	cost, err := verify.FactoryPlan(factory, result.Plan())
	if err != nil || !feasible || result.Status != solver.Optimal || cost != optimum || result.Objective != optimum {
		return errors.Join(fmt.Errorf("got %+v; the optimum is %d, feasible %t", result, optimum, feasible), err)
	}
	return nil
}

// Brute force cannot reach large times. Without pauses, multiplying all times and one-off costs by a factor multiplies the
// optimum by it, and the order of the jobs never matters.
func TestMagnifiedFactoriesKeepTheirOptimum(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 400, fuzz.Factories(fuzz.Ranges{MinJobs: 2, MaxJobs: 5, MaxLength: 6, MaxWeight: 100}), func(drawn *problem.Factory, random *rand.Rand) error {
		s := sketch.Of(drawn)
		s.Shop, s.Pauses = proptest.SpeltOut(s.Shop), nil
		optimum, feasible, err := verify.BruteForceFactory(s.Build())
		if err != nil {
			return err
		}
		factor := problem.Time(2 + random.Int64N(1<<random.IntN(40)))
		magnify(s, factor)
		factory := testinstance.Shuffled(s.Build(), random.Uint64())
		seen.Count("factories without a plan", !feasible)
		for _, method := range []plugin.Method{nil, branch.Method{}, ti} {
			_, linear := method.(formulations.Method)
			options := solver.Options{Method: method, ColdStart: method != nil, Threads: 1 + random.IntN(2), WorkLimit: proptest.Pick[plugin.Work](linear, 5e7, 2e9)}
			result, err := proptest.SolveFactory(factory, options)
			// The model ti may decline large costs, or stop short of a proof.
			if linear && (errors.Is(err, solver.ErrDoesNotFit) || err == nil && result.StopReason != solver.Proved) {
				continue
			} else if err == nil {
				err = checkProved(factory, result, optimum*problem.Cost(factor), feasible)
			}
			if err != nil {
				return fmt.Errorf("%T, times %d: %w", method, factor, err)
			}
			seen.Count("proofs with factors past 2^20", factor > 1<<20)
		}
		return nil
	})
	seen.Require(t, proptest.Census{"factories without a plan": 30, "proofs with factors past 2^20": 400})
}

// magnify takes a shop that is spelt out.
func magnify(s *sketch.Factory, factor problem.Time) {
	times := s.Times()
	for i := range s.Breaks {
		times = append(times, &s.Breaks[i].From, &s.Breaks[i].To)
	}
	for j := range s.Terms {
		terms := &s.Terms[j]
		times = append(times, &terms.Release, &terms.Due.From, &terms.Due.To)
		for m, length := range terms.Lengths {
			if length != problem.Barred {
				times = append(times, &terms.Lengths[m])
			}
		}
	}
	for _, t := range times {
		*t *= factor
	}
	for _, cost := range s.Costs() {
		*cost *= problem.Cost(factor)
	}
}

// FuzzFactory holds every method for factories against brute force.
func FuzzFactory(f *testing.F) {
	for i, shop := range proptest.SeedShops() {
		choices := make([]byte, 120)
		_, _ = rand.NewChaCha8([32]byte{byte(i)}).Read(choices)
		f.Add(shop, choices)
	}
	f.Fuzz(func(t *testing.T, shop, choices []byte) {
		options := fuzz.FactoryOptions{Options: fuzz.Options{WorkLimit: 2e7}, Factories: []*problem.Factory{proptest.FactoryOf(shop, choices, 4)}}
		if _, err := fuzz.CrossCheckFactories(t.Context(), options, append(factoryProvers, localsearch.Method{})...); err != nil {
			t.Fatal(err)
		}
	})
}
