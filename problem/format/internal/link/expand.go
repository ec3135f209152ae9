package link

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file applies the joins to each row of the jobs.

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
