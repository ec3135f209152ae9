package main

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

func writeChart(w io.Writer, kind chartKind, results []solved) error {
	var lists []chart.List
	for len(results) > 0 {
		count := slices.IndexFunc(results, func(s solved) bool { return s.source != results[0].source })
		if count < 0 {
			count = len(results)
		}
		list, err := chartList(results[:count])
		if err != nil {
			return err
		}
		lists, results = append(lists, list), results[count:]
	}
	if kind == htmlChart {
		return chart.WriteHTML(w, lists)
	}
	return chart.WriteSVG(w, lists)
}

// chartList brings the results of one job list to the finest scale that their due dates need, so that they compare.
func chartList(results []solved) (chart.List, error) {
	finest := slices.MaxFunc(results, func(a, b solved) int { return int(a.Scale.TimePlaces) - int(b.Scale.TimePlaces) })
	jobs := format.JobList{Jobs: finest.Jobs, Scale: finest.Scale}
	list := chart.List{Title: filepath.Base(finest.source.title()), Jobs: jobs.Jobs, Scale: jobs.Scale}
	for _, s := range results {
		in, err := jobs.WithDueDate(s.dueDate())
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
