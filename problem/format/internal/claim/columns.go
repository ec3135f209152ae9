package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Columns is the meaning of a table's columns.
type Columns struct {
	schema.Layout
	Titles []string
	Units  []quantity.Unit // as far as there are Titles
	// OnMachines replace Layout's length if each machine has its own column.
	OnMachines []MachineColumn
	// Ticks are the columns that say whether a job may run on a machine.
	Ticks []MachineColumn
	// OtherMachines are the columns that name more machines for a job.
	OtherMachines []int
	// Clocks are the columns in which 10.30, 10h30 and 1030 are times of day.
	Clocks []int
	// DueDoubt is a question about the due dates, which matters only if the caller brings none.
	DueDoubt error
	// DueOffers are the columns that could be the due date, should the list turn out to have none.
	DueOffers []message.Choice
	// UnitColumns maps a column of numbers to the one that gives each of them its unit.
	UnitColumns map[int]int
	Notes       []string

	Routed     bool  // as Joins.Routing
	Part       int   // the column that tells the products of one order apart, or Absent
	Things     []int // the columns that make up a job's family
	Ranks      bool  // priorities are ranks, and no weights
	StepStatus bool  // the status is that of one step, and not of its whole order
	Rushed     bool  // priorities are a yes for the urgent jobs
	Lenient    bool  // the column of hard deadlines says which jobs may be late
	Shares     bool  // progress is given from 0 to 1

	progress bool  // some column can mark a job as finished
	ticked   []int // the columns in which a tick does so
	states   map[string]State
	outside  map[string]bool
}

// MachineColumn is a column about one machine.
type MachineColumn struct {
	Machine string
	Column  int
}

// RoleAt returns the role of a column as --columns spells it.
func (c *Columns) RoleAt(column int) string {
	if slices.ContainsFunc(c.Ticks, func(tick MachineColumn) bool { return tick.Column == column }) {
		return schema.Machine.String()
	}
	for _, on := range c.OnMachines {
		if on.Column == column {
			return OnMachine + on.Machine
		}
	}
	if c.Layout[schema.Alpha] == column && c.Layout[schema.Beta] == column {
		return schema.Penalty.String()
	}
	switch role := c.RoleOf(column); {
	case column == c.Layout[schema.Order] && column != schema.Absent:
		return schema.Order.String()
	case slices.Contains(c.OtherMachines, column):
		return schema.OtherMachines.String()
	case slices.Contains(c.ticked, column):
		return schema.Done.String()
	case role == schema.None && slices.Contains(c.Things, column):
		return schema.Family.String()
	default:
		return role.String()
	}
}

// Times returns the columns that make up a job's length.
func (c *Columns) Times() (columns []int) {
	for _, on := range c.OnMachines {
		columns = append(columns, on.Column)
	}
	for _, role := range []schema.Role{schema.Length, schema.Quantity, schema.Piece, schema.Speed, schema.Load, schema.BatchSize, schema.Setup, schema.Cleanup} {
		if c.Has(role) && (role != schema.Quantity || c.Has(schema.Piece) || c.Has(schema.Speed) || c.Has(schema.Load)) {
			columns = append(columns, c.Layout[role])
		}
	}
	return columns
}

// Lead returns the first column of the length.
func (c *Columns) Lead() int { return c.Times()[0] }

// Cell returns a row's cell, with the unit that another column gives it.
func (c *Columns) Cell(row *table.Row, column int) table.Cell {
	cell := row.At(column)
	if units, found := c.UnitColumns[column]; found && cell.Numeric() && !cell.Temporal() && !IsNothing(row.At(units)) {
		cell.Text += " " + row.At(units).Text
	}
	return cell
}

// Within returns the columns as far as they lie before a given one. If the length is not among them, a quantity or a
// name stands in for it.
func (c *Columns) Within(width int) *Columns {
	own := *c
	for role, column := range own.Layout {
		if column >= width {
			own.Layout[role] = schema.Absent
		}
	}
	own.OnMachines = slices.DeleteFunc(slices.Clone(c.OnMachines), func(on MachineColumn) bool { return on.Column >= width })
	if !own.hasTime() {
		own.Layout[schema.Length] = max(cmp.Or(own.Layout[schema.Quantity]+1, own.Layout[schema.Due]+1, own.Layout[schema.Name]+1)-1, 0)
	}
	return &own
}

func (c *Columns) hasTime() bool {
	return c.Has(schema.Length) || c.Has(schema.Piece) || c.Has(schema.Speed) || c.Has(schema.Load) || len(c.OnMachines) > 0
}

// Summary says in one line which columns are used, and in which units.
func (c *Columns) Summary() string {
	var parts []string
	told := map[schema.Role]bool{schema.Quantity: true, schema.Speed: true}
	describe := func(column int) string {
		if column >= len(c.Titles) || strings.TrimSpace(c.Titles[column]) == "" {
			return fmt.Sprint("column ", column+1)
		}
		return message.Quote(c.Titles[column])
	}
	add := func(what string, roles ...schema.Role) {
		var columns []string
		for _, role := range roles {
			if told[role] = true; c.Has(role) {
				columns = append(columns, describe(c.Layout[role]))
			}
		}
		if len(columns) > 0 {
			parts = append(parts, what+" "+strings.Join(columns, " and "))
		}
	}
	add("name", schema.Name)
	add("length", schema.Length)
	for _, on := range c.OnMachines {
		parts = append(parts, fmt.Sprintf("length on %s %s", message.Quote(on.Machine), describe(on.Column)))
	}
	switch {
	case c.Has(schema.Piece):
		parts = append(parts, "length "+describe(c.Layout[schema.Quantity])+" × "+describe(c.Layout[schema.Piece]))
	case c.Has(schema.Speed):
		parts = append(parts, "length "+describe(c.Layout[schema.Quantity])+" / "+describe(c.Layout[schema.Speed]))
	default:
		add("pieces", schema.Quantity)
	}
	if c.Has(schema.Load) {
		parts = append(parts, "length "+describe(c.Layout[schema.Load])+" for each load")
	}
	add("plus set-up", schema.Setup)
	add("plus clean-up", schema.Cleanup)
	add("early cost", schema.Alpha)
	add("late cost", schema.Beta)
	add("due", schema.Due, schema.DueTime)
	add("due between", schema.DueFrom, schema.DueTo)
	add("release", schema.Release, schema.ReleaseTime)
	for role := range schema.Jobs.Roles() {
		if f := role.Field(); !told[role] && role != schema.Instance && role != schema.Family && f.Kind != schema.Duration || f.Rule && !told[role] {
			add(strings.ReplaceAll(f.Name, "-", " "), role)
		}
	}
	for _, column := range c.Things {
		parts = append(parts, "family "+describe(column))
	}
	return strings.Join(parts, ", ")
}
