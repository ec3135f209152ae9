package flow

import (
	"io"
	"math"
	"path/filepath"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// ChartKind is a file format of charts.
type ChartKind string

// The kinds of chart.
const (
	SVG  ChartKind = "svg"
	HTML ChartKind = "html"
)

// WriteChart draws the results of a batch.
func WriteChart(w io.Writer, kind ChartKind, results []Solved) error {
	if kind == HTML {
		return chart.WriteHTML(w, ChartLists(results))
	}
	return chart.WriteSVG(w, ChartLists(results))
}

// ChartLists gathers the results of each job list.
func ChartLists(results []Solved) []chart.List {
	var lists []chart.List
	for i, s := range results {
		if i == 0 || s.Source != results[i-1].Source {
			lists = append(lists, chart.List{Title: filepath.Base(s.Source.Title())})
		}
		list := &lists[len(lists)-1]
		result := chart.Result{Shop: &s.Shop.Shop, Units: chartUnits(s.Units), Result: s.Result, Machines: s.Machines}
		if s.Rules != 0 {
			shown := s.Shown()
			result.Schedule, result.Machines = shown.Schedule, shown.Machines
			result.Factory = &chart.Factory{Rules: s.Factory, Account: s.Account(), Conflict: s.ConflictText(), Limits: s.Limits()}
			if s.Conflict != nil {
				result.Factory.Culprits = s.Conflict.Jobs
			}
		}
		if result.Changes, result.Load = s.Changes(), s.chartLoad(); s.Previous != nil {
			result.Frozen = s.Previous.frozen
		}
		for _, own := range s.Particulars() {
			result.Particulars = append(result.Particulars, chart.Particular(own))
		}
		list.Results = append(list.Results, result)
	}
	return lists
}

// chartLoad is empty where it would only say that a researcher's one machine is busy.
func (s Solved) chartLoad() (shown chart.Load) {
	const mostDays = 92
	if len(s.Shown().Schedule) == 0 || s.MachineCount() == 1 && s.stepsPerDay() == 0 {
		return shown
	}
	load := s.Load(mostDays)
	shown.MoreDays = load.MoreDays
	for _, day := range load.Days {
		shown.Days = append(shown.Days, day.Name)
	}
	for m, whole := range load.Whole {
		var shares []chart.Share
		for _, share := range append([]Share{whole}, load.ByDay[m]...) {
			shares = append(shares, chart.Share{Text: share.String(), Part: math.Round(100*share.Part()) / 100})
		}
		shown.Shares = append(shown.Shares, shares)
	}
	return shown
}

func chartUnits(units format.Units) chart.Units {
	shown := chart.Units{Time: units.TimeUnit(), Currency: units.Currency()}
	shown.PerTime, shown.PerWeight = units.Steps()
	shown.EarlyRate.Per, shown.EarlyRate.Length = units.EarlyRate()
	shown.LateRate.Per, shown.LateRate.Length = units.LateRate()
	if clock, clocked := units.Clock(); clocked {
		shown.Clock = chartClock{clock}
	}
	return shown
}

type chartClock struct{ format.Clock }

func (c chartClock) Shifts(from, to problem.Time, limit int) []chart.Shift {
	opens, closes := c.Start(from), c.End(to)
	if closes.IsZero() {
		return nil
	}
	var shifts []chart.Shift
	for pause := range c.Closed(from, to) {
		if len(shifts) == limit {
			return nil
		}
		shifts, opens = append(shifts, chart.Shift{Opens: opens, Closes: pause.From}), pause.To
	}
	return append(shifts, chart.Shift{Opens: opens, Closes: closes})
}
