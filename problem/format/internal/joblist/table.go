package joblist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/rows"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// readTable takes a table through the stages.
func (c *collector) readTable(t *table.Table) error {
	outer, earlier := c.settings, len(c.drafts)
	defer func() { c.settings = outer }()
	found, err := layout.Find(c.Reader, c.survey, t, c.flags, outer)
	if err != nil {
		return err
	}
	c.settings, c.batch = found.Settings, found.Batch
	s, err := c.bind(found)
	if err != nil {
		return err
	}
	if !found.Counted && !s.Has(schema.Instance) {
		c.capacity = min(t.MaxRows, problem.MaxJobs)
	}
	given := c.Given(claim.Table{}, c.settings)
	in := rows.Input{Reader: c.Reader, Layout: found, PenaltiesElsewhere: given.EarlyCost || given.LateCost}
	labels, err := rows.Scan(in, s.Columns, c.survey, &sink{c, s})
	if err != nil && c.current != nil { // a fault in a row comes before what it leads to
		return cmp.Or(c.current.Fault, err)
	}
	if err == nil && c.current == nil {
		err = c.startList(0)
	}
	for _, l := range labels {
		for _, d := range c.drafts[earlier:] {
			d.Settings.Add(l.Setting, l.Entry)
		}
	}
	return err
}

// sink hands the rows of one source to the lists.
type sink struct {
	*collector
	source *assemble.Source
}

func (s *sink) Begin(line, jobs int, due assemble.Entry) error {
	s.capacity = jobs
	err := s.startList(line)
	if err == nil && !due.Empty() {
		s.current.Settings.Add(assemble.Due, due)
	}
	return err
}

func (s *sink) Add(row *table.Row, machine *assemble.Entry) error {
	return s.addRow(s.source, row, machine)
}

// bind gives the columns of a table their roles, and tells the survey.
func (c *collector) bind(found *layout.Layout) (*assemble.Source, error) {
	columns, err := c.columnsOf(claim.Table{
		Titles: found.Titles, Rows: found.Sample, Filled: filledIn(found), Beside: found.Beside, Noun: "column", Choice: found.Given,
	}, found.Line)
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		if column := columns.Layout[role]; column != schema.Absent {
			if joined, ok := columns.Units[column].Join(found.RateUnit); ok { // else the heading is nearer than the title
				columns.Units[column] = joined
			}
		}
	}
	c.survey.Columns = nil
	for column, title := range columns.Titles {
		seen := survey.Column{Heading: title, Role: columns.RoleAt(column)}
		if seen.Role != "-" {
			seen.Unit = columns.Units[column].String()
		} else if err == nil && strings.TrimSpace(title) == "" && !columns.GivesUnits(column) && !found.IsBeside(column) &&
			slices.ContainsFunc(found.Sample, func(row table.Row) bool { return !row.At(column).Empty() }) {
			c.Note(found.Line, "ignored column %d, which has no heading", column+1)
		}
		if c.survey.Table != nil {
			c.survey.Columns = append(c.survey.Columns, seen)
		}
	}
	switch {
	case err != nil && found.Header == nil:
		return nil, fmt.Errorf("--columns: %w", err)
	case err != nil:
		return nil, &source.Error{Line: found.Line, Err: err}
	case found.Header != nil:
		c.survey.Summary, found.Width = columns.Summary(), len(columns.Titles)
	}
	return assemble.NewSource(columns, found.Line, carried(found, columns)), nil
}

// filledIn returns the test whether a column has a cell below the top rows. It reads the table at most once.
func filledIn(found *layout.Layout) func(column int) bool {
	filled := sync.OnceValue(func() []bool {
		filled := make([]bool, table.MaxColumns)
		for row := range found.Body {
			for column, cell := range row.Cells {
				filled[column] = filled[column] || !cell.Empty()
			}
		}
		return filled
	})
	return func(column int) bool { return len(found.Top) == table.TopRows && filled()[column] }
}

// carried returns the planner's own columns, and those of the length. A table of nothing but the solver's numbers has none.
func carried(found *layout.Layout, c *claim.Columns) (columns []int) {
	if found.Header == nil || c.Has(schema.Version) {
		return nil
	}
	times, sample := c.Times(), found.Sample
	worthwhile := len(times) > 1 && len(c.OnMachines) == 0
	for column, title := range c.Titles {
		foreign := c.RoleAt(column) == "-" && strings.TrimSpace(title) != "" && !found.IsBeside(column)
		if timed := slices.Contains(times, column); foreign || timed || column == c.Layout[schema.Quantity] {
			columns = append(columns, column)
			worded := timed && len(sample) > 0 && (sample[0].At(column).Temporal() || !sample[0].At(column).Empty() && !sample[0].At(column).Numeric())
			worthwhile = worthwhile || foreign || worded || c.Units[column] != quantity.Unit{}
		}
	}
	if !worthwhile {
		return nil
	}
	return columns
}
