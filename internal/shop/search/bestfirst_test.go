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

// Few different numbers give many ties, and the markup keeps the search going past the optimum.
func TestBestFirstClaimsNothingFalseAndProvesIt(t *testing.T) {
	const shops = 60
	var split int
	for seed := range uint64(shops) {
		random, shop := rand.New(rand.NewPCG(seed, 7)), &problem.Shop{Machines: 2 + int(seed%2)}
		for range 8 {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(1 + 3*random.IntN(4)), Alpha: problem.Weight(10 + 10*random.IntN(2)), Beta: 200})
			shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time(8 + 7*random.IntN(3))))})
		}
		optimum, err := verify.BruteForceShop(shop)
		c := &certifying{newTask(shop), map[string]problem.Cost{}, map[string]string{}}
		c.markup, c.budget = func(cost problem.Cost) problem.Cost { return cost / 2 }, 3_000_000
		if err = errors.Join(err, search.SolveBestFirst(c), c.Join()); err != nil || c.bounds["rents"] > optimum {
			t.Fatalf("shop %d: the bound is %d, and the optimum %d (%v)", seed, c.bounds["rents"], optimum, err)
		}
		f := problem.NewFactory(shop)
		if _, err := proptest.Proved(f, proptest.Claim(f, c.bounds["rents"])+c.proofs["rents"]); err != nil && optimum > 0 {
			t.Fatalf("shop %d: %v in\n%s", seed, err, c.proofs["rents"])
		}
		if strings.Contains(c.proofs["rents"], "\nstart ") {
			split++
		}
	}
	if t.Logf("%d proofs branch", split); split < shops/5 {
		t.Error("that is too few")
	}
}
