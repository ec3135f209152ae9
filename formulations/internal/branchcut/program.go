// Package branchcut minimises a mixed-integer program by branch-and-cut over an lp.Engine.
//
// It believes no engine. A node closes only on a bound or a Farkas proof from lp.Prover, also when its vertex is
// integer. A node that can neither close nor branch keeps the global bound down, and the search then gives up.
//
// The cutoff is applied by comparing bounds and never as a row, and only binary columns are branched on. So each point
// that Program.Accept sees is a vertex of the program's own polytope.
package branchcut

import (
	"errors"
	"iter"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Program is what the search solves. Its numbers are exact, and its least objective is an integer that is not negative.
type Program struct {
	Columns  []lp.Column
	Binaries []Binary
	// Choice, if not empty, lists binaries of which exactly one is 1, as indices in Binaries. The root has a child
	// for each, in this order, whatever its vertex.
	Choice []int
	// Sets are branched on before single binaries.
	Sets []Set
	// Rows are in every LP. The search copies each before it asks for the next.
	Rows iter.Seq[lp.Row]
	// Separators find the other rows, which must hold at every node. Each round ends with the first that finds any.
	Separators []Separator
	// Accept receives each integer vertex that violates no row and may beat Record.Best, which it then lowers.
	// Its error ends the search, unless it wraps ErrImprecise.
	Accept func(Vertex) error
}

// Binary is a column that must be 0 or 1.
type Binary struct {
	Column int
	// Weight is a positive guess at how much branching on it gains, which the pseudo-costs start from.
	Weight float64
}

// Set is the binaries from From to before To, as indices in Program.Binaries. Exactly one of them is 1, and neighbours
// have a like effect. The Weight of each is that of the set.
type Set struct{ From, To int }

// Separator finds rows that a point violates.
type Separator struct {
	// AtIntegers restricts it to points whose binaries are all integer.
	AtIntegers bool
	Separate   func(point []float64, sink Sink)
}

// Sink collects the rows of one round. Each method returns whether to go on.
type Sink interface {
	// Offer keeps a copy of the row if the point violates it by more than rounding noise.
	Offer(row lp.Row) bool
	// Spend reports work other than reading the offered rows.
	Spend(work plugin.Work) bool
}

// Vertex is an integer vertex.
type Vertex struct {
	Point     []float64 // valid only during Accept
	Objective float64
	Slack     float64 // the largest distance of a binary from an integer
}

// ErrImprecise is how Accept says that rounding errors may have spoilt a vertex. The search branches on.
var ErrImprecise = errors.New("the vertex is too imprecise to decode")

// ErrNoPoint is the error of Solve and Relax when they have proved that the program has no integer point.
var ErrNoPoint = errors.New("the model has no integer point")

// Record is the part of plugin.Task that the search uses.
type Record interface {
	Best() problem.Cost
	RaiseBound(bound problem.Cost)
	Spend(work plugin.Work) bool
	CountNodes(nodes int64)
}

// Opener makes an engine that may use the given memory beyond its copy of the program.
type Opener func(columns []lp.Column, memory plugin.Bytes) (lp.Engine, error)

// Size measures a linear program.
type Size struct {
	Columns, Rows, Nonzeros int64
}

// Memory returns the least limit under which the search can hold an LP of this size. The LP gets half of the limit,
// its factorisation a quarter and the open nodes a quarter.
func (s Size) Memory() plugin.Bytes {
	// Both the search's copy and the engine's, with the spare room of growing slices.
	const perColumn, perRow, perNonzero = 300, 600, 80
	return plugin.Bytes(2 * (perColumn*s.Columns + perRow*s.Rows + perNonzero*s.Nonzeros))
}

// MaxNonzeros bounds every LP, so that no single pass over one delays a request to stop.
const MaxNonzeros = 1_500_000
