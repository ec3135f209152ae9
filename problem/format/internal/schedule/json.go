package schedule

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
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
	isEntry := !slices.ContainsFunc(rec.Values, jsonview.Value.Nested) && (layout.Has(schema.Name) || isTimed(layout))
	if !first.IsObject() || isEntry || layout.Has(schema.Machine) && !rec.Value(schema.Machine).Nested() && !layout.Has(schema.Objective) &&
		schema.Key(rec.Keys[layout[schema.Machine]]) != "machines" && intake.HasMore(rest(items)) {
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

func rest(items jsonview.Cursor) jsonview.Cursor {
	items.Next()
	return items
}

// windowCells returns the two ends of a due_window, or empty cells.
func windowCells(rec *intake.Record) (from, to table.Cell) {
	if value := rec.Value(schema.DueWindow); value.IsArray() {
		ends := value.Inside()
		first, _ := ends.Next()
		last, _ := ends.Next()
		return first.Cell(), last.Cell()
	}
	return from, to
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
	if !slices.ContainsFunc(rec.Values, jsonview.Value.Nested) && rec.Value(schema.Status).Cell().Text != string(own.Unknown) {
		if layout.Has(schema.Objective) || layout.Has(schema.Status) || layout.Has(schema.Due) {
			return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", message.QuoteAll(rec.Keys))
		}
		g.Note(line, "took the keys as jobs and the values as their start times")
		return g.readJSONKeyed(s, object, schema.Start)
	}
	if !layout.Has(schema.Objective) || rec.Match.Vague[schema.Objective] && layout.Has(schema.Cost) {
		layout[schema.Objective] = layout[schema.Cost]
	}
	for _, role := range claimRoles {
		if value := rec.Value(role); !value.Nested() {
			if _, err := g.claim(s, role, value.Cell(), line); err != nil {
				return err
			}
		}
	}
	from, to := windowCells(&rec)
	_, fromErr := g.claim(s, schema.DueFrom, from, line)
	_, toErr := g.claim(s, schema.DueTo, to, line)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return err
	}
	if !s.own {
		scalars := table.Row{Cells: make([]table.Cell, len(rec.Values))}
		for i, value := range rec.Values {
			if !value.Nested() {
				scalars.Cells[i] = value.Cell()
			}
		}
		s.takeLabels(rec.Keys, layout, &scalars, true)
	}
	if s.planless() {
		return g.readJSONNearest(s, &rec)
	}
	s.costs = append(s.costs, g.jsonParts(s, &rec, costsKey)...)
	index, err := rec.Nested("schedule", "solution", "schedules", "sequences", "orders")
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
	order, timing := rec.Value(schema.Rank), schema.Start
	if !order.Nested() {
		order = rec.Value(schema.Name)
	}
	for _, other := range []schema.Role{schema.End, schema.StartAt, schema.EndAt} {
		if !rec.Value(timing).Nested() && rec.Value(other).Nested() {
			timing = other
		}
	}
	times, machines := rec.Value(timing), rec.Value(schema.Machine)
	if !order.Nested() && !times.Nested() && machines.Nested() {
		order, machines = machines, jsonview.Value{} // as in "machines": [[3, 1], [2]]
	}
	if rec.Match.Known == 0 && !slices.ContainsFunc(rec.Values, func(v jsonview.Value) bool { return !v.IsArray() }) {
		return g.readJSONKeyed(s, rec.Object, schema.Start) // as in {"Lathe": [3, 1], "Mill": [2]}
	}
	if !order.Nested() && !times.Nested() && rec.Values[0].IsObject() && !slices.ContainsFunc(rec.Values, jsonview.Value.IsArray) {
		return g.readJSONKeyed(s, rec.Object, schema.Start)
	}
	g.NoteIgnored(line, "key", rec.Keys, &rec.Match.Layout)
	g.readTitles(s, &rec.Match.Layout, rec.Keys)
	s.others = nil
	switch {
	case times.IsObject():
		return g.readJSONKeyed(s, times, timing)
	case times.IsArray() && rec.Value(schema.Rank).IsArray() && !rec.Value(schema.Name).IsArray() && !machines.IsArray():
		return g.readJSONOrderAndTimes(s, order, times, timing)
	case times.IsArray():
		roles, rows := []schema.Role{}, &intake.Zipped{Line: line, Started: true}
		for _, role := range []schema.Role{timing, schema.Name, schema.Machine} {
			if column := rec.Value(role); column.IsArray() {
				roles, rows.Keys, rows.Columns = append(roles, role), append(rows.Keys, rec.Keys[rec.Match.Layout[role]]), append(rows.Columns, column.Inside())
			}
		}
		layout := schema.InOrder(0, roles...)
		return g.addEntries(s, &layout, rows)
	case order.IsObject():
		return g.readJSONKeyed(s, order, schema.Rank)
	case order.IsArray():
		if err := g.readBegin(s, rec.Value(schema.Start).Cell(), line); err != nil {
			return err
		}
		return g.readJSONEntries(s, order.Inside())
	}
	return source.Errorf(line, "found no \"schedule\" or \"order\" among the keys %s", message.QuoteAll(rec.Keys))
}

// readJSONOrderAndTimes pairs an order with times that programs list either in that order or by job.
func (g *gatherer) readJSONOrderAndTimes(s *Solution, order, times jsonview.Value, timing schema.Role) error {
	layout := schema.InOrder(0, timing, schema.Name)
	rows := &intake.Zipped{Line: order.Line(), Keys: []string{timing.String(), "order"}, Columns: []jsonview.Cursor{times.Inside(), order.Inside()}, Started: true}
	if err := g.addEntries(s, &layout, rows); err != nil {
		return err
	}
	// Times that follow the order must rise. If times by job rise too, the two readings agree.
	index := max(slices.Index(entryRoles[:], timing), slices.Index(clockRoles[:], timing))
	if slices.ContainsFunc(s.entries, func(e entry) bool { return e.extra != nil }) {
		return source.Errorf(rows.Line, "cannot tell whether the times follow the order or the job list; give each job with its time")
	}
	if slices.IsSortedFunc(s.entries, func(a, b entry) int { return a.values[index].Cmp(b.values[index]) }) {
		return nil
	}
	g.Note(rows.Line, "ignored the order, since the times do not follow it")
	for i := range s.entries {
		s.entries[i].job = ""
	}
	return nil
}

func (g *gatherer) addEntries(s *Solution, layout *schema.Layout, rows table.Rows) error {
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

// readJSONKeyed reads an object whose keys are jobs, where a plain value has the given role. An array is the jobs of a
// machine.
func (g *gatherer) readJSONKeyed(s *Solution, object jsonview.Value, role schema.Role) error {
	var rec intake.Record
	plain := schema.InOrder(0, role, schema.Name)
	for members := object.Inside(); ; {
		name, more := members.Next()
		if !more {
			return nil
		}
		value, _ := members.Next()
		if value.IsArray() {
			if err := g.readJSONMachine(s, name.Cell().Text, value); err != nil {
				return err
			}
			continue
		}
		layout := plain
		rec.Row = table.Row{Line: name.Line(), Cells: append(rec.Row.Cells[:0], value.Cell())}
		if value.IsObject() {
			if _, err := rec.Load(g.Reader, value); err != nil {
				return err
			}
			layout = rec.Match.Layout
			layout[schema.Name] = len(rec.Keys)
		}
		rec.Row.Cells = append(rec.Row.Cells, name.Cell())
		if err := g.addEntry(s, &layout, &rec.Row); err != nil {
			return err
		}
	}
}

func (g *gatherer) readJSONMachine(s *Solution, machine string, jobs jsonview.Value) error {
	defer func(outer string) { g.machine = outer }(g.machine)
	g.machine = machine
	return g.readJSONEntries(s, jobs.Inside())
}

// readJSONEntries reads objects, pairs of a job and its start, or a bare order.
func (g *gatherer) readJSONEntries(s *Solution, items jsonview.Cursor) error {
	peek := items
	if first, _ := peek.Next(); !first.IsObject() {
		layout, given := g.Choice.Positional()
		if !given {
			layout = schema.InOrder(0, schema.Name)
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
		case rec.Match.Layout.Has(schema.Machine) && (rec.Value(schema.Name).IsArray() || rec.Value(schema.Rank).IsArray()):
			// As in {"machine": "Lathe", "jobs": [3, 1]}.
			jobs := rec.Value(schema.Name)
			if !jobs.IsArray() {
				jobs = rec.Value(schema.Rank)
			}
			if err := g.readJSONMachine(s, rec.Value(schema.Machine).Cell().Text, jobs); err != nil {
				return err
			}
			continue
		case !rec.Match.Layout.Has(schema.Name) && !isTimed(&rec.Match.Layout):
			return source.Errorf(rec.Row.Line, "none of the keys %s gives a job or a time", message.QuoteAll(rec.Keys))
		case changed && !s.own:
			g.NoteIgnored(rec.Row.Line, "key", rec.Keys, &rec.Match.Layout)
			g.readTitles(s, &rec.Match.Layout, rec.Keys)
		}
		layout := &rec.Match.Layout
		if from, to := windowCells(&rec); !from.Empty() {
			layout = new(*layout)
			layout[schema.DueFrom], layout[schema.DueTo] = len(rec.Row.Cells), len(rec.Row.Cells)+1
			rec.Row.Cells = append(rec.Row.Cells, from, to)
		}
		if err := g.addEntry(s, layout, &rec.Row); err != nil {
			return err
		}
		s.claimOfLast(g.jsonParts(s, &rec, changeoverKey))
	}
	return nil
}
