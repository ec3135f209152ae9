package flow

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/problem"
)

// Day is one day on which some machine may be open.
type Day struct {
	Name string
	problem.Window
}

// stepsPerDay returns how many steps of time are 24 hours, or 0 without a unit of time.
func (t Task) stepsPerDay() float64 {
	steps, _ := t.Units.Steps()
	return map[string]float64{"s": 24 * 3600, "min": 24 * 60, "h": 24, "d": 1}[t.Units.TimeUnit()] * float64(steps)
}

// Days returns the first days of a window, which may begin and end within one. There are none without a unit of time.
func (t Task) Days(within problem.Window, most int) (days []Day) {
	clock, clocked := t.Units.Clock()
	perDay := t.stepsPerDay()
	for from := within.From; from < within.To && len(days) < most && (clocked || perDay > 0); {
		number := math.Floor(float64(from)/max(perDay, 1)) + 1
		name, end := "", number*perDay
		if clocked {
			const day = 24 * time.Hour
			date := clock.Start(from).Truncate(day)
			if number, end = float64(date.Sub(clock.Start(0).Truncate(day))/day+1), clock.Working(date.Add(day)); clock.Dated() {
				name = date.Format("Mon 02 Jan")
			}
		}
		if name == "" {
			name = "Day " + strconv.FormatFloat(number, 'f', 0, 64)
		}
		// A step of time may be longer than what is left of a day.
		to := max(problem.Time(min(math.Floor(end+1e-6), float64(problem.HorizonLimit))), from+1)
		days, from = append(days, Day{name, problem.Window{From: from, To: to}}), to
	}
	return days
}

// Share is how much of its open time a machine spends on jobs and changeovers.
type Share struct{ Busy, Open problem.Time }

// Part returns the share as a number from 0 to 1.
func (s Share) Part() float64 { return float64(s.Busy) / float64(max(s.Open, 1)) }

// String shows 0% only for an idle machine, and 100% only for a full one.
func (s Share) String() string {
	switch {
	case s.Open == 0:
		return "closed"
	case s.Busy == s.Open:
		return "100%"
	case s.Busy == 0:
		return "0%"
	}
	return fmt.Sprintf("%.0f%%", min(max(100*s.Part(), 1), 99))
}

// Load says how full the machines are.
type Load struct {
	Days     []Day
	MoreDays bool      // the plan goes on after them
	ByDay    [][]Share // for each machine, one for each day
	Whole    []Share   // for each machine, until the last job of any has ended
}

// Load returns each machine's load, on so many days from the first with work at most.
func (s Solved) Load(mostDays int) Load {
	plan, account, facts := s.Shown(), s.Account(), review.New(s.Factory.Factory)
	each := func(visit func(m problem.Machine, run problem.Window)) {
		for _, slot := range plan.Schedule {
			m := plan.MachineOf(slot.Job)
			run := problem.Window{From: slot.Start, To: slot.Start + s.Length(slot.Job, m)}
			if account != nil {
				change := account.Jobs[slot.Job].Changeover
				if run.To = account.Jobs[slot.Job].End; change.Time > 0 {
					run.From = change.Start
				}
			}
			if run.From < run.To {
				visit(m, run)
			}
		}
	}
	span := problem.Window{From: problem.HorizonLimit}
	each(func(_ problem.Machine, run problem.Window) {
		span = problem.Window{From: min(span.From, run.From), To: max(span.To, run.To)}
	})
	// Idle days are shown too, unless they would fill the table.
	load := Load{Days: s.Days(problem.Window{To: span.To}, mostDays), Whole: make([]Share, s.MachineCount())}
	if len(load.Days) > 0 && load.Days[len(load.Days)/2].To <= span.From {
		load.Days = s.Days(span, mostDays)
	}
	load.MoreDays = len(load.Days) > 0 && load.Days[len(load.Days)-1].To < span.To
	for m := range load.Whole {
		shares := make([]Share, len(load.Days))
		for d, day := range load.Days {
			shares[d].Open = facts.Open(problem.Machine(m), day.Window)
		}
		load.ByDay, load.Whole[m].Open = append(load.ByDay, shares), facts.Open(problem.Machine(m), problem.Window{To: span.To})
	}
	each(func(m problem.Machine, run problem.Window) {
		load.Whole[m].Busy += facts.Open(m, run)
		d, _ := slices.BinarySearchFunc(load.Days, run.From, func(day Day, from problem.Time) int { return int(min(max(day.To-1-from, -1), 1)) })
		for ; d < len(load.Days) && load.Days[d].From < run.To; d++ {
			load.ByDay[m][d].Busy += facts.Open(m, problem.Window{From: max(run.From, load.Days[d].From), To: min(run.To, load.Days[d].To)})
		}
	})
	load.dropClosedDays()
	return load
}

// dropClosedDays leaves out those on which no machine is open.
func (l *Load) dropClosedDays() {
	for d := len(l.Days) - 1; d >= 0; d-- {
		if !slices.ContainsFunc(l.ByDay, func(shares []Share) bool { return shares[d].Open > 0 }) {
			l.Days = slices.Delete(l.Days, d, d+1)
			for m := range l.ByDay {
				l.ByDay[m] = slices.Delete(l.ByDay[m], d, d+1)
			}
		}
	}
}
