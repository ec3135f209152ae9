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
	var changeover problem.Cost
	for _, entry := range g.Factory.Changeovers() {
		changeover = max(changeover, entry.Cost)
	}
	worst := g.instantCost()
	for _, j := range g.timed {
		var dearest problem.Cost
		for i := range g.Groups {
			group := &g.Groups[i]
			if w := g.startRange(j, group); w.From <= w.To {
				// No start between them costs more than the first and the last together, which float64 still holds.
				length := g.Shop.Length(j, group.Machines[0])
				for _, start := range []problem.Time{w.From, w.To} {
					dearest = max(dearest, g.cost(run{j, i, start, group.closed.finish(start, length)}))
				}
			}
		}
		if worst += min(dearest, exactCosts) + min(changeover, exactCosts); worst >= exactCosts {
			break
		}
	}
	if worst >= exactCosts {
		return errCosts
	}
	return nil
}

// Precise reports whether the numbers are so small that an engine's tolerances cannot move a vertex by a noticeable
// part of a time unit. A vertex that fails to decode is then a fault.
func Precise(in *problem.Instance) bool { return in.TotalLength() <= 1<<12 && costCeiling(in) <= 1<<24 }
