package scaled

import (
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Shop is a valid problem.Shop and the way back to the user's units.
type Shop struct {
	problem.Shop
	Units   Units
	Carried []Carried
	// Rules holds those of a factory, and is nil for a mere shop. Its Base may be out of date: see Factory.
	Rules *problem.Factory
	Steps []Step // empty, or one for each job
	// Makespan says that the last job is a milestone after all work, whose time is the cost.
	Makespan bool
}

// Carried is a column of the planner's own, such as the customer, which results repeat.
type Carried struct {
	Heading string
	Cells   []string // one for each job, as the file shows it
	// Stored reaches as far as the last cell that a workbook holds as something other than text.
	Stored []table.Stored
}

// Add takes the cell of the next job.
func (c *Carried) Add(cell table.Cell) {
	if cell.Format == nil && cell.Unit == nil {
		c.Cells = append(c.Cells, cell.Text)
		return
	}
	if stored := cell.Stored(); stored.Format != nil {
		c.Stored = append(append(c.Stored, make([]table.Stored, len(c.Cells)-len(c.Stored))...), stored)
	}
	c.Cells = append(c.Cells, cell.Shown())
}

// At returns the cell of a job, which is empty if the column is nil.
func (c *Carried) At(job int) (shown string, stored table.Stored) {
	if c != nil && job < len(c.Cells) {
		shown = c.Cells[job]
	}
	if c != nil && job < len(c.Stored) {
		stored = c.Stored[job]
	}
	return shown, stored
}

// Refined returns the same shop with a time step that is a factor finer. It fails if the shop would not be valid.
func (s *Shop) Refined(factor int64) (*Shop, error) {
	if factor == 1 {
		return s, nil
	}
	finer := *s
	finer.Jobs, finer.Terms, finer.Breaks = slices.Clone(s.Jobs), slices.Clone(s.Terms), slices.Clone(s.Breaks)
	finer.Units.TimeSteps, _ = s.Units.Steps()
	fits := Multiply(&finer.Units.TimeSteps, factor)
	scale := func(times ...*problem.Time) {
		for _, t := range times {
			fits = Multiply(t, factor) && fits
		}
	}
	scale(&finer.Due.From, &finer.Due.To)
	for j := range finer.Jobs {
		scale(&finer.Jobs[j].Length)
	}
	for i := range finer.Breaks {
		scale(&finer.Breaks[i].From, &finer.Breaks[i].To)
	}
	for j := range finer.Terms {
		terms := &finer.Terms[j]
		scale(&terms.Release)
		if terms.Due != nil {
			terms.Due = new(*terms.Due)
			scale(&terms.Due.From, &terms.Due.To)
		}
		terms.Lengths = slices.Clone(terms.Lengths)
		for m, length := range terms.Lengths {
			if length != problem.Barred {
				scale(&terms.Lengths[m])
			}
		}
	}
	if s.Rules != nil {
		finer.Rules, fits = refinedRules(s.Rules, &finer.Shop, factor, 1, fits)
	}
	if !fits || finer.Validate() != nil {
		return nil, fmt.Errorf("%w: with so fine a time, costs could pass 2^62; round to fewer places", problem.ErrInvalid)
	}
	return &finer, nil
}

// Multiply multiplies a value by a positive factor, and reports whether the product fits.
func Multiply[T ~int64](value *T, factor int64) bool {
	fits := int64(*value) <= math.MaxInt64/factor && int64(*value) >= -math.MaxInt64/factor
	*value *= T(factor)
	return fits
}

// Picked returns the column with the cells of some of its jobs.
func (c *Carried) Picked(count int, job func(int) int) Carried {
	picked := Carried{Heading: c.Heading, Cells: make([]string, count)}
	if c.Stored != nil {
		picked.Stored = make([]table.Stored, count)
	}
	for j := range count {
		shown, stored := c.At(job(j))
		if picked.Cells[j] = shown; c.Stored != nil {
			picked.Stored[j] = stored
		}
	}
	return picked
}
