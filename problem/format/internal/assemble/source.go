package assemble

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// File is what the lists of one file share.
type File struct {
	*intake.Reader
	// Literal takes a long decimal digit for digit, and not as the fraction that a formula may have meant.
	Literal bool
	// Own says that cddsolve wrote the file, so 4/3 is a fraction and no date.
	Own bool

	Plant *Plant

	flags Settings
}

// NewFile returns the state for one pass over a file.
func NewFile(r *intake.Reader, flags Flags) *File {
	return &File{Reader: r, Plant: &Plant{}, flags: flags.Settings()}
}

// Given completes what package claim goes by with the settings of a list and the flags.
func (f *File) Given(t claim.Table, settings Settings) claim.Table {
	all := f.flags.Over(settings)
	t.EarlyCost, t.LateCost = all[EarlyCost] != nil || all[Makespan] != nil, all[LateCost] != nil || all[Makespan] != nil
	if t.Clocked, t.Makespan = all[Start] != nil, all[Makespan] != nil; t.Clocked {
		t.Start = all.Start()
	}
	t.Changeovers = all[ChangeTime] != nil || f.Plant.Changeovers != nil
	if all[Priority] != nil {
		t.Priority = strings.ToLower(all[Priority][0].Text)
	}
	count := 0
	if f.Plant.Machines != nil {
		t.Machines, t.Groups = f.Plant.Names()
	} else if all[Machines] != nil {
		count, t.Machines, _ = declaredMachines(all[Machines][0]) // Finish reports a fault
	}
	t.Counted, t.Several = all[Machines] != nil, max(count, len(t.Machines)) > 1
	return t
}

// Source is a table, or a run of JSON objects with the same keys, as a source of jobs.
type Source struct {
	*claim.Columns
	Line    int // of the headings
	lead    int
	Objects bool // its rows are objects of JSON

	origins  []Origin
	parts    []Part
	position int           // the column that holds the line in the routing
	kept     []schema.Role // until the list is complete
	carried  []int
	numbers  []int // the columns of the length and of any penalties, if the source is simple

	simple bool // the length is one column, and no unit multiplies a number
	ruled  bool // its rows may have the rules of a factory
	extras bool // there is more to a job than its name and three numbers
}

// Part is a run of columns that another table has added to those of the jobs. Its last holds the line in that table.
type Part struct {
	First, End int
	Place      message.Location // of its headings
	Table      string
	Routing    bool
}

// NewSource returns a source whose results repeat the given columns.
func NewSource(c *claim.Columns, line int, carried []int, parts ...Part) *Source {
	s := &Source{Columns: c, Line: line, origins: make([]Origin, len(c.Units)), carried: carried, parts: parts, lead: c.Lead()}
	s.simple = len(c.Times()) == 1 && c.Has(schema.Length) && c.Has(schema.Alpha) == c.Has(schema.Beta) && !c.Has(schema.Quantity) && c.UnitColumns == nil
	if s.numbers = []int{s.lead}; c.Has(schema.Alpha) {
		s.numbers = append(s.numbers, c.Layout[schema.Alpha], c.Layout[schema.Beta])
	}
	for column, unit := range c.Units {
		s.origins[column] = Origin{Title: c.Titles[column], Heading: unit, Column: column + 1, Clock: slices.Contains(c.Clocks, column) || unit.Colon == quantity.HoursPointMinutes}
		switch column {
		case c.Layout[schema.Length]:
			s.simple = s.simple && unit == quantity.Unit{Time: unit.Time}
		case c.Layout[schema.Alpha], c.Layout[schema.Beta]:
			s.simple = s.simple && unit == quantity.Unit{Per: unit.Per, Currency: unit.Currency}
		}
	}
	for i, part := range parts {
		for column := part.First; column < part.End; column++ {
			o := &s.origins[column]
			o.Place, o.Table, o.Column, o.line = &parts[i].Place, part.Table, column-part.First+1, part.End-1
		}
		if part.Routing {
			s.position = part.End - 1
		}
	}
	for role := range schema.Jobs.Roles() {
		if c.Has(role) && (role.Field().Rule && role != schema.Outside || role == schema.Priority || (c.Has(schema.Order) || c.Has(schema.Choices)) && (role == schema.Alpha || role == schema.Beta)) {
			s.kept = append(s.kept, role)
		}
	}
	s.ruled = len(s.kept)+len(parts)+len(c.Things) > 0 || c.Sequenced()
	s.simple = s.simple && !c.Sequenced() && !c.Has(schema.Priority) && !c.Has(schema.PercentDone)
	s.extras = len(carried)+len(c.Ticks) > 0 || slices.ContainsFunc([]schema.Role{schema.Due, schema.DueFrom, schema.Release, schema.Machine}, c.Has)
	return s
}

// OfObjects marks the rows as objects of JSON.
func (s *Source) OfObjects() {
	s.Objects = true
	for column := range s.origins {
		s.origins[column].Object = true
	}
}

var nowhere = &Origin{}

func (s *Source) at(row *table.Row, column int) Entry {
	if column == schema.Absent {
		return Entry{Line: row.Line, Origin: nowhere}
	}
	if origin := &s.origins[column]; origin.Place != nil && row.Whole(origin.line) > 0 {
		return Entry{s.Cell(row, column), int(row.Whole(origin.line)), origin}
	}
	return Entry{s.Cell(row, column), row.Line, &s.origins[column]}
}

func (s *Source) entry(row *table.Row, role schema.Role) Entry { return s.at(row, s.Layout[role]) }

// ticked returns the machines that a row has ticks for, as a list.
func (s *Source) ticked(row *table.Row) Entry {
	var names []string
	for _, tick := range s.Ticks {
		if claim.IsTick(row.At(tick.Column).Text) {
			names = append(names, tick.Machine)
		}
	}
	return s.at(row, s.Ticks[0].Column).with(table.Cell{Text: strings.Join(names, ",")})
}

// withOtherMachines adds a row's alternatives to its machine, unless the job may run anywhere or is running already.
func (s *Source) withOtherMachines(e Entry, row *table.Row) Entry {
	for _, column := range s.OtherMachines {
		if other := row.At(column); !claim.IsNothing(other) && (&fleet{}).machinesIn(e) != nil && s.State(row) != claim.Running {
			e = e.with(table.Cell{Text: e.Name() + ", " + other.Name()})
		}
	}
	return e
}

// moment returns a date together with the time of day in another column.
func (s *Source) moment(row *table.Row, role, timeRole schema.Role) Entry {
	e := s.entry(row, role)
	if hour := row.At(s.Layout[timeRole]); !hour.Empty() {
		e.Cell = table.Cell{Text: strings.TrimSpace(e.Text + " " + hour.Name())}
	}
	return e
}
