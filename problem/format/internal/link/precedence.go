package link

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// isPrecedence recognises a list of pairs of jobs, of which one must end first.
func (l *linker) isPrecedence(p *partner) bool {
	from, to, paired := l.sides(p)
	if !paired || p.with(schema.Step) != schema.Absent {
		return false
	}
	at := l.columnWith(p.set(from))
	said := slices.ContainsFunc([]int{from, to}, func(c int) bool {
		return claim.Hints(p.titles[c], vocab.PredecessorStems+vocab.SuccessorStems) || p.roles[c] == schema.After
	})
	measured := p.has(func(c int) bool { return c != from && c != to && l.measureOf(p, c) != schema.None })
	return at != schema.Absent && l.columns[at].role() == schema.Name && !claim.Hints(p.caption, vocab.ChangeStems) &&
		(said && !p.unique(from) && !p.unique(to) || said && len(p.titles) <= 3 || !measured && len(p.titles) <= 3)
}

// joinPrecedence turns such a list into a look-up table with a column "After".
func (l *linker) joinPrecedence(p *partner) error {
	earlier, later, _ := l.sides(p)
	switch {
	case p.roles[later] == schema.After || p.roles[earlier] == schema.Before:
		earlier, later = later, earlier
	case p.roles[earlier] != schema.After && p.roles[later] != schema.Before && (sideOf(p.titles[earlier]) != schema.From || sideOf(p.titles[later]) != schema.To):
		return l.stop(p, schema.Absent, "this table pairs jobs, and does not say which comes first",
			l.answer(message.Quote(p.titles[earlier])+" ends first", schema.After, p.titles[earlier]), l.answer(message.Quote(p.titles[later])+" ends first", schema.After, p.titles[later]))
	}
	lag := p.find(func(c int) bool {
		return c != earlier && c != later && l.measureOf(p, c) == schema.ChangeTime && p.mostly(c, isAmount)
	})
	at := l.columnWith(p.set(later))
	after := &partner{Named: p.Named, place: p.place, titles: []string{"", schema.After.Field().Label}}
	lists, places := map[string][][]string{}, map[string]int{}
	for i := range p.rows {
		row := &p.rows[i]
		key, item := claim.Loosely(row.Name(later)), []string{row.Name(earlier)}
		if at == schema.Absent || l.columns[at].set()[key] == 0 {
			var names []string
			for k := 0; at != schema.Absent && k < len(l.columns[at].rows); k++ {
				names = append(names, l.columns[at].rows[k].Name(l.columns[at].at))
			}
			return &message.Error{Location: message.Location{File: p.File, Sheet: p.Sheet, Line: row.Line}, Err: message.Ask(later+1,
				fmt.Sprintf("%s in cell %s%d is no job%s", message.Quote(row.Name(later)), table.Letters(later), row.Line, message.DidYouMean(row.Name(later), names)))}
		}
		if wait := row.At(lag); !claim.IsNothing(wait) {
			if item = append(item, wait.Text); wait.Numeric() && !wait.Temporal() {
				item[1] += " " + p.origins[lag].Heading.String()
			}
		}
		if _, seen := places[key]; !seen {
			places[key], after.rows = len(after.rows), append(after.rows, table.Row{Line: row.Line, Cells: []table.Cell{row.At(later), {}}})
		}
		lists[key] = append(lists[key], item)
	}
	j := &join{partner: after, key: pair{at, 0}, sparse: true, index: map[string][]*table.Row{}}
	for key, place := range places {
		text, _ := json.Marshal(lists[key]) // strings always have a form
		after.rows[place].Cells[1].Text, j.index[key] = string(text), []*table.Row{&after.rows[place]}
	}
	l.prepare(after)
	l.add(j)
	l.Hidden[j.first], l.Roles[j.first+1], l.others = true, schema.After, append(l.others, p.titles...)
	l.tell(p, "read this table as the jobs that must end before others")
	return nil
}
