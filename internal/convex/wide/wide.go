// Package wide is 128-bit signed arithmetic for exact bounds.
//
// Like the built-in integers it wraps, so a sum is right whenever its true value fits, whatever its terms were.
package wide

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// Int is a two's complement 128-bit integer.
type Int struct{ high, low uint64 }

// From widens x.
func From(x int64) Int { return Int{uint64(x >> 63), uint64(x)} }

// Product returns x·y for x, y ≥ 0.
func Product(x, y int64) Int {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return Int{high, low}
}

// Truncate returns the integer part of x, where |x| < 2^126.
func Truncate(x float64) Int {
	if math.Abs(x) < 1<<62 {
		return From(int64(x))
	}
	fraction, exponent := math.Frexp(x)
	shift := uint(exponent - 53)
	return From(int64(fraction * (1 << 53))).Shl(shift / 2).Shl(shift - shift/2)
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	low, carry := bits.Add64(a.low, b.low, 0)
	high, _ := bits.Add64(a.high, b.high, carry)
	return Int{high, low}
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	high, _ := bits.Sub64(a.high, b.high, borrow)
	return Int{high, low}
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	high, low := bits.Mul64(a.low, b.low)
	return Int{high + a.high*b.low + a.low*b.high, low}
}

// Times returns a·x for x ≥ 0.
func (a Int) Times(x int64) Int {
	high, low := bits.Mul64(a.low, uint64(x))
	return Int{high + a.high*uint64(x), low}
}

// Shl returns a·2^n for 0 < n < 64.
func (a Int) Shl(n uint) Int { return Int{a.high<<n | a.low>>(64-n), a.low << n} }

// Shr returns ⌊a/2^n⌋ for 0 < n < 64.
func (a Int) Shr(n uint) Int { return Int{uint64(int64(a.high) >> n), a.low>>n | a.high<<(64-n)} }

// Negative reports whether a < 0.
func (a Int) Negative() bool { return int64(a.high) < 0 }

// Less reports whether a < b, given that a − b fits.
func (a Int) Less(b Int) bool { return a.Sub(b).Negative() }

// Int64 returns a and whether it fits.
func (a Int) Int64() (int64, bool) { return int64(a.low), a.high == uint64(int64(a.low)>>63) }

// Float returns a with a relative error below 2^-51.
func (a Int) Float() float64 {
	if x, fits := a.Int64(); fits {
		return float64(x)
	}
	return a.largeFloat()
}

func (a Int) largeFloat() float64 {
	sign := 1.0
	if a.Negative() {
		sign, a = -1, Int{}.Sub(a)
	}
	return sign * (float64(a.high)*(1<<64) + float64(a.low))
}

// Append appends a in decimal.
func (a Int) Append(text []byte) []byte {
	if x, fits := a.Int64(); fits {
		return strconv.AppendInt(text, x, 10)
	}
	value := big.NewInt(int64(a.high))
	return value.Lsh(value, 64).Add(value, new(big.Int).SetUint64(a.low)).Append(text, 10)
}
