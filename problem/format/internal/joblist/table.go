package joblist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// tableScan is one pass over a table of jobs.
type tableScan struct {
	*collector
	*jobPlan
	table       *table.Table
	labels      []label // among the jobs or below them
	lastLine    int     // of the row before
	rows        int     // of jobs so far
	lists, jobs announcement
	sections
	totals
}

func (c *collector) readTable(t *table.Table) error {
	top, err := t.Top()
	if err != nil {
		return err
	}
	outer := c.settings
	defer func() { c.settings = outer }()
	plan, err := c.planJobs(t, top)
	if err != nil {
		return err
	}
	s := &tableScan{collector: c, jobPlan: plan, table: t}
	if err := s.checkGroups(top); err != nil {
		return err
	}
	if !plan.counted && !plan.source.Has(schema.Instance) {
		c.capacity = min(t.MaxRows, problem.MaxJobs)
	}
	earlier := len(c.drafts)
	row, lastJob := new(table.Row), new(table.Row)
	for index, rows := 0, t.Open(); ; index++ {
		more, err := rows.Next(row)
		before := s.rows
		switch {
		case err != nil:
		case !more:
			c.survey.Reached = s.lastLine
			return s.conclude(earlier, lastJob)
		case index < len(top) && slices.Contains(plan.headings, index):
		case index < plan.start && isCountLike(row):
			s.skip(row, "the row above the table")
		case index < plan.start:
		case plan.counted:
			err = s.readCounted(row)
		default:
			err = s.readRow(row)
		}
		if err != nil {
			c.survey.Reached = s.lastLine
			return err
		}
		if s.lastLine = row.Line; s.rows > before {
			row, lastJob = lastJob, row
		}
	}
}

// skip records that a row is no job.
func (s *tableScan) skip(row *table.Row, what string) {
	s.Note(row.Line, "skipped %s %s", what, message.Quote(row.String()))
	s.survey.Mark(row.Line, survey.Skipped, "it is "+strings.Replace(what, "the ", "a ", 1))
}

// continuesJob reports whether a row only repeats the job above it, whose cells are merged over several rows.
func (s *tableScan) continuesJob(row *table.Row) bool {
	for column, cell := range row.Cells {
		if !cell.Empty() && !cell.Merged && s.source.RoleAt(column) != "-" {
			return false
		}
	}
	return slices.ContainsFunc(s.source.Times(), func(column int) bool { return row.At(column).Merged && !row.At(column).Across })
}

func (s *tableScan) readRow(row *table.Row) error {
	if s.table.Sheet != "" && s.continuesJob(row) {
		s.survey.Mark(row.Line, survey.Skipped, "it belongs to the job above it")
		return nil
	}
	if s.source.Has(schema.Done) && claim.IsDone(row.At(s.source.Layout[schema.Done]).Text) {
		s.Note(row.Line, "left out the job %s, which is done", message.Quote(row.String()))
		s.survey.Mark(row.Line, survey.Skipped, "it is marked as done")
		return nil
	}
	if !s.table.Bare && s.mayBeAside(row) {
		if aside, err := s.skipAside(row); aside || err != nil {
			return err
		}
	}
	if len(s.waiting) > 0 {
		if err := s.takeSections(); err != nil {
			return err
		}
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
	err := s.addRow(s.source, row)
	if err == nil && s.machine.Origin != nil {
		s.current.Assign(s.machine)
	}
	return err
}

// checkWidth catches a separator inside a cell, as in an unquoted 1,5, which would move all later cells.
func (s *tableScan) checkWidth(row *table.Row) error {
	_, end := row.Span()
	separator := s.table.Separator
	switch last := s.width - 1; {
	case end > s.width && s.isBeside(end-1) && (s.isBeside(s.width) || row.At(s.width).Empty()):
	case end > s.width && s.table.Sheet != "" && s.header != nil:
		s.NoteOnce(row.Line, "ignored the cells to the right of the header")
	case end > s.width, separator == ',' && len(row.Cells) > s.width && s.header != nil && s.source.RoleAt(last) == "-" &&
		row.At(last).Numeric() && s.beside == nil:
		return source.Errorf(row.Line, intake.TooManyCells, len(row.Cells), s.width)
	case end < s.width && separator.Aligned():
		return source.Errorf(row.Line, "the row has %d cells and the table has %d", end, s.width)
	}
	return nil
}

// conclude makes the checks that need the whole table, and gives its lists, which follow the earlier ones, the
// settings that came after the header.
func (s *tableScan) conclude(earlier int, lastJob *table.Row) error {
	if s.current == nil {
		if err := s.startList(0); err != nil {
			return err
		}
	}
	if err := cmp.Or(s.concludeSections(), s.checkCounts(), s.checkSuspect()); err != nil {
		return err
	}
	if !s.counted && !s.table.Bare {
		if err := s.checkSilentTotal(lastJob); err != nil {
			return err
		}
	}
	for _, l := range s.labels {
		if (l.setting == assemble.Hours || l.setting == assemble.Unit) && s.rows > 0 {
			return source.Errorf(l.Line, "the %v must stand above the jobs", l.setting)
		}
		for _, d := range s.drafts[earlier:] {
			d.Settings.Add(l.setting, l.Entry)
		}
	}
	return nil
}

// cell names a cell of the file for --cell. The column counts from 0.
func (s *tableScan) cell(line, column int) string {
	if s.Turned {
		line, column = column+1, line-1
	}
	return table.Letters(column) + strconv.Itoa(line)
}

// leaveOut is the answer that empties a row of the table.
func (s *tableScan) leaveOut(row *table.Row, label string) message.Choice {
	first, end := (&table.Row{Cells: s.ownCells(row)}).Span()
	cells := s.cell(row.Line, first)
	if end-first > 1 {
		cells += ":" + s.cell(row.Line, end-1)
	}
	return message.Choice{Label: label, Flags: []string{"--cell", cells + "="}}
}
