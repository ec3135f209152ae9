package conflict

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Overrun returns the factory that has no strict job, and in which a plan costs the time by which it misses the deadlines
// and pins of a valid factory. It may pass the limits of a valid one.
func Overrun(f *problem.Factory) *problem.Factory {
	shop := *f.Base()
	shop.Jobs, shop.Terms, shop.Due = slices.Clone(shop.Jobs), make([]problem.Terms, len(shop.Jobs)), problem.At(0)
	copy(shop.Terms, f.Base().Terms)
	priced, horizon := problem.NewFactory(&shop), f.Horizon()
	priced.SetMoveCosts(1, 0)
	for j := range shop.Jobs {
		shop.Jobs[j].Alpha, shop.Jobs[j].Beta, shop.Terms[j].Due = 0, 0, nil
		if deadline, due := f.Deadline(j); due && deadline < horizon {
			shop.Jobs[j].Beta, shop.Terms[j].Due = 1, new(problem.At(deadline))
		}
		if pin, pinned := f.Pin(j); pinned {
			priced.SetPrevious(j, problem.Placement{Start: pin})
		}
		priced.SetFamily(j, f.Family(j))
		for _, before := range f.Predecessors(j) {
			priced.AddPredecessor(j, before)
		}
	}
	for _, pause := range f.Pauses() {
		priced.AddPause(pause)
	}
	for _, entry := range f.Changeovers() {
		entry.Cost = 0
		priced.AddChangeover(entry)
	}
	for m := range problem.Machine(shop.MachineCount()) {
		priced.Mount(m, f.Mounted(m))
	}
	return priced
}

// Eased returns the factory whose deadlines and pins have moved just so far that a plan keeps them. The plan must keep
// all other rules. The factory may pass the limits of a valid one.
func Eased(f *problem.Factory, plan problem.Plan) (*problem.Factory, error) {
	account, err := verify.NewFactoryChecker(f).Account(plan)
	if err != nil {
		return nil, err
	}
	eased := f.Clone()
	for _, slot := range plan.Schedule {
		if deadline, due := f.Deadline(slot.Job); due {
			eased.SetDeadline(slot.Job, max(deadline, account.Jobs[slot.Job].End))
		}
		if _, pinned := f.Pin(slot.Job); pinned {
			eased.SetPin(slot.Job, slot.Start)
		}
	}
	return eased, nil
}
