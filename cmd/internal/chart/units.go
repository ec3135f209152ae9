package chart

import (
	"math/big"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// Units link the solver's integers to what the user wrote. The zero value shows the integers as they are.
type Units struct {
	// PerTime is how many problem.Time make one of the user's units of time, and PerWeight is how many problem.Weight
	// make one of the user's units of penalty. Zero means 1.
	PerTime, PerWeight int64

	Time     string // such as "min"; empty if unknown
	Currency string // such as "€" or "EUR"; empty if unknown
	Clock    Clock  // nil if times are only numbers
	// EarlyRate and LateRate are what the user's penalties are for. The zero value is one unit of Time.
	EarlyRate, LateRate Rate
}

// Rate is the stretch of time that a penalty is stated for.
type Rate struct {
	Per    string   // such as "h"
	Length *big.Rat // in the user's unit of time
}

// amount is an exact number in the user's units.
type amount = *big.Rat

func (u Units) perTime() *big.Int   { return big.NewInt(max(u.PerTime, 1)) }
func (u Units) perWeight() *big.Int { return big.NewInt(max(u.PerWeight, 1)) }

func (u Units) timeAmount(t problem.Time) amount {
	return new(big.Rat).SetFrac(big.NewInt(int64(t)), u.perTime())
}

// Amount returns a cost in the user's units, exactly.
func (u Units) Amount(c problem.Cost) *big.Rat {
	return new(big.Rat).SetFrac(big.NewInt(int64(c)), new(big.Int).Mul(u.perTime(), u.perWeight()))
}

// grouped says whether numbers get thousands marks. Bare numbers do not, so that they can be searched for.
func (u Units) grouped() bool { return u.Time != "" || u.Currency != "" || u.Clock != nil }

// decimal gives every digit of a finite decimal, and nine places of any other number.
func (u Units) decimal(value amount) string {
	places, finite := value.FloatPrec()
	if !finite {
		places = 9
	}
	text := value.FloatString(places)
	if !u.grouped() {
		return text
	}
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// number gives a time without its unit.
func (u Units) number(t problem.Time) string { return u.decimal(u.timeAmount(t)) }

func (u Units) length(t problem.Time) string {
	return strings.TrimSpace(u.number(t) + " " + termtext.Safe(u.Time))
}

// money returns what stands before and after a cost: a sign before, and a code after.
func (u Units) money() (before, after string) {
	if utf8.RuneCountInString(u.Currency) <= 1 {
		return termtext.Safe(u.Currency), ""
	}
	return "", " " + termtext.Safe(u.Currency)
}

// Rounded returns the Amount of a cost, rounded for reading but kept apart from the costs shown beside it.
func (u Units) Rounded(c problem.Cost, beside ...problem.Cost) *big.Rat {
	others := make([]amount, len(beside))
	for i, other := range beside {
		others[i] = u.Amount(other)
	}
	return termtext.Round(u.Amount(c), others...)
}

// Cost gives a cost as the charts show it. Only money is rounded.
func (u Units) Cost(c problem.Cost, beside ...problem.Cost) string {
	if u.Currency == "" {
		return u.Price(u.Amount(c))
	}
	return u.shortCost(c, beside...)
}

// Price gives an Amount, or a difference of two. Money that has no finite decimal is rounded to cents.
func (u Units) Price(value *big.Rat) string {
	before, after := u.money()
	if u.Currency != "" {
		value = termtext.Round(value)
	}
	text := u.decimal(value)
	if places, finite := value.FloatPrec(); u.Currency != "" && finite && places == 1 {
		text += "0"
	}
	return before + text + after
}

// shortCost gives a cost for a narrow place: it is rounded even if it is not money.
func (u Units) shortCost(c problem.Cost, beside ...problem.Cost) string {
	return u.Price(u.Rounded(c, beside...))
}

// start gives a time at which something begins.
func (u Units) start(t problem.Time) string {
	if u.Clock == nil {
		return u.length(t)
	}
	return clockText(u.Clock.Start(t), u.Clock.Dated())
}

// end gives a time at which something ends or is due.
func (u Units) end(t problem.Time) string {
	if u.Clock == nil {
		return u.length(t)
	}
	return clockText(u.Clock.End(t), u.Clock.Dated())
}

func (u Units) window(w problem.Window) string {
	if w.From == w.To && u.Clock != nil {
		return clockText(u.Clock.Due(w.To), u.Clock.Dated())
	}
	if w.From == w.To {
		return u.end(w.To)
	}
	from, to := u.start(w.From), u.end(w.To)
	if u.Clock != nil && u.Clock.Start(w.From).Truncate(day*time.Second).Equal(u.Clock.End(w.To).Truncate(day*time.Second)) {
		to = clockText(u.Clock.End(w.To), false)
	}
	return from + " to " + to
}

func (u Units) axisCaption() string {
	if u.Time == "" {
		return "Time"
	}
	return "Time (" + termtext.Safe(u.Time) + ")"
}

// roundTime and roundCost return the least step between ticks whose labels are finite decimals.
func (u Units) roundTime() problem.Time { return problem.Time(roundStep(u.PerTime)) }
func (u Units) roundCost() problem.Cost {
	return problem.Cost(min(float64(roundStep(u.PerTime))*float64(roundStep(u.PerWeight)), 1<<53))
}

// roundStep returns 1 for a power of ten, and for any other denominator one whole unit.
func roundStep(per int64) int64 {
	rest := max(per, 1)
	for rest%10 == 0 {
		rest /= 10
	}
	if rest == 1 {
		return 1
	}
	return per
}
