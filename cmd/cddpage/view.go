package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

// view is the project as the page shows it. It needs no reading, so it comes at once.
type view struct {
	Name    string      `json:"name"` // or "" if nothing is open
	Lineage int         `json:"lineage"`
	Tables  []tableView `json:"tables,omitempty"`
	// Settings are those that have a field, and Others all else that holds, each with the button that takes it back.
	Settings []flag   `json:"settings,omitempty"`
	Others   []action `json:"others,omitempty"`

	Undo    string   `json:"undo"` // what it would take back, or ""
	Redo    string   `json:"redo"`
	Unsaved bool     `json:"unsaved"`
	Aside   []action `json:"aside,omitempty"` // the ways back to other projects with unsaved work

	Notice *notice `json:"notice,omitempty"`
}

type tableView struct {
	ID     tableID `json:"id"`
	Name   string  `json:"name"`
	Jobs   bool    `json:"jobs"`
	Out    bool    `json:"out"`    // it is left out of the plan
	Source string  `json:"source"` // changes whenever the call cells would give others
	// Fixed says why its cells cannot be changed, or is "".
	Fixed   string                   `json:"fixed"`
	Rows    []run                    `json:"rows,omitempty"` // with some blank ones at the end
	Cells   map[rowID]map[int]string `json:"cells,omitempty"`
	Actions []action                 `json:"actions,omitempty"`
}

// notice tells of a change, or of why it was not made.
type notice struct {
	Text    string   `json:"text"`
	Refused bool     `json:"refused"`
	Setting string   `json:"setting"` // beside which it belongs, or ""
	Actions []action `json:"actions,omitempty"`
	// Encodings are character sets with which the same files may be opened again.
	Encodings []string `json:"encodings,omitempty"`
}

func (n *notice) Error() string { return n.Text }

func (d *desk) view(refusal error) view {
	v := view{Notice: d.notice}
	if refusal != nil {
		var worded bool
		if v.Notice, worded = errors.AsType[*notice](refusal); !worded {
			v.Notice = &notice{Text: inPageWords(refusal.Error())}
		}
		v.Notice.Refused = true
	}
	p := d.now()
	if p == nil {
		return v
	}
	v.Name, v.Lineage, v.Unsaved = termtext.Safe(d.name(p)), p.Lineage, p.Unsaved
	if d.at > 0 {
		v.Undo = p.Label
	}
	if d.at+1 < len(d.history) {
		v.Redo = d.history[d.at+1].Label
	}
	for i, other := range d.history {
		if d.isAside(i) {
			v.Aside = append(v.Aside, button(d.name(other), "resume", resumeArgs{other.Lineage}))
		}
	}
	for i := range p.Tables {
		v.Tables = append(v.Tables, d.viewOf(p, &p.Tables[i]))
	}
	v.Settings, v.Others = d.settingsInView(p.jobs())
	return v
}

func (d *desk) viewOf(p *project, t *table) tableView {
	const spareRows = 12
	v := tableView{ID: t.id(), Name: d.label(p, t), Jobs: t == p.jobs() && !p.Unsure, Source: fmt.Sprint(t.id(), p.cutOf(t.File)), Cells: t.Cells}
	v.Out = slices.Contains(p.jobs().values("ignore-table"), v.Name)
	switch sheet := d.worksheet(p, t); {
	case sheet == nil:
		v.Fixed = "This file is no table, so it has no cells to show."
	case sheet.Partial:
		v.Fixed, v.Rows = "These are only the first rows, and they cannot be changed here.", runsOf(t.rows(sheet, 0))
	default:
		v.Rows = runsOf(t.rows(sheet, spareRows))
	}
	offer := func(label string, as usage) { v.Actions = append(v.Actions, button(label, "use", useArgs{v.ID, as})) }
	if v.Jobs {
		return v
	}
	if offer("Plan this table's rows as the jobs", asJobs); v.Out {
		offer("Use it again", asTable)
	} else if !p.Unsure {
		offer("Leave it out", asNothing)
	}
	if t.File != p.jobs().File {
		offer("It is the previous plan", asPrevious)
		offer("Remove "+d.files[t.File].name, asGone)
	}
	return v
}
