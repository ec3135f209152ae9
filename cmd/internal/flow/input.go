package flow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// Input says how to read job lists, which of them to take, and in what shop and with which due dates.
type Input struct {
	due      due
	instance int // from 1; 0 for all
	reading  format.FactoryOptions
	tables   []string

	given       []format.Setting // in the order in which they were set
	lastReading *format.Reading
}

// Settings returns the settings that fill f.
func (f *Input) Settings() setting.List {
	text := func(target *string, placeholder string) setting.Value {
		return setting.One(target, placeholder, setting.NotBlank)
	}
	o := &f.reading
	return f.recorded(setting.Under("Due dates and penalties", f.due.settings(), setting.List{
		{Name: "early-cost", Value: text(&o.EarlyCost, "X").Numeric(), Usage: "what ending early costs, such as 2 or 5/day, for each job that does not say"},
		{Name: "late-cost", Value: text(&o.LateCost, "X").Numeric(), Usage: "the same for ending late"},
		{Name: "priority", Value: setting.One(&o.Priority, "HOW", setting.Among("way to read priorities", "rank", "weight")),
			Usage: "without costs, how numbers in a column of priorities count: rank (1 is the most urgent) or weight"},
		{Name: "makespan", Value: setting.Switch(&o.Makespan), Usage: "end all work as early as possible, in place of due dates"},
	}), setting.Under("Machines and working time", setting.List{
		{Name: "machines", Value: setting.CountOrNames(&o.Machines, "M"), Usage: "how many identical machines there are, or their names: 3 or Saw,Mill"},
		{Name: "break", Value: setting.Repeated(&o.Breaks, "A..B").Numeric(), Usage: "no job runs from A to B; A..B@MACHINE stops one machine; may be repeated"},
		{Name: "start", Value: text(&o.Start, "WHEN"), Usage: `when the machines are free: "2027-03-01 06:00", a date, 06:00 or now`},
		{Name: "hours", Value: setting.Repeated(&o.Hours, "HOURS"),
			Usage: `working hours, such as "Mon-Fri 08:00-12:00,13:00-17:00"; may be repeated (default always)`},
		{Name: "holiday", Value: setting.Repeated(&o.Holidays, "DATE,..."), Usage: "days off; DATE..DATE is a run of them"},
		{Name: "done", Value: setting.Repeated(&o.Done, "JOB"), Usage: `leave out this finished job, order or step, such as "M-205 / Cut"; may be repeated`},
		{Name: "lateness", Value: text(&o.Lateness, "CLOCK"), Usage: "working or calendar: whether penalties count the hours in which a machine is open, or all (default working)"},
		{Name: "waits", Value: text(&o.Waits, "CLOCK"), Usage: "working or clock: whether a wait between jobs stops in closed hours"},
	}), setting.Under("More tables, and changeovers", setting.List{
		{Name: "table", Value: setting.Repeated(&f.tables, "FILE"), Usage: "routings, machines, changeovers, a calendar or a look-up table; may be repeated"},
		{Name: "ignore-table", Value: setting.Repeated(&o.IgnoreTables, "NAME"), Usage: "plan without this sheet or table; may be repeated"},
		{Name: "changeover", Value: text(&o.Changeover, "TIME").Numeric(), Usage: "one time between any two families, such as 30min"},
		{Name: "changeover-cost", Value: text(&o.ChangeoverCost, "X").Numeric(), Usage: "the price of changeover time that has no cost of its own, such as 60/h"},
		{Name: "changeover-combine", Value: setting.One(&o.ChangeoverCombine, "HOW", setting.Among("way to combine changeovers", "longest", "sum")),
			Usage: "where several things change at once, the longest time counts (the default), or their sum"},
		{Name: "mounted", Value: text(&o.Mounted, "FAMILY"), Usage: "what every machine is set up for at the start, or none"},
		{Name: "set-up-for", Value: setting.Repeated(&o.SetUps, "FAMILY@MACHINE"), Usage: "the same for one machine; may be repeated"},
	}), setting.Under("Reading the jobs (a message tells you when one of these is needed)", readingSettings(&o.Options, "", ""), setting.List{
		{Name: "unit", Value: text(&o.Unit, "UNIT"), Usage: "s, min, h or d, for lengths and penalties that state no unit"},
		{Name: "dates", Value: text(&o.Dates, "ORDER"), Usage: "dmy, mdy or ymd, for a date like 03/04/27"},
		{Name: "cell", Value: setting.Repeated(&o.Cells, "B3=TEXT"), Usage: "read the sheet as if a cell held this; may be repeated"},
		{Name: "instance", Value: setting.One(&f.instance, "K", setting.Between(1, math.MaxInt32)),
			Usage: "take only job list K of a file, from 1 (default all)"},
	}))
}

// IsSet reports whether any setting was given.
func (f *Input) IsSet() bool { return !reflect.ValueOf(*f).IsZero() }

// readingSettings settle what a file leaves open. A second file gets them under a prefix.
func readingSettings(options *format.Options, prefix, of string) setting.List {
	example := "name,length,-,alpha,beta or length=Hours,alpha=4; pairs may be repeated. The roles are " + strings.Join(format.Roles()[1:], ", ")
	if prefix != "" {
		example = "name,-,start or start=Begin"
	}
	return setting.List{
		{Name: prefix + "columns", Value: setting.Pairs(&options.Columns, "LIST"), Usage: "what each column" + of + " holds, such as " + example},
		{Name: prefix + "sheet", Value: setting.Text(&options.Sheet, "SHEET"), Usage: "the workbook's sheet" + of + ", by name or by number from 1"},
		{Name: prefix + "encoding", Value: setting.Text(&options.Encoding, "SET"), Usage: "the character set" + of + ", such as windows-1251"},
		{Name: prefix + "separator", Value: setting.Text(&options.Separator, "CHAR"),
			Usage: "the character between cells" + of + ", or comma, semicolon, tab or space"},
		{Name: prefix + "decimal", Value: setting.Text(&options.Decimal, "MARK"), Usage: "the decimal mark" + of + ": point or comma"},
	}
}

// Load returns a task for each chosen job list and due date, job lists outermost.
func (f *Input) Load(l Listener, files ...File) ([]Task, error) {
	if err := f.due.check(); err != nil {
		return nil, err
	}
	var (
		tasks  []Task
		faults []error
		kinds  = map[string]bool{} // the files' headings
	)
	for _, file := range files {
		own, sources, err := f.readAlone(l, file)
		faults = append(faults, err)
		if own.lastReading != nil && len(files) > 1 {
			kinds[fmt.Sprint(own.lastReading.Sheet(0).Columns)] = true
		}
		for _, from := range sources {
			more, err := own.due.tasks(from)
			if faults = append(faults, err); err == nil {
				tasks = append(tasks, more...)
			}
		}
	}
	// A fault in a flag comes up with each list.
	faults = slices.CompactFunc(slices.DeleteFunc(faults, func(err error) bool { return err == nil }),
		func(a, b error) bool { return a.Error() == b.Error() })
	if delete(kinds, "[]"); len(faults) > 0 && len(kinds) > 1 && f.tables == nil {
		l.notef("each file is planned on its own; if they are the tables of one factory, name only the orders, and put --table before each other file")
	}
	if len(faults) > 0 && (l.Skip == nil || len(tasks) == 0) {
		return nil, faults[0]
	}
	for _, fault := range faults {
		l.Skip(fault)
	}
	return tasks, nil
}

// readAlone is read for one of several files. It also returns the Input that holds for that file, since a project's
// settings hold for no other.
func (f *Input) readAlone(l Listener, file File) (own *Input, sources []*Source, err error) {
	if own = f; file.project == nil {
		own = new(*f)
		file, err = own.adopt(l, file, own.Settings())
	}
	if err = cmp.Or(err, own.due.check()); err == nil {
		sources, err = own.read(l, file)
	}
	return own, sources, err
}

// read returns the chosen job lists of a file that has been adopted.
func (f *Input) read(l Listener, file File) ([]*Source, error) {
	options := f.reading
	options.DueDatesGiven = f.due.given()
	for _, name := range f.tables {
		if l.Table == nil {
			return nil, errors.New("--table reads files, and here all tables must be sheets of the one workbook")
		}
		table := l.Table(name)
		if table.project != nil {
			options.Tables = append(options.Tables, table.project.Table())
			continue
		}
		input, err := table.Open()
		if err != nil {
			return nil, err
		}
		defer input.Close()
		options.Tables = append(options.Tables, format.Table{Name: table.Name, Input: input})
	}
	reading, err := file.project.Read(options)
	f.lastReading = reading
	l.notes(reading.Notes)
	if l.Read != nil {
		l.Read(reading)
	}
	if err != nil {
		return nil, err
	}
	lists := reading.Factories
	if f.instance > len(lists) {
		return nil, fmt.Errorf("--instance %d: %s holds %s", f.instance, file.Name, termtext.Count(len(lists), "job list"))
	}
	var sources []*Source
	columns := reading.Sheet(0).Columns
	for i, list := range lists {
		if f.instance == 0 || f.instance == i+1 {
			sources = append(sources, &Source{
				File: file.Name, Number: i + 1, Summary: reading.Summary, list: list, alone: len(lists) == 1, columns: columns,
				finished: reading.Finished(),
			})
		}
	}
	if f.due.given() {
		noteOverriddenDueDates(l, sources)
	}
	return sources, nil
}
