package flow

import (
	"fmt"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

// gap returns the share by which a compared schedule is dearer than the best one known, or false if that costs nothing
// and this one does.
func (v Verdict) gap() (float64, bool) {
	if v.cost == v.best.Objective {
		return 0, true
	}
	return float64(v.cost-v.best.Objective) / float64(v.best.Objective), v.best.Objective > 0
}

// Tally sums up verdicts after Compare: how many are optimal, and their mean gap.
func Tally(verdicts []Verdict) string {
	var optimal, feasible, unproved, gaps int
	var sum float64
	for _, v := range verdicts {
		if !v.feasible || v.best == nil {
			continue
		}
		if feasible++; v.best.Bound == v.cost {
			optimal++
		} else if v.best.Bound < v.best.Objective {
			unproved++
		}
		if gap, finite := v.gap(); finite {
			gaps, sum = gaps+1, sum+gap
		}
	}
	text := fmt.Sprintf("Optimal: %d of %d.", optimal, len(verdicts))
	if gaps > 0 {
		text += " Mean gap: " + termtext.Percent(sum/float64(gaps))
		if gaps < len(verdicts) {
			text += ", over " + termtext.Count(gaps, "schedule")
		}
		text += "."
	}
	if feasible < len(verdicts) {
		text += fmt.Sprintf(" Missing or not feasible: %d.", len(verdicts)-feasible)
	}
	if gaps < feasible {
		text += fmt.Sprintf(" Above a best cost of 0: %d.", feasible-gaps)
	}
	if unproved > 0 {
		text += fmt.Sprintf(" Held against the best plan found, with no proof: %d.", unproved)
	}
	return text
}
