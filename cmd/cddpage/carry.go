package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// This file carries the planner's work over to a newer copy of a file.

// earlierWith returns the latest project with an earlier copy of the first of some files: one of the same name, with a
// table under the same headings.
func (d *desk) earlierWith(files []*file) *project {
	fresh, _ := files[0].worksheets(cut{}) // with no cells, only the name is left to go by
	for _, p := range slices.Backward(slices.Concat(d.history[min(d.at+1, len(d.history)):], d.history[:min(d.at+1, len(d.history))])) {
		old := d.fileNamed(p, files[0].name)
		if old == nil || p.Sample {
			continue
		}
		fresh := fresh
		if fresh == nil {
			fresh, _ = files[0].worksheets(p.cutOf(old.id))
		}
		base, _ := old.worksheets(p.cutOf(old.id))
		if old == files[0] || slices.ContainsFunc(base, func(a *format.Worksheet) bool {
			return slices.ContainsFunc(fresh, func(b *format.Worksheet) bool { return a.Name == b.Name && newMatch(a, b).related() })
		}) {
			return p
		}
	}
	return nil
}

// replace commits an earlier project with some files added, each in place of any of the same name.
func (d *desk) replace(earlier *project, files []*file, args openArgs) error {
	next, oldJobs := earlier.changed(), earlier.jobs()
	var tally tally
	newJobs := false
	for _, f := range files {
		old := d.fileNamed(earlier, f.name)
		if old == nil {
			next.Tables = append(next.Tables, tablesOf(f, earlier.cutOf(f.id))...)
			continue
		}
		c := earlier.cutOf(old.id)
		tables := tablesOf(f, c)
		sheets, _ := f.worksheets(c) // take has opened it
		for i := range earlier.Tables {
			t := &earlier.Tables[i]
			base := d.worksheet(earlier, t)
			if t.File != old.id || base == nil || t.none() {
				continue
			}
			if to := slices.IndexFunc(sheets, func(s *format.Worksheet) bool { return s.Name == base.Name && !s.Partial }); to >= 0 {
				tables[to].corrections = newMatch(base, sheets[to]).carry(&t.corrections, &tally)
			} else {
				tally.lost += len(t.Cells)
			}
		}
		first := slices.IndexFunc(next.Tables, func(t table) bool { return t.File == old.id })
		next.Tables = slices.Insert(slices.DeleteFunc(next.Tables, func(t table) bool { return t.File == old.id }), first, tables...)
		if old.id == oldJobs.File {
			newJobs = true
			next.Tables[first].Settings, next.Tables[first].Previous, next.Tables[first].Plan = oldJobs.Settings, oldJobs.Previous, oldJobs.Plan
			if f.opened.Saved() { // it holds the other tables too
				next.Tables = slices.DeleteFunc(next.Tables, func(t table) bool { return t.File != f.id && slices.Contains(earlier.files(), t.File) })
			}
		}
	}
	next.Jobs = slices.IndexFunc(next.Tables, func(t table) bool {
		return t.id() == oldJobs.id() && !newJobs || newJobs && d.files[t.File].name == d.name(earlier)
	})

	// An answer was about the cells that were there then. The same numbers may be minutes in a new file, and not hours.
	jobs := next.jobs()
	stale := func(f flag) bool { return f.Answer && (newJobs || slices.Contains(guesses, f.Name)) }
	answers := slices.DeleteFunc(slices.Clone(jobs.Settings), func(f flag) bool { return !stale(f) })
	jobs.Settings = slices.Concat(slices.DeleteFunc(slices.Clone(jobs.Settings), stale), args.Settings)
	if newJobs {
		sheet := ""
		if base := d.worksheet(earlier, oldJobs); base != nil && !earlier.Unsure {
			sheet = base.Name
		}
		if err := d.settle(next, sheet); err != nil {
			return err
		}
	}
	saved := newJobs && d.files[next.jobs().File].opened.Saved()
	settings := newJobs && !saved && len(next.jobs().Settings) > len(args.Settings)
	if text := tally.inWords(settings); text != "" {
		d.tell(text, button("Open it without my changes", "reset", nothing{}))
	}
	if len(answers) > 0 && !saved {
		d.tell("Your answers on how to read it were about the earlier tables, and no longer hold.", button("Give the same answers", "answer", answerArgs{answers}))
	}
	if next.Unsaved = earlier.Unsaved && (tally.kept+tally.lost > 0 || settings || !newJobs) || args.As == asTable; newJobs && !next.Unsaved {
		next.Lineage = d.newLineage() // any unsaved work stays aside
	}
	d.commit("open "+files[0].name, next.changed())
	return nil
}

// tally counts corrections.
type tally struct{ kept, lost int }

func (t tally) inWords(settings bool) string {
	var kept []string
	if t.kept > 0 {
		kept = append(kept, termtext.Count(t.kept, "correction"))
	}
	if settings {
		kept = append(kept, "settings")
	}
	text := ""
	if kept != nil {
		text = "This copy has been given your " + strings.Join(kept, " and your ") + "."
	}
	if t.lost > 0 {
		text += fmt.Sprintf(" %s gave way to the file, which has changed there too. Undo shows the earlier copy.", termtext.Count(t.lost, "correction"))
	}
	return text
}

// match ties the rows and columns of a table to those of a newer copy.
type match struct {
	base, fresh             *format.Worksheet
	baseHeader, freshHeader int
	columns                 map[int]int
	headed                  int // how many columns of base have a heading
}

// headerOf returns the first of the fullest lines near the top.
func headerOf(sheet *format.Worksheet) (header int) {
	const topLines = 30
	for line, most := 1, 0; line <= topLines; line++ {
		if filled := len(slices.DeleteFunc(sheet.Cells(line), func(text string) bool { return text == "" })); filled > most {
			header, most = line, filled
		}
	}
	return header
}

func newMatch(base, fresh *format.Worksheet) *match {
	m := &match{base: base, fresh: fresh, baseHeader: headerOf(base), freshHeader: headerOf(fresh), columns: map[int]int{}}
	headings := fresh.Cells(m.freshHeader)
	for column, heading := range base.Cells(m.baseHeader) {
		if heading == "" {
			continue
		}
		m.headed++
		if to := slices.Index(headings, heading); to >= 0 {
			m.columns[column], headings[to] = to, ""
		}
	}
	return m
}

func (m *match) related() bool { return 2*len(m.columns) > m.headed }

// key joins the first cells of a row, of the columns that both copies have.
func (m *match) key(cells []string, width int, ofFresh bool) string {
	var parts []string
	for _, column := range slices.Sorted(maps.Keys(m.columns))[:width] {
		if ofFresh {
			column = m.columns[column]
		}
		parts = append(parts, at(cells, column))
	}
	return strings.TrimRight(strings.Join(parts, "\x00"), "\x00")
}

// index returns the lines that have each key.
func (m *match) index(width int, ofFresh bool) map[string][]rowID {
	sheet, lines := m.base, map[string][]rowID{}
	if ofFresh {
		sheet = m.fresh
	}
	for line := 1; line <= sheet.Lines(); line++ {
		if key := m.key(sheet.Cells(line), width, ofFresh); key != "" {
			lines[key] = append(lines[key], rowID(line))
		}
	}
	return lines
}

// rows pairs those that are the same, and then those that begin with what names only one row in each copy. It also returns
// how many columns such a name takes.
func (m *match) rows() (pairs map[rowID]rowID, keyWidth int) {
	const widestKey = 3
	pairs = map[rowID]rowID{rowID(m.baseHeader): rowID(m.freshHeader)}
	same := m.index(len(m.columns), true)
	for key, lines := range m.index(len(m.columns), false) {
		for i := range min(len(lines), len(same[key])) {
			pairs[lines[i]] = same[key][i]
		}
	}
	for keyWidth = 1; keyWidth <= min(widestKey, len(m.columns)); keyWidth++ {
		named := m.index(keyWidth, false)
		if slices.ContainsFunc(slices.Collect(maps.Values(named)), func(lines []rowID) bool { return len(lines) > 1 }) {
			continue
		}
		for key, lines := range m.index(keyWidth, true) {
			if old := named[key]; old != nil && len(lines) == 1 && pairs[old[0]] == 0 {
				pairs[old[0]] = lines[0]
			}
		}
		return pairs, keyWidth
	}
	return pairs, len(m.columns)
}

// carry returns the corrections for the newer copy. Where the file has changed too, it wins.
func (m *match) carry(old *corrections, count *tally) (c corrections) {
	pairs, keyWidth := m.rows()
	columns, headings := maps.Clone(m.columns), m.fresh.Cells(m.freshHeader)
	for _, column := range slices.Sorted(maps.Keys(old.Cells[rowID(m.baseHeader)])) { // those that the planner has added
		heading := old.Cells[rowID(m.baseHeader)][column]
		if _, known := columns[column]; !known && heading != "" {
			if !slices.Contains(headings, heading) {
				headings = append(headings, heading)
			}
			columns[column] = slices.Index(headings, heading)
		}
	}
	var edits []cellEdit
	listed, added, above := m.index(keyWidth, true), map[rowID][]rowID{}, rowID(0)
	staying := map[rowID]bool{}
	for _, id := range old.rows(m.base, 0) {
		to, paired := pairs[id]
		if staying[id] = true; paired {
			above = to
		} else if len(old.Cells[id]) > 0 && len(m.base.Cells(int(id))) == 0 { // a new row
			if listed[m.key(old.text(m.base, id), keyWidth, false)] != nil {
				continue
			}
			c.Inserted++
			to, added[above] = -c.Inserted, append(added[above], -c.Inserted)
		}
		for column, mine := range old.Cells[id] {
			into, known := columns[column]
			switch theirs := at(m.fresh.Cells(int(to)), into); {
			case to == 0 && known: // its order is gone
			case known && alike(theirs, mine):
			case known && alike(theirs, at(m.base.Cells(int(id)), column)):
				edits = append(edits, cellEdit{to, into, mine})
			default:
				count.lost++
			}
		}
	}
	removed := map[rowID]bool{}
	for from, to := range pairs {
		if !staying[from] {
			removed[to] = true
		}
	}
	if len(added)+len(removed) > 0 {
		c.arrange(m.fresh, nil, func(ids []rowID) []rowID {
			all := added[0]
			for _, id := range ids {
				if !removed[id] {
					all = append(all, id)
				}
				all = append(all, added[id]...)
			}
			return all
		})
	}
	count.kept += len(c.write(m.fresh, edits)) + len(removed)
	return c
}
