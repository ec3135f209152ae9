// Package number holds exact decimals and reads them in the spellings that people and spreadsheets use.
package number

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
)

// Value is Units × 10^-Places. New keeps Places as small as it can be, so equal values are ==.
type Value struct {
	Units  int64
	Places int
}

// New returns units × 10^-places, for places ≥ 0.
func New(units int64, places int) Value {
	for places > 0 && units%10 == 0 {
		units /= 10
		places--
	}
	return Value{units, places}
}

// Shift returns units × 10^places, for places ≥ 0, and whether that fits.
func Shift(units int64, places int) (int64, bool) {
	for ; places > 0 && units != 0; places-- {
		if units > math.MaxInt64/10 || units < math.MinInt64/10 {
			return 0, false
		}
		units *= 10
	}
	return units, true
}

// At returns v in units of 10^-places, and whether that is a whole number that fits.
func (v Value) At(places int) (int64, bool) {
	if places < v.Places {
		return 0, false
	}
	return Shift(v.Units, places-v.Places)
}

// Rat returns v as a fraction.
func (v Value) Rat() *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(v.Places)), nil)
	return new(big.Rat).SetFrac(big.NewInt(v.Units), power)
}

// Cmp returns -1, 0 or +1 as v is less than, equal to or greater than other.
func (v Value) Cmp(other Value) int {
	if v.Places == other.Places {
		return cmp.Compare(v.Units, other.Units)
	}
	return v.Rat().Cmp(other.Rat())
}

// Float returns the float nearest to v.
func (v Value) Float() float64 {
	nearest, _ := strconv.ParseFloat(v.String(), 64) // always well formed and in range
	return nearest
}

// Digits counts the significant digits of v. Zeros at the end of a whole number count.
func (v Value) Digits() int {
	digits := 0
	for units := v.Units; units != 0; units /= 10 {
		digits++
	}
	return digits
}

// Append writes v with a decimal point and no exponent.
func (v Value) Append(text []byte) []byte {
	if v.Places == 0 {
		return strconv.AppendInt(text, v.Units, 10)
	}
	var space [20]byte
	digits := strconv.AppendInt(space[:0], v.Units, 10)
	if v.Units < 0 {
		text, digits = append(text, '-'), digits[1:]
	}
	whole := len(digits) - v.Places
	if whole > 0 {
		return append(append(append(text, digits[:whole]...), '.'), digits[whole:]...)
	}
	text = append(text, "0."...)
	for range -whole {
		text = append(text, '0')
	}
	return append(text, digits...)
}

func (v Value) String() string { return string(v.Append(nil)) }

// FloatDigits is how many digits a spreadsheet shows, and how many any float64 keeps.
const FloatDigits = 15

// WithoutFloatNoise rounds a fraction of more than FloatDigits digits, such as 0.30000000000000004, to that many.
// It never rounds the whole part.
func (v Value) WithoutFloatNoise() Value {
	excess := min(v.Digits()-FloatDigits, v.Places)
	if excess <= 0 {
		return v
	}
	step, _ := Shift(1, excess) // at most 10^4
	return New(v.Units/step+v.Units%step*2/step, v.Places-excess)
}
