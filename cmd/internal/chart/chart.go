// Package chart draws plans as an SVG picture, or as an HTML page that zooms and needs no other file.
//
// A chart is made of three parts, which share one time axis:
//
//   - The lanes give each machine one line of bars. A short plan for one machine needs none.
//   - The rows give each job a line with its name, its bar, its due date and its cost. They come in blocks that fit
//     a sheet of paper.
//   - The profile takes the place of the rows in a long plan: a column as high as its cost stands under each job.
//
// A factory adds changeovers, pauses, and links from each step to the next. Where jobs have predecessors, the rows go
// order by order, and the lanes show the machines.
//
// The axis counts working time, as the costs do. With a Clock it is labelled in clock time, and a band marks each
// place where closed hours were left out.
//
// A flag marks a job that has moved since the previous plan, is new, is frozen or is part of a conflict.
//
// Go draws the picture. The viewer draws the same parts for any stretch of time, in a browser, and also lists, finds,
// drags and prints jobs. Another page can hold it: that takes web/viewer.html, the style sheets web/chart.css and
// web/viewer.css, and the module web/viewer/viewer.js, to whose show it passes what Data returns.
package chart

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// List is one job list with a result for each of its due dates, of which there is at least one.
type List struct {
	Title   string
	Results []Result
}

// Result is a shop with the outcome of its solve.
type Result struct {
	Shop  *problem.Shop
	Units Units
	solver.Result
	Machines []problem.Machine // as in problem.Plan
	Factory  *Factory          // nil for a mere shop
	// Particulars say what each job is, such as its order and customer. The viewer lists and prints them.
	Particulars []Particular
	Changes     *format.Changes // nil without a previous plan
	Frozen      []int           // jobs
	Load        Load
}

// Load says how full the machines are. The zero value says nothing.
type Load struct {
	Days     []string  `json:"days,omitempty"`
	MoreDays bool      `json:"moreDays,omitempty"` // the plan goes on after them
	Shares   [][]Share `json:"shares,omitempty"`   // for each machine: over the whole plan, and then on each day
}

// Share is the part of its open time for which a machine is busy.
type Share struct {
	Text string  `json:"text"`
	Part float64 `json:"part"` // from 0 to 1
}

// Particular is one of the user's own columns.
type Particular struct {
	Heading string
	Cells   []string // one for each job
}

func (r *Result) proved() bool { return r.Status == solver.Optimal }

// promised returns the end of the window in which all jobs are due, in the user's units.
func (r *Result) promised() (amount, bool) {
	due, common := r.commonDue()
	return r.Units.timeAmount(due.To), common && !r.planless()
}

// hasCurve reports whether the results differ in their one due date, so that cost can be plotted against it.
func (l *List) hasCurve() bool {
	first, _ := l.Results[0].promised()
	differ := false
	for i := range l.Results {
		date, common := l.Results[i].promised()
		if !common {
			return false
		}
		differ = differ || date.Cmp(first) != 0
	}
	return differ
}

// byDueDate returns the indices of the list's results, earliest due date first.
func (l *List) byDueDate() []int {
	order, dates := make([]int, len(l.Results)), make([]amount, len(l.Results))
	for i := range order {
		order[i] = i
		dates[i], _ = l.Results[i].promised()
	}
	slices.SortStableFunc(order, func(a, b int) int { return dates[a].Cmp(dates[b]) })
	return order
}
