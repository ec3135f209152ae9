// Package schedule reads schedules, those of cddsolve and of other programs, and ties them to the jobs of an instance.
package schedule

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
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
	r, err := intake.New(name, options, heading.OfSchedules)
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
	if err == nil && len(solutions) == 0 {
		err = errors.New("the file holds no schedule")
	}
	return solutions, err
}

func headsSchedule(m *heading.Match) bool {
	l := &m.Layout
	return m.Known >= 2 && (l.Has(heading.Name) || l.Has(heading.Start) || l.Has(heading.End) || l.Has(heading.Version))
}

func (r *reader) scheduleSheetFit(_ *table.Table, top []table.Row) intake.SheetFit {
	header := r.FindHeader(top, headsSchedule)
	if header < 0 {
		return intake.OtherSheet
	}
	if m := r.Match(&top[header]); m.Layout.Has(heading.Start) || m.Layout.Has(heading.End) {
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
	linked    bool // the result column links the rows to a summary that has been read
}

// solutionKey tells apart the solutions in one table.
type solutionKey struct{ first, second string }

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

// readTable reads a table, which was cut from text unless that is empty.
func (g *gatherer) readTable(t *table.Table, text string) error {
	top, err := t.Top()
	header := g.FindHeader(top, headsSchedule)
	layout, positional := g.Choice.Positional()
	if header >= 0 && t.Separator.Aligned() && heading.OfSchedules(top[header].String()).Role != heading.None &&
		(header+1 == len(top) || !top[header+1].At(1).Numeric()) {
		header = -1 // one heading of two words, like "Job order"
	}
	if header >= 0 && !g.Choice.Given() && g.ordersJobs(top[header:]) {
		header = -1
	}
	switch {
	case header < 0 && g.Choice.Given() && !positional:
		return errors.New("found no header with the headings that --columns names")
	case header < 0 && !positional && text != "":
		return g.readLoose(table.Dialect{Separator: table.WholeLine, MaxCells: 1}.Table(text), true)
	case err != nil:
		return err
	case header < 0 && !positional:
		return g.readLoose(t, false)
	case header >= 0:
		m := g.Match(&top[header])
		if m.Err != nil {
			return &source.Error{Line: top[header].Line, Err: m.Err}
		}
		if layout = m.Layout; !layout.Has(heading.Version) {
			g.NoteIgnored(top[header].Line, "column", intake.TitlesOf(&top[header]), &layout)
		}
	case len(top) > 1 && (layout.Has(heading.Start) || layout.Has(heading.End)):
		if numbers, _ := top[0].Count(); numbers == 0 {
			header = 0
		}
	}
	return g.readRows(t, &layout, header)
}

// ordersJobs reports whether a supposed header is rather an order of jobs with names like C, D and S, which are headings
// too. It then heads no table: at most a lone claim follows, and some of its words are no heading of a schedule's rows.
func (g *gatherer) ordersJobs(rows []table.Row) bool {
	if len(rows) > 2 {
		return false
	}
	if len(rows) == 2 {
		role, _ := labelled(rows[1].String(), true)
		if role != heading.Objective && !number.Is(rows[1].String()) {
			return false
		}
	}
	m := g.Match(&rows[0])
	_, words := rows[0].Count()
	return !m.Layout.Has(heading.Version) && (m.Known < words || !m.Layout.Has(heading.Name))
}

func (g *gatherer) readRows(t *table.Table, layout *heading.Layout, header int) error {
	var row table.Row
	var titles []table.Row
	width := table.MaxColumns
	for index, rows := 0, t.Open(); ; index++ {
		more, err := rows.Next(&row)
		switch {
		case err != nil:
			return err
		case !more:
			return g.applyTitles(titles, !layout.Has(heading.Version) && !g.linked)
		case index < header:
			titles = append(titles, row.Clone())
			continue
		case index == header:
			width = len(row.Cells)
			continue
		}
		if _, end := row.Span(); end > width && t.Sheet == "" && !intake.IsComment(&row) {
			return source.Errorf(row.Line, intake.TooManyCells, end, width)
		}
		timed := layout.Has(heading.Start) || layout.Has(heading.End)
		if timed && (intake.IsComment(&row) && !row.At(layout[heading.InputPosition]).Numeric() || index == header+1 && intake.IsUnits(&row, layout, heading.Start)) {
			if len(titles) < maxTitles {
				titles = append(titles, row.Clone())
			}
			continue
		}
		if err := g.readRow(layout, &row); err != nil {
			return err
		}
	}
}

const maxTitles = 1000

func (g *gatherer) readRow(layout *heading.Layout, row *table.Row) error {
	key := solutionKey{row.At(layout[heading.Instance]).Text, row.At(layout[heading.Due]).Text}
	// Other programs mean other things by "result".
	if layout.Has(heading.Result) && (g.linked || layout.Has(heading.Version) || layout.Has(heading.InputPosition)) {
		key = solutionKey{row.At(layout[heading.Result]).Text, ""}
	}
	index, known := g.byKey[key]
	switch {
	case known:
	case g.linked:
		return source.Errorf(row.Line, "the sheet %s has no result %s", own.SummarySheet, message.Quote(key.first))
	case key == solutionKey{} && len(g.solutions) > 0:
		index = len(g.solutions) - 1 // a row such as a total
	default:
		if _, err := g.start(row.Line); err != nil {
			return err
		}
		index = len(g.solutions) - 1
		g.byKey[key] = index
	}
	s := &g.solutions[index]
	if err := g.claimAll(s, layout, row); err != nil {
		return err
	}
	if s.own && row.At(layout[heading.Name]).Text == "" && row.At(layout[heading.Start]).Empty() {
		return nil // a summary, or the row of a result without jobs
	}
	return g.addEntry(s, layout, row)
}

func (r *reader) claimAll(s *Solution, layout *heading.Layout, row *table.Row) error {
	for _, role := range claimRoles {
		if !layout.Has(role) {
			continue
		}
		if _, err := r.claim(s, role, row.At(layout[role]), row.Line); err != nil {
			return err
		}
	}
	return nil
}

func (g *gatherer) addEntry(s *Solution, layout *heading.Layout, row *table.Row) error {
	if g.rows++; g.rows > maxEntries || len(s.entries) > problem.MaxJobs {
		return source.Errorf(row.Line, "there are more than the limit of %d jobs in a schedule, or %d in all", problem.MaxJobs, maxEntries)
	}
	e := entry{job: row.At(layout[heading.Name]).Name(), line: int32(row.Line)}
	if position, ok := intake.PositionOf(row.At(layout[heading.InputPosition]).Text); ok && position <= problem.MaxJobs {
		e.position = int32(position)
	}
	for i, role := range entryRoles {
		cell := row.At(layout[role])
		if cell.Empty() {
			continue
		}
		value, err := g.solutionNumber(s, cell, row.Line)
		e.values[i], e.stated[i] = value, err == nil
		timed := layout.Has(heading.Start) || layout.Has(heading.End)
		switch {
		case err == nil, !s.own && i > entryEnd && (i != entryRank || timed):
		case heading.OfSchedules(e.job).Role == heading.Status:
			_, err = g.claim(s, heading.Status, cell, row.Line)
			return err
		default:
			return source.Errorf(row.Line, "job %s: the %v %w", message.Quote(e.job), role, err)
		}
	}
	switch {
	case e.job != "" || e.position != 0:
	case layout.Has(heading.Name):
		return source.Errorf(row.Line, "the job is missing")
	case e.stated[entryRank]:
		return source.Errorf(row.Line, "%s could be a job or its place in the order; pass --columns name=HEADING for the former",
			message.Quote(row.At(layout[heading.Rank]).Text))
	}
	s.entries = append(s.entries, e)
	return nil
}

// applyTitles takes the claims among the lines around a table, such as "cost: 878", and skips the others.
func (g *gatherer) applyTitles(titles []table.Row, needed bool) error {
	if len(g.solutions) == 0 && needed {
		if _, err := g.start(0); err != nil {
			return err
		}
	}
	for i := range titles {
		row := &titles[i]
		role, cell := labelled(row.String(), true)
		if number.Is(row.String()) {
			role, cell = heading.Objective, table.Cell{Text: row.String()}
		}
		if len(g.solutions) != 1 || !slices.Contains(claimRoles[:], role) {
			g.Note(row.Line, "skipped %s", message.Quote(row.String()))
			continue
		}
		g.Note(row.Line, "read %s as the claimed %v", message.Quote(row.String()), role)
		if _, err := g.claim(&g.solutions[0], role, cell, row.Line); err != nil {
			return err
		}
	}
	return nil
}

// labelled splits a line like "cost: 878", and with bySpace also "cost 878".
func labelled(text string, bySpace bool) (heading.Role, table.Cell) {
	at := strings.IndexAny(text, ":=")
	if at < 0 && bySpace {
		at = strings.LastIndexByte(text, ' ')
	}
	if at < 0 {
		return heading.None, table.Cell{}
	}
	return labelRole(text[:at]), table.Cell{Text: strings.TrimSpace(text[at+1:])}
}

// labelRole is the role of a label that stands for a whole solution, where a cost is the objective.
func labelRole(label string) heading.Role {
	if role := heading.OfSchedules(label).Role; role != heading.Cost {
		return role
	}
	return heading.Objective
}
