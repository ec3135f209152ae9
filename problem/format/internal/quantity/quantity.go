package quantity

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Quantity is a number with its unit.
type Quantity struct {
	Value Fraction
	Unit  Unit
}

// Of returns a number in a unit, with the unit's factor multiplied in.
func Of(value Fraction, unit Unit) Quantity {
	value = value.Mul(unit.Factor())
	unit.factor = Fraction{}
	return Quantity{value, unit}
}

// Under returns what q means in a column with the given unit. What the cell states stands, and the column adds the rest:
// 2 € under "per day" is 2 €/d, and 2 h under "min" is 2 h.
func (q Quantity) Under(column Unit) (Quantity, error) {
	own := q.Unit
	if own == (Unit{}) && column.Colon == HoursPointMinutes && q.Value.Fits() {
		hours := Whole(q.Value.Num() / q.Value.Den())
		minutes := q.Value.Sub(hours).Mul(Whole(100))
		if minutes.Den() != 1 || minutes.Num() >= 60 {
			return q, errors.New("is not hours and minutes, as its heading says")
		}
		q.Value = hours.Add(minutes.Div(Whole(60)))
	}
	if own == (Unit{}) {
		return checked(Of(q.Value, column))
	}
	switch {
	case own.Colon != TwoParts:
	case column.Colon == MinutesSeconds:
		q.Value, own.Colon = q.Value.Div(Whole(60)), MinutesSeconds
	case column.Time == Minute || column.Time == Second:
		return q, fmt.Errorf("stands in a column of %s, and could be hours and minutes or minutes and seconds; "+
			"put (h:mm) or (mm:ss) in the heading", column.Time.Plural())
	}
	currency, err := column.Currency.Meet(own.Currency)
	if err != nil {
		return q, err
	}
	if column.factor != (Fraction{}) && own.Per == NoTime && !own.PerPiece {
		if own.Currency != "" {
			return q, fmt.Errorf("has a currency of its own in a column of %s; write the number alone", column)
		}
		q.Value = q.Value.Mul(column.factor)
	}
	own.Currency, own.Per, own.PerPiece = currency, cmp.Or(own.Per, column.Per), own.PerPiece || column.PerPiece
	if own.Time == NoTime && own.Other == "" && !own.Pieces && q.Unit.Currency == "" {
		own.Time, own.Other, own.Pieces = column.Time, column.Other, column.Pieces
	}
	return checked(Quantity{q.Value, own})
}

// Length returns q in a unit of time. A bare number is taken to be in that unit. The caller sees to Unit.PerPiece.
func (q Quantity) Length(in TimeUnit, week Workweek) (Fraction, error) {
	if !q.Unit.IsLength() && q.Unit != (Unit{PerPiece: q.Unit.PerPiece}) {
		return Fraction{}, fmt.Errorf("is in %s, which is not a unit of time", q.Unit)
	}
	ratio, err := week.Ratio(q.Unit.Time, in)
	return q.times(ratio, err)
}

// Rate returns the price of one unit of time. A number without "per" is taken to be for that unit. The caller sees to
// Unit.PerPiece and Unit.Currency.
func (q Quantity) Rate(per TimeUnit, week Workweek) (Fraction, error) {
	if !q.Unit.IsRate() && q.Unit != (Unit{PerPiece: q.Unit.PerPiece}) {
		return Fraction{}, fmt.Errorf("is in %s, which is not a cost per unit of time", q.Unit)
	}
	ratio, err := week.Ratio(q.Unit.Per, per)
	return q.times(Whole(1).Div(ratio), err)
}

func (q Quantity) times(ratio Fraction, err error) (Fraction, error) {
	if err != nil {
		return Fraction{}, err
	}
	q, err = checked(Quantity{Value: q.Value.Mul(ratio)})
	return q.Value, err
}

func checked(q Quantity) (Quantity, error) {
	if !q.Value.Fits() {
		return Quantity{}, number.ErrRange
	}
	return q, nil
}

// Is reports whether text has the form of a quantity, however large.
func Is(text string) bool {
	_, err := Parse(text, number.NoMark, Workweek{})
	return !errors.Is(err, number.ErrSyntax)
}
