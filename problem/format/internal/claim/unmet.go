package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// This file stops at columns that ask for something that a shop cannot hold, since a plan without it may be of no use.

const noSequence = "says that some jobs must follow others, and cddsolve plans each job on its own"

func (r *resolver) checkUnmet() error {
	for _, column := range r.unused() {
		if r.Noun != "column" || r.settled[column] || !r.someCell(column, saysSomething) {
			continue
		}
		h := phrase{words: heading.AllWords(r.Table.Titles[column])}
		timed := r.Units[column].IsLength() || r.evidence[column].unit.IsLength()
		ask := func(cause string) error {
			return r.ask(column, r.title(column)+" "+cause, r.option("the plan may leave that out", r.ignoring(column)...))
		}
		switch numeric := r.evidence[column].numeric(); {
		case h.hasStem(sequenceStems), h.has(stepWords) && h.only(stepWords+identifierWords) && r.namesRepeat():
			return ask(noSequence)
		case numeric && (h.has(" grace karenz karenzzeit ") || timed && h.hasStem(" toleran ")):
			return ask(`moves the due date, so add it to that, or give the columns "due from" and "due to"`)
		case numeric && (r.Has(heading.Piece) || r.Has(heading.Speed)) && (h.hasStem(outputStems) || h.has(" per ") && h.has(" cycle shot stroke ")):
			return ask(`changes how long the pieces take, so work the whole time out in a column "duration"`)
		case timed && h.has(restWords) && h.only(restWords+lengthWords+lengthQualifiers+" h min ") && r.Has(heading.Length) && !r.settled[r.Layout[heading.Length]]:
			return r.askWhich(heading.Length, []int{r.Layout[heading.Length], column})
		}
	}
	return r.checkLumpSums()
}

func saysSomething(text string) bool {
	return !among(heading.Key(text), " none no na keine 0 ") && heading.Key(text) != ""
}

func (r *resolver) namesRepeat() bool {
	seen := map[string]bool{}
	for i := range r.Rows {
		name := r.Rows[i].At(r.Layout[heading.Name]).Text
		if seen[name] && name != "" {
			return true
		}
		seen[name] = true
	}
	return false
}

// checkLumpSums stops at a penalty that is charged once, or only from some delay on.
func (r *resolver) checkLumpSums() error {
	for _, role := range []heading.Role{heading.Alpha, heading.Beta} {
		column := r.Layout[role]
		if column == heading.Absent || r.settled[column] {
			continue
		}
		h, per := phrase{words: heading.AllWords(r.Table.Titles[column])}, r.Units[column].Per
		rest, _ := quantity.InHeading(r.Table.Titles[column])
		counted := slices.ContainsFunc(heading.AllWords(rest), func(word string) bool {
			return word != "1" && len(word) < 3 && strings.Trim(word, "0123456789") == ""
		})
		if per == quantity.NoTime && (h.has(lumpWords) || h.has(" one ") && h.has(" off time ")) || per != quantity.NoTime && counted {
			return r.ask(column, r.title(column)+" looks like a sum that is paid once or from some delay on, "+
				"and cddsolve charges the same for each unit of time", r.option("it may be charged like that", r.penaltyPicks()...))
		}
	}
	return nil
}

func (r *resolver) penaltyOf(column int) heading.Role {
	if r.Layout[heading.Alpha] == r.Layout[heading.Beta] {
		return heading.Penalty
	}
	return r.RoleOf(column)
}
