package link

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Named is a sheet of a workbook, or a file of its own.
type Named struct {
	*table.Table
	File   string
	Name   string // as --ignore-table takes it
	Given  bool   // the user has named its file with --table
	Beside bool   // it stands in the sheet of the jobs
}

// partner is one table beside the jobs, read whole.
type partner struct {
	Named
	place   message.Location // of its headings
	above   []table.Row
	caption string // its name and the text above it
	titles  []string
	rows    []table.Row

	roles    []schema.Role // as a column of the jobs would have them
	values   []map[string]int
	origins  []assemble.Origin
	hasTimes bool
}

// mostCells bounds the memory of the tables that are read whole.
const mostCells = 16 << 20

// readAll returns the rows of a table, and takes their cells off a budget.
func readAll(rows table.Rows, budget *int) (all []table.Row, err error) {
	for row := new(table.Row); ; all = append(all, row.Clone()) {
		if more, err := rows.Next(row); !more {
			return all, err
		}
		if *budget -= len(row.Cells); *budget < 0 {
			return nil, fmt.Errorf("the linked tables have more than the limit of %d cells; leave some out with --ignore-table", mostCells)
		}
	}
}

// known counts the cells of a row that are headings in some kind of table.
func known(row *table.Row) (count int) {
	if values, _ := layout.CountValues(row.Cells); values > 0 {
		return 0
	}
	for _, cell := range row.Cells {
		if !cell.Across && !cell.Empty() && (claim.Of(cell.Text).Role != schema.None || schema.Partners.Of(cell.Text).Role != schema.None || sideOf(cell.Text) != schema.None) {
			count++
		}
	}
	return count
}

// split cuts a sheet into its tables: those side by side beyond an empty column, and those below an empty row.
func split(rows []table.Row) (tables [][]table.Row) {
	if parts := layout.SideBySide(rows); len(parts) > 1 {
		for _, part := range parts {
			tables = append(tables, split(part)...)
		}
		return tables
	}
	first, body := 0, 0
	for i := range rows {
		if i > 0 && rows[i].Line > rows[i-1].Line+1 && body > 1 && beginsTable(rows[i:]) {
			tables, first, body = append(tables, rows[first:i]), i, 0
		}
		if rows[i].Filled() > 1 {
			body++
		}
	}
	return append(tables, rows[first:])
}

// beginsTable reports whether some rows begin with a header, perhaps under a title.
func beginsTable(rows []table.Row) bool {
	if len(rows) > 2 && rows[0].Filled() == 1 {
		rows = rows[1:]
	}
	if len(rows) < 2 {
		return false
	}
	first, _ := rows[1].Span()
	matrix := slices.ContainsFunc(rows[0].Cells[min(first+1, len(rows[0].Cells)):], func(cell table.Cell) bool { return !cell.Numeric() && cell.Text == rows[1].At(first).Text })
	return matrix || known(&rows[0]) > 1 && 2*known(&rows[0]) >= rows[0].Filled()
}

// newPartner finds the header of some rows: the first that is nearly as wide as the widest, unless a later one says more.
func (l *linker) newPartner(from Named, rows []table.Row) *partner {
	top, widest := rows[:min(len(rows), table.TopRows)], 0
	for i := range top {
		widest = max(widest, top[i].Filled())
	}
	header := slices.IndexFunc(top, func(row table.Row) bool {
		return row.Filled() >= min(max(widest-1, 2), widest) && (layout.LabelsIn(row.Cells, 0, 0, true) == nil || known(&row) > 1) || known(&row) > 1 && 2*row.Filled() > widest
	})
	if header < 0 {
		return &partner{Named: from, place: message.Location{File: from.File, Sheet: from.Sheet}, above: rows}
	}
	if header+2 < len(top) && known(&top[header+1]) > max(known(&top[header]), 1) && 2*known(&top[header+1]) > top[header+1].Filled() ||
		header+1 < len(top) && widest == 1 && known(&top[header+1]) > 0 {
		header++
	}
	p := &partner{Named: from, place: message.Location{File: from.File, Sheet: from.Sheet, Line: top[header].Line}, above: top[:header], caption: from.Name}
	data := header + 1
	if p.titles = intake.TitlesOf(&top[header]); data < len(top) && known(&top[header]) > 1 && continuesHeader(&top[data]) {
		p.titles, data = layout.Headings(from.Table, top, header)
	} else if first, _ := top[header].Span(); clock.NamesDay(top[header].At(first).Text) { // a list of days needs no header
		p.titles, data = make([]string, len(p.titles)), header
	}
	for i := range p.above {
		p.caption += " " + p.above[i].String()
	}
	p.rows = slices.DeleteFunc(slices.Clone(rows[data:]), func(row table.Row) bool {
		first, _ := row.Span()
		return intake.IsComment(&row) || claim.SummaryOf(row.At(first).Text).Bare || row.String() == top[header].String() && data > header ||
			row.Filled() == 1 && widest > 1 && strings.Count(row.At(first).Text, " ") > 3 // a remark
	})
	l.prepare(p)
	return p
}

// continuesHeader tells a row of units or of more headings from the first row of a table that is all words.
func continuesHeader(row *table.Row) bool {
	return !strings.ContainsAny(row.String(), "0123456789") && (known(row) > 1 || slices.ContainsFunc(row.Cells, func(cell table.Cell) bool {
		unit, _ := quantity.ParseUnit(cell.Text)
		return unit.IsLength() && len(cell.Text) > 1 || cell.Text == "h" || unit.IsRate()
	}))
}

func (l *linker) prepare(p *partner) {
	p.values, p.origins = make([]map[string]int, len(p.titles)), make([]assemble.Origin, len(p.titles))
	for column, title := range p.titles {
		c := claim.Of(title)
		if role, named := l.Reader.Choice.RoleOf(title); named && role != schema.Order && role != schema.Choices {
			c.Role = role
		} else if claim.MayBeSpeed(title) {
			c.Role = schema.Speed
		}
		p.roles = append(p.roles, c.Role)
		p.origins[column] = assemble.Origin{Title: title, Heading: c.Unit, Column: column + 1, Place: &p.place, Table: p.Name}
	}
	p.hasTimes = p.findTime() != schema.Absent
}

// entry returns a cell with its place. It is the zero Entry if there is no such column.
func (p *partner) entry(row *table.Row, column int) assemble.Entry {
	if column == schema.Absent {
		return assemble.Entry{}
	}
	return assemble.Entry{Cell: row.At(column), Line: row.Line, Origin: &p.origins[column]}
}

// set returns how often each value of a column occurs, as claim.Loosely gives it.
func (p *partner) set(column int) map[string]int {
	if p.values[column] == nil {
		raw := map[string]int{}
		for i := range p.rows {
			raw[p.rows[i].Name(column)]++
		}
		p.values[column] = map[string]int{}
		for text, count := range raw {
			if !claim.IsNothing(table.Cell{Text: text}) {
				p.values[column][claim.Loosely(text)] += count
			}
		}
	}
	return p.values[column]
}

// mostly reports whether a column has cells, and more than half of the first ones pass a test.
func (p *partner) mostly(column int, holds func(table.Cell) bool) bool {
	balance, seen := 0, 0
	for i := 0; i < len(p.rows) && seen < table.TopRows; i++ {
		if cell := p.rows[i].At(column); !claim.IsNothing(cell) {
			if balance, seen = balance-1, seen+1; holds(cell) {
				balance += 2
			}
		}
	}
	return balance > 0
}

func isAmount(cell table.Cell) bool { return cell.Kind != table.Date && quantity.Is(cell.Text) }
func isMoment(cell table.Cell) bool {
	return cell.Kind == table.Date || cell.Kind == table.TimeOfDay || !cell.Numeric() && !claim.MayBeCode(cell.Text) && (clock.Is(cell.Text) || clock.BeginsWithDay(cell.Text))
}

func (p *partner) unique(column int) bool {
	return len(p.set(column)) > 0 && !slices.ContainsFunc(slices.Collect(maps.Values(p.set(column))), func(count int) bool { return count > 1 })
}

// find returns the first column that passes a test, or Absent.
func (p *partner) find(holds func(column int) bool) int {
	for column := range p.titles {
		if holds(column) {
			return column
		}
	}
	return schema.Absent
}

func (p *partner) has(holds func(column int) bool) bool { return p.find(holds) != schema.Absent }

func (p *partner) with(role schema.Role) int { return slices.Index(p.roles, role) }

func (p *partner) timed() bool { return p.hasTimes }

func (p *partner) findTime() int {
	return p.find(func(c int) bool {
		return (claim.IsTime(p.roles[c]) || p.roles[c] == schema.Load) && p.mostly(c, isAmount)
	})
}

// shared counts the values that two sets have in common.
func shared(a, b map[string]int) (count int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for value := range a {
		if b[value] > 0 {
			count++
		}
	}
	return count
}

// stop returns a doubt about a table, or about one of its columns, whose last answer is to leave that out.
func (l *linker) stop(p *partner, column int, cause string, choices ...message.Choice) error {
	leave := message.Answer("the plan may leave the table out", "--ignore-table", p.Name)
	if column != schema.Absent {
		cause, leave = message.Quote(p.titles[column])+" "+cause, l.answer("the plan may leave that out", schema.None, p.titles[column])
	}
	if column != schema.Absent || !p.timed() || l.timed() { // else no job would have a length
		choices = append(choices, leave)
	}
	return &message.Error{Location: p.place, Err: message.Ask(column+1, cause, choices...)}
}

func (l *linker) answer(label string, role schema.Role, title string) message.Choice {
	return message.Answer(label, "--columns", l.Reader.Choice.Adding(role, title))
}

// tell notes how a table was understood.
func (l *linker) tell(p *partner, format string, args ...any) {
	l.NoteAt(p.place, fmt.Sprintf(format, args...))
}
