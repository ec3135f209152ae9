package link

import (
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file recognises the tables of pairs.

// sideOf returns From or To for a heading such as "From colour" or "Product to", and otherwise None.
func sideOf(title string) schema.Role {
	words := schema.Words(title)
	if len(words) == 0 || len(words) > 3 {
		return schema.None
	}
	for _, word := range []string{strings.Join(words, ""), words[0], words[len(words)-1]} {
		if role := schema.Changeovers.LookUp([]string{word}).Role; (role == schema.From || role == schema.To) && (len(word) > 2 || word == words[0] || word == "to") {
			return role
		}
	}
	for _, ending := range []string{"beginn", "anfang", "start", "ende"} { // "Schichtbeginn"
		if strings.HasSuffix(words[0], ending) {
			return schema.Calendar.Of(ending).Role
		}
	}
	return schema.None
}

// sides returns the two columns of a list of pairs: by their headings, or as two that both hold values of one column of the jobs.
func (l *linker) sides(p *partner) (from, to int, found bool) {
	side := func(role schema.Role) int {
		return p.find(func(c int) bool {
			said, named := l.Reader.Choice.RoleOf(p.titles[c])
			return named && said == role || !named && sideOf(p.titles[c]) == role && !p.mostly(c, isMoment) && p.origins[c].Heading == quantity.Unit{} &&
				(!p.mostly(c, table.Cell.Numeric) || claim.Hints(p.caption+" "+strings.Join(p.titles, " "), vocab.ChangeStems) || len(schema.Words(p.titles[c])) > 1)
		})
	}
	if from, to = side(schema.From), side(schema.To); from != schema.Absent && to != schema.Absent {
		return from, to, true
	}
	first := map[int]int{}
	for c := range p.titles {
		at := l.columnWith(p.set(c))
		if at == schema.Absent || 2*shared(l.columns[at].set(), p.set(c)) < min(len(p.set(c)), len(l.columns[at].set())) ||
			p.mostly(c, claim.IsValue) && l.columns[at].role() != schema.Name || p.mostly(c, isAmount) && p.roles[c] != schema.Name && !claim.Of(p.titles[c]).Role.Field().Rule {
			continue
		}
		if other, twice := first[at]; twice && differ(p, c, other) {
			return other, c, true
		}
		first[at] = c
	}
	return schema.Absent, schema.Absent, false
}

// differ tells pairs from a code beside a name that is often the same word. Some pairs may be of one family.
func differ(p *partner, a, b int) bool {
	same := 0
	for i := range p.rows {
		if claim.Loosely(p.rows[i].Name(a)) == claim.Loosely(p.rows[i].Name(b)) {
			same++
		}
	}
	return same == 0 || same < len(p.rows) && (!p.unique(a) || !p.unique(b))
}

// sideColumn returns the column of a matrix that names its rows, or Absent.
func (l *linker) sideColumn(p *partner) int {
	return p.find(func(c int) bool {
		across := map[string]int{}
		for _, title := range p.titles[c+1:] {
			if title != "" {
				across[claim.Loosely(title)]++
			}
		}
		if c > 2 && len(p.set(c-1)) > 0 && len(p.set(0)) > 0 || len(across) == 0 || p.mostly(c, isMoment) {
			return false
		}
		at := l.columnWith(across)
		return shared(across, p.set(c)) > 1 && 2*shared(across, p.set(c)) > len(across) ||
			at != schema.Absent && at == l.columnWith(p.set(c)) && 2*shared(across, l.columns[at].set()) > len(across) && !p.mostly(c, claim.IsValue)
	})
}

// perFamily returns the column of a table that gives one changeover for each family to which a machine changes, or Absent.
func (l *linker) perFamily(p *partner) int {
	if !claim.Hints(p.caption, " changeover umrust wechsel changement cambio troca omstel ") || p.with(schema.Step) != schema.Absent {
		return schema.Absent
	}
	return p.find(func(c int) bool {
		at := l.columnWith(p.set(c))
		return p.roles[c] != schema.Machine && !p.mostly(c, claim.IsValue) && (at != schema.Absent && l.columns[at].role() != schema.Machine || l.roleIn(schema.Changeovers, p, c) == schema.What)
	})
}

func (l *linker) isChangeovers(p *partner) bool {
	_, _, paired := l.sides(p)
	return l.sideColumn(p) != schema.Absent || l.perFamily(p) != schema.Absent ||
		paired && p.with(schema.Step) == schema.Absent && p.has(func(c int) bool { return l.measureOf(p, c) != schema.None })
}

// measureOf returns whether a column of a list of pairs gives their time or their cost. Flags count as a time.
func (l *linker) measureOf(p *partner, c int) schema.Role {
	title, unit := p.titles[c], p.origins[c].Heading
	if role, named := l.Reader.Choice.RoleOf(title); named {
		return map[schema.Role]schema.Role{schema.ChangeTime: role, schema.ChangeCost: role}[role]
	}
	switch amounts := p.mostly(c, isAmount); {
	case sideOf(title) != schema.None && unit == quantity.Unit{} || p.roles[c] == schema.Machine || len(p.set(c)) == 0:
	case unit.Currency != "" || claim.Priced(title):
		return schema.ChangeCost
	case unit.Other != "" || unit.Pieces || p.roles[c] == schema.Quantity || p.roles[c] == schema.Name || claim.HazardOf(title) != claim.NoHazard:
	case unit.IsLength() || claim.IsTime(p.roles[c]) || claim.Hints(title, vocab.ChangeStems) && amounts || amounts && c == len(p.titles)-1 && !claim.Speaks(title, vocab.Identifier+"distance km "):
		return schema.ChangeTime
	case p.mostly(c, func(cell table.Cell) bool { return claim.IsYesOrNo(cell.Text) && !cell.Numeric() }) && claim.Hints(title, " allow permit possib forbid prohibit erlaubt verbot autoris interdit "):
		return schema.Locked
	}
	return schema.None
}
