package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Table is what Resolve goes by.
type Table struct {
	Titles []string
	Rows   []table.Row // the first few below the titles
	// Filled, if not nil, looks through the whole table for a cell in a column that Rows leave empty.
	Filled func(column int) bool
	// Beside marks the columns that belong to another table. It may be shorter than Titles.
	Beside []bool
	Noun   string // "column" or "key"
	Choice heading.Choice
	// EarlyCost and LateCost say that a penalty is given for all jobs, and Machines names the machines that are.
	EarlyCost, LateCost bool
	Machines            []string
}

// Columns is the meaning of a table's columns.
type Columns struct {
	heading.Layout
	Titles []string
	Units  []quantity.Unit // as far as there are Titles
	// OnMachines replace Layout's length if each machine has its own column.
	OnMachines []MachineColumn
	// DueDoubt is a question about the due dates, which matters only if the caller brings none.
	DueDoubt error
	Notes    []string
}

// MachineColumn holds the lengths on one machine.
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
	t.Titles = append(slices.Clone(t.Titles), make([]string, width-len(t.Titles))...)
	r := &resolver{
		Table: t, Columns: &Columns{Layout: heading.InOrder(0), Titles: t.Titles, Units: make([]quantity.Unit, width)},
		claims: make([]Claim, width), evidence: make([]evidence, width), settled: make([]bool, width),
	}
	for column, title := range t.Titles {
		r.settled[column] = t.Choice.Width() > 0 || column < len(t.Beside) && t.Beside[column]
		r.claims[column] = Of(title)
		r.Units[column] = r.claims[column].Unit
		r.weigh(column)
	}
	if err != nil {
		return r.Columns, err
	}
	for _, pick := range picks {
		r.obey(pick)
	}
	for _, step := range []func() error{r.chooseSimple, r.chooseLength, r.checkPenalties} {
		if err := step(); err != nil {
			return r.Columns, err
		}
	}
	r.DueDoubt = r.chooseDue()
	r.noteIgnored()
	return r.Columns, nil
}

// obey takes the user's word, also against a unit that the role cannot have.
func (r *resolver) obey(pick heading.Pick) {
	r.settled[pick.Column] = true
	if unit := &r.Units[pick.Column]; pick.Role != heading.None && unit.Other != "" {
		r.note("took the %s %s as %v, without its unit %s", r.Noun, r.title(pick.Column), pick.Role, unit.Other)
		unit.Other = ""
	}
	if pick.Machine != "" {
		r.OnMachines = append(r.OnMachines, MachineColumn{pick.Machine, pick.Column})
	} else {
		r.Set(pick.Role, pick.Column)
	}
}

// candidates returns the open columns that claim a role, the best first.
func (r *resolver) candidates(role heading.Role) (columns []int) {
	for column, c := range r.claims {
		claims := c.Role == role || c.Role == heading.Penalty && (role == heading.Alpha || role == heading.Beta)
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
func (r *resolver) choose(role heading.Role) error {
	best := r.best(r.candidates(role))
	switch {
	case r.Has(role) || len(best) == 0:
	case len(best) > 1 && (role != heading.Name || r.claims[best[0]].rank < len(names)):
		return r.askWhich(role, best)
	default:
		r.take(role, best[0])
	}
	return nil
}

func (r *resolver) take(role heading.Role, column int) {
	r.Set(role, column)
	title := r.Table.Titles[column]
	if c := r.claims[column]; c.Fit != Clear && role != heading.Name && heading.Key(title) != role.String() {
		r.note("took the %s %s as %v", r.Noun, r.title(column), role)
	}
}

func (r *resolver) chooseSimple() error {
	r.splitMoment(heading.Release, heading.ReleaseTime)
	for _, role := range []heading.Role{
		heading.Name, heading.Alpha, heading.Beta, heading.Instance, heading.InputPosition, heading.Version, heading.Release, heading.Machine,
	} {
		if err := r.choose(role); err != nil {
			return err
		}
	}
	return nil
}

// splitMoment finds a date and its time of day in two columns, such as "Due date" and "Due time".
func (r *resolver) splitMoment(role, timeRole heading.Role) {
	columns := r.candidates(role)
	if r.Has(role) || r.Has(timeRole) || len(columns) == 0 {
		return
	}
	isDate := func(column int) bool { return r.evidence[column].moments > 0 && r.evidence[column].numbers == 0 }
	isTime := func(column int) bool {
		return r.evidence[column].unit.Colon != quantity.NoColon && r.evidence[column].moments == 0
	}
	date, time := slices.IndexFunc(columns, isDate), slices.IndexFunc(columns, isTime)
	if len(columns) == 2 && date >= 0 && time >= 0 {
		r.take(role, columns[date])
		r.Set(timeRole, columns[time])
	}
}

func (r *resolver) chooseDue() error {
	r.splitMoment(heading.Due, heading.DueTime)
	if !r.Has(heading.Due) || r.Has(heading.DueFrom) || r.Has(heading.DueTo) {
		if err := cmp.Or(r.choose(heading.DueFrom), r.choose(heading.DueTo)); err != nil {
			return err
		}
	}
	from, to := r.Has(heading.DueFrom), r.Has(heading.DueTo)
	if from && to {
		return nil
	}
	if err := r.choose(heading.Due); err != nil || from == to {
		return err
	}
	lone := max(r.Layout[heading.DueFrom], r.Layout[heading.DueTo])
	r.Layout[heading.DueFrom], r.Layout[heading.DueTo] = heading.Absent, heading.Absent
	switch due := r.Layout[heading.Due]; {
	case from && due != heading.Absent:
		r.Layout[heading.DueFrom], r.Layout[heading.DueTo], r.Layout[heading.Due] = lone, due, heading.Absent
	case due != heading.Absent:
		return r.ask(lone, fmt.Sprintf("%s and %s could be a window, or only one of them the due date", r.title(due), r.title(lone)),
			r.option("they are a window", pick(heading.DueFrom, due), pick(heading.DueTo, lone)),
			r.option("the due date is "+r.title(due), pick(heading.Due, due)), r.option("the due date is "+r.title(lone), pick(heading.Due, lone)))
	case to:
		r.take(heading.Due, lone)
	default:
		return r.ask(lone, fmt.Sprintf("%s begins a due window, and no %s ends it", r.title(lone), r.Noun),
			r.option("it is the due date", pick(heading.Due, lone)))
	}
	return nil
}

// checkPenalties refuses to make up a penalty while a column could hold it.
func (r *resolver) checkPenalties() error {
	early, late := r.Has(heading.Alpha) || r.EarlyCost, r.Has(heading.Beta) || r.LateCost
	for _, role := range []heading.Role{heading.Alpha, heading.Beta} {
		if column := r.Layout[role]; column != heading.Absent && !r.settled[column] && r.claims[column].Fit != Clear && r.timed() {
			return r.ask(column, "beside start times, earliness and tardiness could be penalties or a schedule's outcome",
				r.option("they are penalties", pick(role, column), pick(heading.None, r.candidates(heading.Start)[0])),
				r.option("they are no penalties", r.ignoring(r.Layout[heading.Alpha], r.Layout[heading.Beta])...))
		}
	}
	priced := slices.DeleteFunc(r.unused(), func(column int) bool { return !r.claims[column].priced || r.settled[column] })
	switch {
	case early && late:
		return r.choosePricedQuantity()
	case early:
		return r.askForPenalty(heading.Beta, "tardiness", "--late-cost")
	case late:
		return r.askForPenalty(heading.Alpha, "earliness", "--early-cost")
	case len(priced) > 0:
		return r.askAboutWeights(priced)
	}
	r.note("no penalties are given, so each is 1")
	return nil
}

// choosePricedQuantity finds the number of pieces for a penalty that is for each piece.
func (r *resolver) choosePricedQuantity() error {
	for _, role := range []heading.Role{heading.Alpha, heading.Beta} {
		column, counts := r.Layout[role], r.candidates(heading.Quantity)
		if column == heading.Absent || r.Has(heading.Quantity) || len(counts) == 0 ||
			!r.Units[column].PerPiece && !r.evidence[column].unit.PerPiece {
			continue
		}
		if r.Units[column].Per == quantity.NoTime && slices.Contains(heading.AllWords(r.Table.Titles[column]), "unit") {
			return r.ask(column, fmt.Sprintf("%s could be for each piece, or for each unit of time", r.title(column)),
				r.option("it is for each piece", pick(heading.Quantity, counts[0])), r.option("it is for the whole job", r.ignoring(counts...)...))
		}
		return r.choose(heading.Quantity)
	}
	return nil
}

func (r *resolver) timed() bool { return len(r.candidates(heading.Start)) > 0 }

// unused returns the columns that have a heading and no role.
func (r *resolver) unused() (columns []int) {
	for column, title := range r.Table.Titles {
		if r.RoleAt(column) == "-" && strings.TrimSpace(title) != "" && (column >= len(r.Beside) || !r.Beside[column]) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (r *resolver) noteIgnored() {
	if unused := r.unused(); len(unused) > 1 {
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
	for _, on := range c.OnMachines {
		if on.Column == column {
			return OnMachine + on.Machine
		}
	}
	if c.Layout[heading.Alpha] == column && c.Layout[heading.Beta] == column {
		return heading.Penalty.String()
	}
	return c.RoleOf(column).String()
}

// Times returns the columns that make up a job's length.
func (c *Columns) Times() (columns []int) {
	for _, on := range c.OnMachines {
		columns = append(columns, on.Column)
	}
	for _, role := range []heading.Role{heading.Length, heading.Quantity, heading.Piece, heading.Speed, heading.Setup} {
		if c.Has(role) && (role != heading.Quantity || !c.Has(heading.Length)) {
			columns = append(columns, c.Layout[role])
		}
	}
	return columns
}
