package main

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// flag is one value of a setting, by the name that it has on the command line.
type flag struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	// Answer says that it tells how to read these very cells, and so holds for no other table and no newer copy.
	Answer bool `json:"answer,omitempty"`
}

var (
	// guesses say what numbers mean in every table of a project.
	guesses = []string{"unit", "dates", "decimal"}
	// ofJobs name jobs, and keeping need a previous plan.
	ofJobs  = []string{"pin", "running", "done"}
	keeping = []string{"frozen-until", "move-cost", "switch-cost"}
)

// isAnswer reports whether a setting is one even if no question asked for it.
func isAnswer(name string) bool {
	return slices.Contains(guesses, name) || slices.Contains([]string{"columns", "priority", "instance", "ignore-table", "cell"}, name)
}

func (t *table) values(name string) (values []string) {
	for _, f := range t.Settings {
		if f.Name == name {
			values = append(values, f.Value)
		}
	}
	return values
}

// setting returns the last value of a setting, or "".
func (t *table) setting(name string) string {
	values := t.values(name)
	return at(values, len(values)-1)
}

// put replaces all values of a setting.
func (t *table) put(name string, answer bool, values ...string) {
	t.Settings = slices.DeleteFunc(slices.Clone(t.Settings), func(f flag) bool { return f.Name == name })
	for _, value := range values {
		t.Settings = append(t.Settings, flag{name, value, answer})
	}
}

// apply returns what the command line makes of the flags, and the doubts that it would note.
func apply(flags []flag) (solve *flow.Solve, doubts []string, err error) {
	solve = new(flow.Solve)
	settings := solve.Settings()
	for _, f := range flags {
		if err := settings.Set(f.Name, f.Value); err != nil {
			return nil, nil, err
		}
	}
	return solve, settings.Doubts(), nil
}

type setArgs struct {
	Name   string   `json:"name"` // or previous, which only takes no values
	Values []string `json:"values,omitempty"`
}

// set takes what was typed in a field, unless it is at fault.
func (d *desk) set(args setArgs) error {
	next, label := d.now().changed(), cmp.Or(fieldOf(args.Name).Label, args.Name)
	jobs, old := next.jobs(), next.jobs().values(args.Name)
	var values []string
	for _, value := range args.Values {
		if value = strings.TrimSpace(value); args.Name == "start" {
			value = fixNow(value)
		}
		if value != "" {
			values = append(values, value)
		}
	}
	switch {
	case args.Name == "previous":
		jobs.Previous, label = "", "the previous plan"
		jobs.Settings = slices.DeleteFunc(slices.Clone(jobs.Settings), func(f flag) bool { return slices.Contains(keeping, f.Name) })
	case slices.Equal(values, old):
		return nil
	case args.Name == "instance":
		jobs.Plan = nil // another list is nothing to compare with
	case slices.Contains(keeping, args.Name) && jobs.Previous == "":
		if err := d.keepPlan(next); err != nil {
			return &notice{Setting: args.Name, Text: "This needs a plan to keep to, and there is none yet."}
		}
	}
	jobs.put(args.Name, isAnswer(args.Name), values...)
	if !slices.ContainsFunc(values, func(value string) bool { return !slices.Contains(old, value) }) {
		d.change("clear "+label, next)
		return nil
	}
	if err := d.try(next, args.Name); err != nil {
		return err
	}
	d.change("set "+label, next)
	return nil
}

// fixNow gives the moment that "now" means, so that the plan is the same after a reload.
func fixNow(start string) string {
	if strings.EqualFold(strings.TrimSpace(start), "now") {
		return time.Now().Format("2006-01-02 15:04")
	}
	return start
}

// try reads a project in which a setting is new, and refuses it if that has brought a fault rather than a question.
func (d *desk) try(next *project, name string) error {
	before := d.current()
	w := d.load(next)
	if w.fault == nil || before.fault != nil && w.fault.Error() == before.fault.Error() {
		return nil
	}
	q := d.question(w)
	if q.Setting != name && (w.isOpenQuestion() || before.fault != nil && w.isFaultOfFile()) {
		return nil
	}
	d.work = before
	if own, named := strings.CutPrefix(q.Text, "“"+fieldOf(name).Label+"”: "); named { // it will stand beside the field
		q.Text = sentence(own)
	}
	if q.Table != "" { // the cell was right until now
		q.Text = "That does not fit the sheet. " + q.Text
	}
	return &notice{Setting: name, Text: q.Text}
}

type answerArgs struct {
	Flags []flag `json:"flags"`
}

// answer takes the flags of a button. One without a value is cleared.
func (d *desk) answer(args answerArgs) error {
	next := d.now().changed()
	jobs := next.jobs()
	sheet := d.worksheet(next, jobs)
	for _, f := range args.Flags {
		switch {
		case f.Name == "cell" && sheet != nil && !sheet.Partial:
			edits, err := format.ParseEdits(f.Value, mostColumns)
			if err != nil {
				return err
			}
			var cells []cellEdit
			for _, e := range edits {
				cells = append(cells, cellEdit{jobs.rowAt(sheet, e.Line), e.Column, e.Text})
			}
			jobs.write(sheet, cells)
		case f.Name == "cell", f.Name == "ignore-table":
			jobs.put(f.Name, true, append(jobs.values(f.Name), f.Value)...)
		case f.Value == "":
			jobs.put(f.Name, false)
		default:
			jobs.put(f.Name, f.Answer, f.Value)
		}
	}
	d.change("your answer", next)
	return nil
}

// rowAt returns the row that the reader knows as a line.
func (c *corrections) rowAt(sheet *format.Worksheet, line int) rowID {
	if c.Order == nil && c.Replaced == 0 {
		return rowID(line)
	}
	ids := c.rows(sheet, 0)
	if line > len(ids) {
		ids = c.rows(sheet, line-len(ids))
	}
	return ids[line-1]
}

type assignArgs struct {
	Column int    `json:"column"` // from 0
	Role   string `json:"role"`
}

// assign gives a column of the jobs a role. Arrow keys pass through every role of a list, and each would take its role from
// another column. So a further choice for the same column takes the place of the last.
func (d *desk) assign(args assignArgs) error {
	name, latest := "choose the role of column "+letters(args.Column), d.at
	if d.amending == name {
		d.at--
	}
	next, w := d.now().changed(), d.current()
	if w.reading == nil {
		d.at = latest
		return errors.New("the sheet has not been read")
	}
	sheet := w.reading.Sheet(0)
	sheet.Columns = append(sheet.Columns, make([]format.Column, max(args.Column+1-len(sheet.Columns), 0))...)
	if d.at < latest && cmp.Or(sheet.Columns[args.Column].Role, unused) == args.Role {
		d.history, d.amending = d.history[:latest], ""
		return nil
	}
	columns, err := sheet.Assign(strings.Join(next.jobs().values("columns"), ","), args.Column, args.Role)
	if err != nil {
		d.at = latest
		return err
	}
	next.jobs().put("columns", true, columns)
	d.change(name, next)
	d.amending = name
	return nil
}

func (d *desk) settingsInView(jobs *table) (shown []flag, others []action) {
	if jobs.Previous != "" {
		others = append(others, button("Stays near "+d.files[jobs.Previous].name, "set", setArgs{Name: "previous"}))
	}
	fields := fields()
	for _, f := range jobs.Settings {
		switch {
		case slices.ContainsFunc(fields, func(known field) bool { return known.Name == f.Name }):
			shown = append(shown, f)
		case f.Name != "ignore-table":
			others = append(others, jobs.without(f.Name+" "+f.Value, f.Name, f.Value))
		}
	}
	return shown, others
}

// without returns the button that takes back one value of a setting.
func (t *table) without(label, name, value string) action {
	return button(label, "set", setArgs{name, slices.DeleteFunc(t.values(name), func(other string) bool { return other == value })})
}

// unset says what a task has in place of each main setting that is not given.
func unset(t flow.Task) map[string]string {
	names := make([]string, t.MachineCount())
	for m := range names {
		names[m] = t.MachineLabel(problem.Machine(m))
	}
	holds := map[string]string{"due-date": cmp.Or(t.DueText(), "Each job has its own"), "machines": strconv.Itoa(len(names))}
	if len(t.MachineNames) > 0 {
		holds["machines"] = termtext.Safe(strings.Join(names, ", "))
	}
	if clock, clocked := t.Units.Clock(); clocked {
		if holds["start"], holds["hours"] = t.StartAt(0), "As in the tables"; neverCloses(clock) && !t.Rules.Has(problem.Pauses) {
			holds["hours"] = "Day and night, every day"
		}
	}
	return holds
}

// neverCloses holds the working time of one whole week against that of one hour. A holiday makes it false.
func neverCloses(clock format.Clock) bool {
	const weekHours = 7 * 24
	start := clock.Start(0)
	hour, week := clock.Working(start.Add(time.Hour)), clock.Working(start.Add(weekHours*time.Hour))
	return math.Abs(week-weekHours*hour) < 1e-6*hour
}
