package claim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file is the part of the guard that goes by cells alone, since no list of headings covers every language. A column
// without a role stops the run if its cells look like a rule, unless its heading is known to be harmless.

func (r *resolver) guardCells() error {
	for _, column := range r.unused() {
		if r.settled[column] || r.Noun != "column" || slices.Contains(r.Keys, column) || HazardOf(r.Table.Titles[column]) != NoHazard ||
			r.speaks(column, vocab.Remark+vocab.Harmless+vocab.Sale+vocab.Worth) {
			continue
		}
		leave := r.option("it changes nothing", r.ignoring(column)...)
		switch title := r.title(column); {
		case r.mayRelease(column):
			return r.ask(column, title+" has dates between the start and the due dates", r.option("no job may start before its date", pick(schema.Release, column)), leave)
		case r.repeatsMachines(column):
			return r.ask(column, title+" names machines too", r.option("a job may also run there", pick(schema.OtherMachines, column)), leave)
		case column >= r.Own:
		case r.mayBeMachines(column):
			return r.ask(column, title+" may say where each job runs", r.option("it names the machine", pick(schema.Machine, column)), leave)
		case r.mayBeCavities(column):
			return r.ask(column, title+" may count the pieces that one cycle makes", r.forEachCycle(column), leave)
		case r.mayBeStatus(column):
			return r.ask(column, title+" says that some jobs are finished, cancelled or on hold", r.option("those are to be left out", pick(schema.Done, column)), leave)
		case r.singlesOut(column) && Level(r.Table.Titles[column]) > 0:
			return r.ask(column, title+" says yes to some jobs and no to others", r.option("those with a yes are urgent", pick(schema.Priority, column)),
				r.option("they must not be late", pick(schema.HardDeadline, column)), leave)
		case r.singlesOut(column):
			doubt := message.Ask(column+1, title+" says yes to some jobs and no to others", r.option("those with a yes are to be left out", pick(schema.Done, column)),
				r.option("they must not be late", pick(schema.HardDeadline, column)), leave)
			doubt.Assumed = 2
			return doubt
		case among(schema.Key(r.Table.Titles[column]), vocab.Finished+vocab.Held) && r.evidence[column].wordy() && !r.holdsTicks(column):
			return r.ask(column, title+" may take some jobs out of the plan, in words that are not understood; write yes or no", leave)
		case r.mayBeDone(column):
			return r.ask(column, title+" counts a part of some jobs' quantity", r.option("that much is done", pick(schema.QuantityDone, column)), leave)
		case r.namesPeople(column) && r.sharedAtOnce(column):
			return r.ask(column, title+" "+Shared.String(), r.option("the plan may leave that out", r.ignoring(column)...))
		}
	}
	return r.checkSmallLengths()
}

// DayOf returns the date in a cell, if it has one with its year.
func DayOf(text string) (clock.Time, bool) {
	moment, err := clock.Parse(text, cmp.Or(clock.Evidence(text), clock.DayFirst))
	if err != nil {
		return 0, false
	}
	return moment.Time()
}

// mayRelease reports whether a column's dates could hold a job back. Those of the past, such as the order's, cannot.
func (r *resolver) mayRelease(column int) bool {
	start, known := DayOf(r.Start)
	if !known || r.evidence[column].moments == 0 || r.Has(schema.Release) || r.claims[column].Role != schema.None ||
		r.speaks(column, vocab.Starting+vocab.Deadline+vocab.Delivery+vocab.Order+"planned scheduled created updated ") {
		return false
	}
	binds, late := 0, 0
	for i := range r.Rows {
		date, dated := DayOf(r.Rows[i].At(column).Text)
		if due, has := DayOf(r.Rows[i].At(max(r.Layout[schema.Due], r.Layout[schema.DueTo])).Text); dated && has && date > due {
			late++
		} else if dated && date > start {
			binds++
		}
	}
	return binds > late && (r.Has(schema.Due) || r.Has(schema.DueTo) || r.Makespan)
}

func (r *resolver) singlesOut(column int) bool {
	return r.holdsTicks(column) && r.someCell(column, IsTick) &&
		slices.ContainsFunc(r.Rows, func(row table.Row) bool { return !IsTick(row.At(column).Text) && !IsSummary(&row) }) &&
		!LooksLikeMachine(r.Table.Titles[column]) && (Level(r.Table.Titles[column]) == 0 || !r.Has(schema.Beta) && !r.LateCost)
}

// mayBeDone recognises counts that never pass the quantity, and that most jobs have none of.
func (r *resolver) mayBeDone(column int) bool {
	count, begun := r.firstOf(schema.Quantity), 0
	if count == schema.Absent || r.Has(schema.QuantityDone) || r.Has(schema.PercentDone) || !r.evidence[column].numeric() || r.claims[column].priced ||
		r.claims[column].Role != schema.None || r.Units[column] != r.Units[count] || r.evidence[column].unit != r.evidence[count].unit {
		return false
	}
	for i := range r.Rows {
		part, _ := quantityOf(r.Rows[i].At(column))
		if whole, _ := quantityOf(r.Rows[i].At(count)); part.Value.Cmp(whole.Value) > 0 {
			return false
		} else if part.Value.Sign() > 0 && 20*part.Value.Float() >= whole.Value.Float() {
			begun++
		} else if part.Value.Sign() > 0 {
			return false
		}
	}
	return begun > 0 && begun < len(r.Rows)
}

// mayBeCavities recognises the 2, 4 and 8 of moulds beside a cycle time.
func (r *resolver) mayBeCavities(column int) bool {
	return r.timesCycles() && !r.Has(schema.BatchSize) && r.claims[column] == Claim{} && !r.speaks(column, vocab.Identifier+vocab.Space+vocab.Sorts) &&
		r.allCells(column, func(text string) bool { return among(text, " 1 2 4 6 8 12 16 24 32 48 64 ") }) && r.someCell(column, func(text string) bool { return text != "1" && text != "2" })
}

// mayBeStatus recognises a column that says "cancelled" or the like in some cells, among words that are not known.
func (r *resolver) mayBeStatus(column int) bool {
	return !r.Has(schema.Status) && r.claims[column].Role == schema.None && !r.speaks(column, otherStatuses) &&
		r.someCell(column, func(text string) bool { return StateOf(text) == Finished || StateOf(text) == Held })
}

func (r *resolver) namesPeople(column int) bool {
	names, others := 0, 0
	for i := range r.Rows {
		if words := schema.Words(r.Rows[i].At(column).Text); len(words) > 0 && among(words[0], vocab.FirstNames) {
			names++
		} else if len(words) > 0 {
			others++
		}
	}
	return r.evidence[column].wordy() && (names > others || r.speaks(column, vocab.Trades))
}

// shortJob is the number of seconds below which a time may well be that of one piece.
const shortJob = 10 * 60.0

// checkSmallLengths asks about a time of a few minutes beside counts of many pieces, unless its heading says that it is the job's.
func (r *resolver) checkSmallLengths() error {
	const many = 10 // pieces
	length := r.Layout[schema.Length]
	if length == schema.Absent || r.settled[length] || r.Noun != "column" || r.claims[length].whole || r.claims[length].noun != "" ||
		!r.timeLike(length) || r.Has(schema.Piece) || r.Has(schema.Load) {
		return nil
	}
	short := shortJob
	if r.claims[length].Fit != schema.Hint && length < r.Own {
		short = 60 // a plain "Duration" is more likely the job's
	}
	most := func(column int, holds func(float64) bool) bool {
		return 2*len(slices.DeleteFunc(slices.Clone(r.Rows), func(row table.Row) bool { value, ok := r.seconds(&row, column); return !ok || !holds(value) })) > len(r.Rows)
	}
	counts := slices.DeleteFunc(r.unused(), func(column int) bool {
		c := r.claims[column]
		return r.settled[column] || c.Role != schema.Quantity && (c.Role != schema.None || c.Unit != quantity.Unit{} && !isMeasure(r.Table.Titles[column]) || c.priced || r.evidence[column].counting ||
			r.speaks(column, vocab.Harmless+vocab.Sale+vocab.Worth+vocab.Identifier+vocab.Space)) || !r.evidence[column].numeric() || !most(column, func(count float64) bool { return count >= many })
	})
	if len(counts) == 0 || !most(length, func(seconds float64) bool { return seconds < short }) {
		return nil
	}
	count := counts[max(slices.IndexFunc(counts, func(column int) bool { return r.claims[column].Role == schema.Quantity }), 0)]
	return r.ask(length, fmt.Sprintf("beside %s, %s could be for each piece or for the whole job", r.title(count), r.title(length)),
		r.option("it is for each piece", pick(schema.Piece, length), pick(schema.Quantity, count)), r.option("it is for the whole job", r.ignoring(counts...)...))
}

// isMeasure reports whether a heading is no more than a unit that goods are counted in, such as "Litres" or "Total kg".
func isMeasure(title string) bool {
	rest, unit := quantity.InHeading(title)
	words := phrase{words: schema.Words(rest)}
	return unit == quantity.Unit{Other: unit.Other, Pieces: unit.Pieces, MayBeMetres: unit.MayBeMetres} && unit.Other != "%" && (rest == title || words.only(vocab.Total+vocab.Order+vocab.Loads))
}
