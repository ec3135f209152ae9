package search_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// tiedShop has few different numbers, and a gap between its relaxation and its optimum.
func tiedShop(random *rand.Rand) *problem.Shop {
	shop := &problem.Shop{Machines: 2 + random.IntN(2)}
	for range 8 {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(1 + 3*random.IntN(4)), Alpha: problem.Weight(10 + 10*random.IntN(2)), Beta: 200})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time(8 + 7*random.IntN(3))))})
	}
	return shop
}

// The markup keeps the search going past the optimum, and the budget stops it at any point of its tree.
func TestATreeClaimsNothingFalseAndProvesIt(t *testing.T) {
	shops := 240
	if testing.Short() {
		shops = 60
	}
	var split, swept, optimal int
	for seed := range uint64(shops) {
		random := rand.New(rand.NewPCG(seed, 7))
		shop := tiedShop(random)
		optimum, err := verify.BruteForceShop(shop)
		c := &certifying{newTask(shop), map[string]problem.Cost{}, map[string]string{}}
		c.markup, c.limits.Threads = func(cost problem.Cost) problem.Cost { return cost / 2 }, 1+random.IntN(4)/3
		err = errors.Join(err, search.SolveInOneTree(c, 1+4*random.Float64(), func() {
			c.spent.Store(int64(c.budget) - random.Int64N(3_000_000))
		}), c.Join())
		bound, proof := c.bounds["rents"], c.proofs["rents"]
		if err != nil || bound > optimum || c.bound > 0 {
			t.Fatalf("shop %d: the bound is %d, or %d without a proof, and the optimum %d (%v)", seed, bound, c.bound, optimum, err)
		}
		f := problem.NewFactory(shop)
		if _, err := proptest.Proved(f, proptest.Claim(f, bound)+proof); err != nil && bound > 0 {
			t.Fatalf("shop %d: %v in\n%s", seed, err, proof)
		}
		if _, below, found := strings.Cut(proof, "\nstart "); found {
			split, swept = split+1, swept+min(strings.Count(below, "\nsweep"), 1)
		}
		if bound == optimum {
			optimal++
		}
	}
	if t.Logf("%d proofs branch, %d of them sweep, and %d reach the optimum", split, swept, optimal); split < shops/10 || swept < 1 || optimal < shops/2 {
		t.Error("that is too few")
	}
}

// With one length and dates that are multiples of it, the relaxation is exact. Its weighted paths blend many optimal plans.
func TestADiveFindsOneOfManyOptimalPlans(t *testing.T) {
	for seed := range uint64(10) {
		random, shop := rand.New(rand.NewPCG(seed, 8)), &problem.Shop{Machines: 4}
		for range 30 {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: 5, Alpha: problem.Weight(1 + random.IntN(2)), Beta: 3})
			shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time(20 + 15*random.IntN(2))))})
		}
		solved, dived := newTask(shop), newTask(shop)
		if err := errors.Join(search.Solve(solved), solved.Join()); err != nil {
			t.Fatal(err)
		}
		dived.markup = func(problem.Cost) problem.Cost { return 20 }
		if plan := search.Dive(dived); plan.Schedule == nil {
			t.Fatalf("shop %d: no dive began", seed)
		} else if cost, err := verify.Plan(shop, plan); err != nil || cost != solved.cost {
			t.Errorf("shop %d: the dive's plan costs %d, and the optimum %d (%v)", seed, cost, solved.cost, err)
		}
	}
}
