package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file keeps what the rows of a list say about a factory's rules, until the list is complete.

// works holds those cells by row. Several rows may become one job.
type works struct {
	cells  map[schema.Role]*entries
	things []entries // that make up the family
	part   entries
	rows   []rowFacts
	// left has the names of the jobs that are finished, which others may still name.
	left     map[string]bool
	running  map[string]string // the step of each order that is running
	previous table.Row         // of the order at hand, with the cells that its next row may leave out

	routed, ordered, ranks, lenient bool
}

type rowFacts struct {
	unit, place      int32 // rows of one job of the file share a unit, and those of one step of a routing a place too
	running, outside bool
}

func (d *Draft) needWorks() *works {
	if d.works == nil {
		d.works = &works{cells: map[schema.Role]*entries{}, left: map[string]bool{}, running: map[string]string{}}
	}
	return d.works
}

// column returns the cells of a role, which are none if no row has any.
func (w *works) column(role schema.Role) *entries {
	if w.cells[role] == nil {
		w.cells[role] = &entries{}
	}
	return w.cells[role]
}

// orderCells are the roles that an order may give in only one of its rows.
var orderCells = []schema.Role{
	schema.Due, schema.DueTime, schema.DueFrom, schema.DueTo, schema.Alpha, schema.Beta, schema.Priority, schema.HardDeadline,
}

// Complete fills in what the row of a step leaves to the rows above it: its order, quantity and family, and what a finished
// step has said about the whole order.
func (d *Draft) Complete(s *Source, row *table.Row) {
	if !s.Has(schema.Order) || s.Objects {
		return
	}
	above, order := &d.needWorks().previous, s.Layout[schema.Order]
	inherit := func(column int) {
		if column != schema.Absent && (row.At(column).Empty() || slices.Contains(dittoMarks, row.At(column).Text)) && !above.At(column).Empty() {
			row.Cells = append(row.Cells, make([]table.Cell, max(column+1-len(row.Cells), 0))...)
			row.Cells[column] = above.At(column)
		}
	}
	if inherit(order); row.At(order).Text == above.At(order).Text {
		inherit(s.Part)
		inherit(s.Layout[schema.Quantity])
		for _, column := range s.Things {
			inherit(column)
		}
		for i := 0; i < len(orderCells) && s.IsFinished(above); i++ {
			inherit(s.Layout[orderCells[i]])
		}
	}
	above.Cells = append(above.Cells[:0], row.Cells...)
}

// LeaveOut records a finished job, so that others need not wait for it.
func (d *Draft) LeaveOut(s *Source, row *table.Row) {
	if !s.Sequenced() {
		return
	}
	name, left := row.Name(s.Layout[schema.Name]), d.needWorks().left
	left[claim.Loosely(name)], left[claim.Loosely(row.Name(s.Layout[schema.ID]))] = true, true
	for _, role := range []schema.Role{schema.Step, schema.Operation} {
		left[claim.Loosely(row.Name(s.Layout[role]))], left[claim.Loosely(name+"/"+row.Name(s.Layout[role]))] = true, true
	}
}

// keepRules keeps the cells of the row that was added last. It comes before its length is read.
func (d *Draft) keepRules(s *Source, row *table.Row) {
	w, j := d.needWorks(), len(d.jobs)-1
	w.routed, w.ordered, w.ranks, w.lenient = s.Routed, w.ordered || s.Has(schema.Order), s.Ranks, s.Lenient
	for len(w.rows) <= j {
		w.rows = append(w.rows, rowFacts{unit: int32(len(w.rows))})
	}
	facts := &w.rows[j]
	if j > 0 && s.parts != nil && d.lines[j] == d.lines[j-1] {
		facts.unit = w.rows[j-1].unit
	}
	if facts.place, facts.outside = facts.unit, s.IsOutside(row); s.Routed {
		facts.place = int32(row.Whole(s.position))
	}
	if s.State(row) == claim.Running {
		// A status that stands in every row of an order speaks of its first step.
		order, step := cmp.Or(row.Name(s.Layout[schema.Order]), fmt.Sprint(facts.unit)), cmp.Or(row.Name(s.Layout[schema.Step]), fmt.Sprint(facts.place))
		w.running[order] = cmp.Or(w.running[order], step)
		if facts.running = w.running[order] == step; !facts.running {
			d.NoteOnce(row.Line, "of an order's steps that are marked as running, only the first starts at once")
		}
	}
	for _, role := range s.kept {
		w.column(role).set(j, s.entry(row, role))
	}
	w.part.set(j, s.at(row, s.Part))
	w.things = append(w.things, make([]entries, max(len(s.Things)-len(w.things), 0))...)
	for i, column := range s.Things {
		w.things[i].set(j, s.at(row, column))
	}
	for _, role := range []schema.Role{schema.Wait, schema.Lag} {
		d.sightWait(s.entry(row, role))
	}
	items, _, _ := s.entry(row, schema.After).items()
	for _, item := range items {
		if pair, _, _ := item.items(); len(pair) == 2 {
			d.sightWait(pair[1])
		}
	}
}

func (d *Draft) sightWait(e Entry) {
	if d.Wait.Empty() && !claim.IsNothing(e.Cell) && strings.Trim(e.Text, "0:.,") != "" {
		d.Wait = e
	}
}

// facts returns what is known of a row.
func (d *Draft) facts(j int) rowFacts {
	if d.works == nil || j >= len(d.works.rows) {
		return rowFacts{unit: int32(j), place: int32(j)}
	}
	return d.works.rows[j]
}

// moments returns the columns that hold moments.
func (d *Draft) moments() []*entries {
	columns := []*entries{&d.due, &d.dueTo, &d.release}
	for role := range schema.Jobs.Roles() {
		if d.works != nil && role.Field().Set != nil {
			columns = append(columns, d.works.column(role))
		}
	}
	return columns
}

func (d *Draft) momentCells() (cells []Entry) {
	for _, column := range d.moments() {
		cells = append(cells, column.distinct()...)
	}
	return cells
}

// readPriority returns a job's priority as its late cost, or as its rank.
func (d *Draft) readPriority(s *Source, row *table.Row) (amount, error) {
	e := s.entry(row, schema.Priority)
	if s.Rushed {
		e.Cell = table.Cell{Text: map[bool]string{true: "urgent", false: "low"}[claim.IsTick(e.Text)]}
	}
	if claim.IsNothing(e.Cell) {
		if !s.Has(schema.Order) {
			d.NoteOnce(row.Line, "a job without a priority has the lowest")
		}
		return noAmount, nil
	}
	rank, isRank := claim.RankOf(e.Text)
	level := claim.Level(e.Text)
	switch {
	case isRank && s.Ranks:
		e.Cell = table.Cell{Text: strconv.FormatInt(rank, 10)}
	case level > 0 && !s.Ranks:
		e.Cell = table.Cell{Text: strconv.Itoa(level)}
	case !e.Numeric():
		return noAmount, e.fault(d.last()+": the priority", errors.New("is unlike the others; write all as low, medium, high and urgent, or all as ranks or numbers"))
	}
	e.Origin = &Origin{Column: e.Column, Place: e.Place} // "(1 = highest)" is no unit
	a, _, err := d.readRate(s, e, beta)
	return a, err
}

// weighRanks turns ranks up to R into costs from R down to 1.
func (d *Draft) weighRanks() {
	if d.works == nil || !d.works.ranks {
		return
	}
	d.spill(beta, len(d.jobs))
	var last quantity.Fraction
	for a := range d.amounts(beta) {
		if !a.absent && a.value.Cmp(last) > 0 {
			last = a.value
		}
	}
	for a := range d.amounts(beta) {
		a.value = last.Add(quantity.Whole(1)).Sub(a.value)
	}
}

// undefined is the error of a name that nothing defines. It completes a sentence about the row.
func undefined(what, name string, e Entry, known []string) error {
	text := fmt.Sprintf("names the unknown %s %s", what, message.Quote(name))
	if e.Origin != nil && e.Column > 0 && e.Line > 0 && e.Title != "" && !e.Object {
		text += fmt.Sprintf(" in cell %s%d", table.Letters(e.Column-1), e.Line)
	}
	return errors.New(text + message.DidYouMean(name, known))
}
