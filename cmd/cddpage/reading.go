package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// work is all that reading makes of one project.
type work struct {
	project *project
	flags   []flag
	solve   *flow.Solve
	reading *format.Reading
	notes   []format.Note
	fault   error // why there is no task

	task    flow.Task
	options flow.Options
	key     string // of the problem, and of how it is solved

	points map[string]flow.Task // for other due dates
}

var errNoJobs = errors.New("the sheet has no jobs; give each job a row under the headings")

// current returns the work of the present project.
func (d *desk) current() *work {
	if d.work == nil || d.work.project.revision != d.now().revision {
		d.work = d.workOn(d.now())
	}
	return d.work
}

// load reads a project that may be about to become the present one.
func (d *desk) load(p *project) *work {
	d.counter++
	p.revision = d.counter
	d.work = d.workOn(p)
	return d.work
}

func (d *desk) workOn(p *project, more ...flag) *work {
	jobs := p.jobs()
	w := &work{project: p, flags: slices.Concat(jobs.Settings, more), points: map[string]flow.Task{}}
	if sheets, _ := d.files[jobs.File].worksheets(p.cutOf(jobs.File)); len(sheets) > 1 && !p.Unsure {
		w.flags = append(w.flags, flag{Name: "sheet", Value: sheets[jobs.Sheet].Name})
	}
	for _, id := range p.files()[1:] {
		w.flags = append(w.flags, flag{Name: "table", Value: d.files[id].name})
	}
	w.fault = d.fill(w)
	if w.reading != nil && len(w.reading.Factories) > 1 && !slices.ContainsFunc(w.flags, func(f flag) bool { return f.Name == "instance" }) {
		return d.workOn(p, append(more, flag{Name: "instance", Value: "1"})...)
	}
	return w
}

// revised returns a file with the corrections of its tables.
func (d *desk) revised(p *project, f *file) flow.File {
	var revisions []format.Revision
	for i := range p.Tables {
		if t := &p.Tables[i]; t.File == f.id && d.worksheet(p, t) != nil {
			revisions = append(revisions, t.revision(d.worksheet(p, t)))
		}
	}
	return flow.Opened(f.name, f.opened.Revised(revisions...))
}

// fill reads the one task that the page solves.
func (d *desk) fill(w *work) error {
	p := w.project
	solve, doubts, err := apply(w.flags)
	if err != nil {
		return err
	}
	if id := p.jobs().Previous; id != "" {
		solve.Replan.Previous = new(flow.Opened(d.files[id].name, d.files[id].opened))
	}
	said := doubts
	tasks, err := solve.Load(flow.Listener{
		Note:  func(text string) { said = append(said, text) },
		Read:  func(reading *format.Reading) { w.reading, w.notes = reading, slices.Clone(reading.Notes) },
		Table: func(name string) flow.File { return d.revised(p, d.fileNamed(p, name)) },
	}, d.revised(p, d.files[p.jobs().File]))
	for _, text := range said {
		if !slices.ContainsFunc(w.notes, func(n format.Note) bool { return n.String() == text }) {
			w.notes = append(w.notes, format.Note{Text: text})
		}
	}
	switch w.solve = solve; {
	case w.reading != nil && len(w.reading.Factories) == 1 && w.reading.Factories[0].Len() == 0:
		return errNoJobs
	case err != nil:
		return err
	case len(tasks) > 1 && p.jobs().setting("due-factor") != "":
		return format.Blame("--due-factor", errors.New("give one number, with a point in a fraction"))
	case len(tasks) > 1:
		return format.Blame("--due-date", errors.New("give one date, with a point in a fraction. The cost of other dates is plotted under the plan"))
	}
	if w.options, err = optionsOf(solve, solveArgs{}); err != nil {
		return err
	}
	if err := refusal(tasks[0], w.options); err != nil {
		return err
	}
	sum := sha256.New()
	fmt.Fprintln(sum, p.jobs().setting("method"), p.jobs().setting("relax"), p.jobs().Previous)
	if err := format.WriteFactories(sum, format.JSON, []*format.Factory{{Factory: tasks[0].Factory.Factory}}); err != nil {
		return err
	}
	w.task, w.key = tasks[0], hex.EncodeToString(sum.Sum(nil)[:16])
	return nil
}

// refusal asks here whether a method that runs alone fits, since only the desk can say why not in the user's units.
func refusal(task flow.Task, options flow.Options) error {
	if options.Method == nil {
		return nil
	}
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := solver.SolveFactory(ended, task.Factory.Factory, options.For(task.Rules)); err != nil {
		return format.Blame("--method", task.Explain(err))
	}
	return nil
}

// reading is what the page shows of a project once it is read.
type reading struct {
	Table    tableID           `json:"table"` // of the jobs, which Columns and Asides are about
	Columns  []column          `json:"columns,omitempty"`
	Asides   []aside           `json:"asides,omitempty"`
	Roles    []option          `json:"roles,omitempty"`
	Notes    []string          `json:"notes,omitempty"`
	Question *question         `json:"question,omitempty"`
	Unset    map[string]string `json:"unset,omitempty"` // what holds while a setting is empty
	Lists    int               `json:"lists"`
	Command  command           `json:"command"`

	Key    string  `json:"key"`
	Report *report `json:"report,omitempty"` // of a plan that the project has for this key
	Solve  bool    `json:"solve"`            // it has none, or its search was cut short by a change
}

type column struct {
	Role string `json:"role"`
	Used bool   `json:"used"` // perhaps only to tie the jobs to another table
	Unit string `json:"unit"`
}

// aside is a row that is no job.
type aside struct {
	Row    rowID          `json:"row"`
	Kind   format.RowKind `json:"kind"`
	Remark string         `json:"remark"`
}

const unused = "-"

func (d *desk) read(nothing) (r reading, err error) {
	p := d.now()
	if p == nil {
		return r, errNoProject
	}
	w := d.current()
	r = reading{Table: p.jobs().id(), Question: d.question(w), Key: w.key, Command: d.command(w)}
	if w.reading != nil {
		r.Lists = len(w.reading.Factories)
		d.describe(&r, w)
	}
	if w.fault != nil { // the notes so far rest on guesses that the answer may overturn
		return r, nil
	}
	if slices.ContainsFunc(p.Tables, func(t table) bool { return !t.none() && d.files[t.File].hasFormulas() }) {
		r.Notes = []string{"The workbook has formulas, which keep the values that they were saved with. If one rests on a cell that you have changed, type its new value too."}
	}
	for _, note := range w.notes {
		r.Notes = append(r.Notes, d.inPlace(p, note.Location, note.Text))
	}
	r.Unset, r.Solve = unset(w.task), true
	if known := d.planFor(w.key); known != nil {
		if shown, err := d.show(w, known, true); err == nil { // else it is solved again
			d.update(func(p *project) { p.jobs().Plan = known })
			r.Report, r.Solve = &shown, known.End == searching
		} else {
			d.forget(w.key)
		}
	}
	return r, nil
}

// describe says what the rows and columns of the jobs were taken for.
func (d *desk) describe(r *reading, w *work) {
	p, read := d.now(), w.reading.Sheet(0)
	sheet := d.worksheet(p, p.jobs())
	if sheet == nil || p.Unsure {
		return
	}
	ids := p.jobs().rows(sheet, 0)
	labels := map[string]string{}
	for _, f := range format.Fields() {
		r.Roles, labels[f.Role] = append(r.Roles, option{f.Role, f.Label}), f.Label
	}
	for i, c := range read.Columns {
		role := cmp.Or(c.Role, unused)
		if base, machine, onOne := strings.Cut(role, "@"); labels[role] == "" {
			if labels[role] = sentence(role); onOne {
				labels[role] = labels[base] + " on " + machine
			}
			r.Roles = append(r.Roles, option{role, labels[role]})
		}
		if !read.Turned {
			r.Columns = append(r.Columns, column{role, role != unused || w.reading.Links(i), c.Unit})
		} else if i < len(ids) && role != unused { // the jobs stand in columns, so each role is that of a row
			r.Asides = append(r.Asides, aside{ids[i], format.SettingRow, labels[role]})
		}
	}
	if read.Turned {
		r.Roles = nil
		return
	}
	for _, row := range w.reading.Asides() {
		if 0 < row.Line && row.Line <= len(ids) {
			r.Asides = append(r.Asides, aside{ids[row.Line-1], row.Kind, remark(row)})
		}
	}
}

func remark(r format.Row) string {
	switch r.Kind {
	case format.HeadingRow:
		return "headings"
	case format.SettingRow:
		return cmp.Or(r.Why, "setting")
	}
	return strings.TrimSuffix("left out: "+r.Why, ": ")
}
