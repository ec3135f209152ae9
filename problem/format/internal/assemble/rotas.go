package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
)

// This file gives each machine its own calendar, and the list the one that they share.

// Rota is what a row of the machines' table says about time. Any cell may be empty.
type Rota struct{ Machine, Hours, Extra, DaysOff Entry }

// roll is the rotas of all machines while they are read.
type roll struct {
	*timeline
	fleet     *fleet
	rotas     []clock.Rota
	hours     [][]string                // each machine's own, as texts
	weeklyOff map[problem.Machine]Entry // days of the week among the days off
	workdays  []Entry                   // that the calendar calls working days, without their hours
	counts    [periodKinds]int
	stops     []stop
	told      bool // of a period that may be in the wrong year
}

// A stop is a break by the clock.
type stop struct {
	clock.Period
	machines []problem.Machine
	entry    Entry
}

// machinesOf returns the machines that a cell names, which are all if it is empty.
func (r *roll) machinesOf(e Entry, what string) (machines []problem.Machine, err error) {
	allowed, err := r.fleet.allowed(e)
	if err != nil {
		return nil, e.blame(what, err)
	}
	for m := range r.rotas {
		if allowed == nil || allowed[m] {
			machines = append(machines, problem.Machine(m))
		}
	}
	return machines, nil
}

// addHours adds to the weekly hours of some machines. Rows may repeat a machine and its hours, as for each of its products.
func (r *roll) addHours(machines []problem.Machine, text string, e Entry) (err error) {
	for _, m := range machines {
		if !slices.Contains(r.hours[m], text) {
			r.hours[m] = append(r.hours[m], text)
			if r.rotas[m].Hours, err = clock.ParseHours(r.hours[m]); err != nil {
				return e.blame("the working hours", err)
			}
		}
	}
	return nil
}

// add enters the periods of one cell or row.
func (r *roll) add(kind periodKind, machines []problem.Machine, periods []clock.Period, e Entry) error {
	for _, p := range periods {
		if kind == openTime && p.Whole {
			return e.fault("the shift", fmt.Errorf("needs its hours, as in %s 06:00-14:00", p.From.Format(true)[:len("2027-03-01")]))
		}
		if why := r.calendar.Strays(p); why != "" && !r.told {
			r.told = true
			r.note(0, fmt.Sprintf("the %v %s %s", kind, message.Quote(e.Text), why))
		}
		if r.counts[kind]++; kind == stopTime {
			r.stops = append(r.stops, stop{p, machines, e})
		}
		for _, m := range machines {
			switch kind {
			case openTime:
				r.rotas[m].Open = append(r.rotas[m].Open, p)
			case closedTime:
				r.rotas[m].Close(p)
			}
		}
	}
	return nil
}

func (r *roll) addRota(row Rota) error {
	machines, err := r.machinesOf(row.Machine, "the row")
	if err == nil && !claim.IsNothing(row.Hours.Cell) {
		err = r.addHours(machines, row.Hours.Text, row.Hours)
	}
	for kind, e := range [...]Entry{openTime: row.Extra, closedTime: row.DaysOff} {
		if err != nil || claim.IsNothing(e.Cell) {
			continue
		}
		if periodKind(kind) == closedTime && clock.AreWeekdays(e.Text) {
			for _, m := range machines {
				r.weeklyOff[m] = e
			}
			continue
		}
		periods, fault := clock.ParsePeriods(e.Text, r.order, r.start)
		if fault != nil {
			return e.blame("the "+periodKind(kind).String(), asksForOrder(fault))
		}
		err = r.add(periodKind(kind), machines, periods, e)
	}
	return err
}

// firstRotaCell returns a cell that says when a machine works, which is empty if there is none.
func (d *Draft) firstRotaCell() Entry {
	for _, row := range d.Rotas {
		for _, e := range []Entry{row.Hours, row.Extra, row.DaysOff} {
			if !claim.IsNothing(e.Cell) {
				return e
			}
		}
	}
	for _, row := range d.Calendar {
		if e := row.lead(); !e.Empty() {
			return e
		}
	}
	return Entry{}
}

// usualHours returns the hours that say how long a day and a week of work are: the list's, or else those of most machines.
func (d *Draft) usualHours(all *Settings) (usual []Entry) {
	counts := map[string]int{}
	for _, row := range d.Rotas {
		if e := row.Hours; all[Hours] == nil && !claim.IsNothing(e.Cell) {
			if counts[e.Text]++; usual == nil || counts[e.Text] > counts[usual[0].Text] {
				usual = []Entry{e}
			}
		}
	}
	return append(usual, joinHours(all)...)
}

// shareCalendar makes the list's calendar the one that its machines share, and keeps theirs.
func (d *Draft) shareCalendar(t *timeline, f *fleet) error {
	first := d.firstRotaCell()
	switch {
	case first.Empty() && t.calendar == nil:
		return nil
	case first.Empty() && !t.everyHour:
		return d.checkWaits(t)
	case t.calendar == nil || !first.Empty() && !t.calendar.Dated():
		return first.fault("the calendar's", needsStart("says when a machine works", clock.ExampleOfDatedStart))
	case !t.known():
		return cmp.Or(first, d.everyHourCause()).fault("the calendar's", askForUnit("needs the unit of the lengths, which state none"))
	}
	r, err := d.readRotas(t, f)
	if err != nil {
		return err
	}
	// Most machines share a rota with others.
	var distinct []*clock.Rota
	places, placeOf := map[string]int{}, make([]int, len(r.rotas))
	for m := range r.rotas {
		key := fmt.Sprint(r.rotas[m])
		if _, known := places[key]; !known {
			places[key], distinct = len(distinct), append(distinct, &r.rotas[m])
		}
		placeOf[m] = places[key]
	}
	if t.calendar, err = clock.Shared(t.start, distinct...); err != nil {
		return first.fault("the calendar, from", fmt.Errorf("on: %w", err))
	}
	if t.calendar.SetWorkweek(t.week); t.everyHour {
		t.calendar = t.calendar.EveryHour()
	}
	own := make([]*clock.Calendar, len(distinct))
	for i, rota := range distinct {
		own[i], _ = t.calendar.Of(rota) // it was a part of the shared one
	}
	for m := 0; m < len(r.rotas) && (len(distinct) > 1 || t.everyHour && t.calendar.Closes() || r.rotas[0].OnlyDated); m++ {
		t.machines = append(t.machines, machineTime{own[placeOf[m]], r.rotas[m].OnlyDated, r.rotas[m].LastClosing()})
	}
	t.stops, t.summary = r.stops, r.describe()
	return d.checkWaits(t)
}

func (d *Draft) readRotas(t *timeline, f *fleet) (*roll, error) {
	r := &roll{timeline: t, fleet: f, rotas: make([]clock.Rota, f.size()), hours: make([][]string, f.size()), weeklyOff: map[problem.Machine]Entry{}}
	for m := range r.rotas {
		r.rotas[m] = clock.Rota{Hours: t.hours, DaysOff: t.holidays}
	}
	if err := r.addCalendar(d.Calendar); err != nil {
		return nil, err
	}
	dated := make([]bool, len(r.rotas))
	for m := range r.rotas {
		dated[m] = r.rotas[m].Open != nil
	}
	for _, row := range d.Rotas {
		if err := r.addRota(row); err != nil {
			return nil, err
		}
	}
	for m := range r.rotas {
		if off, has := r.weeklyOff[problem.Machine(m)]; has {
			if r.rotas[m].Hours, has = r.rotas[m].Hours.Without(off.Text); !has {
				return nil, off.fault("the days off", errors.New("leave "+r.label(m)+" no working hours"))
			}
		}
		r.rotas[m].OnlyDated = r.rotas[m].Open != nil && r.rotas[m].Hours.Always()
		if r.rotas[m].OnlyDated && !dated[m] {
			return nil, errors.New(r.label(m) + " has extra hours but no working hours; give it some, or pass --hours")
		}
	}
	return r, r.checkWorkdays()
}

// checkWorkdays stops at a working day for which no machine has hours.
func (r *roll) checkWorkdays() error {
	for _, e := range r.workdays {
		days, _ := clock.ParsePeriods(e.Text, r.order, r.start) // a day that is no date adds nothing
		if len(days) > 0 && !slices.ContainsFunc(r.rotas, func(rota clock.Rota) bool { return rota.Hours.WorksOn(days[0].From) }) {
			return e.fault("the working day", fmt.Errorf("needs its hours, as in %s 06:00-14:00", e.Text))
		}
	}
	return nil
}

func (r *roll) label(m int) string {
	if m < len(r.fleet.names) {
		return r.fleet.names[m]
	}
	return fmt.Sprint("machine ", m+1)
}

// describe says how the hours were understood.
func (r *roll) describe() string {
	const mostGroups, mostNames = 8, 4
	var order, parts []string
	groups := map[string][]string{}
	for m, rota := range r.rotas {
		hours := rota.Hours.String()
		if rota.OnlyDated {
			hours = "in dated shifts only"
		}
		if groups[hours] == nil {
			order = append(order, hours)
		}
		groups[hours] = append(groups[hours], r.label(m))
	}
	for _, hours := range order[:min(len(order), mostGroups)] {
		who := strings.Join(groups[hours][:min(len(groups[hours]), mostNames)], ", ")
		if more := len(groups[hours]) - mostNames; more > 0 {
			who += fmt.Sprintf(" and %d more", more)
		}
		parts = append(parts, who+" open "+hours)
	}
	if len(order) > mostGroups {
		parts = append(parts, "others in their own hours")
	}
	for kind, count := range r.counts {
		if count == 1 {
			parts = append(parts, "1 "+periodKind(kind).String())
		} else if count > 1 {
			parts = append(parts, fmt.Sprintf("%d %vs", count, periodKind(kind)))
		}
	}
	if r.everyHour {
		return strings.Join(append(parts, "penalties count every hour"), "; ")
	}
	return strings.Join(append(parts, "penalties count the hours in which any machine is open"), "; ")
}
