package link

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the table of machines.

// roleIn returns a column's role in a kind of partner: by the user's word, or else by its heading.
func (l *linker) roleIn(kind schema.Table, p *partner, c int) schema.Role {
	if role, named := l.Reader.Choice.RoleOf(p.titles[c]); named && (role == schema.None || role.Field().In&kind != 0) {
		return role
	}
	rest, _ := quantity.InHeading(p.titles[c])
	return cmp.Or(kind.Of(p.titles[c]).Role, kind.Of(rest).Role)
}

func isHours(cell table.Cell) bool {
	_, err := clock.ParseHours([]string{cell.Text})
	return err == nil && !cell.Numeric() && !clock.Is(cell.Text)
}

// machineColumn returns the column that names the machines, if the table is about machines, and otherwise Absent.
func (l *linker) machineColumn(p *partner) int {
	worded := func(c int) bool { return len(p.set(c)) > 0 && !p.mostly(c, isMoment) && !p.mostly(c, isHours) }
	headed := func(c int) bool {
		return worded(c) && p.roles[c] == schema.Machine && l.roleIn(schema.Machines, p, c) != schema.Copies
	}
	for _, holds := range []func(c int) bool{
		func(c int) bool { return headed(c) && l.roleIn(schema.Machines, p, c) != schema.Group },
		func(c int) bool {
			return worded(c) && p.unique(c) && l.roleIn(schema.Machines, p, c) == schema.None && (p.roles[c] == schema.None && !p.mostly(c, claim.IsValue) || claim.Speaks(p.titles[c], vocab.Identifier)) &&
				!claim.Speaks(p.titles[c], " description bezeichnung "+vocab.Remark) && (p.with(schema.Machine) == schema.Absent || claim.Speaks(p.titles[c], vocab.Identifier) || c == p.find(func(c int) bool { return len(p.set(c)) > 0 })) &&
				!isMounted(p.titles[c])
		},
		headed,
	} {
		if c := p.find(holds); c != schema.Absent {
			return c
		}
	}
	return schema.Absent
}

func (l *linker) isMachines(p *partner) bool {
	name := l.machineColumn(p)
	if name == schema.Absent || p.with(schema.Step) != schema.Absent || isPlan(p) ||
		claim.HazardOf(p.Name) == claim.Shared || claim.HazardOf(p.titles[name]) == claim.Shared {
		return false
	}
	products := p.find(func(c int) bool { return l.roleIn(schema.Machines, p, c) == schema.Products })
	key, tied := l.keyOf(p)
	once, called := p.unique(name), claim.Hints(p.caption, vocab.MachineStems)
	byGroup := tied && l.roleIn(schema.Machines, p, key.own) == schema.Group
	lists := once && products != schema.Absent &&
		(claim.Of(p.titles[products]).Role != schema.Name || len(productsIn(p, products)) > len(p.set(products)))

	// A look-up names the machine of each product, and a list of work has names of its own.
	byOther := tied && !lists && !byGroup && key.own != name && l.columns[key.joined].role() != schema.Machine && !isMounted(p.titles[key.own])
	looksUp := byOther && (!l.keyIsUnknown(key) && (!once || !called) || p.roles[key.own] == schema.Name && key.own != products)
	jobs := p.with(schema.Name)
	listsWork := jobs != schema.Absent && products == schema.Absent && p.roles[name] == schema.Machine && (!once || p.timed()) &&
		!claim.Speaks(p.titles[jobs], vocab.Describing+" id ")
	if looksUp || listsWork || !once && isLog(p) {
		return false
	}

	names := l.machineNames()
	headed := p.with(schema.Machine) != schema.Absent && (once || !p.has(func(c int) bool { return claim.HazardOf(p.titles[c]) == claim.Shared }))
	groupsOfSteps := byGroup && once && l.keyIsUnknown(key) &&
		(l.columns[key.joined].partner != l.jobs || l.columns[key.joined].title() == p.titles[name])
	byCells := p.has(func(c int) bool {
		return tied && p.mostly(c, isHours) || once && !p.mostly(c, claim.IsValue) && 2*shared(names, p.set(c)) > max(len(names), 1)
	})
	return headed || called || lists && name != products || groupsOfSteps || byCells
}

func isMounted(title string) bool {
	return schema.Machines.Of(title).Role == schema.Mounted || claim.Hints(title, vocab.MountedStems) && !claim.Speaks(title, " status service maintenance load hours date ")
}

// machineTable is the roles of the columns in a table of machines.
type machineTable struct {
	*partner
	name   int
	byRole map[schema.Role][]int
	lunch  int
}

func (t machineTable) first(role schema.Role) int { return append(t.byRole[role], schema.Absent)[0] }

// bindMachines gives each column its role, and stops at one that says what the plan cannot heed.
func (l *linker) bindMachines(p *partner) (machineTable, error) {
	t, names := machineTable{p, l.machineColumn(p), map[schema.Role][]int{}, schema.Absent}, map[string]int{}
	bound := map[int]bool{}
	var err error
	if t.lunch, err = l.lunchColumn(p); err != nil {
		return t, err
	}
	for _, c := range l.columns {
		if c.partner != nil && (c.role() == schema.Machine || c.role() == schema.Group || c.role() == schema.None && !c.mostly(c.at, claim.IsValue)) {
			maps.Copy(names, c.set())
		}
	}
	for c, title := range p.titles {
		role, amounts := l.roleIn(schema.Machines, p, c), p.mostly(c, isAmount)
		_, named := l.Reader.Choice.RoleOf(title)
		differs := func(usual ...string) bool {
			return slices.ContainsFunc(slices.Collect(maps.Keys(p.set(c))), func(value string) bool { return !slices.Contains(usual, value) })
		}
		switch hazard := claim.HazardOf(title); {
		case c == t.name || c == t.lunch || len(p.set(c)) == 0 || named && role == schema.None && p.roles[c] == schema.None:
			continue
		case named:
			role = cmp.Or(role, p.roles[c])
		case role == schema.ExtraHours && !amounts, role == schema.DaysOff && !amounts, role == schema.Products, role == schema.Copies && amounts:
		case role == schema.DaysOff && differs("0"):
			return t, l.stop(p, c, "holds numbers, and no dates; format its cells as dates")
		case clock.AreWeekdays(title) && !amounts:
			role = schema.Date
		case p.mostly(c, isHours):
			role = schema.Hours
		case p.mostly(c, func(cell table.Cell) bool { return clock.AreWeekdays(cell.Text) }):
			role = schema.Reason
		case sideOf(title) != schema.None && p.mostly(c, func(cell table.Cell) bool { return isTimeOfDay(cell) || isHourOfDay(cell) }) && p.roles[c] != schema.Release:
			role = sideOf(title)
		case p.roles[c] == schema.Release && !claim.Speaks(title, " hours availability "):
			role = schema.Release
		case p.roles[c] == schema.Setup && amounts && claim.Hints(title, " changeover change umrust wechsel "):
			role = schema.ChangeTime
		case amounts && slices.Contains([]schema.Role{schema.Speed, schema.Piece, schema.Setup, schema.Cleanup, schema.BatchSize}, p.roles[c]) || amounts && claim.Speaks(title, " size ") && claim.Speaks(title, vocab.Loads):
			role = schema.Speed
		case role == schema.Hours && !amounts:
		case role == schema.Hours || role == schema.ExtraHours || amounts && (assemble.KindIsPlain(title) && claim.Speaks(title, " hours h shifts ") || p.roles[c] == schema.Length && claim.Speaks(title, " day week daily weekly ")):
			return t, l.stop(p, c, `does not say when the machine works; give its hours, as in "Mon-Fri 06:00-14:00"`)
		case isMounted(title) && !amounts || role == schema.Mounted:
			role = schema.Mounted
		case amounts && claim.Hints(title, vocab.CapacityStems) && differs("1"):
			return t, l.stop(p, c, "may let a machine run several jobs at once, or limit its work, and the plan gives it one job at a time",
				l.answer("it counts like machines", schema.Copies, title))
		case amounts && (claim.Hints(title, vocab.FactorStems) || claim.Speaks(title, vocab.Speed)) && differs("1", "1.0", "100", "100%"):
			return t, l.stop(p, c, "changes how long the jobs take; give the machine a rate such as pieces per hour, or the jobs a length on each machine")
		case hazard == claim.Shared && !amounts && !p.unique(c), hazard == claim.Shared && amounts && len(p.rows) > 1 && differs("0", "1"):
			return t, l.stop(p, c, hazard.String())
		case claim.Speaks(title, vocab.Longest+"min minimum ") && slices.ContainsFunc(l.Titles, func(other string) bool { return sharesWord(title, other) }):
			return t, l.stop(p, c, `limits which jobs a machine can run; list those in a column "Products", or name the machines of each job`)
		case (p.roles[c] == schema.Status || claim.Speaks(title, " active available enabled aktiv ")) && len(p.set(c)) > 1:
			return t, l.stop(p, c, "may take some machines out of the plan; delete their rows, or give them days off")
		case p.mostly(c, isMoment) && assemble.KindIsPlain(title) && !claim.Speaks(title, " last letzte "):
			return t, l.stop(p, c, "may close the machine; give such times in a calendar table", l.answer("they are days off", schema.DaysOff, title))
		case role == schema.Group || p.roles[c] == schema.Machine || !amounts && shared(names, p.set(c)) > 0 && !l.listsProducts(p, c):
			role = schema.Group
		case !amounts && l.listsProducts(p, c) && !claim.Speaks(title, vocab.Remark+vocab.Describing):
			return t, l.stop(p, c, "names what the jobs make", l.answer("the machine can make only those", schema.Products, title), l.answer("it is set up for that at the start", schema.Mounted, title))
		default:
			continue
		}
		t.byRole[role], bound[c] = append(t.byRole[role], c), true
	}
	var unread []int
	for c := range p.titles {
		if !bound[c] && c != t.name && c != t.lunch {
			if unread = append(unread, c); l.clocked() && !l.ignores(p, c) && p.mostly(c, func(cell table.Cell) bool { return clock.LikeHours(cell.Text) || isTimeOfDay(cell) }) {
				return t, l.stop(p, c, "may say when the machine works; "+howToGiveHours)
			}
		}
	}
	if daily := slices.Concat(t.byRole[schema.Hours], t.byRole[schema.From]); daily != nil && t.byRole[schema.Date] == nil && t.byRole[schema.Reason] == nil &&
		t.byRole[schema.DaysOff] == nil && !p.hasDaysInHours(daily) {
		return t, l.guardDays(p, unread, t.byRole[schema.Hours], false)
	}
	return t, nil
}

func (l *linker) readMachines(p *partner) error {
	t, err := l.bindMachines(p)
	if err != nil {
		return err
	}
	if l.membership.groups == nil {
		l.membership.groups = map[string][]string{}
	}
	var above assemble.Entry
	for i := range p.rows {
		row := &p.rows[i]
		m := assemble.MachineRow{Name: p.entry(row, t.name), Free: p.entry(row, t.first(schema.Release))}
		for _, c := range t.byRole[schema.Group] {
			if text := row.Name(c); !claim.IsNothing(row.At(c)) {
				m.Groups = append(m.Groups, strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|", r) })...)
			}
		}
		if claim.SaysOutside(m.Name.Text) {
			continue
		}
		if m.Name.Empty() && m.Groups == nil {
			m.Name = above // more hours for it
		}
		for _, c := range t.byRole[schema.Mounted] {
			m.Mounted = append(m.Mounted, p.entry(row, c))
		}
		if err := l.addMachine(t, row, m); err != nil {
			return err
		}
		above = m.Name
	}
	names, groups := l.Plant.Names()
	if groups != nil {
		l.tell(p, "read this table as the machines %s, with their groups", message.QuoteAll(names))
	} else {
		l.tell(p, "read this table as the machines %s", message.QuoteAll(names))
	}
	return l.joinMachines(t)
}

func (l *linker) addMachine(t machineTable, row *table.Row, m assemble.MachineRow) error {
	name, count := m.Name, t.entry(row, t.first(schema.Copies))
	copies, whole := intake.PositionOf(cmp.Or(count.Text, "1"))
	if !whole || copies > problem.MaxMachines || len(l.Plant.Machines) > 100*problem.MaxMachines {
		return &message.Error{Location: message.Location{File: t.File, Sheet: t.Sheet, Line: row.Line},
			Err: fmt.Errorf("%s is not a number of machines up to the limit of %d", message.Quote(count.Text), problem.MaxMachines)}
	}
	for _, group := range m.Groups {
		l.membership.groups[claim.Loosely(name.Name())] = append(l.membership.groups[claim.Loosely(name.Name())], claim.Loosely(group))
	}
	if copies != 1 {
		m.Groups, m.Name.Cell = append(m.Groups, name.Name()), table.Cell{}
	}
	for n := range max(copies, 1) {
		if copies > 1 {
			m.Name.Text = fmt.Sprint(name.Name(), " ", n+1)
		}
		l.Plant.Machines = append(l.Plant.Machines, m)
	}
	if copies == 0 || name.Empty() {
		return nil
	}
	if e := t.entry(row, t.first(schema.ChangeTime)); !e.Empty() {
		l.Plant.Changeovers = append(l.Plant.Changeovers, assemble.ChangeoverRow{Time: e, Machine: name})
	}
	// The days may have a column of their own, or each day one, and the hours may stand in two.
	days := row.Name(t.first(schema.Reason))
	for _, c := range t.byRole[schema.Date] {
		if claim.IsTick(row.At(c).Text) {
			days += t.titles[c] + ","
		}
	}
	rota := assemble.Rota{Machine: name, Extra: t.entry(row, t.first(schema.ExtraHours)), DaysOff: t.entry(row, t.first(schema.DaysOff))}
	l.Plant.Rotas = append(l.Plant.Rotas, rota)
	for _, c := range slices.Concat(t.byRole[schema.Hours], t.byRole[schema.From], t.byRole[schema.Date]) {
		e := t.entry(row, c)
		if claim.IsNothing(e.Cell) || slices.Contains(t.byRole[schema.Date], c) && (claim.IsTick(e.Text) || !strings.ContainsAny(e.Text, "0123456789")) {
			continue
		}
		if at := slices.Index(t.byRole[schema.From], c); at >= 0 && at < len(t.byRole[schema.To]) {
			e.Text += "-" + row.At(t.byRole[schema.To][at]).Text
		}
		if slices.Contains(t.byRole[schema.Date], c) {
			days = t.titles[c]
		}
		if !claim.IsNothing(row.At(t.lunch)) {
			e.Text += " except " + row.At(t.lunch).Text
		}
		e.Cell = table.Cell{Text: strings.TrimSpace(days + " " + e.Text)}
		l.Plant.Rotas = append(l.Plant.Rotas, assemble.Rota{Machine: name, Hours: e})
	}
	return nil
}
