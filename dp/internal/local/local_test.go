package local

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func goOn(plugin.Work) bool { return true }

// checked returns the searcher's best cost, which its plan must have.
func checked(t testing.TB, s *Searcher) problem.Cost {
	t.Helper()
	cost, err := verify.Plan(s.shop, s.Plan())
	if err != nil || cost != s.Cost() {
		t.Fatalf("the plan of cost %d verifies as %d, %v", s.Cost(), cost, err)
	}
	return cost
}

func TestSmallShopsReachTheOptimum(t *testing.T) {
	const shops = 1500
	missed := 0
	for seed := range uint64(shops) {
		shop := testinstance.DrawShop(seed, 7)
		optimum, err := verify.BruteForceShop(shop)
		if err != nil {
			t.Fatal(err)
		}
		s := New(shop, seed)
		s.SetFloor(optimum)
		if s.Improve(5e6, goOn); checked(t, s) != optimum {
			t.Logf("seed %d: got %d, and the optimum is %d", seed, s.Cost(), optimum)
			missed++
		}
	}
	if missed > shops/200 {
		t.Errorf("%d of %d optima are missed", missed, shops)
	}
}

func TestAnyHintGivesAPlan(t *testing.T) {
	for seed := range uint64(500) {
		shop, random := testinstance.DrawShop(seed, 30), rand.New(rand.NewPCG(seed, 0))
		hint := make(Hint, random.IntN(shop.MachineCount()+2))
		for m := range hint {
			for range random.IntN(2 * len(shop.Jobs)) {
				hint[m] = append(hint[m], Visit{random.IntN(len(shop.Jobs)), problem.Time(random.Int64N(2*int64(shop.Horizon())) - 5)})
			}
		}
		s := New(shop, seed)
		for range 3 {
			before := s.Cost()
			if better := s.Repair(hint, plugin.Work(random.IntN(1e5)), goOn); better != (checked(t, s) < before) {
				t.Fatalf("seed %d: the cost went from %d to %d, and Repair says %v", seed, before, s.Cost(), better)
			}
			s.Improve(1e4, goOn)
		}
	}
}

func TestAnyRentsGiveAPlan(t *testing.T) {
	for seed := range uint64(600) {
		shop, random := testinstance.DrawShop(seed, 40), rand.New(rand.NewPCG(seed, 0))
		rate, until := float64(random.IntN(30)), problem.Time(random.Int64N(int64(shop.Horizon())))
		s := New(shop, seed)
		s.SetRents(func(m problem.Machine, t problem.Time) float64 {
			return (rate + float64(m)*float64(seed%2)) * float64(min(t, until))
		}, 1<<random.IntN(30))
		s.Improve(1e6, goOn)
		checked(t, s)
	}
}
