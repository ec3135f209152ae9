package linear

import (
	"errors"

	"github.com/cddsolve/cddsolve/problem"
)

// costCeiling returns P·Σ max(α, β), or P without penalties. No cost or cost coefficient in a model is more than
// twice as large.
func costCeiling(in *problem.Instance) problem.Cost {
	var weight problem.Weight
	for _, job := range in.Jobs {
		weight += max(job.Alpha, job.Beta)
	}
	return problem.Cost(in.TotalLength()) * problem.Cost(max(weight, 1))
}

// Exact returns an error unless float64 holds every coefficient of a model without rounding. Some are halves, and
// those of (Q1) and (Q2), if the model has them, reach P².
func Exact(in *problem.Instance, subsetRows bool) error {
	switch {
	case costCeiling(in) >= 1<<48:
		return errors.New("its coefficients are too large for floating point: total length times total penalty must be below 2^48")
	case subsetRows && in.TotalLength() >= 1<<25:
		return errors.New("its coefficients are too large for floating point: the total length must be below 2^25")
	}
	return nil
}

// Precise reports whether the numbers are so small that an engine's tolerances cannot move a vertex by a noticeable
// part of a time unit. A vertex that fails to decode is then a fault.
func Precise(in *problem.Instance) bool { return in.TotalLength() <= 1<<12 && costCeiling(in) <= 1<<24 }
