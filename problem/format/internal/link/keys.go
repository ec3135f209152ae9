package link

import (
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file finds the columns of the joined table that a partner speaks of.

// keyOf returns the two columns by which a partner is tied to the jobs.
func (l *linker) keyOf(p *partner) (key pair, found bool) {
	best := 0.0
	for own, title := range p.titles {
		if p.roles[own].Field().Kind != schema.Text || p.roles[own] == schema.Status || p.roles[own] == schema.Step || p.mostly(own, isMoment) {
			continue
		}
		for joined, c := range l.columns {
			if c.partner == nil || l.Hidden[joined] || c.role().Field().Kind != schema.Text || len(c.set()) == 0 || c.role() == schema.Machine && p.with(schema.Name) != schema.Absent {
				continue
			}
			common, same := shared(c.set(), p.set(own)), schema.Key(title) == schema.Key(c.title()) && title != ""
			names := p.roles[own] == schema.Name && c.role() == schema.Name || sharesWord(title, c.title())
			worded := !p.mostly(own, claim.IsValue) && !p.mostly(own, func(cell table.Cell) bool { return claim.IsYesOrNo(cell.Text) })
			long := p.mostly(own, func(cell table.Cell) bool { return len(cell.Text) > 3 })
			most := 2*common >= min(len(c.set()), len(p.set(own)))
			byCells := common > 0 && (same && (worded || most) || most && (worded || names || long))
			byHeading := same && names && p.timed() && !l.timed() // the jobs need its times, though no name fits
			if !byCells && !byHeading {
				continue
			}
			// Of two ties, the one with a row for each value is the key, and else the one that tells more jobs apart.
			score := 4*float64(common)/float64(len(c.set())) + 1 - 1/float64(len(c.set())+1)
			for _, bonus := range []bool{p.unique(own), same, c.role() != schema.Machine, c.role() == schema.Name} {
				if bonus {
					score++
				}
			}
			if score > best {
				key, best = pair{joined, own}, score
			}
		}
	}
	return key, best > 0
}

func sharesWord(a, b string) bool {
	return slices.ContainsFunc(schema.Words(a), func(word string) bool {
		return !schema.Among(word, vocab.Identifier) && slices.Contains(schema.Words(b), word)
	})
}

// with returns the first column of the joined table that has a role, or Absent.
func (l *linker) with(role schema.Role) int {
	for i, c := range l.columns {
		if c.partner != nil && !l.Hidden[i] && (c.role() == role && len(c.set()) > 0 || l.Roles[i] == role) {
			return i
		}
	}
	return schema.Absent
}

func (l *linker) timed() bool {
	return slices.ContainsFunc(l.columns, func(c column) bool { return c.partner != nil && claim.IsTime(c.role()) && c.mostly(c.at, isAmount) })
}

// columnWith returns the column of the joined table that has most of some names, or Absent.
func (l *linker) columnWith(names map[string]int) int {
	best, most := schema.Absent, 0
	for at, c := range l.columns {
		if c.partner == nil || c.role().Field().Kind != schema.Text || c.role() == schema.Step || c.role() == schema.After || l.Hidden[at] {
			continue
		}
		count := 4 * shared(c.set(), names)
		if count > 0 && (c.role() == schema.Family || !c.mostly(c.at, table.Cell.Numeric)) {
			count += 1 + map[schema.Role]int{schema.Family: 2, schema.None: 1}[c.role()]
		}
		if count > most {
			best, most = at, count
		}
	}
	return best
}

func (l *linker) keyIsUnknown(key pair) bool {
	c := l.columns[key.joined]
	return c.role() == schema.None && !claim.Speaks(c.title(), vocab.Product+vocab.Remark+"colour color ")
}

// titled returns the column of the joined table that a text names, or Absent.
func (l *linker) titled(text string) int {
	key := schema.Key(text)
	if at := slices.IndexFunc(l.Titles, func(title string) bool { return key != "" && schema.Key(title) == key }); at >= 0 {
		return at
	}
	return slices.IndexFunc(l.Titles, func(title string) bool {
		return len(key) > 2 && claim.Of(title).Role.Field().Kind == schema.Text && (strings.HasPrefix(schema.Key(title), key) || len(title) > 2 && strings.HasPrefix(key, schema.Key(title)))
	})
}

// machineNames returns the machines and groups that are known so far.
func (l *linker) machineNames() map[string]int {
	names := map[string]int{}
	add := func(text string) {
		for _, name := range claim.NamesIn(text, func(string) bool { return false }) {
			names[claim.Loosely(name)]++
		}
	}
	for _, c := range l.columns {
		if c.partner != nil && (c.role() == schema.Machine || c.role() == schema.Group) {
			for value := range c.set() {
				add(value)
			}
		}
	}
	for _, row := range l.Plant.Machines {
		add(strings.Join(append([]string{row.Name.Name()}, row.Groups...), ","))
	}
	for _, p := range l.machines {
		maps.Copy(names, p.set(l.machineColumn(p)))
	}
	for _, e := range l.Settings[assemble.Machines] {
		add(e.Text)
	}
	add(strings.Join(l.flags["--machines"], ","))
	return names
}
