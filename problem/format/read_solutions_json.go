package format

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func (g *gatherer) readJSON(document *jsonview.Document) error {
	items := document.Values()
	peek := items
	first, _ := peek.Next()
	if first.IsArray() && !hasMore(peek) {
		items, first = first.Inside(), first.First()
	}
	var rec record
	if first.IsObject() {
		if _, err := rec.read(g.reader, first); err != nil {
			return err
		}
	}
	layout := &rec.match.Layout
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
	var rec record
	if _, err := rec.read(g.reader, object); err != nil {
		return err
	}
	layout, line := &rec.match.Layout, rec.row.Line
	if rec.match.Err != nil {
		return &source.Error{Line: line, Err: rec.match.Err}
	}
	if !slices.ContainsFunc(rec.Values, jsonview.Value.Nested) {
		if layout.Has(heading.Objective) || layout.Has(heading.Status) || layout.Has(heading.Due) {
			return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", quoteAll(rec.Keys))
		}
		g.note(line, "took the keys as jobs and the values as their start times")
		return g.readJSONKeyed(s, object, heading.Start)
	}
	if !layout.Has(heading.Objective) || rec.match.Vague[heading.Objective] && layout.Has(heading.Cost) {
		layout[heading.Objective] = layout[heading.Cost]
	}
	for _, role := range claimRoles {
		if value := rec.value(role); !value.Nested() {
			if _, err := g.claim(s, role, value.Cell(), line); err != nil {
				return err
			}
		}
	}
	index, err := rec.nested("schedule", "solution")
	if err != nil {
		return err
	}
	if index < 0 {
		return g.readJSONColumns(s, &rec)
	}
	schedule := rec.Values[index]
	if rec.drop(index); !s.own {
		g.noteIgnored(line, "key", rec.Keys, layout)
	}
	if schedule.IsObject() {
		return g.readJSONSolution(s, schedule)
	}
	return g.readJSONEntries(s, schedule.Inside())
}

// readJSONColumns reads a solution that has an array or a map for the order, the start times or the end times.
func (g *gatherer) readJSONColumns(s *Solution, rec *record) error {
	line := rec.row.Line
	order, timing := rec.value(heading.Rank), heading.Start
	if !order.Nested() {
		order = rec.value(heading.Name)
	}
	if !rec.value(timing).Nested() {
		timing = heading.End
	}
	times := rec.value(timing)
	if !order.Nested() && !times.Nested() && rec.Values[0].IsObject() && !slices.ContainsFunc(rec.Values, jsonview.Value.IsArray) {
		return g.readJSONKeyed(s, rec.object, heading.Start)
	}
	g.noteIgnored(line, "key", rec.Keys, &rec.match.Layout)
	switch {
	case times.IsObject():
		return g.readJSONKeyed(s, times, timing)
	case times.IsArray() && rec.value(heading.Rank).IsArray() && !rec.value(heading.Name).IsArray():
		return g.readJSONOrderAndTimes(s, order, times, timing)
	case times.IsArray():
		layout, columns := heading.InOrder(0, timing), []jsonview.Cursor{times.Inside()}
		if names := rec.value(heading.Name); names.IsArray() {
			layout, columns = heading.InOrder(0, timing, heading.Name), append(columns, names.Inside())
		}
		return g.addEntries(s, &layout, &zipped{line: line, keys: []string{timing.String(), "job"}, columns: columns, started: true})
	case order.IsObject():
		return g.readJSONKeyed(s, order, heading.Rank)
	case order.IsArray():
		if begin := rec.value(heading.Start).Cell(); !begin.Empty() {
			value, err := g.solutionNumber(s, begin, line)
			if err != nil {
				return source.Errorf(line, "the start %w", err)
			}
			s.begin = &Decimal{value}
		}
		return g.readJSONEntries(s, order.Inside())
	}
	return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", quoteAll(rec.Keys))
}

// readJSONOrderAndTimes pairs an order with times that programs list either in that order or by job.
func (g *gatherer) readJSONOrderAndTimes(s *Solution, order, times jsonview.Value, timing heading.Role) error {
	layout := heading.InOrder(0, timing, heading.Name)
	rows := &zipped{line: order.Line(), keys: []string{timing.String(), "order"}, columns: []jsonview.Cursor{times.Inside(), order.Inside()}, started: true}
	if err := g.addEntries(s, &layout, rows); err != nil {
		return err
	}
	// Times that follow the order must rise. If times by job rise too, the two readings agree.
	index := slices.Index(entryRoles[:], timing)
	if slices.IsSortedFunc(s.entries, func(a, b entry) int { return a.values[index].Cmp(b.values[index]) }) {
		return nil
	}
	g.note(rows.line, "ignored the order, since the times do not follow it")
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
	var rec record
	plain := heading.InOrder(0, role, heading.Name)
	for members := object.Inside(); ; {
		name, more := members.Next()
		if !more {
			return nil
		}
		value, _ := members.Next()
		layout := plain
		rec.row = table.Row{Line: name.Line(), Cells: append(rec.row.Cells[:0], value.Cell())}
		if value.IsObject() {
			if _, err := rec.read(g.reader, value); err != nil {
				return err
			}
			layout = rec.match.Layout
			layout[heading.Name] = len(rec.Keys)
		}
		rec.row.Cells = append(rec.row.Cells, name.Cell())
		if err := g.addEntry(s, &layout, &rec.row); err != nil {
			return err
		}
	}
}

// readJSONEntries reads objects, pairs of a job and its start, or a bare order.
func (g *gatherer) readJSONEntries(s *Solution, items jsonview.Cursor) error {
	peek := items
	if first, _ := peek.Next(); !first.IsObject() {
		layout, given := g.choice.Positional()
		if !given {
			layout = heading.InOrder(0, heading.Name)
		}
		if !given && first.IsArray() {
			return g.addLoose(s, tableOfArrays(items), false)
		}
		return g.addEntries(s, &layout, &arrayRows{items})
	}
	var rec record
	s.entries = slices.Grow(s.entries, min(items.MostObjects(), problem.MaxJobs))
	for item := range items.All {
		if !item.IsObject() {
			return source.Errorf(item.Line(), "a job should be an object like {\"job\": \"1\", \"start\": 0}")
		}
		changed, err := rec.read(g.reader, item)
		switch {
		case err != nil:
			return err
		case rec.match.Err != nil:
			return &source.Error{Line: rec.row.Line, Err: rec.match.Err}
		case !rec.match.Layout.Has(heading.Name) && !rec.match.Layout.Has(heading.Start) && !rec.match.Layout.Has(heading.End):
			return source.Errorf(rec.row.Line, "none of the keys %s gives a job or a time", quoteAll(rec.Keys))
		case changed && !s.own:
			g.noteIgnored(rec.row.Line, "key", rec.Keys, &rec.match.Layout)
		}
		if err := g.addEntry(s, &rec.match.Layout, &rec.row); err != nil {
			return err
		}
	}
	return nil
}
