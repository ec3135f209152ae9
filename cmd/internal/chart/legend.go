package chart

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// The shapes of the marks, as paths that start from the marked point. The viewer repeats them.
const (
	squareShape  = "m-6 -6h12v12h-12z"
	diamondShape = "m0 -5l5 5l-5 5l-5 -5z"
	releaseShape = "m0 0l-7 -5v10z"
	beforeShape  = "m-2 0l8 -5v10z" // for a due date before the axis begins
	afterShape   = "m2 0l-8 -5v10z"
	bandShape    = "m-2 -7h4v14h-4z"
	pointerShape = "m0 -5l6 11h-12z"
	leadShape    = "m-5 -6l10 12"
)

// legendEntry explains one colour or mark.
type legendEntry struct {
	Class string `json:"class"`
	Shape string `json:"shape"`
	Text  string `json:"text"`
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
	for i, caption := range [...]string{"Early", "On time", "Late"} {
		text := fmt.Sprintf("%s: %s", caption, termtext.Count(counts[i], "job"))
		if counts[i] == 0 {
			text = caption + ": none"
		} else if timings[i] != onTime {
			text += ", cost " + v.Units.shortCost(costs[i])
		}
		entries = append(entries, legendEntry{string(timings[i]), squareShape, text})
	}
	return append(entries, v.marks()...)
}

func (v *view) marks() (entries []legendEntry) {
	note := func(drawn bool, class, shape, text string) {
		if drawn {
			entries = append(entries, legendEntry{class, shape, text})
		}
	}
	some := func(holds func(placed) bool) bool { return slices.ContainsFunc(v.jobs, holds) }
	due := func(job placed) problem.Window { return v.Shop.DueOf(job.Job) }
	own := !v.common && v.inRows()
	note(own && some(func(job placed) bool { return due(job).From == due(job).To }), "mark", diamondShape, "Due date")
	note(own && some(func(job placed) bool { return due(job).To < v.from }), "mark", beforeShape, "Due before the chart begins")
	note(own && some(func(job placed) bool { return due(job).From > v.to }), "mark", afterShape, "Due after it ends")
	note((own || v.common) && some(func(job placed) bool { return due(job).From < due(job).To }), "window", squareShape, "Due window")
	note(!v.common && !v.inRows(), "lead", leadShape, "From a job's end to its due date")
	note(v.inRows() && some(func(job placed) bool { return v.Shop.Release(job.Job) > v.from }), "release", releaseShape, "Earliest start")
	note(!v.inRows() && some(v.straddles), "straddling", pointerShape, "Runs across the due date")
	note(slices.ContainsFunc(v.Shop.Breaks, v.shows), "break", squareShape, "Break")
	closings := len(v.calendar.closed())
	note(closings > 0 && closings < maxClosings, "closed", bandShape, "Closed hours, left out")
	return entries
}

func (v *view) shows(b problem.Break) bool { return b.From < b.To && b.To > v.from && b.From < v.to }

// drawLegend returns the baseline of its last line.
func drawLegend(c *canvas, v *view, y float64) float64 {
	x := margin
	for i, entry := range v.legend() {
		if i == len(timings) || x > margin && x+18+textWidth(entry.Text) > pictureWidth {
			x, y = margin, y+22
		}
		c.shape(entry.Class, x+6, y-5, entry.Shape)
		c.text("plain", x+18, y, entry.Text)
		x += textWidth(entry.Text) + 42
	}
	return y
}
