package highs

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"unsafe"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/internal/scale"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// The values of HighsModelStatus that we expect.
const (
	modelOptimal        = 7
	modelInfeasible     = 8
	modelIterationLimit = 14
)

const (
	// tolerance is the tightest feasibility tolerance that HiGHS takes, and smallEntry the least matrix entry.
	tolerance, smallEntry = 1e-10, 1e-12
	// HiGHS runs in slices of about sliceWork, counted in iterations. Unlike time limits these repeat exactly, and
	// unlike callbacks they work alike in every version.
	sliceWork, minSlice, maxSlice = 20_000_000, 5, 2000
	// devexPricing needs no weights computed afresh after each change of rows, as steepest edge does.
	devexPricing = 1
	// runWork is the fixed cost of one call of the solver.
	runWork = 50_000
)

var errClosed = errors.New("the HiGHS engine is closed")

type engine struct {
	library *Library
	handle  uintptr // 0 once closed
	wideInt bool
	scaling *scale.Scaling

	lower, upper  []float64 // scaled column bounds, sent before each solve
	boundsChanged bool
	rowLengths    []int
	vertex, duals []float64
}

// New returns an engine for a program with these columns and no rows yet. HiGHS ties its scheduler to a thread, so
// the calling goroutine stays on its thread until it calls Close.
func (l *Library) New(columns []lp.Column) (lp.Engine, error) {
	scaling, scaled, err := scale.New(columns)
	if err != nil {
		return nil, err
	}
	runtime.LockOSThread()
	e := &engine{library: l, handle: l.create(), scaling: scaling, vertex: make([]float64, len(columns))}
	e.wideInt = l.sizeofInt(e.handle) == 8
	var costs []float64
	for _, column := range scaled {
		costs, e.lower, e.upper = append(costs, column.Cost), append(e.lower, column.Lower), append(e.upper, column.Upper)
	}
	// Presolve would lose the basis and the ray.
	err = errors.Join(
		check(l.setBool(e.handle, "output_flag", 0), "turn its output off"),
		check(l.setInt(e.handle, "threads", 1), "use one thread"),
		check(l.setString(e.handle, "presolve", "off"), "turn presolve off"),
		check(l.setString(e.handle, "solver", "simplex"), "choose the simplex method"),
		check(l.setInt(e.handle, "simplex_scale_strategy", 0), "turn its scaling off"),
		check(l.setInt(e.handle, "simplex_dual_edge_weight_strategy", devexPricing), "choose its pricing"),
		check(l.setDouble(e.handle, "primal_feasibility_tolerance", tolerance), "set a tolerance"),
		check(l.setDouble(e.handle, "dual_feasibility_tolerance", tolerance), "set a tolerance"),
		check(l.setDouble(e.handle, "small_matrix_value", smallEntry), "set a tolerance"),
		check(l.addCols(e.handle, int64(len(columns)), costs, e.lower, e.upper, 0, nil, nil, nil), "add the columns"),
	)
	if err != nil {
		e.Close()
		return nil, err
	}
	return e, nil
}

// integers returns the values as a C array of HighsInt.
func (e *engine) integers(values []int64) unsafe.Pointer {
	if e.wideInt {
		return unsafe.Pointer(unsafe.SliceData(values))
	}
	narrow := make([]int32, len(values))
	for i, value := range values {
		narrow[i] = int32(value)
	}
	return unsafe.Pointer(unsafe.SliceData(narrow))
}

func (e *engine) AddRows(rows []lp.Row) error {
	if e.handle == 0 {
		return errClosed
	}
	if err := e.scaling.AddRows(rows); err != nil || len(rows) == 0 {
		return err
	}
	var lower, upper, values []float64
	var starts, indices []int64
	for _, row := range rows {
		factor := 1 / e.scaling.Rows[len(e.rowLengths)]
		lower, upper, starts = append(lower, row.Lower*factor), append(upper, row.Upper*factor), append(starts, int64(len(values)))
		for _, term := range row.Terms {
			indices, values = append(indices, int64(term.Column)), append(values, term.Coefficient*e.scaling.Columns[term.Column]*factor)
		}
		e.rowLengths = append(e.rowLengths, len(row.Terms))
	}
	status := e.library.addRows(e.handle, int64(len(rows)), lower, upper, int64(len(values)), e.integers(starts), e.integers(indices), values)
	return check(status, "add rows")
}

func (e *engine) DropRows(drop []bool) error {
	if e.handle == 0 {
		return errClosed
	}
	if err := e.scaling.DropRows(drop); err != nil || len(drop) == 0 {
		return err
	}
	e.rowLengths = scale.Without(e.rowLengths, drop)
	mask := make([]int64, len(drop))
	for i, dropped := range drop {
		if dropped {
			mask[i] = 1
		}
	}
	return check(e.library.deleteRows(e.handle, e.integers(mask)), "drop rows")
}

func (e *engine) SetBounds(column int, lower, upper float64) error {
	lower, upper, err := e.scaling.Bounds(column, lower, upper)
	if err == nil {
		e.lower[column], e.upper[column], e.boundsChanged = lower, upper, true
	}
	return err
}

// Solve ignores the cutoff: HiGHS does not promise duals when it stops at one.
func (e *engine) Solve(_ float64, spend func(plugin.Work) bool) (lp.Status, error) {
	if e.handle == 0 {
		return "", errClosed
	}
	if e.boundsChanged {
		if err := check(e.library.changeBounds(e.handle, 0, int64(len(e.lower)-1), e.lower, e.upper), "change bounds"); err != nil {
			return "", err
		}
		e.boundsChanged = false
	}
	e.duals = slices.Grow(e.duals[:0], len(e.rowLengths))[:len(e.rowLengths)]
	clear(e.duals)
	status, err := e.optimize(spend)
	if err != nil {
		// Warm starts are known to fail where a cold one succeeds.
		e.library.clearSolver(e.handle)
		status, err = e.optimize(spend)
	}
	return status, err
}

func (e *engine) optimize(spend func(plugin.Work) bool) (lp.Status, error) {
	variables := len(e.lower) + len(e.rowLengths)
	iterationWork := 1000 + 10*variables
	for _, length := range e.rowLengths {
		iterationWork += length
	}
	slice := min(max(sliceWork/iterationWork, minSlice), maxSlice)
	if err := check(e.library.setInt(e.handle, "simplex_iteration_limit", int64(slice)), "set a limit"); err != nil {
		return "", err
	}
	for left := 2000 + 50*variables; left > 0; left -= slice {
		if !spend(plugin.Work(runWork + 10*iterationWork)) {
			return lp.Stopped, nil
		}
		if err := check(e.library.run(e.handle), "solve"); err != nil {
			return "", err
		}
		var iterations int64
		e.library.iterations(e.handle, "simplex_iteration_count", &iterations)
		proceed := spend(plugin.Work(max(0, int32(iterations))) * plugin.Work(iterationWork))
		switch status := e.library.modelStatus(e.handle); {
		case status == modelOptimal:
			return lp.Optimal, e.readSolution()
		case status == modelInfeasible:
			return lp.Infeasible, e.readRay()
		case status != modelIterationLimit:
			return "", fmt.Errorf("%w: HiGHS ended with model status %d", lp.ErrNumerical, status)
		case !proceed:
			return lp.Stopped, nil
		}
	}
	return "", fmt.Errorf("%w: HiGHS is cycling", lp.ErrNumerical)
}

func (e *engine) readSolution() error {
	status := e.library.solution(e.handle, e.vertex, nil, nil, e.duals)
	for j, unit := range e.scaling.Columns {
		e.vertex[j] *= unit
	}
	e.unscaleDuals(e.scaling.Objective)
	return check(status, "return a solution")
}

// readRay leaves the duals at 0, which proves nothing, if HiGHS has no ray.
func (e *engine) readRay() error {
	var found int64
	status := e.library.dualRay(e.handle, &found, e.duals)
	e.unscaleDuals(1)
	return check(status, "return a ray")
}

func (e *engine) unscaleDuals(objective float64) {
	for i, factor := range e.scaling.Rows {
		e.duals[i] *= objective / factor
	}
}

func (e *engine) Vertex() []float64 { return e.vertex }

func (e *engine) Duals() []float64 { return e.duals }

func (e *engine) Close() {
	if e.handle != 0 {
		e.library.destroy(e.handle)
		e.handle = 0
		runtime.UnlockOSThread()
	}
}
