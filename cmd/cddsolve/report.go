package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// On a terminal, a schedule of more than longSchedule jobs shows only its ends and the jobs around the due date, so
// that the result above it stays in sight.
const (
	longSchedule = 100
	excerptJobs  = 5
)

// writeReport shows one result to a person.
func writeReport(w io.Writer, s flow.Solved, abridge bool) error {
	status := "optimal (proved)"
	if s.Status != solver.Optimal {
		status = fmt.Sprintf("%s (not proved: %s)", s.Status, flow.StopCause(s.StopReason))
	}
	bound := s.BoundText()
	if s.Relaxed {
		bound += " (root relaxation)"
	}
	if s.ShownGap() > 0 {
		bound += ", gap " + termtext.Percent(s.ShownGap())
	}
	_, err := fmt.Fprintf(w, "Status    %s\nCost      %v\nBound     %s\nTime      %s\nMethod    %s\nJobs      %d\nDue date  %v\n",
		status, s.Scale.Cost(s.Objective), bound, termtext.Duration(s.Elapsed), s.Method, len(s.Jobs), s.Due())
	if err != nil || len(s.Jobs) == 0 {
		return err
	}
	fmt.Fprintln(w)
	return writeSchedule(w, s, abridge && len(s.Jobs) > longSchedule)
}

func writeSchedule(w io.Writer, s flow.Solved, abridge bool) error {
	atDueDate := slices.IndexFunc(s.Schedule, func(slot problem.Slot) bool { return s.Outcome(slot).End >= s.DueDate })
	shown := func(k int) bool {
		return !abridge || k < excerptJobs || k >= len(s.Schedule)-excerptJobs || max(k-atDueDate, atDueDate-k) <= excerptJobs
	}
	rows := func(yield func([]string) bool) {
		for k, slot := range s.Schedule {
			if shown(k) && !yield(row(s, slot)) || !shown(k) && shown(k-1) && !yield([]string{"..."}) {
				return
			}
		}
	}
	table := termtext.NewTable(termtext.Left("Job"), termtext.Right("Start"), termtext.Right("End"),
		termtext.Right("Early"), termtext.Right("Late"), termtext.Right("Cost"), termtext.Left(""))
	if err := table.WriteAll(w, rows); err != nil || !abridge {
		return err
	}
	_, err := fmt.Fprintln(w, "\nFor every job, use --output or --json, or redirect the output.")
	return err
}

func row(s flow.Solved, slot problem.Slot) []string {
	outcome := s.Outcome(slot)
	remark := ""
	if outcome.End == s.DueDate {
		remark = "on time"
	} else if slot.Start < s.DueDate && outcome.End > s.DueDate {
		remark = "straddles the due date"
	}
	time := func(t problem.Time) string { return s.Scale.Time(t).String() }
	return []string{
		s.Label(slot.Job), time(slot.Start), time(outcome.End), time(outcome.Earliness), time(outcome.Tardiness),
		s.Scale.Cost(outcome.Cost).String(), remark,
	}
}

// summary shows a batch to a person, one line for each result.
type summary struct {
	table      *termtext.Table
	namesFiles bool
}

// newSummary sizes the columns from the tasks, since each line is written before the next result is known.
func newSummary(tasks []flow.Task) *summary {
	columns := []termtext.Column{
		termtext.Right("Instance"), termtext.Right("Jobs"), termtext.Right("Due date"), termtext.Left("Status"),
		termtext.Right("Cost"), termtext.Right("Bound"), termtext.Right("Gap"), termtext.Right("Time"), termtext.Left("Method"),
		termtext.Left(""),
	}
	s := &summary{namesFiles: slices.ContainsFunc(tasks, func(t flow.Task) bool { return t.Source.File != tasks[0].Source.File })}
	if s.namesFiles {
		columns = slices.Insert(columns, 0, termtext.Left("File"))
	}
	s.table = termtext.NewTable(columns...)
	for _, t := range tasks {
		var weight problem.Weight
		for j := range t.Jobs {
			weight += max(t.Jobs[j].Alpha, t.Jobs[j].Beta)
		}
		dearest := t.Scale.Cost(problem.Cost(weight)*problem.Cost(t.TotalLength()) | 1).String()
		s.table.Fit(s.cells(t, string(solver.Feasible), dearest, dearest, "100.00%", "100.0 ms", "convex"))
	}
	return s
}

func (s *summary) cells(t flow.Task, outcome ...string) []string {
	cells := append([]string{t.Source.File, strconv.Itoa(t.Source.Number), strconv.Itoa(len(t.Jobs)), t.Due().String()}, outcome...)
	if !s.namesFiles {
		return cells[1:]
	}
	return cells
}

func (s *summary) write(w io.Writer, r flow.Solved) error {
	remark := ""
	if r.Status != solver.Optimal {
		remark = "(" + flow.StopCause(r.StopReason) + ")"
	}
	return s.table.Stream(w, s.cells(r.Task, string(r.Status), r.Scale.Cost(r.Objective).String(), r.BoundText(),
		termtext.Percent(r.ShownGap()), termtext.Duration(r.Elapsed), r.Method, remark))
}
