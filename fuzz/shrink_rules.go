package fuzz

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// ruleRemovals take away pauses, changeovers, mounted families and the rules of jobs.
func ruleRemovals(now *sketch.Factory) (edits []edit) {
	withoutRuns(len(now.Pauses), len(now.Pauses), func(from, to int) {
		edits = append(edits, func(s *sketch.Factory) { s.Pauses = slices.Delete(s.Pauses, from, to) })
	})
	withoutRuns(len(now.Changeovers), len(now.Changeovers), func(from, to int) {
		edits = append(edits, func(s *sketch.Factory) { s.Changeovers = slices.Delete(s.Changeovers, from, to) })
	})
	for m, family := range now.Mounted {
		if family != problem.AnyFamily {
			edits = append(edits, func(s *sketch.Factory) { s.Mounted[m] = problem.AnyFamily })
		}
	}
	for _, rule := range []struct {
		has    func(sketch.JobRules) bool
		remove func(*sketch.JobRules)
	}{
		{func(r sketch.JobRules) bool { return len(r.After) > 0 }, func(r *sketch.JobRules) { r.After = r.After[min(len(r.After), 1):] }},
		{func(r sketch.JobRules) bool { return len(r.After) > 1 }, func(r *sketch.JobRules) { r.After = r.After[:min(len(r.After), 1)] }},
		{func(r sketch.JobRules) bool { return r.Deadline != nil }, func(r *sketch.JobRules) { r.Deadline = nil }},
		{func(r sketch.JobRules) bool { return r.Pin != nil }, func(r *sketch.JobRules) { r.Pin = nil }},
		{func(r sketch.JobRules) bool { return r.Previous != nil }, func(r *sketch.JobRules) { r.Previous = nil }},
		{func(r sketch.JobRules) bool { return r.Family != "" }, func(r *sketch.JobRules) { r.Family = "" }},
	} {
		withoutRuns(len(now.Rules), len(now.Rules), func(from, to int) {
			if slices.ContainsFunc(now.Rules[from:to], rule.has) {
				edits = append(edits, func(s *sketch.Factory) {
					for j := from; j < to; j++ {
						rule.remove(&s.Rules[j])
					}
				})
			}
		})
	}
	return edits
}

func ruleLowerings(now *sketch.Factory) []edit {
	edits := lowerings(now.MoveCost, func(s *sketch.Factory, step problem.Weight) { s.MoveCost -= step })
	if len(now.Pauses)+len(now.Changeovers) > maxJobsToLower {
		return edits
	}
	for i, pause := range now.Pauses {
		edits = append(edits, lowerings(pause.From, func(s *sketch.Factory, step problem.Time) { s.Pauses[i].From -= step; s.Pauses[i].To -= step })...)
	}
	for i, t := range now.Times() {
		edits = append(edits, lowerings(*t, func(s *sketch.Factory, step problem.Time) { *s.Times()[i] -= step })...)
	}
	for i, cost := range now.Costs() {
		edits = append(edits, lowerings(*cost, func(s *sketch.Factory, step problem.Cost) { *s.Costs()[i] -= step })...)
	}
	return edits
}
