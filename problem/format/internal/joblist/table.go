package joblist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/link"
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
	linked, err := c.link(found)
	if err != nil {
		return err
	}
	c.settings, c.Plant, c.batch = linked.Settings, linked.Plant, found.Batch
	s, err := c.bind(found, linked)
	if err != nil {
		return err
	}
	own := s.Columns
	if linked.Parts != nil {
		own = s.Within(linked.Own)
	}
	if !found.Counted && !s.Has(schema.Instance) {
		c.capacity = min(t.MaxRows, problem.MaxJobs)
	}
	given := c.Given(claim.Table{}, c.settings)
	in := rows.Input{Reader: c.Reader, Layout: found, PenaltiesElsewhere: given.EarlyCost || given.LateCost || s.Has(schema.Order) || s.Has(schema.Choices)}
	labels, err := rows.Scan(in, own, c.survey, &sink{c, s, linked, linked.Parts == nil && !s.Has(schema.Instance) && !s.Has(schema.Order) && !s.MarksFinished() && len(c.done) == 0})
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
	linked *link.Linked
	direct bool // each row is one job of the current list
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
	if d := s.current; s.direct && d != nil && machine == nil && d.Fault == nil { // nearly every row of a large file
		if err := d.Add(s.source, row); err != nil {
			return s.blame(s.source, err)
		}
		return nil
	}
	if s.linked.Parts == nil {
		return s.addRow(s.source, row, machine)
	}
	if s.current != nil || s.source.Has(schema.Order) && s.selectList(s.source, row) == nil {
		s.current.Complete(s.source, row) // a key may stand only in the order's first row
	}
	rows, err := s.linked.Expand(row)
	if err != nil && s.source.IsFinished(&rows[0]) {
		err = nil // it needs no routing
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		err = s.addRow(s.source, &rows[i], machine)
	}
	return err
}

// link reads the tables that go with the jobs: other sheets, other files, and those at their side.
func (c *collector) link(found *layout.Layout) (*link.Linked, error) {
	tables := slices.Clip(c.partners)
	for _, other := range found.Others {
		tables = append(tables, link.Named{Table: other.Table, File: c.Place.File, Name: other.Name, Beside: true})
	}
	tables, err := withoutIgnored(tables, c.flags["--ignore-table"])
	if err != nil {
		return nil, err
	}
	if found.Header == nil && slices.ContainsFunc(tables, func(t link.Named) bool { return t.Given }) {
		return nil, errors.New("--table needs jobs under a row of headings")
	}
	linked, err := link.Link(c.Reader, found, tables)
	for _, other := range found.Others {
		if at := slices.Index(linked.Unused, other.Name); at >= 0 {
			linked.Unused = slices.Delete(linked.Unused, at, at+1)
			c.Note(found.Line, "%s", other.Note)
		}
	}
	c.NoteUnread(linked.Unused)
	return linked, err
}

// bind gives the columns of a table their roles, and tells the survey.
func (c *collector) bind(found *layout.Layout, linked *link.Linked) (*assemble.Source, error) {
	t := claim.Table{Titles: linked.Titles, Beside: linked.Hidden, Noun: "column", Choice: linked.Choice, Joins: linked.Joins}
	if t.Rows, t.More = sampleOf(found, linked); found.Header == nil {
		t.Choice = found.Given
	}
	columns, err := c.columnsOf(t, found.Line)
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		if column := columns.Layout[role]; column != schema.Absent {
			if joined, ok := columns.Units[column].Join(found.RateUnit); ok { // else the heading is nearer than the title
				columns.Units[column] = joined
			}
		}
	}
	c.survey.Columns, c.survey.Keys = nil, linked.Keys
	own := cmp.Or(linked.Own, len(columns.Titles))
	for column, title := range columns.Titles[:own] {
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
		return nil, cmp.Or[error](linked.Place(err), &source.Error{Line: found.Line, Err: err})
	case found.Header != nil:
		c.survey.Summary, found.Width = columns.Summary(), own
	}
	linked.Bound(columns)
	return assemble.NewSource(columns, found.Line, carried(found, linked, columns), linked.Parts...), nil
}

// mostSampled bounds the rows that are held to find out what the columns mean.
const mostSampled = 1 << 18

// sampleOf returns the top rows of the joined table, with some for each column that those leave empty, and a function
// that returns far more.
func sampleOf(found *layout.Layout, linked *link.Linked) (sample []table.Row, more func() []table.Row) {
	all := func(yield func(table.Row) bool) {
		for row := range found.Body {
			own, rows := table.Row{Cells: found.OwnCells(row)}, []table.Row{*row}
			if linked.Parts != nil && own.Filled() > 1 {
				rows, _ = linked.Expand(row) // the scan meets the error again
			} else if !slices.ContainsFunc(own.Cells, table.Cell.Numeric) && !slices.ContainsFunc(own.Cells, claim.IsValue) {
				continue
			}
			if slices.ContainsFunc(rows, func(row table.Row) bool { return !yield(row) }) {
				return
			}
		}
	}
	first := func(count int) (rows []table.Row) {
		for row := range all {
			if rows = append(rows, row.Clone()); len(rows) == count {
				break
			}
		}
		return rows
	}
	if sample = slices.Clip(found.Sample); linked.Parts != nil {
		sample = first(4 * table.TopRows)
	} else if len(found.Top) < table.TopRows || found.Header == nil {
		return sample, nil
	}
	wanted := map[int]int{}
	for column, title := range linked.Titles {
		if title != "" && !slices.ContainsFunc(sample, func(row table.Row) bool { return !row.At(column).Empty() }) {
			wanted[column] = 8
		}
	}
	for row := range all {
		if len(wanted) == 0 {
			break
		}
		for column := range row.Cells {
			if !row.Cells[column].Empty() && wanted[column] > 0 && len(sample) < 8*table.TopRows {
				if sample, wanted[column] = append(sample, row.Clone()), wanted[column]-1; wanted[column] == 0 {
					delete(wanted, column)
				}
				break
			}
		}
	}
	return sample, sync.OnceValue(func() []table.Row {
		found.Table.Hold()
		return first(mostSampled)
	})
}

// carried returns the planner's own columns, and those of the length. A table of nothing but the solver's numbers has none.
func carried(found *layout.Layout, linked *link.Linked, c *claim.Columns) (columns []int) {
	if found.Header == nil || c.Has(schema.Version) {
		return nil
	}
	times, sample := c.Times(), found.Sample
	worthwhile := len(times) > 1 && len(c.OnMachines) == 0
	for column, title := range c.Titles {
		role := c.RoleAt(column)
		foreign := (role == "-" || slices.Contains([]schema.Role{schema.Priority, schema.Status, schema.ID, schema.Family}, c.RoleOf(column)) || role == schema.Family.String()) &&
			strings.TrimSpace(title) != "" && (column >= len(linked.Hidden) || !linked.Hidden[column])
		// What other tables say of a step's machines is true of only one of its rows.
		if linked.Parts != nil && column >= linked.Own && role != schema.Family.String() || (c.Has(schema.Choices) || c.Has(schema.Order)) && slices.Contains(times, column) && column != c.Layout[schema.Quantity] {
			continue
		}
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
