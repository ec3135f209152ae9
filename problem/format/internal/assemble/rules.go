package assemble

import (
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// Rules are those of a factory before they are scaled. Times are in the unit of the results, and rates are for that unit.
type Rules struct {
	Pauses      []Pause
	Changeovers []Changeover
	Mounted     []problem.Family // empty, or one for each machine
	MoveCost    quantity.Fraction
	SwitchCost  quantity.Fraction
	Jobs        []JobRules // empty, or one for each job
}

// Pause is a problem.Pause, and the entry to blame for a fault.
type Pause struct {
	From, To quantity.Fraction
	Machine  problem.Machine
	Entry    Entry
}

// Changeover is a problem.Changeover, and the entry to blame for a fault.
type Changeover struct {
	From, To   problem.Family
	Machine    problem.Machine
	Time, Cost quantity.Fraction
	Entry      Entry
}

// JobRules are the rules of one job. Those that it lacks are nil.
type JobRules struct {
	Family   problem.Family
	Moments  []Moment
	After    []Predecessor
	Previous *Placement
}

// Moment is a job's time for a field that says where it goes.
type Moment struct {
	Role schema.Role
	At   quantity.Fraction
}

// Predecessor is a problem.Predecessor.
type Predecessor struct {
	Job  int
	Wait quantity.Fraction
}

// Placement is a problem.Placement.
type Placement struct {
	Machine problem.Machine
	Start   quantity.Fraction
}

// addRules makes the list a factory, on finer grids of time and cost if its rules need them.
func (l *List) addRules(rules *Rules) error {
	// Building the factory once with stand-ins for its numbers shows every one of them to the grids.
	times, costs := grid{l.shop.Units.TimeSteps}, []quantity.Fraction{}
	rules.build(&l.shop.Shop,
		func(t quantity.Fraction) problem.Time { times.admit(t); return 0 },
		func(c quantity.Fraction) problem.Cost { costs = append(costs, c); return 0 })
	shop, err := l.refined(times)
	if err != nil {
		return fmt.Errorf("the times of the rules: %w", err)
	}
	perTime, weights := quantity.Whole(shop.Units.TimeSteps), grid{shop.Units.WeightSteps}
	weights.admit(rules.MoveCost)
	for _, cost := range costs {
		weights.admit(quantity.Ratio(1, cost.Den()).Mul(perTime))
	}
	shop, fits := shop.Repriced(weights.decimal())
	if !fits {
		return fmt.Errorf("%w: the costs of the rules have too many decimal places; round to fewer", problem.ErrInvalid)
	}
	costOf := func(value quantity.Fraction) problem.Cost {
		if steps, fits := inSteps(value.Mul(perTime), shop.Units.WeightSteps); fits {
			return problem.Cost(steps)
		}
		return problem.CostLimit
	}
	shop.Rules = rules.build(&shop.Shop, func(t quantity.Fraction) problem.Time { return timeOf(t, shop) }, costOf)
	_, switching := shop.Rules.MoveCosts()
	shop.Rules.SetMoveCosts(problem.Weight(costOf(rules.MoveCost.Div(perTime))), switching)
	l.shop = *shop
	return rules.blame(l.validate(shop, ""))
}

// build returns the factory, without its move cost.
func (r *Rules) build(shop *problem.Shop, time func(quantity.Fraction) problem.Time, cost func(quantity.Fraction) problem.Cost) *problem.Factory {
	f := problem.NewFactory(shop)
	for _, p := range r.Pauses {
		f.AddPause(problem.Pause{From: max(time(p.From), 0), To: max(time(p.To), 0), Machine: p.Machine})
	}
	for _, c := range r.Changeovers {
		f.AddChangeover(problem.Changeover{From: c.From, To: c.To, Machine: c.Machine, Time: time(c.Time), Cost: cost(c.Cost)})
	}
	for m, family := range r.Mounted {
		f.Mount(problem.Machine(m), family)
	}
	f.SetMoveCosts(0, cost(r.SwitchCost))
	for j, job := range r.Jobs {
		f.SetFamily(j, job.Family)
		for _, m := range job.Moments {
			m.Role.Field().Set(f, j, time(m.At))
		}
		for _, before := range job.After {
			f.AddPredecessor(j, problem.Predecessor{Job: before.Job, Wait: time(before.Wait)})
		}
		if job.Previous != nil {
			f.SetPrevious(j, problem.Placement{Machine: job.Previous.Machine, Start: time(job.Previous.Start)})
		}
	}
	return f
}

// blame places the fault of a pause or a changeover at its entry.
func (r *Rules) blame(err error) error {
	fault, ok := errors.AsType[*problem.EntryError](err)
	switch {
	case !ok:
		return err
	case fault.Rule == problem.Pauses:
		return r.Pauses[fault.Entry].Entry.blame(fmt.Sprintf("pause %d:", fault.Entry+1), errors.New(fault.Cause))
	}
	return r.Changeovers[fault.Entry].Entry.blame(fmt.Sprintf("changeover %d,", fault.Entry+1), errors.New(fault.Cause))
}
