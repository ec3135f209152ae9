package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
)

// question is a fault as the page asks it: with its cell or column, its setting, and the buttons that settle it.
type question struct {
	Head    string   `json:"head"`
	Text    string   `json:"text"`
	Table   tableID  `json:"table"`
	Row     rowID    `json:"row"`    // or 0
	Column  int      `json:"column"` // from 1, or 0
	Setting string   `json:"setting"`
	Choices []action `json:"choices,omitempty"`
}

// isOpenQuestion reports whether the fault is only something that the planner has yet to say.
func (w *work) isOpenQuestion() bool {
	asked, ok := errors.AsType[*format.Question](w.fault)
	return ok && (asked.Setting != "" || len(asked.Choices) > 0) || errors.Is(w.fault, format.ErrNoDueDate)
}

func (w *work) isFaultOfFile() bool {
	_, placed := errors.AsType[*format.Error](w.fault)
	return placed
}

func (w *work) faultIn(d *desk, t *table) bool {
	q := d.question(w)
	return q != nil && q.Table == t.id()
}

// tableAt returns the table that a message is about, or nil.
func (d *desk) tableAt(p *project, place format.Location) *table {
	for i := range p.Tables {
		t := &p.Tables[i]
		if sheet := d.worksheet(p, t); d.files[t.File].name == place.File && sheet != nil && sheet.Name == place.Sheet {
			return t
		}
	}
	return nil
}

func (d *desk) question(w *work) *question {
	if w.fault == nil {
		return nil
	}
	p, q := w.project, &question{Head: "This cannot be planned yet"}
	blamed, cause := format.Blamed(w.fault)
	doubt := format.Doubt{Text: cause.Error()}
	if doubts := format.Doubts(w.fault); doubts != nil {
		doubt = doubts[0]
		doubt.Text = strings.TrimPrefix(doubt.Text, blamed+": ")
	} else if placed, ok := errors.AsType[*format.Error](w.fault); ok {
		doubt = format.Doubt{Location: placed.Location, Text: placed.Err.Error()}
	}
	if q.Setting = strings.TrimPrefix(blamed, "--"); blamed != "" {
		q.Head, doubt.Text = "A setting needs another look", strings.TrimPrefix(blamed+": "+doubt.Text, ": ")
		if stale, ok := errors.AsType[*flow.StaleValue](cause); ok {
			q.Choices = append(q.Choices, p.jobs().without("Take that back", q.Setting, stale.Value))
		} else if fieldOf(q.Setting).Name == "" {
			q.Choices = append(q.Choices, button("Take that back", "set", setArgs{Name: q.Setting}))
		}
	}
	q.Text = d.inPlace(p, doubt.Location, doubt.Text)
	if w.isOpenQuestion() {
		q.Head, q.Setting = "One question first", strings.TrimPrefix(doubt.Setting, "--")
	}
	for _, offered := range doubt.Choices {
		q.Choices = append(q.Choices, d.choice(p, offered))
	}
	d.locate(q, w, doubt)
	switch previous := d.files[p.jobs().Previous]; {
	case errors.Is(w.fault, format.ErrNoDueDate):
		q.Head, q.Setting = "When are the jobs due?", "due-date"
		q.Text = "The sheet gives no due date. Set one for all jobs, or give the sheet a column of due dates."
		q.Choices = []action{button("There are none: end all work as early as possible", "set", setArgs{"makespan", []string{"true"}})}
	case q.Setting == "columns":
		q.Setting, q.Text = "", q.Text+" Choose what each column holds in the list above it."
	case q.Table == "" && previous != nil && doubt.File == previous.name:
		q.Choices = []action{button("Plan afresh, without the previous plan", "set", setArgs{Name: "previous"})}
	case q.Table != "" && q.Table != p.jobs().id() && q.Choices == nil && q.Row == 0:
		q.Choices = []action{button("Leave the table out", "use", useArgs{q.Table, asNothing})}
	}
	return q
}

// locate finds the table and the cell of a doubt.
func (d *desk) locate(q *question, w *work, doubt format.Doubt) {
	t := d.tableAt(w.project, doubt.Location)
	if t == nil {
		return
	}
	if q.Table, q.Column = t.id(), doubt.Column; doubt.Line > 0 {
		q.Row = t.rowAt(d.worksheet(w.project, t), doubt.Line)
	}
}

func (d *desk) choice(p *project, offered format.Choice) action {
	label := sentence(withoutFlags(offered.Label))
	var args answerArgs
	for pair := range slices.Chunk(offered.Flags, 2) {
		name, value := strings.TrimPrefix(pair[0], "--"), pair[len(pair)-1]
		if t := d.tableAt(p, format.Location{File: d.name(p), Sheet: value}); name == "sheet" && t != nil {
			return button(label, "use", useArgs{t.id(), asJobs})
		}
		args.Flags = append(args.Flags, flag{name, value, true})
	}
	return button(label, "answer", args)
}
