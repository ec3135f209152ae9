package canonical_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// This also shows that model.Plan adds the jobs that a model leaves out at no cost.
func TestEveryPlanHasTheCostOfBruteForce(t *testing.T) {
	leftOut, huge := &canonical.Event{Name: "jobs left out"}, &canonical.Event{Name: "optima over 2^53"}
	canonical.ForAll(t, 1500, func(s *canonical.Sample) error {
		shop := s.Model.Shop
		leftOut.Count(len(s.Model.Jobs) < len(shop.Jobs))
		huge.Count(s.Optimum > 1<<53)
		if optimum, err := verify.BruteForceShop(shop); err != nil || optimum != s.Optimum || len(s.Plans) == 0 {
			return fmt.Errorf("%d plans, and brute force gives %d (%w)", len(s.Plans), optimum, err)
		}
		for _, plan := range s.Plans {
			var placements []model.Placement
			for m, runs := range plan {
				for _, run := range runs {
					placements = append(placements, model.Placement{Job: run.Job, Machine: problem.Machine(m), Start: run.Start})
				}
			}
			if cost, err := verify.Plan(shop, s.Model.Plan(placements)); err != nil || cost != s.Optimum {
				return fmt.Errorf("the plan %v costs %d (%w)", plan, cost, err)
			}
		}
		return nil
	}, leftOut, huge)
}
