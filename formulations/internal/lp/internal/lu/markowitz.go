package lu

import (
	"math"
	"slices"
)

const (
	// threshold is the least share of its column's largest entry that a pivot may have: stability against fill.
	threshold = 0.1
	// singular is the size below which a column counts as dependent on the earlier ones.
	singular = 1e-13
	// searchedColumns is how many of the shortest columns compete for each pivot.
	searchedColumns = 3
	// pollOperations is how much elimination passes between two calls of proceed.
	pollOperations = 1 << 16

	none = -1
)

// Deficiency lists what Factorize could not pivot on. The factors are usable only when it is empty.
type Deficiency struct {
	Positions, Rows []int
}

// activeMatrix is what remains to be eliminated.
type activeMatrix struct {
	columns    [][]Entry
	rows       [][]int32 // the positions that have an entry in each row
	rowDone    []bool
	singletons []int32 // rows that had one entry when last changed
	// Columns of equal length form doubly linked lists.
	first, next, previous []int32
	shortest              int
	multiplier            []float64 // the pivot column, scattered
	visit                 []int32   // the last column update that met each row
}

// Factorize factorises the matrix with the given number of rows and these columns, by Markowitz's rule with threshold
// pivoting. From time to time it passes proceed the number of nonzeros so far, and returns false if proceed does.
func (f *Factor) Factorize(rows int, columns [][]Entry, proceed func(nonzeros int) bool) (Deficiency, bool) {
	var missing Deficiency
	f.pivots, f.lower, f.updates, f.entries = f.pivots[:0], f.lower[:0], f.updates[:0], f.entries[:0]
	f.upperColumns, f.upperRows = emptied(f.upperColumns, len(columns)), emptied(f.upperRows, rows)
	f.updateSize = 0
	remaining := f.load(rows, columns)
	for polled := f.Operations; remaining > 0; remaining-- {
		position, at := f.active.choosePivot()
		f.active.unlink(position)
		if at == none {
			missing.Positions = append(missing.Positions, int(position))
			f.active.leaveRows(position)
			continue
		}
		f.eliminate(position, at)
		if f.Operations-polled > pollOperations {
			if !proceed(f.factorSize) {
				return missing, false
			}
			polled = f.Operations
		}
	}
	for i, done := range f.active.rowDone {
		if !done {
			missing.Rows = append(missing.Rows, i)
		}
	}
	return missing, true
}

// load pivots on the columns with one entry, which are most of a basis, and makes the others active. It returns
// their number.
func (f *Factor) load(rows int, columns [][]Entry) int {
	a := &f.active
	a.columns, a.rows = emptied(a.columns, len(columns)), emptied(a.rows, rows)
	a.rowDone, a.multiplier, a.visit = filled(a.rowDone, rows, false), filled(a.multiplier, rows, 0), filled(a.visit, rows, 0)
	a.first, a.next, a.previous = filled(a.first, rows+1, none), filled(a.next, len(columns), 0), filled(a.previous, len(columns), 0)
	a.singletons, a.shortest, f.factorSize = a.singletons[:0], 0, 0
	for k, column := range columns {
		if len(column) == 1 && math.Abs(column[0].Value) > singular && !a.rowDone[column[0].Index] {
			a.rowDone[column[0].Index] = true
			f.pivots = append(f.pivots, pivot{column[0].Index, int32(k), 1 / column[0].Value})
		}
	}
	pivoted := f.pivots
	for k, column := range columns {
		position := int32(k)
		if len(pivoted) > 0 && pivoted[0].position == position {
			pivoted = pivoted[1:]
			continue
		}
		for _, e := range column {
			if a.rowDone[e.Index] {
				f.addToUpper(e.Index, position, e.Value)
			} else {
				a.columns[k] = append(a.columns[k], e)
				a.rows[e.Index] = append(a.rows[e.Index], position)
			}
		}
		f.factorSize += len(column)
		a.link(position)
	}
	for i, row := range a.rows {
		if len(row) == 1 {
			a.singletons = append(a.singletons, int32(i))
		}
	}
	f.Operations += 10*len(columns) + 4*f.factorSize
	return len(columns) - len(f.pivots)
}

func (f *Factor) addToUpper(row, position int32, value float64) {
	f.upperColumns[position] = append(f.upperColumns[position], Entry{row, value})
	f.upperRows[row] = append(f.upperRows[row], Entry{position, value})
}

// choosePivot returns an active column and the place of the pivot in it, or none if the column is dependent.
func (a *activeMatrix) choosePivot() (position int32, at int) {
	for a.first[a.shortest] == none {
		a.shortest++
	}
	for a.shortest > 1 && len(a.singletons) > 0 {
		row := a.rows[a.singletons[len(a.singletons)-1]]
		a.singletons = a.singletons[:len(a.singletons)-1]
		if len(row) == 1 {
			if at, fill := a.bestInColumn(row[0]); at != none && fill == 0 {
				return row[0], at
			}
		}
	}
	leastFill, searched := math.MaxInt, 0
	for _, k := range a.first[a.shortest:] {
		for ; k != none; k = a.next[k] {
			place, fill := a.bestInColumn(k)
			if place == none || fill == 0 {
				return k, place
			}
			if fill < leastFill {
				position, at, leastFill = k, place, fill
			}
			if searched++; searched == searchedColumns {
				return position, at
			}
		}
		if searched > 0 {
			break
		}
	}
	return position, at
}

// bestInColumn returns the place of the stable pivot with the least Markowitz count, and that count.
func (a *activeMatrix) bestInColumn(position int32) (at, fill int) {
	column, largest := a.columns[position], 0.0
	for _, e := range column {
		if size := math.Abs(e.Value); size > largest {
			largest = size
		}
	}
	if largest <= singular {
		return none, 0
	}
	shortest, best := math.MaxInt, 0.0
	for k, e := range column {
		length, size := len(a.rows[e.Index]), math.Abs(e.Value)
		if size >= threshold*largest && (length < shortest || length == shortest && size > best) {
			at, shortest, best = k, length, size
		}
	}
	return at, (shortest - 1) * (len(column) - 1)
}

func (f *Factor) eliminate(position int32, at int) {
	a := &f.active
	row, inverse := a.columns[position][at].Index, 1/a.columns[position][at].Value
	f.pivots = append(f.pivots, pivot{row, position, inverse})
	a.rowDone[row] = true
	a.leaveRows(position)
	start := len(f.entries)
	for _, e := range a.columns[position] {
		if e.Index != row && math.Abs(e.Value) > tiny {
			f.entries = append(f.entries, Entry{e.Index, e.Value * inverse})
			a.multiplier[e.Index] = e.Value * inverse
		}
	}
	multipliers := f.entries[start:]
	if len(multipliers) > 0 {
		f.lower = append(f.lower, eta{index: row, start: start, end: len(f.entries)})
	}
	for _, k := range a.rows[row] {
		a.unlink(k)
		column := a.columns[k]
		place, last := 0, len(column)-1
		for column[place].Index != row {
			place++
		}
		value := column[place].Value
		column[place] = column[last]
		a.columns[k] = column[:last]
		if math.Abs(value) > tiny {
			f.addToUpper(row, k, value)
			if len(multipliers) > 0 {
				f.factorSize += a.subtractPivotColumn(k, value, multipliers)
			}
		}
		a.link(k)
		f.Operations += 10 + 2*len(column) + len(multipliers)
	}
	a.rows[row] = a.rows[row][:0]
	for _, e := range multipliers {
		a.multiplier[e.Index] = 0
	}
}

// subtractPivotColumn updates one active column, and returns the number of new nonzeros.
func (a *activeMatrix) subtractPivotColumn(position int32, multiple float64, multipliers []Entry) int {
	column, met := a.columns[position], 0
	for k := range column {
		if multiplier := a.multiplier[column[k].Index]; multiplier != 0 {
			column[k].Value -= multiple * multiplier
			met++
		}
	}
	if met == len(multipliers) {
		return 0
	}
	for _, e := range column {
		a.visit[e.Index] = position + 1
	}
	// An old mark of this column is as good as a new one: an entry stays in its column until its row is done.
	for _, e := range multipliers {
		if a.visit[e.Index] != position+1 {
			column = append(column, Entry{e.Index, -multiple * e.Value})
			a.rows[e.Index] = append(a.rows[e.Index], position)
		}
	}
	a.columns[position] = column
	return len(multipliers) - met
}

// leaveRows takes a column out of the row patterns.
func (a *activeMatrix) leaveRows(position int32) {
	for _, e := range a.columns[position] {
		row := a.rows[e.Index]
		last := len(row) - 1
		row[slices.Index(row, position)] = row[last]
		a.rows[e.Index] = row[:last]
		if last == 1 {
			a.singletons = append(a.singletons, e.Index)
		}
	}
}

func (a *activeMatrix) link(position int32) {
	length := len(a.columns[position])
	head := a.first[length]
	a.first[length], a.next[position], a.previous[position] = position, head, none
	if head != none {
		a.previous[head] = position
	}
	a.shortest = min(a.shortest, length)
}

func (a *activeMatrix) unlink(position int32) {
	before, after := a.previous[position], a.next[position]
	if before == none {
		a.first[len(a.columns[position])] = after
	} else {
		a.next[before] = after
	}
	if after != none {
		a.previous[after] = before
	}
}

// emptied returns n empty lists, reusing the storage of the given ones.
func emptied[T any](lists [][]T, n int) [][]T {
	lists = slices.Grow(lists[:cap(lists)], max(0, n-cap(lists)))[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func filled[T any](values []T, n int, value T) []T {
	values = slices.Grow(values[:0], n)[:n]
	for i := range values {
		values[i] = value
	}
	return values
}
