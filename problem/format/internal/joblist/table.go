package joblist

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// tableScan is one pass over a table of jobs.
type tableScan struct {
	*collector
	*jobPlan
	table    *table.Table
	dues     []labelledDue // from rows like "Due date, 22"
	lastLine int           // of the row before
	rows     int           // of jobs so far
	footer   table.Row     // free text below a gap, which no job may follow
	// What the counts announce.
	lists, jobs announcement
}

type announcement struct{ count, line int }

type labelledDue struct {
	cell table.Cell
	line int
}

func (c *collector) readTable(t *table.Table) error {
	top, err := t.Top()
	if err != nil {
		return err
	}
	plan, err := c.planJobs(t, top)
	if err != nil {
		return err
	}
	s := &tableScan{collector: c, jobPlan: plan, table: t}
	if !plan.counted && !plan.layout.Has(heading.Instance) {
		c.capacity = min(t.MaxRows, problem.MaxJobs)
	}
	earlier := len(c.drafts)
	var row table.Row
	for index, rows := 0, t.Open(); ; index++ {
		more, err := rows.Next(&row)
		switch {
		case err != nil:
		case !more:
			return s.conclude(earlier)
		case index < len(top) && &top[index] == plan.header:
		case index < plan.start:
			s.skipTitle(&row)
		case plan.counted:
			err = s.readCounted(&row)
		default:
			err = s.readRow(&row)
		}
		if err != nil {
			return err
		}
		s.lastLine = row.Line
	}
}

func (s *tableScan) readRow(row *table.Row) error {
	if !s.table.Bare && s.mayBeAside(row) {
		if aside, err := s.skipAside(row); aside || err != nil {
			return err
		}
	}
	if s.footer.Line != 0 {
		return source.Errorf(s.footer.Line, "%s stands among the jobs but has no length", message.Quote(s.footer.String()))
	}
	if len(row.Cells) != s.width {
		if err := s.checkWidth(row); err != nil {
			return err
		}
	}
	if row.Hidden {
		s.NoteOnce(row.Line, "hidden rows count as jobs too; delete those that should not")
	}
	s.rows++
	return s.addRow(&s.layout, row)
}

// checkWidth catches a separator inside a cell, as in an unquoted 1,5, which would move all later cells.
func (s *tableScan) checkWidth(row *table.Row) error {
	_, end := row.Span()
	separator := s.table.Separator
	switch last := s.width - 1; {
	case end > s.width && s.table.Sheet != "" && s.header != nil:
		s.NoteOnce(row.Line, "ignored the cells to the right of the header")
	case end > s.width, separator == ',' && len(row.Cells) > s.width && s.layout.RoleOf(last) == heading.None &&
		row.At(last).Numeric() && s.header != nil:
		return source.Errorf(row.Line, intake.TooManyCells, len(row.Cells), s.width)
	case end < s.width && separator.Aligned():
		return source.Errorf(row.Line, "the row has %d cells and the table has %d", end, s.width)
	}
	return nil
}

func (s *tableScan) readCounted(row *table.Row) error {
	expecting := s.jobs.line != 0 && len(s.current.Jobs) < s.jobs.count
	switch {
	case len(row.Cells) >= 3 && row.Cells[2].Text != "" && expecting, s.width == 1 && expecting:
		return s.readRow(row)
	case !s.isCount(row):
		if s.jobs.line == 0 {
			return source.Errorf(row.Line, "the number of jobs should come first")
		}
		err := s.readRow(row)
		if err == nil && len(s.current.Jobs) > s.jobs.count {
			err = source.Errorf(row.Line, "there are more jobs than the %d that line %d announces", s.jobs.count, s.jobs.line)
		}
		return err
	case expecting:
		return source.Errorf(row.Line, "%s is too short for a job, and line %d announces %d jobs but %d came before it",
			message.Quote(row.String()), s.jobs.line, s.jobs.count, len(s.current.Jobs))
	}
	first, end := row.Span()
	if s.batch && s.lists.line == 0 && end-first == 1 {
		count, err := readCount(row.Cells[first], row.Line, "instances", intake.MaxLists)
		s.lists = announcement{count, row.Line}
		return err
	}
	if s.lists.line != 0 && len(s.drafts) == s.lists.count || s.lists.line == 0 && s.jobs.line != 0 && row.Cells[first].Text == "0" {
		return source.Errorf(row.Line, "%s follows the last of the announced jobs", message.Quote(row.String()))
	}
	count, err := readCount(row.Cells[first], row.Line, "jobs", problem.MaxJobs)
	if err != nil {
		return err
	}
	s.jobs, s.capacity = announcement{count, row.Line}, min(count, s.table.MaxRows)
	if err := s.startList(row.Line); err != nil {
		return err
	}
	if end-first == 2 {
		s.NoteOnce(row.Line, "took the number after the count of jobs as the due date")
		s.setDue(s.current, row.Cells[first+1], row.Line)
	}
	return nil
}

// conclude checks the counts, and gives the table's lists, which follow the earlier ones, their due dates.
func (s *tableScan) conclude(earlier int) error {
	if s.current == nil {
		if err := s.startList(0); err != nil {
			return err
		}
	}
	jobs := s.current.Jobs
	switch {
	case len(jobs) < s.jobs.count:
		return source.Errorf(s.jobs.line, "%d jobs are announced here, but the file ends after %d", s.jobs.count, len(jobs))
	case s.lists.line != 0 && len(s.drafts) != s.lists.count:
		return source.Errorf(s.lists.line, "%d instances are announced here, but the file ends after %d", s.lists.count, len(s.drafts))
	case s.header == nil && s.width-s.left == 1 && !s.table.Bare && !s.Choice.Given() && len(jobs) > 1 &&
		(s.current.countsRest(0) || s.current.countsRest(1) && s.current.Scale.Time(jobs[0].Length).String() == "1"):
		return source.Errorf(int(s.current.lines[0]), "the first numbers could be counts or lengths; pass --columns length "+
			"if all are lengths, or put the heading \"length\" below the count")
	}
	if !s.counted && !s.table.Bare {
		s.noteSilentTotal()
	}
	if s.footer.Line != 0 {
		s.Note(s.footer.Line, "skipped the text below the table: %s", message.Quote(s.footer.String()))
	}
	for _, d := range s.drafts[earlier:] {
		for _, due := range s.dues {
			s.setDue(d, due.cell, due.line)
		}
		if s.header != nil {
			s.checkDueUnit(d, s.header.Line, intake.TitlesOf(s.header), &s.layout)
		}
		if cap(d.Jobs) > 2*len(d.Jobs) {
			d.Jobs = slices.Clone(d.Jobs)
		}
	}
	return nil
}

func (c *collector) checkDueUnit(d *draft, line int, titles []string, layout *heading.Layout) {
	if own, due := unitAt(titles, layout[heading.Length]), unitAt(titles, layout[heading.Due]); clash(own, due) && d.DueDateFault == nil {
		c.rejectDue(d, line, fmt.Errorf("the due date is in %s and the lengths are in %s", due, own))
	}
}

// countsRest reports whether the length of job j equals the number of jobs after it.
func (d *draft) countsRest(j int) bool {
	return d.Scale.Time(d.Jobs[j].Length) == number.Value{Units: int64(len(d.Jobs) - 1 - j)}
}
