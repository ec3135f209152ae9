package result

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// A feature is something about a shop that adds fields to its results. A plain shop in bare numbers has none.
type feature uint16

const (
	hasMachine feature = 1 << iota
	hasOwnDue
	hasWindow
	hasUnit
	hasCurrency
	hasClock

	hasSteps
	hasRules
	hasPauses
	hasChangeovers
	hasDeadlines
	hasPins
	mayOverrun
	hasPrecedence
	hasPrevious
)

// view is a shop as results show it.
type view struct {
	scaled.Shop
	features   feature
	version    int
	shared     *problem.Window // the due window that the summary states; nil if every job has its own
	line       *scaled.Timeline
	time, cost *encode.Look
}

func viewOf(shop *scaled.Shop) *view {
	v := &view{Shop: *shop, version: own.Version, line: shop.Units.Timeline()}
	due, common := shop.CommonDue()
	if common {
		v.shared = &due
	} else if shop.SharesDue() {
		v.shared = &shop.Due
	}
	_, plain := shop.Plain()
	rules := shop.UsedRules()
	plain = plain && rules == 0
	for f, has := range map[feature]bool{
		hasMachine: !plain || len(shop.MachineNames) > 0,
		hasOwnDue:  !common,
		hasWindow: v.shared != nil && isWindow(*v.shared) ||
			slices.ContainsFunc(shop.Terms, func(t problem.Terms) bool { return t.Due != nil && isWindow(*t.Due) }),
		hasUnit: shop.Units.TimeUnit != "", hasCurrency: shop.Units.Currency != "", hasClock: v.line != nil,
		hasSteps: len(shop.Steps) > 0, hasRules: rules != 0, hasPauses: rules.Has(problem.Pauses), hasChangeovers: rules.Has(problem.Changeovers),
		hasDeadlines: rules.Has(problem.Deadlines), hasPins: rules.Has(problem.Pins), mayOverrun: rules.Has(problem.Deadlines | problem.Pins),
		hasPrecedence: rules.Has(problem.Precedence), hasPrevious: rules.Has(problem.PreviousPlan),
	} {
		if has {
			v.features |= f
		}
	}
	// A reader of format 1 would put all jobs on one machine, take start_at for the start, or hold a rounded number exact.
	if !plain || v.line != nil || shop.Units.Rounds() {
		v.version = own.ShopVersion
	}
	if rules != 0 {
		v.version = own.FactoryVersion
	}
	if v.features != 0 {
		v.time, v.cost = looksOf(shop.Units)
	}
	return v
}

func (v *view) dated(j int) bool {
	return v.features&hasRules == 0 || !v.Makespan && scaled.Dated(&v.Shop.Shop, j)
}

func isWindow(w problem.Window) bool { return w.From != w.To }

func (v *view) timeField(t problem.Time) encode.Field {
	return encode.Exact(v.Units.Time(t)).In(v.time)
}

func (v *view) costField(c problem.Cost) encode.Field {
	return encode.Exact(v.Units.Cost(c)).In(v.cost)
}

// dueFields returns a due date, or else the two ends of a window.
func (v *view) dueFields(due *problem.Window) (date, from, to encode.Field) {
	switch {
	case due == nil:
	case isWindow(*due):
		from, to = v.timeField(due.From), v.timeField(due.To)
	default:
		date = v.timeField(due.From)
	}
	return date, from, to
}

func (v *view) machineField(m problem.Machine) encode.Field {
	switch {
	case v.features&hasMachine == 0:
		return encode.Field{}
	case int(m) < len(v.MachineNames) && v.MachineNames[m] != "":
		return encode.Words(v.MachineNames[m])
	}
	return encode.Whole(int(m) + 1)
}

// clockFields returns when a job starts, ends and is due by the clock.
func (v *view) clockFields(slot problem.Slot, end problem.Time) (startAt, endAt, dueAt encode.Field) {
	if v.line == nil {
		return startAt, endAt, dueAt
	}
	if from, to, ok := v.line.Run(slot.Start, end); ok {
		startAt, endAt = encode.Moment(from, v.line.Dated()), encode.Moment(to, v.line.Dated())
	}
	if due, ok := v.line.DueAt(v.DueOf(slot.Job).To); ok && v.dated(slot.Job) {
		dueAt = encode.Moment(due, v.line.Dated())
	}
	return startAt, endAt, dueAt
}

func optional(value *number.Value) encode.Field {
	if value == nil {
		return encode.Field{}
	}
	return encode.Exact(*value)
}

func optionalWords(text string) encode.Field {
	if text == "" {
		return encode.Field{}
	}
	return encode.Words(text)
}
