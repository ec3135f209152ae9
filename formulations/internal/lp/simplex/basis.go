package simplex

import (
	"errors"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/internal/lu"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// errStopped carries a refusal by spend up to Solve.
var errStopped = errors.New("stopped")

// report passes the work done so far to spend.
func (e *engine) report(spend func(plugin.Work) bool) error {
	work := (e.operations + e.factor.Operations) * 3 / 2 // measured nanoseconds for each operation
	e.operations, e.factor.Operations = 0, 0
	if !spend(plugin.Work(work)) {
		return errStopped
	}
	return nil
}

func (e *engine) sizeScratch() {
	m := len(e.rows)
	for _, vector := range []*[]float64{&e.input, &e.inverseRow, &e.entering, &e.correction} {
		*vector = slices.Grow((*vector)[:0], m)[:m]
	}
	clear(e.input)
	e.pivotRow = slices.Grow(e.pivotRow[:0], len(e.variables))[:len(e.variables)]
}

// factorize factorises the basis afresh, replacing dependent columns by slacks.
func (e *engine) factorize(spend func(plugin.Work) bool) error {
	const repairs = 4
	e.factorStale = true
	var refusal error
	proceed := func(nonzeros int) bool {
		if refusal = e.report(spend); refusal == nil && nonzeros > e.factorLimit {
			refusal = lp.ErrMemory
		}
		return refusal == nil
	}
	for range repairs {
		missing, finished := e.factor.Factorize(len(e.rows), e.gatherBasis(), proceed)
		if !finished {
			return refusal
		}
		if len(missing.Positions) == 0 && len(missing.Rows) == 0 {
			e.factorStale = false
			return nil
		}
		for _, position := range missing.Positions {
			m := e.basis[position]
			e.rest(m.variable, m.upper-m.value < m.value-m.lower)
		}
		for _, i := range missing.Rows {
			e.basis = append(e.basis, member{})
			e.seat(len(e.columns)+i, len(e.basis)-1, 0, 1)
		}
		e.renumberBasis()
		e.dualsStale = true
	}
	return lp.ErrNumerical
}

func (e *engine) gatherBasis() [][]lu.Entry {
	e.basisColumns, e.entries = e.basisColumns[:0], slices.Grow(e.entries[:0], len(e.basis))[:len(e.basis)]
	for k, m := range e.basis {
		if i := m.variable - len(e.columns); i >= 0 {
			e.entries[k] = lu.Entry{Index: int32(i), Value: -1}
			e.basisColumns = append(e.basisColumns, e.entries[k:k+1])
		} else {
			e.basisColumns = append(e.basisColumns, e.columns[m.variable])
		}
	}
	return e.basisColumns
}

// forgetBasis goes back to the basis of all slacks.
func (e *engine) forgetBasis() {
	e.basis = e.basis[:len(e.rows)]
	for j := range e.columns {
		e.rest(j, false)
	}
	for i := range e.rows {
		e.seat(len(e.columns)+i, i, 0, 1)
	}
	e.restoreCosts()
	e.factorStale, e.dualsStale = true, true
}

// addColumn adds a multiple of a variable's column to e.input.
func (e *engine) addColumn(j int, multiple float64) {
	if j >= len(e.columns) {
		e.input[j-len(e.columns)] -= multiple
		return
	}
	input := e.input
	for _, entry := range e.columns[j] {
		input[entry.Index] += multiple * entry.Value
	}
	e.operations += len(e.columns[j])
}

// correctValues moves the basic variables so that every row holds, and returns the largest move. As it works from
// the residual, it both follows changed bounds and refines away rounding errors.
func (e *engine) correctValues() float64 {
	for j := range e.variables {
		if value := e.value(j); value != 0 {
			e.addColumn(j, value)
		}
	}
	e.operations += 2 * len(e.variables)
	return e.absorbInput()
}

// absorbInput moves the basic variables to cancel the residual in e.input, and returns the largest move.
func (e *engine) absorbInput() float64 {
	e.factor.Solve(e.correction, e.input)
	largest := 0.0
	for k, move := range e.correction {
		e.basis[k].value -= move
		if !(math.Abs(move) <= largest) {
			largest = math.Abs(move)
		}
	}
	return largest
}

// multiplyRows sets product to yᵀ times the matrix with its slacks.
func (e *engine) multiplyRows(product, y []float64) {
	n := len(e.columns)
	clear(product[:n])
	for i, multiple := range y {
		product[n+i] = -multiple
		if multiple == 0 {
			continue
		}
		for _, entry := range e.rows[i] {
			product[entry.Index] += multiple * entry.Value
		}
		e.operations += len(e.rows[i])
	}
	e.operations += len(product)
}

// computeDuals recomputes the reduced costs, and moves each variable whose sign is wrong to its other bound. It
// reports whether any moved.
func (e *engine) computeDuals() (moved bool) {
	for j := range e.variables {
		e.reduced[j] = e.variables[j].cost
	}
	// The basic variables' reduced costs are the residual, so a second pass refines the first.
	for range 2 {
		residual := 0.0
		for k, m := range e.basis {
			e.input[k] = e.reduced[m.variable]
			residual += math.Abs(e.input[k])
		}
		if residual < e.dualTolerance/16 {
			clear(e.input)
			break
		}
		e.factor.SolveTransposed(e.inverseRow, e.input)
		e.multiplyRows(e.pivotRow, e.inverseRow)
		for j, price := range e.pivotRow {
			e.reduced[j] -= price
		}
	}
	for _, m := range e.basis {
		e.reduced[m.variable] = 0
	}
	for j, direction := range e.direction {
		if direction*e.reduced[j] < -2*e.dualTolerance {
			e.rest(j, direction > 0)
			moved = true
		}
	}
	e.operations += 4 * len(e.variables)
	e.dualsStale = false
	return moved
}

// shiftCost changes a nonbasic variable's cost until restoreCosts.
func (e *engine) shiftCost(j int, shift float64) {
	e.variables[j].cost += shift
	e.reduced[j] += shift
	e.costsShifted = true
}

func (e *engine) restoreCosts() {
	if !e.costsShifted {
		return
	}
	for j := range e.variables {
		e.variables[j].cost = e.variables[j].trueCost
	}
	e.costsShifted, e.dualsStale = false, true
}

// perturbCosts breaks the ties between reduced costs on which the method could cycle. The pseudo-random sequence is
// the same in every run.
func (e *engine) perturbCosts(size float64) {
	for j, direction := range e.direction {
		if direction != 0 {
			e.random = e.random*6364136223846793005 + 1442695040888963407
			e.shiftCost(j, direction*size*(1+float64(e.random>>11)*0x1p-53))
		}
	}
}
