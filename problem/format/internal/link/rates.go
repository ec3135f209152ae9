package link

import (
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file joins the machines' rates and lists of products to the jobs.

// membership knows the groups of each machine, all as claim.Loosely gives them.
type membership struct {
	groups map[string][]string
	seen   map[[2]string]bool
}

// holds reports whether a cell of machines and groups includes the machine or the group of another.
func (m *membership) holds(list, name string) bool {
	holds, known := m.seen[[2]string{list, name}]
	if known {
		return holds
	}
	key := claim.Loosely(name)
	holds = claim.IsNothing(table.Cell{Text: list}) || isAny(list) || slices.ContainsFunc(claim.NamesIn(list, func(text string) bool { return claim.Loosely(text) == key }),
		func(text string) bool {
			return claim.Loosely(text) == key || slices.Contains(m.groups[key], claim.Loosely(text))
		})
	if m.seen == nil {
		m.seen = map[[2]string]bool{}
	}
	m.seen[[2]string{list, name}] = holds
	return holds
}

func isAny(text string) bool {
	return strings.TrimSpace(text) == "*" || schema.Among(schema.Key(text), vocab.Any)
}

// productsIn returns the names that a column lists.
func productsIn(p *partner, c int) map[string]int {
	names := map[string]int{}
	for i := range p.rows {
		for _, name := range claim.NamesIn(p.rows[i].Name(c), func(string) bool { return false }) {
			names[claim.Loosely(name)]++
		}
	}
	maps.Copy(names, p.set(c))
	return names
}

func (l *linker) listsProducts(p *partner, c int) bool {
	at := l.columnWith(productsIn(p, c))
	return at != schema.Absent && l.columns[at].role() != schema.Machine && (!l.keyIsUnknown(pair{joined: at}) || shared(l.columns[at].set(), p.set(c)) == 0)
}

// joinMachines gives each job a row for each machine that can make it, if the machines have rates or lists of products.
func (l *linker) joinMachines(t machineTable) error {
	products := t.first(schema.Products)
	timing := slices.Concat(t.byRole[schema.Speed], t.byRole[schema.Piece], t.byRole[schema.Setup], t.byRole[schema.Cleanup], t.byRole[schema.BatchSize])
	if products == schema.Absent && timing == nil {
		return nil
	}
	j := &join{partner: t.partner, key: pair{schema.Absent, products}, membership: &l.membership, needed: true}
	if products != schema.Absent {
		if j.key.joined = l.columnWith(productsIn(t.partner, products)); j.key.joined == schema.Absent {
			return l.stop(t.partner, products, "names nothing that a column of the jobs has")
		}
	}
	own := l.with(schema.Machine)
	for at := 0; own == schema.Absent && at < len(l.columns); at++ {
		if c := l.columns[at]; c.partner != nil && c.role() == schema.None && len(c.set()) > 0 && shared(c.set(), l.machineNames()) == len(c.set()) {
			own, l.Roles[at] = at, schema.Machine
		}
	}
	l.add(j)
	for at := range t.titles {
		l.Hidden[j.first+at] = !slices.Contains(timing, at) && (at != t.name || own != schema.Absent)
	}
	if own != schema.Absent {
		j.machines, l.ByMachine = &pair{own, t.name}, true
	} else {
		l.Roles[j.first+t.name] = schema.Machine
	}
	return nil
}

// makers returns the rows of the machines that can make a product.
func (j *join) makers(product string) (rows []*table.Row) {
	for i := range j.rows {
		if j.key.own == schema.Absent || j.membership.holds(j.rows[i].Name(j.key.own), product) {
			rows = append(rows, &j.rows[i])
		}
	}
	return rows
}
