package format

import (
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Decimal is an exact decimal number of up to 63 bits. Equal numbers are ==, and the zero value is 0.
type Decimal struct{ value number.Value }

// ParseDecimal reads a number with a decimal point, such as 22, 5.5 or 1e6.
func ParseDecimal(text string) (Decimal, error) {
	value, err := number.Plain(strings.TrimSpace(text))
	if err != nil {
		return Decimal{}, fmt.Errorf("%s %w", message.Quote(text), err)
	}
	return Decimal{value}, nil
}

// String returns every digit, with no exponent and no zero at the end of the fraction.
func (d Decimal) String() string { return d.value.String() }

// Float64 returns the nearest float.
func (d Decimal) Float64() float64 { return d.value.Float() }

// Cmp returns -1, 0 or +1 as d is less than, equal to or greater than other.
func (d Decimal) Cmp(other Decimal) int { return d.value.Cmp(other.value) }

// MarshalJSON writes d as a JSON number.
func (d Decimal) MarshalJSON() ([]byte, error) { return d.value.Append(nil), nil }

// Scale links the integers of package problem to the user's units: one problem.Time is 10^-TimePlaces of the user's
// unit of time, and one problem.Weight is 10^-WeightPlaces of the user's unit of penalty. The zero value changes nothing.
type Scale struct{ TimePlaces, WeightPlaces uint8 }

// Time returns t in the user's units.
func (s Scale) Time(t problem.Time) Decimal { return Decimal{scaled.Scale(s).Time(t)} }

// Weight returns w in the user's units.
func (s Scale) Weight(w problem.Weight) Decimal { return Decimal{scaled.Scale(s).Weight(w)} }

// Cost returns c in the user's units.
func (s Scale) Cost(c problem.Cost) Decimal { return Decimal{scaled.Scale(s).Cost(c)} }

// FloatCost returns a fractional cost, such as the value of a relaxation, in the user's units.
func (s Scale) FloatCost(c float64) float64 { return scaled.Scale(s).FloatCost(c) }

func (d *Decimal) inner() *number.Value {
	if d == nil {
		return nil
	}
	return new(d.value)
}

func decimalOf(value *number.Value) *Decimal {
	if value == nil {
		return nil
	}
	return &Decimal{*value}
}
