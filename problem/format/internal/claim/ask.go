package claim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file words the questions about columns, each with the flags that answer it.

func pick(role schema.Role, column int) schema.Pick {
	return schema.Pick{Role: role, Column: column}
}

func (r *resolver) ignoring(columns ...int) (picks []schema.Pick) {
	for _, column := range columns {
		if column != schema.Absent {
			picks = append(picks, pick(schema.None, column))
		}
	}
	return picks
}

// option is the answer that adds some picks to what the user has said already.
func (r *resolver) option(label string, picks ...schema.Pick) message.Choice {
	return message.Answer(label, "--columns", r.Choice.With(r.Table.Titles, picks...))
}

func (r *resolver) ask(column int, cause string, choices ...message.Choice) error {
	return message.Ask(column+1, cause, choices...)
}

func (r *resolver) title(column int) string {
	if strings.TrimSpace(r.Table.Titles[column]) == "" {
		return fmt.Sprint("number ", column+1)
	}
	return message.Quote(r.Table.Titles[column])
}

func (r *resolver) titles(columns []int) string {
	titles := make([]string, len(columns))
	for i, column := range columns {
		titles[i] = r.Table.Titles[column]
	}
	return message.QuoteAll(titles)
}

// meaningOf says in a planner's words what a column with a role holds.
func meaningOf(role schema.Role) string {
	return "the " + role.Field().Meaning
}

// mostChoices keeps a question short, however wide the table.
const mostChoices = 8

// options has an answer for each column that could have a role.
func (r *resolver) options(role schema.Role, what string, columns []int) (choices []message.Choice) {
	for _, column := range columns[:min(len(columns), mostChoices)] {
		choices = append(choices, r.option(r.title(column)+" is "+what, pick(role, column)))
	}
	return choices
}

func (r *resolver) askWhich(role schema.Role, rivals []int) error {
	choices := r.options(role, meaningOf(role), rivals)
	if machines := r.filter(rivals, func(c Claim) bool { return c.on != "" }); len(machines) == len(rivals) && r.distinctMachines(rivals) {
		var picks []schema.Pick
		for _, column := range rivals {
			picks = append(picks, schema.Pick{Role: schema.Length, Machine: r.claims[column].on, Column: column})
		}
		choices = r.machinesOrOne(picks, rivals)
	}
	if role == schema.Due && len(rivals) == 2 && !r.Has(schema.HardDeadline) && r.speaks(rivals[1], " deadline frist limite ") {
		choices = append(choices, r.option("the second is a hard deadline", pick(role, rivals[0]), pick(schema.HardDeadline, rivals[1])))
	}
	if parts := []schema.Role{schema.Length, schema.Setup, schema.Cleanup}; role == schema.Length && len(rivals) <= len(parts) &&
		(r.claims[rivals[0]].Fit == schema.Hint || r.Units[rivals[0]].Time != r.Units[rivals[1]].Time) && r.candidates(schema.Setup) == nil {
		var picks []schema.Pick
		for i, column := range rivals {
			picks = append(picks, pick(parts[i], column))
		}
		choices = slices.Insert(choices, min(1, len(choices)), r.option("they add up on one machine", picks...))
	}
	if count := r.firstOf(schema.Quantity); role == schema.Length && count != schema.Absent && len(rivals) == 2 && r.claims[rivals[0]].Fit == schema.Hint && r.candidates(schema.Setup) == nil {
		piece, setup := rivals[0], rivals[1]
		if r.secondsIn(piece) > r.secondsIn(setup) {
			piece, setup = setup, piece
		}
		if r.secondsIn(piece) < shortJob*float64(len(r.Rows)) {
			choices = slices.Insert(choices, 0, r.option(fmt.Sprintf("%s is for each of %s, and the other is a set-up", r.title(piece), r.title(count)),
				pick(schema.Piece, piece), pick(schema.Setup, setup)))
		}
	}
	cause := fmt.Sprintf("both %s and %s could be %s", r.title(rivals[0]), r.title(rivals[1]), meaningOf(role))
	if IsTime(role) && r.claims[rivals[0]].Fit != schema.Clear && r.claims[rivals[0]].on != "" {
		cause += ", and if a job goes through several of these steps, each needs a row of its own"
	}
	return r.ask(rivals[1], cause, choices...)
}

// machinesOrOne offers a length for each machine, and then each column that has no gaps as the length of all jobs.
func (r *resolver) machinesOrOne(machines []schema.Pick, columns []int) []message.Choice {
	full := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return r.evidence[column].filled < len(r.Rows) })
	return append([]message.Choice{r.option("each is the length on one machine, and a job needs only one of them", machines...)}, r.options(schema.Length, "the length", full)...)
}

// spareNumbers returns the unused columns that hold numbers, or may do so, and claim no other role.
func (r *resolver) spareNumbers(except ...int) []int {
	return slices.DeleteFunc(r.unused(), func(column int) bool {
		role := r.claims[column].Role
		taken := role.Field().Rule || role == schema.Priority || role.Field().Kind == schema.Amount && role != schema.Speed ||
			slices.Contains([]schema.Role{schema.Due, schema.DueFrom, schema.DueTo, schema.Setup, schema.Cleanup}, role)
		return slices.Contains(except, column) || taken ||
			!r.evidence[column].numeric() && r.evidence[column].filled > 0 || r.empty(column)
	})
}

// spareCounts are the spareNumbers that could be a quantity, which money and stock cannot.
func (r *resolver) spareCounts(except ...int) []int {
	return slices.DeleteFunc(r.spareNumbers(except...), func(column int) bool {
		return cmp.Or(r.claims[column].Unit.Currency, r.evidence[column].unit.Currency) != "" || Priced(r.Table.Titles[column]) ||
			r.speaks(column, vocab.Worth) && !r.speaks(column, " total net gross amount ") || HazardOf(r.Table.Titles[column]) == Stock
	})
}

// likeliest sorts columns by how many signs speak for them. One that numbers the rows comes last.
func (r *resolver) likeliest(columns []int, signs func(column int) []bool) []int {
	count := func(column int) int {
		return len(slices.DeleteFunc(append(signs(column), !r.evidence[column].counting), func(holds bool) bool { return !holds }))
	}
	slices.SortStableFunc(columns, func(a, b int) int { return count(b) - count(a) })
	return columns
}

func (r *resolver) askForLength() error {
	cause := fmt.Sprintf("no %s gives the length, which is the time that a job takes", r.Noun)
	spare := r.likeliest(slices.DeleteFunc(r.spareNumbers(), func(column int) bool {
		return r.claims[column].Unit.IsRate() || r.speaks(column, vocab.Sale+vocab.Worth+vocab.Identifier) || HazardOf(r.Table.Titles[column]) == Stock
	}), func(column int) []bool {
		return []bool{r.Units[column].IsLength() || r.evidence[column].unit.IsLength()}
	})
	choices := r.options(schema.Length, "the length", spare)
	var machines []schema.Pick
	for _, column := range spare {
		if name, _ := quantity.InHeading(r.Table.Titles[column]); LooksLikeMachine(name) {
			machines = append(machines, schema.Pick{Role: schema.Length, Machine: name, Column: column})
		}
	}
	if len(machines) > 1 {
		choices = r.machinesOrOne(machines, spare)
	}
	if len(choices) == 0 {
		return errors.New(cause + `; add one headed "duration"`)
	}
	return r.ask(schema.Absent, cause+`, so add one headed "duration" unless it is there under another name`, choices...)
}

func (r *resolver) askForQuantity(piece int) error {
	choices := r.options(schema.Quantity, "the number of pieces", r.spareCounts(piece))
	if r.claims[piece].Role != schema.Speed && !r.settled[piece] {
		choices = append(choices, r.option("each job is one piece", pick(schema.Length, piece)))
	}
	return r.ask(piece, fmt.Sprintf("no %s gives the length: %s is for each piece, and none gives the quantity", r.Noun, r.title(piece)), choices...)
}

func (r *resolver) askForPenalty(role schema.Role, side, flag string) error {
	spare := slices.DeleteFunc(r.spareNumbers(), func(column int) bool {
		unit := r.claims[column].Unit
		return r.evidence[column].unit.IsLength() || unit.Other != "" && unit.Other != "%" && unit.Currency == "" && unit.Per == quantity.NoTime
	})
	choices := r.options(role, "the "+side+" penalty", r.likeliest(spare, func(column int) []bool {
		return []bool{r.Units[column].Per != quantity.NoTime, r.claims[column].priced}
	}))
	choices = append(choices, message.Answer(side+" costs nothing", flag, "0"))
	question := message.Ask(0, fmt.Sprintf("no %s gives the %s penalty", r.Noun, side), choices...)
	question.Setting = flag
	return question
}

func (r *resolver) askAboutWeights(priced []int) error {
	first := priced[0]
	lateOnly := r.option(r.title(first)+" is the cost of being late, and early is free", pick(schema.Beta, first))
	lateOnly.Flags = append(lateOnly.Flags, "--early-cost", "0")
	choices := []message.Choice{lateOnly, r.option("it is the cost of being early or late", pick(schema.Penalty, first))}
	cause := fmt.Sprintf("the %s %s may be a penalty", r.Noun, r.title(first))
	if r.evidence[first].wordy() {
		cause += ", with 1 for low, 2 for medium, 3 for high and 4 for urgent"
	}
	if len(priced) > 1 {
		second := priced[1]
		cause = fmt.Sprintf("each of the %ss %s may be a penalty", r.Noun, r.titles(priced))
		both := func(early, late int) message.Choice {
			return r.option(fmt.Sprintf("%s is for early and %s for late", r.title(early), r.title(late)), pick(schema.Alpha, early), pick(schema.Beta, late))
		}
		choices = []message.Choice{both(first, second), both(second, first), lateOnly}
	}
	return r.ask(first, cause, append(choices, r.option("every penalty is 1", r.ignoring(priced...)...))...)
}
