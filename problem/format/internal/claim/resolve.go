package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	Own       int                 // how many columns are the jobs' own; 0 for all
	Roles     map[int]schema.Role // that are settled
	Families  []int               // the columns that changeover tables speak of
	Keys      []int               // by which tables are joined
	ByMachine bool                // some other table has a row for each machine that a job names
	Routing   bool                // each row of the jobs has become the rows of its steps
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
		r.chooseOtherMachines, r.chooseMachines, r.chooseSteps, r.chooseSimple, r.claimNamedRows, r.chooseWaits, r.choosePins, r.chooseTicks, r.guardRoute,
		r.chooseLength, r.chooseProgress, r.checkPenalties, r.chooseMoments, r.chooseFamily, r.checkOtherMachines, r.guard, r.guardCells,
	} {
		if err := step(); err != nil {
			return r.Columns, err
		}
	}
	r.progress = r.Has(schema.Done) || r.Has(schema.Status) || r.Has(schema.QuantityDone) || r.Has(schema.PercentDone)
	r.StepStatus = r.Routed && r.Layout[schema.Status] >= r.Own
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
