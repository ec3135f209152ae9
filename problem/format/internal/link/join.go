package link

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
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
			j.machines, l.Hidden[at], l.ByMachine = &pair{jobsMachine, own}, true, true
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
