package flow

import (
	"io"
	"path/filepath"
	"slices"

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
	var lists []chart.List
	for len(results) > 0 {
		count := slices.IndexFunc(results, func(s Solved) bool { return s.Source != results[0].Source })
		if count < 0 {
			count = len(results)
		}
		list, err := chartList(results[:count])
		if err != nil {
			return err
		}
		lists, results = append(lists, list), results[count:]
	}
	if kind == HTML {
		return chart.WriteHTML(w, lists)
	}
	return chart.WriteSVG(w, lists)
}

// chartList brings the results of one job list to the finest scale that their due dates need, so that they compare.
func chartList(results []Solved) (chart.List, error) {
	finest := slices.MaxFunc(results, func(a, b Solved) int { return int(a.Scale.TimePlaces) - int(b.Scale.TimePlaces) })
	jobs := format.JobList{Jobs: finest.Jobs, Scale: finest.Scale}
	list := chart.List{Title: filepath.Base(finest.Source.Title()), Jobs: jobs.Jobs, Scale: jobs.Scale}
	for _, s := range results {
		in, err := jobs.WithDueDate(s.Due())
		if err != nil {
			return list, err
		}
		result := chart.Result{DueDate: in.DueDate, Result: s.Result}
		for range jobs.Scale.TimePlaces - s.Scale.TimePlaces {
			result.Objective, result.Bound, result.Relaxation = 10*result.Objective, 10*result.Bound, 10*result.Relaxation
			result.Schedule = tenfold(result.Schedule)
		}
		list.Results = append(list.Results, result)
	}
	return list, nil
}

func tenfold(schedule problem.Schedule) problem.Schedule {
	schedule = slices.Clone(schedule)
	for i := range schedule {
		schedule[i].Start *= 10
	}
	return schedule
}
