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

// Table is what Resolve goes by.
type Table struct {
	Titles []string
	Rows   []table.Row // the first few below the titles, and some for each column that those leave empty
	// More, if not nil, returns the rows of the whole table, or very many.
	More func() []table.Row
	// Beside marks the columns that belong to another table. It may be shorter than Titles.
	Beside []bool
	Noun   string // "column" or "key"
	Choice schema.Choice
	// EarlyCost and LateCost say that a penalty is given for all jobs, and Machines names the machines that are.
	EarlyCost, LateCost bool
	Machines            []string
	Clocked             bool   // a start is given
	Start               string // of the plan, as it was given
	Makespan            bool
	Counted             bool     // the user says how many machines there are
	Several             bool     // there is more than one machine
	Groups              []string // of machines, as Loosely gives them
	Changeovers         bool     // some are given
	Priority            string   // "rank" or "weight", if the user says
	Joins
}

// Joins is what package link knows about columns that other tables have added to those of the jobs.
type Joins struct {
	Own      int                 // how many columns are the jobs' own; 0 for all
	Roles    map[int]schema.Role // that are settled
	Families []int               // the columns that changeover tables speak of
	Keys     []int               // by which tables are joined
	Routing  bool                // each row of the jobs has become the rows of its steps
}

// Columns is the meaning of a table's columns.
type Columns struct {
	schema.Layout
	Titles []string
	Units  []quantity.Unit // as far as there are Titles
	// OnMachines replace Layout's length if each machine has its own column.
	OnMachines []MachineColumn
	// Ticks are the columns that say whether a job may run on a machine.
	Ticks []MachineColumn
	// Clocks are the columns in which 10.30, 10h30 and 1030 are times of day.
	Clocks []int
	// DueDoubt is a question about the due dates, which matters only if the caller brings none.
	DueDoubt error
	// DueOffers are the columns that could be the due date, should the list turn out to have none.
	DueOffers []message.Choice
	// UnitColumns maps a column of numbers to the one that gives each of them its unit.
	UnitColumns map[int]int
	Notes       []string

	Routed  bool  // as Joins.Routing
	Part    int   // the column that tells the products of one order apart, or Absent
	Things  []int // the columns that make up a job's family
	Ranks   bool  // priorities are ranks, and no weights
	Lenient bool  // the column of hard deadlines says which jobs may be late
	Shares  bool  // progress is given from 0 to 1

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

type resolver struct {
	Table
	*Columns
	claims   []Claim
	evidence []evidence
	settled  []bool // the user has spoken of the column
}

// Resolve gives each role to a column. After an error, the columns show what was decided until then.
func Resolve(t Table) (*Columns, error) {
	picks, err := t.Choice.Picks(t.Titles)
	width := len(t.Titles)
	for _, pick := range picks {
		width = max(width, pick.Column+1)
	}
	t.Own = cmp.Or(t.Own, width)
	t.Titles = append(slices.Clone(t.Titles), make([]string, width-len(t.Titles))...)
	r := &resolver{
		Table: t, Columns: &Columns{Layout: schema.InOrder(0), Titles: t.Titles, Units: make([]quantity.Unit, width),
			Routed: t.Routing, Part: schema.Absent, Things: t.Families, states: map[string]State{}, outside: map[string]bool{}},
		claims: make([]Claim, width), evidence: make([]evidence, width), settled: make([]bool, width),
	}
	r.guess(picks)
	if err != nil {
		return r.Columns, err
	}
	// Each step may rely on those before it.
	for _, step := range []func() error{
		r.chooseMachines, r.chooseSteps, r.chooseSimple, r.claimNamedRows, r.chooseWaits, r.choosePins, r.chooseTicks, r.guardRoute,
		r.chooseLength, r.chooseProgress, r.checkPenalties, r.chooseMoments, r.chooseFamily, r.guard, r.guardCells,
	} {
		if err := step(); err != nil {
			return r.Columns, err
		}
	}
	r.progress = r.Has(schema.Done) || r.Has(schema.Status) || r.Has(schema.QuantityDone) || r.Has(schema.PercentDone)
	r.DueOffers = r.offerDue()
	r.noteIgnored()
	r.noteStarts()
	return r.Columns, nil
}

// guess gives each column the claim of its heading and its cells, and then lets the user's word override it.
func (r *resolver) guess(picks []schema.Pick) {
	for column, title := range r.Table.Titles {
		r.settled[column] = r.Choice.Width() > 0 && column < r.Own || column < len(r.Beside) && r.Beside[column]
		r.claims[column] = Of(title)
		r.Units[column] = r.claims[column].Unit
		r.weigh(column)
		if hazard := HazardOf(title); hazard != NoHazard && hazard != Shared && hazard != Route && r.claims[column].Role != schema.Alpha {
			r.claims[column].Role = schema.None // "Send-ahead qty" is no quantity
		}
		if c := &r.claims[column]; column >= r.Own {
			// A list of products or customers has names, weights and prices that say nothing about a job.
			if c.priced = c.priced && c.Unit.Per != quantity.NoTime; c.Role == schema.Name || c.Role == schema.Step {
				c.Role = schema.None
			}
		}
	}
	for _, pick := range picks {
		r.obey(pick)
	}
	for column, role := range r.Roles {
		if !r.Has(role) && !r.settled[column] {
			r.obey(pick(role, column))
		}
	}
	if done := r.candidates(schema.QuantityDone); len(done) == 1 && r.firstOf(schema.Quantity) == schema.Absent && r.speaks(done[0], " good gutmenge ") {
		r.claims[done[0]].Role, r.claims[done[0]].Fit = schema.Quantity, schema.Vague // what is wanted, less scrap
	}
	r.obeyClocks()
	r.claimCounts()
}

func (r *resolver) chooseMoments() error {
	r.DueDoubt = cmp.Or(r.chooseDue(), r.checkWeeks(), r.checkClocks())
	r.joinTimeOfDay(schema.Due, schema.DueTime)
	r.joinTimeOfDay(schema.Release, schema.ReleaseTime)
	r.chooseUnitColumns()
	r.completeUnits()
	r.guessName()
	return nil
}

// obey takes the user's word, also against a unit that the role cannot have.
func (r *resolver) obey(pick schema.Pick) {
	// The column of names may give the family too.
	r.settled[pick.Column] = r.settled[pick.Column] || pick.Role != schema.Family && pick.Role != schema.Choices && pick.Role != schema.ID
	if c := &r.claims[pick.Column]; c.Role == schema.None && slices.Contains([]schema.Role{schema.Alpha, schema.Beta, schema.Penalty}, pick.Role) {
		c.Role = pick.Role // so that a column may count what it is for
	}
	if unit := &r.Units[pick.Column]; pick.Role != schema.None && unit.Other != "" {
		r.note("took the %s %s as %s, without its unit %s", r.Noun, r.title(pick.Column), meaningOf(pick.Role), unit.Other)
		unit.Other = ""
	}
	if pick.Machine != "" {
		r.OnMachines = append(r.OnMachines, MachineColumn{pick.Machine, pick.Column})
	} else {
		r.Set(pick.Role, pick.Column)
	}
}

// candidates returns the open columns that claim a role, the best first.
func (r *resolver) candidates(role schema.Role) (columns []int) {
	for column, c := range r.claims {
		claims := c.Role == role || c.Role == schema.Penalty && (role == schema.Alpha || role == schema.Beta)
		if claims && !r.settled[column] {
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, r.compare)
	return columns
}

func (r *resolver) compare(a, b int) int {
	return cmp.Or(cmp.Compare(r.claims[a].Fit, r.claims[b].Fit), cmp.Compare(r.claims[a].rank, r.claims[b].rank))
}

// best returns the leading candidates, which are as good as each other.
func (r *resolver) best(columns []int) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return r.compare(column, columns[0]) != 0 })
}

// choose gives a role to its best claim, unless it has a column already.
func (r *resolver) choose(role schema.Role) error {
	best := r.best(r.candidates(role))
	switch {
	case r.Has(role) || len(best) == 0:
	case len(best) > 1 && (role != schema.Name || r.claims[best[0]].rank < schema.LastRank):
		return r.askWhich(role, best)
	default:
		r.take(role, best[0])
	}
	return nil
}

func (r *resolver) take(role schema.Role, column int) {
	r.Set(role, column)
	title := r.Table.Titles[column]
	if c := r.claims[column]; c.Fit != schema.Clear && role != schema.Name && role != schema.Priority && schema.Key(title) != role.String() {
		r.note("took the %s %s as %s", r.Noun, r.title(column), meaningOf(role))
	}
}

func (r *resolver) chooseSimple() error {
	r.splitMoment(schema.Release, schema.ReleaseTime)
	for _, role := range append(slices.Collect(schema.Jobs.Roles()), schema.InputPosition, schema.Version) {
		if !role.Field().Alone {
			continue
		}
		if err := r.choose(role); err != nil {
			return err
		}
	}
	return nil
}

// guessName takes a spare first column of different texts as the names, whatever its heading.
func (r *resolver) guessName() {
	first := slices.IndexFunc(r.evidence, func(e evidence) bool { return e.filled > 0 })
	if r.Has(schema.Name) || r.Noun != "column" || first < 0 || r.settled[first] || r.RoleAt(first) != "-" && r.RoleAt(first) != schema.Family.String() && r.Layout[schema.ID] != first || r.GivesUnits(first) {
		return
	}
	seen, lines := map[string]bool{"": true}, map[int]bool{}
	for i := range r.Rows {
		seen[r.Rows[i].At(first).Text], lines[r.Rows[i].Line] = true, true
	}
	if r.evidence[first].wordy() && len(seen) > len(lines) {
		r.Set(schema.Name, first)
		r.note("took the %s %s as the name", r.Noun, r.title(first))
	}
}

func (r *resolver) timed() bool { return len(r.candidates(schema.Start)) > 0 }

// unused returns the columns that have a heading and no role.
func (r *resolver) unused() (columns []int) {
	for column, title := range r.Table.Titles {
		if r.RoleAt(column) == "-" && !r.GivesUnits(column) && strings.TrimSpace(title) != "" && (column >= len(r.Beside) || !r.Beside[column]) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *resolver) noteIgnored() {
	if unused := slices.DeleteFunc(r.unused(), func(column int) bool { return slices.Contains(r.Keys, column) }); len(unused) > 1 {
		r.note("ignored the %ss %s", r.Noun, r.titles(unused))
	} else if len(unused) == 1 {
		r.note("ignored the %s %s", r.Noun, r.titles(unused))
	}
}

func (r *resolver) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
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
