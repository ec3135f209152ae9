package simplex

import "math"

const (
	// zeroPivot is the size below which an entry of the pivot row is taken for noise.
	zeroPivot = 1e-11
	// weakPivot is the share of an earlier breakpoint's pivot below which a longer step is not worth the instability.
	weakPivot = 1e-4
	// maxGroups bounds the passes of one ratio test. Ending it early only shortens the step.
	maxGroups = 64
)

// candidate is a nonbasic variable whose reduced cost the dual step drives towards 0.
type candidate struct {
	variable    int
	room, pivot float64 // the sizes of its reduced cost and of its entry in the pivot row
}

// chooseEntering is the bound-flipping ratio test. The dual objective rises along the step with a slope that starts at
// the leaving variable's infeasibility and falls at each breakpoint. Breakpoints within the dual tolerance of each
// other form a group, and the largest pivot of the group in which the slope ends enters. The earlier groups are
// returned as passed. If the slope never ends, nothing enters and what is left of it is the shortfall.
func (e *engine) chooseEntering(slope float64) (entering int, passed []candidate, shortfall float64) {
	candidates := e.candidates[:0]
	limit := math.Inf(1)
	directions := e.direction[:len(e.pivotRow)]
	for j, alpha := range e.pivotRow {
		if pivot := alpha * directions[j]; pivot > zeroPivot {
			room := e.reduced[j] * directions[j]
			candidates = append(candidates, candidate{j, room, pivot})
			if room+e.dualTolerance < limit*pivot {
				limit = (room + e.dualTolerance) / pivot
			}
		}
	}
	e.candidates = candidates
	e.operations += 3 * len(e.pivotRow)

	var previous candidate
	for start, previousStart, groups := 0, 0, 1; start < len(candidates); groups++ {
		// The slack covers the rounding of the quotient, so that the group is never empty.
		end, reach := start, max(limit, 0)*(1+0x1p-50)
		var best candidate
		limit = math.Inf(1)
		for k := start; k < len(candidates); k++ {
			c := candidates[k]
			if c.room > reach*c.pivot {
				if c.room+e.dualTolerance < limit*c.pivot {
					limit = (c.room + e.dualTolerance) / c.pivot
				}
				continue
			}
			candidates[k], candidates[end] = candidates[end], c
			end++
			slope -= c.pivot * (e.variables[c.variable].upper - e.variables[c.variable].lower)
			if c.pivot > best.pivot {
				best = c
			}
		}
		e.operations += 2 * (len(candidates) - start)
		if slope <= primalTolerance || groups == maxGroups {
			if best.pivot < weakPivot*previous.pivot {
				return previous.variable, candidates[:previousStart], 0
			}
			return best.variable, candidates[:start], 0
		}
		previous, previousStart, start = best, start, end
	}
	return nonbasic, nil, slope
}
