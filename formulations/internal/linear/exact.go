package linear

import (
	"errors"

	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	exactCosts  problem.Cost = 1 << 48
	exactLength problem.Time = 1 << 25
)

var errCosts = errors.New("its coefficients are too large for floating point: a cost may pass 2^48 times the smallest step of cost")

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
	case costCeiling(in) >= exactCosts:
		return errCosts
	case subsetRows && in.TotalLength() >= exactLength:
		return measured.Errorf("its coefficients are too large for floating point: the total length must be below %v", exactLength)
	}
	return nil
}

// Exact returns an error unless float64 holds the cost of every plan on the grid without rounding.
func (g *Grid) Exact() error {
	var earliest, latest problem.Time = problem.DateLimit, 0
	for _, group := range g.Groups {
		if group.from < group.to {
			earliest, latest = min(earliest, group.from), max(latest, group.to)
		}
	}
	// The shop is valid, so the sum stays below the cost limit.
	worst := g.instantCost()
	for _, j := range g.timed {
		job, due := g.Shop.Jobs[j], g.Shop.DueOf(j)
		worst += max(problem.Cost(job.Alpha)*problem.Cost(max(due.From-earliest, 0)), problem.Cost(job.Beta)*problem.Cost(max(latest-due.To, 0)))
	}
	if worst >= exactCosts {
		return errCosts
	}
	return nil
}

// Precise reports whether the numbers are so small that an engine's tolerances cannot move a vertex by a noticeable
// part of a time unit. A vertex that fails to decode is then a fault.
func Precise(in *problem.Instance) bool { return in.TotalLength() <= 1<<12 && costCeiling(in) <= 1<<24 }
