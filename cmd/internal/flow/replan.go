package flow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// ReplanTopic is the heading in help of the settings for a previous plan.
const ReplanTopic = "The day after"

// Replan ties tasks to a previous plan.
type Replan struct {
	// Previous is any plan that Verify reads, or nil. No setting here fills it.
	Previous *File

	frozenUntil, moveCost, switchCost string
	floor                             floor
	reading                           format.Options
	solutions                         []format.Solution // of Previous, once it is read
}

// Previous is the plan that a task is to stay near.
type Previous struct {
	Plan     problem.Plan // of the jobs that it had, unless they are Stranded
	Stranded []int        // jobs whose machine is gone
	Gone     []string     // jobs that the task no longer has

	frozen []int
	slid   map[int]bool // the frozen jobs that could not keep their start
}

func (f *Replan) settings() setting.List {
	text := func(target *string, placeholder string) setting.Value {
		return setting.One(target, placeholder, setting.NotBlank)
	}
	return slices.Concat(setting.Under(ReplanTopic, setting.List{
		{Name: "frozen-until", Value: text(&f.frozenUntil, "WHEN"), Usage: `jobs that were to start before then stay put: 8h or "2027-03-02 14:00"`},
		{Name: "move-cost", Value: text(&f.moveCost, "X").Numeric(), Usage: "the price of moving a job's start from the previous plan, such as 5/h (default 0)"},
		{Name: "switch-cost", Value: text(&f.switchCost, "X").Numeric(), Usage: "the price of moving a job to another machine (default 0)"},
	}, f.floor.settings()), setting.Under("Reading the previous plan", readingSettings(&f.reading, "previous-", " of that plan"), setting.List{
		{Name: "previous-job-ids", Value: jobIDs(&f.reading), Usage: "how that plan refers to jobs: name, from0 or from1"},
	}))
}

func jobIDs(options *format.Options) setting.Value {
	return setting.One(&options.JobIDs, "HOW", setting.Among("way to name jobs", format.ByName, format.FromZero, format.FromOne))
}

// ownFlags puts the flags for the previous plan in place of those that the reader of schedules advises.
var ownFlags = strings.NewReplacer("--schedule-", "--previous-", "--job-ids", "--previous-job-ids")

// apply returns the task with its previous plan, the prices on leaving that, and its frozen jobs.
func (f *Replan) apply(l Listener, t Task) (Task, error) {
	t, err := f.floor.apply(l, t)
	if err != nil || f.Previous == nil && f.frozenUntil+f.moveCost+f.switchCost == "" {
		return t, err
	}
	factory, previous, err := f.recall(l, t)
	if err != nil {
		return t, err
	}
	if f.moveCost+f.switchCost != "" {
		if factory, err = t.Source.list.WithMoveCosts(factory, f.moveCost, f.switchCost); err != nil {
			return t, err
		}
	}
	t = t.with(factory, priced(factory.Factory, previous.Plan))
	if err := t.Factory.Validate(); err != nil {
		return t, t.Explain(fmt.Errorf("with the previous plan: %w", err))
	}
	if t.Previous = previous; f.frozenUntil == "" || len(previous.Plan.Schedule) == 0 {
		return t, nil
	}
	until, err := t.Source.list.FrozenUntil(t.Factory, f.frozenUntil)
	if err != nil {
		return t, err
	}
	frozen, err := solver.Freeze(t.Factory.Factory, previous.Plan, until)
	if err != nil {
		return t, t.Explain(err)
	}
	t = t.with(t.Factory, frozen.Factory)
	previous.frozen, previous.slid = frozen.Jobs, map[int]bool{}
	for _, j := range frozen.Slid {
		previous.slid[j] = true
	}
	t.noteFrozen(l, frozen, until)
	return t, nil
}

// with returns the task for another problem, which has the units and names of a factory.
func (t Task) with(named *format.Factory, rules *problem.Factory) Task {
	t.Factory = new(*named)
	t.Factory.Factory = rules
	t.Shop, t.Rules = t.Factory.BaseShop(), rules.Rules()
	return t
}

// priced makes a plan the factory's previous one, if leaving it has a price. If not, a shop stays a shop.
func priced(f *problem.Factory, plan problem.Plan) *problem.Factory {
	f = f.Clone()
	for j := range f.Base().Jobs {
		if _, has := f.Previous(j); has {
			f.ForgetPrevious(j)
		}
	}
	if move, switching := f.MoveCosts(); move == 0 && switching == 0 {
		return f
	}
	for _, slot := range plan.Schedule {
		if pin, pinned := f.Pin(slot.Job); pinned && slot.Start < 0 {
			slot.Start = pin // it is under way, and has not moved
		}
		f.SetPrevious(slot.Job, problem.Placement{Machine: plan.MachineOf(slot.Job), Start: slot.Start})
	}
	return f
}

// recall returns the previous plan, and the task's factory on a grid of time that holds it.
func (f *Replan) recall(l Listener, t Task) (*format.Factory, *Previous, error) {
	if f.Previous == nil {
		own := problem.Plan{Machines: make([]problem.Machine, len(t.Jobs))}
		for j := range t.Jobs {
			if at, has := t.Factory.Previous(j); has {
				own.Schedule, own.Machines[j] = append(own.Schedule, problem.Slot{Job: j, Start: at.Start}), at.Machine
			}
		}
		if own.Schedule == nil {
			return nil, nil, errors.New("--frozen-until, --move-cost and --switch-cost need a plan to keep to; pass it with --previous")
		}
		return t.Factory, &Previous{Plan: own}, nil
	}
	reworded := Listener{Note: func(text string) { l.notef("%s", ownFlags.Replace(text)) }}
	found, err := f.find(reworded, t)
	if err != nil {
		if text := ownFlags.Replace(err.Error()); text != err.Error() {
			err = errors.New(text)
		}
		return nil, nil, err
	}
	reworded.notes(found.Notes)
	if !found.Timed {
		if found.Plan, err = timeOrder(found.Factory.Factory, found.Plan); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", f.Previous.Name, err)
		}
		l.notef("%s: there are no times, so each machine is taken to run its jobs in order, at the best times for that order", f.Previous.Name)
	}
	previous := &Previous{Plan: found.Plan, Stranded: found.Stranded, Gone: found.GoneJobs}
	noteJobs := func(count int, one, more string, name func(int) string) {
		if count > 0 {
			l.notef("%s: %s %s", f.Previous.Name, listInWords(count, "jobs", name), pick(count, one, more, more))
		}
	}
	fresh := previous.newJobs(len(t.Jobs))
	noteJobs(len(fresh), "is new", "are new", func(i int) string { return t.JobName(fresh[i]) })
	noteJobs(len(found.GoneJobs), "is no longer to be planned", "are no longer to be planned", func(i int) string { return found.GoneJobs[i] })
	if gone := found.GoneMachines; len(gone) > 0 {
		text := pick(len(gone), "the machine ", "the machines ", "the machines ") +
			listInWords(len(gone), "machines", func(i int) string { return gone[i] }) + pick(len(gone), " is", " are", " are") + " no longer there"
		if stranded := found.Stranded; len(stranded) > 0 {
			text += ", so " + listInWords(len(stranded), "jobs", func(i int) string { return t.JobName(stranded[i]) }) + " must move"
		}
		l.notef("%s: %s", f.Previous.Name, text)
	}
	return found.Factory, previous, nil
}

// find picks the task's own plan from a file that may hold a batch.
func (f *Replan) find(l Listener, t Task) (_ *format.Previous, err error) {
	if f.solutions == nil {
		if f.solutions, err = readSolutions(l, *f.Previous, f.reading); err != nil {
			return nil, err
		}
	}
	var fitting []*format.Solution
	for i := range f.solutions {
		if s := &f.solutions[i]; len(f.solutions) == 1 || cmp.Or(s.Number, i+1) == t.Source.Number {
			fitting = append(fitting, s)
		}
	}
	if len(fitting) > 1 {
		fitting = slices.DeleteFunc(fitting, func(s *format.Solution) bool {
			stated, err := t.Source.task(s.FactoryOf(t.Source.list))
			return err != nil || stated.dueKey() != t.dueKey()
		})
	}
	if len(fitting) != 1 {
		return nil, fmt.Errorf("%s holds %d plans, and %d of them are for %s; --previous needs exactly one", f.Previous.Name, len(f.solutions), len(fitting), t.Title())
	}
	return fitting[0].Recall(t.Factory)
}

// timeOrder gives the best starts to the jobs of a bare order, as if there were no others.
func timeOrder(f *problem.Factory, order problem.Plan) (problem.Plan, error) {
	shop, sequences, listed := f.Base(), make([][]int, f.Base().MachineCount()), map[int]bool{}
	for _, slot := range order.Schedule {
		if m := order.MachineOf(slot.Job); shop.Length(slot.Job, m) != problem.Barred {
			sequences[m], listed[slot.Job] = append(sequences[m], slot.Job), true
		}
	}
	if f.Rules() == 0 {
		plan, _ := timing.Best(shop, sequences)
		return problem.Plan{Schedule: plan.Schedule, Machines: order.Machines}, nil
	}
	part := sketch.Of(f)
	for j := range shop.Jobs {
		if part.Rules[j].Previous = nil; !listed[j] {
			if part.Jobs[j], sequences[0] = (problem.Job{}), append(sequences[0], j); len(part.Terms) > 0 {
				part.Terms[j] = problem.Terms{}
			}
			part.Rules[j].Deadline, part.Rules[j].Pin = nil, nil
		}
	}
	timed, err := solver.TimeSequences(context.Background(), part.Build(), sequences, solver.TimingOptions{})
	if errors.Is(err, solver.ErrCannotRun) {
		for j := range part.Rules {
			part.Rules[j].Deadline, part.Rules[j].Pin = nil, nil
		}
		timed, err = solver.TimeSequences(context.Background(), part.Build(), sequences, solver.TimingOptions{})
	}
	timed.Plan.Schedule = slices.DeleteFunc(timed.Plan.Schedule, func(slot problem.Slot) bool { return !listed[slot.Job] })
	return timed.Plan, err
}

func (t Task) noteFrozen(l Listener, frozen solver.Frozen, until problem.Time) {
	l.notef("%s: froze %s planned to start before %s", t.Source.Title(), termtext.Count(len(frozen.Jobs), "job"), t.StartAt(until))
	if slid := frozen.Slid; len(slid) > 0 {
		l.notef("%s: frozen work cannot start as planned, so it keeps its machine and order and slides: %s", t.Source.Title(), listInWords(len(slid), "jobs", func(i int) string {
			pin, _ := t.Factory.Pin(slid[i])
			return t.JobName(slid[i]) + " to " + t.StartAt(pin)
		}))
	}
	if loose := frozen.Loose; len(loose) > 0 {
		l.notef("%s: did not freeze %s, whose machine or fixed start has changed", t.Source.Title(), listInWords(len(loose), "jobs", func(i int) string { return t.JobName(loose[i]) }))
	}
}
