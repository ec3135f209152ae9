package conflict

import (
	"io"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/steps"
)

// Prove takes what Find returned, and returns the steps of a certificate that the factory has no plan. They are nil if the
// work was stopped, or if the conflict does not show in the jobs' part.
func (c *Finder) Prove(jobs []int) io.WriterTo {
	log := new(steps.Log)
	whole, err := lanes.New(c.factory, nil)
	if err != nil {
		return nil
	}
	if found := quickly(whole, whole.Windows(), c.work); found != nil {
		log.Add(steps.Load, fromOne(found.crowd)...)
		return log
	}
	p := c.partOf(jobs, branch.MostJobs)
	c.addChangeovers(p)
	model, err := lanes.New(p.Factory, nil)
	if err != nil || branch.Fits(p.Factory) != nil {
		return nil
	}
	log.Add(steps.Conflict, append([]int64{int64(len(jobs))}, fromOne(p.jobs)...)...)
	if found := quickly(model, model.Windows(), c.work); found != nil {
		log.Add(steps.Load, fromOne(found.crowd)...)
		return log
	}
	if plan, proof, decided := branch.FindPlan(model, log, c.memory, c.work); decided && plan.Schedule == nil {
		return proof
	}
	return nil
}

func fromOne(jobs []int) (numbers []int64) {
	for _, j := range jobs {
		numbers = append(numbers, int64(j)+1)
	}
	return numbers
}
