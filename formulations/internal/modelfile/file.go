// Package modelfile writes a model in the CPLEX LP and free MPS formats, and reads the solutions that solvers
// write for it.
//
// Readers disagree on a constant in the objective, so the models keep theirs on a column fixed at 1.
package modelfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
)

// File is a model with every row listed and named.
type File struct {
	name     string
	comments []string
	columns  []column
	rows     []row
}

type column struct {
	lp.Column
	name   string
	binary bool
}

// sense is a row's relation to its right side, as MPS spells it.
type sense byte

const (
	atLeast sense = 'G'
	atMost  sense = 'L'
	equal   sense = 'E'
)

type row struct {
	name  string
	terms []lp.Term
	sense sense
	side  float64
}

// New lists a model whose rows each have one bound, or two equal ones. A comment is one line of printable ASCII.
func New(name string, model *linear.Model, comments []string) *File {
	f := &File{name: name, comments: comments}
	for j, c := range model.Columns {
		f.columns = append(f.columns, column{Column: c, name: model.ColumnName(j)})
	}
	for _, binary := range model.Binaries {
		f.columns[binary.Column].binary = true
	}
	for _, family := range model.Families {
		if family.Rows == nil {
			continue
		}
		prefix, count := family.Name, 0
		if prefix[0] <= '9' {
			prefix = "ineq" + prefix
		}
		for r := range family.Rows {
			count++
			listed := row{name: fmt.Sprintf("%s_%d", prefix, count), terms: slices.Clone(r.Terms), sense: equal, side: r.Lower}
			if math.IsInf(r.Upper, 1) {
				listed.sense = atLeast
			} else if math.IsInf(r.Lower, -1) {
				listed.sense, listed.side = atMost, r.Upper
			}
			f.rows = append(f.rows, listed)
		}
	}
	// GLPK reads no file without a column and a row.
	if len(f.rows) == 0 {
		f.rows = []row{{name: "nothing", terms: []lp.Term{{Column: len(f.columns), Coefficient: 1}}, sense: equal}}
		f.columns = append(f.columns, column{name: "zero"})
	}
	return f
}

// number writes a value exactly, without an exponent or a negative zero.
func number(value float64) string {
	if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
