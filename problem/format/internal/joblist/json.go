package joblist

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func (c *collector) readJSON(document *jsonview.Document) error {
	values := document.Values()
	first, _ := values.Next()
	if _, several := values.Next(); several || !first.IsArray() {
		return c.readJSONItems(document.Values())
	}
	if first.First() != (jsonview.Value{}) && !first.First().Nested() && !c.Choice.Given() {
		return source.Errorf(first.Line(), "a lone array of values could be one job or a list of lengths; pass --columns length for the latter")
	}
	return c.readJSONItems(first.Inside())
}

// readJSONItems reads a run of instances, or the jobs of one.
func (c *collector) readJSONItems(items jsonview.Cursor) error {
	peek := items
	first, more := peek.Next()
	if !more {
		return c.startList(0)
	}
	if !first.IsObject() {
		return c.readTable(intake.TableOfArrays(items))
	}
	var rec intake.Record
	if _, err := rec.Load(c.Reader, first); err != nil {
		return err
	}
	layout := &rec.Match.Layout
	nests := slices.ContainsFunc(rec.Values, jsonview.Value.Nested)
	switch list, _ := rec.Nested("jobs", "instances"); {
	case list >= 0:
	case layout.Has(heading.Length) && !rec.Value(heading.Length).Nested():
		return c.readJSONJobs(items, false)
	case !nests && layout.Has(heading.Due) && intake.HasMore(peek):
		// JSON Lines may open with a line for the whole list.
		return c.readJSONList(&rec, func() error { return c.readJSONJobs(peek, false) })
	case !nests:
		return c.readJSONJobs(items, false) // which names the missing key
	}
	for item := range items.All {
		if err := c.readJSONInstance(item); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) readJSONInstance(object jsonview.Value) error {
	if !object.IsObject() {
		return source.Errorf(object.Line(), "an instance should be an object with \"jobs\"")
	}
	var rec intake.Record
	if _, err := rec.Load(c.Reader, object); err != nil {
		return err
	}
	if rec.Value(heading.Length).IsArray() {
		columns := rec.TableOfColumns()
		return c.readJSONList(&rec, func() error { return c.readTable(columns) })
	}
	index, err := rec.Nested("jobs", "tasks", "instances")
	if err == nil && index < 0 {
		index, err = rec.Nested("orders", "items", "data", "rows", "records", "instance", "problem", "schedule")
	}
	if err != nil {
		return err
	}
	if index < 0 {
		return source.Errorf(rec.Row.Line, "found no \"jobs\" among the keys %s", message.QuoteAll(rec.Keys))
	}
	key, jobs := heading.Key(rec.Keys[index]), rec.Values[index]
	rec.Drop(index)
	return c.readJSONList(&rec, func() error {
		switch {
		case jobs.IsArray():
			return c.readJSONItems(jobs.Inside())
		case key == "jobs" || key == "tasks":
			return c.readJSONJobs(jobs.Inside(), true)
		}
		return c.readJSONInstance(jobs)
	})
}

// readJSONList applies the members that hold for a whole list to the lists that readJobs adds.
func (c *collector) readJSONList(rec *intake.Record, readJobs func() error) error {
	line := rec.Row.Line
	if rec.Match.Err != nil {
		return &source.Error{Line: line, Err: rec.Match.Err}
	}
	cell := func(role heading.Role) table.Cell { return rec.Value(role).Cell() }
	if err := intake.CheckVersion(cell(heading.Version), line); err != nil {
		return err
	}
	outer, earlier := c.shared, len(c.drafts)
	for side, role := range []heading.Role{heading.Alpha, heading.Beta} {
		if rec.Value(role).Nested() {
			return source.Errorf(line, "%v should be one number for all jobs, or stand in each job", role)
		}
		if !cell(role).Empty() {
			c.shared[side] = cell(role)
		}
	}
	c.current, c.byKey = nil, nil
	if err := readJobs(); err != nil {
		return err
	}
	c.shared = outer
	for _, d := range c.drafts[earlier:] {
		if due := rec.Value(heading.Due); due.IsArray() {
			for each := range due.Inside().All {
				c.setDue(d, each.Cell(), line)
			}
		} else if !due.Cell().Empty() {
			c.setDue(d, due.Cell(), line)
			d.dueGaps = false
		}
		if cell(heading.Count).Empty() {
			continue
		}
		count, err := readCount(cell(heading.Count), line, "jobs", problem.MaxJobs)
		if err == nil && count != len(d.Jobs) {
			err = source.Errorf(line, "%d jobs are announced here, but %d are listed", count, len(d.Jobs))
		}
		if err != nil {
			return err
		}
	}
	layout := rec.Match.Layout
	layout[heading.Length], layout[heading.Start] = heading.Absent, heading.Absent
	c.NoteIgnored(line, "key", rec.Keys, &layout)
	return nil
}

// readJSONJobs reads one object for each job. If keyed, a name comes before each.
func (c *collector) readJSONJobs(items jsonview.Cursor, keyed bool) error {
	var rec intake.Record
	var layout heading.Layout
	c.capacity = min(items.MostObjects(), problem.MaxJobs)
	penalties := map[bool]bool{} // whether some job has them, and whether some job lacks them
	for number := 1; ; number++ {
		var name jsonview.Value
		if keyed {
			name, _ = items.Next()
		}
		item, more := items.Next()
		if !more {
			break
		}
		if !item.IsObject() {
			return source.Errorf(item.Line(), "job %d should be an object like {\"p\": 5, \"alpha\": 1, \"beta\": 2}", number)
		}
		changed, err := rec.Load(c.Reader, item)
		if changed {
			err = c.checkJobColumns(&rec.Match, rec.Keys, "key")
			layout = rec.Match.Layout
			penalties[layout.Has(heading.Alpha)] = true
			if err == nil && len(penalties) > 1 && c.shared[0].Text == "" {
				err = errors.New("some jobs have penalties and others have none")
			}
			if err != nil {
				return source.Errorf(rec.Row.Line, "job %d: %w", number, err)
			}
			c.noteJobColumns(rec.Row.Line, "key", rec.Keys, &rec.Match)
			if keyed && !layout.Has(heading.Name) {
				layout[heading.Name] = len(rec.Keys)
			}
		}
		if err != nil {
			return err
		}
		if keyed {
			rec.Row.Cells = append(rec.Row.Cells, name.Cell())
		}
		if err := c.addRow(&layout, &rec.Row); err != nil {
			return err
		}
		if changed {
			c.checkDueUnit(c.current, rec.Row.Line, rec.Keys, &layout)
		}
	}
	if c.current == nil {
		return c.startList(0)
	}
	return nil
}
