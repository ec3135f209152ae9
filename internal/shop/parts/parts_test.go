package parts_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/parts"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestPartsBoundTheShopAndJoinToAPlan(t *testing.T) {
	apart, tangled := &canonical.Event{Name: "parts that lose nothing"}, &canonical.Event{Name: "parts that interact"}
	canonical.ForAll(t, 600, func(s *canonical.Sample) error {
		shop := s.Model.Shop
		all := parts.Split(shop, construct.Plan(shop, func() bool { return true }), 1+s.Random.IntN(3), -1.5+2*s.Random.Float64())
		var sum problem.Cost
		for _, p := range all {
			optimum, err := verify.BruteForceShop(p.Shop)
			if cost, fault := verify.Plan(p.Shop, p.Plan); err != nil || fault != nil || cost != p.Cost {
				return fmt.Errorf("a part's plan costs %d and not %d (%w, %w)", cost, p.Cost, err, fault)
			}
			sum += optimum
		}
		apart.Count(len(all) > 1 && sum == s.Optimum && sum > 0)
		tangled.Count(sum < s.Optimum)
		joined := parts.Join(shop, s.Model.Classes, all...)
		if cost, err := verify.Plan(shop, joined.WholePlan()); err != nil || cost != joined.Cost || sum > s.Optimum {
			return fmt.Errorf("%d parts add up to %d, and their plan costs %d (%w)", len(all), sum, cost, err)
		}
		return nil
	}, apart, tangled)
}

func TestSeamsLieInIdleTime(t *testing.T) {
	shop := &problem.Shop{Machines: 2}
	for _, due := range []problem.Time{100, 10, 12, 104, 10, 100, 12, 104} {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: 5, Alpha: 1, Beta: 9})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(due))})
	}
	all := parts.Split(shop, construct.Plan(shop, func() bool { return true }), 1, 0.2)
	if len(all) != 2 || len(all[0].Shop.Jobs) != 4 || all[0].Shop.DueOf(3).To != 12 {
		t.Errorf("got %d parts, the first with %d jobs", len(all), len(all[0].Shop.Jobs))
	}
}
