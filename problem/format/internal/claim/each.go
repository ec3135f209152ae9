package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file matches a time, a speed or a penalty that is for each of something with the column that counts that thing.

// each is what a heading's number is for, if it names that in a word of its own.
type each struct {
	noun     string // such as "loaf", "batch" or "kg"
	measured bool   // it is a unit, so only a quantity in the same unit will do
}

// isPiece reports whether the noun is a part of a job. A job is one batch, unless a column counts its batches.
func (e each) isPiece() bool { return e.noun != "" && !among(e.noun, vocab.WholeJob) }

var (
	afterPer  = lazyregexp.New(`(?i)(?:(?:^|[\s_(\[])(?:per|pro|je|par|por)[\s_]+|(?:min|mins|sec|secs|hours|hrs|minutes|seconds|time|\b[hs]|\p{Sc}) ?/ ?)(\pL+)`)
	beforePer = lazyregexp.New(`(?i)(\pL+)(?: ?/|[\s_]per[\s_])`)
)

// findEach reads the "loaf" of "Time per loaf", and moves the "kg" of "min/kg" out of the unit.
func (h *phrase) findEach(title string) {
	if noun, found := strings.CutPrefix(h.unit.Other, "per "); found {
		h.noun, h.unit.Other = noun, ""
		h.measured = h.isPiece()
		h.unit.PerPiece = h.unit.PerPiece || h.measured
		return
	}
	if h.isSpeed() && !h.unit.Pieces {
		if h.each, h.unit.Other = (each{h.unit.Other, h.unit.Other != ""}), ""; !h.measured {
			if match := beforePer.FindStringSubmatch(title); match != nil {
				h.noun = schema.Key(match[1])
			}
		}
		h.unit.Pieces = true
		return
	}
	for _, match := range afterPer.FindAllStringSubmatch(title, -1) {
		noun := schema.Key(match[1])
		if _, isUnit := quantity.ParseUnit(noun); !isUnit && len(noun) > 2 && !among(noun, vocab.Length+vocab.Machine+vocab.NotNouns) &&
			!hasStem([]string{noun}, vocab.EarlyStems+vocab.LateStems) { // "por atraso" is "for delay"
			h.noun = noun
			return
		}
	}
}

func (h *phrase) isSpeed() bool {
	u := h.unit
	return u.Per != quantity.NoTime && u.Currency == "" && (u.Pieces || u.Other != "" && u.Other != "%" || h.has(vocab.Speed))
}

// claimCounts makes "Sheets" the quantity beside "Seconds per sheet", and "Weight (kg)" beside "min/kg".
func (r *resolver) claimCounts() {
	for target := range r.claims {
		of := &r.claims[target]
		if title := r.Table.Titles[target]; of.Role == schema.None && !r.settled[target] && !r.hasTime() && r.timeCandidates() == nil && MayBeSpeed(title) {
			r.claimSpeed(target)
		}
		if of.noun == "" || of.Role == schema.None {
			continue
		}
		for column, title := range r.Table.Titles {
			c := &r.claims[column]
			if (c.Role == schema.None || c.Role == schema.Quantity) && r.evidence[column].numeric() && !hasPrice(schema.Words(title)) && r.counts(column, target) {
				c.Role, c.Fit, c.rank, c.priced = schema.Quantity, schema.Clear, -1, false
				if of.Role == schema.Length {
					of.Role = schema.Piece
				}
				r.Units[target].PerPiece = r.Units[target].PerPiece || of.Role == schema.Alpha || of.Role == schema.Beta || of.Role == schema.Penalty
			}
		}
	}
}

// claimSpeed takes "Cases per hour" as the speed if a column counts cases.
func (r *resolver) claimSpeed(target int) {
	match, before := beforePer.FindStringSubmatch(r.Table.Titles[target]), r.claims[target]
	if match == nil {
		return
	}
	c := &r.claims[target]
	c.Role, c.Fit, c.priced, c.noun = schema.Speed, schema.Hint, false, schema.Key(match[1])
	if !slices.ContainsFunc(r.unused(), func(column int) bool { return r.evidence[column].numeric() && r.counts(column, target) }) {
		*c = before
	}
}

// counts reports whether a column names the very thing that the numbers of another are for.
func (r *resolver) counts(column, target int) bool {
	one := strings.TrimSuffix(r.claims[target].noun, "s")
	forms := " " + one + "s " + one + "es " + strings.TrimSuffix(one, "f") + "ves " + strings.TrimSuffix(one, "y") + "ies "
	if unit := cmp.Or(r.claims[column].Unit.Other, r.evidence[column].unit.Other); unit != "" {
		return unit == one || among(unit, forms)
	}
	title := phrase{words: schema.AllWords(r.Table.Titles[column])}
	return r.claims[column].noun == "" && r.Units[column].Per == quantity.NoTime &&
		(title.has(forms) || title.has(" "+one+" ") && title.has(vocab.Count+vocab.Quantity))
}

// checkCount stops if a column is for each kilogram or the like, and the quantity may be in another unit.
func (r *resolver) checkCount(target int) error {
	count, noun := r.Layout[schema.Quantity], r.claims[target].noun
	switch {
	case count != schema.Absent && !r.settled[count] && noun == "" && r.countsPacks(count):
		return r.ask(count, fmt.Sprintf("%s is for each piece, and %s may count something else", r.title(target), r.title(count)),
			r.option("it counts those pieces", pick(schema.Quantity, count)))
	case !r.claims[target].measured || count != schema.Absent && (r.settled[count] || r.counts(count, target)):
		return nil
	case count == schema.Absent:
		return r.ask(target, fmt.Sprintf("%s is for each %s, and no %s gives the quantity", r.title(target), noun, r.Noun),
			r.options(schema.Quantity, "the quantity", r.spareCounts())...)
	}
	return r.ask(count, fmt.Sprintf("%s is for each %s, and %s is not said to be in that unit", r.title(target), noun, r.title(count)),
		r.option("it is", pick(schema.Quantity, count)))
}

// countsPacks reports whether a quantity is in boxes or the like, by its unit or by a column such as "Pieces per box".
func (r *resolver) countsPacks(count int) bool {
	return cmp.Or(r.claims[count].Unit.Other, r.evidence[count].unit.Other) != "" ||
		slices.ContainsFunc(r.unused(), func(column int) bool { return r.claims[column].noun != "" && r.counts(count, column) })
}

// MayBeSpeed reports whether a heading counts things for each hour, minute or second, as "Bottles per hour" does.
func MayBeSpeed(title string) bool {
	c := Of(title)
	return c.Role == schema.None && c.Unit.Per != quantity.NoTime && c.Unit.Per <= quantity.Hour && c.Unit.Currency == "" &&
		(!Priced(title) || Speaks(title, " run production ")) && !Speaks(title, vocab.Worth+"waste loss ")
}
