package assemble

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// field is one of a job's three numbers.
type field int

const (
	length field = iota
	alpha
	beta
)

func (f field) String() string {
	return [...]string{"length", "earliness penalty", "tardiness penalty"}[f]
}

func (f field) of(job *problem.Job) *int64 {
	switch f {
	case length:
		return (*int64)(&job.Length)
	case alpha:
		return (*int64)(&job.Alpha)
	}
	return (*int64)(&job.Beta)
}

// amount is a length in its unit, or a rate for each of its unit.
type amount struct {
	value quantity.Fraction
	measure
}

type measure struct {
	unit   quantity.TimeUnit // NoTime if none is stated
	absent bool
}

var noAmount = amount{measure: measure{absent: true}}

// series is one field of all jobs. While all are short decimals of one measure, which is nearly every large file, they
// stand in the jobs themselves and amounts is nil.
type series struct {
	measure
	places  int // the numbers in the jobs count units of 10^-places
	amounts []amount
}

// mostPlaces is far from where numbers are rounded.
const mostPlaces = 6

func (s *series) steps() int64 {
	steps, _ := number.Shift(1, s.places)
	return steps
}

// lacksAny reports whether some job has no number in the field.
func (s *series) lacksAny() bool {
	return s.absent || slices.ContainsFunc(s.amounts, func(a amount) bool { return a.absent })
}

// set gives the last job its amount.
func (d *Draft) set(f field, a amount) {
	s, j := &d.series[f], len(d.jobs)-1
	if j == 0 {
		s.measure = a.measure
	}
	for s.amounts == nil && a.measure == s.measure && a.value.Fits() {
		if s.steps()%a.value.Den() == 0 {
			if value, fits := inSteps(a.value, s.steps()); fits {
				*f.of(&d.jobs[j]) = value
				return
			}
			break
		}
		if most, _ := number.Shift(1, mostPlaces); most%a.value.Den() != 0 || !d.addPlace(f, j) {
			break
		}
	}
	d.spill(f, j)
	s.amounts = append(s.amounts, a)
}

// addPlace gives the first values of a field one more decimal place, and reports whether all have room for it.
func (d *Draft) addPlace(f field, count int) bool {
	for j := range count {
		if *f.of(&d.jobs[j]) > math.MaxInt64/10 {
			return false
		}
	}
	for j := range count {
		*f.of(&d.jobs[j]) *= 10
	}
	d.series[f].places++
	return true
}

// spill moves the first values of a field out of the jobs.
func (d *Draft) spill(f field, count int) {
	s := &d.series[f]
	if s.amounts != nil {
		return
	}
	s.amounts = make([]amount, count, max(cap(d.jobs), 1))
	for j := range s.amounts {
		s.amounts[j] = amount{quantity.Ratio(*f.of(&d.jobs[j]), s.steps()), s.measure}
	}
	s.places = 0
}

// entries is a column of cells that are read only when the list is complete. While all are the same, it holds one.
type entries struct {
	first Entry
	count int
	each  []Entry
}

// set gives job j its entry. Jobs before it that were passed over have none.
func (c *entries) set(j int, e Entry) {
	switch {
	case e.Empty():
		return
	case j == 0:
		c.first = e
	case c.repeat(j, e.Cell, e.Origin):
	default:
		for len(c.each) < c.count {
			c.each = append(c.each, c.first)
		}
		c.each = append(append(c.each, make([]Entry, j-len(c.each))...), e)
	}
	c.count = j + 1
}

// repeat is set for a cell that is like all before it, and reports whether it is.
func (c *entries) repeat(j int, cell table.Cell, origin *Origin) bool {
	same := j > 0 && c.each == nil && j == c.count && origin == c.first.Origin && cell == c.first.Cell
	if same {
		c.count++
	}
	return same
}

// drop takes back the entry of the last job.
func (c *entries) drop(j int) {
	if c.count = min(c.count, j); c.each != nil {
		c.each = c.each[:c.count]
	}
}

func (c *entries) at(j int) Entry {
	switch {
	case j >= c.count:
		return Entry{}
	case c.each == nil:
		return c.first
	}
	return c.each[j]
}

// distinct returns the entries, with runs of empty ones among them, but those of a uniform column only once.
func (c *entries) distinct() []Entry {
	if c.each == nil && c.count > 0 {
		return []Entry{c.first}
	}
	return c.each
}
