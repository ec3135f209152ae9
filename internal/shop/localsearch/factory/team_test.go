package factory

import (
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// halving is a task in which each offer halves the best cost.
type halving struct {
	plugin.FactoryTask
	best problem.Cost
}

func (h *halving) Best() problem.Cost { return h.best }

func (h *halving) OfferNearest(problem.Plan) error {
	h.best /= 2
	return nil
}

func TestATeamTellsItsOwnPlansFromARivals(t *testing.T) {
	task, team := &halving{best: 800}, newTeam()
	for i, step := range []struct{ rivalOffers, want problem.Cost }{{800, problem.CostLimit}, {400, problem.CostLimit}, {150, 150}, {75, 150}} {
		task.best = step.rivalOffers
		if err := team.offer(task, problem.Plan{}); err != nil || team.rivalCost(task) != step.want {
			t.Errorf("step %d: the rival's cost is %d, want %d: %v", i, team.rivalCost(task), step.want, err)
		}
	}
}
