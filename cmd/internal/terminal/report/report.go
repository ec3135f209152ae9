// Package report shows results to a person, as text. Programs read what package format writes instead.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// listedAtMost keeps a line of machines or breaks to the width of a screen or two.
const listedAtMost = 6

// Write shows one result with its schedule. With abridge, a long schedule is cut short, so that on a terminal the
// lines above it stay in sight.
func Write(w io.Writer, s flow.Solved, abridge bool) error {
	var head strings.Builder
	table := newSchedule(s)
	for _, line := range table.headLines() {
		if line.text != "" {
			fmt.Fprintf(&head, "%-9s %s\n", line.label, termtext.Safe(line.text))
		}
	}
	if _, err := io.WriteString(w, head.String()); err != nil {
		return err
	}
	abridge = abridge && len(s.Jobs) > longSchedule
	if len(table.plan.Schedule) > 0 {
		fmt.Fprintln(w)
		if err := table.write(w, abridge); err != nil {
			return err
		}
	}
	if abridge {
		return table.writeSections(w, briefly)
	}
	return table.writeSections(w, inFull)
}

type line struct{ label, text string }

// headLines returns what stands above the schedule. A line that does not apply has no text.
func (s schedule) headLines() []line {
	status := fmt.Sprintf("%s (not proved: %s)", s.Status, flow.StopCause(s.StopReason))
	switch s.Status {
	case solver.Optimal:
		status = "optimal (proved)"
	case solver.Infeasible:
		status = "infeasible (proved: no plan keeps " + s.Limits() + ")"
	case solver.Unknown:
		status = fmt.Sprintf("unknown (found no plan that keeps %s: %s)", s.Limits(), flow.StopCause(s.StopReason))
	}
	bound := s.BoundText()
	if s.Relaxed && bound != "" {
		bound += " (root relaxation)"
	}
	if s.ShownGap() > 0 {
		bound += ", gap " + termtext.Percent(s.ShownGap())
	}
	start := ""
	if _, clocked := s.Units.Clock(); clocked {
		start = s.StartAt(0)
	}
	read, hours, _ := strings.Cut(s.Source.Summary, "; hours: ")
	return []line{
		{"Status", status}, {"Conflict", s.ConflictText()}, {"Nearest", s.nearest()}, {"Cost", s.CostText() + s.costParts()}, {"Bound", bound},
		{"Time", termtext.Duration(s.Elapsed) + s.timeLimit()},
		{"Method", s.Method}, {"Jobs", s.Figure(strconv.Itoa(len(s.Jobs))) + s.punctuality()}, {"Machines", machines(s.Task)},
		{"Start", start}, {"Due date", s.DueText()}, {"Breaks", breaks(s.Task)}, {"Rules", s.rules()}, {"Changes", s.ChangeCounts(s.changes)},
		{"Hours", hours}, {"Read", read},
	}
}

// punctuality counts the late jobs. With one due date and no clock, the schedule shows that at a glance.
func (s schedule) punctuality() string {
	if s.bare || s.Planless() || !s.hasDates() {
		return ""
	}
	late := 0
	for _, slot := range s.plan.Schedule {
		if s.run(slot).Tardiness > 0 {
			late++
		}
	}
	if late == 0 {
		return ", none late"
	}
	return fmt.Sprintf(", %s late", s.Figure(strconv.Itoa(late)))
}

func machines(t flow.Task) string {
	switch {
	case len(t.MachineNames) > 0:
		return list(len(t.MachineNames), func(m int) string { return t.MachineLabel(problem.Machine(m)) })
	case t.MachineCount() > 1:
		return strconv.Itoa(t.MachineCount())
	}
	return ""
}

func breaks(t flow.Task) string {
	return list(len(t.Breaks), func(b int) string { return t.Break(t.Breaks[b]) })
}

func list(count int, word func(index int) string) string {
	var words []string
	for i := range min(count, listedAtMost) {
		words = append(words, word(i))
	}
	if count > listedAtMost {
		words = append(words, fmt.Sprintf("and %d more", count-listedAtMost))
	}
	return strings.Join(words, ", ")
}
