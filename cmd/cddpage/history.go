package main

import (
	"errors"
	"maps"
	"slices"
)

// mostSteps is how far undo reaches, and mostAside how many other projects are held beyond that.
const mostSteps, mostAside = 300, 8

var errNoProject = errors.New("no sheet is open")

// desk holds every state of the planner's work, and what was made of the present one.
type desk struct {
	files   map[fileID]*file
	history []*project
	at      int // the present one; those after it can be redone
	counter int // of revisions

	notice   *notice // on the last change
	amending string  // a change that the next one of this name takes the place of
	work     *work
	shown    *shown
}

func (d *desk) now() *project {
	if len(d.history) == 0 {
		return nil
	}
	return d.history[d.at]
}

// commit makes a project the present one. Every change goes through here.
func (d *desk) commit(label string, next *project) {
	next.Label, d.amending = label, ""
	d.revise(next)
	// Redo is lost now, but not the last state of another project that only redo led to.
	d.history = slices.Concat(d.only(func(i int) bool { return i > d.at && d.isAside(i) && d.lineageBeginsAfter(i) }), d.history[:min(d.at+1, len(d.history))], []*project{next})
	d.at = len(d.history) - 1
	if over := len(d.history) - mostSteps; over > mostAside {
		d.history = d.only(func(i int) bool { return i >= over || d.isAside(i) })
		d.at = len(d.history) - 1
	}
	used := map[fileID]bool{}
	for _, p := range d.history {
		for _, id := range p.uses() {
			used[id] = true
		}
	}
	maps.DeleteFunc(d.files, func(id fileID, _ *file) bool { return !used[id] })
}

// change commits what the planner has done to the present project.
func (d *desk) change(label string, next *project) {
	next.Unsaved = true
	d.commit(label, next)
}

// revise gives a project a revision of its own, unless it has been read under one already.
func (d *desk) revise(p *project) {
	if d.work == nil || d.work.project != p {
		d.counter++
		p.revision = d.counter
	}
}

// update changes what the present project has come to, such as its plan. That is no step to undo.
func (d *desk) update(change func(*project)) {
	next := d.now().changed()
	change(next)
	d.history[d.at] = next
}

func (d *desk) only(keep func(index int) bool) (kept []*project) {
	for i, p := range d.history {
		if keep(i) {
			kept = append(kept, p)
		}
	}
	return kept
}

// isAside reports whether a state is the last of another project, and has unsaved work.
func (d *desk) isAside(i int) bool {
	p := d.history[i]
	return p.Unsaved && p.Lineage != d.now().Lineage && !slices.ContainsFunc(d.history[i+1:], func(later *project) bool { return later.Lineage == p.Lineage })
}

func (d *desk) lineageBeginsAfter(i int) bool {
	return !slices.ContainsFunc(d.history[:d.at+1], func(p *project) bool { return p.Lineage == d.history[i].Lineage })
}

func (d *desk) newLineage() (lineage int) {
	for _, p := range d.history {
		lineage = max(lineage, p.Lineage)
	}
	return lineage + 1
}

type travelArgs struct {
	Steps int `json:"steps"` // -1 is undo, and 1 is redo
}

func (d *desk) travel(args travelArgs) error {
	d.at, d.amending = min(max(d.at+args.Steps, 0), len(d.history)-1), ""
	return nil
}

type resumeArgs struct {
	Lineage int `json:"lineage"`
}

// resume goes back to a project that another has taken the place of.
func (d *desk) resume(args resumeArgs) error {
	p, err := d.lastOf(args.Lineage)
	if err == nil {
		d.commit("go back to "+d.name(p), p.changed())
	}
	return err
}

func (d *desk) lastOf(lineage int) (*project, error) {
	for _, p := range slices.Backward(d.history) {
		if p.Lineage == lineage {
			return p, nil
		}
	}
	return nil, errors.New("that project is no longer held")
}
