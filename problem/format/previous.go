package format

import "github.com/cddsolve/cddsolve/problem"

// Previous is a Solution for an earlier state of a factory, tied to the jobs and machines that are still there. Later
// releases may add fields.
type Previous struct {
	// Factory is the one given to Recall, with a finer step of time if the solution's times need it.
	Factory *Factory
	// Plan has the jobs that were found, and is ready for solver.FactoryOptions.Start. A start before the factory's own is
	// negative. If Timed is false, the solution is a bare order: Plan has the jobs in that order, and no starts.
	Plan  problem.Plan
	Timed bool
	// Stranded are the jobs that were on a machine that is gone. Plan lacks them.
	Stranded []int
	// GoneJobs and GoneMachines are the solution's names for what the factory no longer has.
	GoneJobs, GoneMachines []string
	Notes                  []Note

	_ struct{}
}

// Recall is PlaceFactory for a solution that was made before the factory changed, so it checks none of its claims. Jobs
// are matched by name, or by order and step. Clock times win over numbers, so the factory may have a later start. A
// solution that matches no job, or whose rows are in doubt, gives an *Error.
func (s *Solution) Recall(factory *Factory) (*Previous, error) {
	r, err := s.inner().Recall(factory.inner())
	if err != nil {
		return nil, public(err)
	}
	factory, _ = factoryOf(r.Shop, nil)
	return &Previous{
		Factory: factory, Plan: r.Plan, Timed: r.Timed, Stranded: r.Stranded, GoneJobs: r.GoneJobs, GoneMachines: r.GoneMachines, Notes: notesOf(r.Notes),
	}, nil
}

// WithMoveCosts returns a factory of this list with the prices of --move-cost and --switch-cost, such as "5/h" and "20".
// One that is "" stays as it is. They count for the jobs that have a problem.Factory.Previous.
func (l FactoryList) WithMoveCosts(factory *Factory, move, switching string) (*Factory, error) {
	return factoryOf(l.list.WithMoveCosts(factory.inner(), move, switching))
}

// FrozenUntil returns the time in a factory of this list that --frozen-until names, such as "8h" or "2027-03-02 14:00".
// A bare date is the beginning of that day.
func (l FactoryList) FrozenUntil(factory *Factory, text string) (problem.Time, error) {
	until, _, err := l.Moment(factory, "--frozen-until", text)
	return max(until, 0), err
}

// Moment is FrozenUntil for the value of any flag. A moment before the start is negative, and one between two of the
// factory's steps of time is rounded up and not exact.
func (l FactoryList) Moment(factory *Factory, flag, text string) (_ problem.Time, exact bool, _ error) {
	at, exact, err := l.list.Moment(factory.inner(), flag, text)
	return at, exact, public(err)
}

// Line returns the line of the file at which job j first stands, or 0.
func (l FactoryList) Line(j int) int {
	if lines := l.list.Lines(); j < len(lines) {
		return int(lines[j])
	}
	return 0
}

// AwaitsPromise reports whether job j lacks a due date, and has been let through by FactoryOptions.Promise.
func (l FactoryList) AwaitsPromise(j int) bool { return l.list.AwaitsPromise(j) }
