package link

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file joins routings and look-up tables to the jobs.

// join adds the columns of a partner to each row of jobs, once for each of its rows that fits.
type join struct {
	*partner
	first int // of its columns in the joined table
	key   pair
	also  []pair // must agree too, where both cells are filled
	index map[string][]*table.Row
	// fills give the job a cell that it leaves empty. The cell of machines narrows the job's own.
	fills    []pair
	machines *pair

	membership *membership
	routing    bool
	needed     bool // a job that it lacks cannot be planned
	sparse     bool // it may speak of only some jobs
}

// pair is a column of the joined table, and one of a partner.
type pair struct{ joined, own int }

// keyOf returns the two columns by which a partner is tied to the jobs.
func (l *linker) keyOf(p *partner) (key pair, found bool) {
	best := 0.0
	for own, title := range p.titles {
		if p.roles[own].Field().Kind != schema.Text || p.roles[own] == schema.Status || p.roles[own] == schema.Step || p.mostly(own, isMoment) {
			continue
		}
		for joined, c := range l.columns {
			if c.partner == nil || l.Hidden[joined] || c.role().Field().Kind != schema.Text || len(c.set()) == 0 || c.role() == schema.Machine && p.with(schema.Name) != schema.Absent {
				continue
			}
			common, same := shared(c.set(), p.set(own)), schema.Key(title) == schema.Key(c.title()) && title != ""
			names := p.roles[own] == schema.Name && c.role() == schema.Name || sharesWord(title, c.title())
			worded := !p.mostly(own, claim.IsValue) && !p.mostly(own, func(cell table.Cell) bool { return claim.IsYesOrNo(cell.Text) })
			long := p.mostly(own, func(cell table.Cell) bool { return len(cell.Text) > 3 })
			most := 2*common >= min(len(c.set()), len(p.set(own)))
			if !(common > 0 && (same && (worded || most) || most && (worded || names || long)) || same && p.timed() && !l.timed() && names) {
				continue
			}
			// Of two ties, the one with a row for each value is the key, and else the one that tells more jobs apart.
			score := 4*float64(common)/float64(len(c.set())) + 1 - 1/float64(len(c.set())+1)
			for _, bonus := range []bool{p.unique(own), same, c.role() != schema.Machine, c.role() == schema.Name} {
				if bonus {
					score++
				}
			}
			if score > best {
				key, best = pair{joined, own}, score
			}
		}
	}
	return key, best > 0
}

func sharesWord(a, b string) bool {
	return slices.ContainsFunc(schema.Words(a), func(word string) bool {
		return !schema.Among(word, vocab.Identifier) && slices.Contains(schema.Words(b), word)
	})
}

// with returns the first column of the joined table that has a role, or Absent.
func (l *linker) with(role schema.Role) int {
	for i, c := range l.columns {
		if c.partner != nil && !l.Hidden[i] && (c.role() == role && len(c.set()) > 0 || l.Roles[i] == role) {
			return i
		}
	}
	return schema.Absent
}

func (l *linker) timed() bool {
	return slices.ContainsFunc(l.columns, func(c column) bool { return c.partner != nil && claim.IsTime(c.role()) && c.mostly(c.at, isAmount) })
}

// join adds a routing or a look-up table, and reports whether the partner is one.
func (l *linker) join(p *partner) (bool, error) {
	key, found := l.keyOf(p)
	if !found || isPlan(p) {
		return false, nil
	}
	if err := l.guardStock(p); err != nil {
		return false, err
	}
	if long := l.byMachine(p); long != nil {
		p, l.others = long, append(l.others, p.titles...)
	}
	j := &join{partner: p, key: key, membership: &l.membership, index: map[string][]*table.Row{}}
	step, operation, machine := j.stepColumn(), j.operationColumn(), l.machinesIn(p)
	for own, title := range p.titles {
		joined := slices.IndexFunc(l.Titles, func(other string) bool { return schema.Key(other) == schema.Key(title) && title != "" })
		if joined >= 0 && own != key.own && own != machine && !p.unique(key.own) && (own == step || own == operation || p.roles[own].Field().Kind == schema.Text) &&
			l.columns[joined].partner != nil && shared(l.columns[joined].set(), p.set(own)) > 0 {
			j.also = append(j.also, pair{joined, own})
		}
	}
	several := j.fillIndex(l.columns[key.joined].set(), step)
	if err := j.checkSlips(l.columns[key.joined].set(), step); err != nil {
		return false, err
	}
	if several {
		var err error
		if found, err = l.settleRows(j, step, operation, machine); !found || err != nil {
			for at := range p.titles {
				l.loose = append(l.loose, column{p, at})
			}
			return false, err
		}
	}
	jobsMachine, keyed := l.with(schema.Machine), l.columns[key.joined]
	j.sparse = keyed.partner == l.jobs && keyed.role() == schema.Name && !p.timed() && !claim.Speaks(keyed.title(), vocab.Product)
	l.add(j)
	for own, role := range p.roles {
		at, joined := j.first+own, l.with(role)
		general := (keyed.role() != schema.Name || claim.Speaks(p.titles[key.own], vocab.Product)) && !j.routing // its status or stock is not the job's
		switch {
		case own == key.own, slices.ContainsFunc(j.also, func(also pair) bool { return also.own == own }),
			general && (role == schema.Status || role == schema.Quantity && !claim.Speaks(p.titles[own], vocab.Loads) && claim.HazardOf(p.titles[own]) == claim.NoHazard):
			l.Hidden[at] = true
		case j.routing && own == step:
			l.Roles[at] = schema.Step
		case j.routing && own == operation:
			l.Roles[at] = schema.Operation
		case own == machine && !j.routing && jobsMachine != schema.Absent:
			j.machines, l.Hidden[at] = &pair{jobsMachine, own}, true
		case own == machine && (role != schema.Machine || jobsMachine != schema.Absent):
			l.Roles[at] = schema.Machine
		case !j.routing && joined >= 0 && joined < j.first && role != schema.None && role != schema.Name && p.origins[own].Heading == l.columns[joined].origins[l.columns[joined].at].Heading &&
			(schema.Key(p.titles[own]) == schema.Key(l.Titles[joined]) || role != schema.Quantity && claim.Of(p.titles[own]).Fit == schema.Clear):
			j.fills, l.Hidden[at] = append(j.fills, pair{joined, own}), true
		}
	}
	return true, l.announce(j, several)
}

func (l *linker) announce(j *join, several bool) error {
	by := message.Quote(j.titles[j.key.own])
	switch {
	case j.routing && l.Routing:
		return l.stop(j.partner, schema.Absent, "this is a second table of routings; put all steps in one")
	case j.routing:
		l.Routing = true
		l.tell(j.partner, "read this table as the routings, by %s", by)
	case several:
		l.tell(j.partner, "read this table as the machines that can run each %s", by)
	default:
		l.tell(j.partner, "looked up each job's %s in this table", by)
	}
	for at, role := range l.jobs.roles {
		if _, named := l.Reader.Choice.RoleOf(l.Titles[at]); j.routing && claim.IsTime(role) && l.jobs.mostly(at, isAmount) && !named {
			if !j.timed() {
				return l.stop(j.partner, schema.Absent, "these steps have no times, and "+message.Quote(l.Titles[at])+" gives only that of a whole order")
			}
			l.Hidden[at] = true
			l.Note(0, "the routings give the times, so %s is not used", message.Quote(l.Titles[at]))
		}
	}
	return nil
}

// add gives the joined table a partner's columns, and one for the line of each of its rows.
func (l *linker) add(j *join) {
	j.first = len(l.Titles)
	for at, title := range j.titles {
		l.Titles, l.Hidden, l.columns = append(l.Titles, title), append(l.Hidden, false), append(l.columns, column{j.partner, at})
	}
	l.Titles, l.Hidden, l.columns = append(l.Titles, ""), append(l.Hidden, true), append(l.columns, column{})
	l.Parts = append(l.Parts, assemble.Part{First: j.first, End: len(l.Titles), Place: j.place, Table: j.Name, Routing: j.routing})
	l.joins, l.Keys = append(l.joins, j), append(l.Keys, j.key.joined)
}

// byMachine turns a table with a speed, or a time for each piece, in a column for each machine into one with a row for
// each. It returns nil for any other.
func (l *linker) byMachine(p *partner) *partner {
	var columns []int
	names, known := map[int]string{}, l.machineNames()
	_, stated := quantity.InHeading(p.caption)
	for c, title := range p.titles {
		rest, unit := quantity.InHeading(title)
		names[c] = strings.Join(slices.DeleteFunc(strings.Fields(rest), func(word string) bool { return claim.Speaks(word, vocab.Speed+vocab.Length+vocab.Cycle+"rate on ") }), " ")
		if unit = cmp.Or(unit, stated); (unit.Per != quantity.NoTime && unit.Currency == "" || unit.PerPiece) && (known[claim.Loosely(names[c])] > 0 || claim.LooksLikeMachine(names[c])) {
			columns, p.origins[c].Heading = append(columns, c), unit
		}
	}
	if len(columns) < 2 || slices.ContainsFunc(columns, func(c int) bool { return p.origins[c].Heading != p.origins[columns[0]].Heading }) {
		return nil
	}
	unit := p.origins[columns[0]].Heading
	long := &partner{Named: p.Named, place: p.place, caption: p.caption + " speeds", titles: slices.Clone(p.titles)}
	for _, c := range columns {
		long.titles[c] = ""
	}
	long.titles[columns[0]], long.titles[columns[1]] = map[bool]string{true: "Time", false: "Speed"}[unit.PerPiece]+" ("+unit.String()+")", "Machine"
	for i := range p.rows {
		for _, c := range columns {
			if cell := p.rows[i].At(c); !claim.IsNothing(cell) && cell.Text != "0" {
				row := table.Row{Line: p.rows[i].Line, Cells: make([]table.Cell, len(p.titles))}
				copy(row.Cells, p.rows[i].Cells)
				row.Cells[columns[0]], row.Cells[columns[1]] = cell, table.Cell{Text: names[c]}
				long.rows = append(long.rows, row)
			}
		}
	}
	l.prepare(long)
	return long
}

func (j *join) stepColumn() int {
	numbered := func(c int) bool {
		return c != j.key.own && j.mostly(c, func(cell table.Cell) bool { _, ok := claim.StepOf(cell.Text); return ok })
	}
	if c := j.find(func(c int) bool { return j.roles[c] == schema.Step && numbered(c) }); c != schema.Absent {
		return c
	}
	return j.find(func(c int) bool {
		if j.roles[c] != schema.None && j.roles[c] != schema.Name || j.origins[c].Heading != (quantity.Unit{}) || !numbered(c) ||
			claim.Speaks(j.titles[c], " alternative alt option preference choice variant version ") {
			return false
		}
		g := claim.GroupingOf(j.rows, j.key.own, c)
		return g.CountsUp && j.mostly(c, table.Cell.Numeric) || g.Varies && claim.Speaks(j.titles[c], vocab.Operation)
	})
}

func (j *join) operationColumn() int {
	step := j.stepColumn()
	for _, words := range []string{vocab.Operation, vocab.Describing} {
		if c := j.find(func(c int) bool {
			named := claim.Speaks(j.titles[c], words) && !claim.Speaks(j.titles[c], vocab.Product+vocab.Machine) && !j.mostly(c, claim.IsValue)
			return j.roles[c] == schema.Operation || named && c != j.key.own && c != step && j.roles[c] != schema.Machine && claim.GroupingOf(j.rows, j.key.own, c).Varies
		}); c != schema.Absent {
			return c
		}
	}
	return schema.Absent
}

// machinesIn returns a partner's column of machines, by its heading or else by its cells.
func (l *linker) machinesIn(p *partner) int {
	if c := p.find(func(c int) bool {
		return p.roles[c] == schema.Machine && schema.Machines.Of(p.titles[c]).Role != schema.Group
	}); c != schema.Absent {
		return c
	}
	names := l.machineNames()
	return p.find(func(c int) bool {
		return p.roles[c] == schema.Machine || p.roles[c] == schema.None && !p.mostly(c, claim.IsValue) && 2*shared(names, p.set(c)) > len(p.set(c))
	})
}

// fillIndex finds the rows of each key, in the order of their steps. It reports whether a key in use has several rows
// that nothing else tells apart.
func (j *join) fillIndex(used map[string]int, step int) (several bool) {
	seen, key, raw := map[string]bool{}, "", ""
	for i := range j.rows {
		row := &j.rows[i]
		if text := row.Name(j.key.own); text != "" && text != raw { // an empty one is that of the row above
			key, raw = claim.Loosely(text), text
		}
		if row.At(j.key.own).Empty() && claim.IsSummary(row) || row.Filled() == 1 && len(j.titles) > 2 {
			continue
		}
		whole := key
		for _, also := range j.also {
			whole += "\x00" + row.Name(also.own)
		}
		several, seen[whole], j.index[key] = several || seen[whole] && used[key] > 0, true, append(j.index[key], row)
	}
	for _, rows := range j.index {
		if step != schema.Absent && !slices.ContainsFunc(rows, func(row *table.Row) bool { return row.At(step).Empty() }) {
			slices.SortStableFunc(rows, func(a, b *table.Row) int {
				first, _ := claim.StepOf(a.At(step).Text)
				second, _ := claim.StepOf(b.At(step).Text)
				return cmp.Compare(first, second)
			})
		}
	}
	return several
}

// checkSlips stops at a step that is lost to a misspelt key: no order has that key, and it has just the steps that
// the similar key next to it lacks.
func (j *join) checkSlips(used map[string]int, step int) error {
	if step == schema.Absent || !claim.GroupingOf(j.rows[:min(len(j.rows), 4*table.TopRows)], j.key.own, step).Restarts {
		return nil
	}
	for i := range 2*len(j.rows) - 2 { // each two neighbours, both ways round
		odd, known := &j.rows[i/2+i%2], &j.rows[i/2+1-i%2]
		name, other := odd.Name(j.key.own), known.Name(j.key.own)
		if name == other || name == "" || used[claim.Loosely(name)] > 0 || used[claim.Loosely(other)] == 0 || len(j.index[claim.Loosely(name)]) != 1 ||
			slices.ContainsFunc(j.index[claim.Loosely(other)], func(row *table.Row) bool { return row.Name(step) == odd.Name(step) }) {
			continue
		}
		if message.Resembles(name, other) {
			return &message.Error{Location: message.Location{File: j.File, Sheet: j.Sheet, Line: odd.Line}, Err: message.Ask(j.key.own+1, fmt.Sprintf(
				"%s in cell %s%d has one step, which %s lacks; did you mean that?", message.Quote(name), table.Letters(j.key.own), odd.Line, message.Quote(other)))}
		}
	}
	return nil
}

// settleRows decides whether the rows of one key are steps or alternative machines. It reports whether they are either.
func (l *linker) settleRows(j *join, step, operation, machine int) (bool, error) {
	title := j.titles[j.key.own]
	said, _ := l.Reader.Choice.RoleOf(title)
	keyed := func(own int) bool {
		return slices.ContainsFunc(j.also, func(also pair) bool { return also.own == own })
	}
	steps := step != schema.Absent && !keyed(step) || operation != schema.Absent && !keyed(operation) && claim.Speaks(j.titles[operation], vocab.Operation)
	switch {
	case said == schema.Order || said == schema.Choices:
		j.routing, l.others, l.consumed = said == schema.Order, append(l.others, title), append(l.consumed, said)
		return true, nil
	case !j.timed() && machine == schema.Absent && !(steps && claim.Hints(j.caption, vocab.RoutingStems)):
		return false, nil
	case steps:
		j.routing = true
	case machine == schema.Absent:
		j.routing = claim.Hints(j.caption, vocab.RoutingStems)
		return j.routing, nil
	case keyed(step) || keyed(operation) || l.Routing || claim.Hints(j.caption, vocab.ChoiceStems) || j.alikeMachines(machine) && !claim.Hints(j.caption, vocab.RoutingStems):
	case claim.Hints(j.caption, vocab.RoutingStems) || operation != schema.Absent:
		j.routing = true
	case j.with(schema.Speed) != schema.Absent || !j.timed():
	default:
		return false, l.stop(j.partner, schema.Absent, fmt.Sprintf("one %s has rows for several machines", message.Quote(title)),
			l.answer("they are its steps, in row order", schema.Order, title), l.answer("it runs on only one of them", schema.Choices, title))
	}
	return true, nil
}

// alikeMachines reports whether the machines of each key differ only in their number, as Press 1 and Press 2 do.
func (j *join) alikeMachines(machine int) bool {
	kind := func(row *table.Row) string {
		words := schema.AllWords(strings.TrimRight(row.Name(machine), "0123456789"))
		if last := len(words) - 1; last > 0 && len(words[last]) == 1 {
			words = words[:last]
		}
		return strings.Join(words, "")
	}
	for _, rows := range j.index {
		// M1 and M2 may be any two machines.
		if len(kind(rows[0])) < 3 || schema.Among(kind(rows[0]), vocab.Machine+vocab.Centre+"station ") ||
			slices.ContainsFunc(rows, func(row *table.Row) bool { return kind(row) != kind(rows[0]) }) {
			return false
		}
	}
	return true
}

// Bound tells the joins which of their columns have got a role.
func (k *Linked) Bound(c *claim.Columns) {
	k.bound = true
	for _, j := range k.joins {
		for at := range j.titles {
			j.needed = j.needed || j.routing || c.RoleAt(j.first+at) != "-" && !j.sparse
		}
	}
}

// Expand returns the rows that a row of the jobs stands for.
func (k *Linked) Expand(row *table.Row) ([]table.Row, error) {
	first := table.Row{Line: row.Line, Cells: make([]table.Cell, len(k.Titles))}
	copy(first.Cells[:k.Own], row.Cells)
	rows := []table.Row{first}
	for _, j := range k.joins {
		var wider []table.Row
		for i := range rows {
			fitting, err := k.fitting(j, &rows[i])
			if err != nil {
				return rows, err
			}
			if fitting == nil {
				wider = append(wider, rows[i])
			}
			for n, own := range fitting {
				joined := rows[i]
				if n < len(fitting)-1 {
					joined = joined.Clone()
				}
				j.write(&joined, own)
				wider = append(wider, joined)
			}
		}
		rows = wider
	}
	return rows, nil
}

func (j *join) write(joined, own *table.Row) {
	copy(joined.Cells[j.first:j.first+len(j.titles)], own.Cells)
	joined.Cells[j.first+len(j.titles)].Text = strconv.Itoa(own.Line)
	for _, fill := range j.fills {
		if joined.At(fill.joined).Empty() {
			joined.Cells[fill.joined] = own.At(fill.own)
		}
	}
	if j.machines != nil && !own.At(j.machines.own).Empty() && !j.narrows(joined.Name(j.machines.joined), own.Name(j.machines.own)) {
		joined.Cells[j.machines.joined] = own.At(j.machines.own)
	}
}

// narrows reports whether a job's own machine is one of those that a partner's cell allows.
func (j *join) narrows(own, allowed string) bool {
	return own != "" && j.membership.holds(allowed, own) && !j.membership.holds(own, allowed)
}

// fitting returns the partner's rows for a row of the joined table.
func (k *Linked) fitting(j *join, row *table.Row) (rows []*table.Row, err error) {
	name := strings.TrimSpace(row.Name(j.key.joined))
	candidates := j.index[claim.Loosely(name)]
	if j.index == nil {
		candidates = j.makers(name)
	}
	machine := ""
	if j.machines != nil {
		machine = row.Name(j.machines.joined)
	}
	for _, own := range candidates {
		differs := slices.ContainsFunc(j.also, func(also pair) bool {
			a, b := row.Name(also.joined), own.Name(also.own)
			return a != b && a != "" && b != "" && claim.Loosely(a) != claim.Loosely(b)
		})
		if !differs && (machine == "" || j.membership.holds(machine, own.Name(j.machines.own)) || j.narrows(machine, own.Name(j.machines.own)) ||
			len(candidates) == 1 && j.index != nil && !j.timed()) {
			rows = append(rows, own)
		}
	}
	if rows == nil && !k.bound && j.timed() { // its columns must show in the sample
		return []*table.Row{&j.rows[0]}, nil
	}
	if rows != nil || !j.needed || claim.SaysOutside(machine) || name == "" && j.index != nil && !j.routing {
		return rows, nil
	}
	return nil, k.lacks(j, row, name, machine, candidates != nil)
}

// lacks is the error of a job for which a partner has no row.
func (k *Linked) lacks(j *join, row *table.Row, name, machine string, known bool) error {
	blamed, table := j.key.joined, "the table "+message.Quote(j.Name)
	var cause string
	var names []string
	switch {
	case known && machine != "":
		for i := range j.rows {
			names = append(names, j.rows[i].Name(j.machines.own))
		}
		blamed, cause = j.machines.joined, fmt.Sprintf("names no machine that %s has for this job%s", table, message.DidYouMean(machine, slices.DeleteFunc(names, func(name string) bool { return name == machine })))
	case known:
		cause = "has no row in " + table + " that fits this job"
	case name == "":
		cause = "is empty, so the order has no routing"
	default:
		for i := range j.rows {
			names = append(names, claim.NamesIn(j.rows[i].Name(j.key.own), func(string) bool { return j.index != nil })...)
		}
		what := map[bool]string{true: "no routing", false: "no row"}[j.routing || j.with(schema.Step) != schema.Absent]
		cause = fmt.Sprintf("has %s in %s%s", what, table, message.DidYouMean(name, names))
	}
	return k.blame(row, blamed, cause)
}

// blame places a fault at a cell of the joined table.
func (k *Linked) blame(row *table.Row, joined int, cause string) error {
	line, column := row.Line, joined
	part := slices.IndexFunc(k.Parts, func(part assemble.Part) bool { return part.First <= joined && joined < part.End })
	if part >= 0 {
		line, column = int(row.Whole(k.Parts[part].End-1)), joined-k.Parts[part].First
	}
	doubt := message.Ask(column+1, fmt.Sprintf("%s under %s, in cell %s%d, %s", message.Quote(row.Name(joined)), message.Quote(k.Titles[joined]), table.Letters(column), line, cause))
	if part < 0 {
		return &source.Error{Line: line, Err: doubt}
	}
	place := k.Parts[part].Place
	place.Line = line
	return &message.Error{Location: place, Err: doubt}
}

// Place moves a doubt about a joined column to the table that it comes from. It returns nil for any other error.
func (k *Linked) Place(err error) error {
	doubt := message.Retold(err)
	for _, part := range k.Parts {
		if part.First < doubt.Column && doubt.Column <= part.End {
			if doubt.Column -= part.First; !part.Routing {
				doubt.Choices = append(slices.Clip(doubt.Choices), message.Answer("it may leave the whole table out", "--ignore-table", part.Table))
			}
			return &message.Error{Location: part.Place, Err: doubt}
		}
	}
	return nil
}
