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
	const enough, mostSeeds = 2, 200
	for branching, family := range map[string]generate.Family{"start": "m4+own", "class": "u6+own+release"} {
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
					if result.Status != solver.Optimal || !strings.Contains(text, "\n"+branching) {
						break // two threads would hardly do better
					}
				}
				if bound > cost {
					t.Fatalf("seed %d: one solve claims the bound %d, and the other has a plan of cost %d", seed, bound, cost)
				}
				t.Logf("seed %d: %v", seed, branched)
			}
		})
	}
}

func TestTheLogNamesEachStage(t *testing.T) {
	shop, err := generate.Family("m4+own").Shop(36, 3)
	if err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	observe := func(event solver.Event) { log.WriteString(event.Message + "\n") }
	if _, err := solver.SolveShop(t.Context(), shop, solver.Options{Threads: 1, Observe: observe}); err != nil {
		t.Fatal(err)
	}
	for _, stage := range []string{"capacity multipliers", "assignment multipliers", "arc fixing", "pass 1 "} {
		if !strings.Contains(log.String(), stage) {
			t.Errorf("the log lacks %q:\n%s", stage, &log)
		}
	}
}

// The first multipliers of this shop are too large for the exact sums.
func TestPenaltiesOfATrillionAreProved(t *testing.T) {
	const unit = 1_000_000_000_000
	shop := &problem.Shop{
		Due: problem.At(2), Breaks: []problem.Break{{From: 1, To: 6}, {From: 8, To: 11}},
		Jobs: []problem.Job{{Length: 3, Alpha: 4, Beta: unit + 3}, {Length: 1, Beta: 2*unit + 1}, {Length: 3, Alpha: 3 * unit, Beta: unit + 8}},
	}
	if result, _ := certified(t, shop, 1); result.Status != solver.Optimal {
		t.Errorf("got %+v", result.Result)
	}
}
