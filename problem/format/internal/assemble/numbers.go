package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the numbers of the job that was added last.

// quantity reads an entry under its heading. The error completes a sentence like "the length …".
func (d *Draft) quantity(e Entry) (quantity.Quantity, error) {
	numbers := &d.Numbers
	if e.Flag != "" {
		numbers = &intake.NumberReader{Mark: number.Point}
	}
	spelling, err := numbers.Quantity(e.Cell, e.Line, d.week)
	if d.Literal || d.Own {
		spelling, err = d.literal(e, spelling, err)
	}
	if err != nil {
		return quantity.Quantity{}, err
	}
	if spelling.Rounded {
		d.NoteOnce(e.Line, fmt.Sprintf("rounded numbers to %d digits", number.FloatDigits))
	}
	q, err := spelling.Under(e.Heading)
	if err != nil {
		return q, fmt.Errorf("%s %w", message.Quote(e.Text), err)
	}
	return q, nil
}

var ratioForm = lazyregexp.New(`^(-?\d{1,18})/(\d{1,18})$`)

// literal takes a long decimal at its word, and reads a fraction like 4/3 as cddsolve writes it.
func (d *Draft) literal(e Entry, spelling quantity.Spelling, err error) (quantity.Spelling, error) {
	if len(e.Text) >= number.FloatDigits-2 && err == nil {
		mark := d.Numbers.Mark
		if e.Kind != table.Text {
			mark = number.Point
		}
		if written, err := number.Parse(e.Text, mark); err == nil {
			if d.Place.Sheet != "" && e.Kind == table.Number {
				written.Value = written.Value.WithoutFloatNoise()
			}
			spelling.Value, spelling.Rounded = quantity.Exact(written.Value), false
		}
	}
	if parts := ratioForm.FindStringSubmatch(e.Text); d.Own && parts != nil {
		num, _ := strconv.ParseInt(parts[1], 10, 64) // the form allows only 18 digits
		den, _ := strconv.ParseInt(parts[2], 10, 64)
		if ratio := quantity.Ratio(num, den); ratio.Fits() {
			return quantity.Spelling{Quantity: quantity.Quantity{Value: ratio}}, nil
		}
	}
	return spelling, err
}

// size is quantity for a number that cannot be negative, and that check finds to be of the right kind.
func (d *Draft) size(s *Source, e Entry, what string, check func(quantity.Quantity) error) (quantity.Quantity, error) {
	q, err := d.quantity(e)
	if err == nil {
		if err = check(q); q.Value.Sign() < 0 {
			err = errors.New("is negative")
		}
		if err != nil {
			err = fmt.Errorf("%s %w", message.Quote(e.Text), err)
		}
	}
	switch {
	case err != nil && s == nil:
		return q, e.blame("the "+what, err)
	case err != nil:
		return q, e.blame(d.last()+": the "+what, err)
	}
	if q.Value.Den() > max(d.denominator, 1) {
		d.denominator, d.finest = q.Value.Den(), intake.Sighting{Text: e.Text, Line: e.Line}
	}
	return q, nil
}

func (d *Draft) last() string { return describe(d.jobs, len(d.jobs)-1) }

// severalParts matches a length like 1h30 or PT90M, which has no one unit.
var severalParts = lazyregexp.New(`^P|\d\s*\pL+[\s,]*\d`)

func (d *Draft) readTime(s *Source, e Entry, what string, ofPiece bool) (amount, error) {
	q, err := d.size(s, e, what, func(q quantity.Quantity) error {
		if q.Unit.PerPiece && !ofPiece && !d.Choice.Given() {
			return errors.New("is for each piece, unlike the lengths above it")
		}
		if e.Kind == table.TimeOfDay && e.Heading.Colon == quantity.MinutesSeconds && !strings.HasPrefix(e.Text, "00:") && strings.HasSuffix(e.Text, ":00") {
			return errors.New("is stored as hours and minutes under a heading of minutes and seconds; a spreadsheet needs 0:01:30 for 90 seconds")
		}
		_, err := q.Length(q.Unit.Time, d.week)
		return err
	})
	if q.Unit.Time != quantity.NoTime {
		d.clockLike = d.clockLike || q.Unit.Colon != quantity.NoColon || e.Heading.Colon != quantity.NoColon ||
			q.Unit.Time == quantity.Minute && !e.Numeric() && severalParts.MatchString(e.Text)
	}
	if e.Heading.Colon == quantity.NoColon && e.Origin == &s.origins[s.lead] {
		d.home = e.Heading.Time
	}
	d.sight(length, q.Unit.Time, q.Value, e)
	return amount{q.Value, measure{unit: q.Unit.Time}}, err
}

// sight records the unit of a number. A bare 0 is the same in all.
func (d *Draft) sight(f field, unit quantity.TimeUnit, value quantity.Fraction, e Entry) {
	stated := d.stated[min(f, alpha)]
	if _, seen := stated[unit]; !seen && (value.Sign() != 0 || f == length && unit != quantity.NoTime) {
		stated[unit] = e
	}
}

func (d *Draft) readLength(s *Source, row *table.Row) (amount, error) {
	facts := d.facts(len(d.jobs) - 1)
	if facts.outside {
		return amount{}, d.readOutside(s, row)
	}
	a, each := noAmount, spread{}
	rest, err := d.readRest(s, row)
	switch items, machines, isList := s.entry(row, schema.Length).items(); {
	case err != nil:
	case len(s.OnMachines) > 0:
		each, err = d.readSpreadColumns(s, row)
	case isList:
		each, err = d.readSpread(s, items, machines)
	default:
		a, err = d.readRun(s, row, rest)
	}
	for m := range each.lengths {
		each.lengths[m].value = each.lengths[m].value.Mul(rest)
	}
	for _, role := range [...]schema.Role{schema.Setup, schema.Cleanup} {
		extra := s.entry(row, role)
		if err != nil || claim.IsNothing(extra.Cell) || role == schema.Setup && (facts.running || rest != quantity.Whole(1)) {
			continue
		}
		var more amount
		more, err = d.readTime(s, extra, role.Field().Meaning, false)
		a = d.sum(a, more)
		for m := range each.lengths {
			each.lengths[m] = d.sum(each.lengths[m], more)
		}
	}
	if err == nil && (!a.value.Fits() || slices.ContainsFunc(each.lengths, func(a amount) bool { return !a.value.Fits() })) {
		err = source.Errorf(row.Line, "%s: the length is too large, or its parts are in units that cannot be converted", d.last())
	}
	if a.absent {
		d.spreads = append(append(d.spreads, make([]spread, len(d.jobs)-1-len(d.spreads))...), each)
	}
	return a, err
}

// sum adds two lengths. If one has no unit and none is given, Finish asks for it.
func (d *Draft) sum(a, b amount) amount {
	if a.absent || b.value.Sign() == 0 {
		return a
	} else if a == (amount{}) {
		return b
	}
	from, other := cmp.Or(a.unit, d.given), cmp.Or(b.unit, d.given)
	if a.unit == b.unit || from == quantity.NoTime || other == quantity.NoTime {
		return amount{a.value.Add(b.value), measure{unit: cmp.Or(a.unit, b.unit)}}
	}
	ratio, err := d.week.Ratio(other, from)
	if err != nil {
		ratio = quantity.Ratio(1, 0)
	}
	return amount{a.value.Add(b.value.Mul(ratio)), measure{unit: from}}
}

// spread holds a job's lengths by machine: in the order of the shop's machines, or else in that of Draft.lengthsOn.
type spread struct {
	lengths []amount
	named   bool
}

func (d *Draft) readSpreadColumns(s *Source, row *table.Row) (spread, error) {
	cells, machines := make([]Entry, len(s.OnMachines)), make([]string, len(s.OnMachines))
	for i, on := range s.OnMachines {
		cells[i], machines[i] = s.at(row, on.Column), on.Machine
		if cells[i].Text == "0" && !d.Own {
			d.NoteOnce(row.Line, "took a length of 0 as no time on that machine; leave the cell empty if the job cannot run there")
		}
	}
	return d.readSpread(s, cells, machines)
}

func (d *Draft) readSpread(s *Source, cells []Entry, machines []string) (each spread, err error) {
	each = spread{lengths: make([]amount, 0, len(cells)), named: machines != nil}
	for i, e := range cells {
		m := i
		if each.named {
			m = d.lengthsOn.add(machines[i])
		}
		if m >= problem.MaxMachines {
			return each, source.Errorf(e.Line, "%s has lengths for more than the limit of %d machines", d.last(), problem.MaxMachines)
		}
		for len(each.lengths) <= m {
			each.lengths = append(each.lengths, noAmount)
		}
		if !claim.IsNothing(e.Cell) {
			if each.lengths[m], err = d.readTime(s, e, "length", false); err != nil {
				return each, err
			}
		}
	}
	return each, nil
}
