package format

import (
	"cmp"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
)

// ShopOptions settle what a file leaves open, and add what it does not say. Each field takes the text of the flag of
// cddsolve that is named here, and messages refer to it by that flag. A setting overrides the file's.
type ShopOptions struct {
	Options
	// Machines (--machines) is a count of like machines, or their names between commas.
	Machines string
	// Breaks (--break) are each "A..B" for all machines or "A..B@MACHINE". They add to the file's.
	Breaks []string
	// EarlyCost and LateCost (--early-cost, --late-cost) are the penalties of every job that has none of its own,
	// such as "2" or "40 EUR/day".
	EarlyCost, LateCost string
	// Start (--start) is when the machines are free: "2027-03-01 06:00", a date, a time of day or "now".
	Start string
	// Hours (--hours) are working hours such as "Mon-Fri 08:00-12:00,13:00-17:00". Without any, work never stops.
	Hours []string
	// Holidays (--holiday) are days off, each a list such as "2027-03-08,2027-12-24..2027-12-31".
	Holidays []string
	// Unit (--unit) is s, min, h or d: the unit of lengths and rates that state none.
	Unit string
	// Dates (--dates) is dmy, mdy or ymd, and settles a date like 03/04/27.
	Dates string
	// Cells (--cell) each replace one cell of a table before it is read, as in "B3=45". "B3=" empties it.
	Cells []string
}

// Reading is all that ReadShops or ReadFactories made of a file.
type Reading struct {
	Lists []ShopList
	// Factories stand in for Lists in what ReadFactories returns.
	Factories []FactoryList
	Notes     []Note
	// Summary says in one line which columns and units were used. It is "" if the file has no headings.
	Summary string

	survey *survey.Survey
	file   joblist.File
}

// ReadShops reads the job lists of an OR-Library file, a count followed by rows, a delimited table, JSON, JSON Lines or
// a workbook. The name only labels messages. On success there is at least one list. A fault of the input is an *Error.
// The Reading is never nil: after an error it has no lists, and its Sheet shows how far the reader came.
//
// It refuses a file with the rules of a factory.
func ReadShops(input io.Reader, name string, options ShopOptions) (*Reading, error) {
	reading, err := ReadFactories(input, name, FactoryOptions{ShopOptions: options})
	factories := reading.Factories
	reading.Factories = nil
	for _, factory := range factories {
		if err := factory.list.Fault(); err != nil {
			reading.Lists = nil
			return reading, public(err)
		}
		if err := factory.list.RefuseFactory(); err != nil {
			reading.Lists = nil
			return reading, &Error{Location{File: name, Sheet: reading.survey.Sheet}, err}
		}
		reading.Lists = append(reading.Lists, ShopList(factory))
	}
	return reading, err
}

// FactoryOptions are the options of ReadFactories. Later releases may add fields.
type FactoryOptions struct {
	ShopOptions
	// Tables (--table) are files with routings, machines, changeovers, calendars or look-up tables. The other sheets of
	// a workbook count as such too. IgnoreTables (--ignore-table) names those to leave out.
	Tables       []Table
	IgnoreTables []string
	// Priority (--priority) is "rank" if 1 is the most urgent, and "weight" if a priority is itself the late cost.
	Priority string
	// Makespan (--makespan) ends all work as early as possible. It takes the place of due dates and penalties.
	Makespan bool
	// Changeover (--changeover) is one time between any two families, and ChangeoverCost (--changeover-cost) the price
	// of that time where a changeover has no cost of its own, such as "60/h".
	Changeover, ChangeoverCost string
	// ChangeoverCombine (--changeover-combine) is "longest" or "sum", for when several things change at once.
	ChangeoverCombine string
	// Mounted (--mounted) is the family that every machine is set up for at the start, or "none".
	Mounted string
	// SetUps (--set-up-for) say the same of single machines, each as "Red@Press".
	SetUps []string
	// Done (--done) names jobs, orders or steps such as "M-205 / Cut" that are finished, whatever their rows say.
	Done []string
	// Promise (--promise) names a job or order whose due date may be empty. It is then due at 0, and has no penalties.
	Promise string
	// DueDatesGiven says that the caller will bring due dates, so that [Doubts] asks nothing about the file's.
	DueDatesGiven bool
	// Lateness (--lateness) is "working" if penalties count only the time in which some machine is open, as they do by
	// default, and "calendar" if they count every hour. Waits (--waits) says the same of waits, as "working" or "clock".
	Lateness, Waits string

	_ struct{}
}

// Table is a file for FactoryOptions.Tables. The name labels messages, and its base names the table.
type Table struct {
	Name  string
	Input io.Reader

	_ struct{}
}

// ReadFactories is ReadShops for a file that may have the rules of a factory. It fills Reading.Factories.
// If only some of a file's lists have faults, it succeeds, and each of those gives its fault when it is asked for a factory.
func ReadFactories(input io.Reader, name string, options FactoryOptions) (*Reading, error) {
	return readingOf(joblist.Read(input, name, options.forJobs()))
}

func (options FactoryOptions) forJobs() joblist.Options {
	flags := assemble.Flags{
		"--break": options.Breaks, "--hours": options.Hours, "--holiday": options.Holidays, "--cell": options.Cells, "--ignore-table": options.IgnoreTables,
		"--done": options.Done, "--set-up-for": options.SetUps,
	}
	for flag, value := range map[string]string{
		"--machines": options.Machines, "--early-cost": options.EarlyCost, "--late-cost": options.LateCost, "--start": options.Start,
		"--unit": options.Unit, "--dates": options.Dates, "--lateness": options.Lateness, "--waits": options.Waits,
		"--priority": options.Priority, "--changeover": options.Changeover, "--changeover-cost": options.ChangeoverCost,
		"--promise": options.Promise, "--changeover-combine": options.ChangeoverCombine, "--mounted": options.Mounted, "--makespan": map[bool]string{true: "true"}[options.Makespan],
	} {
		if value != "" {
			flags[flag] = []string{value}
		}
	}
	inner := joblist.Options{Options: options.inner(), Flags: flags, DueDatesGiven: options.DueDatesGiven}
	for _, t := range options.Tables {
		inner.Tables = append(inner.Tables, joblist.Table{Name: t.Name, Input: t.Input})
	}
	return inner
}

func readingOf(file joblist.File, err error) (*Reading, error) {
	file.Survey = cmp.Or(file.Survey, &survey.Survey{})
	reading := &Reading{Notes: notesOf(file.Notes), Summary: file.Survey.Summary, survey: file.Survey, file: file}
	for _, list := range file.Lists {
		reading.Factories = append(reading.Factories, FactoryList{list})
	}
	return reading, public(err)
}

// Sheet is a table as the reader saw it.
type Sheet struct {
	Sheets []string // the names of all sheets, if the file is a workbook
	Name   string   // of the one that was read
	// Rows are those that are not blank. There are none if the file is no table, as with JSON.
	Rows []Row
	More bool // further rows follow
	// Columns are in the file's order, from its first column on.
	Columns []Column
	// Turned says that the jobs stand in columns. Rows and Columns then describe the table turned upright: a Row is a
	// column of the file, and a Column is a row.
	Turned bool
}

// Row is one row of a Sheet.
type Row struct {
	Line  int // the line or row in the file, from 1
	Kind  RowKind
	Why   string   // what a setting sets, or why the row was skipped
	Cells []string // as a person sees them, from the first column on
}

// RowKind is what a row was taken for.
type RowKind string

// The kinds of rows.
const (
	HeadingRow RowKind = "heading" // a row of headings or of units
	JobRow     RowKind = "job"
	SettingRow RowKind = "setting" // it holds for all jobs, like "Due date, 22"
	SkippedRow RowKind = "skipped"
	UnreadRow  RowKind = "unread" // the reader stopped before it could tell
)

// Column is what a column of a Sheet was taken for.
type Column struct {
	Heading string
	// Role is the word for it in Options.Columns: one of Roles, or "length@MACHINE" for the length on one machine.
	Role string
	Unit string // such as "min" or "EUR/h", if the heading or a row of units states one
}

// Roles returns the words that Options.Columns takes for a job list. The first, "-", ignores a column.
func Roles() []string { return append([]string{schema.None.String()}, schema.Jobs.Names()...) }

// Field describes one of Roles.
type Field struct {
	Role  string
	Label string // in a planner's words
	Help  string

	_ struct{}
}

// Fields describes each of Roles, in the same order.
func Fields() []Field {
	all := []Field{{Role: schema.None.String(), Label: schema.None.Field().Label}}
	for role := range schema.Jobs.Roles() {
		all = append(all, Field{Role: role.String(), Label: role.Field().Label, Help: role.Field().Explained()})
	}
	return all
}

// Sheet describes the table that was read, with at most the given number of its rows.
func (r *Reading) Sheet(maxRows int) Sheet {
	s := cmp.Or(r.survey, &survey.Survey{})
	rows, more := s.Rows(maxRows)
	sheet := Sheet{Sheets: s.Sheets, Name: s.Sheet, More: more, Turned: s.Turned}
	for _, row := range rows {
		sheet.Rows = append(sheet.Rows, Row{row.Line, RowKind(row.Kind), row.Why, row.Cells})
	}
	for _, column := range s.Columns {
		sheet.Columns = append(sheet.Columns, Column(column))
	}
	return sheet
}

// Asides returns the rows of Sheet that are no jobs, without their cells.
func (r *Reading) Asides() (rows []Row) {
	for _, row := range cmp.Or(r.survey, &survey.Survey{}).Marked() {
		rows = append(rows, Row{Line: row.Line, Kind: RowKind(row.Kind), Why: row.Why})
	}
	return rows
}

// Finished returns the names of what was left out as done or cancelled. For a step, those are "M-205" and "M-205 / Cut".
func (r *Reading) Finished() []string { return cmp.Or(r.survey, &survey.Survey{}).Finished }

// Links reports whether a column of Sheet, from 0, ties the jobs to another table. It may have no role besides.
func (r *Reading) Links(column int) bool {
	return r.survey != nil && slices.Contains(r.survey.Keys, column)
}
