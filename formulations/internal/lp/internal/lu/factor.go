// Package lu keeps a sparse factorisation of a simplex basis, through column exchanges and added rows.
//
// A vector that the basis multiplies is indexed by position, the place of a column in the basis. The product is indexed
// by row.
package lu

import "math"

// tiny values are cancellation noise in a scaled matrix. Dropping them keeps vectors sparse.
const tiny = 1e-16

// Entry is one nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

type pivot struct {
	row, position int32
	inverse       float64
}

// eta is an elementary matrix: the identity but for one column, or for one row if isRow is set.
type eta struct {
	index      int32
	isRow      bool
	inverse    float64 // of a column's diagonal entry
	start, end int     // in Factor.entries
}

// Factor is the product L·U of the last factorisation, followed by one elementary matrix for each change since.
// The zero value is ready for Factorize.
type Factor struct {
	pivots       []pivot
	lower        []eta
	upperColumns [][]Entry // by position, indexed by row
	upperRows    [][]Entry // by row, indexed by position
	updates      []eta
	entries      []Entry // of lower, then of updates
	factorSize   int     // nonzeros of L and U
	updateSize   int
	active       activeMatrix

	// Operations counts the entries touched. The caller may reset it.
	Operations int
}

// Updates returns the number of changes since Factorize.
func (f *Factor) Updates() int { return len(f.updates) }

// Bloated reports whether the changes slow each solve so much that factorising again is cheaper.
func (f *Factor) Bloated() bool {
	const fewUpdates, manyUpdates = 12, 120
	return len(f.updates) > manyUpdates || len(f.updates) > fewUpdates && f.updateSize > 2*(f.factorSize+len(f.pivots))
}

// Exchange replaces the column at a position by the column a with Solve(a) = solved.
func (f *Factor) Exchange(position int, solved []float64) {
	start := len(f.entries)
	for i, value := range solved {
		if math.Abs(value) > tiny && i != position {
			f.entries = append(f.entries, Entry{int32(i), value})
		}
	}
	f.updates = append(f.updates, eta{index: int32(position), inverse: 1 / solved[position], start: start, end: len(f.entries)})
	f.updateSize += len(f.entries) - start
}

// AppendRow borders the basis with a row, indexed by position, and a column that is −1 in that row and 0 elsewhere.
// Both take the given index, the next free one.
func (f *Factor) AppendRow(index int, row []Entry) {
	start := len(f.entries)
	f.entries = append(f.entries, row...)
	f.updates = append(f.updates, eta{index: int32(index), isRow: true, start: start, end: len(f.entries)})
	f.updateSize += len(row)
}

// Solve sets x to the solution of B·x = b, and b to 0.
func (f *Factor) Solve(x, b []float64) {
	for _, e := range f.lower {
		if value := b[e.index]; value != 0 {
			f.subtract(b, f.entries[e.start:e.end], value)
		}
	}
	for k := len(f.pivots) - 1; k >= 0; k-- {
		p := f.pivots[k]
		value := b[p.row]
		if math.Abs(value) <= tiny {
			x[p.position] = 0
			continue
		}
		value *= p.inverse
		x[p.position] = value
		f.subtract(b, f.upperColumns[p.position], value)
	}
	copy(x[len(f.pivots):], b[len(f.pivots):])
	clear(b)
	for _, e := range f.updates {
		if e.isRow {
			x[e.index] = f.dot(x, f.entries[e.start:e.end]) - x[e.index]
		} else if x[e.index] != 0 {
			x[e.index] *= e.inverse
			f.subtract(x, f.entries[e.start:e.end], x[e.index])
		}
	}
	f.Operations += 2*len(x) + len(f.lower)
}

// SolveTransposed sets y to the solution of Bᵀ·y = c, and c to 0.
func (f *Factor) SolveTransposed(y, c []float64) {
	for k := len(f.updates) - 1; k >= 0; k-- {
		e := f.updates[k]
		if !e.isRow {
			c[e.index] = (c[e.index] - f.dot(c, f.entries[e.start:e.end])) * e.inverse
		} else if c[e.index] != 0 {
			c[e.index] = -c[e.index]
			f.subtract(c, f.entries[e.start:e.end], c[e.index])
		}
	}
	for _, p := range f.pivots {
		value := c[p.position]
		if math.Abs(value) <= tiny {
			y[p.row] = 0
			continue
		}
		value *= p.inverse
		y[p.row] = value
		f.subtract(c, f.upperRows[p.row], value)
	}
	copy(y[len(f.pivots):], c[len(f.pivots):])
	clear(c)
	for k := len(f.lower) - 1; k >= 0; k-- {
		e := f.lower[k]
		y[e.index] -= f.dot(y, f.entries[e.start:e.end])
	}
	f.Operations += 2 * len(y)
}

func (f *Factor) subtract(dense []float64, sparse []Entry, multiple float64) {
	for _, e := range sparse {
		dense[e.Index] -= multiple * e.Value
	}
	f.Operations += len(sparse)
}

func (f *Factor) dot(dense []float64, sparse []Entry) float64 {
	sum := 0.0
	for _, e := range sparse {
		sum += dense[e.Index] * e.Value
	}
	f.Operations += len(sparse)
	return sum
}
