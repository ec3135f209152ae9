package flow

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// Solved is a task with its result.
type Solved struct {
	Task
	solver.ShopResult
	Relaxed bool // only the root relaxation was solved
}

// Record returns the result as the writers of package format take it.
func (s Solved) Record() format.ShopResult {
	record := format.ShopResult{
		Number: s.Source.Number, Shop: s.Shop, DueFactor: s.factor.from, DueFactorTo: s.factor.to,
		Status: format.Status(s.Status), StopReason: string(s.StopReason), Method: s.Method,
		Plan: s.Plan(), Objective: s.Objective, Bound: s.Bound, Nodes: s.Nodes, Elapsed: s.Elapsed,
	}
	if s.Relaxed {
		record.Relaxation = &s.Relaxation
	}
	return record
}

// WriteResults saves the results of a batch as JSON, CSV or a workbook.
func WriteResults(w io.Writer, kind format.Kind, results []Solved) error {
	shops := make([]*format.Shop, len(results))
	for i, result := range results {
		shops[i] = result.Shop
	}
	writer, err := format.NewShopResultWriter(w, kind, shops)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := writer.WriteShop(result.Record()); err != nil {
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

// CostText gives the cost in the user's units, so that it can be compared with BoundText.
func (s Solved) CostText() string {
	if s.Relaxed {
		return s.Money(s.Objective)
	}
	return s.Price(s.Objective, s.Bound)
}

// BoundText gives the bound, or the relaxation's value, in the user's units.
func (s Solved) BoundText() string {
	if !s.Relaxed {
		return s.Price(s.Bound, s.Objective)
	}
	// Three places more than a cost can have
	timeSteps, weightSteps := s.Units.Steps()
	places := 3 + int(math.Round(math.Log10(float64(timeSteps))+math.Log10(float64(weightSteps))))
	return s.priced(strconv.FormatFloat(s.Units.FloatCost(s.Relaxation), 'f', places, 64))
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
