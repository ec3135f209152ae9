package claim

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file reads columns of ticks, such as those that say where a job may run.

// IsTick reports whether a cell says yes.
func IsTick(text string) bool {
	return among(quantity.Fold(strings.TrimSpace(text)), vocab.Yes)
}

// IsHard reports whether a cell says that a due date is hard.
func IsHard(text string) bool { return IsTick(text) || among(schema.Key(text), vocab.Hard) }

// IsYesOrNo reports whether a cell says yes or no, or hard or soft.
func IsYesOrNo(text string) bool {
	return IsTick(text) || among(quantity.Fold(strings.TrimSpace(text)), vocab.YesOrNo+vocab.Hard+vocab.Soft+"0 - – ✗ ☐ ")
}

// LooksLikeMachine reports whether a heading could be the name of one machine.
func LooksLikeMachine(title string) bool {
	return numberedMachine.MatchString(title) || namesMachine(title) || among(schema.Key(title), vocab.Tool+vocab.Equipment)
}

// chooseTicks takes the columns that are headed by machines and hold only ticks, beside a length for all machines.
func (r *resolver) chooseTicks() error {
	timed := r.hasTime() || len(r.timeCandidates()) > 0
	var columns []int
	var names []string
	for _, column := range r.unused() {
		title := strings.TrimSpace(r.Table.Titles[column])
		declared := slices.ContainsFunc(r.Machines, func(name string) bool { return strings.EqualFold(name, title) })
		if (declared || r.Machines == nil && LooksLikeMachine(title)) && !r.settled[column] && !r.someCell(column, func(text string) bool { return !IsYesOrNo(text) }) {
			columns, names = append(columns, column), append(names, title)
		}
	}
	switch {
	case !timed || len(columns) < 2 || r.Has(schema.Machine) || !slices.ContainsFunc(columns, func(column int) bool { return r.someCell(column, IsTick) }):
		return nil
	case r.Machines == nil:
		return r.ask(columns[0], "the ticks under "+r.titles(columns)+" may say where a job can run",
			message.Answer("it runs on one of those machines", "--machines", strings.Join(names, ",")),
			r.option("the plan may leave them out", r.ignoring(columns...)...))
	}
	for i, column := range columns {
		r.Ticks, r.settled[column] = append(r.Ticks, MachineColumn{names[i], column}), true
	}
	r.note("took the ticks under %s as the machines that a job may run on", r.titles(columns))
	return nil
}

// holdsTicks reports whether a column says yes or no. One word for yes is enough, beside one other that is unknown.
func (r *resolver) holdsTicks(column int) bool {
	unknown := ""
	return !r.evidence[column].numeric() && r.allCells(column, func(text string) bool {
		if !IsYesOrNo(text) {
			unknown = cmp.Or(unknown, text)
		}
		return IsYesOrNo(text) || text == unknown
	}) && (unknown == "" || len(unknown) <= 6 && r.someCell(column, func(text string) bool { return IsTick(text) && len(text) > 1 && !strings.EqualFold(text, "ok") }))
}
