package schedule

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func (g *gatherer) readJSON(document *jsonview.Document) error {
	items := document.Values()
	peek := items
	first, _ := peek.Next()
	if first.IsArray() && !intake.HasMore(peek) {
		items, first = first.Inside(), first.First()
	}
	var rec intake.Record
	if first.IsObject() {
		if _, err := rec.Load(g.Reader, first); err != nil {
			return err
		}
	}
	layout := &rec.Match.Layout
	if !first.IsObject() || !slices.ContainsFunc(rec.Values, jsonview.Value.Nested) &&
		(layout.Has(heading.Name) || layout.Has(heading.Start) || layout.Has(heading.End)) {
		s, err := g.start(1)
		if err != nil {
			return err
		}
		return g.readJSONEntries(s, items)
	}
	for item := range items.All {
		s, err := g.start(item.Line())
		if err == nil {
			err = g.readJSONSolution(s, item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *gatherer) readJSONSolution(s *Solution, object jsonview.Value) error {
	if !object.IsObject() {
		return source.Errorf(object.Line(), "a solution should be an object with a \"schedule\"")
	}
	var rec intake.Record
	if _, err := rec.Load(g.Reader, object); err != nil {
		return err
	}
	layout, line := &rec.Match.Layout, rec.Row.Line
	if rec.Match.Err != nil {
		return &source.Error{Line: line, Err: rec.Match.Err}
	}
	if !slices.ContainsFunc(rec.Values, jsonview.Value.Nested) {
		if layout.Has(heading.Objective) || layout.Has(heading.Status) || layout.Has(heading.Due) {
			return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", message.QuoteAll(rec.Keys))
		}
		g.Note(line, "took the keys as jobs and the values as their start times")
		return g.readJSONKeyed(s, object, heading.Start)
	}
	if !layout.Has(heading.Objective) || rec.Match.Vague[heading.Objective] && layout.Has(heading.Cost) {
		layout[heading.Objective] = layout[heading.Cost]
	}
	for _, role := range claimRoles {
		if value := rec.Value(role); !value.Nested() {
			if _, err := g.claim(s, role, value.Cell(), line); err != nil {
				return err
			}
		}
	}
	index, err := rec.Nested("schedule", "solution")
	if err != nil {
		return err
	}
	if index < 0 {
		return g.readJSONColumns(s, &rec)
	}
	schedule := rec.Values[index]
	if rec.Drop(index); !s.own {
		g.NoteIgnored(line, "key", rec.Keys, layout)
	}
	if schedule.IsObject() {
		return g.readJSONSolution(s, schedule)
	}
	return g.readJSONEntries(s, schedule.Inside())
}

// readJSONColumns reads a solution that has an array or a map for the order, the start times or the end times.
func (g *gatherer) readJSONColumns(s *Solution, rec *intake.Record) error {
	line := rec.Row.Line
	order, timing := rec.Value(heading.Rank), heading.Start
	if !order.Nested() {
		order = rec.Value(heading.Name)
	}
	if !rec.Value(timing).Nested() {
		timing = heading.End
	}
	times := rec.Value(timing)
	if !order.Nested() && !times.Nested() && rec.Values[0].IsObject() && !slices.ContainsFunc(rec.Values, jsonview.Value.IsArray) {
		return g.readJSONKeyed(s, rec.Object, heading.Start)
	}
	g.NoteIgnored(line, "key", rec.Keys, &rec.Match.Layout)
	switch {
	case times.IsObject():
		return g.readJSONKeyed(s, times, timing)
	case times.IsArray() && rec.Value(heading.Rank).IsArray() && !rec.Value(heading.Name).IsArray():
		return g.readJSONOrderAndTimes(s, order, times, timing)
	case times.IsArray():
		layout, columns := heading.InOrder(0, timing), []jsonview.Cursor{times.Inside()}
		if names := rec.Value(heading.Name); names.IsArray() {
			layout, columns = heading.InOrder(0, timing, heading.Name), append(columns, names.Inside())
		}
		return g.addEntries(s, &layout, &intake.Zipped{Line: line, Keys: []string{timing.String(), "job"}, Columns: columns, Started: true})
	case order.IsObject():
		return g.readJSONKeyed(s, order, heading.Rank)
	case order.IsArray():
		if begin := rec.Value(heading.Start).Cell(); !begin.Empty() {
			value, err := g.solutionNumber(s, begin, line)
			if err != nil {
				return source.Errorf(line, "the start %w", err)
			}
			s.begin = &value
		}
		return g.readJSONEntries(s, order.Inside())
	}
	return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", message.QuoteAll(rec.Keys))
}

// readJSONOrderAndTimes pairs an order with times that programs list either in that order or by job.
func (g *gatherer) readJSONOrderAndTimes(s *Solution, order, times jsonview.Value, timing heading.Role) error {
	layout := heading.InOrder(0, timing, heading.Name)
	rows := &intake.Zipped{Line: order.Line(), Keys: []string{timing.String(), "order"}, Columns: []jsonview.Cursor{times.Inside(), order.Inside()}, Started: true}
	if err := g.addEntries(s, &layout, rows); err != nil {
		return err
	}
	// Times that follow the order must rise. If times by job rise too, the two readings agree.
	index := slices.Index(entryRoles[:], timing)
	if slices.IsSortedFunc(s.entries, func(a, b entry) int { return a.values[index].Cmp(b.values[index]) }) {
		return nil
	}
	g.Note(rows.Line, "ignored the order, since the times do not follow it")
	for i := range s.entries {
		s.entries[i].job = ""
	}
	return nil
}

func (g *gatherer) addEntries(s *Solution, layout *heading.Layout, rows table.Rows) error {
	var row table.Row
	for {
		more, err := rows.Next(&row)
		if more {
			err = g.addEntry(s, layout, &row)
		}
		if !more || err != nil {
			return err
		}
	}
}

// readJSONKeyed reads an object whose keys are jobs. A plain value has the given role.
func (g *gatherer) readJSONKeyed(s *Solution, object jsonview.Value, role heading.Role) error {
	var rec intake.Record
	plain := heading.InOrder(0, role, heading.Name)
	for members := object.Inside(); ; {
		name, more := members.Next()
		if !more {
			return nil
		}
		value, _ := members.Next()
		layout := plain
		rec.Row = table.Row{Line: name.Line(), Cells: append(rec.Row.Cells[:0], value.Cell())}
		if value.IsObject() {
			if _, err := rec.Load(g.Reader, value); err != nil {
				return err
			}
			layout = rec.Match.Layout
			layout[heading.Name] = len(rec.Keys)
		}
		rec.Row.Cells = append(rec.Row.Cells, name.Cell())
		if err := g.addEntry(s, &layout, &rec.Row); err != nil {
			return err
		}
	}
}

// readJSONEntries reads objects, pairs of a job and its start, or a bare order.
func (g *gatherer) readJSONEntries(s *Solution, items jsonview.Cursor) error {
	peek := items
	if first, _ := peek.Next(); !first.IsObject() {
		layout, given := g.Choice.Positional()
		if !given {
			layout = heading.InOrder(0, heading.Name)
		}
		if !given && first.IsArray() {
			return g.addLoose(s, intake.TableOfArrays(items), false)
		}
		return g.addEntries(s, &layout, &intake.ArrayRows{Values: items})
	}
	var rec intake.Record
	s.entries = slices.Grow(s.entries, min(items.MostObjects(), problem.MaxJobs))
	for item := range items.All {
		if !item.IsObject() {
			return source.Errorf(item.Line(), "a job should be an object like {\"job\": \"1\", \"start\": 0}")
		}
		changed, err := rec.Load(g.Reader, item)
		switch {
		case err != nil:
			return err
		case rec.Match.Err != nil:
			return &source.Error{Line: rec.Row.Line, Err: rec.Match.Err}
		case !rec.Match.Layout.Has(heading.Name) && !rec.Match.Layout.Has(heading.Start) && !rec.Match.Layout.Has(heading.End):
			return source.Errorf(rec.Row.Line, "none of the keys %s gives a job or a time", message.QuoteAll(rec.Keys))
		case changed && !s.own:
			g.NoteIgnored(rec.Row.Line, "key", rec.Keys, &rec.Match.Layout)
		}
		if err := g.addEntry(s, &rec.Match.Layout, &rec.Row); err != nil {
			return err
		}
	}
	return nil
}
