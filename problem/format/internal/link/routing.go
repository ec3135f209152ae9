package link

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells a routing from a table of alternative machines.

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
	calledRouting := claim.Hints(j.caption, vocab.RoutingStems)
	switch {
	case said == schema.Order || said == schema.Choices:
		j.routing, l.others, l.consumed = said == schema.Order, append(l.others, title), append(l.consumed, said)
		return true, nil
	case !j.timed() && machine == schema.Absent && (!steps || !calledRouting):
		return false, nil
	case steps:
		j.routing = true
	case machine == schema.Absent:
		j.routing = calledRouting
		return j.routing, nil
	case keyed(step) || keyed(operation) || l.Routing || claim.Hints(j.caption, vocab.ChoiceStems) || j.alikeMachines(machine) && !calledRouting:
	case calledRouting || operation != schema.Absent:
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
