package scaled

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Step is what a planner calls a job that is one step of an order.
type Step struct {
	Order, Name string
	Counted     bool // the name only counts the steps that are left of the order, from 1
}

// Factory returns the whole problem, with any rules.
func (s *Shop) Factory() *problem.Factory {
	if s.Rules == nil {
		return problem.NewFactory(&s.Shop)
	}
	return s.Rules.WithBase(&s.Shop)
}

// UsedRules returns the rules of a factory that are in use.
func (s *Shop) UsedRules() problem.Rules {
	if s.Rules == nil {
		return 0
	}
	return s.Rules.Rules()
}

// Validate checks the rules too.
func (s *Shop) Validate() error { return s.Factory().Validate() }

// Dated reports whether a job of a factory has a due date. One that has none is due at 0, and pays no penalty.
func Dated(shop *problem.Shop, j int) bool {
	job := &shop.Jobs[j]
	return job.Alpha != 0 || job.Beta != 0 || shop.Due != problem.Window{} || len(shop.Terms) > 0 && shop.Terms[j].Due != nil
}

// CommonDue is that of problem.Shop, but false if some job of a factory has no due date.
func (s *Shop) CommonDue() (problem.Window, bool) {
	due, common := s.Shop.CommonDue()
	if common && due == (problem.Window{}) && s.UsedRules() != 0 {
		for j := range s.Jobs {
			common = common && Dated(&s.Shop, j)
		}
	}
	return due, common
}

// SharesDue reports whether some job has the shop's due date.
func (s *Shop) SharesDue() bool {
	if s.UsedRules() == 0 {
		return len(s.Terms) == 0 || slices.ContainsFunc(s.Terms, func(t problem.Terms) bool { return t.Due == nil })
	}
	for j := range s.Jobs {
		if Dated(&s.Shop, j) && (len(s.Terms) == 0 || s.Terms[j].Due == nil) {
			return true
		}
	}
	return false
}

// Repriced returns the same shop with so many steps in a penalty of 1, which is a multiple of its own, and whether they fit.
func (s *Shop) Repriced(steps int64) (*Shop, bool) {
	timeSteps, weightSteps := s.Units.Steps()
	if steps == 0 || !Multiply(&timeSteps, steps) {
		return nil, false
	}
	finer, factor, fits := *s, steps/weightSteps, true
	finer.Jobs, finer.Units.WeightSteps = slices.Clone(s.Jobs), steps
	for j := range finer.Jobs {
		fits = fits && Multiply(&finer.Jobs[j].Alpha, factor) && Multiply(&finer.Jobs[j].Beta, factor)
	}
	if s.Rules != nil {
		finer.Rules, fits = refinedRules(s.Rules, &finer.Shop, 1, factor, fits)
	}
	return &finer, fits
}

// refinedRules returns the rules of a factory for a shop whose steps of time and of penalties are some factors finer, and
// whether they fit. A cost is a time multiplied by a penalty, so its step gets finer by both.
func refinedRules(rules *problem.Factory, shop *problem.Shop, timeFactor, weightFactor int64, fits bool) (*problem.Factory, bool) {
	time := func(t problem.Time) problem.Time { fits = Multiply(&t, timeFactor) && fits; return t }
	weight := func(w problem.Weight) problem.Weight { fits = Multiply(&w, weightFactor) && fits; return w }
	cost := func(c problem.Cost) problem.Cost { return problem.Cost(weight(problem.Weight(time(problem.Time(c))))) }
	finer := problem.NewFactory(shop)
	for _, pause := range rules.Pauses() {
		finer.AddPause(problem.Pause{From: time(pause.From), To: time(pause.To), Machine: pause.Machine})
	}
	for _, entry := range rules.Changeovers() {
		entry.Time, entry.Cost = time(entry.Time), cost(entry.Cost)
		finer.AddChangeover(entry)
	}
	for m := range problem.Machine(shop.MachineCount()) {
		finer.Mount(m, rules.Mounted(m))
	}
	move, switching := rules.MoveCosts()
	finer.SetMoveCosts(weight(move), cost(switching))
	for j := range shop.Jobs {
		finer.SetFamily(j, rules.Family(j))
		if deadline, ok := rules.Deadline(j); ok {
			finer.SetDeadline(j, time(deadline))
		}
		if pin, ok := rules.Pin(j); ok {
			finer.SetPin(j, time(pin))
		}
		for _, before := range rules.Predecessors(j) {
			finer.AddPredecessor(j, problem.Predecessor{Job: before.Job, Wait: time(before.Wait)})
		}
		if previous, ok := rules.Previous(j); ok {
			finer.SetPrevious(j, problem.Placement{Machine: previous.Machine, Start: time(previous.Start)})
		}
	}
	return finer, fits
}
