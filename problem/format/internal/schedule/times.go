package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// A span is the start and the end of an entry in the shop's unit of time, indexed by entryStart and entryEnd.
type span [2]quantity.Fraction

// isTime reports whether a cell could be a start or an end.
func isTime(cell table.Cell) bool {
	return cell.Numeric() || clock.Is(cell.Text) || quantity.Is(cell.Text)
}

// timeReader turns the times of one solution, as they are written, into the shop's unit.
type timeReader struct {
	*placer
	line  *scaled.Timeline
	order clock.Order
	zone  clock.Zone
	// ratios convert a bare start and end.
	ratios span
	rounds bool
}

func (p *placer) newTimeReader() *timeReader {
	units, entries := p.Shop.Units, p.claims.entries
	r := &timeReader{placer: p, line: units.Timeline(), order: units.Dates, rounds: units.Rounds()}
	for i := 0; i < len(entries) && r.order == clock.AnyOrder; i++ {
		if x := entries[i].extra; x != nil {
			r.order = cmp.Or(evidence(x.written[:]), evidence(x.at[:]))
		}
	}
	return r
}

// readTimes returns the span of each entry.
func (p *placer) readTimes() ([]span, error) {
	r, units, entries := p.newTimeReader(), p.Shop.Units, p.claims.entries
	for side, unit := range p.claims.units {
		var err error
		if r.ratios[side], err = units.Workweek().Ratio(cmp.Or(unit, p.claims.unit), units.Unit()); err != nil {
			return nil, fmt.Errorf("the schedule %w", err)
		}
		p.converted = p.converted || r.ratios[side] != quantity.Whole(1)
	}
	spans := make([]span, len(entries))
	for i := range entries {
		if err := r.read(&entries[i], &spans[i]); err != nil {
			return nil, source.Errorf(int(entries[i].line), "job %s: %w", message.Quote(entries[i].job), err)
		}
	}
	return spans, nil
}

func evidence(cells []table.Cell) (order clock.Order) {
	for _, cell := range cells {
		if strings.ContainsAny(cell.Text, "/.-") {
			order = cmp.Or(order, clock.Evidence(cell.Text))
		}
	}
	return order
}

func (r *timeReader) read(e *entry, into *span) error {
	var start *clock.Moment
	for side := range into {
		cell := e.written(side)
		if cell.Text == "" {
			into[side] = r.snapped(quantity.Exact(e.values[side]).Mul(r.ratios[side]))
			continue
		}
		var err error
		if !cell.Temporal() && !clock.Is(cell.Text) || cell.Kind == table.Elapsed {
			into[side], err = r.length(cell)
		} else {
			into[side], start, err = r.moment(cell.AsShown().Text, side, start)
		}
		if err != nil {
			return fmt.Errorf("the %v %s %w", entryRoles[side], message.Quote(cell.Text), err)
		}
	}
	return nil
}

// length reads a time from the start, such as "90 min".
func (r *timeReader) length(cell table.Cell) (quantity.Fraction, error) {
	units, mark := r.Shop.Units, r.Numbers.Mark
	if cell.Kind != table.Text {
		mark = number.Point
	}
	q, err := quantity.Parse(cell.Text, mark, units.Workweek())
	switch {
	case err != nil:
		return q.Value, err
	case q.Doubt != number.NoMark:
		return q.Value, errors.New("could be a fraction or thousands; pass --decimal point or --decimal comma")
	case cell.Unit != nil:
		q.Quantity = quantity.Of(q.Value, *cell.Unit)
	case units.TimeUnit == "" && q.Unit.IsLength():
		return q.Value, errors.New("has a unit, and the job list states none; give the list's unit with --unit")
	}
	r.converted = true
	value, err := q.Length(units.Unit(), units.Workweek())
	return r.snapped(value), err
}

// moment reads a date or a time of day. An end that is only a time of day follows the start of its job.
func (r *timeReader) moment(text string, side int, start *clock.Moment) (quantity.Fraction, *clock.Moment, error) {
	if r.line == nil {
		return quantity.Fraction{}, nil, errors.New("is a date or a time of day; say when the machines are free with --start")
	}
	m, err := clock.Parse(text, r.order)
	if err == nil {
		r.zone, err = r.zone.Meet(m.Zone)
	}
	var seconds int64
	switch {
	case err != nil:
	case side == entryStart:
		seconds, err = r.line.Release(m)
	case start != nil:
		_, seconds, err = r.line.Span(*start, m)
	default:
		seconds, err = r.line.Due(m)
	}
	// The clock shows whole seconds, so a step that shows the same is meant.
	steps := quantity.Whole(seconds).Div(r.line.Step)
	if steps.Fits() {
		if shown, _ := r.line.Seconds(problem.Time(steps.Round())); shown == seconds {
			steps = quantity.Whole(steps.Round())
		}
	}
	perUnit, _ := r.Shop.Units.Steps()
	return steps.Div(quantity.Whole(perUnit)), &m, err
}

func (r *timeReader) snapped(value quantity.Fraction) quantity.Fraction {
	if !r.rounds {
		return value
	}
	steps, _ := r.Shop.Units.Steps()
	return snap(value, steps)
}

// snap undoes the rounding of a time that has no finite decimal. It returns the nearest multiple of 1/steps if that
// rounds to the value, and else the value.
func snap(value quantity.Fraction, steps int64) quantity.Fraction {
	if !value.Fits() || steps%value.Den() == 0 {
		return value
	}
	count := roundedProduct(value, steps)
	nearest := quantity.Ratio(count, steps)
	if !nearest.Fits() {
		return value
	}
	// A very large time is written with fewer places.
	if written := (scaled.Units{TimeSteps: steps}).Time(problem.Time(count)); quantity.Exact(written) == value || agree(value.Rat(), nearest.Rat()) {
		return nearest
	}
	return value
}

// roundedProduct returns a number that no Fraction holds if the product is out of range.
func roundedProduct(value quantity.Fraction, factor int64) int64 {
	product := value.Rat()
	whole, err := number.Plain(product.Mul(product, quantity.Whole(factor).Rat()).FloatString(0))
	if err != nil {
		return math.MinInt64
	}
	return whole.Units
}

// refine makes every time of the solution a whole number of steps. A decimal step stays one where it can.
func (p *placer) refine(spans []span) error {
	steps, _ := p.Shop.Units.Steps()
	finer, finest, line := steps, quantity.Fraction{}, 0
	include := func(time quantity.Fraction, at int) error {
		if time.Fits() && finer%time.Den() == 0 {
			return nil
		}
		fits := time.Fits()
		if finest, line = time, at; fits {
			finer, fits = quantity.LCM(finer, time.Den())
		}
		if !fits {
			return source.Errorf(at, "%w: a time has so many digits that costs could pass 2^62; round to fewer places", problem.ErrInvalid)
		}
		return nil
	}
	if begin := p.claims.begin; begin != nil {
		if err := include(quantity.Exact(*begin), 0); err != nil {
			return err
		}
	}
	for i, times := range spans {
		line := int(p.claims.entries[i].line)
		if err := cmp.Or(include(times[entryStart], line), include(times[entryEnd], line)); err != nil {
			return err
		}
	}
	if _, decimal := p.Shop.Units.Scale(); decimal {
		if places, finite := quantity.Ratio(1, finer).Rat().FloatPrec(); finite && places <= scaled.MaxPlaces {
			finer, _ = number.Shift(1, places)
		}
	}
	shop, err := p.Shop.Refined(finer / steps)
	if err != nil {
		return source.Errorf(line, "the time %v: %w", finest, err)
	}
	p.Shop = shop
	return nil
}

// inSteps keeps a time far enough from the ends of its type that a length can be added or taken away.
func (p *placer) inSteps(time quantity.Fraction, line int32) (problem.Time, error) {
	steps, _ := p.Shop.Units.Steps()
	whole := time.Mul(quantity.Whole(steps))
	if !whole.Fits() || whole.Num() <= -int64(problem.HorizonLimit) {
		return 0, source.Errorf(int(line), "the time %v is beyond the limit", time)
	}
	return problem.Time(whole.Num()), nil
}
