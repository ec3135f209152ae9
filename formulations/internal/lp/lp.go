// Package lp is the interface between a branch-and-cut search and the engine that solves its linear programs
//
//	minimise c·x  subject to  Row.Lower ≤ a·x ≤ Row.Upper  and  Column.Lower ≤ x ≤ Column.Upper.
//
// An engine works in floating point and may be wrong. Nothing that it says is a proof until a [Prover] has turned its
// multipliers into a bound that holds in exact arithmetic, which is why every column needs finite bounds.
package lp

import (
	"errors"

	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Column is a variable. Its cost and both bounds are finite.
type Column struct {
	Cost, Lower, Upper float64
}

// Term is one nonzero of a row.
type Term struct {
	Column      int
	Coefficient float64
}

// Row is a constraint. Each column appears in Terms at most once, and either bound may be infinite.
type Row struct {
	Terms        []Term
	Lower, Upper float64
}

// Violation returns how far the point lies outside the row's bounds, or a number ≤ 0 if it lies within them.
func (r Row) Violation(point []float64) float64 {
	activity := 0.0
	for _, term := range r.Terms {
		activity += term.Coefficient * point[term.Column]
	}
	return max(r.Lower-activity, activity-r.Upper)
}

// Status says how a solve ended, in the engine's opinion.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // Vertex and Duals hold a solution
	Infeasible Status = "infeasible" // Duals holds a ray for Prover.Infeasible
	CutOff     Status = "cut off"    // Duals holds multipliers whose bound passes the cutoff
	Stopped    Status = "stopped"    // spend returned false; another Solve goes on from there
)

// Errors that an Engine wraps.
var (
	// ErrInvalid marks a column or row that breaks the rules of its type.
	ErrInvalid = errors.New("invalid linear program")
	// ErrNumerical says that the engine reached no verdict, even from a fresh basis.
	ErrNumerical = errors.New("numerical trouble")
	// ErrMemory says that the engine would have passed its memory limit.
	ErrMemory = errors.New("the linear program outgrew the memory limit")
)

// Engine solves one linear program again and again as it changes, each time by the simplex method from the last basis.
// The columns are set when it is made. It belongs to the goroutine that made it.
type Engine interface {
	// AddRows appends rows. It keeps no reference to them.
	AddRows(rows []Row) error
	// DropRows removes each row i with drop[i] set. The others keep their order.
	DropRows(drop []bool) error
	// SetBounds changes a column's bounds, within those that it was made with.
	SetBounds(column int, lower, upper float64) error

	// Solve optimises. It may end early with CutOff once the objective is sure to pass cutoff. It reports its work
	// to spend as it goes, and stops when spend returns false. The same calls give the same results and the same work.
	Solve(cutoff float64, spend func(plugin.Work) bool) (Status, error)
	// Vertex returns the value of each column in the basic solution. The slice is valid until the next Solve.
	Vertex() []float64
	// Duals returns a multiplier for each row: positive where it rests on its lower bound, negative on its upper.
	// The slice is valid until the next Solve or change of rows.
	Duals() []float64

	// Close frees the engine.
	Close()
}
