// Package schedule reads schedules, those of cddsolve and of other programs, and ties them to the jobs of a shop.
//
// A Solution is a schedule as one file states it. It has an entry for each job, and claims about the whole, such as its
// cost. Place turns it into a Placement: a plan in the shop's own integers, which package verify can check.
package schedule

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// maxEntries bounds the rows of all solutions in a file. No result of cddsolve within the size limit has as many.
const maxEntries = 5_000_000

// Read reads the results that package result wrote, or another program's schedule: start times, end times or a
// bare order, by name or by position, with or without a claimed cost. The name only labels messages. On success there
// is at least one solution. A fault of the input is a *message.Error.
func Read(input io.Reader, name string, options intake.Options) ([]Solution, []message.Note, error) {
	r, err := newScheduleReader(name, options)
	if err != nil {
		return nil, nil, err
	}
	solutions, err := r.readSolutions(input)
	if err != nil {
		return nil, nil, r.Locate(err)
	}
	return solutions, r.All(), nil
}

type reader struct{ *intake.Reader }

func newScheduleReader(name string, options intake.Options) (*reader, error) {
	r, err := intake.New(name, options, schema.Schedules.Of)
	if err != nil {
		return nil, (&message.Notebook{OfSchedule: true}).Advised(err)
	}
	r.OfSchedule = true
	return &reader{r}, nil
}

func (r *reader) readSolutions(input io.Reader) ([]Solution, error) {
	file, err := r.Open(input)
	if err != nil {
		return nil, err
	}
	t := &table.Table{Bare: true}
	read := func(g *gatherer) error { return g.readTable(t, file.Text) }
	switch schedule, summary := r.ownSheets(file.Sheets); {
	case file.JSON != nil:
		read = func(g *gatherer) error { return g.readJSON(file.JSON) }
	case summary != nil:
		read = func(g *gatherer) error { return g.readOwnSheets(schedule, summary) }
	case file.Sheets != nil:
		if t, err = r.PickSheet(file.Sheets, r.scheduleSheetFit); err != nil {
			return nil, err
		}
	default:
		score := func(row *table.Row) int { return r.HeaderScore(row, headsSchedule) }
		t = table.Sniff(file.Text, table.Hints{Separator: r.Separator, Header: score, Width: r.Choice.Width()})
	}
	var solutions []Solution
	err = r.Settled(t, func() error {
		g := &gatherer{reader: r, byKey: map[solutionKey]int{}}
		err := read(g)
		solutions = g.solutions
		return err
	})
	for i := range solutions {
		if s := &solutions[i]; s.ownDates || s.DueDate != nil && s.dueFrom != nil {
			s.DueDate, s.dueFrom, s.dueTo = nil, nil, nil
		}
	}
	if err == nil && len(solutions) == 0 {
		err = errors.New("the file holds no schedule")
	}
	return solutions, err
}

func headsSchedule(m *schema.Match) bool {
	l := &m.Layout
	if m.Known == 1 {
		return m.Width > 1 && isTimed(l) && !m.Vague[schema.Start] && !m.Vague[schema.End]
	}
	return m.Known > 1 && (l.Has(schema.Name) || isTimed(l) || l.Has(schema.Version) ||
		l.Has(schema.Rank) && (l.Has(schema.Cost) || l.Has(schema.Objective) || l.Has(schema.Machine)))
}

func (r *reader) scheduleSheetFit(_ *table.Table, top []table.Row) intake.SheetFit {
	header := r.FindHeader(top, headsSchedule)
	if header < 0 {
		return intake.OtherSheet
	}
	if m := r.Match(&top[header]); isTimed(&m.Layout) {
		return intake.HeadedSheet
	}
	return intake.HeaderlessSheet // an order at most, which yields to a sheet with times
}

// ownSheets returns the two sheets of a workbook of results, and nil for any other file.
func (r *reader) ownSheets(sheets []workbook.Sheet) (schedule, summary *table.Table) {
	for _, sheet := range sheets {
		switch sheet.Sheet {
		case own.ScheduleSheet:
			schedule = sheet.Table
		case own.SummarySheet:
			summary = sheet.Table
		}
	}
	if schedule == nil || summary == nil || r.Options.Sheet != "" && !strings.EqualFold(r.Options.Sheet, own.ScheduleSheet) {
		return nil, nil
	}
	if top, _ := summary.Top(); len(top) == 0 || !slices.Contains(intake.TitlesOf(&top[0]), own.VersionKey) {
		return nil, nil // and an error comes up again when the sheet is read as any other
	}
	return schedule, summary
}

// gatherer collects the solutions of a file.
type gatherer struct {
	*reader
	solutions []Solution
	byKey     map[solutionKey]int
	rows      int
	machine   string   // of the entries that name none
	titles    []string // the headings of the table that is being read
	linked    bool     // the result column links the rows to a summary that has been read
}

// solutionKey tells apart the solutions in one table.
type solutionKey struct{ first, second, third string }

func (g *gatherer) start(line int) (*Solution, error) {
	if len(g.solutions) == intake.MaxLists {
		return nil, source.Errorf(line, "the file holds more than the limit of %d schedules", intake.MaxLists)
	}
	g.solutions = append(g.solutions, Solution{Location: g.At(line), options: g.Options})
	return &g.solutions[len(g.solutions)-1], nil
}

func (g *gatherer) readOwnSheets(schedule, summary *table.Table) error {
	g.Place.Sheet = summary.Sheet
	if err := g.readTable(summary, ""); err != nil {
		return err
	}
	g.Place.Sheet, g.linked = schedule.Sheet, true
	for i := range g.solutions {
		g.solutions[i].Location = g.At(0)
	}
	return g.readTable(schedule, "")
}
