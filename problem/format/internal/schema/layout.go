package schema

import (
	"fmt"
	"slices"
)

// Absent is the column of a role that no column has.
const Absent = -1

// Layout holds the column of each role, from 0.
type Layout [mostRoles]int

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
	for role, c := range l[:len(fields)] {
		if c == column {
			return Role(role)
		}
	}
	return None
}

// Match is what a row of headings says.
type Match struct {
	Layout Layout
	Width  int             // how many headings there are
	Known  int             // how many roles were recognised, or named by the user
	Vague  [mostRoles]bool // the role's heading could mean something else
	Err    error           // two headings claim one role, or one that the user named is missing
}

// Match finds the roles that the user left open among the headings.
func (c Choice) Match(headings []string, meaningOf func(heading string) Meaning) Match {
	chosen, err := c.apply(headings)
	m := Match{Layout: chosen, Width: len(headings), Err: err}
	var seen [mostRoles]bool
	var best [mostRoles]Meaning
	var rivals [mostRoles]string
	for column, heading := range headings {
		meaning := meaningOf(heading)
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
		if !m.Layout.Has(role) || meaning.Compare(best[role]) < 0 {
			m.Layout.Set(meaning.Role, column)
			best[role], rivals[role], m.Vague[role] = meaning, "", meaning.Rank > 0
		} else if meaning.Compare(best[role]) == 0 {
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
