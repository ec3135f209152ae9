package heading

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Absent is the column of a role that no column has.
const Absent = -1

// Layout holds the column of each role, from 0.
type Layout [roleCount]int

// InOrder returns the layout whose columns from first on have the given roles.
func InOrder(first int, roles ...Role) Layout {
	var layout Layout
	for role := range layout {
		layout[role] = Absent
	}
	for i, role := range roles {
		layout.set(role, first+i)
	}
	return layout
}

func (l *Layout) set(role Role, column int) {
	switch role {
	case None:
	case Penalty:
		l[Alpha], l[Beta] = column, column
	default:
		l[role] = column
	}
}

// Has reports whether some column has the role.
func (l *Layout) Has(role Role) bool { return l[role] != Absent }

// RoleOf returns the first role of a column, or None.
func (l *Layout) RoleOf(column int) Role {
	for role, c := range l {
		if c == column {
			return Role(role)
		}
	}
	return None
}

// String returns the role's name in --columns.
func (r Role) String() string {
	return [roleCount]string{
		None: "-", Name: "name", Length: "length", Alpha: "alpha", Beta: "beta", Penalty: "penalty", Due: "due",
		Instance: "instance", InputPosition: "input position", Count: "count", Version: "version", Start: "start",
		End: "end", Rank: "position", Earliness: "earliness", Tardiness: "tardiness", Cost: "cost", Result: "result",
		Status: "status", Objective: "objective", Bound: "bound", Relaxed: "relaxed", Machine: "machine", StartAt: "start_at",
		EndAt: "end_at", DueAt: "due_at", DueFrom: "due_from", DueTo: "due_to", DueWindow: "due_window", Unit: "time_unit",
	}[r]
}

// JobRoles returns the roles that --columns takes for a job list.
func JobRoles() []string {
	return []string{"-", "name", "length", "alpha", "beta", "penalty", "due", "instance"}
}

// Choice is the user's word on the columns. The zero value leaves all to the headings.
type Choice struct {
	listed []Role // the role of every column, in order
	pairs  []pair
}

type pair struct {
	role    Role
	heading string // or a number from 1
}

// ParseChoice reads a list such as "name,length,-,alpha,beta", or pairs such as "length=Dauer,alpha=4".
func ParseChoice(text string, vocabulary Vocabulary) (Choice, error) {
	var choice Choice
	if strings.TrimSpace(text) == "" {
		return choice, nil
	}
	taken := InOrder(0)
	for item := range strings.SplitSeq(text, ",") {
		word, heading, paired := strings.Cut(item, "=")
		role := vocabulary(word).Role
		switch key := Key(word); {
		case role == None && (key == "penalty" || key == "weight" || key == "w"):
			role = Penalty
		case role == None && (paired || key != "" && key != "skip" && key != "ignore"):
			return Choice{}, fmt.Errorf("%q is no column's role; use name, length, alpha, beta, penalty, due, instance, "+
				"machine, start or end, and - for a column to ignore", strings.TrimSpace(word))
		}
		if taken.Has(role) || role == Penalty && (taken.Has(Alpha) || taken.Has(Beta)) {
			return Choice{}, fmt.Errorf("%v is given twice", role)
		}
		taken.set(role, 0)
		if paired {
			choice.pairs = append(choice.pairs, pair{role, strings.TrimSpace(heading)})
		} else {
			choice.listed = append(choice.listed, role)
		}
	}
	if choice.pairs != nil && choice.listed != nil {
		return Choice{}, fmt.Errorf("%q mixes a list of roles with role=column pairs", text)
	}
	return choice, nil
}

// Given reports whether the user said anything.
func (c Choice) Given() bool { return c.listed != nil || c.pairs != nil }

// Names reports whether the user chose the column of a role, or listed all columns.
func (c Choice) Names(role Role) bool {
	return c.listed != nil || slices.ContainsFunc(c.pairs, func(p pair) bool { return p.role == role })
}

// Width returns the number of columns that the user listed, or 0.
func (c Choice) Width() int { return len(c.listed) }

// Positional returns the layout of a table without a header, if the choice names no heading.
func (c Choice) Positional() (Layout, bool) {
	layout, err := c.apply(nil)
	return layout, err == nil && c.Given()
}

func (c Choice) apply(headings []string) (Layout, error) {
	layout := InOrder(0, c.listed...)
	for _, p := range c.pairs {
		column := Absent
		for i, heading := range headings {
			if !strings.EqualFold(norm.NFC.String(strings.TrimSpace(heading)), norm.NFC.String(p.heading)) {
				continue
			}
			if column != Absent {
				return layout, fmt.Errorf("two columns are headed %q; give the number of one with --columns", p.heading)
			}
			column = i
		}
		if column == Absent {
			position, err := strconv.ParseUint(p.heading, 10, 16)
			if err != nil || position == 0 {
				return layout, fmt.Errorf("no column is headed %q, which --columns asks for", p.heading)
			}
			column = int(position) - 1
		}
		layout.set(p.role, column)
	}
	return layout, nil
}

// Match is what a row of headings says.
type Match struct {
	Layout Layout
	Width  int             // how many headings there are
	Known  int             // how many roles were recognised, or named by the user
	Vague  [roleCount]bool // the role's heading could mean something else
	Err    error           // two headings claim one role, or one that the user named is missing
}

// Match finds the roles that the user left open among the headings.
func (c Choice) Match(headings []string, vocabulary Vocabulary) Match {
	chosen, err := c.apply(headings)
	m := Match{Layout: chosen, Width: len(headings), Err: err}
	var seen [roleCount]bool
	var doubts [roleCount]int
	var rivals [roleCount]string
	for column, heading := range headings {
		meaning := vocabulary(heading)
		if meaning.Role != None && !seen[meaning.Role] || c.names(heading) {
			m.Known++
		}
		seen[meaning.Role] = true
		role := meaning.Role
		if role == Penalty {
			role = Alpha
		}
		if role == None || c.listed != nil || chosen.Has(role) || chosen.RoleOf(column) != None {
			continue
		}
		if !m.Layout.Has(role) || meaning.Doubt < doubts[role] {
			m.Layout.set(meaning.Role, column)
			doubts[role], rivals[role], m.Vague[role] = meaning.Doubt, "", meaning.Doubt > 0
		} else if meaning.Doubt == doubts[role] {
			rivals[role] = heading
		}
	}
	for role, rival := range rivals {
		if rival != "" && m.Err == nil {
			m.Err = fmt.Errorf("both %q and %q could be the %v; choose one with --columns %[3]v=HEADING or %[3]v=NUMBER",
				headings[m.Layout[role]], rival, Role(role))
		}
	}
	return m
}

func (c Choice) names(heading string) bool {
	for _, p := range c.pairs {
		if _, err := strconv.Atoi(p.heading); err != nil && strings.EqualFold(strings.TrimSpace(heading), p.heading) {
			return true
		}
	}
	return false
}

// Pairs returns the choice for keys that have no fixed order, where a list of roles means nothing.
func (c Choice) Pairs() Choice { return Choice{pairs: c.pairs} }
