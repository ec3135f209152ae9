// Package rows tells the jobs of a table from its other rows: comments, settings, sections, counts and totals. It goes
// by the table's layout and the roles of its columns, and hands each job on.
package rows

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Sink takes the jobs of a table.
type Sink interface {
	// Begin starts a list that announces its number of jobs, and perhaps its due date.
	Begin(line, jobs int, due assemble.Entry) error
	// Add takes a job, and the machine of the section in which it stands, if there is one.
	Add(row *table.Row, machine *assemble.Entry) error
}

// Input is what Scan goes by.
type Input struct {
	*intake.Reader
	*layout.Layout
	PenaltiesElsewhere bool // so a job's own cells may lack them
}

// scan is one pass over a table of jobs.
type scan struct {
	Input
	columns *claim.Columns
	lead    int // the first column of the length
	// The columns that each row is tested by, and whether rows are the steps of orders.
	name, late, position int
	stepped              bool
	survey               *survey.Survey
	sink                 Sink

	labels      []layout.Label // among the jobs or below them
	lastLine    int            // of the row before
	lastJob     *table.Row
	rows        int // of jobs so far
	inList      int // of them since the last count
	begun       int // lists
	lists, jobs announcement
	sections
	totals
	adder
}

// Scan hands the jobs to a sink, and returns the settings that stand among them or below them.
func Scan(in Input, columns *claim.Columns, seen *survey.Survey, sink Sink) ([]layout.Label, error) {
	s := &scan{Input: in, columns: columns, lead: columns.Lead(), survey: seen, sink: sink, lastJob: new(table.Row)}
	s.name, s.late, s.position = columns.Layout[schema.Name], columns.Layout[schema.Beta], columns.Layout[schema.InputPosition]
	s.stepped = columns.Has(schema.Order) && s.Header != nil
	if err := cmp.Or(s.checkAbove(), s.checkGroups()); err != nil {
		return nil, err
	}
	defer func() { seen.Reached = s.lastLine }()
	for index, row, rows := 0, new(table.Row), s.Table.Open(); ; index++ {
		more, err := rows.Next(row)
		before := s.rows
		switch {
		case err != nil:
		case !more:
			return s.labels, s.conclude()
		case index < len(s.Top) && slices.Contains(s.Headings, index):
		case index < s.Start && layout.IsCountLike(row):
			s.skip(row, "the row above the table")
		case index < s.Start:
		case s.Counted:
			err = s.readCounted(row)
		default:
			err = s.readRow(row)
		}
		if err != nil {
			return nil, err
		}
		if s.lastLine = row.Line; s.rows > before {
			row, s.lastJob = s.lastJob, row
		} else {
			s.asides = append(s.asides, index)
		}
	}
}

func (s *scan) checkAbove() error {
	needed := append(s.columns.Times(), s.lead, s.columns.Layout[schema.Alpha], s.columns.Layout[schema.Beta])
	for i, row := range s.Top[:s.Start] {
		if !slices.Contains(s.Headings, i) && !slices.ContainsFunc(needed, func(column int) bool { return !claim.IsValue(row.At(column)) }) {
			return source.Errorf(row.Line, "this row looks like a job, but stands above the table's first row")
		}
	}
	return nil
}

// skip records that a row is no job.
func (s *scan) skip(row *table.Row, what string) {
	s.Note(row.Line, "skipped %s %s", what, message.Quote(row.String()))
	s.survey.Mark(row.Line, survey.Skipped, "it is "+strings.Replace(what, "the ", "a ", 1))
}

// continuesJob reports whether a row only repeats the job above it, whose cells are merged over several rows.
func (s *scan) continuesJob(row *table.Row) bool {
	for column, cell := range row.Cells {
		if !cell.Empty() && !cell.Merged && s.columns.RoleAt(column) != "-" {
			return false
		}
	}
	return slices.ContainsFunc(s.columns.Times(), func(column int) bool { return row.At(column).Merged && !row.At(column).Across })
}

func (s *scan) readRow(row *table.Row) error {
	if s.Table.Sheet != "" && s.continuesJob(row) {
		s.survey.Mark(row.Line, survey.Skipped, "it belongs to the job above it")
		return nil
	}
	if !s.Table.Bare && s.mayBeAside(row) && !s.columns.IsFinished(row) {
		if aside, err := s.skipAside(row); aside || err != nil {
			return err
		}
	}
	if len(s.waiting) > 0 {
		if err := s.takeSections(); err != nil {
			return err
		}
	}
	if len(row.Cells) != s.Width {
		if err := s.checkWidth(row); err != nil {
			return err
		}
	}
	if row.Hidden {
		s.NoteOnce(row.Line, "hidden rows count as jobs too; delete those that should not")
	}
	s.rows, s.inList = s.rows+1, s.inList+1
	return s.sink.Add(row, s.machine)
}

// checkWidth catches a separator inside a cell, as in an unquoted 1,5, which would move all later cells.
func (s *scan) checkWidth(row *table.Row) error {
	_, end := row.Span()
	separator := s.Table.Separator
	switch last := s.Width - 1; {
	case end > s.Width && s.IsBeside(end-1) && (s.IsBeside(s.Width) || row.At(s.Width).Empty()):
	case end > s.Width && s.Table.Sheet != "" && s.Header != nil:
		s.NoteOnce(row.Line, "ignored the cells to the right of the header")
	case end > s.Width, separator == ',' && len(row.Cells) > s.Width && s.Header != nil && s.columns.RoleAt(last) == "-" &&
		row.At(last).Numeric() && s.Beside == nil:
		return source.Errorf(row.Line, intake.TooManyCells, len(row.Cells), s.Width)
	case end < s.Width && separator.Aligned():
		return source.Errorf(row.Line, "the row has %d cells and the table has %d", end, s.Width)
	}
	return nil
}

// conclude makes the checks that need the whole table.
func (s *scan) conclude() error {
	if err := cmp.Or(s.concludeSections(), s.checkCounts(), s.checkSuspect()); err != nil {
		return err
	}
	if !s.Counted && !s.Table.Bare {
		if err := s.checkSilentTotal(s.lastJob); err != nil {
			return err
		}
	}
	for _, l := range s.labels {
		if (l.Setting == assemble.Hours || l.Setting == assemble.Unit) && s.rows > 0 {
			return source.Errorf(l.Line, "the %v must stand above the jobs", l.Setting)
		}
	}
	return nil
}

// cell names a cell of the file for --cell. The column counts from 0.
func (s *scan) cell(line, column int) string {
	if s.Turned {
		line, column = column+1, line-1
	}
	return table.Letters(column) + strconv.Itoa(line)
}

// leaveOut is the answer that empties a row of the table.
func (s *scan) leaveOut(row *table.Row, label string) message.Choice {
	first, end := (&table.Row{Cells: s.OwnCells(row)}).Span()
	cells := s.cell(row.Line, first)
	if end-first > 1 {
		cells += ":" + s.cell(row.Line, end-1)
	}
	return message.Answer(label, "--cell", cells+"=")
}
