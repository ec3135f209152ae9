package link

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file recognises a table of holidays, stops or shifts. Package assemble reads its rows.

func isDays(cell table.Cell) bool {
	return isMoment(cell) && !isHours(cell) || clock.AreWeekdays(cell.Text)
}

func isBareDate(cell table.Cell) bool {
	return isMoment(cell) && clock.NamesDay(cell.Text) && !strings.Contains(cell.Text, ":") && !clock.AreWeekdays(cell.Text)
}

// headsCalendar reports whether a table's headings are those of a calendar.
func (l *linker) headsCalendar(p *partner) bool {
	return p.find(func(c int) bool {
		return (l.roleIn(schema.Calendar, p, c) == schema.Date || sideOf(p.titles[c]) == schema.From) && p.mostly(c, isDays)
	}) != schema.Absent
}

func (l *linker) isCalendar(p *partner) bool {
	first := p.find(func(c int) bool {
		return p.mostly(c, isDays) && p.roles[c] != schema.Release && p.roles[c] != schema.Due
	})
	machine, plain := l.machinesIn(p), assemble.KindIsPlain(p.caption) || claim.Hints(p.caption, vocab.CalendarStems)
	if key, tied := l.keyOf(p); isPlan(p) && !plain || tied && key.own != machine && l.columns[key.joined].role() == schema.Name {
		return false
	}
	from, to := p.find(func(c int) bool { return sideOf(p.titles[c]) == schema.From }), p.find(func(c int) bool { return sideOf(p.titles[c]) == schema.To })
	if from != schema.Absent && to != schema.Absent && p.mostly(from, table.Cell.Numeric) && p.mostly(to, table.Cell.Numeric) && !p.mostly(from, isMoment) && !l.givesHoursOfDay(p, to) {
		return plain && !claim.Hints(p.caption, vocab.ChangeStems) || machine != schema.Absent && !p.has(func(c int) bool { return l.measureOf(p, c) != schema.None })
	}
	if p.datesAcross() != nil && machine != schema.Absent {
		return true
	}
	if first == schema.Absent && (machine != schema.Absent || !plain || !p.has(func(c int) bool { return p.mostly(c, isHours) })) {
		return false
	}
	dated := p.find(func(c int) bool {
		return p.mostly(c, func(cell table.Cell) bool {
			return isDate(cell.Text) || isMoment(cell) && !isHours(cell) && !isTimeOfDay(cell) && !clock.AreWeekdays(cell.Text)
		})
	})
	ofMachines := p.find(func(c int) bool {
		role := l.roleIn(schema.Machines, p, c)
		return c != machine && (role == schema.Group && l.roleIn(schema.Calendar, p, c) != schema.Reason || role == schema.Hours && p.mostly(c, isHours) && !l.headsCalendar(p) ||
			slices.Contains([]schema.Role{schema.ExtraHours, schema.Mounted, schema.Products, schema.Copies}, role) || p.roles[c] == schema.Speed)
	}) != schema.Absent
	if machine != schema.Absent && (ofMachines && (dated == schema.Absent || !l.headsCalendar(p)) || claim.Hints(p.caption, vocab.MachineStems) && !plain && !l.headsCalendar(p) ||
		dated == schema.Absent && p.unique(machine) && !plain) {
		return false
	}
	spoken := p.find(func(c int) bool {
		return assemble.KindIsPlain(p.titles[c]) && !p.mostly(c, table.Cell.Numeric) || p.mostly(c, func(cell table.Cell) bool { return len(cell.Text) < 40 && assemble.KindIsPlain(cell.Text) })
	}) != schema.Absent
	weekly := p.find(func(c int) bool {
		return p.mostly(c, func(cell table.Cell) bool { return clock.AreWeekdays(cell.Text) })
	}) != schema.Absent &&
		dated == schema.Absent && layout.HoursIn(p.rows) != "" && p.with(schema.Name) == schema.Absent && claim.HazardOf(p.Name) == claim.NoHazard &&
		p.find(func(c int) bool {
			return c != machine && len(p.set(c)) > 0 && !p.mostly(c, isDays) && !p.mostly(c, isHours)
		}) == schema.Absent
	return !isLog(p) && (plain || weekly || spoken && len(p.titles) <= 7 || machine != schema.Absent && l.headsCalendar(p) && p.with(schema.Quantity) == schema.Absent ||
		p.Given && !slices.ContainsFunc(p.roles, func(role schema.Role) bool { return role == schema.Quantity || role == schema.Name }))
}

func (l *linker) readCalendar(p *partner) error {
	at := map[schema.Role][]int{}
	machine := l.machinesIn(p)
	timesOfDay := p.find(func(c int) bool {
		return p.mostly(c, func(cell table.Cell) bool { return isMoment(cell) && !clock.NamesDay(cell.Text) })
	}) != schema.Absent
	if p.datesAcross() != nil && machine != schema.Absent {
		l.readRoster(p, machine)
		return nil
	}
	calendars, users := l.namedCalendars(p)
	lunch, err := l.lunchColumn(p)
	if err != nil {
		return err
	}
	for c, title := range p.titles {
		role, days := l.roleIn(schema.Calendar, p, c), p.mostly(c, isDays)
		_, named := l.Reader.Choice.RoleOf(title)
		if role == schema.None && timesOfDay && p.mostly(c, isBareDate) && p.find(func(other int) bool { return other != c && p.mostly(other, isBareDate) }) == schema.Absent {
			role = schema.Date
		}
		switch side := sideOf(title); {
		case c == machine || c == lunch || c == calendars || named && role == schema.None || len(p.set(c)) == 0:
			continue
		case named:
		case side != schema.None && (days || p.mostly(c, table.Cell.Numeric)):
			role = side
		case p.mostly(c, isHours):
			role = schema.Hours
		case days && role == schema.Date && p.mostly(c, func(cell table.Cell) bool { return !clock.AreWeekdays(cell.Text) }):
			at[schema.Date] = nil // it wins over a weekday
		case days && at[schema.Date] == nil && (role == schema.Date || at[schema.From] == nil && p.find(func(other int) bool {
			return other > c && p.mostly(other, isDays) && sideOf(p.titles[other]) == schema.None
		}) == schema.Absent):
			role = schema.Date
		case days && p.mostly(c, func(cell table.Cell) bool { return clock.AreWeekdays(cell.Text) }):
			continue // the weekday beside a date
		case days:
			role = map[bool]schema.Role{true: schema.From, false: schema.To}[len(at[schema.From]) <= len(at[schema.To])]
		case p.mostly(c, isAmount) && (claim.IsTime(p.roles[c]) || p.origins[c].Heading.IsLength()):
			role = schema.Length
		case p.mostly(c, isAmount):
			continue
		case role == schema.Reason || assemble.KindIsPlain(title) || p.mostly(c, func(cell table.Cell) bool { return assemble.KindIsPlain(cell.Text) }):
			role = schema.Reason
		}
		at[role] = append(at[role], c)
	}
	if at[schema.Reason] == nil {
		at[schema.Reason] = at[schema.None] // any other text may say what a row is
	}
	if weekdays := p.find(func(c int) bool {
		return p.mostly(c, func(cell table.Cell) bool { return clock.AreWeekdays(cell.Text) })
	}); weekdays != schema.Absent &&
		p.find(func(c int) bool { return p.mostly(c, func(cell table.Cell) bool { return isDate(cell.Text) }) }) == schema.Absent && !slices.Contains(at[schema.From], weekdays) {
		at[schema.Date] = []int{weekdays}
	}
	nth := func(role schema.Role, n int) int { return append(at[role], schema.Absent, schema.Absent)[n] }
	from, to := nth(schema.From, 0), nth(schema.To, 0)
	numeric := from != schema.Absent && to != schema.Absent && at[schema.Date] == nil && p.mostly(from, table.Cell.Numeric) && !p.mostly(from, isMoment) && !l.givesHoursOfDay(p, to)
	if l.Settings[assemble.Start] == nil && l.flags.Overrides(assemble.Start) == "" && !numeric && !p.Given && machine == schema.Absent &&
		!slices.ContainsFunc(l.columns, func(c column) bool { return c.partner != nil && c.role() == schema.Due && c.mostly(c.at, isMoment) }) {
		l.tell(p, "the jobs have no dates and there is no --start, so this calendar changes nothing")
		return nil
	}
	daily := slices.Concat(at[schema.Hours], at[schema.From])
	if !numeric && at[schema.Date] == nil && len(daily) > 0 && !p.hasDaysInHours(daily) && !p.mostly(daily[len(at[schema.Hours])%len(daily)], func(cell table.Cell) bool { return clock.NamesDay(cell.Text) }) {
		var unread []int
		for c := range p.titles {
			if c != machine && c != lunch && c != calendars && !slices.Contains(daily, c) && !slices.Contains(at[schema.To], c) && !slices.Contains(at[schema.Length], c) {
				unread = append(unread, c)
			}
		}
		if err := l.guardDays(p, unread, at[schema.Hours], true); err != nil {
			return err
		}
	}
	named := l.machineInCaption(p)
	for i := range p.rows {
		cell := func(role schema.Role, n int) assemble.Entry { return p.entry(&p.rows[i], nth(role, n)) }
		row := assemble.CalendarRow{Machine: p.entry(&p.rows[i], machine), Date: cell(schema.Date, 0), From: cell(schema.From, 0), To: cell(schema.To, 0),
			FromTime: cell(schema.From, 1), ToTime: cell(schema.To, 1), Hours: cell(schema.Hours, 0), Length: cell(schema.Length, 0), Kind: cell(schema.Reason, 0), Table: p.caption}
		if machine == schema.Absent {
			row.Machine = named
		}
		if row.Lunch = p.entry(&p.rows[i], lunch); !numeric {
			machines := []assemble.Entry{row.Machine}
			if name := p.rows[i].At(calendars); !claim.IsNothing(name) && !isAny(name.Text) {
				machines = users[claim.Loosely(name.Name())]
			}
			for _, row.Machine = range machines {
				l.Plant.Calendar = append(l.Plant.Calendar, l.eachShift(p, &p.rows[i], row, at)...)
			}
			continue
		}
		if row.From.Cell = (table.Cell{Text: row.From.Text + ".." + row.To.Text}); !claim.IsNothing(row.Machine.Cell) && !isAny(row.Machine.Text) {
			row.From.Text += "@" + row.Machine.Name()
		}
		l.Settings.Add(assemble.Breaks, row.From)
	}
	l.tell(p, "read this table as %s", map[bool]string{true: "breaks", false: "a calendar"}[numeric])
	return nil
}
