package model

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Step is a job of a factory, with all that its cost depends on.
type Step struct {
	Terms // its Release is no earlier than its pin
	// Strict says that the job has a deadline, a pin or a price on moving. Without one, the Terms say all.
	Strict        bool
	Family        Family
	Deadline, Pin problem.Time // Forever without one
	Previous      problem.Placement
	// Move is the price of each unit by which the start differs from the previous one, and Switch that of another machine.
	Move, Switch float64
	// Machines can run the job. A milestone has just one, on which its length is 0.
	Machines  []problem.Machine
	Milestone bool
}

// Overrun returns by how much a job misses its deadline and its pin, given that it keeps its Release.
func (s *Step) Overrun(start, end problem.Time) problem.Time {
	return max(end, s.Deadline) - s.Deadline + max(start, s.Pin) - s.Pin
}

// Price returns what a job costs at a start and an end, with a penalty for each unit of its Overrun. The end must
// lie within twice the horizon.
func (s *Step) Price(start, end problem.Time, penalty float64) float64 {
	price := float64(s.Cost(end))
	if s.Strict {
		price += s.Move*float64(max(start-s.Previous.Start, s.Previous.Start-start)) + penalty*float64(s.Overrun(start, end))
	}
	return price
}

// Trend returns how Price changes for each unit that a job moves in a direction, 1 or −1, and how far that holds.
func (s *Step) Trend(start, end, direction problem.Time, penalty float64) (slope float64, reach problem.Time) {
	reach = Forever
	// hinge adds a price that rises by weight for each unit beyond a bend, which lies a distance away, on a side.
	hinge := func(distance, side problem.Time, weight float64) {
		ahead := distance * direction
		if ahead > 0 && weight > 0 {
			reach = min(reach, ahead)
		}
		if (ahead > 0) != (side == direction) {
			slope += weight * float64(side*direction)
		}
	}
	hinge(s.Due.From-end, -1, float64(s.Alpha))
	hinge(s.Due.To-end, 1, float64(s.Beta))
	if s.Strict {
		hinge(s.Previous.Start-start, -1, s.Move)
		hinge(s.Previous.Start-start, 1, s.Move)
		hinge(s.Deadline-end, 1, penalty)
		hinge(s.Pin-start, 1, penalty)
	}
	return slope, reach
}

// Ideal returns the first of the cheapest starts of a job that spans a time and has a machine to itself.
func (s *Step) Ideal(span problem.Time) problem.Time {
	ideal := s.Release
	if s.Alpha > 0 {
		ideal = s.Due.From - span
	}
	if s.Strict {
		switch previous := s.Previous.Start; {
		case s.Move == 0 || previous < ideal && float64(s.Alpha) > s.Move:
		case previous > s.Due.To-span && float64(s.Beta) >= s.Move:
			ideal = s.Due.To - span
		default:
			ideal = previous
		}
		ideal = min(ideal, s.Deadline-span, s.Pin)
	}
	return max(ideal, s.Release)
}

// Arc says that job To starts no sooner than Wait after job From has ended.
type Arc struct {
	From, To int32
	Wait     problem.Time
}

// Factory is a valid factory, indexed for a search. Goroutines may share it.
type Factory struct {
	Source    *problem.Factory
	Steps     []Step
	Calendars []Calendar
	Mounted   []Family // by machine
	// Order has each job after its predecessors.
	Order []int32
	// Arcs rise by To. Into and OutOf list the indices of each job's arcs.
	Arcs        []Arc
	Into, OutOf [][]int32
	// Regular says that no job gains by starting later, so that the earliest starts are the best.
	Regular bool
	// Closes says that some machine has a pause or a break.
	Closes  bool
	Horizon problem.Time

	families []problem.Family
}

// NewFactory indexes a valid factory.
func NewFactory(source *problem.Factory) *Factory {
	shop := source.Base()
	n := len(shop.Jobs)
	f := &Factory{
		Source: source, Steps: make([]Step, n), Calendars: FactoryCalendars(source), Horizon: source.Horizon(),
		Into: make([][]int32, n), OutOf: make([][]int32, n), Regular: true,
	}
	f.Closes = slices.ContainsFunc(f.Calendars, func(c Calendar) bool { return c.Closes() })
	all := make([]problem.Machine, shop.MachineCount())
	for m := range all {
		all[m] = problem.Machine(m)
	}
	for _, j := range source.TopologicalOrder() {
		f.Order = append(f.Order, int32(j))
	}
	for j := range f.Steps {
		step := &f.Steps[j]
		*step = newStep(source, j, all)
		least, _ := shop.LengthRange(j)
		f.Regular = f.Regular && step.Ideal(least) == step.Release
		for _, before := range source.Predecessors(j) {
			a := int32(len(f.Arcs))
			f.Arcs = append(f.Arcs, Arc{int32(before.Job), int32(j), before.Wait})
			f.Into[j], f.OutOf[before.Job] = append(f.Into[j], a), append(f.OutOf[before.Job], a)
		}
	}
	f.numberFamilies()
	return f
}

func newStep(source *problem.Factory, j int, all []problem.Machine) Step {
	shop := source.Base()
	step := Step{Terms: TermsOf(shop, j), Deadline: Forever, Pin: Forever, Machines: all}
	if deadline, has := source.Deadline(j); has {
		step.Deadline, step.Strict = deadline, true
	}
	if pin, has := source.Pin(j); has {
		step.Pin, step.Release, step.Strict = pin, max(step.Release, pin), true
	}
	if previous, has := source.Previous(j); has {
		move, switching := source.MoveCosts()
		step.Previous, step.Move, step.Switch, step.Strict = previous, float64(move), float64(switching), true
	}
	least, _ := shop.LengthRange(j)
	switch {
	case least == 0:
		m := step.Previous.Machine
		if shop.Length(j, m) != 0 {
			m = all[slices.Index(shop.Terms[j].Lengths, 0)]
		}
		step.Milestone, step.Machines = true, all[m:m+1]
	case len(shop.Terms) > 0 && slices.Contains(shop.Terms[j].Lengths, problem.Barred):
		step.Machines = nil
		for _, m := range all {
			if shop.Length(j, m) != problem.Barred {
				step.Machines = append(step.Machines, m)
			}
		}
	}
	return step
}

// Length returns the length of a job on a machine, or problem.Barred.
func (f *Factory) Length(j int32, m problem.Machine) problem.Time {
	return f.Source.Base().Length(int(j), m)
}

// ChainBound returns what the jobs would pay for being late if each had only its predecessors to wait for.
func (f *Factory) ChainBound() (bound problem.Cost) {
	ends := make([]problem.Time, len(f.Steps))
	for _, j := range f.Order {
		step, ready := &f.Steps[j], f.Steps[j].Release
		for _, a := range f.Into[j] {
			ready = max(ready, ends[f.Arcs[a].From]+f.Arcs[a].Wait)
		}
		if ends[j] = ready; !step.Milestone {
			ends[j] = Forever
			for _, m := range step.Machines {
				_, end := f.Calendars[m].Run(ready, f.Length(j, m))
				if ends[j] = min(ends[j], end); !f.Closes && len(f.Source.Base().Terms) == 0 {
					break
				}
			}
		}
		bound += step.Cost(max(ends[j], step.Due.From))
	}
	return bound
}

// Attached returns the factory with an added price on each unit by which a job departs from the previous plan. Another
// machine counts as the job's length.
func (f *Factory) Attached(price float64) *Factory {
	attached := *f
	attached.Steps = slices.Clone(f.Steps)
	for j := range attached.Steps {
		if _, has := f.Source.Previous(j); has {
			step := &attached.Steps[j]
			step.Move += price
			step.Switch += price * float64(f.Length(int32(j), step.Machines[0])+1)
			attached.Regular = false
		}
	}
	return &attached
}
