package schedule

import (
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// dayHeadings give the day of a start that is only a time of day.
var dayHeadings = []string{"date", "day", "datum", "tag", "jour", "fecha", "dia", "giorno"}

// readTable reads a table, which was cut from text unless that is empty.
func (g *gatherer) readTable(t *table.Table, text string) error {
	if t.Sheet != "" {
		t = withoutCopiesAcross(t)
	}
	top, err := t.Top()
	header := g.FindHeader(top, headsSchedule)
	layout, positional := g.Choice.Positional()
	if header >= 0 && t.Separator.Aligned() && schema.Schedules.Of(top[header].String()).Role != schema.None &&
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
		layout, g.titles = m.Layout, intake.TitlesOf(&top[header])
		if layout.Has(schema.Version) || g.linked {
			break
		}
		if layout.Has(schema.Start) && !layout.Has(schema.StartAt) {
			layout[schema.StartAt] = slices.IndexFunc(g.titles, func(title string) bool { return slices.Contains(dayHeadings, schema.Key(title)) })
		}
		if !holdsOrders(&layout, &top[min(header+1, len(top)-1)]) {
			if m.Vague[schema.DueFactor] && holdsHours(t, layout, header) {
				layout[schema.DueFactor] = schema.Absent
			}
			if hasOwnDueDates(t, &layout, header) {
				layout[schema.Due] = schema.Absent
			}
		} else if !layout.Has(schema.Instance) {
			layout[schema.Instance] = slices.Index(g.titles, "k") // as in OR-Library
		}
		layout[schema.DueFrom], layout[schema.DueTo] = schema.Absent, schema.Absent
		g.NoteIgnored(top[header].Line, "column", g.titles, &layout)
	case len(top) > 1 && isTimed(&layout):
		if numbers, _ := top[0].Count(); numbers == 0 {
			header = 0
		}
	}
	orders := header >= 0 && !g.linked && slices.ContainsFunc(top[header+1:], func(row table.Row) bool { return holdsOrders(&layout, &row) })
	return g.readRows(t, &layout, header, orders)
}

// ordersJobs reports whether a supposed header is rather an order of jobs with names like C, D and S, which are headings
// too. It then heads no table: at most a lone claim follows, and some of its words are no heading of a schedule's rows.
func (g *gatherer) ordersJobs(rows []table.Row) bool {
	if len(rows) > 2 {
		return false
	}
	if len(rows) == 2 {
		role, _ := labelled(rows[1].String(), true)
		if role != schema.Objective && !number.Is(rows[1].String()) {
			return false
		}
	}
	m := g.Match(&rows[0])
	_, words := rows[0].Count()
	return !m.Layout.Has(schema.Version) && (m.Known < words || !m.Layout.Has(schema.Name))
}

// readRows reads the rows below the header. If orders is set, each holds a list of jobs.
func (g *gatherer) readRows(t *table.Table, layout *schema.Layout, header int, orders bool) error {
	var row table.Row
	var titles []table.Row
	width := table.MaxColumns
	for index, rows := 0, t.Open(); ; index++ {
		more, err := rows.Next(&row)
		switch {
		case err != nil:
			return err
		case !more:
			return g.applyTitles(titles, !layout.Has(schema.Version) && !g.linked)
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
		isUnits := index == header+1 && intake.IsUnits(&row, layout, schema.Start)
		for column := 0; isUnits && column < min(len(row.Cells), len(g.titles)); column++ {
			g.titles[column] += " (" + strings.Trim(row.Cells[column].Text, "()[] ") + ")"
		}
		if isTimed(layout) && (isUnits || intake.IsComment(&row) && !row.At(layout[schema.InputPosition]).Numeric()) {
			if len(titles) < maxTitles {
				titles = append(titles, row.Clone())
			}
			continue
		}
		if orders {
			err = g.readOrderRow(*layout, &row)
		} else {
			err = g.readRow(layout, &row)
		}
		if err != nil {
			return err
		}
	}
}

const maxTitles = 1000

func (g *gatherer) readRow(layout *schema.Layout, row *table.Row) error {
	key := solutionKey{row.At(layout[schema.Instance]).Text, row.At(layout[schema.Due]).Text, row.At(layout[schema.DueFactor]).Text}
	// Other programs mean other things by "result".
	if layout.Has(schema.Result) && (g.linked || layout.Has(schema.Version) || layout.Has(schema.InputPosition)) {
		key = solutionKey{first: row.At(layout[schema.Result]).Text}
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
		g.readTitles(&g.solutions[index], layout, g.titles)
		if !layout.Has(schema.Version) {
			g.solutions[index].takeLabels(g.titles, layout, row, false)
		}
	}
	s := &g.solutions[index]
	s.dropLabels(row)
	if err := g.claimAll(s, layout, row); err != nil {
		return err
	}
	if s.costs == nil {
		s.costs = g.tableParts(s, row, costsKey)
	}
	if s.own && row.At(layout[schema.Name]).Text == "" && row.At(layout[schema.Start]).Empty() {
		return nil // a summary, or the row of a result without jobs
	}
	if err := g.addEntry(s, layout, row); err != nil {
		return err
	}
	s.claimOfLast(g.tableParts(s, row, changeoverKey))
	return nil
}

func (r *reader) claimAll(s *Solution, layout *schema.Layout, row *table.Row) error {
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
			role, cell = schema.Objective, table.Cell{Text: row.String()}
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
func labelled(text string, bySpace bool) (schema.Role, table.Cell) {
	at := strings.IndexAny(text, ":=")
	if at < 0 && bySpace {
		at = strings.LastIndexByte(text, ' ')
	}
	if at < 0 {
		return schema.None, table.Cell{}
	}
	return labelRole(text[:at]), table.Cell{Text: strings.TrimSpace(text[at+1:])}
}

// labelRole is the role of a label that stands for a whole solution, where a cost is the objective.
func labelRole(label string) schema.Role {
	if role := schema.Schedules.Of(label).Role; role != schema.Cost {
		return role
	}
	return schema.Objective
}

// withoutCopiesAcross shows a title or a heading that is merged over several columns only in the first.
func withoutCopiesAcross(t *table.Table) *table.Table {
	plain := *t
	plain.Open = func() table.Rows { return leftmostRows{t.Open()} }
	return &plain
}

type leftmostRows struct{ table.Rows }

func (l leftmostRows) Next(row *table.Row) (bool, error) {
	more, err := l.Rows.Next(row)
	for i := range row.Cells {
		if row.Cells[i].Across {
			row.Cells[i] = table.Cell{}
		}
	}
	return more, err
}
