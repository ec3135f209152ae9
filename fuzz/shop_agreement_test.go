package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func onGeneratedShops(ctx context.Context, options fuzz.Options, methods ...plugin.Method) (fuzz.Report, error) {
	return fuzz.CrossCheckShops(ctx, fuzz.ShopOptions{Options: options}, methods...)
}

func TestPathsAndTIEqualBruteForce(t *testing.T) {
	small := fuzz.Ranges{MaxJobs: 7, MaxLength: 12, MaxWeight: 100}
	mustAgreeBy(t, onGeneratedShops, fuzz.Options{Count: 400, Ranges: small, WorkLimit: 2e9}, 1, paths.Method{}, ti)
}

// With large numbers a method may decline or stop short, but never claim too much.
func TestLargeShopsGiveTheOptimumOrNoClaim(t *testing.T) {
	mustAgreeBy(t, onGeneratedShops, fuzz.Options{Count: 200, Ranges: fuzz.Ranges{MaxJobs: 6}, WorkLimit: 2e7}, 0.7, paths.Method{}, ti)
}

func TestPathsAndTICheckOneAnotherPastBruteForce(t *testing.T) {
	medium := fuzz.Ranges{MinJobs: 13, MaxJobs: 22, MaxLength: 8, MaxWeight: 20}
	mustAgreeBy(t, onGeneratedShops, fuzz.Options{Count: 24, Ranges: medium, WorkLimit: 1e8}, 0.5, paths.Method{}, ti)
}

// checkShopAround is checkAround for a shop. It also fails if any method did.
func checkShopAround(shop *problem.Shop, result solver.ShopResult, optimum problem.Cost) error {
	cost, err := verify.Plan(shop, result.Plan())
	for _, report := range result.Reports {
		if report.Outcome == solver.Failed {
			err = errors.Join(err, fmt.Errorf("%s: %w", report.Method, report.Err))
		}
	}
	if err != nil || cost != result.Objective || result.Bound > optimum || cost < optimum || (result.Status == solver.Optimal) != (result.Bound == cost) {
		return errors.Join(fmt.Errorf("got %+v; the optimum is %d", result, optimum), err)
	}
	return nil
}

// Costs near the overflow limit leave paths no room for its prices. Below that it must always finish.
func TestPathsProvesEverySmallShop(t *testing.T) {
	proptest.ForAll(t, 1500, fuzz.Shops(fuzz.Ranges{MinJobs: 4, MaxJobs: 9, MaxLength: 20, MaxWeight: 1 << 32}), func(shop *problem.Shop, random *rand.Rand) error {
		result, err := proptest.SolveShop(shop, solver.Options{Method: paths.Method{}, ColdStart: true, Threads: 1 + random.IntN(2), WorkLimit: 2e9})
		if err != nil || result.Status != solver.Optimal {
			return errors.Join(fmt.Errorf("no proof: %+v", result), err)
		}
		return checkShopAround(shop, result, proptest.BruteForceShop(shop))
	})
}

func TestStoppedShopMethodsClaimNothingFalse(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 160, fuzz.Shops(fuzz.Ranges{MinJobs: 6, MaxJobs: 8}), func(shop *problem.Shop, random *rand.Rand) error {
		optimum := proptest.BruteForceShop(shop)
		for _, method := range []plugin.Method{paths.Method{}, ti} {
			options := solver.Options{Method: method, ColdStart: random.IntN(2) == 0, Threads: 1 + random.IntN(2), MemoryLimit: 1 << (10 + random.IntN(20))}
			for options.WorkLimit = 1; options.WorkLimit < 1e7; options.WorkLimit += 5000 + plugin.Work(random.Int64N(3*int64(options.WorkLimit))) {
				result, err := proptest.SolveShop(shop, options)
				if errors.Is(err, solver.ErrDoesNotFit) {
					break
				} else if err == nil {
					err = checkShopAround(shop, result, optimum)
				}
				if err != nil {
					return fmt.Errorf("with %+v: %w", options, err)
				}
				seen.Count("solves of "+method.Name()+" in 64 KiB or less", options.MemoryLimit <= 1<<16 && options.WorkLimit == 1)
				if result.StopReason != solver.WorkLimit {
					break
				}
				seen.Count("stops of "+method.Name()+" with a bound", result.Bound > 0)
			}
		}
		return nil
	})
	seen.Require(t, proptest.Census{"stops of paths with a bound": 20, "stops of ti with a bound": 20, "solves of paths in 64 KiB or less": 20})
}

// The portfolio shares no search and no bound with paths.
func TestAPlainProblemThroughPathsEqualsThePortfolio(t *testing.T) {
	seen := proptest.Census{}
	proptest.ForAll(t, 120, fuzz.Instances(fuzz.Ranges{MinJobs: 2, MaxJobs: 40, MaxLength: 60, MaxWeight: 1 << 30}), func(in *problem.Instance, random *rand.Rand) error {
		portfolio, err := proptest.SolveAlone(in, solver.Options{})
		if err != nil || portfolio.Status != solver.Optimal {
			return err
		}
		result, err := proptest.SolveShop(in.Shop(), solver.Options{Method: paths.Method{}, ColdStart: random.IntN(2) == 0, WorkLimit: 1e8})
		if err != nil {
			return err
		}
		seen.Count("proofs", result.Status == solver.Optimal)
		seen.Count("proofs past 20 jobs", result.Status == solver.Optimal && len(in.Jobs) > 20)
		return checkShopAround(in.Shop(), result, portfolio.Objective)
	})
	seen.Require(t, proptest.Census{"proofs": 80, "proofs past 20 jobs": 24})
}

// FuzzShop holds paths and ti against brute force. Only large numbers excuse either from a proof.
func FuzzShop(f *testing.F) {
	for i, data := range proptest.SeedShops() {
		f.Add(data, byte(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice byte) {
		shop := proptest.ShopOf(data, 7)
		optimum, small := proptest.BruteForceShop(shop), shop.Horizon() < 256
		for _, method := range []plugin.Method{paths.Method{}, ti} {
			heavy := proptest.Pick[problem.Weight](method.Name() == "paths", 1<<32, 1<<10)
			mustProve := small && !slices.ContainsFunc(shop.Jobs, func(job problem.Job) bool { return max(job.Alpha, job.Beta) > heavy })
			options := solver.Options{Method: method, ColdStart: choice&1 == 1, Threads: 1 + int(choice>>1&1), WorkLimit: proptest.Pick[plugin.Work](small, 4e9, 1e7)}
			result, err := proptest.SolveShop(shop, options)
			if errors.Is(err, solver.ErrDoesNotFit) && !mustProve {
				continue
			} else if err == nil {
				err = checkShopAround(shop, result, optimum)
			}
			if err != nil || mustProve && result.Status != solver.Optimal {
				t.Fatalf("%s: %v, %+v\non %s", method.Name(), err, result, fuzz.Describe(shop))
			}
		}
		if _, err := checkPathsKeeps(shop, optimum, 1+int(choice>>1&1)); err != nil {
			t.Fatalf("%v\non %s", err, fuzz.Describe(shop))
		}
	})
}
