// Package scaled holds job lists and instances in integers, with the way back to the user's units.
package scaled

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Scale is the decimal places of one problem.Time and of one problem.Weight in the user's units.
type Scale struct{ TimePlaces, WeightPlaces uint8 }

// MaxPlaces is the most decimal places of a time or a penalty. With one more, the number 1 would not fit.
const MaxPlaces = 18

// Time returns t in the user's units.
func (s Scale) Time(t problem.Time) number.Value { return number.New(int64(t), int(s.TimePlaces)) }

// Weight returns w in the user's units.
func (s Scale) Weight(w problem.Weight) number.Value {
	return number.New(int64(w), int(s.WeightPlaces))
}

// Cost returns c in the user's units.
func (s Scale) Cost(c problem.Cost) number.Value { return number.New(int64(c), s.costPlaces()) }

// FloatCost returns a fractional cost, such as the value of a relaxation, in the user's units.
func (s Scale) FloatCost(c float64) float64 { return c / math.Pow10(s.costPlaces()) }

func (s Scale) costPlaces() int { return int(s.TimePlaces) + int(s.WeightPlaces) }
