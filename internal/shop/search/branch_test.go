package search_test

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// certified returns a result and its certificate, once the checker has accepted that.
func certified(t *testing.T, shop *problem.Shop, threads int) (solver.ShopResult, string) {
	t.Helper()
	result, err := solver.SolveShop(t.Context(), shop, solver.Options{Method: paths.Method{}, Threads: threads, WorkLimit: 3e8, Certify: true})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := result.Certificate.Write(&text); err != nil {
		t.Fatal(err)
	}
	if bound, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(text.String()), 1<<30); err != nil || bound != result.Bound {
		t.Fatalf("on %d threads, the certificate for %d proves %d: %v", threads, result.Bound, bound, err)
	}
	return result, text.String()
}

// Most shops close without a branching, so this draws shops until enough proofs have one.
func TestBranchedSearchesProveTheOptimum(t *testing.T) {
	const enough, mostSeeds = 2, 40
	for branching, family := range map[string]generate.Family{"start": "m4+own", "class": "u4+own"} {
		t.Run(branching, func(t *testing.T) {
			var branched [2]int // on one thread and on two
			for seed := uint64(0); min(branched[0], branched[1]) < enough; seed++ {
				if seed == mostSeeds {
					t.Fatalf("only %v proofs of an optimum branch in that way", branched)
				}
				shop, err := family.Shop(36, seed)
				if err != nil {
					t.Fatal(err)
				}
				bound, cost := problem.Cost(0), problem.CostLimit
				for i := range branched {
					result, text := certified(t, shop, i+1)
					if result.Status == solver.Optimal && strings.Contains(text, "\n"+branching) {
						branched[i]++
					}
					bound, cost = max(bound, result.Bound), min(cost, result.Objective)
				}
				if bound > cost {
					t.Fatalf("seed %d: one solve claims the bound %d, and the other has a plan of cost %d", seed, bound, cost)
				}
			}
		})
	}
}
