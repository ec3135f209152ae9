package bench

import (
	"encoding/json"
	"io"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// ReadBest returns the key "best" of each job list in JSON or JSON Lines, which is the least cost known for it. It is nil for
// a list without one. A file of any other kind has no lists.
func ReadBest(r io.Reader) (all []*format.Decimal) {
	for lists := json.NewDecoder(r); ; {
		var list struct{ Best json.Number }
		if lists.Decode(&list) != nil {
			return all
		}
		if best, err := format.ParseDecimal(list.Best.String()); err == nil {
			all = append(all, &best)
		} else {
			all = append(all, nil)
		}
	}
}

// meets reports whether a plan of some cost is as cheap as the best known.
func (in Instance) meets(cost problem.Cost) bool {
	return in.Best != nil && cost < problem.CostLimit && in.Units.Cost(cost).Cmp(*in.Best) <= 0
}

// Met returns when the case first had a plan as cheap as the best known, or false if it never did.
func (c Case) Met() (time.Duration, bool) {
	return min(c.metAfter, c.Result.Elapsed), c.Result.HasPlan() && c.meets(c.Result.Objective)
}

// Ratio returns the case's cost divided by the best known. It returns false without both, or if only one of them is 0.
func (c Case) Ratio() (float64, bool) {
	if c.Best == nil || !c.Result.HasPlan() {
		return 0, false
	}
	cost, best := c.Units.Cost(c.Result.Objective).Float64(), c.Best.Float64()
	if cost == best {
		return 1, true
	}
	return cost / best, cost > 0 && best > 0
}

// Contradicts reports whether the case has proved that no plan is as cheap as the best known.
func (c Case) Contradicts() bool {
	return c.Best != nil && c.Refusal == nil && !c.meets(c.Result.Bound)
}

// MeanRatio returns the geometric mean of the cases' ratios, or false if none has one.
func (g Group) MeanRatio() (float64, bool) {
	return math.Exp(g.logRatios / float64(max(g.ratios, 1))), g.ratios > 0
}
