package report

import (
	"cmp"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

// An abridged schedule is one of more than longSchedule jobs. It shows excerptJobs at each end, and to each side of a
// common due date.
const (
	longSchedule = 100
	excerptJobs  = 5
)

// run is one job of a plan, or the changeover before it.
type run struct {
	problem.Slot
	problem.Outcome
	machine    problem.Machine
	changeover bool
}

// column is one column of a schedule's table.
type column struct {
	termtext.Column
	cell func(run) string
}

// schedule is a plan as a table: machine by machine, each in order of time.
type schedule struct {
	flow.Solved
	plan      problem.Plan
	account   *verify.Account // of a factory
	changes   *format.Changes
	commonDue bool
	bare      bool // IsBare, which looks at every job
}

func newSchedule(s flow.Solved) schedule {
	plan := s.Shown()
	if s.MachineCount() > 1 {
		plan.Schedule = slices.Clone(plan.Schedule)
		slices.SortStableFunc(plan.Schedule, func(a, b problem.Slot) int { return cmp.Compare(plan.MachineOf(a.Job), plan.MachineOf(b.Job)) })
	}
	_, common := s.CommonDue()
	return schedule{s, plan, s.Account(), s.Changes(), common, s.IsBare()}
}

func (s schedule) run(slot problem.Slot) run {
	machine := s.plan.MachineOf(slot.Job)
	if s.account == nil {
		return run{Slot: slot, Outcome: s.Outcome(slot, machine), machine: machine}
	}
	r := run{Slot: slot, Outcome: s.account.Jobs[slot.Job].Outcome, machine: machine}
	if !s.Dated(slot.Job) {
		r.Earliness, r.Tardiness = 0, 0
	}
	return r
}

func (s schedule) write(w io.Writer, abridge bool) error {
	slots, columns := s.plan.Schedule, s.columns()
	atDueDate := 0
	if s.commonDue && s.MachineCount() == 1 {
		atDueDate = slices.IndexFunc(slots, func(slot problem.Slot) bool { return s.run(slot).Earliness == 0 })
	}
	shown := func(k int) bool {
		return !abridge || k < excerptJobs || k >= len(slots)-excerptJobs || max(k-atDueDate, atDueDate-k) <= excerptJobs
	}
	rows := func(yield func([]string) bool) {
		cells := make([]string, len(columns))
		for k, slot := range slots {
			if !shown(k) {
				if shown(k-1) && !yield([]string{"..."}) {
					return
				}
				continue
			}
			for r := range s.runs(slot) {
				for i := range columns {
					cells[i] = columns[i].cell(r)
				}
				if !yield(cells) {
					return
				}
			}
		}
	}
	heads := make([]termtext.Column, len(columns))
	for i := range columns {
		heads[i] = columns[i].Column
	}
	if err := termtext.NewTable(heads...).WriteAll(w, rows); err != nil || !abridge {
		return err
	}
	_, err := fmt.Fprintln(w, "\nFor every job, use --output or --json, or redirect the output.")
	return err
}

func (s schedule) columns() []column {
	columns := []column{{termtext.Left("Job"), s.name}}
	columns = append(columns, ofJobs(s.particulars()...)...)
	columns = append(columns, ofJobs(s.ruleColumns()...)...)
	if s.MachineCount() > 1 {
		columns = append(columns, column{termtext.Left("Machine"), func(r run) string { return s.MachineLabel(r.machine) }})
	}
	columns = append(columns, s.moments()...)
	columns = append(columns, s.ofDatedJobs(
		s.figures("Early", s.Units.TimeUnit(), func(r run) format.Decimal { return s.Units.Time(r.Earliness) }),
		s.figures("Late", s.Units.TimeUnit(), func(r run) format.Decimal { return s.Units.Time(r.Tardiness) }))...)
	columns = append(columns, s.figures("Cost", s.Units.Currency(), func(r run) format.Decimal { return s.Units.Cost(r.Cost) }))
	if s.account != nil && s.account.Costs.Moves > 0 {
		move := func(r run) format.Decimal { return s.Units.Cost(s.account.Jobs[r.Job].Move) }
		columns = append(columns, ofJobs(s.figures("Move cost", s.Units.Currency(), move))...)
	}
	return append(columns, column{termtext.Left(""), s.remarks})
}

// particulars returns the first few of the planner's own columns that are short enough for a table.
func (s schedule) particulars() (columns []column) {
	const most, widest = 3, 24
	for _, own := range s.Particulars() {
		wide := slices.ContainsFunc(own.Cells, func(cell string) bool { return termtext.Width(cell) > widest })
		if !s.bare && !wide && len(columns) < most {
			columns = append(columns, column{termtext.Left(own.Heading), func(r run) string { return own.Cells[r.Job] }})
		}
	}
	return columns
}

// moments returns the columns of each job's start and end, and of its due date if that is its own.
func (s schedule) moments() []column {
	var columns []column
	end := func(t problem.Time) string { return s.Figure(s.Units.Time(t).String()) }
	dueHead := termtext.Right(titled("Due", s.Units.TimeUnit()))
	if clock, clocked := s.Units.Clock(); clocked {
		layout := s.dateLayout(clock)
		end = func(t problem.Time) string { return s.ClockTime(clock.Due(t), layout) }
		dueHead = termtext.Left("Due")
		columns = []column{
			{termtext.Left("Start"), func(r run) string { return s.ClockTime(clock.Start(r.Start), layout) }},
			{termtext.Left("End"), func(r run) string {
				if r.End == r.Start { // at closing time, it would end before it starts
					return s.ClockTime(clock.Start(r.Start), layout)
				}
				return s.ClockTime(clock.End(r.End), layout)
			}},
		}
	} else {
		columns = []column{
			s.figures("Start", s.Units.TimeUnit(), func(r run) format.Decimal { return s.Units.Time(r.Start) }),
			s.figures("End", s.Units.TimeUnit(), func(r run) format.Decimal { return s.Units.Time(r.End) }),
		}
	}
	if s.commonDue {
		return columns
	}
	return append(columns, s.ofDatedJobs(column{dueHead, func(r run) string {
		due := s.DueOf(r.Job)
		if due.From == due.To {
			return end(due.To)
		}
		return end(due.From) + ".." + end(due.To)
	}})...)
}

// dateLayout leaves out the year if every date lies within half a year of the start, which the head gives in full.
func (s schedule) dateLayout(clock format.Clock) string {
	const halfYear = 180 * 24 * time.Hour
	far := func(t problem.Time) bool { return clock.End(t).Sub(clock.Start(0)).Abs() > halfYear }
	if slices.ContainsFunc(s.plan.Schedule, func(slot problem.Slot) bool {
		return far(s.run(slot).End) || far(s.DueOf(slot.Job).From) || far(s.DueOf(slot.Job).To)
	}) {
		return "Mon 02 Jan 2006"
	}
	return "Mon 02 Jan"
}

// figures returns a column of numbers. With units they are rounded for reading, all to the same decimal places.
func (s schedule) figures(title, unit string, value func(run) format.Decimal) column {
	head := termtext.Right(titled(title, unit))
	if !s.HasUnits() {
		return column{head, func(r run) string { return value(r).String() }}
	}
	places := 0
	for _, slot := range s.plan.Schedule {
		for r := range s.runs(slot) {
			places = max(places, placesToShow(value(r)))
		}
	}
	if places == 1 && unit != "" && unit == s.Units.Currency() {
		places = 2
	}
	return column{head, func(r run) string {
		exact, _ := new(big.Rat).SetString(value(r).String())
		return s.Figure(exact.FloatString(places))
	}}
}

// placesToShow returns a number's decimal places, but at most two, or as many as show two digits of a small one.
func placesToShow(number format.Decimal) int {
	whole, fraction, _ := strings.Cut(number.String(), ".")
	most := 2
	if whole == "0" {
		most += len(fraction) - len(strings.TrimLeft(fraction, "0"))
	}
	return min(len(fraction), most)
}

func titled(title, unit string) string {
	if unit == "" {
		return title
	}
	return title + " (" + unit + ")"
}

func (s schedule) remark(r run) string {
	switch {
	case r.Earliness == 0 && r.Tardiness == 0:
		return "on time"
	case r.Tardiness > 0 && !s.bare:
		return "late"
	case r.Tardiness > 0 && r.Start < s.DueOf(r.Job).To:
		return "straddles the due date"
	}
	return ""
}
