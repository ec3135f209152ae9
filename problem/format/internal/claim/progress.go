package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads how far a job has come, and how much it matters.

// State is what a status says.
type State int

// The states.
const (
	Unknown State = iota
	Open
	Running
	Finished
	Held
)

// StateOf reads a status.
func StateOf(text string) State {
	key := strings.Trim(strings.Join(schema.AllWords(text), ""), "0123456789")
	for state, list := range [...]string{Open: vocab.Open, Running: vocab.Running, Finished: vocab.Finished, Held: vocab.Held} {
		if among(key, list) || among(schema.Key(text), list) {
			return State(state)
		}
	}
	if IsNothing(table.Cell{Text: text}) {
		return Open
	}
	return Unknown
}

// State returns the status of a row's job.
func (c *Columns) State(row *table.Row) State {
	text := row.At(c.Layout[schema.Status]).Text
	state, known := c.states[text]
	if !known {
		state = StateOf(text)
		c.states[text] = state
	}
	return state
}

// MarksFinished reports whether some column can mark a job as finished.
func (c *Columns) MarksFinished() bool { return c.progress }

// IsFinished reports whether a row is marked as a job that needs no planning.
func (c *Columns) IsFinished(row *table.Row) bool { return c.progress && c.isFinished(row) }

func (c *Columns) isFinished(row *table.Row) bool {
	amount := func(role schema.Role) float64 {
		if !c.Has(role) {
			return 0
		}
		q, _ := quantityOf(row.At(c.Layout[role]))
		if role == schema.PercentDone && c.Shares && q.Unit.Other != "%" {
			return 100 * q.Value.Float()
		}
		return q.Value.Float()
	}
	return slices.ContainsFunc(c.ticked, func(column int) bool {
		done := row.At(column).Text
		return done != "" && (IsTick(done) || StateOf(done) == Finished || StateOf(done) == Held && column == c.Layout[schema.Done])
	}) || c.State(row) == Finished ||
		amount(schema.PercentDone) == 100 || amount(schema.QuantityDone) > 0 && amount(schema.QuantityDone) >= amount(schema.Quantity)
}

// otherStatuses head the status of something other than the job.
const otherStatuses = " payment invoice material drawing design quality approval "

// claimProgress takes ticks under "Done" and words such as "finished" at their word, and numbers under it as pieces.
func (r *resolver) claimProgress(column int) {
	c, e := &r.claims[column], r.evidence[column]
	finished := among(schema.Key(r.Table.Titles[column]), vocab.Finished) || among(strings.TrimPrefix(schema.Key(r.Table.Titles[column]), "is"), vocab.Finished)
	switch {
	case column >= r.Own && !finished || r.empty(column):
	case finished && e.unit.Other == "%":
		c.Role = schema.PercentDone
	case finished && (r.holdsTicks(column) || r.allCells(column, IsYesOrNo) || e.filled == 0):
		c.Role = schema.Done
	case finished && e.numeric() && !r.timeLike(column):
		c.Role, c.Fit = schema.QuantityDone, schema.Vague
	case !r.speaks(column, vocab.Remark+otherStatuses) &&
		r.someCell(column, func(text string) bool { return StateOf(text) == Finished || StateOf(text) == Running }) &&
		r.allCells(column, func(text string) bool { return StateOf(text) != Unknown }):
		c.Role, c.Fit = schema.Status, schema.Hint
	}
}

func (r *resolver) chooseProgress() error {
	r.ticked = r.candidates(schema.Done) // such as "Done" and "Cancelled"
	if r.Has(schema.Done) {
		done := r.Layout[schema.Done]
		if r.ticked = append(r.ticked, done); r.claims[done].Role == schema.Status && !r.Has(schema.Status) {
			r.Layout[schema.Status] = done // it still says which jobs are running
		}
	} else if r.ticked != nil {
		r.Set(schema.Done, r.ticked[0])
	}
	if done := r.Layout[schema.QuantityDone]; done != schema.Absent {
		if err := r.choose(schema.Quantity); err != nil {
			return err
		}
		if !r.Has(schema.Quantity) {
			return r.ask(done, fmt.Sprintf("%s says how much is done, and no %s gives the quantity", r.title(done), r.Noun),
				append(r.options(schema.Quantity, "the quantity", r.spareCounts()), r.option("the lengths are what is left", r.ignoring(done)...))...)
		}
		r.Layout[schema.PercentDone] = schema.Absent
	}
	if column := r.Layout[schema.PercentDone]; column != schema.Absent {
		share := func(text string) float64 { q, _ := quantityOf(table.Cell{Text: text}); return q.Value.Float() }
		r.Shares = r.evidence[column].unit.Other == "" && !r.someCell(column, func(text string) bool { return share(text) > 1 }) &&
			r.someCell(column, func(text string) bool { return share(text) > 0 })
	}
	return r.checkStatus()
}

// checkStatus stops at a status that may mean that a job is not to be planned.
func (r *resolver) checkStatus() error {
	column := r.Layout[schema.Status]
	if column == schema.Absent || r.settled[column] {
		return nil
	}
	var seen, odd []string
	for _, row := range r.allRows() {
		if text := row.At(column).Text; len(seen) < table.TopRows && text != "" && !slices.Contains(seen, text) && !IsSummary(&row) {
			if seen = append(seen, text); StateOf(text) == Unknown || StateOf(text) == Held {
				odd = append(odd, text)
			}
		}
	}
	if odd == nil || len(seen) == 1 && r.evidence[column].filled == len(r.Rows) && StateOf(odd[0]) == Unknown {
		return nil
	}
	cause := fmt.Sprintf("%s has %s, which is none of open, running, finished and cancelled", r.title(column), message.QuoteAll(odd))
	plan := r.option("such jobs are to be planned", pick(schema.Status, column))
	if slices.ContainsFunc(odd, func(text string) bool { return StateOf(text) != Held }) {
		return r.ask(column, cause+`; write "done" for a job that is to be left out`, plan)
	}
	return r.ask(column, cause, plan, r.option("they are to be left out", pick(schema.Done, column)))
}

// Level returns the penalty that stands for a priority in words, from 1 for low to 4 for urgent, and 0 for any other text.
func Level(text string) int {
	key := strings.Trim(strings.TrimSuffix(strings.Join(schema.AllWords(text), ""), "priority"), "0123456789")
	return 1 + slices.IndexFunc([]string{vocab.Low + "l ", vocab.Medium + "m n ", vocab.High + "h ", vocab.Urgent + "u "}, func(words string) bool { return among(key, words) })
}

var rankForm = lazyregexp.New(`(?i)^(?:p(?:rio(?:rity)?)?[ .-]*(\d{1,4})\b.*|#?(\d{1,4})(?:st|nd|rd|th)|([a-f]))$`)

// RankOf returns the rank in a priority such as P1, 2nd or C, and whether it has that form.
func RankOf(text string) (int64, bool) {
	parts := rankForm.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, false
	}
	if parts[3] != "" {
		return int64(parts[3][0]|0x20-'a') + 1, true
	}
	return number.Whole(parts[1] + parts[2])
}

// choosePriority makes a priority the late cost, and settles whether its numbers are ranks.
func (r *resolver) choosePriority() error {
	if err := r.choose(schema.Priority); err != nil {
		return err
	}
	column := r.Layout[schema.Priority]
	isRank := func(text string) bool { _, ok := RankOf(text); return ok }
	switch way := cmp.Or(r.Priority, wayInHeading(r.Table.Titles[column])); {
	case r.holdsTicks(column):
		r.Rushed = true
		r.note("with no costs given, a yes under %s makes the late cost 4, and it is 1 for the others. Early is free", r.title(column))
		return nil
	case r.someCell(column, isRank):
		r.Ranks = true
	case r.someCell(column, func(text string) bool { return Level(text) > 0 }):
		r.note("with no costs given, %s is the late cost: 1 for low, 2 for medium, 3 for high and 4 for urgent. Early is free", r.title(column))
		return nil
	case way != "":
		r.Ranks = way == "rank"
	case !r.evidence[column].numeric():
		return r.ask(column, r.title(column)+" holds neither numbers nor words such as low, medium, high and urgent", r.option("every penalty is 1", r.ignoring(column)...))
	default:
		return r.ask(column, "the numbers under "+r.title(column)+" could be ranks or weights",
			message.Answer("1 is the most urgent", "--priority", "rank"), message.Answer("a higher number is more urgent", "--priority", "weight"),
			r.option("every penalty is 1", r.ignoring(column)...))
	}
	if r.Ranks {
		r.note("with no costs given, the ranks under %s are the late cost: the last rank costs 1, and each before it 1 more. Early is free", r.title(column))
	} else {
		r.note("with no costs given, %s is the late cost. Early is free", r.title(column))
	}
	return nil
}

// wayInHeading returns "rank" for a heading such as "Priority (1 = highest)", "weight" for "5 = highest", and else "".
func wayInHeading(title string) string {
	words, ways := schema.AllWords(title), map[bool]string{true: "rank", false: "weight"}
	words = slices.DeleteFunc(words, func(word string) bool { return among(word, " is the ist die la le plus mais mas piu ") })
	for _, gap := range []int{1, -1} {
		for i, word := range words {
			if n, digits := number.Whole(word); digits && i+gap >= 0 && i+gap < len(words) && among(words[i+gap], vocab.Highest+vocab.Lowest) {
				return ways[(n <= 1) == among(words[i+gap], vocab.Highest)]
			}
		}
	}
	for _, word := range words {
		if among(word, vocab.Greater+"rank rang ranking lower smaller ") {
			return ways[!among(word, vocab.Greater)]
		}
	}
	return ""
}
