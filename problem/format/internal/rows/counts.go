package rows

import (
	"errors"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the numbers of jobs and of instances that a file announces.

type announcement struct{ count, line int }

func (s *scan) readCounted(row *table.Row) error {
	expecting := s.jobs.line != 0 && s.inList < s.jobs.count
	switch {
	case len(row.Cells) >= 3 && row.Cells[2].Text != "" && expecting, s.Width == 1 && expecting:
		return s.readRow(row)
	case !s.IsCount(row):
		if s.jobs.line == 0 {
			return source.Errorf(row.Line, "the number of jobs should come first")
		}
		err := s.readRow(row)
		if err == nil && s.inList > s.jobs.count {
			err = source.Errorf(row.Line, "there are more jobs than the %d that line %d announces", s.jobs.count, s.jobs.line)
		}
		return err
	case expecting:
		return source.Errorf(row.Line, "%s is too short for a job, and line %d announces %d jobs but %d came before it",
			message.Quote(row.String()), s.jobs.line, s.jobs.count, s.inList)
	}
	first, end := row.Span()
	s.survey.Mark(row.Line, survey.Setting, "a count")
	if s.Batch && s.lists.line == 0 && end-first == 1 {
		count, err := ReadCount(row.Cells[first], row.Line, "instances", intake.MaxLists)
		s.lists = announcement{count, row.Line}
		return err
	}
	if s.lists.line != 0 && s.begun == s.lists.count || s.lists.line == 0 && s.jobs.line != 0 && row.Cells[first].Text == "0" {
		return source.Errorf(row.Line, "%s follows the last of the announced jobs", message.Quote(row.String()))
	}
	count, err := ReadCount(row.Cells[first], row.Line, "jobs", problem.MaxJobs)
	if err != nil {
		return err
	}
	var due assemble.Entry
	if end-first == 2 {
		s.NoteOnce(row.Line, "took the number after the count of jobs as the due date")
		due = assemble.Entry{Cell: row.Cells[first+1], Line: row.Line, Origin: &assemble.Origin{Column: first + 2}}
	}
	s.jobs, s.inList, s.begun = announcement{count, row.Line}, 0, s.begun+1
	return s.sink.Begin(row.Line, min(count, s.Table.MaxRows), due)
}

// ReadCount reads the number of jobs or instances that a file announces. No memory is set aside on its word alone.
func ReadCount(cell table.Cell, line int, what string, limit int) (int, error) {
	value, err := number.Plain(strings.TrimSpace(cell.Text))
	switch {
	case errors.Is(err, number.ErrRange) || err == nil && value.Places == 0 && value.Units > int64(limit):
		return 0, source.Errorf(line, "the file announces %s %s, and the limit is %d", message.Quote(cell.Text), what, limit)
	case err != nil || value.Places != 0 || value.Units < 0:
		return 0, source.Errorf(line, "%s should be the number of %s", message.Quote(cell.Text), what)
	}
	return int(value.Units), nil
}

// checkCounts holds what was announced against what came.
func (s *scan) checkCounts() error {
	length := func(j int) int { return int(s.Top[s.Start+j].Whole(s.lead)) }
	countsRest := func(j int) bool { return length(j) == s.inList-1-j }
	switch {
	case s.inList < s.jobs.count:
		return source.Errorf(s.jobs.line, "%d jobs are announced here, but the file ends after %d", s.jobs.count, s.inList)
	case s.lists.line != 0 && s.begun != s.lists.count:
		return source.Errorf(s.lists.line, "%d instances are announced here, but the file ends after %d", s.lists.count, s.begun)
	case s.Header == nil && s.Width-s.Left == 1 && !s.Table.Bare && !s.Choice.Given() && s.inList > 1 && len(s.Top) > s.Start+1 &&
		(countsRest(0) || countsRest(1) && length(0) == 1):
		return &source.Error{Line: s.Top[s.Start].Line, Err: message.Ask(0, `the first numbers could be counts or lengths, so put the heading "length" below a count`,
			message.Answer("all are lengths", "--columns", "length"))}
	}
	return nil
}
