// Package scale checks a linear program and rescales it by powers of two, which loses no digits.
//
// Afterwards each column lies within [−1, 1], and the largest cost and each row's largest coefficient are close to 1.
// An engine's absolute tolerances then mean the same whatever units the program came in.
package scale

import (
	"fmt"
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
)

// Scaling relates a program to its scaled form.
type Scaling struct {
	original []lp.Column
	lastRow  []int // the number of the last checked row that had each column
	checked  int

	// Column j of the program is Columns[j] times the scaled column.
	Columns []float64
	// Row i and the objective are Rows[i] and Objective times their scaled forms.
	Rows      []float64
	Objective float64
}

// New returns the scaling of a program without rows, and its scaled columns.
func New(columns []lp.Column) (*Scaling, []lp.Column, error) {
	s := &Scaling{original: append([]lp.Column(nil), columns...), lastRow: make([]int, len(columns)), Columns: make([]float64, len(columns))}
	largest := 0.0
	for j, column := range columns {
		if !finite(column.Cost) || !finite(column.Lower) || !finite(column.Upper) || column.Lower > column.Upper {
			return nil, nil, fmt.Errorf("%w: column %d is %+v", lp.ErrInvalid, j, column)
		}
		s.Columns[j] = powerOfTwo(max(math.Abs(column.Lower), math.Abs(column.Upper)))
		largest = max(largest, math.Abs(column.Cost)*s.Columns[j])
	}
	s.Objective = powerOfTwo(largest)
	scaled := make([]lp.Column, len(columns))
	for j, column := range columns {
		unit := s.Columns[j]
		scaled[j] = lp.Column{Cost: column.Cost * unit / s.Objective, Lower: column.Lower / unit, Upper: column.Upper / unit}
	}
	return s, scaled, nil
}

// AddRows checks the rows and appends their factors to s.Rows. After an error nothing is appended.
func (s *Scaling) AddRows(rows []lp.Row) error {
	factors := s.Rows
	for _, row := range rows {
		if !(row.Lower <= row.Upper) || math.IsInf(row.Lower, 1) || math.IsInf(row.Upper, -1) {
			return fmt.Errorf("%w: a row has the bounds %v and %v", lp.ErrInvalid, row.Lower, row.Upper)
		}
		s.checked++
		largest := 0.0
		for _, term := range row.Terms {
			if term.Column < 0 || term.Column >= len(s.Columns) || !finite(term.Coefficient) || s.lastRow[term.Column] == s.checked {
				return fmt.Errorf("%w: a row has the term %+v", lp.ErrInvalid, term)
			}
			s.lastRow[term.Column] = s.checked
			if size := math.Abs(term.Coefficient) * s.Columns[term.Column]; size > largest {
				largest = size
			}
		}
		factors = append(factors, powerOfTwo(largest))
	}
	s.Rows = factors
	return nil
}

// DropRows forgets the factors of the dropped rows.
func (s *Scaling) DropRows(drop []bool) error {
	if len(drop) != len(s.Rows) {
		return fmt.Errorf("%w: %d marks for %d rows", lp.ErrInvalid, len(drop), len(s.Rows))
	}
	s.Rows = Without(s.Rows, drop)
	return nil
}

// Bounds checks and scales new bounds for a column.
func (s *Scaling) Bounds(column int, lower, upper float64) (scaledLower, scaledUpper float64, err error) {
	if column < 0 || column >= len(s.Columns) ||
		!(s.original[column].Lower <= lower && lower <= upper && upper <= s.original[column].Upper) {
		return 0, 0, fmt.Errorf("%w: column %d cannot take the bounds %v and %v", lp.ErrInvalid, column, lower, upper)
	}
	return lower / s.Columns[column], upper / s.Columns[column], nil
}

// Without removes values[i] wherever drop[i] is set, in place.
func Without[T any](values []T, drop []bool) []T {
	kept := values[:0]
	for i, value := range values {
		if !drop[i] {
			kept = append(kept, value)
		}
	}
	clear(values[len(kept):])
	return kept
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

// powerOfTwo returns the least power of two that is at least size, and 1 for 0.
func powerOfTwo(size float64) float64 {
	fraction, exponent := math.Frexp(size)
	if fraction == 0.5 {
		return size
	}
	return math.Ldexp(1, exponent)
}
