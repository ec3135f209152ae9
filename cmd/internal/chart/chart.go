// Package chart draws results as an SVG picture or as a self-contained HTML page.
package chart

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// List is one job list with a result for each of its due dates, of which there is at least one.
type List struct {
	Title   string
	Jobs    []problem.Job
	Scale   format.Scale
	Results []Result
}

func (l *List) time(t problem.Time) string { return l.Scale.Time(t).String() }
func (l *List) cost(c problem.Cost) string { return l.Scale.Cost(c).String() }

// Result is the outcome of a solve for one due date.
type Result struct {
	DueDate problem.Time
	solver.Result
}

// side says where a job lies. Its values are also class names in the style sheet and the page's script.
type side string

const (
	early      side = "early" // it ends at the due date or before
	straddling side = "straddling"
	tardy      side = "tardy" // it starts at the due date or later
)

var sides = [...]side{early, straddling, tardy}

func (s side) caption() string {
	switch s {
	case early:
		return "Early or on time"
	case straddling:
		return "Straddling"
	default:
		return "Tardy"
	}
}

// placed is one job of a schedule, ready to draw.
type placed struct {
	problem.Slot
	problem.Outcome
	side side
}

// view is one result with its job list.
type view struct {
	*List
	Result
	instance problem.Instance
}

func newView(list *List, result Result) *view {
	return &view{List: list, Result: result, instance: problem.Instance{Jobs: list.Jobs, DueDate: result.DueDate}}
}

func (v *view) place(slot problem.Slot) placed {
	job := placed{Slot: slot, Outcome: v.instance.Outcome(slot), side: tardy}
	if job.End <= v.DueDate {
		job.side = early
	} else if job.Start < v.DueDate {
		job.side = straddling
	}
	return job
}

func (v *view) name(job placed) string { return termtext.Safe(v.instance.Label(job.Job)) }

// details is a job's tooltip.
func (v *view) details(job placed) string {
	timing := "on time"
	if job.Earliness > 0 {
		timing = v.time(job.Earliness) + " early"
	} else if job.Tardiness > 0 {
		timing = v.time(job.Tardiness) + " late"
	}
	return fmt.Sprintf("Job %s: %s to %s, %s, cost %s",
		v.name(job), v.time(job.Start), v.time(job.End), timing, v.cost(job.Cost))
}

func (v *view) proved() bool { return v.Status == solver.Optimal }

func (v *view) headline() string { return "Total cost " + v.cost(v.Objective) }

func (v *view) subtitle() string {
	return fmt.Sprintf("%s · %s · due date %s",
		termtext.Truncate(termtext.Safe(v.Title), 70), termtext.Count(len(v.Jobs), "job"), v.time(v.DueDate))
}

func (v *view) verdict() string {
	if v.proved() {
		return "Proved optimal"
	}
	return fmt.Sprintf("Not proved: bound %s, gap %s", v.cost(v.Bound), termtext.Percent(v.Gap()))
}

// legendEntry sums up the jobs on one side.
type legendEntry struct {
	Side side   `json:"side"`
	Text string `json:"text"`
}

func (v *view) legend() []legendEntry {
	var (
		counts [len(sides)]int
		costs  [len(sides)]problem.Cost
	)
	for _, slot := range v.Schedule {
		job := v.place(slot)
		i := slices.Index(sides[:], job.side)
		counts[i]++
		costs[i] += job.Cost
	}
	entries := make([]legendEntry, len(sides))
	for i, s := range sides {
		entries[i] = legendEntry{s, s.caption() + ": none"}
		if counts[i] > 0 {
			entries[i].Text = fmt.Sprintf("%s: %s, cost %s", s.caption(), termtext.Count(counts[i], "job"), v.cost(costs[i]))
		}
	}
	return entries
}

// span returns the times that the axis covers: the schedule and the due date, and time 0 unless it is far off.
func (v *view) span() (from, to problem.Time) {
	from, to = v.DueDate, v.DueDate
	for _, slot := range v.Schedule {
		from, to = min(from, slot.Start), max(to, slot.Start+v.Jobs[slot.Job].Length)
	}
	if from <= (to-from)/2 {
		from = 0
	}
	return from, max(to, from+1)
}

// byDueDate returns the indices of the list's results, earliest due date first.
func (l *List) byDueDate() []int {
	order := make([]int, len(l.Results))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Results[a].DueDate, l.Results[b].DueDate) })
	return order
}

func (l *List) hasSeveralDueDates() bool {
	return slices.ContainsFunc(l.Results, func(r Result) bool { return r.DueDate != l.Results[0].DueDate })
}
