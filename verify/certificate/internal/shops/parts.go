package shops

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// readParts checks the bounds of some sets of jobs that have none in common, each with all machines to itself, and sees
// that they add up to more than the aim. Only version 3 has this step.
func readParts(shop *problem.Shop, aim problem.Cost, lines *frame.Reader, budget frame.Budget) error {
	var jobs []int // that are not instant, and −1 once a part has taken one
	for j := range shop.Jobs {
		if !isInstant(shop, j) {
			jobs = append(jobs, j)
		}
	}
	count, err := lines.LastNumber(1, int64(len(jobs)))
	if err != nil {
		return err
	}
	for ; count > 0; count-- {
		if err := lines.Expect("part"); err != nil {
			return err
		}
		bound, err := lines.Number(1, int64(problem.CostLimit))
		if err != nil {
			return err
		}
		if aim = max(aim-problem.Cost(bound), -1); count == 1 && aim >= 0 {
			return fmt.Errorf("the bounds of the parts fall short by %d", aim+1)
		}
		part := &problem.Shop{Due: shop.Due, Machines: shop.Machines, Breaks: shop.Breaks}
		for len(part.Jobs) == 0 || lines.More() {
			number, err := lines.Number(1, int64(len(jobs)))
			if err != nil {
				return err
			}
			j := jobs[number-1]
			if j < 0 {
				return errors.New("a job is named twice")
			}
			if jobs[number-1], part.Jobs = -1, append(part.Jobs, shop.Jobs[j]); len(shop.Terms) > 0 {
				part.Terms = append(part.Terms, shop.Terms[j])
			}
		}
		if err := checkBound(part, problem.Cost(bound), lines, budget, "rents", "earnings"); err != nil {
			return err
		}
	}
	return nil
}
