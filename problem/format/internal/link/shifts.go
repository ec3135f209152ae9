package link

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the tables that give several shifts in one row, and the pauses within shifts.

func isDate(text string) bool { return clock.NamesDay(text) && !clock.AreWeekdays(text) }

// datesAcross returns the columns that are headed by a date, if the table has shifts under them.
func (p *partner) datesAcross() (columns []int) {
	for c, title := range p.titles {
		if isDate(title) {
			columns = append(columns, c)
		}
	}
	if !slices.ContainsFunc(columns, func(c int) bool {
		return slices.ContainsFunc(p.rows, func(row table.Row) bool { return isHours(row.At(c)) || assemble.KindIsPlain(row.At(c).Text) })
	}) {
		return nil
	}
	return columns
}

// readRoster reads a table with a row for each machine and a column for each day.
func (l *linker) readRoster(p *partner, machine int) {
	for _, c := range p.datesAcross() {
		for i := range p.rows {
			cell := p.entry(&p.rows[i], c)
			row := assemble.CalendarRow{Machine: p.entry(&p.rows[i], machine), Date: cell, Hours: cell, Table: "shifts"}
			if row.Date.Cell = (table.Cell{Text: p.titles[c]}); !isHours(cell.Cell) && assemble.KindIsPlain(cell.Text) {
				row.Hours, row.Kind = assemble.Entry{}, cell
			}
			if !claim.IsNothing(cell.Cell) {
				l.Plant.Calendar = append(l.Plant.Calendar, row)
			}
		}
	}
	l.tell(p, "read this table as each day's shifts")
}

// lunchColumn returns the column of a pause within the shifts, or Absent. It stops at one that gives only a length.
func (l *linker) lunchColumn(p *partner) (int, error) {
	lunch := p.find(func(c int) bool {
		_, named := l.Reader.Choice.RoleOf(p.titles[c])
		return !named && claim.Speaks(p.titles[c], vocab.Lunch) && (p.mostly(c, isHours) || p.mostly(c, claim.IsValue)) && !p.mostly(c, func(cell table.Cell) bool { return isDate(cell.Text) })
	})
	switch {
	case lunch == schema.Absent || p.find(func(c int) bool {
		return !claim.Speaks(p.titles[c], vocab.Lunch) && (p.mostly(c, isHours) || p.mostly(c, isTimeOfDay) || sideOf(p.titles[c]) != schema.None && p.mostly(c, isHourOfDay))
	}) == schema.Absent:
		return schema.Absent, nil
	case !p.mostly(lunch, isHours):
		return lunch, l.stop(p, lunch, `does not say when the pause is; give it in one column, as in "12:00-12:30"`)
	}
	return lunch, nil
}

func isTimeOfDay(cell table.Cell) bool {
	return cell.Kind == table.TimeOfDay || !cell.Numeric() && clock.Is(cell.Text) && !clock.NamesDay(cell.Text)
}

func isHourOfDay(cell table.Cell) bool {
	hour, whole := intake.PositionOf(cell.Text)
	return whole && hour <= 24
}

// eachShift returns a row of the calendar for each shift in a row of the table. Those may stand in several columns of
// hours, which may be headed by machines, or in several pairs of times.
func (l *linker) eachShift(p *partner, row *table.Row, first assemble.CalendarRow, at map[schema.Role][]int) (rows []assemble.CalendarRow) {
	for _, c := range at[schema.Hours] {
		if more := first; len(at[schema.Hours]) > 1 && !claim.IsNothing(row.At(c)) {
			if more.Hours = p.entry(row, c); l.machineNames()[claim.Loosely(p.titles[c])] > 0 {
				more.Machine, more.Table = more.Hours, "shifts"
				more.Machine.Cell = table.Cell{Text: p.titles[c]}
			}
			rows = append(rows, more)
		}
	}
	for n := 0; n < min(len(at[schema.From]), len(at[schema.To])) && isTimeOfDay(first.From.Cell); n++ {
		more := first
		more.From, more.To, more.FromTime, more.ToTime = p.entry(row, at[schema.From][n]), p.entry(row, at[schema.To][n]), assemble.Entry{}, assemble.Entry{}
		if !claim.IsNothing(more.From.Cell) {
			rows = append(rows, more)
		}
	}
	if rows == nil && len(at[schema.Hours]) < 2 {
		return []assemble.CalendarRow{first}
	}
	return rows
}

// namedCalendars returns the column of a calendar whose names the machines give in place of hours, as in "Day" or
// "Early, Late", and the machines of each name. Those cells then need no reading as hours.
func (l *linker) namedCalendars(p *partner) (column int, users map[string][]assemble.Entry) {
	namesOf := func(c int, rota assemble.Rota) (names []string) {
		known := func(name string) bool { return p.set(c)[claim.Loosely(name)] > 0 }
		if rota.Hours.Empty() || isHours(rota.Hours.Cell) {
			return nil
		}
		names = claim.NamesIn(strings.ReplaceAll(rota.Hours.Text, "+", ","), known)
		if slices.ContainsFunc(names, func(name string) bool { return !known(name) }) {
			return nil
		}
		return names
	}
	column = p.find(func(c int) bool {
		return slices.ContainsFunc(l.Plant.Rotas, func(rota assemble.Rota) bool { return namesOf(c, rota) != nil })
	})
	if column == schema.Absent {
		return column, nil
	}
	users = map[string][]assemble.Entry{}
	for i, rota := range l.Plant.Rotas {
		for _, name := range namesOf(column, rota) {
			users[claim.Loosely(name)], l.Plant.Rotas[i].Hours = append(users[claim.Loosely(name)], rota.Machine), assemble.Entry{}
		}
	}
	return column, users
}

// givesHoursOfDay reports whether the bare numbers of a table's spans are hours of the day, and no times from the start. That
// is so in a plan by the clock, where a table names days or speaks of no stops.
func (l *linker) givesHoursOfDay(p *partner, to int) bool {
	days := p.has(func(c int) bool { return clock.AreWeekdays(p.titles[c]) && c != to || p.mostly(c, isDays) })
	return l.clocked() && p.mostly(to, isHourOfDay) && (days || !assemble.SpeaksOfStops(p.caption+" "+strings.Join(p.titles, " ")))
}
