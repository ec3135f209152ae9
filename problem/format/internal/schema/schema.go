// Package schema declares what a column or a JSON key can hold, once for the readers, the writers, --columns, the help
// and the page. It is also the one place where a heading is looked up.
//
// A role is what a column holds, and its Field says all about it. A Layout gives each role its column. A Choice is the
// user's word on the columns. Package claim guesses the rest, with the words of Vocabulary.
package schema

import (
	"cmp"
	"iter"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Role is what a column holds.
type Role uint8

// None is the role of a column that is ignored.
const None Role = 0

const mostRoles = 96

// Table is a set of kinds of table.
type Table uint8

// The kinds of table. Routings and look-up tables are joined to the jobs, and so have the same fields.
const (
	Jobs Table = 1 << iota
	Schedules
	Machines
	Changeovers
	Calendar

	// Partners are the tables that are not joined to the jobs.
	Partners = Machines | Changeovers | Calendar
)

// Kind is the kind of value in a column.
type Kind uint8

// The kinds.
const (
	Text      Kind = iota
	Amount         // a number of pieces, or of pieces for each unit of time
	Duration       // a length of time
	Rate           // a price for each unit of time
	Beginning      // a moment, of which a bare date is the beginning of that day's work
	Ending         // a moment, of which a bare date is the end of that day's work
	Flag           // yes or no
	Internal       // cddsolve writes it for its own readers, and users do not name it
)

// Field is the declaration of a role.
type Field struct {
	Name    string // in --columns
	Label   string // in lists, and as a heading that is read back as this field
	Meaning string // in messages, where Name would not do
	Key     string // in the JSON and the tables that cddsolve writes
	Kind    Kind
	Help    string
	Default string // what holds without it

	// Clear and Vague are the headings in job lists, routings and look-up tables, as Key spells them, between spaces. A
	// vague one could mean something else, and yields to a clear one. InSchedules are the same two for schedules.
	Clear, Vague string
	InSchedules  [2]string
	InPartners   string // the headings in the tables of machines, changeovers and calendars
	In           Table  // where --columns takes it; Jobs if 0

	// Alone says that the column's meaning depends on no other column, so its best heading simply gets the role.
	Alone bool
	// Rule says that a job keeps its cell until the list is complete, and that the list may then be a factory.
	Rule bool
	// Set and Get say where a job's moment goes, if it is a rule of a factory and needs no more than that.
	Set func(f *problem.Factory, job int, t problem.Time)
	Get func(f *problem.Factory, job int) (problem.Time, bool)
}

var fields = append(make([]Field, 0, mostRoles), Field{Name: "-", Label: "Not used"})

func declare(f Field) Role {
	f.In, f.Meaning = cmp.Or(f.In, Jobs), cmp.Or(f.Meaning, f.Name)
	fields = append(fields, f)
	return Role(len(fields) - 1)
}

// Field returns the role's declaration.
func (r Role) Field() *Field { return &fields[r] }

// String returns the role's name in --columns.
func (r Role) String() string { return fields[r].Name }

// Explained returns the Help, and what holds without the field.
func (f *Field) Explained() string {
	if f.Default == "" {
		return f.Help
	}
	return f.Help + " Without it: " + f.Default + "."
}

// Headings returns the clear headings of the role.
func (r Role) Headings() string { return fields[r].Clear }

// Roles yields the roles that users may name in these tables, in the order of their declaration.
func (t Table) Roles() iter.Seq[Role] {
	return func(yield func(Role) bool) {
		for role := range fields {
			if f := &fields[role]; f.In&t != 0 && f.Kind != Internal && !yield(Role(role)) {
				return
			}
		}
	}
}

// Fit is how surely a heading has a role.
type Fit uint8

// The fits, from best to worst.
const (
	Clear Fit = iota // it names the role, like "Duration"
	Vague            // it could mean something else, like "Length"
	Hint             // only its unit or one of its words points to the role, like "Baking (min)"
)

// Meaning is a role and how well a heading fits it. Of two that fit as well, the lower Rank wins.
type Meaning struct {
	Role Role
	Fit  Fit
	Rank int
}

// LastRank is above the Rank of every clear heading of the jobs' names.
const LastRank = len(names)

// Compare puts the better meaning first.
func (m Meaning) Compare(other Meaning) int {
	return cmp.Or(cmp.Compare(m.Fit, other.Fit), cmp.Compare(m.Rank, other.Rank))
}

// Of returns the meaning of a heading in a kind of table.
func (t Table) Of(heading string) Meaning { return t.LookUp(Words(heading)) }

// LookUp is Of for a heading's words.
func (t Table) LookUp(words []string) Meaning {
	for ; len(words) > 0; words = t.shorten(words) {
		if meaning, known := indexes[t]()[strings.Join(words, "")]; known {
			return meaning
		}
	}
	return Meaning{}
}

// indexes give the meaning of each heading in each set of tables. One is made when it is first needed.
var indexes = func() (all [Calendar << 1]func() map[string]Meaning) {
	for t := range all {
		all[t] = sync.OnceValue(Table(t).index)
	}
	return all
}()

// index lets a clear heading win over a vague one, and a later field over an earlier: in its own table, a group is no machine.
func (t Table) index() map[string]Meaning {
	index := map[string]Meaning{}
	for _, fit := range []Fit{Vague, Clear} {
		for role := range fields {
			for key := range strings.FieldsSeq(fields[role].headings(t)[fit]) {
				index[key] = Meaning{Role(role), fit, int(fit) * LastRank}
			}
		}
	}
	for key := range strings.FieldsSeq(names) {
		if t&Name.Field().In != 0 {
			index[key] = Meaning{Role: Name, Rank: strings.Index(names, " "+key+" ")}
		}
	}
	return index
}

// headings returns the clear and the vague ones in a kind of table.
func (f *Field) headings(t Table) [2]string {
	switch {
	case t == Schedules:
		return f.InSchedules
	case f.In&t == 0:
		return [2]string{}
	case t&Jobs == 0 && f.InPartners != "":
		return [2]string{f.InPartners}
	}
	return [2]string{f.Clear, f.Vague}
}

// shorten drops a suffix. In a schedule, that may also be the unit of "start_min" or "cost eur".
func (t Table) shorten(words []string) []string {
	last := len(words) - 1
	plain := len(words[last]) > 1 || words[last] == "h" || words[last] == "s" // other letters are more often names
	if t == Schedules && plain && withoutSuffix(words) == nil {
		if unit, _ := quantity.ParseUnit(words[last]); unit.IsLength() || unit.Currency != "" {
			return words[:last]
		}
	}
	return withoutSuffix(words)
}
