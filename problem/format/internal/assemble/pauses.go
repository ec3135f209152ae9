package assemble

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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

// reach returns the working time, at a whole hour of it, up to which pauses are laid out. From the last date that could
// hold a job back, it allows for several times the work of each machine and of the longest chain of jobs.
func (t *timeline) reach(shop *scaled.Shop) (int64, error) {
	const ample, spare, hour = 3, 14 * day, 3600
	f, step := shop.Factory(), shop.Units.Timeline().Step.Float()
	work, changeover := make([]float64, len(t.machines)), 0.0
	for _, c := range f.Changeovers() {
		changeover = max(changeover, float64(c.Time))
	}
	farthest := t.calendar.Working(t.calendar.Start() + 200*365*day)
	seconds := func(time float64) int64 { return int64(min(time*step, float64(farthest))) }
	from := t.calendar.Begin(seconds(float64(lastHold(f))))
	chain, waits := longestChain(f, changeover)
	endOn := func(m int, work float64) clock.Time {
		own := t.machines[m]
		return own.Begin(max(own.Working(from), 0) + seconds(ample*work+chain))
	}
	// Each job goes where it would end first, so a machine that is closed for long counts only if some job needs it.
	end := from
	for j := range f.Base().Jobs {
		best, bestEnd, lastClosing := -1, clock.Time(math.MaxInt64), clock.Time(0)
		for m, own := range t.machines {
			if length := shop.Length(j, problem.Machine(m)); length != problem.Barred {
				if ends := endOn(m, work[m]+float64(length)+changeover); own.onlyDated && ends > own.lastClosing {
					lastClosing = max(lastClosing, own.lastClosing)
				} else if ends < bestEnd {
					best, bestEnd = m, ends
				}
			}
		}
		if best < 0 {
			bestEnd = lastClosing
		} else {
			work[best] += float64(shop.Length(j, problem.Machine(best))) + changeover
		}
		end = max(end, bestEnd)
	}
	until := t.calendar.Working(end+spare) + seconds(waits)
	for _, b := range slices.SortedFunc(slices.Values(shop.Breaks), func(a, b problem.Break) int { return cmp.Compare(a.From, b.From) }) {
		if seconds(float64(b.From)) < until {
			until += seconds(float64(b.To-b.From)) / int64(len(t.machines))
			until = max(until, seconds(float64(b.To))+t.calendar.Working(end+spare)-t.calendar.Working(from))
		}
	}
	if until >= farthest {
		return 0, fmt.Errorf("%w: the work or its dates reach more than 200 years ahead, too far to lay out each machine's hours", problem.ErrInvalid)
	}
	return until + hour - until%hour, nil
}

// lastHold returns the last time until which a job must wait, or would gain by waiting.
func lastHold(f *problem.Factory) (last problem.Time) {
	shop := f.Base()
	for j, job := range shop.Jobs {
		pin, _ := f.Pin(j)
		previous, _ := f.Previous(j)
		if last = max(last, shop.Release(j), pin, previous.Start); job.Alpha > 0 {
			last = max(last, shop.DueOf(j).From)
		}
	}
	return last
}

// longestChain returns the most work, and the most waiting, along any jobs that follow each other.
func longestChain(f *problem.Factory, changeover float64) (work, waits float64) {
	type chain struct {
		work, waits float64
		known       bool
	}
	chains := make([]chain, len(f.Base().Jobs))
	var before func(j int) chain
	before = func(j int) chain {
		if c := &chains[j]; !c.known {
			c.known = true
			for _, p := range f.Predecessors(j) {
				_, length := f.Base().LengthRange(p.Job)
				earlier := before(p.Job)
				c.work, c.waits = max(c.work, earlier.work+float64(length)+changeover), max(c.waits, earlier.waits+float64(p.Wait))
			}
		}
		return chains[j]
	}
	for j := range chains {
		work, waits = max(work, before(j).work), max(waits, before(j).waits)
	}
	return work, waits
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
