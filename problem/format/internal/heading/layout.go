package heading

import (
	"fmt"
	"slices"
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
		layout.Set(role, first+i)
	}
	return layout
}

// Set gives a role to a column.
func (l *Layout) Set(role Role, column int) {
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
		DueFrom: "due-from", DueTo: "due-to", DueTime: "due-time", Release: "release", ReleaseTime: "release-time",
		Machine: "machine", Quantity: "quantity", Piece: "piece", Speed: "speed", Setup: "setup", Cleanup: "cleanup", Done: "done",
		Instance: "instance", InputPosition: "input position", Count: "count", Version: "version", Start: "start",
		End: "end", Rank: "position", Earliness: "earliness", Tardiness: "tardiness", Cost: "cost", Result: "result",
		Status: "status", Objective: "objective", Bound: "bound", Relaxed: "relaxed", StartAt: "start_at",
		EndAt: "end_at", DueAt: "due_at", DueWindow: "due_window", Unit: "time_unit",
	}[r]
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
		_, named := c.RoleOf(heading)
		if meaning.Role != None && !seen[meaning.Role] || named {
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
			m.Layout.Set(meaning.Role, column)
			doubts[role], rivals[role], m.Vague[role] = meaning.Doubt, "", meaning.Doubt > 0
		} else if meaning.Doubt == doubts[role] {
			rivals[role] = heading
		}
	}
	// Beside "Seq", the heading "Order" means the customer's.
	if order := slices.IndexFunc(headings, func(heading string) bool { return Key(heading) == "order" }); order >= 0 && !c.Given() &&
		m.Layout.Has(Rank) && m.Layout[Rank] != order && !m.Layout.Has(Name) {
		m.Layout[Name], m.Known = order, m.Known+1
	}
	for role, rival := range rivals {
		if rival != "" && m.Err == nil {
			m.Err = fmt.Errorf("both %q and %q could be the %v; choose one with --columns %[3]v=HEADING or %[3]v=NUMBER",
				headings[m.Layout[role]], rival, Role(role))
		}
	}
	return m
}
