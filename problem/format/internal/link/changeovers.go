package link

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads changeovers, as a list or a matrix.

func (l *linker) readChangeovers(p *partner) error {
	machine, what := l.machinesIn(p), p.find(func(c int) bool { return l.roleIn(schema.Changeovers, p, c) == schema.What })
	var rows []assemble.ChangeoverRow
	var whats []assemble.Entry
	if side := l.sideColumn(p); side != schema.Absent {
		rows = l.readMatrix(p, side, map[bool]int{true: machine, false: schema.Absent}[machine < side])
	} else {
		from, to, paired := l.sides(p)
		if !paired {
			if to = l.perFamily(p); to == what {
				to = schema.Absent
			}
		}
		if machine == from || machine == to {
			if machine != schema.Absent {
				return l.stop(p, schema.Absent, "this table gives times between machines, which the plan cannot use; give each step a wait")
			}
		}
		if what == schema.Absent {
			what = p.find(func(c int) bool {
				return c != from && c != to && p.mostly(c, func(cell table.Cell) bool { return l.titled(cell.Text) != schema.Absent })
			})
		}
		measures := map[schema.Role]int{schema.ChangeTime: schema.Absent, schema.ChangeCost: schema.Absent, schema.Locked: schema.Absent}
		for c := range p.titles {
			if role := l.measureOf(p, c); role != schema.None && c != from && c != to && measures[role] == schema.Absent {
				measures[role] = c
			} else if role != schema.None && c != from && c != to && (role != schema.ChangeTime || p.origins[c].Heading.IsLength() || p.roles[c] != schema.None) {
				return l.stop(p, c, "and "+message.Quote(p.titles[measures[role]])+" both measure the changeover; add them up in one column, or give each machine its own rows")
			}
		}
		for i := range p.rows {
			row := &p.rows[i]
			entry := assemble.ChangeoverRow{From: p.entry(row, from), To: p.entry(row, to), Machine: p.entry(row, machine),
				Time: p.entry(row, measures[schema.ChangeTime]), Cost: p.entry(row, measures[schema.ChangeCost])}
			if entry.From.Empty() && i > 0 && from != schema.Absent && !p.rows[0].At(from).Empty() && len(p.set(from)) < len(p.rows) && p.unique(from) && !entry.To.Empty() {
				entry.From = rows[i-1].From // written once for its rows
			}
			if flag := p.entry(row, measures[schema.Locked]); !flag.Empty() && claim.IsTick(flag.Text) == claim.Hints(flag.Title, " forbid prohibit verbot interdit ") {
				entry.Time, entry.Time.Text = flag, flag.Title+": "+strings.Trim(flag.Text, "0123456789")
			}
			rows, whats = append(rows, entry), append(whats, p.entry(row, what))
		}
	}
	return l.addChangeovers(p, rows, whats)
}

func (l *linker) readMatrix(p *partner, side, machine int) (rows []assemble.ChangeoverRow) {
	corner := schema.AllWords(p.titles[side])
	turned := len(corner) > 0 && sideOf(corner[0]) == schema.To && (len(corner) == 1 || !claim.Speaks(p.titles[side], " across "))
	var unit quantity.Unit
	texts := []string{p.titles[side], p.Name}
	for i := range p.above {
		texts = append(texts, p.above[i].String())
	}
	for _, text := range texts {
		_, stated := quantity.InHeading(text)
		unit = cmp.Or(unit, stated)
		for _, word := range schema.AllWords(text) {
			if stated, _ := quantity.ParseUnit(word); len(word) > 2 && stated.IsLength() {
				unit = cmp.Or(unit, stated)
			}
		}
	}
	costs := unit.Currency != "" || !unit.IsLength() && claim.Priced(p.caption+" "+p.titles[side])
	var named assemble.Entry
	for i := range p.rows {
		if e := p.entry(&p.rows[i], machine); !e.Empty() {
			named = e
		}
		for c := side + 1; c < len(p.titles); c++ {
			p.origins[c].Heading = unit
			entry := assemble.ChangeoverRow{From: p.entry(&p.rows[i], side), Time: p.entry(&p.rows[i], c), Machine: named,
				To: assemble.Entry{Cell: table.Cell{Text: p.titles[c]}, Line: p.place.Line, Origin: &p.origins[c]}}
			if turned {
				entry.From, entry.To = entry.To, entry.From
			}
			if costs || entry.Time.Unit != nil && entry.Time.Unit.Currency != "" {
				entry.Time, entry.Cost = assemble.Entry{}, entry.Time
			}
			if p.titles[c] != "" && !p.rows[i].At(side).Empty() && !claim.Speaks(p.titles[c], " comment comments note notes remark remarks ") {
				rows = append(rows, entry)
			}
		}
	}
	return rows
}

// addChangeovers finds the column of the jobs that each row speaks of, and the machine that the table may be named for.
func (l *linker) addChangeovers(p *partner, rows []assemble.ChangeoverRow, whats []assemble.Entry) error {
	whats = append(whats, make([]assemble.Entry, len(rows)-len(whats))...)
	named, open := map[string]map[string]int{}, false
	for i, row := range rows {
		if whats[i].Empty() && i > 0 {
			whats[i] = whats[i-1]
		}
		if named[whats[i].Text] == nil {
			named[whats[i].Text] = map[string]int{}
		}
		for _, e := range []assemble.Entry{row.From, row.To} {
			if open = open || e.Empty() || isAny(e.Text); !e.Empty() && !isAny(e.Text) {
				named[whats[i].Text][claim.Loosely(e.Name())]++
			}
		}
	}
	things, about := map[string]int{}, []string{}
	for i, what := range whats {
		if _, settled := things[what.Text]; !settled {
			at := l.thingOf(what.Text, named[what.Text], p)
			switch {
			case at == schema.Absent && !what.Empty():
				return &message.Error{Location: message.Location{File: p.File, Sheet: p.Sheet, Line: what.Line}, Err: message.Ask(what.Column,
					fmt.Sprintf("%s in cell %s%d is no column of the jobs%s", message.Quote(what.Text), table.Letters(what.Column-1), what.Line, message.DidYouMean(what.Text, l.Titles)))}
			case at == schema.Absent && !open && !p.Given && !claim.Hints(p.caption, vocab.ChangeStems):
				return l.guard(p)
			case at != schema.Absent && l.columns[at].role() == schema.Machine:
				return l.stop(p, schema.Absent, "this table gives times between machines, which the plan cannot use; give each step a wait")
			case at != schema.Absent && !slices.Contains(l.Families, at):
				l.Families = append(l.Families, at)
			}
			if things[what.Text] = max(slices.Index(l.Families, at), 0); at != schema.Absent {
				about = append(about, l.Titles[at])
			}
		}
		rows[i].Thing = things[what.Text]
	}
	machine := l.machineInCaption(p)
	for i := range rows {
		if rows[i].Machine.Empty() {
			rows[i].Machine = machine
		}
	}
	l.Plant.Changeovers = append(l.Plant.Changeovers, rows...)
	text := "read this table as changeovers"
	if len(about) > 0 {
		text += " of " + message.QuoteAll(about)
	}
	if !machine.Empty() {
		text += " on " + message.Quote(machine.Text)
	}
	l.tell(p, "%s", text)
	return nil
}

func (l *linker) thingOf(what string, names map[string]int, p *partner) int {
	if at := l.titled(what); at != schema.Absent {
		return at
	}
	at := l.columnWith(names)
	if family := l.with(schema.Family); what == "" && family != schema.Absent {
		if _, named := l.Reader.Choice.RoleOf(l.Titles[family]); at == schema.Absent || named && len(l.Families) == 0 {
			return family
		}
	}
	if at != schema.Absent || what != "" {
		return at
	}
	// "Mould changes", or "From colour"
	return slices.IndexFunc(l.columns, func(c column) bool {
		return c.partner != nil && c.role() == schema.None && !c.mostly(c.at, claim.IsValue) && sharesWord(c.title(), strings.ReplaceAll(p.caption, "(", " ")+" "+strings.Join(p.titles[:min(2, len(p.titles))], " "))
	})
}

// machineInCaption returns the machine or the group that a table is named for, which is empty if there is none.
func (l *linker) machineInCaption(p *partner) assemble.Entry {
	words, names := schema.AllWords(p.caption), map[string]string{}
	add := func(name string) { names[strings.Join(schema.AllWords(name), "")] = name }
	for _, row := range l.Plant.Machines {
		for _, name := range append([]string{row.Name.Name()}, row.Groups...) {
			add(name)
		}
	}
	for name := range l.machineNames() {
		if names[strings.Join(schema.AllWords(name), "")] == "" {
			add(name)
		}
	}
	for count := len(words); count > 0; count-- {
		for i := range len(words) - count + 1 {
			key := strings.Join(words[i:i+count], "")
			if _, digits := number.Whole(key); names[key] != "" && !digits && (len(key) > 1 || len(words) == 1) && (i+count == len(words) || words[i+count][0] > '9') {
				return assemble.Entry{Cell: table.Cell{Text: names[key]}, Line: p.place.Line, Origin: &assemble.Origin{Place: &p.place, Table: p.Name}}
			}
		}
	}
	return assemble.Entry{}
}
