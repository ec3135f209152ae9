// Package simplex is the built-in LP engine: a sparse dual simplex method for bounded columns.
//
// It prices by dual steepest edge, takes long steps with a bound-flipping ratio test and Harris's tolerances, keeps a
// Markowitz LU factorisation in product form between refactorisations, and perturbs the costs when it stalls.
//
// Row i has a slack s_i = a_i·x that carries the row's bounds. Every variable has two finite bounds, a slack's missing
// one being put beyond the row's reach, so any basis is made dual feasible by moving variables to their other bound.
// There is no first phase.
package simplex

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/internal/lu"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/internal/scale"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The tolerances apply to the scaled program.
const (
	// primalTolerance is how far a basic variable may lie outside its bounds.
	primalTolerance = 1e-10
	// A reduced cost may have the wrong sign by dualSlip units of the unscaled objective, because a safe bound loses
	// that much for each column. The limits keep the tolerance above rounding noise and below the usual one.
	dualSlip, minDualTolerance, maxDualTolerance = 1e-3, 1e-14, 1e-9
)

// bytesPerFactorEntry covers an entry's copies in the active matrix and in U, with the spare room of their slices.
const bytesPerFactorEntry = 96

const nonbasic = -1

// variable is a column or a slack.
type variable struct {
	lower, upper float64
	value        float64 // kept only while nonbasic
	cost         float64 // trueCost, shifted or perturbed
	trueCost     float64
	position     int32 // in the basis, or nonbasic
	// A slack's bound is implied when it stands in for a row's bound that no point within the columns' bounds reaches.
	lowerImplied, upperImplied bool
}

// member is a variable's place in the basis.
type member struct {
	variable            int
	value, lower, upper float64
	weight              float64 // the squared norm of this row of the inverse basis
}

type engine struct {
	scaling       *scale.Scaling
	dualTolerance float64
	factorLimit   int // on the nonzeros of the LU factors

	rows, columns [][]lu.Entry // the scaled matrix, both ways
	variables     []variable   // the columns, then the slacks
	reduced       []float64    // the reduced cost of each variable; a slack's is its row's multiplier
	direction     []float64    // where each variable can move: +1 from its lower bound, −1 from its upper, else 0
	basis         []member
	factor        lu.Factor

	factorStale, dualsStale, costsShifted bool
	random                                uint64
	operations                            int

	vertex, duals []float64
	scratch
}

// scratch holds the vectors of one iteration.
type scratch struct {
	input                            []float64 // 0 between uses
	inverseRow, entering, correction []float64
	pivotRow                         []float64
	candidates                       []candidate
	basisColumns                     [][]lu.Entry
	entries                          []lu.Entry
}

// New returns an engine for a program with these columns and no rows yet. Its factorisation stays within memory.
func New(columns []lp.Column, memory plugin.Bytes) (lp.Engine, error) {
	scaling, scaled, err := scale.New(columns)
	if err != nil {
		return nil, err
	}
	n := len(columns)
	e := &engine{
		scaling:       scaling,
		dualTolerance: min(max(dualSlip/scaling.Objective, minDualTolerance), maxDualTolerance),
		factorLimit:   int(min(memory/bytesPerFactorEntry, math.MaxInt32)),
		columns:       make([][]lu.Entry, n),
		variables:     make([]variable, n),
		reduced:       make([]float64, n),
		direction:     make([]float64, n),
		vertex:        make([]float64, n),
		factorStale:   true,
	}
	for j, column := range scaled {
		e.variables[j] = variable{lower: column.Lower, upper: column.Upper, cost: column.Cost, trueCost: column.Cost}
		e.reduced[j] = column.Cost
		e.rest(j, column.Cost < 0)
	}
	return e, nil
}

// rest makes a variable nonbasic at one of its bounds.
func (e *engine) rest(j int, atUpper bool) {
	v := &e.variables[j]
	v.position, v.value, e.direction[j] = nonbasic, v.lower, 1
	if atUpper {
		v.value, e.direction[j] = v.upper, -1
	}
	if v.lower == v.upper {
		e.direction[j] = 0
	}
}

// seat makes a variable basic.
func (e *engine) seat(j, position int, value, weight float64) {
	v := &e.variables[j]
	v.position, e.direction[j] = int32(position), 0
	e.basis[position] = member{variable: j, value: value, lower: v.lower, upper: v.upper, weight: weight}
}

func (e *engine) AddRows(rows []lp.Row) error {
	if err := e.scaling.AddRows(rows); err != nil {
		return err
	}
	const borderedRows = 32 // more at once are cheaper to factorise than to append
	e.factorStale = e.factorStale || len(rows) > borderedRows
	for _, row := range rows {
		i := len(e.rows)
		factor, reach := 1/e.scaling.Rows[i], 1.0
		scaled := make([]lu.Entry, 0, len(row.Terms))
		e.entries = e.entries[:0]
		for _, term := range row.Terms {
			j := term.Column
			value := term.Coefficient * e.scaling.Columns[j] * factor
			if value == 0 {
				continue
			}
			reach += math.Abs(value)
			scaled = append(scaled, lu.Entry{Index: int32(j), Value: value})
			e.columns[j] = append(e.columns[j], lu.Entry{Index: int32(i), Value: value})
			if position := e.variables[j].position; position != nonbasic {
				e.entries = append(e.entries, lu.Entry{Index: position, Value: value})
			}
		}
		lower, upper := row.Lower*factor, row.Upper*factor
		e.rows = append(e.rows, scaled)
		slack := variable{lower: max(lower, min(upper, -reach)), upper: min(upper, max(lower, reach))}
		slack.lowerImplied, slack.upperImplied = slack.lower != lower, slack.upper != upper
		e.variables = append(e.variables, slack)
		e.reduced, e.direction, e.basis = append(e.reduced, 0), append(e.direction, 0), append(e.basis, member{})
		e.seat(len(e.variables)-1, len(e.basis)-1, 0, 1)
		if !e.factorStale {
			e.factor.AppendRow(i, e.entries)
		}
		e.operations += 50 + 10*len(scaled)
	}
	return nil
}

// DropRows may leave more basic variables than rows. The next factorisation picks among them.
func (e *engine) DropRows(drop []bool) error {
	if err := e.scaling.DropRows(drop); err != nil {
		return err
	}
	n := len(e.columns)
	for i, dropped := range drop {
		e.dualsStale = e.dualsStale || dropped && e.reduced[n+i] != 0
	}
	e.rows = scale.Without(e.rows, drop)
	e.variables = e.variables[:n+len(scale.Without(e.variables[n:], drop))]
	e.reduced = e.reduced[:n+len(scale.Without(e.reduced[n:], drop))]
	e.direction = e.direction[:n+len(scale.Without(e.direction[n:], drop))]
	e.renumberBasis()
	for j := range e.columns {
		e.columns[j] = e.columns[j][:0]
	}
	for i, row := range e.rows {
		for _, entry := range row {
			e.columns[entry.Index] = append(e.columns[entry.Index], lu.Entry{Index: int32(i), Value: entry.Value})
		}
		e.operations += 10 + 3*len(row)
	}
	return nil
}

// renumberBasis rebuilds the basis from the variables that claim a position in it.
func (e *engine) renumberBasis() {
	old := slices.Clone(e.basis)
	e.basis = e.basis[:0]
	for j := range e.variables {
		if position := e.variables[j].position; position != nonbasic {
			e.basis = append(e.basis, member{})
			e.seat(j, len(e.basis)-1, old[position].value, old[position].weight)
		}
	}
	e.factorStale = true
}

func (e *engine) SetBounds(column int, lower, upper float64) error {
	lower, upper, err := e.scaling.Bounds(column, lower, upper)
	if err != nil {
		return err
	}
	v := &e.variables[column]
	v.lower, v.upper = lower, upper
	if v.position == nonbasic {
		e.rest(column, e.reduced[column] < 0)
	} else {
		e.basis[v.position].lower, e.basis[v.position].upper = lower, upper
	}
	return nil
}

func (e *engine) Vertex() []float64 { return e.vertex }

func (e *engine) Duals() []float64 { return e.duals }

func (e *engine) Close() {}

func (e *engine) publishVertex() {
	for j, unit := range e.scaling.Columns {
		e.vertex[j] = e.value(j) * unit
	}
}

func (e *engine) publishDuals(scaled []float64, factor float64) {
	e.duals = e.duals[:0]
	for i, y := range scaled {
		// A proof would pair this multiplier with the row's own, looser bound. The columns' bounds do better.
		if slack := &e.variables[len(e.columns)+i]; y > 0 && slack.lowerImplied || y < 0 && slack.upperImplied {
			y = 0
		}
		e.duals = append(e.duals, y*factor/e.scaling.Rows[i])
	}
}

func (e *engine) value(j int) float64 {
	v := &e.variables[j]
	if v.position == nonbasic {
		return v.value
	}
	return e.basis[v.position].value
}
