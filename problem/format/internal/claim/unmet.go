package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file stops at columns that ask for something that a shop cannot hold, since a plan without it may be of no use.

const noSequence = "says that some jobs must follow others, and cddsolve plans each job on its own"

func (r *resolver) checkUnmet() error {
	for _, column := range r.unused() {
		if r.Noun != "column" || r.settled[column] || !r.someCell(column, saysSomething) {
			continue
		}
		h := phrase{words: schema.AllWords(r.Table.Titles[column])}
		timed := r.Units[column].IsLength() || r.evidence[column].unit.IsLength()
		ask := func(cause string) error {
			return r.ask(column, r.title(column)+" "+cause, r.option("the plan may leave that out", r.ignoring(column)...))
		}
		switch numeric := r.evidence[column].numeric(); {
		case h.hasStem(vocab.SequenceStems), h.has(vocab.Step) && h.only(vocab.Step+vocab.Identifier) && r.namesRepeat():
			return ask(noSequence)
		case numeric && (h.has(" grace karenz karenzzeit ") || timed && h.hasStem(" toleran ")):
			return ask(`moves the due date, so add it to that, or give the columns "due from" and "due to"`)
		case numeric && (r.Has(schema.Piece) || r.Has(schema.Speed)) && (h.hasStem(vocab.OutputStems) || h.has(" per ") && h.has(" cycle shot stroke ")):
			return ask(`changes how long the pieces take, so work the whole time out in a column "duration"`)
		case timed && h.has(vocab.Rest) && h.only(vocab.Rest+vocab.Length+vocab.LengthQualifiers+" h min ") && r.Has(schema.Length) && !r.settled[r.Layout[schema.Length]]:
			return r.askWhich(schema.Length, []int{r.Layout[schema.Length], column})
		}
	}
	return r.checkLumpSums()
}

func saysSomething(text string) bool {
	return !among(schema.Key(text), " none no na keine 0 ") && schema.Key(text) != ""
}

func (r *resolver) namesRepeat() bool {
	seen := map[string]bool{}
	for i := range r.Rows {
		name := r.Rows[i].At(r.Layout[schema.Name]).Text
		if seen[name] && name != "" {
			return true
		}
		seen[name] = true
	}
	return false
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
