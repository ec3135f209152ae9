package problem

import (
	"fmt"
	"slices"
)

// Pause closes one machine or all from From to To. Unlike a [Break], it lets a job stop and go on afterwards. Pauses
// may overlap each other and breaks, and one of no length closes nothing.
type Pause struct {
	From, To Time
	Machine  Machine // or AllMachines
}

// Closes reports whether the pause takes any time from a machine.
func (p Pause) Closes(m Machine) bool { return Break(p).Stops(m) }

// Predecessor is a job that must have ended, at least Wait before, when another starts. Pauses do not stop the wait.
type Predecessor struct {
	Job  int // index in Shop.Jobs
	Wait Time
}

// Placement is a job's machine and start in some plan.
type Placement struct {
	Machine Machine
	Start   Time
}

// Factory is a [Shop] with the rules of a real works: pauses, changeovers, deadlines, pins, precedence, and the cost of
// departing from a previous plan. They mix freely. Make one with [NewFactory], add rules, and call Validate.
//
// A job starts at a moment at which its machine is open, and ends when its last unit of work is done. No break may lie
// between the two, even within a pause. A job whose length on its machine is 0 is a milestone: it takes no machine time,
// has no changeover and may fall at any moment, but keeps its other rules.
//
// A plan costs what its jobs pay for ending early or late, plus its changeovers and moves. Deadlines and pins may leave
// a factory with no plan at all.
type Factory struct {
	shop        *Shop
	jobs        []jobRules // empty until a job has a rule
	pauses      []Pause
	changeovers changeoverTable
	mounted     []Family // empty until a machine has one
	moveCost    Weight
	switchCost  Cost
	misuse      error // the first call that named no job or machine of the shop
}

type jobRules struct {
	family                           Family
	predecessors                     []Predecessor
	deadline, pin                    Time
	previous                         Placement
	hasDeadline, hasPin, hasPrevious bool
}

// NewFactory returns a factory with the jobs, machines and breaks of a shop, and no rule yet. It keeps the shop, whose
// numbers of jobs and machines must not change afterwards.
func NewFactory(shop *Shop) *Factory { return &Factory{shop: shop} }

// Base returns the shop that the factory was made from. It has the jobs, machines and breaks, but is not the whole
// problem: see Shop and Relaxation.
func (f *Factory) Base() *Shop { return f.shop }

// Shop returns the shop that has the same plans and costs, or false if the factory uses a rule.
func (f *Factory) Shop() (*Shop, bool) {
	if f.Rules() != 0 {
		return nil, false
	}
	return f.shop, true
}

// Clone returns a factory with the same Base, whose rules can change apart from those of f.
func (f *Factory) Clone() *Factory {
	clone := *f
	clone.jobs, clone.pauses, clone.mounted = slices.Clone(f.jobs), slices.Clone(f.pauses), slices.Clone(f.mounted)
	for j := range clone.jobs {
		clone.jobs[j].predecessors = slices.Clip(clone.jobs[j].predecessors)
	}
	clone.changeovers = f.changeovers.clone()
	return &clone
}

// WithBase returns a Clone that has another shop, with as many jobs and machines, as its Base.
func (f *Factory) WithBase(shop *Shop) *Factory {
	clone := f.Clone()
	clone.shop = shop
	return clone
}

// edit returns the rules of job j, to be changed. Validate reports a job that does not exist.
func (f *Factory) edit(j int) *jobRules {
	if f.shop == nil || j < 0 || j >= len(f.shop.Jobs) {
		f.misused("a rule is set for job %d, which does not exist", j+1)
		return &jobRules{}
	}
	if missing := len(f.shop.Jobs) - len(f.jobs); missing > 0 {
		f.jobs = append(f.jobs, make([]jobRules, missing)...)
	}
	return &f.jobs[j]
}

func (f *Factory) misused(format string, number int) {
	if f.misuse == nil {
		f.misuse = fmt.Errorf("%w: "+format, ErrInvalid, number)
	}
}

var noRules jobRules

func (f *Factory) rulesOf(j int) *jobRules {
	if j >= len(f.jobs) {
		return &noRules
	}
	return &f.jobs[j]
}

// AddPause closes a machine, or all, for a time.
func (f *Factory) AddPause(pause Pause) { f.pauses = append(f.pauses, pause) }

// Pauses returns the pauses as they were added. The caller must not change them.
func (f *Factory) Pauses() []Pause { return f.pauses }

// SetDeadline makes job j end by a time, whatever that costs.
func (f *Factory) SetDeadline(j int, deadline Time) {
	job := f.edit(j)
	job.deadline, job.hasDeadline = deadline, true
}

// Deadline returns the time by which job j must end, or false if there is none.
func (f *Factory) Deadline(j int) (Time, bool) {
	return f.rulesOf(j).deadline, f.rulesOf(j).hasDeadline
}

// SetPin makes job j start exactly at a time. Its lengths say on which machines it may.
func (f *Factory) SetPin(j int, start Time) {
	job := f.edit(j)
	job.pin, job.hasPin = start, true
}

// Pin returns the time at which job j must start, or false if there is none.
func (f *Factory) Pin(j int) (Time, bool) { return f.rulesOf(j).pin, f.rulesOf(j).hasPin }

// Free takes the deadline and the pin from job j.
func (f *Factory) Free(j int) {
	job := f.edit(j)
	job.deadline, job.hasDeadline, job.pin, job.hasPin = 0, false, 0, false
}

// AddPredecessor makes job j wait for another.
func (f *Factory) AddPredecessor(j int, predecessor Predecessor) {
	job := f.edit(j)
	job.predecessors = append(job.predecessors, predecessor)
}

// Predecessors returns the jobs that job j waits for, as they were added. The caller must not change them.
func (f *Factory) Predecessors(j int) []Predecessor { return f.rulesOf(j).predecessors }

// SetPrevious says where an earlier plan had job j. See SetMoveCosts.
func (f *Factory) SetPrevious(j int, placement Placement) {
	job := f.edit(j)
	job.previous, job.hasPrevious = placement, true
}

// Previous returns where an earlier plan had job j, or false if it had not.
func (f *Factory) Previous(j int) (Placement, bool) {
	return f.rulesOf(j).previous, f.rulesOf(j).hasPrevious
}

// ForgetPrevious makes job j one that the earlier plan did not have.
func (f *Factory) ForgetPrevious(j int) {
	job := f.edit(j)
	job.previous, job.hasPrevious = Placement{}, false
}

// SetMoveCosts prices departures from the previous plan. A job that was in it pays move for each unit by which its
// start differs, and switching if it is on another machine.
func (f *Factory) SetMoveCosts(move Weight, switching Cost) {
	f.moveCost, f.switchCost = move, switching
}

// MoveCosts returns what SetMoveCosts was given. Both are 0 until then.
func (f *Factory) MoveCosts() (move Weight, switching Cost) { return f.moveCost, f.switchCost }
