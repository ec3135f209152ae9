package linear

import (
	"iter"
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
)

// rowBuilder writes rows in one buffer, so that reading a family allocates nothing. A row is valid until the next
// one is begun.
type rowBuilder struct {
	terms []lp.Term
}

// plus adds a term to the row in progress.
func (b *rowBuilder) plus(coefficient float64, column int) *rowBuilder {
	if coefficient != 0 {
		b.terms = append(b.terms, lp.Term{Column: column, Coefficient: coefficient})
	}
	return b
}

// plusEach adds the terms coefficients[j]·columns[j], times factor.
func (b *rowBuilder) plusEach(factor float64, coefficients []float64, columns []int) *rowBuilder {
	for j, column := range columns {
		b.plus(factor*coefficients[j], column)
	}
	return b
}

func (b *rowBuilder) atLeast(lower float64) lp.Row { return b.finish(lower, math.Inf(1)) }
func (b *rowBuilder) atMost(upper float64) lp.Row  { return b.finish(math.Inf(-1), upper) }
func (b *rowBuilder) equals(value float64) lp.Row  { return b.finish(value, value) }

func (b *rowBuilder) finish(lower, upper float64) lp.Row {
	row := lp.Row{Terms: b.terms, Lower: lower, Upper: upper}
	b.terms = b.terms[:0]
	return row
}

// each yields row(0), …, row(count − 1).
func each(count int, row func(int) lp.Row) iter.Seq[lp.Row] {
	return func(yield func(lp.Row) bool) {
		for k := range count {
			if !yield(row(k)) {
				return
			}
		}
	}
}

// pairs yields each i < j < n, by rising j and then rising i.
func pairs(n int) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for j := range n {
			for i := range j {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// pairIndex returns the place of i < j in pairs.
func pairIndex(i, j int) int { return j*(j-1)/2 + i }

func (m *Model) add(family Family) { m.Families = append(m.Families, family) }

// addRow adds a family of one row.
func (m *Model) addRow(name string, use Use, row func() lp.Row) {
	m.add(Family{Name: name, Use: use, Rows: each(1, func(int) lp.Row { return row() })})
}

// addJobRows adds a family with a row for each job.
func (m *Model) addJobRows(name string, use Use, row func(j int) lp.Row) {
	m.add(Family{Name: name, Use: use, Rows: each(len(m.Instance.Jobs), row)})
}

// addPairRows adds a family with a row for each pair of jobs i < j.
func (m *Model) addPairRows(name string, use Use, row func(i, j int) lp.Row) {
	m.add(Family{Name: name, Use: use, Rows: func(yield func(lp.Row) bool) {
		for i, j := range pairs(len(m.Instance.Jobs)) {
			if !yield(row(i, j)) {
				return
			}
		}
	}})
}
