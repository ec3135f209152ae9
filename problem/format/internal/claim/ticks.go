package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file reads columns of ticks: those that say where a job may run, and the one that says that it is done.

// IsTick reports whether a cell says yes.
func IsTick(text string) bool {
	return among(quantity.Fold(strings.TrimSpace(text)), " x ✓ ✔ √ ☑ ✅ 1 y yes ok true ja oui si ")
}

func isTickOrCross(text string) bool {
	return IsTick(text) || among(quantity.Fold(strings.TrimSpace(text)), vocab.YesOrNo+"0 - – ✗ ☐ ")
}

// isDone reports whether a cell in the column with the role Done takes its job out of the plan.
func isDone(text string) bool { return IsTick(text) || among(schema.Key(text), vocab.Finished) }

func looksLikeMachine(title string) bool {
	return numberedMachine.MatchString(title) || namesMachine(title) || among(schema.Key(title), vocab.Tool+vocab.Equipment)
}

// chooseTicks takes the columns that are headed by machines and hold only ticks, beside a length for all machines.
func (r *resolver) chooseTicks() error {
	timed := r.Has(schema.Length) || r.Has(schema.Piece) || r.Has(schema.Speed) || len(r.timeCandidates()) > 0
	var columns []int
	var names []string
	for _, column := range r.unused() {
		title := strings.TrimSpace(r.Table.Titles[column])
		declared := slices.ContainsFunc(r.Machines, func(name string) bool { return strings.EqualFold(name, title) })
		if (declared || r.Machines == nil && looksLikeMachine(title)) && !r.settled[column] && !r.someCell(column, func(text string) bool { return !isTickOrCross(text) }) {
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

// noteFinished warns of jobs that an ignored column marks as done.
func (r *resolver) noteFinished() {
	for _, column := range r.unused() {
		ticked := among(schema.Key(r.Table.Titles[column]), vocab.Finished) && !r.evidence[column].numeric()
		var marks []string
		for i := range r.Rows {
			if text := r.Rows[i].At(column).Text; isDone(text) && (ticked || !IsTick(text)) && !slices.Contains(marks, text) {
				marks = append(marks, text)
			}
		}
		if marks != nil && !r.Has(schema.Done) && !r.settled[column] {
			r.note("%s", message.Worded(message.Ask(0, "jobs marked "+message.QuoteAll(marks)+" under "+r.title(column)+" are planned too",
				r.option("they are to be left out", pick(schema.Done, column)))))
			return
		}
	}
}

// Level returns the penalty that stands for a priority in words, from 1 for low to 4 for urgent, and 0 for any other text.
func Level(text string) int {
	return 1 + slices.IndexFunc([]string{vocab.Low, vocab.Medium, vocab.High, vocab.Urgent}, func(words string) bool { return among(schema.Key(text), words) })
}
