package verify

import "github.com/cddsolve/cddsolve/problem"

// FactoryPlan is [Plan] for a valid factory.
func FactoryPlan(f *problem.Factory, plan problem.Plan) (problem.Cost, error) {
	if f == nil {
		return 0, f.Validate()
	}
	return NewFactoryChecker(f).Plan(plan)
}

// FactoryOverrun returns the total time by which a plan misses the deadlines and pins of a valid factory: how late each
// job ends, plus how far each starts from its pin. A plan that breaks any other rule gives an *InfeasibleError.
func FactoryOverrun(f *problem.Factory, plan problem.Plan) (problem.Time, error) {
	if f == nil {
		return 0, f.Validate()
	}
	return NewFactoryChecker(f).Overrun(plan)
}

// FactoryChecker checks many plans for one factory, and indexes its pauses and changeovers only once. It is safe for
// concurrent use.
type FactoryChecker struct {
	factory     *problem.Factory
	breaks      breakIndex
	working     []calendar // of each machine: outside its pauses
	changing    []calendar // outside its breaks too
	changeovers *changeoverIndex
}

// NewFactoryChecker takes a valid factory, which must not change afterwards.
func NewFactoryChecker(f *problem.Factory) *FactoryChecker {
	shop := f.Base()
	c := &FactoryChecker{factory: f, breaks: newBreakIndex(shop), changeovers: newChangeoverIndex(f)}
	c.working = newCalendars(shop.MachineCount(), f.Pauses(), nil)
	if c.changing = c.working; c.changeovers != nil && c.breaks != nil {
		c.changing = newCalendars(shop.MachineCount(), f.Pauses(), shop.Breaks)
	}
	return c
}

// Plan is [FactoryPlan].
func (c *FactoryChecker) Plan(plan problem.Plan) (problem.Cost, error) {
	rules := rulesCheck{FactoryChecker: c}
	return rules.run(plan)
}

// Overrun is [FactoryOverrun].
func (c *FactoryChecker) Overrun(plan problem.Plan) (problem.Time, error) {
	rules := rulesCheck{FactoryChecker: c, mayOverrun: true}
	if _, err := rules.run(plan); err != nil {
		return 0, err
	}
	return rules.account.Overrun, nil
}

// End returns when job j ends if it starts at a time on a machine that can run it.
func (c *FactoryChecker) End(j int, m problem.Machine, start problem.Time) problem.Time {
	if length := c.factory.Base().Length(j, m); length > 0 {
		return c.working[m].end(start, length)
	}
	return start
}

// Start returns the latest time at which job j can start on a machine that can run it, and be done by end.
func (c *FactoryChecker) Start(j int, m problem.Machine, end problem.Time) problem.Time {
	if length := c.factory.Base().Length(j, m); length > 0 {
		return c.working[m].begin(end, length)
	}
	return end
}

// Account works out the times and costs of a plan that Overrun accepts.
func (c *FactoryChecker) Account(plan problem.Plan) (*Account, error) {
	rules := rulesCheck{FactoryChecker: c, mayOverrun: true}
	rules.account.Jobs = make([]JobAccount, len(c.factory.Base().Jobs))
	if _, err := rules.run(plan); err != nil {
		return nil, err
	}
	return new(rules.account), nil
}

// Account holds all that follows from a plan of a factory.
type Account struct {
	Jobs    []JobAccount // by index in Shop.Jobs
	Costs   Costs
	Overrun problem.Time // 0 if the plan keeps every rule
}

// Costs are the parts of a plan's cost.
type Costs struct {
	Earliness, Tardiness, Changeovers problem.Cost
	Moves                             problem.Cost // for other starts and machines than in the previous plan
}

// Total returns the cost of the plan.
func (c Costs) Total() problem.Cost { return c.Earliness + c.Tardiness + c.Changeovers + c.Moves }

// JobAccount holds the times and costs of one job.
type JobAccount struct {
	problem.Outcome              // its Cost is for earliness or tardiness alone
	Changeover      Changeover   // before the job
	Move            problem.Cost // for another start or machine than in the previous plan
	PastDeadline    problem.Time
	FromPin         problem.Time // how far its start lies from its pin, on either side
}

// Changeover is one that a plan needs. It is the zero value where a job needs neither time nor cost.
type Changeover struct {
	From problem.Family
	Time problem.Time
	Cost problem.Cost
	// It runs as late as it can, and stops for any pause or break between Start and End.
	Start, End problem.Time
}
