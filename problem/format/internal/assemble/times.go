package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// span is a window or a break, in the unit of the results.
type span struct{ from, to quantity.Fraction }

// timeline turns due dates, releases and breaks into times from the start.
type timeline struct {
	units
	read     func(Entry) (quantity.Quantity, error)
	calendar *clock.Calendar // nil without a start
	order    clock.Order
	// The calendar is made of these, unless machines have their own.
	start    clock.Moment
	hours    clock.Hours
	holidays clock.Holidays
	machines []machineTime // nil if all work whenever the calendar counts time
	stops    []stop
	summary  string // of the machines' hours

	zone   clock.Zone
	total  func() float64 // of the lengths
	own    bool           // as in File
	padded bool           // lengths begin with 0 too
	// compact marks the columns in which four digits are a time of day, since some begin with 0.
	compact map[*Origin]bool
	moments map[string]clock.Moment
	// days marks the columns whose dates are all at 00:00, and so stand for whole days.
	days map[*Origin]bool
	// dated marks those that hold some date, beside which a bare number may be a slip.
	dated map[*Origin]bool
	note  func(line int, text string) // nil once the file is read
}

func (t *timeline) isPaddedTime(e Entry) bool {
	text := e.Name()
	if len(text) != len("0600") || text[0] != '0' || t.padded {
		return false
	}
	_, isTime := clock.Compact(text)
	return isTime
}

// point is a moment, or else a time from the start.
type point struct {
	Entry
	moment  *clock.Moment
	elapsed quantity.Fraction
}

// point reads an entry. The error quotes it.
func (t *timeline) point(e Entry) (point, error) {
	p := point{Entry: e}
	moment, isMoment, err := t.asMoment(e)
	switch {
	case err != nil:
	case !isMoment:
		return t.elapsed(e)
	case t.calendar == nil:
		err = askForStart(moment)
	default:
		if t.days[e.Origin] {
			moment = moment.Day()
		}
		p.moment = &moment
		t.zone, err = t.zone.Meet(moment.Zone)
	}
	return p, quoted(e, asksForOrder(err))
}

func quoted(e Entry, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s %w", message.Quote(e.Name()), err)
}

var looseClock = lazyregexp.New(`^(\d\d?)(?:(?:[.,]| ?h ?)(\d?\d?)|(\d\d))?$`)

func (t *timeline) asMoment(e Entry) (m clock.Moment, isMoment bool, err error) {
	const farBeyond = 10 // times the total length
	text := e.Name()
	if e.Clock {
		if parts := looseClock.FindStringSubmatch(text); parts != nil {
			m, err = clock.Parse(parts[1]+":"+(parts[2] + parts[3] + "00")[:2], t.order)
			return m, true, err
		}
	}
	if n, digits := number.Whole(text); digits {
		if t.compact[e.Origin] && len(text) == len("600") {
			text = "0" + text
		}
		short := len(text) == len("0600")
		if len(text) < len("0600") || short && !t.compact[e.Origin] && !t.isPaddedTime(e) || !short && float64(n) <= farBeyond*t.total() {
			return m, false, nil
		}
		if m, isMoment = clock.Compact(text); !isMoment && short && t.compact[e.Origin] {
			err = errors.New("is an impossible time of day, in a column of times like 0600")
		}
		return m, isMoment, err
	}
	if e.Kind == table.Elapsed || e.Kind == table.Number || number.Is(text) || t.calendar == nil && e.Heading.IsLength() && e.Heading.Colon == quantity.NoColon && quantity.Is(text) {
		return m, false, nil
	}
	if t.own && ratioForm.MatchString(text) || mixedFraction.MatchString(text) {
		return m, false, nil
	}
	if m, isMoment = t.moments[text]; isMoment {
		return m, true, nil
	}
	m, err = clock.ParseKnown(text, t.order)
	hours, _, _ := strings.Cut(text, ":")
	if n, _ := number.Whole(hours); errors.Is(err, clock.ErrSyntax) || err != nil && n >= 24 && e.Kind == table.TimeOfDay {
		return m, false, nil
	}
	if err == nil {
		t.moments[text] = m
	}
	return m, true, err
}

func withoutIn(cell table.Cell) table.Cell {
	cell.Text = strings.TrimPrefix(cell.Text, "in ")
	return cell
}

// elapsed reads a length of time from the start.
func (t *timeline) elapsed(e Entry) (point, error) {
	p := point{Entry: e}
	q, err := t.read(e.with(withoutIn(e.Cell)))
	if errors.Is(err, number.ErrSyntax) && !quantity.Is(e.Text) {
		err = quoted(e, errors.New("is not a number, a date or a time of day, such as "+t.example()))
	}
	if err != nil {
		return p, err
	}
	bare := t.bareTime
	if e.Flag != "" {
		bare = t.bareFlag
	}
	if _, err = q.Length(q.Unit.Time, t.week); err == nil {
		p.elapsed, err = t.time(q.Value, cmp.Or(q.Unit.Time, bare))
	}
	if err == nil && q.Unit.Time == quantity.NoTime && e.Flag == "" && t.isSerial(q.Value) {
		err = errSerial
	}
	if err == nil && q.Unit.Time == quantity.NoTime && e.Heading.Time == quantity.NoTime {
		err = t.checkBare(e, bare)
	}
	return p, quoted(e, err)
}

// example gives times that the list would take.
func (t *timeline) example() string {
	switch {
	case !t.known():
		return "20"
	case t.calendar == nil:
		return "20 " + t.result.String()
	case !t.calendar.Dated():
		return "20 " + t.result.String() + " or 14:00"
	}
	return "20 " + t.result.String() + ", " + t.calendar.Start().UTC().Format(time.DateOnly) + " or 14:00"
}

// checkBare speaks up about a number without a unit where dates are in use. It counts from the start, in the given unit.
func (t *timeline) checkBare(e Entry, unit quantity.TimeUnit) error {
	if t.calendar == nil || !t.calendar.Dated() || t.own || !t.known() || e.Column > 0 && !e.Label && !t.dated[e.Origin] {
		return nil
	}
	if year, _ := number.Whole(e.Text); max(year-int64(t.calendar.Start().UTC().Year()), int64(t.calendar.Start().UTC().Year())-year) <= 1 {
		return fmt.Errorf("looks like a year; write a whole date, or %s %s if it counts from the start", e.Text, unit)
	}
	if t.note != nil && e.Text != "0" {
		t.note(e.Line, "a number without a unit counts "+unit.Plural()+" of work from the start; write a time of day with a colon, as in 08:00")
	}
	return nil
}

var errSerial = errors.New("looks like a spreadsheet's number for a date; format the cell as a date, or give the number a unit")

// isSerial recognises a date that has lost its format: it counts the days from 1899 to about the start.
func (t *timeline) isSerial(value quantity.Fraction) bool {
	const daysTo1970, day, year = 25_569, 24 * 3600, 366
	return t.calendar != nil && t.calendar.Dated() && value.Float() > 10*t.total() &&
		math.Abs(value.Float()-daysTo1970-float64(t.calendar.Start()/day)) < year
}

// at returns the time of a point. A moment goes through one of the calendar's methods.
func (t *timeline) at(p point, resolve func(*clock.Calendar, clock.Moment) (int64, error)) (quantity.Fraction, error) {
	if p.moment == nil {
		return p.elapsed, nil
	}
	seconds, err := resolve(t.calendar, *p.moment)
	if err != nil {
		return quantity.Fraction{}, quoted(p.Entry, asksForOrder(err))
	}
	value, err := t.time(quantity.Whole(seconds), quantity.Second)
	return value, quoted(p.Entry, err)
}

func (t *timeline) release(e Entry) (quantity.Fraction, error) {
	p, err := t.point(e)
	if err != nil {
		return quantity.Fraction{}, err
	}
	if p.elapsed.Sign() < 0 {
		return p.elapsed, quoted(e, errors.New("is negative"))
	}
	value, err := t.at(p, (*clock.Calendar).Release)
	if value.Sign() < 0 {
		value = quantity.Fraction{}
	}
	return value, err
}

// due reads a due date, or a window in one cell. It also reports whether the entry is a negative number.
func (t *timeline) due(e Entry) (s span, negative bool, err error) {
	if _, known := t.moments[e.Text]; !known {
		if from, to, isSpan := e.ends(); isSpan {
			return t.span(from, to)
		}
	}
	p, err := t.point(e)
	if err == nil {
		s.to, err = t.at(p, (*clock.Calendar).Due)
	}
	return span{s.to, s.to}, p.elapsed.Sign() < 0, err
}

// span reads a window or a break. An end that is a time of day is its first occurrence after the beginning.
func (t *timeline) span(from, to Entry) (s span, negative bool, err error) {
	first, err := t.point(from)
	if err != nil {
		return s, false, err
	}
	last, err := t.point(to)
	if err != nil {
		return s, false, err
	}
	end := (*clock.Calendar).Due
	if first.moment != nil {
		end = func(c *clock.Calendar, m clock.Moment) (int64, error) {
			_, to, err := c.Span(*first.moment, m)
			return to, err
		}
	}
	if s.from, err = t.at(first, (*clock.Calendar).Release); err == nil {
		s.to, err = t.at(last, end)
	}
	if err == nil && s.from.Cmp(s.to) > 0 {
		err = fmt.Errorf("%s ends before it begins", message.Quote(from.Text+".."+to.Text))
	}
	return s, first.elapsed.Sign() < 0, err
}

// ends splits an entry like "30..35", "12:00-12:30" or [30,35].
func (e Entry) ends() (from, to Entry, ok bool) {
	if _, digits := number.Whole(e.Text); digits || e.Kind != table.Text {
		return e, e, false
	}
	if items, _, isList := e.items(); isList && len(items) == 2 {
		return items[0], items[1], true
	}
	first, last, ok := clock.SplitSpan(e.Text)
	return e.with(table.Cell{Text: first}), e.with(table.Cell{Text: last}), ok
}
