package result

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
)

// A key names a field of a summary or a slot. A table has a column for it if its shops have all the features in needs.
type key struct {
	name  string
	needs feature
}

// The fields of a summary. Those before firstAddedToSummary are in every table, and the first tells a batch's results apart.
const (
	summaryResult = iota
	summaryInstance
	summaryCount
	summaryDueDate
	summaryDueFactor
	summaryStatus
	summaryStopReason
	summaryObjective
	summaryBound
	summaryGap
	summaryRelaxed
	summaryMethod
	summaryNodes
	summarySeconds
	summaryVersion
	summaryDueFrom
	summaryDueTo
	summaryDueFactorTo
	summaryTimeUnit
	summaryCurrency
	summaryClockStart
	summaryTimeLimit
	summaryExplanation
	summaryEarliness
	summaryTardiness
	summaryChangeovers
	summaryMoves
	summaryOverrun
	summaryConflict
	summaryFields

	firstAddedToSummary = summaryDueFrom
)

var summaryKeys = [summaryFields]key{
	{name: "result"}, {name: "instance"}, {name: "n"}, {name: "due_date"}, {name: "due_factor"}, {name: "status"},
	{name: "stop_reason"}, {name: "objective"}, {name: "bound"}, {name: "gap"}, {name: "relaxed"}, {name: "method"},
	{name: "nodes"}, {name: "seconds"}, {name: own.VersionKey},
	{"due_from", hasWindow}, {"due_to", hasWindow}, {"due_factor_to", hasWindow},
	{"time_unit", hasUnit}, {"currency", hasCurrency}, {"clock_start", hasClock},
	{"time_limit", hasRules}, {"explanation", mayOverrun},
	{"costs_earliness", hasRules}, {"costs_tardiness", hasRules}, {"costs_changeovers", hasRules}, {"costs_moves", hasRules},
	{"nearest_overrun", mayOverrun}, {"conflict", mayOverrun},
}

// summary returns all that the formats say of a result beside its schedule.
func (r *shown) summary() (f [summaryFields]encode.Field) {
	f[summaryResult], f[summaryInstance], f[summaryCount] = encode.Whole(r.serial), encode.Whole(max(r.Number, 1)), encode.Whole(len(r.Jobs))
	f[summaryDueDate], f[summaryDueFrom], f[summaryDueTo] = r.dueFields(r.shared)
	f[summaryDueFactor], f[summaryDueFactorTo] = optional(r.DueFactor), optional(r.DueFactorTo)
	f[summaryStatus], f[summaryStopReason], f[summaryMethod] = encode.Words(string(r.Status)), encode.Words(r.StopReason), encode.Words(r.Method)
	f[summaryObjective], f[summaryBound] = r.costField(r.Objective), r.costField(r.Bound)
	shortfall, gap := float64(r.Objective-r.Bound), 0.0
	if r.Relaxation != nil {
		f[summaryBound], f[summaryRelaxed] = encode.Inexact(r.Units.FloatCost(*r.Relaxation)), encode.True()
		shortfall = float64(r.Objective) - *r.Relaxation
	}
	if r.Objective > 0 && shortfall > 0 {
		gap = shortfall / float64(r.Objective)
	}
	f[summaryGap], f[summaryNodes] = encode.Inexact(gap), encode.Whole(r.Nodes)
	f[summarySeconds], f[summaryVersion] = encode.Exact(number.New(int64(r.Elapsed), 9)), encode.Whole(r.version)
	f[summaryTimeUnit], f[summaryCurrency] = optionalWords(r.Units.TimeUnit), optionalWords(r.Units.Currency)
	if r.line != nil {
		f[summaryClockStart] = encode.Moment(r.line.Start(), r.line.Dated())
	}
	if r.features&hasRules != 0 {
		r.summariseFactory(&f)
	}
	return f
}

// The fields of a slot.
const (
	slotJob = iota
	slotStart
	slotEnd
	slotEarliness
	slotTardiness
	slotCost
	slotPosition
	slotMachine
	slotStartAt
	slotEndAt
	slotDueAt
	slotOrder
	slotStep
	slotPaused
	slotMoveCost
	slotOverrun
	slotFamily
	slotChangeoverTime
	slotChangeoverCost
	slotChangeoverStart
	slotChangeoverStartAt
	slotAfter
	slotDeadline
	slotPin
	slotDueDate
	slotDueFrom
	slotDueTo
	slotFields

	firstAddedToSlot = slotMachine
)

var slotKeys = [slotFields]key{
	{name: "job"}, {name: "start"}, {name: "end"}, {name: "earliness"}, {name: "tardiness"}, {name: "cost"}, {name: own.PositionKey},
	{"machine", hasMachine}, {"start_at", hasClock}, {"end_at", hasClock}, {"due_at", hasClock},
	{"order", hasSteps}, {"step", hasSteps}, {"paused", hasPauses}, {"move_cost", hasPrevious}, {"overrun", mayOverrun},
	{own.FamilyKey, hasChangeovers}, {"changeover_time", hasChangeovers}, {"changeover_cost", hasChangeovers},
	{"changeover_start", hasChangeovers}, {"changeover_start_at", hasChangeovers | hasClock},
	{own.AfterKey, hasPrecedence}, {own.DeadlineKey, hasDeadlines}, {own.PinKey, hasPins},
	{"due_date", hasOwnDue}, {"due_from", hasOwnDue | hasWindow}, {"due_to", hasOwnDue | hasWindow},
}

// IsKey reports whether a heading is that of a field, and not one of the planner's own.
func IsKey(title string) bool {
	named := func(k key) bool { return k.name == title }
	return slices.ContainsFunc(summaryKeys[:], named) || slices.ContainsFunc(slotKeys[:], named)
}

// fillSlot sets the fields of a slot. Its due date is the job's own or else the shop's.
func (r *shown) fillSlot(f *[slotFields]encode.Field, slot problem.Slot) {
	machine := r.Plan.MachineOf(slot.Job)
	outcome := r.outcome(slot)
	f[slotJob], f[slotPosition] = encode.Words(r.Label(slot.Job)), encode.Whole(slot.Job+1)
	f[slotStart], f[slotEnd] = r.timeField(slot.Start), r.timeField(outcome.End)
	f[slotEarliness], f[slotTardiness], f[slotCost] = r.timeField(outcome.Earliness), r.timeField(outcome.Tardiness), r.costField(outcome.Cost)
	f[slotMachine] = r.machineField(machine)
	f[slotStartAt], f[slotEndAt], f[slotDueAt] = r.clockFields(slot, outcome.End)
	var due *problem.Window
	if r.dated(slot.Job) {
		due = new(r.DueOf(slot.Job))
	}
	f[slotDueDate], f[slotDueFrom], f[slotDueTo] = r.dueFields(due)
	clear(f[slotOrder:slotDueDate])
	if r.features&hasSteps != 0 {
		f[slotOrder], f[slotStep] = optionalWords(r.Steps[slot.Job].Order), optionalWords(r.Steps[slot.Job].Name)
	}
	if r.account != nil {
		r.fillRules(f, slot)
	}
}
