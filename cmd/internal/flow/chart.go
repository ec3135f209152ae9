package flow

import (
	"io"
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
		}
		for _, own := range s.Particulars() {
			result.Particulars = append(result.Particulars, chart.Particular(own))
		}
		list.Results = append(list.Results, result)
	}
	return lists
}

func chartUnits(units format.Units) chart.Units {
	shown := chart.Units{Time: units.TimeUnit(), Currency: units.Currency()}
	shown.PerTime, shown.PerWeight = units.Steps()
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
