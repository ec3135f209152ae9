package quantity

import (
	"math/big"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// A spreadsheet writes 15 digits and drops the zeros at the end, so a decimal with fewer than typedDigits is taken
// at its word.
const typedDigits = number.FloatDigits - 2

// Simplest undoes a spreadsheet's division. It returns a short decimal as it is, and for a long one such as
// 1.3333333333333333 the simplest fraction within a double's precision, here 4/3. If that fraction is so involved that
// it may be chance, a decimal of up to 15 digits stands as written, and a longer one is rounded to 15.
func Simplest(v number.Value) (f Fraction, rounded bool) {
	if v.Places == 0 || v.Digits() < typedDigits {
		return Exact(v), false
	}
	// The slack is one in the 15th digit, which covers both the writing and a few roundings in the formula.
	size := new(big.Rat).Abs(v.Rat())
	slackPlaces := v.Places + number.FloatDigits - v.Digits()
	if slackPlaces > 0 {
		slack := number.Value{Units: 1, Places: slackPlaces}.Rat()
		simplest := simplestBetween(new(big.Rat).Sub(size, slack), new(big.Rat).Add(size, slack))
		// About slack × d² of all numbers are as near to a fraction with a denominator up to d.
		chance := new(big.Rat).SetInt(simplest.Denom())
		chance.Mul(chance, chance).Mul(chance, slack)
		if f = fromRat(simplest); f.Fits() && chance.Cmp(big.NewRat(1, 10_000)) < 0 {
			return f.Mul(Whole(int64(Whole(v.Units).Sign()))), false
		}
	}
	short := v.WithoutFloatNoise()
	return Exact(short), short != v
}

// simplestBetween returns the fraction with the least denominator from low to high, for 0 < low ≤ high. It follows
// their continued fractions until they part.
func simplestBetween(low, high *big.Rat) *big.Rat {
	whole := new(big.Rat).SetInt(new(big.Int).Quo(low.Num(), low.Denom()))
	if low.IsInt() {
		return whole
	}
	if next := new(big.Rat).Add(whole, big.NewRat(1, 1)); next.Cmp(high) <= 0 {
		return next
	}
	low, high = new(big.Rat).Sub(low, whole), new(big.Rat).Sub(high, whole)
	rest := simplestBetween(high.Inv(high), low.Inv(low))
	return whole.Add(whole, rest.Inv(rest))
}
