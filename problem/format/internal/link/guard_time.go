package link

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file stops at cells that may say when the machines work, and that nothing has read. It goes by their form, since
// their words may be in any language.

const howToGiveHours = `write the hours as in "Mon-Fri 06:00-14:00", beside a label "Working hours" or in such a column of the machines`

func (l *linker) clocked() bool {
	return l.Settings[assemble.Start] != nil || l.flags.Overrides(assemble.Start) != ""
}

// ignores reports whether the user has said what a column is, which for one that is unread means to leave it out.
func (l *linker) ignores(p *partner, c int) bool {
	_, named := l.Reader.Choice.RoleOf(p.titles[c])
	return named
}

func isLog(p *partner) bool {
	return claim.Speaks(p.caption, vocab.History)
}

// guardTimes stops at a table that is not used, and has hours or a short list of dates.
func (l *linker) guardTimes(p *partner) error {
	if err := l.guardChangeover(p, p.rows); err != nil || !l.clocked() || isPlan(p) || isLog(p) {
		return err
	}
	head := table.Row{}
	for _, title := range p.titles {
		head.Cells = append(head.Cells, table.Cell{Text: title})
	}
	if shown := layout.HoursIn(slices.Concat(p.above, []table.Row{head}, p.rows)); shown != "" {
		return l.stop(p, schema.Absent, message.Quote(shown)+" may say when the machines work, and this table is not understood; "+howToGiveHours)
	}
	dates := p.find(func(c int) bool { return p.mostly(c, func(cell table.Cell) bool { return isDate(cell.Text) }) })
	if dates != schema.Absent && len(p.titles) <= 4 && !p.Beside && p.roles[dates] == schema.None && !p.has(func(c int) bool { return p.mostly(c, isAmount) }) &&
		!slices.ContainsFunc(p.titles, func(title string) bool { return claim.Speaks(title, " author version revision by ") }) {
		return l.stop(p, schema.Absent, `the dates in this table may be holidays or stops; if so, name it "Holidays" or "Downtime"`)
	}
	return nil
}

// guardSettings stops at the rows of a sheet of settings that give hours under an unknown label.
func (l *linker) guardSettings(p *partner, rows []table.Row) error {
	unread := slices.DeleteFunc(slices.Clone(rows), func(row table.Row) bool { return layout.LabelsIn(row.Cells, row.Line, 0, true) != nil })
	if shown := layout.HoursIn(unread); shown != "" && !isLog(p) {
		return l.stop(p, schema.Absent, message.Quote(shown)+" may say when the machines work, and its label is not understood; "+howToGiveHours)
	}
	return l.guardChangeover(p, unread)
}

// guardChangeover stops at an unread row such as "Material change (min), 20".
func (l *linker) guardChangeover(p *partner, rows []table.Row) error {
	for i := range rows[:min(len(rows), table.TopRows)] {
		first, _ := rows[i].Span()
		label, value := rows[i].At(first).Text, rows[i].At(first+1)
		if timed := claim.Of(label).Unit.IsLength() || !value.Numeric(); timed && isAmount(value) && claim.Hints(label, vocab.ChangeStems) {
			return l.stop(p, schema.Absent, message.Quote(rows[i].String())+` may be a changeover; label it "Changeover", and head the column that changes "Family"`)
		}
	}
	return nil
}

// guardDays is for a table whose hours come without days, and so would hold all week. It stops at an unread column that may
// give the days, and at hours under headings that may be days.
func (l *linker) guardDays(p *partner, unread, hours []int, strict bool) error {
	for _, c := range unread {
		labels := assemble.KindIsPlain(p.titles[c]) && !claim.Speaks(p.titles[c], " day days ") || claim.Speaks(p.titles[c], vocab.Remark+vocab.Describing+vocab.Identifier)
		if !l.ignores(p, c) && !labels && len(p.set(c)) > 0 && (strict || p.mostly(c, func(cell table.Cell) bool { return clock.LikeDays(cell.Text) })) {
			return l.stop(p, c, `may give the days of the shifts, in words that are not understood; write them as in "Mon-Fri"`)
		}
	}
	if len(hours) > 3 && l.machineNames()[claim.Loosely(p.titles[hours[0]])] == 0 {
		return l.stop(p, hours[0], `may be a day of the week that is not understood; head the columns "Mon", "Tue" and so on`)
	}
	l.tell(p, "these hours name no days, so they hold on Saturday and Sunday too")
	return nil
}

// hasDaysInHours reports whether any cell in some columns of hours has days, or is a name.
func (p *partner) hasDaysInHours(columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool {
		return slices.ContainsFunc(p.rows, func(row table.Row) bool { return withDays.MatchString(row.At(c).Text) })
	})
}

var withDays = lazyregexp.New(`^\pL|^24|\pL{3}$`)
