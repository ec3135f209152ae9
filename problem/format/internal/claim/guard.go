package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file is the guard: it stops at a column that would change the plan and is not used.

// Hazard is something that cddsolve cannot plan.
type Hazard int

// The hazards.
const (
	NoHazard Hazard = iota
	Shared
	Stock
	LongestWait
	Overlap
	Route
)

// String completes a sentence that begins with a heading.
func (h Hazard) String() string {
	return [...]string{
		Shared:      "names tools or people that jobs share, and the plan may need one of them on two machines at once",
		Stock:       "is about stock, and the plan would start jobs whether or not their material is there",
		LongestWait: "limits the time between steps, and the plan may let a step wait for longer",
		Overlap:     "lets steps overlap, and the plan starts each only when the one before has ended",
		Route:       "lays a routing across the columns, which the plan would not follow; give each step a row, or a table of routings",
	}[h]
}

var numberedStep = lazyregexp.New(`(?i)(?:^|[^\pL])(?:op|operation|step|stage|vorgang|schritt|ag|etape|fase|paso)[ _.#-]*\d`)

// HazardOf returns what a heading speaks of.
func HazardOf(title string) Hazard {
	h := phrase{words: schema.AllWords(title)}
	switch {
	case hasPrice(h.words) || h.has(" comment comments note notes remark remarks "):
	case h.hasStem(vocab.OverlapStems):
		return Overlap
	case h.hasStem(vocab.ShelfStems), h.has(vocab.Longest) && (hasStem(h.words, vocab.WaitStems) || h.has(" lag gap delay queue hold holding between idle ")):
		return LongestWait
	case h.hasStem(vocab.StockStems), h.has(" hand ") && h.has(" on "), h.has(vocab.Stock) && !h.has(vocab.Identifier+"size type "):
		return Stock
	case hasStem(h.words, vocab.ToolStems+vocab.CrewStems) || h.has(" labour labor people ") || len(h.words) > 0 && h.words[0] == "die" && h.only(vocab.Identifier+"die "):
		return Shared
	case numberedStep.MatchString(title), len(h.words) == 1 && h.has(vocab.Route):
		return Route
	}
	return NoHazard
}

var routeSigns = lazyregexp.New(`\pL.*(?:>|→|➔).*\pL|^\[\s*[\[{]`)

// binds reports whether a column's hazard could change the plan.
func (r *resolver) binds(column int, hazard Hazard) bool {
	switch hazard {
	case Shared:
		return !r.timeLike(column) && r.sharedAtOnce(column)
	case Stock:
		return !r.evidence[column].wordy() || r.holdsTicks(column) // and not a printer's kind of paper
	case LongestWait, Overlap:
		return r.Sequenced()
	case Route:
		return numberedStep.MatchString(r.Table.Titles[column]) ||
			!r.Routed && r.someCell(column, func(text string) bool {
				return routeSigns.MatchString(text) || len(NamesIn(text, func(string) bool { return false })) > 1
			})
	}
	return hazard != NoHazard
}

// sharedAtOnce reports whether two jobs that have the same value in a column could run on two machines.
func (r *resolver) sharedAtOnce(column int) bool {
	several := r.Several || len(r.OnMachines)+len(r.Ticks) > 1 || r.Has(schema.Machine) && (r.Noun != "column" || GroupingOf(r.allRows(), schema.Absent, r.Layout[schema.Machine]).Varies ||
		r.someCell(r.Layout[schema.Machine], func(text string) bool { return strings.ContainsAny(text, ",;|/") }))
	if !several || r.Noun != "column" || r.evidence[column].numeric() && !r.speaks(column, vocab.Identifier+"tool mould mold ") {
		return several
	}
	first := map[string]*table.Row{}
	for i, rows := 0, r.allRows(); i < len(rows); i++ {
		machine := rows[i].Name(r.Layout[schema.Machine])
		for _, name := range NamesIn(rows[i].Name(column), func(string) bool { return false }) {
			if other := first[Loosely(name)]; other == nil && saysSomething(name) {
				first[Loosely(name)] = &rows[i]
			} else if other != nil && (machine == "" || machine != other.Name(r.Layout[schema.Machine]) || strings.ContainsAny(machine, ",;|/") || slices.Contains(r.Groups, Loosely(machine))) {
				return true
			}
		}
	}
	return false
}

// guardRoute comes before the length is chosen, since no reading of a routing across the columns could be right.
func (r *resolver) guardRoute() error {
	var across []int
	for column, title := range r.Table.Titles {
		if !r.settled[column] && numberedStep.MatchString(title) && r.evidence[column].filled > 0 {
			across = append(across, column)
		}
	}
	if len(across) < 2 || r.hasTime() || slices.ContainsFunc(r.timeCandidates(), func(column int) bool { return !slices.Contains(across, column) }) {
		return nil
	}
	return r.ask(across[0], fmt.Sprint(r.title(across[0]), " ", Route))
}

func (r *resolver) guard() error {
	for _, column := range r.unused() {
		title, c, numeric := r.Table.Titles[column], r.claims[column], r.evidence[column].numeric()
		hazard := HazardOf(title)
		// One object of JSON says little about the next, and a longest wait of 0 is the strictest.
		if r.settled[column] || !r.someCell(column, saysSomething) && (r.Noun == "column" || hazard == NoHazard) && (hazard != LongestWait || !numeric) {
			continue
		}
		h, timed := phrase{words: schema.AllWords(title)}, r.timeLike(column)
		ask := func(cause string, choices ...message.Choice) error {
			return r.ask(column, r.title(column)+" "+cause, append(choices, r.option("the plan may leave that out", r.ignoring(column)...))...)
		}
		switch counted := r.Has(schema.Piece) || r.Has(schema.Speed) || r.Has(schema.Load); {
		case r.binds(column, hazard):
			return ask(hazard.String())
		case c.Role == schema.Machine && r.Routed && column < r.Own && (c.Fit == schema.Clear || !numeric):
			return ask("names a machine for the whole order, and the routings name one for each step")
		case h.has(" deadline frist prazo plazo scadenza echeance limite latest spatestens ") && !r.evidence[column].wordy() && r.evidence[column].filled < len(r.Rows) && !r.Has(schema.HardDeadline):
			return ask("gives some jobs a second date", r.option("they must end by then", pick(schema.HardDeadline, column)))
		case c.Role == schema.After || c.Role == schema.Before:
			return ask("names more jobs that must keep an order; list them all in one " + r.Noun)
		case numeric && (h.has(" grace karenz karenzzeit ") || timed && h.hasStem(" toleran ")):
			return ask(`moves the due date, so add it to that, or give the columns "due from" and "due to"`)
		case numeric && counted && (h.hasStem(vocab.OutputStems+vocab.CavityStems+"reject waste rebut merma scarto ") && !c.priced && (column < r.Own || !h.has(" copies ")) || h.has(" per ") && h.has(" cycle shot stroke ")):
			var choices []message.Choice
			if r.timesCycles() && (h.hasStem(vocab.CavityStems) || h.has(" per ")) {
				choices = append(choices, r.forEachCycle(column))
			}
			return ask(`changes how long the pieces take, so work the whole time out in a column "duration"`, choices...)
		case timed && h.has(vocab.Rest) && h.only(vocab.Rest+vocab.Length+vocab.LengthQualifiers+" h min ") && r.Has(schema.Length) && !r.settled[r.Layout[schema.Length]]:
			return r.askWhich(schema.Length, []int{r.Layout[schema.Length], column})
		case counted && c.Role == schema.Quantity && (h.has(vocab.Rest+"open left outstanding balance ") || column >= r.Own) && !r.settled[r.Layout[schema.Quantity]] && !r.Has(schema.QuantityDone):
			return r.askWhich(schema.Quantity, []int{r.Layout[schema.Quantity], column})
		case IsTime(c.Role) && c.Role != schema.Length && column >= r.Own && !counted:
			return ask("would give the jobs other lengths than their own", r.option("it counts", pick(c.Role, column)))
		case c.Role == schema.Length && c.Fit == schema.Hint && !c.whole && numeric && timed && r.Sequenced():
			return ask("is a time that the plan does not use", r.option("it is a wait after the step", pick(schema.Wait, column)),
				r.option("it keeps the machine busy too", pick(schema.Cleanup, column)))
		}
	}
	return cmp.Or(r.checkStepsHaveMachines(), r.checkLumpSums())
}

// timesCycles reports whether the time for each piece is that of a cycle, which may make several.
func (r *resolver) timesCycles() bool {
	return r.Has(schema.Piece) && r.speaks(r.Layout[schema.Piece], vocab.Cycle+"shot zykluszeit ")
}

func (r *resolver) forEachCycle(column int) message.Choice {
	return r.option("each cycle makes that many", pick(schema.BatchSize, column))
}

// checkStepsHaveMachines asks about steps that would all run on one machine, while a column tells them apart.
func (r *resolver) checkStepsHaveMachines() error {
	if !r.Routed && !r.Has(schema.Order) || r.Has(schema.Machine) || len(r.OnMachines)+len(r.Ticks) > 0 || r.Counted {
		return nil
	}
	columns := slices.DeleteFunc(append(r.unused(), r.Layout[schema.Operation]), func(column int) bool {
		return column == schema.Absent || !r.evidence[column].wordy() || r.speaks(column, vocab.Remark) || r.settled[column] && column != r.Layout[schema.Operation] ||
			r.Noun == "column" && !GroupingOf(r.Rows, r.Layout[schema.Name], column).Varies
	})
	if len(columns) == 0 {
		return nil
	}
	return r.ask(columns[0], fmt.Sprintf(`no %s is headed "machine", so nothing says where each step runs`, r.Noun),
		append(r.options(schema.Machine, "the machine", columns), message.Answer("all run on one", "--machines", "1"))...)
}

func saysSomething(text string) bool {
	return !among(schema.Key(text), " none no na keine 0 false null ") && schema.Key(text) != ""
}

// checkLumpSums stops at a penalty that is charged once, or only from some delay on.
func (r *resolver) checkLumpSums() error {
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		column := r.Layout[role]
		if column == schema.Absent || r.settled[column] {
			continue
		}
		h, per := phrase{words: schema.AllWords(r.Table.Titles[column])}, r.Units[column].Per
		rest, _ := quantity.InHeading(r.Table.Titles[column])
		counted := slices.ContainsFunc(schema.AllWords(rest), func(word string) bool {
			return word != "1" && len(word) < 3 && strings.Trim(word, "0123456789") == ""
		})
		if per == quantity.NoTime && (h.has(vocab.Lump) || h.has(" one ") && h.has(" off time ")) || per != quantity.NoTime && counted {
			return r.ask(column, r.title(column)+" looks like a sum that is paid once or from some delay on, "+
				"and cddsolve charges the same for each unit of time", r.option("it may be charged like that", r.penaltyPicks()...))
		}
	}
	return nil
}

func (r *resolver) penaltyOf(column int) schema.Role {
	if r.Layout[schema.Alpha] == r.Layout[schema.Beta] {
		return schema.Penalty
	}
	return r.RoleOf(column)
}
