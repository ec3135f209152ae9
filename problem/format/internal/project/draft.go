package project

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/joblist"
	"github.com/cddsolve/cddsolve/problem/format/internal/link"
	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

const settingsName = "Settings"

var settingsHeader = []string{"Setting", "Value"}

// Contents are what a draft is to hold beside the file's own.
type Contents struct {
	Reading  joblist.File // what was made of the file
	Settings []Setting    // with which it was read, and all others
	Dates    clock.Order
	// AsTable is the job list as CSV, for a file that is no table. It is "" if only the file's own text will do.
	AsTable string
	// Whole says that nothing of the workbook may be lost, since the draft will take its place.
	Whole bool
	// Verbatim says that no text may become a number or a date.
	Verbatim bool
}

// A way is one way to put the input into a draft.
type way struct {
	kept  bool // the workbook itself gains the further sheets
	typed bool // text becomes numbers and dates
	text  bool // the file of jobs is held line by line
}

// Drafts yields the ways to make a project of the file, from the one that serves a planner best to the one that is surest
// to read the same.
func (p *Project) Drafts(c Contents) iter.Seq2[*Project, error] {
	var ways []way
	_, hasSchedule := p.sheet(own.ScheduleSheet)
	_, hasSummary := p.sheet(own.SummarySheet)
	if workbook.OpenArchive(p.Raw) != nil && (p.Saved || !hasSchedule && !hasSummary) {
		ways = []way{{kept: true, typed: true}, {kept: true}}
	}
	if !c.Whole && (p.sheets != nil || p.revisedText != nil || c.Reading.Survey.Table != nil || c.AsTable != "") {
		ways = append(ways, way{typed: true}, way{})
	}
	if p.sheets == nil && p.revisedText == nil {
		ways = append(ways, way{text: true, typed: true}, way{text: true})
	}
	return func(yield func(*Project, error) bool) {
		if ways == nil {
			yield(nil, errors.New("it is no ordinary .xlsx workbook"))
		}
		for _, w := range ways {
			if (!w.typed || !c.Verbatim) && !yield(p.draft(c, w)) {
				return
			}
		}
	}
}

// Kept reports whether a draft is the workbook from which it was made, with more sheets.
func (p *Project) Kept() bool { return p.kept }

// IsWorkbook reports whether the file has sheets.
func (p *Project) IsWorkbook() bool { return p.sheets != nil }

// drafter writes one draft.
type drafter struct {
	*Project
	Contents
	way
	book    *encode.Book
	typist  typist
	names   names
	entries []entry
}

func (p *Project) draft(c Contents, w way) (_ *Project, err error) {
	defer func() { // excelize trusts a workbook further than package workbook does
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the workbook cannot be added to: %v", fault)
		}
	}()
	c.Settings = slices.Clone(c.Settings)
	d := &drafter{Project: p, Contents: c, way: w, typist: typist{on: w.typed, dates: c.Dates}, entries: slices.Clone(p.entries)}
	d.names = names{own.ScheduleSheet, own.SummarySheet, own.ProjectSheet}
	var base encode.Base
	if w.kept {
		base, d.names = p.base(), append(d.names, p.sheetNames()...)
	}
	var file bytes.Buffer
	if d.book, err = encode.OpenBook(&file, base, ""); err != nil {
		return nil, err
	}
	if err = d.putJobs(); err == nil {
		err = d.putTables()
	}
	d.putSettings()
	writeManifest(d.book, d.entries, "")
	if err = cmp.Or(d.book.Close(), err); err != nil {
		return nil, err
	}
	draft, err := Open(&file, p.Name)
	if err == nil {
		draft.kept = w.kept
	}
	return draft, err
}

func (p *Project) base() encode.Base {
	base := encode.Base{Raw: p.Raw, Parts: map[string]string{}}
	for _, s := range p.sheets {
		base.Parts[s.Sheet] = s.Part
	}
	return base
}

func (p *Project) sheetNames() (all names) {
	for _, s := range p.sheets {
		all = append(all, s.Sheet)
	}
	return all
}

// values returns those of a setting.
func (d *drafter) values(name string) (values []string) {
	for _, s := range d.Contents.Settings {
		if s.Name == name {
			values = append(values, s.Value)
		}
	}
	return values
}

// drop forgets the settings whose work is done once the input stands on sheets.
func (d *drafter) drop(names ...string) {
	d.Contents.Settings = slices.DeleteFunc(d.Contents.Settings, func(s Setting) bool { return slices.Contains(names, s.Name) })
}

// putJobs writes the sheets of the file itself. Corrections by --cell go into their cells, since rows will move.
func (d *drafter) putJobs() error {
	seen := d.Reading.Survey
	if d.text {
		given, _ := source.Lookup(strings.Join(d.values("encoding"), "")) // the file has been read with it
		text, err := source.Decode(d.Raw, given)
		e := entry{role: textRole, name: d.names.take("Input")}
		copyText(d.book, e.name, text.UTF8)
		d.entries = append(d.entries, e)
		d.drop("encoding", "sheet")
		return err
	}
	var edits []table.Edit
	if d.entryFor(textRole) == nil {
		for _, text := range d.values("cell") {
			edit, _ := table.ParseEdit(text) // the file has been read with it
			edits = append(edits, edit)
		}
		d.drop("cell", "encoding", "separator")
	}
	if d.sheets == nil {
		t, name := cmp.Or(seen.Table, d.revisedText), joblist.BaseName(d.Name)
		if t == nil {
			t = table.Sniff(d.AsTable, table.Hints{Separator: ','})
		}
		if name == d.Name { // a stream
			name = own.JobsSheet
		}
		d.drop("sheet")
		return copyTable(d.book, d.names.take(name), t, d.typist)
	}
	jobs := seen.Sheet
	var err error
	if d.way.kept {
		for _, r := range d.revisions {
			err = cmp.Or(err, d.revise(r))
		}
		err = cmp.Or(err, d.correct(jobs, edits))
	} else {
		jobs, err = d.copySheets(jobs, edits)
	}
	if d.values("sheet") != nil { // a number would not last
		d.drop("sheet")
		d.Contents.Settings = append(d.Contents.Settings, Setting{Name: "sheet", Value: jobs})
	}
	return err
}

func (d *drafter) correct(name string, edits []table.Edit) error {
	sheet, exists := d.sheet(name)
	if !exists || edits == nil {
		return nil
	}
	y := d.typist
	y.mark, y.formats = ".", map[string]*numfmt.Format{}
	err := eachRow(sheet.Table, func(row *table.Row) {
		for _, e := range edits {
			for column := e.Left; row.Line >= e.Top && row.Line <= e.Bottom && column < min(e.Right+1, len(row.Cells)); column++ {
				d.book.Set(name, row.Line, column, encode.Field{})
			}
		}
	})
	for _, e := range edits {
		d.book.Set(name, e.Top, e.Left, y.field(table.Cell{Text: e.Text}))
	}
	return err
}

// copySheets copies the values of a workbook, and returns the name that the sheet of jobs has got.
func (d *drafter) copySheets(jobs string, edits []table.Edit) (renamed string, err error) {
	d.entries = slices.DeleteFunc(d.entries, func(e entry) bool { return !e.role.isInput() })
	for _, sheet := range d.sheets {
		e := d.entryOf(sheet.Sheet)
		if sheet.Sheet == own.ProjectSheet || e != nil && (!e.role.isInput() || d.replaces(e.source)) {
			continue
		}
		name, t := d.names.take(sheet.Sheet), sheet.Table
		if sheet.Sheet == jobs {
			renamed, t = name, t.Edited(edits)
		}
		if err = cmp.Or(err, copyTable(d.book, name, t, d.typist)); sheet.Hidden {
			d.book.Hide(name)
		}
	}
	return renamed, err
}

// replaces reports whether a further file of this name was read, beside the project's own tables.
func (d *drafter) replaces(source string) bool {
	return slices.ContainsFunc(d.Reading.Tables, func(t link.Named) bool { return t.File != d.Name && joblist.BaseName(t.File) == source })
}

// putTables copies the tables of further files, each over the project's earlier copy if there is one.
func (d *drafter) putTables() (err error) {
	var spare names
	d.entries = slices.DeleteFunc(d.entries, func(e entry) bool {
		_, exists := d.sheet(e.name)
		if exists && d.way.kept && d.replaces(e.source) {
			spare = append(spare, e.name)
		}
		return d.replaces(e.source)
	})
	for _, t := range d.Reading.Tables {
		if t.File == d.Name {
			continue
		}
		e := entry{role: partnerRole, source: joblist.BaseName(t.File)}
		if t.Given {
			e.role = tableRole
		}
		if at := slices.IndexFunc(spare, func(name string) bool { return strings.HasPrefix(name, cleaned(t.Name, longestStem)) }); at >= 0 {
			e.name, spare = spare[at], slices.Delete(slices.Clone(spare), at, at+1)
		} else {
			e.name = d.names.take(t.Name)
		}
		for i, s := range d.Contents.Settings {
			if s.Name == "ignore-table" && (strings.EqualFold(s.Value, t.Name) || t.Given && strings.EqualFold(joblist.BaseName(s.Value), e.source)) {
				d.Contents.Settings[i].Value = e.name
			}
		}
		err, d.entries = cmp.Or(err, copyTable(d.book, e.name, t.Table, d.typist)), append(d.entries, e)
	}
	for _, name := range spare {
		d.book.Grid(name, encode.Layout{})
	}
	return err
}

func (d *drafter) putSettings() {
	name := d.SettingsSheet
	if !d.Saved || !d.way.kept {
		name = d.names.take(settingsName)
		d.entries = append(d.entries, entry{role: settingsRole, name: name})
	}
	sheet := d.book.Grid(name, encode.Layout{Widths: []int{24, 80}, Frozen: 2, Texts: true, Paper: true})
	sheet.Put(encode.Line{Face: encode.Remark}, encode.Words(own.Stamp+", but reads it first. Change, add or delete rows: each is a flag, without its dashes."))
	sheet.Put(encode.Line{Face: encode.Heading}, encode.Headings(settingsHeader...)...)
	for _, s := range d.Contents.Settings {
		sheet.Put(encode.Line{Face: encode.Body}, encode.Headings(s.Name, s.Value)...)
	}
}

// names are those that the sheets of a workbook have.
type names []string

// A sheet's name has at most longestName characters, and longestStem leave room for a number.
const longestName, longestStem = 31, 25

// take returns a name like the wanted one, which a sheet may have and no other has.
func (n *names) take(wanted string) string {
	name := cleaned(wanted, longestName)
	for i := 2; slices.ContainsFunc(*n, func(taken string) bool { return strings.EqualFold(taken, name) }); i++ {
		name = fmt.Sprintf("%s (%d)", cleaned(wanted, longestStem), i)
	}
	*n = append(*n, name)
	return name
}

func cleaned(name string, most int) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]`, r) || unicode.IsControl(r) {
			return '-'
		}
		if most -= utf16.RuneLen(r); most < 0 {
			return -1
		}
		return r
	}, name)
	return cmp.Or(strings.Trim(name, "'"), own.JobsSheet)
}
