package factory

import (
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// team tells the plans of one search's workers from those of its rivals.
type team struct {
	mutex sync.Mutex
	// seen is the best cost after the last offer, and rival the last that another method has reached since the first.
	seen, rival problem.Cost
}

func newTeam() *team { return &team{rival: problem.CostLimit} }

func (t *team) offer(task plugin.FactoryTask, plan problem.Plan) error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.look(task)
	err := task.OfferNearest(plan)
	t.seen = task.Best()
	return err
}

// rivalCost returns problem.CostLimit if no other method has had the best plan.
func (t *team) rivalCost(task plugin.FactoryTask) problem.Cost {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.look(task)
	return t.rival
}

func (t *team) look(task plugin.FactoryTask) {
	if best := task.Best(); best < t.seen {
		t.seen, t.rival = best, best
	}
}
