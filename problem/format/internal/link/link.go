// Package link ties the tables of a workbook to its jobs.
//
// A partner is any table beside the jobs. Its headings and cells tell its kind. Machines, changeovers and calendars
// become an assemble.Plant. Routings and look-up tables are joined to the jobs, so that each row of jobs becomes one
// wider row for each step and machine; the later stages then see one table. A partner that would change the plan and
// fits none of these kinds stops the run.
package link

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Linked is a table of jobs with its partners.
type Linked struct {
	claim.Joins
	Titles   []string
	Hidden   []bool // the columns that are to get no role
	Parts    []assemble.Part
	Choice   schema.Choice // without what is about the Plant
	Plant    *assemble.Plant
	Settings assemble.Settings

	Unused []string // the tables that change nothing

	joins []*join
	bound bool // the columns have their roles
}

// column is one column of the joined table.
type column struct {
	*partner
	at int
}

func (c column) set() map[string]int { return c.partner.set(c.at) }
func (c column) title() string       { return c.titles[c.at] }
func (c column) role() schema.Role   { return c.roles[c.at] }

type linker struct {
	*intake.Reader
	*Linked
	flags      assemble.Flags
	jobs       *partner
	columns    []column // nil where the joined table has a line number
	machines   []*partner
	others     []string // the headings of the partners that are not joined
	loose      []column // of the tables that name what the jobs do, and are not joined
	membership membership
	consumed   []schema.Role // that the user gave to the key of a partner
}

// Link reads the partners of a table of jobs.
func Link(r *intake.Reader, jobs *layout.Layout, tables []Named) (*Linked, error) {
	l := &linker{Reader: r, flags: jobs.Flags, Linked: &Linked{Plant: &assemble.Plant{}, Settings: jobs.Settings}}
	budget := mostCells
	partners, err := l.read(jobs, tables, &budget)
	if err != nil || len(partners) == 0 {
		l.Linked.Choice, l.Titles, l.Hidden = r.Choice, jobs.Titles, jobs.Beside
		return l.Linked, err
	}
	l.jobs = &partner{Named: Named{Table: jobs.Table}, titles: jobs.Titles}
	jobs.Table.Hold()
	for row := range jobs.Body {
		if cells := jobs.OwnCells(row); budget > 0 && (&table.Row{Cells: cells}).Filled() > min(1, len(jobs.Titles)-1) {
			l.jobs.rows, budget = append(l.jobs.rows, table.Row{Line: row.Line, Cells: slices.Clone(cells)}), budget-len(cells)
		}
	}
	l.prepare(l.jobs)
	l.Own, l.Roles = len(jobs.Titles), map[int]schema.Role{}
	for at, title := range jobs.Titles {
		l.Titles, l.Hidden, l.columns = append(l.Titles, title), append(l.Hidden, jobs.IsBeside(at)), append(l.columns, column{l.jobs, at})
	}
	err = l.sort(partners)
	l.Linked.Choice = r.Choice.Without(l.shown(), l.others, l.consumed)
	for at := l.Own; at < len(l.Titles); at++ {
		if l.Hidden[at] {
			l.Titles[at] = "" // so that --columns finds only the jobs' column of that name
		}
	}
	return l.Linked, err
}

// shown returns the headings that may get a role.
func (l *linker) shown() (titles []string) {
	for i, title := range l.Titles {
		if !l.Hidden[i] {
			titles = append(titles, title)
		}
	}
	return titles
}

// read returns the tables that could be partners, and takes the settings in any of them.
func (l *linker) read(jobs *layout.Layout, tables []Named, budget *int) (partners []*partner, err error) {
	var settings assemble.Settings
	for _, from := range tables {
		top, _ := from.Top() // the error comes again
		if len(top) > 0 && isAnotherList(l.Reader, from.Table, jobs) {
			if from.Given {
				return nil, &message.Error{Location: message.Location{File: from.File, Sheet: from.Sheet},
					Err: errors.New("this is a second list of jobs, and no table that goes with the first; put all jobs in one table")}
			}
			l.skip(from)
			continue
		}
		rows, err := readAll(from.Open(), budget)
		if err == nil && len(rows) == 0 && from.Given {
			err = errors.New("the file is empty")
		}
		if err != nil {
			return nil, (&message.Notebook{Place: message.Location{File: from.File, Sheet: from.Sheet}}).Locate(err)
		}
		for _, rows := range split(rows) {
			if len(rows) == 0 {
				continue
			}
			p := l.newPartner(from, rows)
			labelled := l.takeSettings(p, rows, &settings)
			if len(p.rows) == 0 {
				if err := l.guardSettings(p, rows); err != nil {
					return nil, err
				}
			}
			if labelled || len(p.rows) > 0 {
				partners = append(partners, p)
			} else if from.Given {
				l.tell(p, "this table has no rows, so it changes nothing")
			} else {
				l.skip(from)
			}
		}
	}
	l.Settings = l.Settings.Over(settings)
	return slices.DeleteFunc(partners, func(p *partner) bool { return len(p.rows) == 0 }), nil
}

// takeSettings takes the labelled cells above a table, or all its rows if it is a sheet of settings.
func (l *linker) takeSettings(p *partner, rows []table.Row, settings *assemble.Settings) bool {
	labelsOf := func(rows []table.Row) (labels []layout.Label) {
		for _, row := range rows[:min(len(rows), table.TopRows)] {
			labels = append(labels, layout.LabelsIn(row.Cells, row.Line, 0, true)...)
		}
		return labels
	}
	labels := labelsOf(p.above)
	if all := labelsOf(rows); 2*len(all) >= len(rows)-2 && len(all) > 0 && len(p.titles) <= 3 && !l.headsCalendar(p) && p.with(schema.Machine) == schema.Absent {
		labels, p.rows = all, nil
	} else {
		// Above another table, a unit or a date may speak of that table alone.
		labels = slices.DeleteFunc(labels, func(label layout.Label) bool {
			return !slices.Contains([]assemble.Setting{assemble.Start, assemble.Hours, assemble.Lunch, assemble.Holidays, assemble.Breaks}, label.Setting)
		})
	}
	for _, label := range labels {
		label.Place = &p.place
		if l.Settings[label.Setting] == nil {
			settings.Add(label.Setting, label.Entry)
			notes := message.Notebook{Place: p.place}
			layout.Announce(&notes, l.flags, []layout.Label{label})
			l.NoteAt(notes.All()[0].Location, notes.All()[0].Text)
		}
	}
	return labels != nil
}

func (l *linker) skip(from Named) {
	if !slices.Contains(l.Unused, from.Name) {
		l.Unused = append(l.Unused, from.Name)
	}
}

// sort gives each partner its kind. A table may be tied to the jobs only through another, so it goes round until none
// is added.
func (l *linker) sort(left []*partner) error {
	var changeovers, calendars []*partner
	for before := -1; before != len(left); {
		before = len(left)
		var err error
		// A routing comes first, since other tables may speak of its machines and families.
		slices.SortStableFunc(left, func(a, b *partner) int { return min(b.with(schema.Step), 0) - min(a.with(schema.Step), 0) })
		left = slices.DeleteFunc(left, func(p *partner) (placed bool) {
			switch {
			case err != nil:
			case l.isCalendar(p):
				calendars = append(calendars, p)
			case l.isPrecedence(p):
				err = l.joinPrecedence(p)
			case l.isChangeovers(p):
				changeovers = append(changeovers, p)
			case l.isMachines(p) && (!p.Beside || len(l.machineNames()) > 0):
				l.machines = append(l.machines, p)
			default:
				placed, err = l.join(p)
				return placed
			}
			return true
		})
		if err != nil {
			return err
		}
	}
	for _, stage := range []struct {
		tables []*partner
		read   func(*partner) error
	}{{l.machines, l.readMachines}, {changeovers, l.readChangeovers}, {calendars, l.readCalendar}, {left, l.guard}} {
		for _, p := range stage.tables {
			if err := stage.read(p); err != nil {
				return err
			}
			l.others = append(l.others, p.titles...)
		}
	}
	return nil
}
