// Package sketch holds a factory as open data, which tests and the fuzzer can draw at random, rearrange and shrink. A
// problem.Factory only ever gains rules.
package sketch

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Factory says what a problem.Factory does.
type Factory struct {
	*problem.Shop
	Rules       []JobRules // one for each job
	Pauses      []problem.Break
	Changeovers []problem.Changeover
	Mounted     []problem.Family // one for each machine
	MoveCost    problem.Weight
	SwitchCost  problem.Cost
}

// JobRules are the rules of one job. Nil means none.
type JobRules struct {
	Family        problem.Family
	After         []problem.Predecessor
	Deadline, Pin *problem.Time
	Previous      *problem.Placement
}

// Of returns a sketch that shares nothing with the factory.
func Of(factory *problem.Factory) *Factory {
	s := &Factory{Shop: CloneShop(factory.Base()), Changeovers: slices.Clone(factory.Changeovers())}
	s.MoveCost, s.SwitchCost = factory.MoveCosts()
	for j := range s.Jobs {
		s.Rules = append(s.Rules, JobRules{
			Family: factory.Family(j), After: slices.Clone(factory.Predecessors(j)),
			Deadline: optional(factory.Deadline(j)), Pin: optional(factory.Pin(j)), Previous: optional(factory.Previous(j)),
		})
	}
	for _, pause := range factory.Pauses() {
		s.Pauses = append(s.Pauses, problem.Break(pause))
	}
	for m := range problem.Machine(s.MachineCount()) {
		s.Mounted = append(s.Mounted, factory.Mounted(m))
	}
	return s
}

func optional[T any](value T, present bool) *T {
	if !present {
		return nil
	}
	return &value
}

// CloneShop returns a copy that shares nothing with the shop.
func CloneShop(shop *problem.Shop) *problem.Shop {
	c := *shop
	c.Jobs, c.Terms, c.Breaks, c.MachineNames = slices.Clone(c.Jobs), slices.Clone(c.Terms), slices.Clone(c.Breaks), slices.Clone(c.MachineNames)
	for j := range c.Terms {
		terms := &c.Terms[j]
		if terms.Lengths = slices.Clone(terms.Lengths); terms.Due != nil {
			terms.Due = new(*terms.Due)
		}
	}
	return &c
}

// Build returns the factory, which shares the sketch's Shop and may not be valid.
func (s *Factory) Build() *problem.Factory {
	factory := problem.NewFactory(s.Shop)
	factory.SetMoveCosts(s.MoveCost, s.SwitchCost)
	for j, rules := range s.Rules {
		factory.SetFamily(j, rules.Family)
		for _, before := range rules.After {
			factory.AddPredecessor(j, before)
		}
		if rules.Deadline != nil {
			factory.SetDeadline(j, *rules.Deadline)
		}
		if rules.Pin != nil {
			factory.SetPin(j, *rules.Pin)
		}
		if rules.Previous != nil {
			factory.SetPrevious(j, *rules.Previous)
		}
	}
	for _, pause := range s.Pauses {
		factory.AddPause(problem.Pause(pause))
	}
	for _, entry := range s.Changeovers {
		factory.AddChangeover(entry)
	}
	for m, family := range s.Mounted {
		factory.Mount(problem.Machine(m), family)
	}
	return factory
}

// Times returns every time that a rule names, but none of the shop's.
func (s *Factory) Times() (all []*problem.Time) {
	for i := range s.Pauses {
		all = append(all, &s.Pauses[i].From, &s.Pauses[i].To)
	}
	for i := range s.Changeovers {
		all = append(all, &s.Changeovers[i].Time)
	}
	for _, rules := range s.Rules {
		for i := range rules.After {
			all = append(all, &rules.After[i].Wait)
		}
		if all = append(all, rules.Deadline, rules.Pin); rules.Previous != nil {
			all = append(all, &rules.Previous.Start)
		}
	}
	return slices.DeleteFunc(all, func(t *problem.Time) bool { return t == nil })
}

// Costs returns every cost that is paid once, and not for each unit of time.
func (s *Factory) Costs() []*problem.Cost {
	all := []*problem.Cost{&s.SwitchCost}
	for i := range s.Changeovers {
		all = append(all, &s.Changeovers[i].Cost)
	}
	return all
}

// KeepJobs leaves the listed jobs, in that order. A job no longer waits for one that is left out.
func (s *Factory) KeepJobs(order []int) {
	place := slices.Repeat([]int{-1}, len(s.Jobs))
	for i, j := range order {
		place[j] = i
	}
	s.Jobs, s.Terms, s.Rules = picked(s.Jobs, order), picked(s.Terms, order), picked(s.Rules, order)
	for j := range s.Rules {
		var after []problem.Predecessor
		for _, before := range s.Rules[j].After {
			if before.Job = place[before.Job]; before.Job >= 0 {
				after = append(after, before)
			}
		}
		s.Rules[j].After = after
	}
}

// picked keeps an empty list empty.
func picked[T any](items []T, order []int) (kept []T) {
	for _, i := range order[:min(len(order), len(items))] {
		kept = append(kept, items[i])
	}
	return kept
}
