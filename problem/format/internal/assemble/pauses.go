package assemble

import (
	"fmt"
	"math"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// This file turns the machines' own calendars into pauses.
//
// Pauses have to end somewhere, and the machines are open from there on. That only adds plans, so every bound stays valid,
// and a plan that ends before then is true. scaled.Units.Paused says where that is, so that any other can be refused.

// machineTime is when one machine works.
type machineTime struct {
	*clock.Calendar
	onlyDated   bool
	lastClosing clock.Time
}

// addPauses returns the shop with the closed hours of each machine, on a finer grid if they need one.
func (l *List) addPauses(shop *scaled.Shop) (*scaled.Shop, error) {
	t := l.times
	if t.machines == nil {
		return shop, nil
	}
	until, err := t.reach(shop)
	if err != nil {
		return nil, err
	}
	inUnit := func(seconds int64) quantity.Fraction {
		value, _ := t.time(quantity.Whole(seconds), quantity.Second) // the unit is known
		return value
	}
	closed, step, count := map[*clock.Calendar][][2]int64{}, int64(0), 0
	for _, m := range t.machines {
		if closed[m.Calendar] == nil {
			closed[m.Calendar] = t.calendar.PausesOf(m.Calendar, until)
			for _, pause := range closed[m.Calendar] {
				step = gcd(gcd(step, pause[0]), pause[1])
			}
		}
		if count += len(closed[m.Calendar]); count > problem.MaxPauses {
			return nil, fmt.Errorf("until %s the machines close more often than the limit of %d times", t.calendar.Format(t.calendar.Begin(until)), problem.MaxPauses)
		}
		if m.onlyDated {
			step = gcd(step, max(t.calendar.Working(m.lastClosing), 0))
		}
	}
	g := grid{shop.Units.TimeSteps}
	if g.admit(inUnit(step)); g.decimal() == 0 {
		return nil, fmt.Errorf("%w: the working hours need too fine a step of time", problem.ErrInvalid)
	}
	if shop, err = shop.Refined(g.decimal() / shop.Units.TimeSteps); err != nil {
		return nil, err
	}
	at := func(seconds int64) problem.Time { return timeOf(inUnit(seconds), shop) }
	shop.Rules, shop.Units.Paused = shop.Factory().Clone(), until
	for m, own := range t.machines {
		for _, pause := range closed[own.Calendar] {
			shop.Rules.AddPause(problem.Pause{From: at(pause[0]), To: at(pause[1]), Machine: problem.Machine(m)})
		}
	}
	for j := range shop.Jobs {
		t.keepToOpenHours(shop, j, until, at)
	}
	return shop, l.validate(shop, "")
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// keepToOpenHours lets a job that starts at once wait for its machine to open, and gives a deadline to one whose machines
// all close for good.
func (t *timeline) keepToOpenHours(shop *scaled.Shop, j int, until int64, at func(int64) problem.Time) {
	opens, closes := int64(math.MaxInt64), int64(0)
	for m, own := range t.machines {
		switch length := shop.Length(j, problem.Machine(m)); {
		case length == problem.Barred:
			continue
		case length == 0:
			return
		case own.onlyDated:
			closes = max(closes, t.calendar.Working(own.lastClosing))
		default:
			closes = math.MaxInt64
		}
		opens = min(opens, t.calendar.Working(own.Begin(0)))
	}
	if pin, pinned := shop.Rules.Pin(j); pinned && pin == 0 && opens < until {
		shop.Rules.SetPin(j, at(opens))
	}
	if deadline, has := shop.Rules.Deadline(j); closes <= until && (!has || deadline > at(closes)) {
		shop.Rules.SetDeadline(j, at(closes))
	}
}

// inOpenHours returns a break for each machine that it stops. One in a machine's closed hours stops nothing there.
func (t *timeline) inOpenHours(p pause) (each []pause) {
	if t.machines == nil {
		return []pause{p}
	}
	clockTime := func(value quantity.Fraction) clock.Time {
		perUnit, _ := t.week.Seconds(t.result) // the unit is known
		return t.calendar.Begin(int64(max(0, min(math.Round(value.Float()*perUnit.Float()), 1e11))))
	}
	from, to := clockTime(p.from), clockTime(p.to)
	for m, own := range t.machines {
		if (p.machine == problem.AllMachines || int(p.machine) == m) && own.Working(from) < own.Working(to) {
			each = append(each, pause{p.span, problem.Machine(m), p.entry})
		}
	}
	if len(each) == len(t.machines) {
		return []pause{p}
	}
	return each
}

// stopsAsBreaks returns the stops of the calendar table.
func (t *timeline) stopsAsBreaks() (pauses []pause) {
	for _, s := range t.stops {
		p := pause{machine: problem.AllMachines, entry: s.entry}
		p.from, _ = t.time(quantity.Whole(t.calendar.Working(s.From)), quantity.Second) // the unit is known
		p.to, _ = t.time(quantity.Whole(t.calendar.Working(s.To)), quantity.Second)
		for _, p.machine = range s.machines {
			if p.to.Sign() > 0 && p.from != p.to {
				pauses = append(pauses, t.inOpenHours(p)...)
			}
		}
	}
	return pauses
}
