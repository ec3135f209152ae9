package claim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// checkPenalties refuses to make up a penalty while a column could hold it.
func (r *resolver) checkPenalties() error {
	early, late := r.Has(schema.Alpha) || r.EarlyCost, r.Has(schema.Beta) || r.LateCost
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		if column := r.Layout[role]; column != schema.Absent && !r.settled[column] && r.claims[column].Fit != schema.Clear && r.timed() {
			return r.ask(column, "beside start times, earliness and tardiness could be penalties or a schedule's outcome",
				r.option("they are penalties", pick(role, column), pick(schema.None, r.candidates(schema.Start)[0])),
				r.option("they are no penalties", r.ignoring(r.Layout[schema.Alpha], r.Layout[schema.Beta])...))
		}
	}
	priced := slices.DeleteFunc(r.unused(), func(column int) bool { return !r.claims[column].priced || r.settled[column] })
	priority := r.firstOf(schema.Priority)
	if late && priority != schema.Absent {
		r.Layout[schema.Priority] = schema.Absent
		r.note("%s changes nothing, since costs are given", r.title(priority))
	}
	switch {
	case early && late:
		return r.choosePricedQuantity()
	case !late && priority != schema.Absent && (len(priced) == 0 || r.Has(schema.Priority)):
		return r.choosePriority()
	case early:
		return r.askForPenalty(schema.Beta, "tardiness", "--late-cost")
	case late:
		return r.askForPenalty(schema.Alpha, "earliness", "--early-cost")
	case len(priced) > 0:
		return r.askAboutWeights(priced)
	}
	r.note("no penalties are given, so each is 1")
	return nil
}

// choosePricedQuantity finds the number of pieces for a penalty that is for each piece.
func (r *resolver) choosePricedQuantity() error {
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		column, counts := r.Layout[role], r.candidates(schema.Quantity)
		if column == schema.Absent || !r.Units[column].PerPiece && !r.evidence[column].unit.PerPiece {
			continue
		}
		if !r.Has(schema.Quantity) && len(counts) > 0 && r.Units[column].Per == quantity.NoTime && slices.Contains(schema.AllWords(r.Table.Titles[column]), "unit") {
			return r.ask(column, fmt.Sprintf("%s could be for each piece, or for each unit of time", r.title(column)),
				r.option("it is for each piece", pick(schema.Quantity, counts[0])), r.option("it is for the whole job", r.ignoring(counts...)...))
		}
		if err := cmp.Or(r.choose(schema.Quantity), r.checkCount(column), r.checkNoun(role)); err != nil {
			return err
		}
		if r.Has(schema.Quantity) && (r.Units[column].PerPiece || r.evidence[column].unit.PerPiece) && r.RoleOf(column) == role {
			r.note("multiplied %s by %s", r.title(column), r.title(r.Layout[schema.Quantity]))
		}
	}
	return nil
}

// checkNoun asks before it multiplies a penalty that is "per" a word which nothing shows to be a piece. In several
// languages the same word means "because of".
func (r *resolver) checkNoun(role schema.Role) error {
	column, count := r.Layout[role], r.Layout[schema.Quantity]
	c := r.claims[column]
	_, stated := quantity.InHeading(r.Table.Titles[column])
	switch {
	case stated.PerPiece || c.noun == "" || c.measured || count != schema.Absent && (r.settled[count] || r.counts(count, column)):
	case slices.ContainsFunc(r.Times(), func(time int) bool { return r.claims[time].noun == c.noun }):
	case r.settled[column] || count == schema.Absent:
		r.Units[column].PerPiece = false
	default:
		return r.ask(column, fmt.Sprintf("%s could be for each of %s, or for the whole job", r.title(column), r.title(count)),
			r.option("it is for each piece", pick(schema.Quantity, count)), r.option("it is for the whole job", r.penaltyPicks()...))
	}
	return nil
}

func (r *resolver) penaltyPicks() (picks []schema.Pick) {
	for _, column := range slices.Compact([]int{r.Layout[schema.Alpha], r.Layout[schema.Beta]}) {
		if column != schema.Absent {
			picks = append(picks, pick(r.penaltyOf(column), column))
		}
	}
	return picks
}
