package link

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// guardSupply stops at a table that says how much there is of something that an unread column of the jobs counts, as
// "Fitter, 3" does beside "Fitters needed". The two share no cell, only that word.
func (l *linker) guardSupply(p *partner) error {
	counts := func(p *partner, c int) bool {
		return p.mostly(c, isAmount) && p.origins[c].Heading.Currency == "" && !l.ignores(p, c)
	}
	if isLog(p) || p.find(func(c int) bool { return counts(p, c) }) == schema.Absent {
		return nil
	}
	for _, need := range l.columns {
		if need.partner == nil || need.role() != schema.None || !counts(need.partner, need.at) {
			continue
		}
		for _, row := range p.rows[:min(len(p.rows), table.TopRows)] {
			if at := slices.IndexFunc(row.Cells, func(cell table.Cell) bool { return namesThing(need.title(), cell) }); at >= 0 {
				return l.stop(p, schema.Absent, "this table says how much there is of "+message.Quote(row.Cells[at].Text)+", which the jobs' column "+
					message.Quote(need.title())+" counts, and the plan cannot keep to shared people, tools or stock")
			}
		}
	}
	return nil
}

// namesThing reports whether a heading has all the words of a cell, give or take the ending of a plural.
func namesThing(heading string, cell table.Cell) bool {
	const shortest, ending = 4, 2
	words := schema.Words(cell.Text)
	return len(cell.Text) >= shortest && !isAmount(cell) && len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool {
		return !slices.ContainsFunc(schema.Words(heading), func(other string) bool {
			return strings.HasPrefix(other, word) && len(other)-len(word) <= ending || len(other) >= shortest && strings.HasPrefix(word, other) && len(word)-len(other) <= ending
		})
	})
}
