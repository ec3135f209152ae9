package format

import (
	"io"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schedule"
)

// Solution is a schedule as a file states it, with the file's claims about it in the user's units. Nothing in it has
// been checked. Place ties it to the jobs of an instance.
type Solution struct {
	Location
	Number    int      // of the job list in its file, from 1; 0 if not stated
	DueDate   *Decimal // nil if not stated, like the next two
	Objective *Decimal
	Bound     *Decimal
	Status    Status // "" if not stated
	Relaxed   bool   // Bound is a relaxation's value in floating point

	read schedule.Solution
}

// ReadSolutions reads the results that ResultWriter wrote, or another program's schedule: start times, end times or a
// bare order, by name or by position, with or without a claimed cost. The name only labels messages. On success there
// is at least one solution. A fault of the input is an *Error.
func ReadSolutions(input io.Reader, name string, options Options) ([]Solution, []Note, error) {
	read, notes, err := schedule.Read(input, name, options.inner())
	var solutions []Solution
	for _, s := range read {
		solutions = append(solutions, Solution{
			Location(s.Location), s.Number, decimalOf(s.DueDate), decimalOf(s.Objective), decimalOf(s.Bound), Status(s.Status), s.Relaxed, s,
		})
	}
	return solutions, notesOf(notes), public(err)
}

// inner returns the solution with the changes that the caller made to its claims.
func (s *Solution) inner() *schedule.Solution {
	inner := s.read
	inner.Location, inner.Number, inner.Status, inner.Relaxed = message.Location(s.Location), s.Number, own.Status(s.Status), s.Relaxed
	inner.DueDate, inner.Objective, inner.Bound = s.DueDate.inner(), s.Objective.inner(), s.Bound.inner()
	return &inner
}

// Place ties the solution to the jobs of an instance. A bare order runs without gaps from its best start time. A
// solution that is wrong gives a Placement with Faults, or one that verify.Schedule rejects; one whose meaning is in
// doubt gives an *Error.
func (s *Solution) Place(in *Instance) (*Placement, error) {
	given := in.inner()
	placed, err := s.inner().Place(given)
	if err != nil {
		return nil, public(err)
	}
	if placed.Instance != given {
		in = instanceOf(placed.Instance)
	}
	return &Placement{in, placed.Schedule, placed.Faults, notesOf(placed.Notes), *placed}, nil
}

// Placement is a Solution tied to an instance, ready for verify.Schedule.
type Placement struct {
	// Instance is the one given to Place, on a finer scale if the solution's times have more decimal places.
	Instance *Instance
	Schedule problem.Schedule
	// Faults are those that Schedule cannot show, such as a job that the instance lacks, or an end that is not the
	// start plus the length. A solution with any is wrong.
	Faults []string
	Notes  []Note

	placed schedule.Placement
}

// FalseClaims returns the claims of the solution that its true cost, on the scale of p.Instance, refutes.
func (p *Placement) FalseClaims(cost problem.Cost) []string {
	placed := p.placed
	placed.Instance = p.Instance.inner()
	return placed.FalseClaims(cost)
}

// RefutedBy returns the claims that fall once some schedule is known to cost best, where this one costs cost.
func (p *Placement) RefutedBy(cost, best Decimal) []string {
	return p.placed.RefutedBy(cost.value, best.value)
}
