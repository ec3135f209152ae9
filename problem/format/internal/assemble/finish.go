package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// Finish converts and scales the list. A fault in its due dates waits until the caller asks for them.
func (d *Draft) Finish() (*List, error) {
	all := d.flags.Over(d.Settings)
	if len(d.jobs) == 0 {
		if err := d.begin(); err != nil {
			return nil, err
		}
	}
	if cap(d.jobs) > 2*len(d.jobs) {
		d.jobs = slices.Clone(d.jobs)
	}
	d.weighRanks()
	u, err := d.convertAll(&all)
	if err != nil {
		return nil, err
	}
	t, err := d.newTimeline(&all, u)
	if err != nil {
		return nil, err
	}
	f, err := d.gatherFleet(&all)
	if err != nil {
		return nil, err
	}
	if err := d.shareCalendar(t, f); err != nil {
		return nil, err
	}
	l := &List{lines: d.lines, place: message.Notebook{Place: d.Place, Turned: d.Turned}, times: t, noDueDate: d.noDueDate()}
	if err := d.scaleJobs(l, f); err != nil {
		return nil, err
	}
	var steps []*step
	if d.isFactory() {
		d.needWorks()
		if steps, err = d.fold(l); err != nil {
			return nil, err
		}
	}
	lengths := l.shop // before releases and breaks refine it
	t.total = sync.OnceValue(func() float64 { return lengths.Units.Time(lengths.TotalLength()).Float() })
	if err := d.addTimes(l, f); err != nil {
		return nil, err
	}
	if err := d.addFactory(l, f, steps); err != nil {
		return nil, err
	}
	l.shop.Units.Currency, l.shop.Units.Dates = string(d.currency), t.order
	if u.known() {
		l.shop.Units.TimeUnit, l.shop.Units.Clock = u.result.String(), t.calendar
		l.shop.Units.EarlyRate, l.shop.Units.LateRate = u.rate(alpha), u.rate(beta)
	}
	l.shop.Carried = slices.DeleteFunc(d.carried, func(c scaled.Carried) bool {
		return !slices.ContainsFunc(c.Cells, func(cell string) bool { return cell != "" })
	})
	if l.shop.Makespan {
		l.dues.common = &span{}
	} else if l.dues, err = d.readDues(t); err != nil {
		l.dues = dues{fault: d.Locate(err)}
	}
	t.read, t.note, t.moments, t.compact, t.days, t.dated = nil, nil, nil, nil, nil, nil // the list must not keep the draft alive
	return l, nil
}

// convertAll puts the lengths and the penalties into one unit, and returns it.
func (d *Draft) convertAll(all *Settings) (units, error) {
	if e, err := all.one(Currency); err != nil {
		return units{}, err
	} else if !e.Empty() {
		unit, _ := quantity.ParseUnit(e.Text)
		if d.currency, err = d.currency.Meet(unit.Currency); err != nil {
			return units{}, e.fault("the currency", err)
		}
	}
	fallbacks := [3]amount{length: {}, alpha: {value: quantity.Whole(1)}, beta: {value: quantity.Whole(1)}}
	for f := alpha; f <= beta; f++ {
		e, err := all.one(EarlyCost + Setting(f-alpha))
		if err == nil && !e.Empty() {
			fallbacks[f], _, err = d.readRate(nil, e, f)
			if e.Flag != "" && len(d.jobs) > 0 && !d.series[f].lacksAny() {
				d.NoteOnce(0, e.Flag+" changes nothing, since every job has its own "+f.String())
			}
		}
		if err != nil {
			return units{}, err
		}
	}
	usual, err := workingHours(d.usualHours(all))
	if err != nil {
		return units{}, err
	}
	d.week, _ = usual.Workweek()
	everyHour, err := d.settleLateness()
	if err != nil {
		return units{}, err
	}
	u, err := d.chooseUnits()
	if everyHour {
		u.countEveryHour()
	}
	for f := length; f <= beta && err == nil; f++ {
		err = d.convert(f, &u, fallbacks[f])
	}
	return u, err
}

// scaleJobs makes the lengths and the penalties whole. If costs could then overflow, it rounds what formulas made.
func (d *Draft) scaleJobs(l *List, f *fleet) error {
	var fine []field
	for _, fields := range [][]field{{length}, {alpha, beta}} {
		if steps := d.stepsOf(fields...); (steps == 0 || steps > roundedSteps) && !d.Literal && !d.Own {
			fine = append(fine, fields...)
		}
	}
	for f := length; f <= beta && fine != nil; f++ {
		d.spill(f, len(d.jobs)) // since scale overwrites the jobs
	}
	err := d.scaleExactly(l, f)
	if err != nil && d.round(fine...) {
		d.NoteOnce(d.finest.Line, "rounded some numbers to 6 decimal places, since with all their digits costs could pass 2^62")
		err = d.scaleExactly(l, f)
	}
	if units := l.shop.Units; err == nil && max(units.TimeSteps, units.WeightSteps) >= unroundedSteps && d.denominator > roundedSteps {
		d.NoteOnce(d.finest.Line, "took a number with many decimal places exactly, so results will have as many; "+roundingAdvice)
	}
	return err
}

func (d *Draft) scaleExactly(l *List, f *fleet) error {
	time, weight := d.stepsOf(length), d.stepsOf(alpha, beta)
	for f, steps := range [...]int64{time, weight, weight} {
		if j := d.scale(field(f), steps); j >= 0 {
			return source.Errorf(d.Line(j), "%s: the %v takes the numbers past 2^62%s", describe(d.jobs, j), field(f), d.adviceOnPlaces())
		}
	}
	l.lengthSteps = time
	l.shop = scaled.Shop{Shop: problem.Shop{Jobs: d.jobs}, Units: scaled.Units{TimeSteps: time, WeightSteps: weight}}
	if f.size() > 1 {
		l.shop.Machines = f.size()
	}
	if f.names != nil {
		l.shop.MachineNames = append(f.names, make([]string, f.size()-len(f.names))...)
	}
	if err := d.placeJobs(&l.shop.Shop, f, time); err != nil {
		return err
	}
	return l.validate(&l.shop, d.adviceOnPlaces())
}

// addTimes gives the shop its releases and breaks, on a finer grid if they need one.
func (d *Draft) addTimes(l *List, f *fleet) error {
	pauses, err := d.readBreaks(l.times, f)
	late, other := d.lateStarts(l.times, f)
	if pauses, err = append(pauses, late...), cmp.Or(err, other); err != nil || len(pauses)+d.release.count == 0 {
		return err
	}
	g, releases := grid{l.shop.Units.TimeSteps}, make([]quantity.Fraction, d.release.count)
	for j := range releases {
		if e := d.of(&d.release, j); !claim.IsNothing(e.Cell) && !strings.EqualFold(e.Text, "now") {
			if releases[j], err = l.times.release(e); err != nil {
				return e.blame(describe(d.jobs, j)+": the release", err)
			}
			g.admit(releases[j])
		}
	}
	for _, p := range pauses {
		g.admit(p.from)
		g.admit(p.to)
	}
	shop, err := l.refined(g)
	if err != nil {
		return fmt.Errorf("the releases and breaks: %w", err)
	}
	for j, release := range releases {
		if release.Sign() > 0 {
			terms(&shop.Shop, j).Release = timeOf(release, shop)
		}
	}
	for _, p := range pauses {
		shop.Breaks = append(shop.Breaks, problem.Break{From: max(timeOf(p.from, shop), 0), To: max(timeOf(p.to, shop), 0), Machine: p.machine})
	}
	l.shop = *shop
	err = l.validate(shop, "")
	if fault, ok := errors.AsType[*problem.BreakError](err); ok {
		return pauses[fault.Break].entry.fault("the break", errors.New("cannot be planned: "+fault.Cause))
	}
	return err
}

// timeOf puts a time on a shop's grid. One that does not fit becomes one that no shop may have.
func timeOf(value quantity.Fraction, shop *scaled.Shop) problem.Time {
	if steps, fits := inSteps(value, shop.Units.TimeSteps); fits {
		return problem.Time(steps)
	}
	return problem.Time(value.Sign()) * problem.HorizonLimit
}
