package result

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/verify"
)

func (r *Result) hasPlan() bool { return r.Status != own.Infeasible && r.Status != own.Unknown }

// checkFactory returns the account of the plan, or of the nearest to one if there is any.
func (r *Result) checkFactory() (*verify.Account, error) {
	factory := r.Shop.Factory()
	if err := factory.Validate(); err != nil {
		return nil, err
	}
	switch {
	case r.hasPlan():
		if err := r.checkClaims(); err != nil {
			return nil, err
		}
	case !factory.Rules().Has(problem.Deadlines | problem.Pins):
		return nil, fmt.Errorf("it is %s, though without deadlines and pins a plan exists", r.Status)
	case slices.ContainsFunc(r.Conflict, func(j int) bool { return j < 0 || j >= len(r.Shop.Jobs) }):
		return nil, errors.New("its conflict has a job that does not exist")
	case len(r.Plan.Schedule) == 0:
		return nil, nil
	}
	account, err := verify.NewFactoryChecker(factory).Account(r.Plan)
	switch {
	case err != nil:
	case r.hasPlan() != (account.Overrun == 0):
		err = fmt.Errorf("it is %s, and its schedule misses the deadlines and pins by %d", r.Status, account.Overrun)
	case r.hasPlan() && account.Costs.Total() != r.Objective:
		err = fmt.Errorf("its schedule costs %d, not %d", account.Costs.Total(), r.Objective)
	}
	return account, err
}

// outcome evaluates a slot. A job without a due date is neither early nor late.
func (r *shown) outcome(slot problem.Slot) problem.Outcome {
	if r.account == nil {
		return r.Outcome(slot, r.Plan.MachineOf(slot.Job))
	}
	outcome := r.account.Jobs[slot.Job].Outcome
	if !r.dated(slot.Job) {
		outcome.Earliness, outcome.Tardiness = 0, 0
	}
	return outcome
}

func (r *shown) summariseFactory(f *[summaryFields]encode.Field) {
	if r.TimeLimit > 0 {
		f[summaryTimeLimit] = encode.Exact(number.New(int64(r.TimeLimit), 9))
	}
	if r.hasPlan() {
		costs := r.account.Costs
		f[summaryEarliness], f[summaryTardiness] = r.costField(costs.Earliness), r.costField(costs.Tardiness)
		f[summaryChangeovers], f[summaryMoves] = r.costField(costs.Changeovers), r.costField(costs.Moves)
		return
	}
	f[summaryObjective], f[summaryGap], f[summaryExplanation] = encode.Field{}, encode.Field{}, optionalWords(r.Explanation)
	if r.account != nil {
		f[summaryOverrun] = r.timeField(r.account.Overrun)
	}
	if r.Status == own.Infeasible {
		f[summaryBound], f[summaryRelaxed] = encode.Field{}, encode.Field{}
		f[summaryConflict] = r.labels(len(r.Conflict), func(i int) int { return r.Conflict[i] })
	}
}

// labels lists jobs in one cell, which stays readable.
func (r *shown) labels(count int, job func(i int) int) encode.Field {
	const most = 20
	var names []string
	for i := range min(count, most) {
		names = append(names, r.Label(job(i)))
	}
	if count > most {
		names = append(names, fmt.Sprintf("and %d more", count-most))
	}
	return optionalWords(strings.Join(names, "; "))
}

// fillRules sets the fields of a slot that the rules of a factory give it.
func (r *shown) fillRules(f *[slotFields]encode.Field, slot problem.Slot) {
	j, job := slot.Job, &r.account.Jobs[slot.Job]
	if paused := job.End - slot.Start - r.Length(j, r.Plan.MachineOf(j)); paused > 0 {
		f[slotPaused] = r.timeField(paused)
	}
	if job.Move > 0 {
		f[slotMoveCost] = r.costField(job.Move)
	}
	if overrun := job.PastDeadline + job.FromPin; overrun > 0 {
		f[slotOverrun] = r.timeField(overrun)
	}
	if change := job.Changeover; change != (verify.Changeover{}) {
		f[slotChangeoverTime], f[slotChangeoverCost], f[slotChangeoverStart] = r.timeField(change.Time), r.costField(change.Cost), r.timeField(change.Start)
		if r.line != nil {
			f[slotChangeoverStartAt] = r.momentField(change.Start, r.line.StartAt)
		}
	}
	after := r.Rules.Predecessors(j)
	f[slotFamily], f[slotAfter] = optionalWords(string(r.Rules.Family(j))), r.labels(len(after), func(i int) int { return after[i].Job })
	if deadline, ok := r.Rules.Deadline(j); ok {
		f[slotDeadline] = r.momentField(deadline, r.line.DueAt)
	}
	if pin, ok := r.Rules.Pin(j); ok {
		f[slotPin] = r.momentField(pin, r.line.StartAt)
	}
}

// momentField gives a time by the clock if there is one.
func (v *view) momentField(t problem.Time, reading func(problem.Time) (clock.Time, bool)) encode.Field {
	if v.line != nil {
		if at, ok := reading(t); ok {
			return encode.Moment(at, v.line.Dated())
		}
	}
	return v.timeField(t)
}
