package rows

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells jobs from the other rows among them: comments, settings, sections and text below the table.

// mayBeAside is the quick test that nearly every job fails.
func (s *scan) mayBeAside(row *table.Row) bool {
	if s.position != schema.Absent && !row.At(s.position).Empty() {
		return false
	}
	name, lead := row.Name(s.name), row.Cells[0].Text
	if s.stepped && s.isStep(row, name) {
		return false
	}
	if s.name != schema.Absent && (name == "" || claim.SummaryOf(name).Kind != claim.NoSummary) {
		return true
	}
	if s.name != 0 && (lead == "" || lead[0]-'0' > 9) || lead != "" && (lead[0] == '#' || lead[0] == '/') {
		return true
	}
	last := row.Name(s.late)
	if s.late == schema.Absent {
		if last = row.At(s.lead).Text; s.isApart(row) || mayLabelDue(row) {
			return true
		}
	}
	return last == "" || last[0]-'0' > 9
}

// isStep recognises a step, which may leave nearly all to the first row of its order.
func (s *scan) isStep(row *table.Row, name string) bool {
	return claim.SummaryOf(name).Kind == claim.NoSummary && row.Name(s.columns.Layout[schema.Step])+row.Name(s.columns.Layout[schema.Machine]) != "" &&
		row.At(s.lead).Text != s.Header.At(s.lead).Text && !claim.IsSummary(row)
}

// skipAside reports whether a row is no job, and notes why.
func (s *scan) skipAside(row *table.Row) (bool, error) {
	roles := &s.columns.Layout
	lead := row.At(s.lead)
	lacks := func(role schema.Role) bool { return roles.Has(role) && row.At(roles[role]).Empty() }
	lacksPenalty := lacks(schema.Alpha) || lacks(schema.Beta)
	apart := s.isApart(row)
	switch {
	case intake.IsComment(row) && (s.Table.Separator.Aligned() || !claim.IsValue(lead)):
		if !s.takeLabels(row, true) {
			s.skip(row, "the comment")
		}
		return true, nil
	case (lacksPenalty || !roles.Has(schema.Beta) && (apart || mayLabelDue(row))) && s.takeLabels(row, lacksPenalty && apart):
		return true, nil
	case s.Header != nil && lead.Text != "" && lead.Text == s.Header.At(s.lead).Text:
		return false, &source.Error{Line: row.Line, Err: message.Ask(0, `the header comes again; tell several job lists apart by a column headed "instance"`,
			s.leaveOut(row, "all is one list"))}
	}
	if aside, err := s.skipSummary(row, lacksPenalty); aside || err != nil {
		return aside, err
	}
	switch named := roles.Has(schema.Name) && s.Header != nil; {
	case named && lacksPenalty && s.isUnfilled(row):
		s.NoteOnce(row.Line, "skipped the rows that have no name and only zeros")
		s.survey.Mark(row.Line, survey.Skipped, "it has no name and only zeros")
		return true, nil
	case !lead.Numeric() || lead.Across:
		return s.skipText(row), nil
	case named && s.lacksPenalties(row):
		free := message.Answer("it costs nothing", "--early-cost", "0", "--late-cost", "0")
		cause := message.Quote(row.String()) + " has a length, but each penalty is missing"
		return false, &source.Error{Line: row.Line, Err: message.Ask(roles[schema.Alpha]+1, cause, s.leaveOut(row, "it is no job"), free)}
	}
	return false, nil
}

// lacksPenalties reports whether a row leaves both columns of penalties empty, and nothing else gives them.
func (s *scan) lacksPenalties(row *table.Row) bool {
	roles := &s.columns.Layout
	return !s.PenaltiesElsewhere && roles.Has(schema.Alpha) && roles.Has(schema.Beta) &&
		row.At(roles[schema.Alpha]).Empty() && row.At(roles[schema.Beta]).Empty()
}

// isUnfilled recognises a spare row of a form, whose formulas show 0.
func (s *scan) isUnfilled(row *table.Row) bool {
	for column, cell := range row.Cells {
		if s.columns.RoleAt(column) != "-" && strings.Trim(cell.Text, "0.,: ") != "" {
			return false
		}
	}
	return strings.Contains(row.At(s.lead).Text, "0")
}

// isApart reports whether something other than a job stands above a row.
func (s *scan) isApart(row *table.Row) bool {
	return row.Line > s.lastLine+1 || len(s.waiting) > 0 || len(s.labels) > 0
}

// mayLabelDue spares the rows of a list without penalties the full look-up.
func mayLabelDue(row *table.Row) bool {
	first, _ := row.Span()
	lead := row.At(first).Text
	return len(lead) >= 3 && lead[1]-'0' > 9 && slices.ContainsFunc([]string{"due", "dea", "com", "lie"}, func(stem string) bool {
		return strings.EqualFold(lead[:3], stem)
	})
}

// takeLabels reads a row of settings. Unless it stands apart, it could be a job called Start or Machines, so then only
// a due date counts.
func (s *scan) takeLabels(row *table.Row, apart bool) bool {
	labels := layout.LabelsIn(s.OwnCells(row), row.Line, 0, false)
	if len(labels) == 0 || len(s.labels) >= problem.MaxBreaks {
		return false
	}
	if first := labels[0].Setting; !apart && first != assemble.Due && (row.Line <= s.lastLine+1 || s.isJobLike(row, first)) {
		return false
	}
	s.labels = append(s.labels, labels...)
	s.survey.Mark(row.Line, survey.Setting, layout.Announce(&s.Notebook, s.Flags, labels))
	return true
}

// isJobLike reports whether a setting's row has just the cells of a job, in a list that needs no others.
func (s *scan) isJobLike(row *table.Row, setting assemble.Setting) bool {
	return setting != assemble.Machines && quantity.Is(row.At(s.lead).Text)
}

// sections are the rows of text among the jobs, such as "Breads". Only what follows one tells what it is.
type sections struct {
	waiting []table.Row // since the last job
	apart   bool        // a gap stands before the first of them
	taken   int
	// doubted is the first section, if nothing but its place tells it from a job that lacks its numbers.
	doubted table.Row
	inUse   bool            // the jobs begin with a section
	machine *assemble.Entry // that the latest such section names
}

// skipText takes a row without a job's numbers, if it may be something else.
func (s *scan) skipText(row *table.Row) bool {
	cells := s.OwnCells(row)
	values, words := layout.CountValues(cells)
	gap := row.Line > s.lastLine+1
	inRole := false
	for column, cell := range cells {
		inRole = inRole || !cell.Empty() && !cell.Across && s.columns.RoleAt(column) != "-" && column != s.columns.Layout[schema.Name]
	}
	first, _ := (&table.Row{Cells: cells}).Span()
	lone := values == 0 && (words == 1 && s.Width > 1 || s.Table.Separator.Aligned() && words > 0)
	switch footer := s.rows > 0 && (gap || len(s.waiting) > 0 && s.apart); {
	case values+words == 0 && (!footer || !gap):
		s.survey.Mark(row.Line, survey.Skipped, "it belongs to the table at the side")
		return true
	case !footer && !inRole && s.columns.Has(schema.Name) && row.At(s.columns.Layout[schema.Name]).Empty():
		s.skip(row, "the remark")
		return true
	case values+words > 0 && (!lone || inRole && !footer && !row.At(first+1).Across && !s.Table.Separator.Aligned()):
		return false
	}
	if len(s.waiting) == 0 {
		s.apart = gap
	}
	if len(s.waiting) < table.TopRows {
		s.waiting = append(s.waiting, row.Clone())
	}
	s.survey.Mark(row.Line, survey.Skipped, "it is text without a job's numbers")
	return true
}

// isMarkedSection reports whether a row of text shows by its form that it is no job.
func (s *scan) isMarkedSection(row *table.Row) bool {
	cells := s.OwnCells(row)
	first, end := (&table.Row{Cells: cells}).Span()
	text := strings.TrimSpace(row.At(first).Text)
	return first == end || row.At(first+1).Across || strings.HasSuffix(text, ":") || strings.ContainsAny(text[:1], "-=*[>") ||
		s.columns.Has(schema.Name) && first != s.columns.Layout[schema.Name] && s.columns.RoleAt(first) == "-"
}

// takeSections skips the waiting rows, now that a job follows them.
func (s *scan) takeSections() error {
	s.inUse = s.inUse || s.rows == 0
	for i := range s.waiting {
		row := &s.waiting[i]
		// Of two rows in a row, the first has no jobs. It may be a job itself.
		heads := i == len(s.waiting)-1 || s.rows == 0 || s.waiting[i+1].Line > row.Line+1 && (i > 0 || s.apart)
		if marked := s.isMarkedSection(row); !marked && (!s.inUse || !heads) {
			return s.lacksNumbers(row)
		} else if !marked && s.taken == 0 {
			s.doubted = *row
		}
		s.takeSection(row)
		s.taken++
	}
	s.waiting = nil
	s.startSection()
	return nil
}

func (s *scan) takeSection(row *table.Row) {
	first, _ := (&table.Row{Cells: s.OwnCells(row)}).Span()
	name := claim.MachineOfSection(row.At(first).Text)
	if name == "" || s.columns.Has(schema.Machine) || len(s.columns.OnMachines) > 0 {
		s.skip(row, "the section row")
		return
	}
	s.machine = &assemble.Entry{Cell: table.Cell{Text: name}, Line: row.Line, Origin: &assemble.Origin{Column: first + 1}}
	s.Note(row.Line, "took %s as the machine of the jobs below it", message.Quote(name))
	s.survey.Mark(row.Line, survey.Setting, "the machine of the jobs below it")
}

func (s *scan) lacksNumbers(row *table.Row) error {
	cause := fmt.Sprintf("%s stands among the jobs, but the length is missing", message.Quote(row.String()))
	return &source.Error{Line: row.Line, Err: message.Ask(s.lead+1, cause, s.leaveOut(row, "it is no job"))}
}

func (s *scan) concludeSections() error {
	switch {
	case s.taken == 1 && s.doubted.Line != 0 && s.closed == 0:
		return s.lacksNumbers(&s.doubted)
	case len(s.waiting) == 0:
		return nil
	case !s.apart && !s.isMarkedSection(&s.waiting[0]) || s.rows == 0 && s.Header == nil:
		return s.lacksNumbers(&s.waiting[0])
	}
	for i := range s.waiting {
		if row := &s.waiting[i]; row.Line > s.LastSeen && layout.TimeUnitIn(row.String()) != "" && s.Flags.Overrides(assemble.Unit) == "" {
			return source.Errorf(row.Line, "%s must stand above the jobs, or else pass --unit", message.Quote(row.String()))
		}
	}
	s.Note(s.waiting[0].Line, "skipped the text below the table: %s", message.Quote(s.waiting[0].String()))
	return nil
}
