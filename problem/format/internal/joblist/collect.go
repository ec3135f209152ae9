package joblist

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/link"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// collector gathers the jobs of a file, in any format, into lists.
type collector struct {
	*assemble.File
	flags    assemble.Flags
	survey   *survey.Survey
	drafts   []*assemble.Draft
	current  *assemble.Draft
	key      string                     // the current list's text in the instance column
	byKey    map[string]*assemble.Draft // by that text
	partners []link.Named
	left     []string // the jobs that are finished
	leftLine int
	done     map[string]bool             // the names of --done, as claim.Loosely gives them, and whether a row has had each
	batch    bool                        // the file announces several lists
	capacity int                         // how many jobs the next list is likely to have
	settings assemble.Settings           // that the next list starts with
	sources  map[keySet]*assemble.Source // of JSON objects

	jsonFormat
	keyRoles map[string]schema.Role
	vetted   map[vettedKey]bool
}

func newCollector(r *intake.Reader, options Options, seen *survey.Survey) *collector {
	c := &collector{File: assemble.NewFile(r, options.Flags), survey: seen, flags: options.Flags}
	c.Literal, c.done = options.literal, map[string]bool{}
	for _, name := range c.flags["--done"] {
		c.done[claim.Loosely(name)] = false
	}
	return c
}

func (c *collector) startList(line int) error {
	if len(c.drafts) == intake.MaxLists {
		return source.Errorf(line, "the file holds more than the limit of %d instances", intake.MaxLists)
	}
	c.current = c.NewDraft(c.settings, c.capacity)
	c.drafts, c.capacity = append(c.drafts, c.current), 0
	return nil
}

// selectList makes the list that a row belongs to the current one.
func (c *collector) selectList(s *assemble.Source, row *table.Row) error {
	key := strings.TrimSpace(row.At(s.Layout[schema.Instance]).Text)
	switch {
	case key == "" && s.Has(schema.Instance):
		return source.Errorf(row.Line, "the instance is missing")
	case c.current != nil && c.key == key:
		return nil
	case c.byKey[key] != nil:
		c.current, c.key = c.byKey[key], key
		return nil
	case c.byKey == nil:
		c.byKey = map[string]*assemble.Draft{}
	}
	if err := c.startList(row.Line); err != nil {
		return err
	}
	c.key, c.byKey[key] = key, c.current
	return c.readListColumns(s, row)
}

// listColumns head the settings in a table of cddsolve's own, where each list has them in its first row.
var listColumns = map[string]assemble.Setting{
	own.MachinesKey: assemble.Machines, own.BreaksKey: assemble.Breaks, own.UnitKey: assemble.Unit, own.CurrencyKey: assemble.Currency,
}

func (c *collector) readListColumns(s *assemble.Source, row *table.Row) error {
	if !s.Has(schema.Version) {
		return nil
	}
	c.Own = true
	for column, title := range s.Titles {
		if setting, found := listColumns[title]; found && !row.At(column).Empty() {
			c.current.Settings.Add(setting, assemble.Entry{Cell: row.At(column), Line: row.Line, Origin: &assemble.Origin{Column: column + 1}})
		}
	}
	return intake.CheckVersion(row.At(s.Layout[schema.Version]), row.Line)
}

// addRow adds a job to the list that the row names, or else to the current one. The machine may be nil.
func (c *collector) addRow(s *assemble.Source, row *table.Row, machine *assemble.Entry) error {
	if c.current == nil || s.Has(schema.Instance) {
		if err := c.selectList(s, row); err != nil {
			return err
		}
	}
	if s.Has(schema.Order) {
		c.current.Complete(s, row)
	}
	switch named := c.namedDone(s, row); {
	case c.current.Fault != nil:
		return nil
	case named != "" || s.IsFinished(row):
		if names := namesOf(s, row); s.StepStatus && s.State(row) == claim.Finished {
			named = names[min(1, len(names)-1)]
		}
		if c.current.LeaveOut(s, row); row.Line != c.leftLine || s.Objects || named != "" {
			c.left, c.leftLine = append(c.left, cmp.Or(named, row.Name(s.Layout[schema.Name]), c.At(row.Line).LineName())), row.Line
		}
		c.survey.Finished = append(c.survey.Finished, namesOf(s, row)...)
		if !s.Routed || s.IsFinished(row) { // else the row has further steps
			c.survey.Mark(row.Line, survey.Skipped, "it is marked as done")
		}
		return nil
	case s.Has(schema.Instance) && len(c.current.Jobs()) == 0 && !slices.ContainsFunc(
		append(s.Times(), s.Layout[schema.Name], s.Layout[schema.Alpha], s.Layout[schema.Beta]), func(column int) bool { return row.At(column).Text != "" }):
		c.current.AddEmpty(s, row)
		return nil
	}
	err := c.current.Add(s, row)
	if err == nil && machine != nil {
		c.current.Assign(*machine)
	}
	return c.blame(s, err)
}

// namesOf returns a row's job or order, and what a plan may call its step.
func namesOf(s *assemble.Source, row *table.Row) []string {
	names := []string{strings.TrimSpace(row.Name(s.Layout[schema.Name]) + " " + row.At(s.Part).Text)}
	for _, role := range []schema.Role{schema.Operation, schema.Step} {
		if step := strings.TrimSpace(row.Name(s.Layout[role])); step != "" {
			names = append(names, names[0]+" / "+step)
		}
	}
	return names
}

// namedDone returns the one of a row's names that --done has, or "".
func (c *collector) namedDone(s *assemble.Source, row *table.Row) (named string) {
	if len(c.done) == 0 {
		return ""
	}
	for _, name := range namesOf(s, row) {
		if _, given := c.done[claim.Loosely(name)]; given {
			c.done[claim.Loosely(name)], named = true, cmp.Or(named, name)
		}
	}
	return named
}

// blame keeps a job's fault with its list, if the file may have others.
func (c *collector) blame(s *assemble.Source, err error) error {
	if err != nil && (c.batch || s.Has(schema.Instance)) {
		c.current.Fault, err = err, nil
	}
	return err
}

// columnsOf decides what the columns of a table, or the keys of an object, mean.
func (c *collector) columnsOf(t claim.Table, line int) (*claim.Columns, error) {
	if slices.Contains(t.Titles, own.VersionKey) {
		t.Beside = make([]bool, len(t.Titles))
		for column, title := range t.Titles {
			_, t.Beside[column] = listColumns[title]
		}
	}
	t = c.Given(t, c.settings)
	t.Changeovers = t.Changeovers && !c.factory // whose families are no longer among the keys
	columns, err := claim.Resolve(t)
	if err == nil {
		for _, note := range columns.Notes {
			c.NoteOnce(line, note)
		}
	}
	return columns, err
}

func (c *collector) finish() ([]*assemble.List, error) {
	lists := make([]*assemble.List, len(c.drafts))
	if len(c.drafts) == 1 && c.left != nil && len(c.drafts[0].Jobs()) == 0 && c.drafts[0].Fault == nil && !c.Choice.Names(schema.Done) {
		return nil, errors.New("every job is marked as finished or cancelled, so there is nothing to plan")
	}
	var faults []error
	for i, d := range c.drafts {
		err := d.Fault
		if err == nil {
			lists[i], err = d.Finish()
		}
		if err != nil {
			lists[i], faults = assemble.Unreadable(locate(c.Reader, err)), append(faults, err)
		} else if lists[i].Len() == 0 {
			c.Note(0, "instance %d has no jobs", i+1)
		}
	}
	if len(faults) == len(lists) {
		return nil, faults[0]
	}
	if c.left != nil {
		c.NoteAt(c.At(0), "left out what is finished or cancelled: "+message.QuoteAll(slices.Compact(c.left)))
	}
	if unknown := slices.DeleteFunc(slices.Clone(c.flags["--done"]), func(name string) bool { return c.done[claim.Loosely(name)] }); len(unknown) > 0 {
		c.NoteAt(c.At(0), "no job or step has this name, so none was left out for it: "+message.QuoteAll(unknown))
	}
	if len(c.byKey) > 1 {
		c.Note(0, "the instance column splits the jobs into %d instances, numbered as they first appear", len(c.byKey))
	}
	if units := lists[0].Summary(); c.survey.Summary != "" && units != "" {
		c.survey.Summary += "; " + units
	}
	return lists, nil
}
