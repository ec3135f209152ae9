package tidy_test

import (
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/tidy"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// This also shows that floor.Plan adds the jobs that a floor leaves out at no cost.
func TestEveryPlanHasTheCostOfBruteForce(t *testing.T) {
	leftOut, huge := &tidy.Event{Name: "jobs left out"}, &tidy.Event{Name: "optima over 2^53"}
	tidy.ForAll(t, 1500, func(s *tidy.Sample) error {
		shop := s.Floor.Shop
		leftOut.Count(len(s.Floor.Jobs) < len(shop.Jobs))
		huge.Count(s.Optimum > 1<<53)
		if optimum, err := verify.BruteForceShop(shop); err != nil || optimum != s.Optimum || len(s.Plans) == 0 {
			return fmt.Errorf("%d plans, and brute force gives %d (%w)", len(s.Plans), optimum, err)
		}
		for _, plan := range s.Plans {
			var placements []floor.Placement
			for m, runs := range plan {
				for _, run := range runs {
					placements = append(placements, floor.Placement{Job: run.Job, Machine: problem.Machine(m), Start: run.Start})
				}
			}
			if cost, err := verify.Plan(shop, s.Floor.Plan(placements)); err != nil || cost != s.Optimum {
				return fmt.Errorf("the plan %v costs %d (%w)", plan, cost, err)
			}
		}
		return nil
	}, leftOut, huge)
}
