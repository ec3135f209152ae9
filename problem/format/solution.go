package format

import (
	"errors"
	"io"
	"iter"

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
	// DueFactor is the share of each machine's work at which another program says that the jobs are due, or nil.
	DueFactor *Decimal

	read schedule.Solution
}

// Labels yields the headings and texts by which another program tells its solutions apart, such as a method's name.
func (s *Solution) Labels() iter.Seq2[string, string] {
	return func(yield func(heading, text string) bool) {
		for _, label := range s.read.Labels {
			if !yield(label.Heading, label.Text) {
				return
			}
		}
	}
}

// ReadSolutions reads the results that ResultWriter wrote, or another program's schedule: start times, end times or a
// bare order, by name or by position, with or without a claimed cost. The name only labels messages. On success there
// is at least one solution. A fault of the input is an *Error.
func ReadSolutions(input io.Reader, name string, options Options) ([]Solution, []Note, error) {
	read, notes, err := schedule.Read(input, name, options.inner())
	var solutions []Solution
	for _, s := range read {
		solutions = append(solutions, Solution{
			Location(s.Location), s.Number, decimalOf(s.DueDate), decimalOf(s.Objective), decimalOf(s.Bound), Status(s.Status), s.Relaxed,
			decimalOf(s.DueFactor), s,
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
	shop, err := in.shop()
	if err != nil {
		return nil, err
	}
	placed, err := s.PlaceShop(shop)
	if err != nil {
		return nil, err
	}
	if placed.Shop != shop {
		finer, _ := placed.Shop.Plain()
		scale, decimal := placed.Shop.Units.units.Scale()
		if !decimal {
			return nil, &Error{s.Location, errors.New("a time has no finite decimal")}
		}
		in = &Instance{*finer, Scale(scale)}
	}
	return &Placement{in, placed.Plan.Schedule, placed.Faults, placed.Notes, placed.placed}, nil
}

// StatesDueDate reports whether the solution gives one due date or window for all jobs.
func (s *Solution) StatesDueDate() bool { return s.inner().StatesDue() }

// ShopOf returns the shop that the solution is for: the list with the due date or window that the solution states, or
// else with the list's own due dates.
func (s *Solution) ShopOf(list ShopList) (*Shop, error) { return shopOf(s.inner().ShopOf(list.list)) }

// PlaceShop is Place for a shop. It takes the machines from the solution, and reads its units and clock times. A bare
// order for each machine gets its best times.
func (s *Solution) PlaceShop(shop *Shop) (*ShopPlacement, error) {
	given := shop.inner()
	placed, err := s.inner().Place(given)
	if err != nil {
		return nil, public(err)
	}
	if placed.Shop != given {
		shop, _ = shopOf(placed.Shop, nil)
	}
	return &ShopPlacement{shop, placed.Plan, placed.Faults, notesOf(placed.Notes), *placed}, nil
}

// FactoryOf is ShopOf for a factory.
func (s *Solution) FactoryOf(list FactoryList) (*Factory, error) {
	return factoryOf(s.inner().ShopOf(list.list))
}

// PlaceFactory is PlaceShop for a factory. If the Status is Infeasible or Unknown, the plan is the nearest, or empty.
func (s *Solution) PlaceFactory(factory *Factory) (*FactoryPlacement, error) {
	given := factory.inner()
	placed, err := s.inner().Place(given)
	if err != nil {
		return nil, public(err)
	}
	if placed.Shop != given {
		factory, _ = factoryOf(placed.Shop, nil)
	}
	return &FactoryPlacement{factory, placed.Sequences, ShopPlacement{factory.BaseShop(), placed.Plan, placed.Faults, notesOf(placed.Notes), *placed}}, nil
}

// WithPlan is PlaceFactory for a plan that the caller has. Only the solution's claims are used.
func (s *Solution) WithPlan(factory *Factory, plan problem.Plan) *FactoryPlacement {
	return &FactoryPlacement{factory, nil, ShopPlacement{Shop: factory.BaseShop(), Plan: plan, placed: *s.inner().WithPlan(factory.inner(), plan)}}
}

// FactoryPlacement is a Solution tied to a factory, ready for verify.FactoryPlan.
type FactoryPlacement struct {
	// Factory is the one given to PlaceFactory, with a finer step of time if the solution's times need it.
	Factory *Factory
	// Sequences stand in for Plan if the factory uses a rule and the solution is a bare order. Unless there are Faults,
	// they are ready for solver.TimeSequences.
	Sequences [][]int
	ShopPlacement
}

// ShopPlacement is a Solution tied to a shop, ready for verify.Plan.
type ShopPlacement struct {
	// Shop is the one given to PlaceShop, with a finer step of time if the solution's times need it.
	Shop   *Shop
	Plan   problem.Plan
	Faults []string // as in a Placement
	Notes  []Note

	placed schedule.Placement
}

// FalseClaims returns the claims of the solution that its true cost, in the steps of p.Shop, refutes.
func (p *ShopPlacement) FalseClaims(cost problem.Cost) []string { return p.placed.FalseClaims(cost) }

// RefutedBy returns the claims that fall once some schedule is known to cost best, where this one costs cost.
func (p *ShopPlacement) RefutedBy(cost, best Decimal) []string {
	return p.placed.RefutedBy(cost.value, best.value)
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
	if shop, _ := p.Instance.shop(); shop != nil {
		placed.Shop = shop.inner()
	}
	return placed.FalseClaims(cost)
}

// RefutedBy returns the claims that fall once some schedule is known to cost best, where this one costs cost.
func (p *Placement) RefutedBy(cost, best Decimal) []string {
	return p.placed.RefutedBy(cost.value, best.value)
}
