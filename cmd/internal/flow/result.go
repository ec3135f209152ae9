package flow

import (
	"fmt"
	"io"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// Solved is a task with its result.
type Solved struct {
	Task
	solver.Result
	Relaxed bool // only the root relaxation was solved
}

// Record returns the result as the writers of package format take it.
func (s Solved) Record() format.Result {
	record := format.Result{
		Number: s.Source.Number, Instance: s.Instance, DueFactor: s.factor,
		Status: format.Status(s.Status), StopReason: string(s.StopReason), Method: s.Method,
		Schedule: s.Schedule, Objective: s.Objective, Bound: s.Bound, Nodes: s.Nodes, Elapsed: s.Elapsed,
	}
	if s.Relaxed {
		record.Relaxation = &s.Relaxation
	}
	return record
}

// WriteResults saves the results of a batch as JSON, CSV or a workbook.
func WriteResults(w io.Writer, kind format.Kind, results []Solved) error {
	writer, err := format.NewResultWriter(w, kind)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := writer.Write(result.Record()); err != nil {
			return err
		}
	}
	return writer.Close()
}

// CheckSize finds, before any long work, a batch whose results would not fit a file of this kind.
func CheckSize(kind format.Kind, tasks []Task) error {
	rows := 0
	for _, t := range tasks {
		rows += len(t.Jobs)
	}
	if kind == format.XLSX && rows > format.MaxSheetRows {
		return fmt.Errorf("the schedules have %d jobs in all, and a workbook takes %d; save them as .csv or .json", rows, format.MaxSheetRows)
	}
	return nil
}

// BoundText gives the bound, or the relaxation's value, in the user's units.
func (s Solved) BoundText() string {
	if s.Relaxed {
		return strconv.FormatFloat(s.Scale.FloatCost(s.Relaxation), 'f', 3+int(s.Scale.TimePlaces+s.Scale.WeightPlaces), 64)
	}
	return s.Scale.Cost(s.Bound).String()
}

// ShownGap is the gap that goes with BoundText.
func (s Solved) ShownGap() float64 {
	if s.Relaxed && s.Objective > 0 {
		return max(0, 1-s.Relaxation/float64(s.Objective))
	}
	return s.Gap()
}

// StopCause says in a few words why a search ended without a proof.
func StopCause(reason solver.StopReason) string {
	switch reason {
	case solver.TimeLimit:
		return "time limit"
	case solver.Relaxed:
		return "relaxation only"
	case solver.GaveUp:
		return "the methods gave up"
	default:
		return string(reason)
	}
}
