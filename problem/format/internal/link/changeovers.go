package link

import (
	"cmp"
	"encoding/json"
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

// This file reads the tables of pairs: changeovers as a list or a matrix, and predecessors.

// sideOf returns From or To for a heading such as "From colour" or "Product to", and otherwise None.
func sideOf(title string) schema.Role {
	words := schema.Words(title)
	if len(words) == 0 || len(words) > 3 {
		return schema.None
	}
	for _, word := range []string{strings.Join(words, ""), words[0], words[len(words)-1]} {
		if role := schema.Changeovers.LookUp([]string{word}).Role; (role == schema.From || role == schema.To) && (len(word) > 2 || word == words[0] || word == "to") {
			return role
		}
	}
	for _, ending := range []string{"beginn", "anfang", "start", "ende"} { // "Schichtbeginn"
		if strings.HasSuffix(words[0], ending) {
			return schema.Calendar.Of(ending).Role
		}
	}
	return schema.None
}

// sides returns the two columns of a list of pairs: by their headings, or as two that both hold values of one column of the jobs.
func (l *linker) sides(p *partner) (from, to int, found bool) {
	side := func(role schema.Role) int {
		return p.find(func(c int) bool {
			said, named := l.Reader.Choice.RoleOf(p.titles[c])
			return named && said == role || !named && sideOf(p.titles[c]) == role && !p.mostly(c, isMoment) && p.origins[c].Heading == quantity.Unit{} &&
				(!p.mostly(c, table.Cell.Numeric) || claim.Hints(p.caption+" "+strings.Join(p.titles, " "), vocab.ChangeStems) || len(schema.Words(p.titles[c])) > 1)
		})
	}
	if from, to = side(schema.From), side(schema.To); from != schema.Absent && to != schema.Absent {
		return from, to, true
	}
	first := map[int]int{}
	for c := range p.titles {
		at := l.columnWith(p.set(c))
		if at == schema.Absent || 2*shared(l.columns[at].set(), p.set(c)) < min(len(p.set(c)), len(l.columns[at].set())) ||
			p.mostly(c, claim.IsValue) && l.columns[at].role() != schema.Name || p.mostly(c, isAmount) && p.roles[c] != schema.Name && !claim.Of(p.titles[c]).Role.Field().Rule {
			continue
		}
		if other, twice := first[at]; twice && slices.ContainsFunc(p.rows, func(row table.Row) bool { return row.Name(c) != row.Name(other) }) {
			return other, c, true
		}
		first[at] = c
	}
	return schema.Absent, schema.Absent, false
}

// sideColumn returns the column of a matrix that names its rows, or Absent.
func (l *linker) sideColumn(p *partner) int {
	return p.find(func(c int) bool {
		across := map[string]int{}
		for _, title := range p.titles[c+1:] {
			if title != "" {
				across[claim.Loosely(title)]++
			}
		}
		if c > 2 && len(p.set(c-1)) > 0 && len(p.set(0)) > 0 || len(across) == 0 || p.mostly(c, isMoment) {
			return false
		}
		at := l.columnWith(across)
		return shared(across, p.set(c)) > 1 && 2*shared(across, p.set(c)) > len(across) ||
			at != schema.Absent && at == l.columnWith(p.set(c)) && 2*shared(across, l.columns[at].set()) > len(across) && !p.mostly(c, claim.IsValue)
	})
}

// perFamily returns the column of a table that gives one changeover for each family to which a machine changes, or Absent.
func (l *linker) perFamily(p *partner) int {
	if !claim.Hints(p.caption, " changeover umrust wechsel changement cambio troca omstel ") || p.with(schema.Step) != schema.Absent {
		return schema.Absent
	}
	return p.find(func(c int) bool {
		at := l.columnWith(p.set(c))
		return p.roles[c] != schema.Machine && !p.mostly(c, claim.IsValue) && (at != schema.Absent && l.columns[at].role() != schema.Machine || l.roleIn(schema.Changeovers, p, c) == schema.What)
	})
}

func (l *linker) isChangeovers(p *partner) bool {
	_, _, paired := l.sides(p)
	return l.sideColumn(p) != schema.Absent || l.perFamily(p) != schema.Absent ||
		paired && p.with(schema.Step) == schema.Absent && p.find(func(c int) bool { return l.measureOf(p, c) != schema.None }) != schema.Absent
}

// measureOf returns whether a column of a list of pairs gives their time or their cost. Flags count as a time.
func (l *linker) measureOf(p *partner, c int) schema.Role {
	title, unit := p.titles[c], p.origins[c].Heading
	if role, named := l.Reader.Choice.RoleOf(title); named {
		return map[schema.Role]schema.Role{schema.ChangeTime: role, schema.ChangeCost: role}[role]
	}
	switch amounts := p.mostly(c, isAmount); {
	case sideOf(title) != schema.None && unit == quantity.Unit{} || p.roles[c] == schema.Machine || len(p.set(c)) == 0:
	case unit.Currency != "" || claim.Priced(title):
		return schema.ChangeCost
	case unit.Other != "" || unit.Pieces || p.roles[c] == schema.Quantity || p.roles[c] == schema.Name || claim.HazardOf(title) != claim.NoHazard:
	case unit.IsLength() || claim.IsTime(p.roles[c]) || claim.Hints(title, vocab.ChangeStems) && amounts || amounts && c == len(p.titles)-1 && !claim.Speaks(title, vocab.Identifier+"distance km "):
		return schema.ChangeTime
	case p.mostly(c, func(cell table.Cell) bool { return claim.IsYesOrNo(cell.Text) && !cell.Numeric() }) && claim.Hints(title, " allow permit possib forbid prohibit erlaubt verbot autoris interdit "):
		return schema.Locked
	}
	return schema.None
}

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

// titled returns the column of the joined table that a text names, or Absent.
func (l *linker) titled(text string) int {
	key := schema.Key(text)
	if at := slices.IndexFunc(l.Titles, func(title string) bool { return key != "" && schema.Key(title) == key }); at >= 0 {
		return at
	}
	return slices.IndexFunc(l.Titles, func(title string) bool {
		return len(key) > 2 && claim.Of(title).Role.Field().Kind == schema.Text && (strings.HasPrefix(schema.Key(title), key) || len(title) > 2 && strings.HasPrefix(key, schema.Key(title)))
	})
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

// isPrecedence recognises a list of pairs of jobs, of which one must end first.
func (l *linker) isPrecedence(p *partner) bool {
	from, to, paired := l.sides(p)
	if !paired || p.with(schema.Step) != schema.Absent {
		return false
	}
	at := l.columnWith(p.set(from))
	said := slices.ContainsFunc([]int{from, to}, func(c int) bool {
		return claim.Hints(p.titles[c], vocab.PredecessorStems+vocab.SuccessorStems) || p.roles[c] == schema.After
	})
	measured := p.find(func(c int) bool { return c != from && c != to && l.measureOf(p, c) != schema.None }) != schema.Absent
	return at != schema.Absent && l.columns[at].role() == schema.Name && !claim.Hints(p.caption, vocab.ChangeStems) &&
		(said && !p.unique(from) && !p.unique(to) || said && len(p.titles) <= 3 || !measured && len(p.titles) <= 3)
}

// joinPrecedence turns such a list into a look-up table with a column "After".
func (l *linker) joinPrecedence(p *partner) error {
	earlier, later, _ := l.sides(p)
	switch {
	case p.roles[later] == schema.After || p.roles[earlier] == schema.Before:
		earlier, later = later, earlier
	case p.roles[earlier] != schema.After && p.roles[later] != schema.Before && (sideOf(p.titles[earlier]) != schema.From || sideOf(p.titles[later]) != schema.To):
		return l.stop(p, schema.Absent, "this table pairs jobs, and does not say which comes first",
			l.answer(message.Quote(p.titles[earlier])+" ends first", schema.After, p.titles[earlier]), l.answer(message.Quote(p.titles[later])+" ends first", schema.After, p.titles[later]))
	}
	lag := p.find(func(c int) bool {
		return c != earlier && c != later && l.measureOf(p, c) == schema.ChangeTime && p.mostly(c, isAmount)
	})
	at := l.columnWith(p.set(later))
	after := &partner{Named: p.Named, place: p.place, titles: []string{"", schema.After.Field().Label}}
	lists, places := map[string][][]string{}, map[string]int{}
	for i := range p.rows {
		row := &p.rows[i]
		key, item := claim.Loosely(row.Name(later)), []string{row.Name(earlier)}
		if at == schema.Absent || l.columns[at].set()[key] == 0 {
			var names []string
			for k := 0; at != schema.Absent && k < len(l.columns[at].rows); k++ {
				names = append(names, l.columns[at].rows[k].Name(l.columns[at].at))
			}
			return &message.Error{Location: message.Location{File: p.File, Sheet: p.Sheet, Line: row.Line}, Err: message.Ask(later+1,
				fmt.Sprintf("%s in cell %s%d is no job%s", message.Quote(row.Name(later)), table.Letters(later), row.Line, message.DidYouMean(row.Name(later), names)))}
		}
		if wait := row.At(lag); !claim.IsNothing(wait) {
			if item = append(item, wait.Text); wait.Numeric() && !wait.Temporal() {
				item[1] += " " + p.origins[lag].Heading.String()
			}
		}
		if _, seen := places[key]; !seen {
			places[key], after.rows = len(after.rows), append(after.rows, table.Row{Line: row.Line, Cells: []table.Cell{row.At(later), {}}})
		}
		lists[key] = append(lists[key], item)
	}
	j := &join{partner: after, key: pair{at, 0}, sparse: true, index: map[string][]*table.Row{}}
	for key, place := range places {
		text, _ := json.Marshal(lists[key]) // strings always have a form
		after.rows[place].Cells[1].Text, j.index[key] = string(text), []*table.Row{&after.rows[place]}
	}
	l.prepare(after)
	l.add(j)
	l.Hidden[j.first], l.Roles[j.first+1], l.others = true, schema.After, append(l.others, p.titles...)
	l.tell(p, "read this table as the jobs that must end before others")
	return nil
}
