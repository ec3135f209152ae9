package assemble

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// units says what the numbers of a list are in.
type units struct {
	result  quantity.TimeUnit // of all results; NoTime if nothing states one
	assumed bool              // the lengths state none, so result serves only where nothing needs converting
	// What a bare number is in: a length, a rate, and a time in the file or in a flag.
	bareLength, bareRate, bareTime, bareFlag quantity.TimeUnit
	hasBareRate                              bool
	week                                     quantity.Workweek
	everyHour                                bool                        // penalties and waits count closed hours too
	rates                                    [beta + 1]quantity.TimeUnit // the longest that each field states
}

// passing returns how long a day and a week are in a penalty, a wait or a time from the start.
func (u *units) passing() quantity.Workweek {
	if u.everyHour {
		return quantity.Workweek{}
	}
	return u.week
}

// countEveryHour keeps the results out of days, since a day of work and one of the clock then differ.
func (u *units) countEveryHour() {
	if u.everyHour = true; u.known() && (u.result == quantity.Day || u.result == quantity.Week) {
		u.bareLength, u.result = cmp.Or(u.bareLength, u.result), quantity.Hour
	}
}

func (u *units) known() bool { return u.result != quantity.NoTime && !u.assumed }

// askForUnit returns the question that --unit answers. The cause completes a sentence that begins with a cell.
func askForUnit(cause string) error {
	question := message.Ask(0, cause).Advising("--unit", "; pass --unit min, --unit h, --unit d or --unit s")
	for _, unit := range []quantity.TimeUnit{quantity.Minute, quantity.Hour, quantity.Day, quantity.Second} {
		question.Choices = append(question.Choices, message.Answer(unit.Plural(), "--unit", unit.String()))
	}
	return question
}

// statedUnits returns the units among some entries, without NoTime, and the first entry without one.
func statedUnits(stated map[quantity.TimeUnit]Entry) (named []quantity.TimeUnit, bare Entry, hasBare bool) {
	bare, hasBare = stated[quantity.NoTime]
	return slices.DeleteFunc(slices.Sorted(maps.Keys(stated)), func(u quantity.TimeUnit) bool { return u == quantity.NoTime }), bare, hasBare
}

// chooseUnits settles the unit of the results, and that of every number that states none.
func (d *Draft) chooseUnits() (units, error) {
	named, bare, hasBare := statedUnits(d.stated[length])
	if d.given != quantity.NoTime && (hasBare || len(named) == 0) && !slices.Contains(named, d.given) {
		named = append(named, d.given)
	}
	u := units{bareLength: d.given, week: d.week}
	switch {
	case len(named) == 0:
		return d.assumeUnit(u)
	case len(named) == 1 && d.stated[length][named[0]].Unit != nil && !d.clockLike:
		// A number format only shows a unit. The cells that lack it hold numbers of the same kind.
		u.result, u.bareTime, u.bareLength = named[0], named[0], named[0]
	case hasBare && d.given == quantity.NoTime:
		return u, bare.fault("the length", askForUnit("has no unit, while other lengths are in "+named[0].Plural()))
	case len(named) == 1 && !d.clockLike:
		u.result, u.bareTime = named[0], named[0]
	default:
		u.result, u.bareTime = quantity.Minute, cmp.Or(d.home, d.given)
	}
	u.bareFlag = cmp.Or(u.bareTime, u.result)
	u.bareRate = cmp.Or(d.given, u.bareFlag)
	rates, bare, hasBare := statedUnits(d.stated[alpha])
	u.hasBareRate = hasBare || len(rates) == 0
	switch {
	case !hasBare || d.given != quantity.NoTime:
	case len(rates) > 1 || len(rates) == 1 && rates[0] != u.bareRate:
		return u, bare.fault("the penalty", askForUnit(fmt.Sprintf("does not say for how long, while other penalties count %s and the lengths %s",
			rates[0].Plural(), u.bareRate.Plural())))
	case u.bareTime == quantity.NoTime:
		d.NoteOnce(bare.Line, "took the penalties as for each minute; pass --unit h if they are for each hour")
	}
	return u, nil
}

// assumeUnit takes lengths without a unit to be in the only one that the rest of the list names.
func (d *Draft) assumeUnit(u units) (units, error) {
	rates, _, _ := statedUnits(d.stated[alpha])
	if len(rates) > 1 {
		return u, d.stated[alpha][rates[1]].fault("the penalty", askForUnit(fmt.Sprintf("counts %s and others count %s, while the lengths state no unit",
			rates[1].Plural(), rates[0].Plural())))
	}
	like := "penalties"
	for _, e := range slices.Concat(d.Settings[Due], []Entry{d.due.at(0), d.release.at(0)}) {
		if len(rates) == 0 && !e.Empty() && e.Heading.Time != quantity.NoTime && e.Numeric() && !e.Temporal() {
			rates, like = append(rates, e.Heading.Time), "dates"
		}
	}
	if bare, found := d.stated[length][quantity.NoTime]; found && len(rates) == 1 && bare.Origin != nil && claim.HasUnknownUnit(bare.Title) {
		return u, bare.fault("the length", askForUnit(fmt.Sprintf("stands under %s, whose unit is unknown, while the %s count %s",
			message.Quote(bare.Title), like, rates[0].Plural())))
	}
	if len(rates) == 1 {
		u.result, u.assumed, u.bareTime, u.bareFlag = rates[0], true, rates[0], rates[0]
		d.NoteOnce(0, fmt.Sprintf("the lengths state no unit, so they were taken as %s, like the %s; pass --unit for another", u.result.Plural(), like))
	}
	return u, nil
}

// time converts a length of time to the unit of the results. The error completes a sentence that begins with a cell.
func (u *units) time(value quantity.Fraction, from quantity.TimeUnit) (quantity.Fraction, error) {
	if value.Sign() == 0 || from == u.result {
		return value, nil
	}
	if !u.known() {
		return value, askForUnit("needs the unit of the lengths, which state none")
	}
	if from == quantity.NoTime {
		return value, askForUnit("has no unit, and the lengths have no single one")
	}
	return quantity.Quantity{Value: value, Unit: quantity.Unit{Time: from}}.Length(u.result, u.passing())
}

// rate returns what the penalties of a field were stated for.
func (u *units) rate(f field) scaled.Rate {
	per := cmp.Or(u.rates[f], u.bareRate)
	length, err := u.passing().Ratio(per, u.result)
	if err != nil || per == u.result || per == quantity.NoTime {
		return scaled.Rate{}
	}
	return scaled.Rate{Per: per.String(), Num: length.Num(), Den: length.Den()}
}

// factor returns what a field's numbers in a unit are multiplied by.
func (u *units) factor(f field, unit quantity.TimeUnit) (quantity.Fraction, error) {
	if f == length {
		return u.week.Ratio(cmp.Or(unit, u.bareLength), u.result)
	}
	ratio, err := u.passing().Ratio(cmp.Or(unit, u.bareRate), u.result)
	return quantity.Whole(1).Div(ratio), err
}
