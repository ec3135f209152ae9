package report

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// runs yields the lines of a slot: any changeover, and then the job.
func (s schedule) runs(slot problem.Slot) iter.Seq[run] {
	return func(yield func(run) bool) {
		job := s.run(slot)
		if s.account != nil {
			if change := s.account.Jobs[slot.Job].Changeover; change != (verify.Changeover{}) &&
				!yield(run{problem.Slot{Job: slot.Job, Start: change.Start}, problem.Outcome{End: change.End, Cost: change.Cost}, job.machine, true}) {
				return
			}
		}
		yield(job)
	}
}

func (s schedule) name(r run) string {
	if r.changeover {
		return "  changeover"
	}
	return s.Label(r.Job)
}

// only leaves the columns blank in the lines for which a condition fails.
func only(holds func(run) bool, columns []column) []column {
	for i, c := range columns {
		columns[i].cell = func(r run) string {
			if !holds(r) {
				return ""
			}
			return c.cell(r)
		}
	}
	return columns
}

func ofJobs(columns ...column) []column {
	return only(func(r run) bool { return !r.changeover }, columns)
}

func (s schedule) hasDates() bool {
	return s.Rules == 0 || slices.ContainsFunc(s.plan.Schedule, func(slot problem.Slot) bool { return s.Dated(slot.Job) })
}

func (s schedule) ofDatedJobs(columns ...column) []column {
	if !s.hasDates() {
		return nil
	}
	return only(func(r run) bool { return !r.changeover && s.Dated(r.Job) }, columns)
}

// ruleColumns give each job's family and its predecessors, unless the planner's own columns or names show them.
func (s schedule) ruleColumns() (columns []column) {
	const widest = 30
	family := func(r run) string { return string(s.Factory.Family(r.Job)) }
	differs := func(c column) bool {
		return slices.ContainsFunc(s.plan.Schedule, func(slot problem.Slot) bool { return c.cell(run{Slot: slot}) != family(run{Slot: slot}) })
	}
	if s.Rules.Has(problem.Changeovers) && !slices.ContainsFunc(s.particulars(), func(c column) bool { return !differs(c) }) {
		columns = append(columns, column{termtext.Left("Family"), family})
	}
	if s.Rules.Has(problem.Precedence) {
		columns = append(columns, column{termtext.Left("After"), func(r run) string {
			after := s.Factory.Predecessors(r.Job)
			if len(after) > 3 {
				return termtext.Count(len(after), "job")
			}
			return termtext.Truncate(list(len(after), func(i int) string { return s.Label(after[i].Job) }), widest)
		}})
	}
	return columns
}

// remarks are the remark on a job's timing, and what the rules of a factory did to it.
func (s schedule) remarks(r run) string {
	if s.account == nil {
		return s.remark(r)
	}
	var (
		parts []string
		job   = s.account.Jobs[r.Job]
		work  = s.Length(r.Job, r.machine)
	)
	add := func(holds bool, text string) {
		if holds {
			parts = append(parts, text)
		}
	}
	if r.changeover {
		work, parts = job.Changeover.Time, []string{familyName(job.Changeover.From) + " to " + familyName(s.Factory.Family(r.Job))}
	} else {
		_, pinned := s.Factory.Pin(r.Job)
		previous, planned := s.Factory.Previous(r.Job)
		add(s.Dated(r.Job) && s.remark(r) != "" && job.PastDeadline == 0, s.remark(r))
		add(job.PastDeadline > 0, "MISSES its hard deadline by "+s.Span(job.PastDeadline))
		add(job.FromPin > 0, "MISSES its fixed start by "+s.Span(job.FromPin))
		add(pinned && job.FromPin == 0, "fixed")
		add(planned && previous.Machine != r.machine && work > 0, "was on "+s.MachineLabel(previous.Machine))
	}
	add(r.End-r.Start > work, "pauses for "+s.Span(r.End-r.Start-work))
	return strings.Join(parts, ", ")
}

func familyName(family problem.Family) string {
	if family == "" {
		return "no family"
	}
	return string(family)
}

// costParts follows the cost of a factory's plan.
func (s schedule) costParts() string {
	if s.account == nil || s.Planless() || !s.hasDates() && s.account.Costs.Tardiness == s.Objective { // a makespan is no tardiness
		return ""
	}
	costs := s.account.Costs
	text := fmt.Sprintf(" (earliness %s, tardiness %s", s.Price(costs.Earliness), s.Price(costs.Tardiness))
	if s.Rules.Has(problem.Changeovers) {
		text += ", changeovers " + s.Price(costs.Changeovers)
	}
	if s.Rules.Has(problem.PreviousPlan) {
		text += ", moves " + s.Price(costs.Moves)
	}
	return text + ")"
}

// timeLimit follows the time, where the user gave no limit and yet there was one.
func (s schedule) timeLimit() string {
	if !s.LimitedByDefault {
		return ""
	}
	if s.Answers != (flow.Answers{}) {
		return fmt.Sprintf(" (with a question, the default limit is %g s; --time-limit gives more)", s.TimeLimit.Seconds())
	}
	return fmt.Sprintf(" (a factory's default limit is %g s; --time-limit 0 lifts it)", s.TimeLimit.Seconds())
}

func (s schedule) nearest() string {
	if !s.Planless() || s.account == nil {
		return ""
	}
	return fmt.Sprintf("the schedule below misses %s by %s in all", s.Limits(), s.Span(s.account.Overrun))
}

// rules names those of a factory, and sums up the changeovers of its plan.
func (s schedule) rules() string {
	if s.Rules == 0 {
		return ""
	}
	var (
		count int
		total problem.Time
	)
	for j := 0; s.account != nil && j < len(s.Jobs); j++ {
		if change := s.account.Jobs[j].Changeover; change != (verify.Changeover{}) {
			count, total = count+1, total+change.Time
		}
	}
	if count == 0 {
		return s.Rules.String()
	}
	changeovers := problem.Changeovers.String()
	return strings.Replace(s.Rules.String(), changeovers, fmt.Sprintf("%s (%s, %s in all)", changeovers, s.Figure(strconv.Itoa(count)), s.Span(total)), 1)
}
