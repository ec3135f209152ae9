package simplex

import (
	"errors"
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// stallPivots degenerate pivots in a row set off a perturbation, of this many times the dual tolerance.
	stallPivots, perturbation = 40, 500
	// cleanups bounds how often a solve goes on because the true costs showed its optimum to be none.
	cleanups = 8
	// pivotAgreement is the relative difference allowed between the pivot from its row and from its column.
	pivotAgreement = 1e-7
	// clearInfeasibility is a violation too large to come from the rounding errors of updated factors.
	clearInfeasibility = 1e-6
	// minWeight keeps a steepest-edge weight positive through cancellation.
	minWeight = 1e-4
)

func (e *engine) Solve(cutoff float64, spend func(plugin.Work) bool) (lp.Status, error) {
	e.sizeScratch()
	cutoff /= e.scaling.Objective
	status, err := e.optimize(cutoff, spend)
	if errors.Is(err, lp.ErrNumerical) {
		e.forgetBasis()
		status, err = e.optimize(cutoff, spend)
	}
	switch {
	case errors.Is(err, errStopped):
		status = lp.Stopped
	case err != nil:
		e.forgetBasis()
		return "", err
	}
	if status != lp.Infeasible {
		e.publishDuals(e.reduced[len(e.columns):], e.scaling.Objective)
	}
	if status == lp.Optimal {
		e.publishVertex()
	}
	return status, nil
}

// refresh brings the factors, the duals and the values up to date.
func (e *engine) refresh(spend func(plugin.Work) bool) error {
	if e.factorStale || e.factor.Bloated() {
		if err := e.factorize(spend); err != nil {
			return err
		}
	}
	if e.dualsStale {
		e.computeDuals()
	}
	if move := e.correctValues(); math.IsNaN(move) || math.IsInf(move, 0) {
		return lp.ErrNumerical
	}
	return nil
}

func (e *engine) optimize(cutoff float64, spend func(plugin.Work) bool) (lp.Status, error) {
	if err := e.refresh(spend); err != nil {
		return "", err
	}
	stalled, cleaned := 0, 0
	// Far more iterations than any sound solve takes: the last guard against cycling.
	for range 2000 + 50*len(e.variables) {
		if err := e.report(spend); err != nil {
			return "", err
		}
		if e.factorStale || e.factor.Bloated() {
			e.dualsStale = true
			if err := e.refresh(spend); err != nil {
				return "", err
			}
		}
		leaving := e.chooseLeaving()
		if leaving == nonbasic {
			if cleaned++; e.confirmOptimum() {
				return lp.Optimal, nil
			} else if cleaned > cleanups {
				break
			}
			continue
		}
		if e.objective() > cutoff {
			return lp.CutOff, nil
		}
		step, feasible := e.iterate(leaving)
		if !feasible {
			return lp.Infeasible, nil
		}
		if stalled++; step > e.dualTolerance {
			stalled = 0
		} else if stalled >= stallPivots {
			// Each cleanup shows that the last perturbation was too coarse.
			e.perturbCosts(e.dualTolerance * max(2, perturbation/math.Pow(8, float64(cleaned))))
			stalled = 0
		}
	}
	return "", lp.ErrNumerical
}

// confirmOptimum recomputes the solution with the true costs, and reports whether it is still optimal.
func (e *engine) confirmOptimum() bool {
	e.restoreCosts()
	moved := e.computeDuals()
	if e.correctValues() > clearInfeasibility && !moved {
		e.factorStale = true
		return false
	}
	return e.chooseLeaving() == nonbasic
}

// objective returns the dual objective, which for a dual feasible basis is that of its basic solution.
func (e *engine) objective() float64 {
	sum := 0.0
	for j := range e.variables {
		if cost := e.variables[j].cost; cost != 0 {
			sum += cost * e.value(j)
		}
	}
	e.operations += len(e.variables)
	return sum
}

// chooseLeaving returns the position with the steepest infeasibility, or nonbasic if all are feasible.
func (e *engine) chooseLeaving() int {
	leaving, steepest := nonbasic, 0.0
	for k := range e.basis {
		m := &e.basis[k]
		excess := m.lower - m.value
		if m.value > m.upper {
			excess = m.value - m.upper
		}
		if excess > primalTolerance && (leaving == nonbasic || excess*excess > steepest*m.weight) {
			leaving, steepest = k, excess*excess/m.weight
		}
	}
	e.operations += 2 * len(e.basis)
	return leaving
}

// iterate pivots a position out of the basis and returns the dual step, or publishes a ray and returns false. When
// the factors look too inexact for either, it only marks them stale.
func (e *engine) iterate(leaving int) (step float64, feasible bool) {
	m := &e.basis[leaving]
	sign, target := -1.0, m.lower
	if m.value > m.upper {
		sign, target = 1, m.upper
	}
	e.input[leaving] = sign
	e.factor.SolveTransposed(e.inverseRow, e.input)
	e.multiplyRows(e.pivotRow, e.inverseRow)

	j, passed, shortfall := e.chooseEntering(math.Abs(m.value - target))
	if j == nonbasic {
		if shortfall < clearInfeasibility && e.factor.Updates() > 0 {
			e.factorStale = true
			return 0, true
		}
		e.publishDuals(e.inverseRow, 1)
		return 0, false
	}
	e.addColumn(j, 1)
	e.factor.Solve(e.entering, e.input)
	pivot := e.entering[leaving]
	if !(math.Abs(sign*pivot-e.pivotRow[j]) <= pivotAgreement*math.Abs(pivot)) && (e.factor.Updates() > 0 || pivot == 0) {
		e.factorStale = true
		return 0, true
	}

	step = e.updateDuals(j)
	e.reduced[m.variable] = -sign * step
	e.flip(passed)
	move := (m.value - target) / pivot
	weight := e.updateBasics(pivot, sign, move)
	e.rest(m.variable, sign > 0)
	e.seat(j, leaving, e.variables[j].value+move, weight)
	e.factor.Exchange(leaving, e.entering)
	return step, true
}

// updateDuals takes the step that brings the entering variable's reduced cost to 0.
func (e *engine) updateDuals(entering int) float64 {
	step := e.reduced[entering] / e.pivotRow[entering]
	if step < 0 {
		// Harris's test let the reduced cost take the wrong sign. A backward step would spread the error.
		e.shiftCost(entering, -e.reduced[entering])
		return 0
	}
	if step > 0 {
		reduced := e.reduced[:len(e.pivotRow)]
		for j, alpha := range e.pivotRow {
			reduced[j] -= step * alpha
		}
		for k := range e.basis {
			reduced[e.basis[k].variable] = 0
		}
		reduced[entering] = 0
		e.operations += len(reduced)
	}
	return step
}

// flip moves the variables whose breakpoints the step passed to their other bounds.
func (e *engine) flip(passed []candidate) {
	if len(passed) == 0 {
		return
	}
	for _, c := range passed {
		before := e.variables[c.variable].value
		e.rest(c.variable, e.direction[c.variable] > 0)
		e.addColumn(c.variable, e.variables[c.variable].value-before)
	}
	e.absorbInput()
}

// updateBasics moves the basic values along the entering column and updates the steepest-edge weights (Forrest and
// Goldfarb, 1992). It returns the entering variable's weight.
func (e *engine) updateBasics(pivot, sign, move float64) float64 {
	norm := 0.0
	for i, value := range e.inverseRow {
		e.input[i] = sign * value
		norm += value * value
	}
	e.factor.Solve(e.correction, e.input)
	for k, alpha := range e.entering {
		if alpha == 0 {
			continue
		}
		m, ratio := &e.basis[k], alpha/pivot
		m.value -= move * alpha
		if m.weight += ratio * (ratio*norm - 2*e.correction[k]); !(m.weight > minWeight) {
			m.weight = minWeight
		}
	}
	e.operations += 4 * len(e.basis)
	return max(norm/(pivot*pivot), minWeight)
}
