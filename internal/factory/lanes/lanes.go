// Package lanes is a factory as the proofs see it.
//
// A lane runs one job at a time. Each machine is a lane, and each job that can be a milestone has one of its own that
// is always open, so that a milestone needs no rule of its own. A [Mode] is a job on one lane.
//
// A lane's working time counts only the moments outside its pauses and breaks. In working time a job simply ends its
// length after its start, and the next may start one changeover later. The calendar shows only in a job's cost, in the
// starts that breaks forbid, and between lanes. Every start here is in working time unless it is called real.
package lanes

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// mostModes keeps a model within about 200 MB.
const mostModes = 1 << 21

// ErrTooLarge is the error of New for a factory with too many choices of machine.
var ErrTooLarge = errors.New("the jobs have more than two million choices of machine in all")

// NoFamily is mounted on a lane whose first job needs no changeover.
const NoFamily = 0

// Model is a factory by its lanes and modes.
type Model struct {
	Factory  *problem.Factory
	Jobs     []Job
	Lanes    []Lane           // the machines, and then the lanes of milestones
	Families []problem.Family // by their numbers
	Order    []int            // has each job after its predecessors
	Horizon  problem.Time

	costless bool
}

// Lane is a machine, or the place of one milestone.
type Lane struct {
	Clock   *Clock
	Mounted int
}

// Job is a job with all its rules. Its times are real.
type Job struct {
	model.Terms                     // with the pin as its release, if that is later
	LastStart, LastEnd problem.Time // by its own pin and deadline, or else the horizon
	Previous           problem.Time
	Move               problem.Weight // for each unit between its start and Previous
	Family             int
	Modes              []Mode
	Before, After      []problem.Predecessor // the jobs that it waits for, and those that wait for it
}

// New returns the model of a valid factory. If machines is not nil, each job has only the mode on its machine there,
// which must not be barred.
func New(f *problem.Factory, machines []problem.Machine) (*Model, error) {
	if err := CheckNumbers(f); err != nil {
		return nil, err
	}
	machineClocks := clocks(f)
	m := &Model{Factory: f, Jobs: make([]Job, len(f.Base().Jobs)), Order: f.TopologicalOrder(), Horizon: f.Horizon(), Families: []problem.Family{problem.AnyFamily}}
	numbers := map[problem.Family]int{problem.AnyFamily: NoFamily}
	changes := f.Rules().Has(problem.Changeovers)
	number := func(family problem.Family) int {
		if _, known := numbers[family]; !known && changes {
			numbers[family], m.Families = len(m.Families), append(m.Families, family)
		}
		return numbers[family]
	}
	for machine, clock := range machineClocks {
		m.Lanes = append(m.Lanes, Lane{clock, number(f.Mounted(problem.Machine(machine)))})
	}
	modes := 0
	for j := range m.Jobs {
		m.Jobs[j].Family = number(f.Family(j))
		m.readRules(j)
		first, last := problem.Machine(0), problem.Machine(len(machineClocks)-1)
		if machines != nil {
			first, last = machines[j], machines[j]
		}
		m.addModes(j, first, last)
		if modes += len(m.Jobs[j].Modes); modes > mostModes && machines == nil {
			return nil, ErrTooLarge
		}
	}
	return m, nil
}

// CheckNumbers holds a factory without rules to the limits of one with rules. Those of a plain shop are wider.
func CheckNumbers(f *problem.Factory) error {
	if f.Rules() != 0 {
		return nil
	}
	f = f.Clone()
	f.AddChangeover(problem.Changeover{Machine: problem.AllMachines})
	return f.Validate()
}

func (m *Model) readRules(j int) {
	f, job := m.Factory, &m.Jobs[j]
	job.Terms, job.LastStart, job.LastEnd = model.TermsOf(f.Base(), j), m.Horizon, m.Horizon
	if deadline, ok := f.Deadline(j); ok {
		job.LastEnd = min(deadline, m.Horizon)
	}
	if pin, ok := f.Pin(j); ok {
		job.Release, job.LastStart = max(job.Release, pin), pin
	}
	if previous, ok := f.Previous(j); ok {
		job.Previous = previous.Start
		job.Move, _ = f.MoveCosts()
	}
	job.Before = f.Predecessors(j)
	for _, before := range job.Before {
		m.Jobs[before.Job].After = append(m.Jobs[before.Job].After, problem.Predecessor{Job: j, Wait: before.Wait})
	}
}

var alwaysOpen = &Clock{}

// addModes keeps just the cheapest of the machines on which a job has length 0, since they differ in nothing else.
func (m *Model) addModes(j int, first, last problem.Machine) {
	f, job := m.Factory, &m.Jobs[j]
	milestone := -1
	for machine := first; machine <= last; machine++ {
		mode := Mode{Job: job, Lane: int(machine), Machine: machine, Length: f.Base().Length(j, machine), Clock: m.Lanes[machine].Clock}
		if previous, ok := f.Previous(j); ok && previous.Machine != machine {
			_, mode.Switch = f.MoveCosts()
		}
		switch {
		case mode.Length == problem.Barred:
		case mode.Length > 0:
			job.Modes = append(job.Modes, mode)
		case milestone < 0:
			mode.Lane, mode.Clock, milestone = len(m.Lanes), alwaysOpen, len(job.Modes)
			m.Lanes, job.Modes = append(m.Lanes, Lane{Clock: alwaysOpen}), append(job.Modes, mode)
		case mode.Switch < job.Modes[milestone].Switch:
			job.Modes[milestone].Machine, job.Modes[milestone].Switch = machine, mode.Switch
		}
	}
}

// Changeover returns the time and the cost of changing a lane from one family to another.
func (m *Model) Changeover(lane, from, to int) (problem.Time, problem.Cost) {
	if from == NoFamily || lane >= m.Factory.Base().MachineCount() {
		return 0, 0
	}
	time, cost := m.Factory.Changeover(problem.Machine(lane), m.Families[from], m.Families[to])
	if m.costless {
		return time, 0
	}
	return time, cost
}

// Costless returns the model in which every sound plan costs 0.
func (m *Model) Costless() *Model {
	free := *m
	free.Jobs, free.costless = slices.Clone(m.Jobs), true
	for j := range free.Jobs {
		job := &free.Jobs[j]
		job.Alpha, job.Beta, job.Move, job.Modes = 0, 0, 0, slices.Clone(job.Modes)
		for i := range job.Modes {
			job.Modes[i].Job, job.Modes[i].Switch = job, 0
		}
	}
	return &free
}

// IsCostless reports whether Costless made the model, so that any bound above 0 shows that there is no plan.
func (m *Model) IsCostless() bool { return m.costless }

// Plan returns the plan that runs each job in a mode from a start.
func Plan(modes []*Mode, starts []problem.Time) problem.Plan {
	plan := problem.Plan{Schedule: make(problem.Schedule, len(modes)), Machines: make([]problem.Machine, len(modes))}
	for j, mode := range modes {
		plan.Schedule[j], plan.Machines[j] = problem.Slot{Job: j, Start: mode.RealStart(starts[j])}, mode.Machine
	}
	return plan
}
