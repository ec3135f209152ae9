package claim

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file finds the columns that give other columns their units, row by row, such as "Unit" and "Currency".

func (r *resolver) chooseUnitColumns() {
	for column, title := range r.Table.Titles {
		words := phrase{words: schema.Words(title)}
		if r.settled[column] || r.RoleAt(column) != "-" || len(words.words) > 0 && !words.has(vocab.Unit) {
			continue
		}
		for _, numbers := range r.columnsUnder(column) {
			// Of two columns of rates, each may have its own.
			if _, taken := r.UnitColumns[numbers]; !taken || numbers == column-1 {
				if r.UnitColumns == nil {
					r.UnitColumns = map[int]int{}
				}
				r.UnitColumns[numbers] = column
				r.note("took the units of %s from the %s %s", r.title(numbers), r.Noun, r.title(column))
			}
		}
	}
}

// columnsUnder returns the columns whose units a column could hold, going by its cells and by its left neighbour.
func (r *resolver) columnsUnder(column int) (columns []int) {
	holds := func(kind func(quantity.Unit) bool) bool {
		return r.someCell(column, func(text string) bool { unit, ok := quantity.ParseUnit(text); return ok && kind(unit) })
	}
	left := schema.None
	if column > 0 {
		left = cmp.Or(r.RoleOf(column-1), r.claims[column-1].Role)
	}
	switch times := holds(func(u quantity.Unit) bool { return u.IsLength() && !u.MayBeMetres }); {
	case left == schema.Quantity:
	case times && column > 0 && slices.Contains([]schema.Role{schema.Piece, schema.Setup, schema.Cleanup, schema.Due, schema.Release}, r.RoleOf(column-1)):
		columns = []int{column - 1}
	case times:
		columns = slices.DeleteFunc(r.Times(), func(c int) bool { return r.RoleOf(c) == schema.Quantity || r.RoleOf(c) == schema.Speed })
	case holds(quantity.Unit.IsRate):
		columns = slices.Compact([]int{r.Layout[schema.Alpha], r.Layout[schema.Beta]})
	}
	return slices.DeleteFunc(columns, func(c int) bool {
		return c == schema.Absent || r.Units[c].Time != quantity.NoTime && c != column-1
	})
}

// GivesUnits reports whether a column holds the units of another.
func (c *Columns) GivesUnits(column int) bool {
	return slices.Contains(slices.Collect(maps.Values(c.UnitColumns)), column)
}

// completeUnits keeps a unit of time that a heading names only in passing, as "Late day rate" and "Due (day no.)" do.
func (r *resolver) completeUnits() {
	lead := r.Times()[0]
	for column, title := range r.Table.Titles {
		unit, mentioned := &r.Units[column], quantity.Mentioned(title)
		if mentioned == quantity.NoTime || unit.Time != quantity.NoTime || unit.Per != quantity.NoTime {
			continue
		}
		switch r.RoleOf(column) {
		case schema.Alpha, schema.Beta:
			if (&phrase{words: schema.AllWords(title)}).has(" shift ") { // as in "day shift"
				continue
			}
			unit.Per = mentioned
			r.note("took %s as for each %s", r.title(column), strings.TrimSuffix(mentioned.Plural(), "s"))
		case schema.Due, schema.DueFrom, schema.DueTo, schema.Release:
			if e := r.evidence[column]; e.numeric() && e.hours == 0 && cmp.Or(r.Units[lead].Time, r.evidence[lead].unit.Time) != quantity.NoTime {
				unit.Time = mentioned
			}
		}
	}
}

// HasUnknownUnit reports whether the heading of a length mentions a unit only in passing, or ends in one unknown word in
// brackets.
func HasUnknownUnit(title string) bool {
	all, outside := schema.AllWords(title), schema.Words(title)
	return quantity.Mentioned(title) != quantity.NoTime || len(all) == len(outside)+1 &&
		!among(all[len(outside)], vocab.Length+vocab.LengthQualifiers+vocab.Estimate+vocab.Total+vocab.Net+" pj pi approx ")
}
