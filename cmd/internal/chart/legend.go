package chart

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// The shapes of the marks, as paths that start from the marked point. The viewer repeats them.
const (
	squareShape   = "m-6 -6h12v12h-12z"
	diamondShape  = "m0 -5l5 5l-5 5l-5 -5z"
	releaseShape  = "m0 0l-7 -5v10z"
	beforeShape   = "m-2 0l8 -5v10z" // for a due date before the axis begins
	afterShape    = "m2 0l-8 -5v10z"
	bandShape     = "m-2 -7h4v14h-4z"
	pointerShape  = "m0 -5l6 11h-12z"
	deadlineShape = "m-4 -8h4v16h-4"
	pinShape      = "m4 -8h-4v16h4"
	linkShape     = "m-6 -5l12 10"
	leadShape     = "m-5 -6l10 12"
)

// legendEntry explains one colour or mark.
type legendEntry struct {
	Class string `json:"class"`
	Shape string `json:"shape"`
	Text  string `json:"text"`
	mark  bool   // it sums up no jobs
}

// legend sums up the jobs of each timing, and names the marks that the chart has.
func (v *view) legend() []legendEntry {
	var (
		counts [len(timings)]int
		costs  [len(timings)]problem.Cost
	)
	for _, job := range v.jobs {
		i := slices.Index(timings[:], job.timing())
		counts[i]++
		costs[i] += job.Cost
	}
	var entries []legendEntry
	for i, caption := range [len(timings)]string{"Early", "On time", "Late", "No due date", "Missed"} {
		text := fmt.Sprintf("%s: %s", caption, termtext.Count(counts[i], "job"))
		switch {
		case counts[i] == 0 && i >= len(dueTimings):
			continue
		case counts[i] == 0:
			text = caption + ": none"
		case timings[i] == early || timings[i] == late:
			text += ", cost " + v.Units.shortCost(costs[i])
		}
		entries = append(entries, legendEntry{Class: string(timings[i]), Shape: squareShape, Text: text})
	}
	return slices.Concat(entries, v.ruleCosts(), v.flagEntries(), v.marks())
}

func (v *view) marks() (entries []legendEntry) {
	note := func(drawn bool, class, shape, text string) {
		if drawn {
			entries = append(entries, legendEntry{class, shape, text, true})
		}
	}
	some := func(holds func(placed) bool) bool { return slices.ContainsFunc(v.jobs, holds) }
	due := func(holds func(problem.Window) bool) bool {
		return some(func(job placed) bool { return !job.undated && holds(v.Shop.DueOf(job.Job)) })
	}
	own := !v.common && v.inRows()
	note(own && due(func(w problem.Window) bool { return w.From == w.To }), "mark", diamondShape, "Due date")
	note(own && due(func(w problem.Window) bool { return w.To < v.from }), "mark", beforeShape, "Due before the chart begins")
	note(own && due(func(w problem.Window) bool { return w.From > v.to }), "mark", afterShape, "Due after it ends")
	note((own || v.common) && due(func(w problem.Window) bool { return w.From < w.To }), "window", squareShape, "Due window")
	note(!v.common && !v.inRows() && some(v.leadsFrom), "lead", leadShape, "From a job's end to its due date")
	note(v.inRows() && some(func(job placed) bool { return v.Shop.Release(job.Job) > v.from }), "release", releaseShape, "Earliest start")
	note(!v.inRows() && some(v.straddles), "straddling", pointerShape, "Runs across the due date")
	note(slices.ContainsFunc(v.Shop.Breaks, v.shows), "break", squareShape, "Break")
	note(slices.ContainsFunc(v.pauses, func(own []problem.Window) bool { return len(own) > 0 }), "idle", squareShape, "Machine closed")
	note(v.inRows() && some(func(job placed) bool { _, ok := v.deadline(job); return ok }), "deadline", deadlineShape, "Hard deadline")
	note(some(func(job placed) bool { _, ok := v.pin(job); return ok }), "pin", pinShape, "Fixed start")
	note(v.byOrder() && (v.inRows() || v.linkCount <= maxLinks), "link", linkShape, "From a step to the next")
	note(v.dearestOrders() != nil, "link followed", linkShape, "The steps of the dearest orders")
	closings := len(v.calendar.closed())
	note(closings > 0 && closings < maxClosings, "closed", bandShape, "Closed hours, left out")
	return entries
}

func (v *view) shows(b problem.Break) bool { return b.From < b.To && b.To > v.from && b.From < v.to }

// drawLegend returns the baseline of its last line.
func drawLegend(c *canvas, v *view, y float64) float64 {
	x, entries := margin, v.legend()
	for i, entry := range entries {
		if entry.mark && !entries[i-1].mark || x > margin && x+18+textWidth(entry.Text) > pictureWidth {
			x, y = margin, y+22
		}
		c.shape(entry.Class, x+6, y-5, entry.Shape)
		c.text("plain", x+18, y, entry.Text)
		x += textWidth(entry.Text) + 42
	}
	return y
}
