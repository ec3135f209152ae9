package quantity

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Fraction is an exact rational number in lowest terms, with 63 bits above and below the line. Equal numbers are ==,
// and the zero value is 0. A result that does not fit spoils every result computed from it, so one call of Fits at the
// end checks a whole calculation.
type Fraction struct {
	num        int64
	denLessOne int64
}

var overflow = Fraction{denLessOne: -1}

// Whole returns n as a Fraction.
func Whole(n int64) Fraction {
	if n == math.MinInt64 {
		return overflow
	}
	return Fraction{num: n}
}

// Ratio returns num/den, which does not fit if den is 0.
func Ratio(num, den int64) Fraction {
	if den == 0 || num == math.MinInt64 || den == math.MinInt64 {
		return overflow
	}
	if den < 0 {
		num, den = -num, -den
	}
	common := GCD(num, den)
	return Fraction{num / common, den/common - 1}
}

// Exact returns a decimal as a Fraction.
func Exact(v number.Value) Fraction {
	if power, fits := number.Shift(1, v.Places); fits {
		return Ratio(v.Units, power)
	}
	return fromRat(v.Rat())
}

func fromRat(r *big.Rat) Fraction {
	if !r.Num().IsInt64() || !r.Denom().IsInt64() {
		return overflow
	}
	return Ratio(r.Num().Int64(), r.Denom().Int64())
}

// Fits reports whether f is a number, and not the trace of an overflow or of a division by 0.
func (f Fraction) Fits() bool { return f != overflow }

// Num returns the numerator, which carries the sign.
func (f Fraction) Num() int64 { return f.num }

// Den returns the denominator, which is positive if f fits.
func (f Fraction) Den() int64 { return f.denLessOne + 1 }

// Sign returns -1, 0 or +1.
func (f Fraction) Sign() int { return cmp.Compare(f.num, 0) }

// Neg returns -f.
func (f Fraction) Neg() Fraction { return Fraction{-f.num, f.denLessOne} }

// Add returns f + g.
func (f Fraction) Add(g Fraction) Fraction {
	if !f.Fits() || !g.Fits() {
		return overflow
	}
	// With 31 bits in each part, nothing below can overflow.
	if abs(f.num)|abs(g.num)|f.Den()|g.Den() <= math.MaxInt32 {
		return Ratio(f.num*g.Den()+g.num*f.Den(), f.Den()*g.Den())
	}
	return fromRat(new(big.Rat).Add(f.Rat(), g.Rat()))
}

// Sub returns f - g.
func (f Fraction) Sub(g Fraction) Fraction { return f.Add(g.Neg()) }

// Mul returns f × g.
func (f Fraction) Mul(g Fraction) Fraction {
	if !f.Fits() || !g.Fits() {
		return overflow
	}
	a, b := GCD(f.num, g.Den()), GCD(g.num, f.Den())
	num, numFits := product(f.num/a, g.num/b)
	den, denFits := product(f.Den()/b, g.Den()/a)
	if !numFits || !denFits {
		return overflow
	}
	return Fraction{num, den - 1}
}

// Div returns f / g.
func (f Fraction) Div(g Fraction) Fraction {
	if !g.Fits() {
		return overflow
	}
	return f.Mul(Ratio(g.Den(), g.num))
}

// Cmp returns -1, 0 or +1 as f is less than, equal to or greater than g.
func (f Fraction) Cmp(g Fraction) int {
	if f.Sign() != g.Sign() {
		return cmp.Compare(f.Sign(), g.Sign())
	}
	fHigh, fLow := bits.Mul64(uint64(abs(f.num)), uint64(g.Den()))
	gHigh, gLow := bits.Mul64(uint64(abs(g.num)), uint64(f.Den()))
	return f.Sign() * cmp.Or(cmp.Compare(fHigh, gHigh), cmp.Compare(fLow, gLow))
}

// Round returns the whole number nearest to f, which must fit. A half goes away from 0.
func (f Fraction) Round() int64 {
	whole, rest := f.num/f.Den(), abs(f.num%f.Den())
	if rest >= f.Den()-rest {
		return whole + int64(f.Sign())
	}
	return whole
}

// Rat returns f, which must fit, without a limit on its size.
func (f Fraction) Rat() *big.Rat { return big.NewRat(f.num, f.Den()) }

// Float returns f approximately.
func (f Fraction) Float() float64 { return float64(f.num) / float64(f.Den()) }

// RoundedPlaces is how many decimal places are written of a number that has no finite decimal.
const RoundedPlaces = 9

// String returns every digit of a finite decimal, and any other number to RoundedPlaces.
func (f Fraction) String() string {
	if !f.Fits() {
		return "overflow"
	}
	r := f.Rat()
	places, finite := r.FloatPrec()
	if !finite {
		places = RoundedPlaces
	}
	return r.FloatString(places)
}

// GCD returns the greatest common divisor of a and b, which is not negative.
func GCD(a, b int64) int64 {
	if b == 1 {
		return 1 // spares whole numbers a division
	}
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

// LCM returns the least common multiple of two positive numbers, and whether it fits.
func LCM(a, b int64) (int64, bool) { return product(a/GCD(a, b), b) }

func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(abs(a)), uint64(abs(b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

func abs(n int64) int64 { return max(n, -n) }
