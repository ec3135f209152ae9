package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Draft is a job list in the making.
type Draft struct {
	*File
	// Settings are those of the file. Hours and Unit count only if they are there before the first job.
	Settings Settings
	Fault    error // the first, in a file that goes on to other lists
	// Stated holds the rules of a list in format 3, and is nil for any other.
	Stated *StatedRules
	// Rotas and Calendar say when each machine works. Wait is the first wait between jobs, if there is any.
	Rotas    []Rota
	Calendar []CalendarRow
	Wait     Entry

	jobs   []problem.Job
	lines  []int32 // of each job
	series [3]series
	quick  *Source // its rows of bare numbers need no conversion

	due, dueTo, release, machine entries
	dueDoubt                     error
	dueOffers                    []message.Choice
	spreads                      []spread // for each job as far as any has lengths by machine
	lengthsOn                    roster   // the machines that spreads name
	carried                      []scaled.Carried

	works       *works     // nil if no row has a rule of a factory
	rowLines    []int32    // the lines before the rows were folded into jobs
	memberships [][2]Entry // of a machine in a group
	habits
}

// habits are what the numbers so far show about the list.
type habits struct {
	week      quantity.Workweek
	given     quantity.TimeUnit // by --unit or the like
	home      quantity.TimeUnit // of the lengths' heading
	clockLike bool              // some length is written like 1:30, or made of parts in several units
	padded    bool              // the first length begins with a 0
	currency  quantity.Currency
	// stated has the first entry in each unit, NoTime included, among the lengths and among the rates that are not 0.
	stated [2]map[quantity.TimeUnit]Entry
	// finest is the number with the largest denominator.
	finest      intake.Sighting
	denominator int64
}

// NewDraft returns an empty list with room for some jobs.
func (f *File) NewDraft(settings Settings, capacity int) *Draft {
	return &Draft{File: f, Settings: settings, Rotas: f.Plant.Rotas, Calendar: f.Plant.Calendar, jobs: make([]problem.Job, 0, capacity), lines: make([]int32, 0, capacity)}
}

// Jobs returns the jobs so far. Their numbers are final only if the list has neither fractions nor units.
func (d *Draft) Jobs() []problem.Job { return d.jobs }

// Line returns where job j stands.
func (d *Draft) Line(j int) int { return int(d.lines[j]) }

// Add reads a row as the next job.
func (d *Draft) Add(s *Source, row *table.Row) error {
	if len(d.jobs) == problem.MaxJobs {
		return source.Errorf(row.Line, "there are more than the limit of %d jobs", problem.MaxJobs)
	}
	d.jobs, d.lines = append(d.jobs, problem.Job{}), append(d.lines, int32(row.Line))
	job := &d.jobs[len(d.jobs)-1]
	if s.Has(schema.Name) {
		job.Name = row.Name(s.Layout[schema.Name])
	}
	if s.ruled {
		d.keepRules(s, row)
	}
	if d.quick != s || !d.readQuickly(s, row, job) {
		if err := d.readNumbers(s, row); err != nil {
			return err
		}
	}
	if s.extras {
		d.addExtras(s, row)
	}
	return nil
}

// readQuickly is readNumbers for bare numbers that are like those before them, and reports whether they are.
func (d *Draft) readQuickly(s *Source, row *table.Row, job *problem.Job) bool {
	p, ok := d.bare(row, s.lead, length)
	if job.Length = problem.Time(p); !ok || len(s.numbers) == 1 {
		return ok
	}
	a, aOK := d.bare(row, s.numbers[alpha], alpha)
	b, bOK := d.bare(row, s.numbers[beta], beta)
	job.Alpha, job.Beta = problem.Weight(a), problem.Weight(b)
	return aOK && bOK
}

// bare returns a number without a unit, in the steps of its field.
func (d *Draft) bare(row *table.Row, column int, f field) (steps int64, ok bool) {
	if uint(column) >= uint(len(row.Cells)) {
		return 0, false
	}
	cell, places := &row.Cells[column], d.series[f].places
	if whole, ok := number.Whole(cell.Text); ok && places == 0 && cell.Unit == nil && cell.Kind <= table.Number {
		return whole, true
	}
	value, ok := d.Numbers.Familiar(cell)
	if ok {
		steps, ok = value.At(places)
	}
	return steps, ok
}

func (d *Draft) readNumbers(s *Source, row *table.Row) error {
	if len(d.jobs) == 1 {
		if err := d.begin(); err != nil {
			return err
		}
		text := row.At(s.lead).Name()
		_, digits := number.Whole(text)
		d.padded = digits && len(text) > 1 && text[0] == '0'
	}
	d.dueOffers = s.DueOffers
	if s.DueDoubt != nil && d.dueDoubt == nil {
		d.dueDoubt = &source.Error{Line: s.Line, Err: s.DueDoubt}
	}
	a, err := d.readLength(s, row)
	if err != nil {
		return err
	}
	d.set(length, a)
	for f, role := range [...]schema.Role{schema.Alpha, schema.Beta} {
		if a, err = d.readPenalty(s, row, alpha+field(f), role); err != nil {
			return err
		}
		d.set(alpha+field(f), a)
	}
	if d.quick = s; !s.simple || !d.agrees(length, s) || !d.agrees(alpha, s) || !d.agrees(beta, s) {
		d.quick = nil
	}
	return nil
}

// agrees reports whether a bare number from a simple source, or the lack of one, would be nothing new to a field.
func (d *Draft) agrees(f field, s *Source) bool {
	series := &d.series[f]
	if int(f) >= len(s.numbers) {
		return series.amounts == nil && series.absent
	}
	unit := cmp.Or(s.Units[s.numbers[f]].Time, s.Units[s.numbers[f]].Per)
	_, seen := d.stated[min(f, alpha)][unit]
	return seen && series.amounts == nil && series.measure == measure{unit: unit}
}

// begin reads the settings that the reading of a number depends on.
func (d *Draft) begin() error {
	all := d.flags.Over(d.Settings)
	hours, err := workingHours(d.usualHours(&all))
	if err != nil {
		return err
	}
	d.week, _ = hours.Workweek()
	d.stated = [2]map[quantity.TimeUnit]Entry{{}, {}}
	e, err := all.one(Unit)
	if err != nil || e.Empty() {
		return err
	}
	unit, ok := quantity.ParseUnit(e.Text)
	if !ok || unit != (quantity.Unit{Time: unit.Time, MayBeMetres: unit.MayBeMetres}) {
		return e.fault("the unit", errors.New("is none of s, min, h and d"))
	}
	d.given = unit.Time
	return nil
}

// mostCarried bounds the cells that results repeat, since an empty one takes memory and no room in the file.
const mostCarried = 32 << 20

var dittoMarks = []string{`"`, "''", "〃", "ditto", "same", "dto."}

func (d *Draft) addExtras(s *Source, row *table.Row) {
	j := len(d.jobs) - 1
	if s.Has(schema.DueFrom) {
		d.due.set(j, s.entry(row, schema.DueFrom))
		d.dueTo.set(j, s.entry(row, schema.DueTo))
	} else if due := s.Layout[schema.Due]; due != schema.Absent && (!s.simple || s.Has(schema.DueTime) || !d.due.repeat(j, row.At(due), &s.origins[due])) {
		d.due.set(j, s.moment(row, schema.Due, schema.DueTime))
	}
	if s.Has(schema.Release) {
		d.release.set(j, s.moment(row, schema.Release, schema.ReleaseTime))
	}
	if s.Has(schema.Machine) {
		e := s.entry(row, schema.Machine)
		if j > 0 && slices.Contains(dittoMarks, e.Text) {
			e = d.machine.at(j - 1)
		}
		d.machine.set(j, s.withOtherMachines(e, row))
	} else if s.Ticks != nil {
		d.machine.set(j, s.ticked(row))
	}
	if j == 0 {
		for _, column := range s.carried {
			d.carried = append(d.carried, scaled.Carried{Heading: s.Titles[column], Cells: make([]string, 0, min(cap(d.jobs), mostCarried/8/len(s.carried)))})
		}
	}
	if j*len(d.carried) > mostCarried {
		d.NoteOnce(row.Line, "the table is too large for results to repeat its other columns")
		d.carried = nil
	}
	for i := range d.carried {
		d.carried[i].Add(row.At(s.carried[i]))
	}
}

// Assign restricts the last job to the machines that an entry names.
func (d *Draft) Assign(machines Entry) { d.machine.set(len(d.jobs)-1, machines) }

// AddEmpty reads the row of a list without jobs, which may give its due date.
func (d *Draft) AddEmpty(s *Source, row *table.Row) {
	if e := s.entry(row, schema.Due); !e.Empty() {
		d.Settings.Add(Due, e)
	} else if e := s.entry(row, schema.DueFrom); !e.Empty() {
		d.Settings.Add(Window, e.with(table.Cell{Text: e.Text + ".." + s.entry(row, schema.DueTo).Text}))
	}
}

// SetForEach gives each job its due date or its release from a JSON array beside the jobs.
func (d *Draft) SetForEach(role schema.Role, array Entry) error {
	column, what := &d.due, "the due dates"
	if role == schema.Release {
		column, what = &d.release, "the releases"
	}
	items, _, _ := array.items()
	switch {
	case column.count > 0:
		return array.blame(what, errors.New("stand both in the jobs and beside them"))
	case len(items) != len(d.jobs):
		return array.blame(what, fmt.Errorf("are %d, and the jobs are %d", len(items), len(d.jobs)))
	}
	for j, item := range items {
		column.set(j, item)
	}
	return nil
}

// of returns the entry of job j in a column, with the job's line.
func (d *Draft) of(column *entries, j int) Entry {
	e := column.at(j)
	if e.Origin == nil || e.Place == nil {
		e.Line = d.Line(j)
	}
	return e
}

func describe(jobs []problem.Job, j int) string {
	if name := jobs[j].Name; name != "" {
		return "job " + message.Quote(name)
	}
	return fmt.Sprint("job ", j+1)
}
