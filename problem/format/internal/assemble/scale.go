package assemble

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// convert puts a field of all jobs into the unit of the results. A job that lacks it gets the fallback.
func (d *Draft) convert(f field, u *units, fallback amount) error {
	var factors [quantity.Year + 1]quantity.Fraction
	for _, unit := range slices.Sorted(maps.Keys(d.stated[min(f, alpha)])) {
		if _, err := u.factor(f, unit); err != nil {
			return d.stated[min(f, alpha)][unit].fault("the "+[...]string{"length", "penalty"}[min(f, alpha)], err)
		}
	}
	for unit := range factors {
		if factor, err := u.factor(f, quantity.TimeUnit(unit)); err == nil {
			factors[unit] = factor
		}
	}
	converted := func(a amount) amount {
		if a.absent {
			a = fallback
		}
		u.rates[f] = max(u.rates[f], a.unit)
		return amount{a.value.Mul(factors[a.unit]), measure{absent: a.absent}}
	}
	s := &d.series[f]
	switch all := converted(amount{quantity.Whole(1), s.measure}); {
	case s.amounts != nil:
	case s.absent && all.value.Den() == 1:
		for j := range d.jobs {
			*f.of(&d.jobs[j]) = all.value.Num()
		}
		s.measure = measure{}
	case all.value != quantity.Whole(1):
		d.spill(f, len(d.jobs))
	}
	for a := range d.amounts(f) {
		*a = converted(*a)
	}
	return nil
}

// amounts yields the numbers of some fields that do not stand in the jobs, but not the length on a barred machine.
func (d *Draft) amounts(fields ...field) iter.Seq[*amount] {
	return func(yield func(*amount) bool) {
		for _, f := range fields {
			for j := range d.series[f].amounts {
				if !yield(&d.series[f].amounts[j]) {
					return
				}
			}
			for j := 0; f == length && j < len(d.spreads); j++ {
				for m := range d.spreads[j].lengths {
					if a := &d.spreads[j].lengths[m]; !a.absent && !yield(a) {
						return
					}
				}
			}
		}
	}
}

// grid finds the least number of steps to a unit in which some numbers are all whole.
type grid struct{ steps int64 } // 0 after an overflow

func (g *grid) admit(value quantity.Fraction) {
	if den := value.Den(); !value.Fits() {
		g.steps = 0
	} else if den > 1 && g.steps%den != 0 {
		steps, fits := quantity.LCM(g.steps, den)
		if g.steps = steps; !fits {
			g.steps = 0
		}
	}
}

// decimal makes the steps a power of ten if all numbers are finite decimals, so that --due-factor rounds to a
// decimal place.
func (g *grid) decimal() int64 {
	for power := int64(1); g.steps > 0 && power <= 1e18; power *= 10 {
		if power%g.steps == 0 {
			return power
		}
		if power == 1e18 {
			break
		}
	}
	return g.steps
}

func (d *Draft) stepsOf(fields ...field) int64 {
	g := grid{1}
	for _, f := range fields {
		g.admit(quantity.Ratio(1, d.series[f].steps()))
	}
	for a := range d.amounts(fields...) {
		g.admit(a.value)
	}
	return g.decimal()
}

// inSteps returns a number on a grid that has admitted it, and whether it fits.
func inSteps(value quantity.Fraction, steps int64) (int64, bool) {
	if steps == 0 || !value.Fits() {
		return 0, false
	}
	n := value.Num()
	fits := scaled.Multiply(&n, steps/value.Den())
	return n, fits
}

// scale writes a field into the jobs, and returns the first job whose number does not fit, or -1.
func (d *Draft) scale(f field, steps int64) int {
	amounts, factor := d.series[f].amounts, steps/d.series[f].steps()
	if amounts == nil && factor == 1 {
		return -1
	}
	for j := range d.jobs {
		slot := f.of(&d.jobs[j])
		var fits bool
		if amounts != nil {
			*slot, fits = inSteps(amounts[j].value, steps)
		} else {
			fits = factor > 0 && scaled.Multiply(slot, factor)
		}
		if !fits {
			return j
		}
	}
	return -1
}

const (
	// roundedSteps is the grid of numbers that cannot be kept exactly: six decimal places.
	roundedSteps = 1_000_000
	// unroundedSteps marks a number that a formula made, such as 0.367879441171442.
	unroundedSteps = 10_000_000_000
)

// round gives up the digits of fractions that nobody typed, and reports whether there were any.
func (d *Draft) round(fields ...field) (rounded bool) {
	for a := range d.amounts(fields...) {
		den := a.value.Den()
		if !a.value.Fits() || (unroundedSteps/10)%den == 0 {
			continue
		}
		if near := math.Round(a.value.Float() * roundedSteps); near < 1<<53 {
			a.value, rounded = quantity.Ratio(int64(near), roundedSteps), true
		}
	}
	return rounded
}

const roundingAdvice = "in a spreadsheet use ROUND(…, 2), since a cell's format only hides digits"

// adviceOnPlaces names the likely cause of an overflow.
func (d *Draft) adviceOnPlaces() string {
	if d.denominator <= 1 {
		return ""
	}
	return fmt.Sprintf("; numbers are scaled to integers, so round %s (%s) and the like to fewer decimal places; %s",
		message.Quote(d.finest.Text), d.At(d.finest.Line).LineName(), roundingAdvice)
}
