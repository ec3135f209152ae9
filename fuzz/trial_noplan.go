package fuzz

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// checkNoPlan checks what a result gives in place of a plan.
func (t trial) checkNoPlan(result solver.FactoryResult) error {
	switch {
	case !t.factory.Rules().Has(problem.Deadlines | problem.Pins):
		return fmt.Errorf("its status is %s, without any deadline or pin", result.Status)
	case result.Schedule != nil || (result.Status == solver.Infeasible) != (result.Conflict != nil):
		return fmt.Errorf("its status is %s, with the schedule %v and the conflict %v", result.Status, result.Schedule, result.Conflict)
	}
	if overrun, err := verify.FactoryOverrun(t.factory, result.Nearest); err != nil {
		return fmt.Errorf("its nearest plan breaks more than deadlines and pins: %w", err)
	} else if overrun != result.Overrun || overrun == 0 {
		return fmt.Errorf("it has no plan, and says that its nearest overruns by %d, where that is %d", result.Overrun, overrun)
	}
	if result.Conflict == nil {
		return nil
	}
	if c := result.Conflict; len(c.Machines) == 0 && c.Short > result.Overrun {
		return fmt.Errorf("it says that every plan overruns by %d, and its nearest does by %d", c.Short, result.Overrun)
	}
	key := fmt.Sprint(result.Conflict.Jobs, result.Conflict.Minimal)
	if _, known := t.conflicts[key]; !known {
		t.conflicts[key] = t.checkConflict(result.Conflict)
	}
	return t.conflicts[key]
}

// checkConflict passes what is beyond brute force.
func (t trial) checkConflict(conflict *solver.Conflict) error {
	if optimum, err := bruteForce(t.binding(conflict.Jobs)); err == nil && optimum < problem.CostLimit {
		return fmt.Errorf("its conflict has the jobs with the indexes %v, which can all keep their deadlines and pins", conflict.Jobs)
	}
	for i := 0; conflict.Minimal && i < len(conflict.Jobs); i++ {
		fewer := slices.Delete(slices.Clone(conflict.Jobs), i, i+1)
		if optimum, err := bruteForce(t.binding(fewer)); err == nil && optimum == problem.CostLimit {
			return fmt.Errorf("it calls the conflict of the jobs with the indexes %v minimal, but %v is one too", conflict.Jobs, fewer)
		}
	}
	return nil
}

// binding returns the factory in which only some jobs have their deadlines and pins.
func (t trial) binding(jobs []int) *problem.Factory {
	freed := t.factory.Clone()
	for j := range freed.Base().Jobs {
		if !slices.Contains(jobs, j) {
			freed.Free(j)
		}
	}
	return freed
}
