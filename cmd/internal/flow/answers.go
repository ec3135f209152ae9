package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// This file words the answers to questions.

// opening names a subject at the beginning of a sentence.
func (t Task) opening(asked subject) string {
	if t.Jobs[asked.jobs[0]].Name == "" {
		return "Job " + asked.name
	}
	return asked.name
}

// EstimateText says whether an extra cost is proved, and else where the true one lies.
func (t Task) EstimateText(e format.Estimate) string {
	switch {
	case e.Least == e.Most:
		return "proved"
	case e.Most == problem.CostLimit:
		return "not proved: at least " + t.Price(e.Least)
	}
	return fmt.Sprintf("not proved: from %s to %s", t.Price(e.Least, e.Most), t.Price(e.Most, e.Least))
}

// OfferText gives what an earlier date would cost more.
func (t Task) OfferText(offer format.Offer) string {
	switch {
	case offer.Extra.Least == problem.CostLimit:
		return "impossible"
	case offer.Extra.Found == problem.CostLimit:
		return "no plan found"
	}
	return t.Price(offer.Extra.Found)
}

func (s Solved) wordNotLate(answer *format.Explained, now *verify.Account, asked subject) string {
	var end problem.Time
	for _, j := range asked.jobs {
		end = max(end, now.Jobs[j].End)
	}
	return fmt.Sprintf("%s is not late: it ends at %s. That costs nothing extra (%s).", s.opening(asked), s.EndAt(end), s.EstimateText(answer.Extra))
}

func (s Solved) wordNoWay(e solver.Explanation) string {
	if e.Conflict == nil {
		return fmt.Sprintf("The search found no plan that has it on time, and no proof that there is none (%s). One would cost at least %s more.",
			StopCause(e.StopReason), s.Price(e.Extra.Least))
	}
	if j := e.Conflict.Jobs[0]; len(e.Conflict.Jobs) == 1 {
		if end := review.New(e.Factory).EarliestEnds()[j]; end > s.DueOf(j).To {
			return fmt.Sprintf("It cannot be on time (proved): no plan ends it before %s.", s.EndAt(end))
		}
	}
	return "It cannot be on time (proved). " + Solved{Task: s.with(s.Factory, e.Factory), FactoryResult: e.FactoryResult}.ConflictText()
}

func (s Solved) wordPrice(answer *format.Explained, now, then *verify.Account, asked subject) string {
	var saved problem.Cost
	for _, j := range asked.jobs {
		saved += now.Jobs[j].Cost - then.Jobs[j].Cost
	}
	text := fmt.Sprintf("Having it on time costs %s more in all (%s).", s.Price(answer.Extra.Found), s.EstimateText(answer.Extra))
	if saved > 0 {
		text += fmt.Sprintf(" It would save %s itself.", s.Price(saved))
	}
	if payers := answer.Payers; len(payers) > 0 {
		unnamed := !slices.ContainsFunc(s.Jobs, func(job problem.Job) bool { return job.Name != "" })
		text += " Who would pay more: " + listInWords(len(payers), "orders", func(i int) string {
			if unnamed {
				return fmt.Sprintf("job %s (%s)", payers[i].Job, s.Price(payers[i].Extra))
			}
			return fmt.Sprintf("%s (%s)", payers[i].Job, s.Price(payers[i].Extra))
		}) + "."
	}
	if more := then.Costs.Changeovers - now.Costs.Changeovers; more > 0 {
		text += fmt.Sprintf(" Changeovers would cost %s more.", s.Price(more))
	}
	return text
}

func (s Solved) wordPromise(p solver.Promised, asked subject) string {
	switch p.Status {
	case solver.Infeasible:
		return fmt.Sprintf("%s can be given no date: no plan keeps the other jobs' hard deadlines and the fixed starts (proved).", s.opening(asked))
	case solver.Unknown:
		return fmt.Sprintf("%s can be given no date yet: the search found no plan that keeps the other jobs' hard deadlines and the fixed starts.", s.opening(asked))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s can be done by %s ", s.opening(asked), s.EndAt(p.End))
	if p.Unavoidable > 0 {
		fmt.Fprintf(&text, "for the %s that it adds at any date", s.Price(p.Unavoidable))
	} else {
		text.WriteString("at no cost to the others")
	}
	if p.Status == solver.Optimal {
		text.WriteString(" (proved).")
	} else {
		fmt.Fprintf(&text, " (not proved: the earliest such end is no sooner than %s", s.EndAt(p.Bound))
		if p.WithoutBound < p.Without {
			fmt.Fprintf(&text, ", and without it the others cost from %s to %s", s.Price(p.WithoutBound, p.Without), s.Price(p.Without, p.WithoutBound))
		}
		text.WriteString(").")
	}
	if p.End == p.Earliest {
		text.WriteString(" No plan ends it sooner.")
	}
	return text.String()
}
