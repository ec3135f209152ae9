package scaled

import (
	"math/big"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Units link the integers of package problem to the user's units. The zero value changes nothing.
type Units struct {
	// TimeSteps is how many problem.Time make one of the user's units of time, and WeightSteps how many problem.Weight
	// make one of the user's penalties. 0 means 1.
	TimeSteps, WeightSteps int64
	TimeUnit               string // "" if it is not known, like Currency
	Currency               string
	EarlyRate, LateRate    Rate

	Clock *clock.Calendar // nil if no start was given
	// Paused, if not 0, is the working time in seconds up to which the machines' own hours are laid out as pauses.
	Paused int64
	Dates  clock.Order // of the job list and the flags, which holds for its schedules too
}

// Rate is the stretch of time for which a file states its penalties. The zero value is one TimeUnit.
type Rate struct {
	Per      string // such as "h"
	Num, Den int64  // its length in TimeUnit
}

// RoundedPlaces is how many decimal places are written of a number that has no finite decimal.
const RoundedPlaces = 9

// Steps returns TimeSteps and WeightSteps, each at least 1.
func (u Units) Steps() (time, weight int64) { return max(u.TimeSteps, 1), max(u.WeightSteps, 1) }

// Time returns t in the user's units.
func (u Units) Time(t problem.Time) number.Value { return decimal(int64(t), u.TimeSteps, 1) }

// Weight returns w in the user's units.
func (u Units) Weight(w problem.Weight) number.Value { return decimal(int64(w), u.WeightSteps, 1) }

// Cost returns c in the user's units.
func (u Units) Cost(c problem.Cost) number.Value {
	return decimal(int64(c), u.TimeSteps, u.WeightSteps)
}

// Rounds reports whether some times or costs have no finite decimal.
func (u Units) Rounds() bool {
	time, weight := u.Steps()
	_, finite := new(big.Rat).Mul(big.NewRat(1, time), big.NewRat(1, weight)).FloatPrec()
	return !finite
}

// FloatCost returns a fractional cost, such as the value of a relaxation, in the user's units.
func (u Units) FloatCost(c float64) float64 {
	if scale, ok := u.Scale(); ok {
		return scale.FloatCost(c)
	}
	time, weight := u.Steps()
	return c / float64(time) / float64(weight)
}

// Scale returns the same units as decimal places, if both steps are powers of ten.
func (u Units) Scale() (Scale, bool) {
	time, timeRest := tens(u.TimeSteps)
	weight, weightRest := tens(u.WeightSteps)
	return Scale{uint8(time), uint8(weight)}, timeRest <= 1 && weightRest <= 1
}

// Units returns the scale as steps. Places beyond MaxPlaces have none.
func (s Scale) Units() Units {
	time, _ := number.Shift(1, int(s.TimePlaces))
	weight, _ := number.Shift(1, int(s.WeightPlaces))
	return Units{TimeSteps: time, WeightSteps: weight}
}

// tens splits steps into 10^places × rest.
func tens(steps int64) (places int, rest int64) {
	for ; steps >= 10 && steps%10 == 0; steps /= 10 {
		places++
	}
	return places, steps
}

// decimal returns n / (a·b): exactly if that is a decimal of 63 bits, and otherwise to RoundedPlaces, or as many as fit.
func decimal(n, a, b int64) number.Value {
	if a <= 1 && b <= 1 {
		return number.Value{Units: n}
	}
	a, b = max(a, 1), max(b, 1)
	aPlaces, aRest := tens(a)
	bPlaces, bRest := tens(b)
	if n%aRest == 0 && n/aRest%bRest == 0 {
		return number.New(n/aRest/bRest, aPlaces+bPlaces)
	}
	exact := new(big.Rat).SetFrac(big.NewInt(n), new(big.Int).Mul(big.NewInt(a), big.NewInt(b)))
	places, finite := exact.FloatPrec()
	if !finite {
		// A step finer than the last place would be lost, and the time could not be read back.
		places = max(RoundedPlaces, number.Value{Units: a}.Digits())
	}
	for ; ; places-- {
		if value, err := number.Plain(exact.FloatString(places)); err == nil || places == 0 {
			return value
		}
	}
}
