package localsearch_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/localsearch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

func solve(t *testing.T, shop *problem.Shop, options solver.Options) solver.ShopResult {
	t.Helper()
	result, err := solver.SolveShop(t.Context(), shop, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func family(t *testing.T, name generate.Family, jobs int) *problem.Shop {
	t.Helper()
	shop, err := name.Shop(jobs, 1)
	if err != nil {
		t.Fatal(err)
	}
	return shop
}

func TestSmallShopsGetTheOptimumAndACertifiedBound(t *testing.T) {
	const shops = 60
	var optimal, bounded int
	for seed := range uint64(shops) {
		shop := testinstance.DrawShop(seed, 6)
		optimum, err := verify.BruteForceShop(shop)
		if err != nil {
			t.Fatal(err)
		}
		result := solve(t, shop, solver.Options{Method: localsearch.Method{}, Threads: 1 + int(seed%3), WorkLimit: 1e7, Certify: true, ColdStart: seed%2 == 0})
		var text strings.Builder
		if err := result.Certificate.Write(&text); err != nil {
			t.Fatal(err)
		}
		bound, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text.String()), 1<<30)
		if err != nil || bound != result.Bound || bound > optimum {
			t.Fatalf("shop %d has the optimum %d and the bound %d, and its certificate proves %d: %v", seed, optimum, result.Bound, bound, err)
		}
		if result.Objective == optimum {
			optimal++
		}
		if bound > optimum/2 {
			bounded++
		}
	}
	if optimal < shops*9/10 || bounded < shops/3 {
		t.Errorf("of %d shops, %d got the optimum, and %d half of it as a bound", shops, optimal, bounded)
	}
}

func TestItRunsUntilItsLimitAndEndsWithoutOne(t *testing.T) {
	shop := family(t, "m2+own", 12)
	for threads := 1; threads <= 2; threads++ {
		options := solver.Options{Method: localsearch.Method{}, Threads: threads}
		if result := solve(t, shop, options); result.StopReason != solver.GaveUp || result.Bound == 0 {
			t.Errorf("without a limit on %d threads: %+v", threads, result.Result)
		}
		options.WorkLimit = 1.5e8
		if result := solve(t, shop, options); result.StopReason != solver.WorkLimit {
			t.Errorf("with a limit on %d threads: %+v", threads, result.Result)
		}
	}
}

func TestOneThreadGivesTheSamePlanEveryTime(t *testing.T) {
	shop, options := family(t, "u3+d5+release+b2", 80), solver.Options{Method: localsearch.Method{}, Threads: 1, WorkLimit: 5e7}
	if a, b := solve(t, shop, options), solve(t, shop, options); !reflect.DeepEqual(a.Plan(), b.Plan()) || a.Method != "localsearch" {
		t.Errorf("%s finds the cost %d, and then %d", a.Method, a.Objective, b.Objective)
	}
}

func TestThePortfolioGoesOnWithItOnlyUpToALimit(t *testing.T) {
	shop := family(t, "m2+own", 12)
	var finders []string
	options := solver.Options{Threads: 1, MemoryLimit: 20_000, ColdStart: true, Observe: func(event solver.Event) {
		if event.Kind == solver.NewSchedule {
			finders = append(finders, event.Method)
		}
	}}
	if result := solve(t, shop, options); result.StopReason != solver.GaveUp || len(result.Reports) != 1 || !slices.Contains(finders, "localsearch") {
		t.Errorf("without a limit, %v found plans: %+v", finders, result.Result)
	}
	options.WorkLimit = 1.5e8
	result := solve(t, shop, options)
	if want := (solver.Report{Method: "localsearch", Outcome: solver.Stopped}); result.StopReason != solver.WorkLimit || !slices.Contains(result.Reports, want) {
		t.Errorf("with a limit: %+v", result.Result)
	}
}
