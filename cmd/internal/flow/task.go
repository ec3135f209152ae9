package flow

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

// Source is one job list of one file.
type Source struct {
	File    string
	Number  int    // in the file, from 1
	Summary string // which columns and units were used, or ""

	list     format.FactoryList
	alone    bool // the file holds no other
	columns  []format.Column
	finished []string // the jobs and orders of which something is left out as done
}

// Title names the job list in a message.
func (s *Source) Title() string {
	if s.alone {
		return s.File
	}
	return fmt.Sprintf("%s, instance %d", s.File, s.Number)
}

// DueAt returns the task that has one due date or window for all jobs, given as for --due-date.
func (s *Source) DueAt(date string) (Task, error) {
	return s.task(s.list.WithDueDate(date))
}

func (s *Source) task(factory *format.Factory, err error) (Task, error) {
	if err != nil {
		return Task{Source: s}, err
	}
	return Task{Shop: factory.BaseShop(), Factory: factory, Rules: factory.Rules(), Source: s}, nil
}

// Task is one job list with its due dates.
type Task struct {
	// Shop has the jobs, machines and units. It is the whole problem only if there are no Rules.
	*format.Shop
	Factory *format.Factory
	Rules   problem.Rules // that Factory uses
	Source  *Source
	// Previous is nil unless Replan gave the task one.
	Previous *Previous

	factor factor // if the due dates came from one
	asked  questions
}

// CommonDue returns the window in which all jobs are due, or false if they differ or some have none.
func (t Task) CommonDue() (problem.Window, bool) {
	if t.Rules == 0 {
		return t.Shop.CommonDue()
	}
	return t.Factory.CommonDue()
}

// Dated reports whether job j has a due date.
func (t Task) Dated(j int) bool { return t.Rules == 0 || t.Factory.Dated(j) }

// Title names the task in a message.
func (t Task) Title() string {
	window, common := t.CommonDue()
	switch {
	case !common:
		return t.Source.Title()
	case window.From == window.To:
		return t.Source.Title() + ", due date " + t.Window(window)
	}
	return t.Source.Title() + ", due window " + t.Window(window)
}

// DueFactor returns the factor from which the due dates came, or nil. Only a window has a to.
func (t Task) DueFactor() (from, to *format.Decimal) { return t.factor.from, t.factor.to }

// HasUnits reports whether the task's numbers have a unit of time or a currency. A task without either is worded
// in bare digits, as a researcher would write them.
func (t Task) HasUnits() bool {
	return t.Units.TimeUnit() != "" || t.Units.Currency() != ""
}

// IsBare reports whether the task is the plain problem, and has no units.
func (t Task) IsBare() bool {
	_, plain := t.Plain()
	return plain && t.Rules == 0 && !t.HasUnits()
}

// Particulars returns the planner's own columns that say what a job is, such as its order, customer and quantity. Those
// that only served to work out the plan are left out.
func (t Task) Particulars() []format.OwnColumn { return t.ownColumns("-", "quantity") }

func (t Task) ownColumns(roles ...string) []format.OwnColumn {
	return slices.DeleteFunc(t.OwnColumns(), func(own format.OwnColumn) bool {
		return !slices.ContainsFunc(t.Source.columns, func(read format.Column) bool {
			return read.Heading == own.Heading && slices.Contains(roles, read.Role)
		})
	})
}

// checkCovered refuses a sound plan that ends where the machines' hours are no longer laid out.
func (t Task) checkCovered(plan problem.Plan) error {
	if len(plan.Schedule) == 0 || t.Rules&problem.Pauses == 0 {
		return nil
	}
	account, err := verify.NewFactoryChecker(t.Factory.Factory).Account(plan)
	for j := 0; err == nil && j < len(account.Jobs); j++ {
		if end := account.Jobs[j].End; !t.Units.Covers(end) {
			return fmt.Errorf("the plan ends %q on %s, so far beyond the dates and the work of the list that the machines' hours are not laid out there",
				t.Label(j), t.EndAt(end))
		}
	}
	return err
}

// Explain puts the task's name before an error about it, and gives the values that it quotes in the user's units.
func (t Task) Explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", t.Title(), measured.In(t, err))
}

// Steps returns what one of the solver's units of time and of cost is in the user's, exactly, and whether either differs
// from 1.
func (t Task) Steps() (time, cost string, scaled bool) {
	timeSteps, weightSteps := t.Units.Steps()
	step := big.NewRat(1, timeSteps)
	return fraction(step), fraction(new(big.Rat).Mul(step, big.NewRat(1, weightSteps))), timeSteps != 1 || weightSteps != 1
}

// fraction gives a decimal if there is an exact one, and else a ratio.
func fraction(r *big.Rat) string {
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return r.String()
}

// dueKey tells the tasks of one job list apart, in the numbers that results give: "22", "9..11", or "" where the jobs
// have their own due dates.
func (t Task) dueKey() string { return t.dueIn("") }

// dueFlag is dueKey as --due-date takes it, where a bare number might be in another unit.
func (t Task) dueFlag() string { return t.dueIn(t.Units.TimeUnit()) }

func (t Task) dueIn(unit string) string {
	window, common := t.CommonDue()
	if !common {
		return ""
	}
	if window.From == window.To {
		return t.Units.Time(window.To).String() + unit
	}
	return fmt.Sprintf("%v%s..%v%s", t.Units.Time(window.From), unit, t.Units.Time(window.To), unit)
}
