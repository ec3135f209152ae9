package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file binds the columns of precedence and of waits.

var nameSigns = lazyregexp.New(`\s*[,;|+&\n]\s*|\s+(?:and|und|et|y|e)\s+`)

// NamesIn cuts a cell into the names that it lists. Whole says whether a text is one name, whatever signs it holds.
func NamesIn(text string, whole func(string) bool) (names []string) {
	if text = strings.TrimSpace(text); whole(text) {
		return []string{text}
	}
	for _, part := range nameSigns.Split(strings.Trim(text, "[]"), -1) {
		part = strings.Trim(part, `"' `)
		words := strings.FieldsFunc(part, func(r rune) bool { return r == ' ' || r == '/' })
		if !whole(part) && !slices.ContainsFunc(words, func(word string) bool { return !whole(word) }) {
			names = append(names, words...)
		} else if part != "" {
			names = append(names, part)
		}
	}
	return names
}

// claimNamedRows takes a column whose cells name other rows as precedence, whatever its heading, and finds the column
// of keys that such cells go by.
func (r *resolver) claimNamedRows() error {
	for column, title := range r.Table.Titles {
		role, said := r.RoleOf(column), Of(title).Role
		spare := role == schema.None && !r.settled[column] && r.claims[column].Role == schema.None && !r.claims[column].priced &&
			r.Units[column] == quantity.Unit{} && r.evidence[column].moments == 0 && !r.speaks(column, vocab.Remark) && r.Noun == "column" &&
			HazardOf(title) == NoHazard
		if role != schema.After && role != schema.Before && !spare || r.evidence[column].filled == 0 {
			continue
		}
		key, sure := r.keyNamedBy(column, !spare)
		if key == schema.Absent {
			continue
		}
		if spare && said != schema.Before {
			said = schema.After
		}
		switch {
		case !spare:
		case r.Has(said) || !sure && Of(title).Role != said:
			return r.ask(column, r.title(column)+" may name other jobs", r.option("they must end first", pick(schema.After, column)),
				r.option("they must wait for this one", pick(schema.Before, column)), r.option("it says nothing about their order", r.ignoring(column)...))
		default:
			r.Set(said, column)
			r.note("%s", message.Worded(message.Ask(0, fmt.Sprintf("took the %s %s as %s, since it names other rows", r.Noun, r.title(column), meaningOf(said)),
				r.option("it is not", r.ignoring(column)...))))
		}
		if !r.Has(schema.Name) {
			r.Layout[schema.Name] = key
		} else if key != r.Layout[schema.Name] && !r.Has(schema.ID) {
			r.Set(schema.ID, key)
		}
	}
	return nil
}

// keyNamedBy returns the column of names whose values another column lists, or Absent. Small numbers may do so by chance.
func (r *resolver) keyNamedBy(column int, expected bool) (key int, sure bool) {
	keys := append([]int{r.Layout[schema.Name]}, r.candidates(schema.Name)...)
	if first := slices.IndexFunc(r.evidence, func(e evidence) bool { return e.filled > 0 }); expected || r.evidence[first].counting || !r.Has(schema.Name) {
		keys = append(keys, first)
	}
	for other := range r.Own {
		if expected && r.RoleOf(other) == schema.None && r.evidence[other].wordy() && !r.repeats(other) {
			keys = append(keys, other)
		}
	}
	for _, key := range keys {
		if key == schema.Absent || key == column || !expected && !r.lookAlike(column, key) {
			continue
		}
		rows, names := r.allRows(), map[string]bool{}
		for i := range rows {
			names[Loosely(rows[i].Name(key))] = true
		}
		delete(names, "")
		named, others, own, blank, sure := 0, 0, 0, false, false
		for i := range rows {
			text := rows[i].Name(column)
			if !saysSomething(text) && !names[Loosely(text)] {
				blank = true
				continue
			}
			listed := NamesIn(text, func(name string) bool { return names[Loosely(name)] })
			for _, name := range listed {
				_, digits := number.Whole(name)
				switch sure = sure || !digits || len(name) > 3; {
				case Loosely(name) == Loosely(rows[i].Name(key)):
					own++
				case names[Loosely(name)]:
					named++
				default:
					others++
				}
			}
		}
		if named > others && (expected || own == 0 && blank) {
			return key, sure
		}
	}
	return schema.Absent, false
}

// lookAlike reports whether a cell of one column begins like a cell of another, which spares most tables a closer look.
func (r *resolver) lookAlike(column, key int) bool {
	shape := func(text string) string {
		text, _, _ = strings.Cut(strings.ReplaceAll(text, ";", ","), ",")
		return strings.TrimRight(Loosely(text), "0123456789")
	}
	shapes := map[string]bool{}
	for i := range r.Rows {
		shapes[shape(r.Rows[i].At(key).Text)] = true
	}
	return len(r.Rows) < table.TopRows/2 || r.evidence[column].filled < len(r.Rows) && r.someCell(column, func(text string) bool { return shapes[shape(text)] })
}

// Sequenced reports whether some jobs may have to wait for others.
func (c *Columns) Sequenced() bool {
	return c.Routed || c.Has(schema.Order) || c.Has(schema.After) || c.Has(schema.Before)
}

// claimWaits takes a time such as "Drying" for a wait, where there is a next job to wait, and a length besides.
func (r *resolver) claimWaits() {
	for column, title := range r.Table.Titles {
		c, e, h := &r.claims[column], r.evidence[column], phrase{words: schema.AllWords(title)}
		others := slices.DeleteFunc(r.timeCandidates(), func(other int) bool { return other == column })
		if c.Role != schema.None && (c.Role != schema.Length || c.Fit == schema.Clear) || c.priced || e.filled > 0 && !e.numeric() || r.empty(column) ||
			c.Unit.Other != "" || len(others) == 0 && !r.hasTime() || HazardOf(title) != NoHazard {
			continue
		}
		onlyOutside := !slices.ContainsFunc(r.Rows, func(row table.Row) bool { return saysSomething(row.At(column).Text) && !r.IsOutside(&row) })
		if h.has(" lag ") || hasStem(h.words, vocab.WaitStems) || h.has(vocab.Ahead) && r.timeLike(column) || onlyOutside && e.filled > 0 && r.timeLike(column) {
			if c.Role, c.Fit = schema.Wait, schema.Clear; h.has(vocab.Ahead) && !h.has(" after next nach apres ") {
				c.Role = schema.Lag
			}
		}
	}
}

func (r *resolver) timeLike(column int) bool {
	return r.Units[column].IsLength() || r.evidence[column].unit.IsLength()
}

func (r *resolver) chooseWaits() error {
	if !r.Sequenced() {
		r.Layout[schema.Outside] = schema.Absent
		return nil
	}
	if err := r.choose(schema.Outside); err != nil {
		return err
	}
	r.claimWaits()
	return cmp.Or(r.choose(schema.Wait), r.choose(schema.Lag))
}

// IsOutside reports whether a row is a step that none of the machines does.
func (c *Columns) IsOutside(row *table.Row) bool {
	if !c.Sequenced() {
		return false
	}
	machine := cmp.Or(row.At(c.Layout[schema.Machine]).Text, row.At(c.Layout[schema.Group]).Text)
	outside, known := c.outside[machine]
	if !known {
		outside = SaysOutside(machine)
		c.outside[machine] = outside
	}
	return outside || IsTick(row.At(c.Layout[schema.Outside]).Text)
}

// SaysOutside reports whether the name of a machine or a group stands for a subcontractor. "External grinder" does not.
func SaysOutside(name string) bool {
	words := schema.AllWords(name)
	return hasStem(words, vocab.OutsideStems) && !slices.ContainsFunc(words, func(word string) bool {
		return among(word, vocab.Tool+vocab.Equipment+vocab.Machine+"grinder saw ")
	})
}
