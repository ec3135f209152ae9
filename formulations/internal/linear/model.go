// Package linear states the mixed-integer models of the common due date problem: their columns, their rows in named
// families, the separation of the large families, and the reading of schedules from points.
//
// F1, F2 and F3 are those of Falq, Fouilhoux and Kedad-Sidhoum (arXiv 1901.06880), and keep that paper's numbers.
// Each builder takes a reduced instance (see plugin.Method) that Exact accepts. TI also models shops and factories: see Grid.
package linear

import (
	"fmt"
	"iter"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Variant selects the rows of F1, F2 and F3. Each but the last has all rows of the one before.
type Variant int

// The variants.
const (
	Paper     Variant = iota // the published model
	Triangles                // with the triangle inequalities
	Tightened                // with the tangents and the rows of the marked job
	// Projected is Tightened without the columns x. Where δ is integer, (13)–(16) determine x, so the integer
	// vertices are the same, and the LPs have O(n) columns in place of O(n²).
	Projected
)

// Use says when the search puts a family's rows into the LP. It turns to each use only when no row of an earlier one
// is violated.
type Use int

// The uses.
const (
	Always         Use = iota
	Early              // when violated
	Late               // when violated; costly to find or to hold
	Last               // when violated; exact separation behind a heuristic
	AtIntegers         // when violated by a point whose binaries are integer
	AtIntegersLast     // the same; exact separation behind a heuristic
)

// Family is the rows of one numbered inequality.
type Family struct {
	Name string // the paper's number, such as "13" or "Q1", or else a word
	Use  Use
	// Rows yields every row, each valid until the next. It is nil for the tangents, which have no end, for cuts
	// that every integer point keeps anyway, and for a heuristic that finds rows of another family.
	Rows iter.Seq[lp.Row]
	// Separate, if not nil, finds violated rows faster than reading Rows.
	Separate func(point []float64, sink branchcut.Sink)
}

// Model is one formulation of one instance. It belongs to one goroutine.
type Model struct {
	Instance *problem.Instance // nil in the model of a shop
	Columns  []lp.Column       // a constant in the objective is the cost of a column fixed at 1
	Binaries []branchcut.Binary
	Families []Family

	// Vertex reads an integer point of F1, F2 or F3 for package verify. It is nil in LO and TI.
	Vertex func(point []float64) verify.Vertex
	// Schedule reads an integer point of LO. It is nil in the others.
	Schedule func(point []float64) problem.Schedule
	// Order reads the best order of the jobs that a point's binaries allow. It is nil in TI.
	Order func(point []float64) ([]int, error)

	names  []columnName
	choice []int
	sets   []branchcut.Set
	row    rowBuilder
}

// The names of the paper's columns e_j and t_j. No name of a column or row begins with e, which in an LP file may be
// read as the exponent of the number before it.
const earliness, tardiness = "ahead", "late"

// columnName is a letter with up to three subscripts, each 0 when absent.
type columnName struct {
	letter               string
	first, second, third int64
}

// ColumnName returns a name such as "delta_3" or "x_1_2", with jobs numbered from 1.
func (m *Model) ColumnName(column int) string {
	name := m.names[column]
	text := name.letter
	for _, subscript := range []int64{name.first, name.second, name.third} {
		if subscript != 0 {
			text += fmt.Sprint("_", subscript)
		}
	}
	return text
}

// Objective returns the objective at a point.
func (m *Model) Objective(point []float64) float64 {
	sum := 0.0
	for j, column := range m.Columns {
		sum += column.Cost * point[j]
	}
	return sum
}

// Program returns the model as the search takes it, without Accept. Its columns are m.Columns.
func (m *Model) Program() *branchcut.Program {
	var byUse [AtIntegersLast + 1][]Family
	for _, family := range m.Families {
		byUse[family.Use] = append(byUse[family.Use], family)
	}
	program := &branchcut.Program{Columns: m.Columns, Binaries: m.Binaries, Choice: m.choice, Sets: m.sets}
	program.Rows = func(yield func(lp.Row) bool) {
		for _, family := range byUse[Always] {
			for row := range family.Rows {
				if !yield(row) {
					return
				}
			}
		}
	}
	for use := Early; use <= AtIntegersLast; use++ {
		program.Separators = append(program.Separators, branchcut.Separator{
			AtIntegers: use >= AtIntegers,
			Separate: func(point []float64, sink branchcut.Sink) {
				for _, family := range byUse[use] {
					family.Offer(point, sink)
				}
			},
		})
	}
	return program
}

// Offer passes the sink rows of the family that the point may violate.
func (f Family) Offer(point []float64, sink branchcut.Sink) {
	switch {
	case !sink.Spend(0):
	case f.Separate != nil:
		f.Separate(point, sink)
	default:
		f.Rows(sink.Offer)
	}
}

// addColumn adds a continuous column from 0 to upper, and returns its index.
func (m *Model) addColumn(name columnName, cost, upper float64) int {
	m.Columns, m.names = append(m.Columns, lp.Column{Cost: cost, Upper: upper}), append(m.names, name)
	return len(m.Columns) - 1
}

func (m *Model) addBinary(name columnName, cost, weight float64) int {
	column := m.addColumn(name, cost, 1)
	m.Binaries = append(m.Binaries, branchcut.Binary{Column: column, Weight: weight})
	return column
}

// addJobColumns adds a continuous column for each job.
func (m *Model) addJobColumns(letter string, describe func(j int) (cost, upper float64)) []int {
	columns := make([]int, len(m.Instance.Jobs))
	for j := range columns {
		cost, upper := describe(j)
		columns[j] = m.addColumn(jobName(letter, j), cost, upper)
	}
	return columns
}

func jobName(letter string, j int) columnName { return columnName{letter: letter, first: int64(j + 1)} }

func pairName(letter string, i, j int) columnName {
	return columnName{letter, int64(i + 1), int64(j + 1), 0}
}

// data is an instance in floating point, exactly.
type data struct {
	n              int
	p, alpha, beta []float64
	total, due     float64 // P and d
}

func newData(in *problem.Instance) data {
	d := data{n: len(in.Jobs), total: float64(in.TotalLength()), due: float64(in.DueDate)}
	for _, job := range in.Jobs {
		d.p, d.alpha, d.beta = append(d.p, float64(job.Length)), append(d.alpha, float64(job.Alpha)), append(d.beta, float64(job.Beta))
	}
	return d
}
