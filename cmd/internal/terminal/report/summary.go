package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// Summary shows a batch, one line for each result.
type Summary struct {
	table      *termtext.Table
	namesFiles bool
}

// NewSummary sizes the columns from the tasks, since each line is written before the next result is known.
func NewSummary(tasks []flow.Task) *Summary {
	columns := []termtext.Column{
		termtext.Right("Instance"), termtext.Right("Jobs"), termtext.Right("Due date"), termtext.Left("Status"),
		termtext.Right("Cost"), termtext.Right("Bound"), termtext.Right("Gap"), termtext.Right("Time"), termtext.Left("Method"),
		termtext.Left(""),
	}
	s := &Summary{namesFiles: slices.ContainsFunc(tasks, func(t flow.Task) bool { return t.Source.File != tasks[0].Source.File })}
	if s.namesFiles {
		columns = slices.Insert(columns, 0, termtext.Left("File"))
	}
	s.table = termtext.NewTable(columns...)
	for _, t := range tasks {
		dearest := t.Price(roughCost(t) | 1)
		status, method := solver.Feasible, "convex"
		if t.Rules != 0 {
			status, method = solver.Infeasible, "localsearch"
		}
		s.table.Fit(s.cells(t, string(status), dearest, dearest, "100.00%", "100.0 ms", method))
	}
	return s
}

// roughCost is a cost that an optimum seldom passes.
func roughCost(t flow.Task) problem.Cost {
	var weight problem.Weight
	for j := range t.Jobs {
		weight += max(t.Jobs[j].Alpha, t.Jobs[j].Beta)
	}
	return problem.Cost(weight) * problem.Cost(t.TotalLength())
}

func (s *Summary) cells(t flow.Task, outcome ...string) []string {
	cells := append([]string{t.Source.File, strconv.Itoa(t.Source.Number), strconv.Itoa(len(t.Jobs)), cmp.Or(t.DueText(), "own")}, outcome...)
	if !s.namesFiles {
		return cells[1:]
	}
	return cells
}

// Write shows the next result.
func (s *Summary) Write(w io.Writer, r flow.Solved) error {
	remark := ""
	gap := termtext.Percent(r.ShownGap())
	switch {
	case r.Status == solver.Infeasible:
		remark = termtext.Safe(r.ConflictText())
	case r.StopReason == solver.TimeLimit && r.LimitedByDefault:
		remark = fmt.Sprintf("(default time limit of %g s)", r.TimeLimit.Seconds())
	case r.Status != solver.Optimal:
		remark = "(" + flow.StopCause(r.StopReason) + ")"
	}
	for _, answer := range []string{schedule{Solved: r}.explanation().text, schedule{Solved: r}.promise().text} {
		remark = strings.TrimSpace(remark + " " + answer)
	}
	if r.Planless() {
		gap = ""
	}
	return s.table.Stream(w, s.cells(r.Task, string(r.Status), r.CostText(), r.BoundText(),
		gap, termtext.Duration(r.Elapsed), r.Method, remark))
}
