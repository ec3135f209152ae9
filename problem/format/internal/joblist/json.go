package joblist

import (
	"cmp"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/rows"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func (c *collector) readJSON(document *jsonview.Document) error {
	values := document.Values()
	first, _ := values.Next()
	if _, several := values.Next(); several || !first.IsArray() {
		return c.readJSONItems(document.Values(), false)
	}
	if first.First() != (jsonview.Value{}) && !first.First().Nested() && !c.Choice.Given() {
		return &source.Error{Line: first.Line(), Err: message.Ask(0, "a lone array of values could be one job or a list of lengths",
			message.Answer("they are lengths", "--columns", "length"))}
	}
	return c.readJSONItems(first.Inside(), false)
}

// readJSONItems reads a run of instances, or the jobs of one. Among jobs for certain, an array of lengths is one job's.
func (c *collector) readJSONItems(items jsonview.Cursor, areJobs bool) error {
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
	length, sets, nests := jsonview.Value{}, false, false
	for i, value := range rec.Values {
		if _, isSetting := c.settingsOf(rec.Keys[i], value); isSetting || isListRule(rec.Keys[i]) {
			sets = true
			continue
		}
		if nests = nests || value.Nested(); claim.Times(rec.Keys[i:i+1], c.Choice) && (length == jsonview.Value{} || !value.Nested()) {
			length = value
		}
	}
	switch list, _ := rec.Nested("jobs", "instances"); {
	case list >= 0:
	case length != jsonview.Value{} && (areJobs || !length.IsArray() || rec.Value(schema.Name).Cell().Text != "" && hasNull(length)):
		return c.readJSONJobs(items, false)
	case !nests && sets && intake.HasMore(peek):
		// JSON Lines may open with a line for the whole list.
		return c.readJSONList(&rec, func() error { return c.readJSONJobs(peek, false) })
	case !nests:
		return c.readJSONJobs(items, false) // which names the missing key
	}
	for item := range items.All {
		earlier, outer := len(c.drafts), c.settings
		if err := c.readJSONInstance(item); err != nil {
			if c.drafts, c.settings = c.drafts[:earlier], outer; !intake.HasMore(peek) || c.startList(item.Line()) != nil {
				return err
			}
			c.current.Fault = err
		}
	}
	return nil
}

func hasNull(array jsonview.Value) bool {
	for value := range array.Inside().All {
		if value.Cell().Empty() {
			return true
		}
	}
	return false
}

// settingsOf returns what a member sets for a whole list, if its value has the form for that.
func (c *collector) settingsOf(key string, value jsonview.Value) ([]assemble.Setting, bool) {
	settings, _ := assemble.SettingsOf(key)
	if role, named := c.Choice.RoleOf(key); named {
		settings, _ = assemble.SettingsOf(role.String())
	}
	if len(settings) == 0 {
		return nil, false
	}
	lead := value.Cell()
	if value.IsArray() {
		lead = value.First().Cell()
	}
	switch settings[0] {
	case assemble.Start:
		return settings, !value.Nested() && lead.Kind == table.Text && layout.IsStart(lead.Text)
	case assemble.Hours:
		return settings, lead.Kind == table.Text && !quantity.Is(lead.Text)
	case assemble.Unit:
		unit, _ := quantity.ParseUnit(lead.Text)
		return settings, unit.IsLength() || key == own.UnitKey
	case assemble.Dates:
		_, err := clock.ParseOrder(lead.Text)
		return settings, err == nil
	case assemble.Machines:
		return settings, key != "m" || !value.Nested()
	case assemble.Window:
		return settings, !value.IsArray() || !value.First().Nested()
	case assemble.ChangeTime, assemble.ChangeCost:
		return settings, !value.Nested()
	case assemble.Due, assemble.EarlyCost, assemble.LateCost:
		return settings, !value.IsArray()
	}
	return settings, true
}

func (c *collector) readJSONInstance(object jsonview.Value) error {
	if !object.IsObject() {
		return source.Errorf(object.Line(), "an instance should be an object with \"jobs\"")
	}
	var rec intake.Record
	if _, err := rec.Load(c.Reader, object); err != nil {
		return err
	}
	isColumn := func(key string, array jsonview.Value) bool {
		_, isSetting := c.settingsOf(key, array)
		_, named := c.Choice.RoleOf(key)
		return array.IsArray() && !isSetting && !isListRule(key) && (named || claim.Of(key).Matters())
	}
	for i, key := range rec.Keys {
		if isColumn(key, rec.Values[i]) && claim.Times([]string{key}, c.Choice) {
			columns := rec.TableOfColumns(isColumn)
			return c.readJSONList(&rec, func() error { return c.readTable(columns) })
		}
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
	key, jobs := schema.Key(rec.Keys[index]), rec.Values[index]
	rec.Drop(index)
	return c.readJSONList(&rec, func() error {
		areJobs := key == "jobs" || key == "tasks"
		switch {
		case jobs.IsArray():
			return c.readJSONItems(jobs.Inside(), areJobs || key == "orders")
		case areJobs:
			return c.readJSONJobs(jobs.Inside(), true)
		}
		return c.readJSONInstance(jobs)
	})
}

// listMembers are the members of an object that hold for a whole list.
type listMembers struct {
	settings assemble.Settings
	count    table.Cell
	forEach  map[schema.Role]assemble.Entry // arrays of due dates or releases
	ignored  []string
}

func (c *collector) membersOf(rec *intake.Record) (m listMembers, err error) {
	fits := map[assemble.Setting]schema.Fit{}
	for i, key := range rec.Keys {
		value, claimed := rec.Values[i], claim.Of(key)
		if value.Cell().Empty() {
			continue
		}
		e := assemble.Entry{Cell: value.Cell(), Line: value.Line(), Origin: &assemble.Origin{Heading: claimed.Unit}}
		settings, isSetting := c.settingsOf(key, value)
		switch role := claimed.Role; {
		case isSetting:
			for _, setting := range settings {
				// As among columns, "d" yields to "due_date".
				if best, seen := fits[setting]; seen && claimed.Fit > best {
					m.ignored = append(m.ignored, key)
					continue
				} else if seen && claimed.Fit < best {
					m.settings[setting] = nil
				}
				fits[setting] = claimed.Fit
				m.settings.Add(setting, e)
			}
		case role == schema.Version:
			c.Own, err = true, cmp.Or(err, intake.CheckVersion(e.Cell, e.Line))
		case role == schema.Count:
			m.count = e.Cell
		case value.IsArray() && (role == schema.Due || role == schema.Release):
			m.forEach = map[schema.Role]assemble.Entry{schema.Due: m.forEach[schema.Due], schema.Release: m.forEach[schema.Release]}
			m.forEach[role] = e
		case role == schema.Alpha || role == schema.Beta || role == schema.Penalty:
			return m, source.Errorf(e.Line, "%v should be one number for all jobs, or stand in each job", role)
		case role == schema.Release && claimed.Fit == schema.Clear:
			return m, source.Errorf(e.Line, "%s should stand in each job, or be an array with an entry for each", message.Quote(key))
		case !c.factory && value.Nested() && value.First() != (jsonview.Value{}) && !isRemark(key) && (claimed.Role.Field().Rule || claimed.Role == schema.Setup ||
			claim.HazardOf(key) != claim.NoHazard || claim.Hints(key, schema.Vocabulary.CalendarStems+schema.Vocabulary.RoutingStems+"constraint ")):
			return m, source.Errorf(e.Line, "the key %s may hold rules that the plan would not keep; give them in format 3 or in each job, or call the key %s to have it ignored",
				message.Quote(key), message.Quote("_"+key))
		case role != schema.Name && role != schema.Instance:
			m.ignored = append(m.ignored, key)
		}
	}
	return m, err
}

// readJSONList applies the members that hold for a whole list to the lists that readJobs adds.
func (c *collector) readJSONList(rec *intake.Record, readJobs func() error) error {
	line := rec.Row.Line
	defer func(outer jsonFormat) { c.jsonFormat = outer }(c.jsonFormat)
	rules, err := c.takeListRules(rec)
	if err != nil {
		return err
	}
	m, err := c.membersOf(rec)
	if err = cmp.Or(err, c.refuseListKeys(rec, m.ignored)); err != nil {
		return err
	}
	outer, earlier := c.settings, len(c.drafts)
	c.settings, c.current, c.byKey = m.settings.Over(outer), nil, nil
	if err := readJobs(); err != nil {
		return err
	}
	c.settings = outer
	for _, d := range c.drafts[earlier:] {
		if c.factory {
			err = d.StateListRules(rules)
		}
		for _, role := range []schema.Role{schema.Due, schema.Release} {
			if array := m.forEach[role]; !array.Empty() {
				err = cmp.Or(err, d.SetForEach(role, array))
			}
		}
		if err == nil && !m.count.Empty() {
			var count int
			if count, err = rows.ReadCount(m.count, line, "jobs", problem.MaxJobs); err == nil && count != len(d.Jobs()) {
				err = source.Errorf(line, "%d jobs are announced here, but %d are listed", count, len(d.Jobs()))
			}
		}
		if err != nil {
			return err
		}
	}
	if len(m.ignored) == 1 {
		c.NoteOnce(line, "ignored the key "+message.QuoteAll(m.ignored))
	} else if len(m.ignored) > 1 {
		c.NoteOnce(line, "ignored the keys "+message.QuoteAll(m.ignored))
	}
	return nil
}
