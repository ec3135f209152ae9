package flow

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Solved is a task with its result.
type Solved struct {
	Task
	solver.FactoryResult
	Relaxed bool // only the root relaxation was solved
	// TimeLimit is what the search had, and LimitedByDefault says that the user gave none.
	TimeLimit        time.Duration
	LimitedByDefault bool
	Answers          Answers
}

// Solved returns the task with what a search under some options has found. An error says that the plan cannot be used.
func (t Task) Solved(result solver.FactoryResult, options Options) (Solved, error) {
	s := Solved{Task: t, FactoryResult: result}
	s.Relaxed, s.TimeLimit, s.LimitedByDefault = options.Relax, options.For(s.Rules).TimeLimit, options.limitsByDefault(s.Rules)
	s.keepOrder()
	return s, t.checkCovered(result.Plan())
}

// Planless reports whether the status is infeasible or unknown.
func (s Solved) Planless() bool { return s.Status == solver.Infeasible || s.Status == solver.Unknown }

// Shown returns the plan, or else the nearest to one, which may be empty.
func (s Solved) Shown() problem.Plan {
	if s.Planless() {
		return s.Nearest
	}
	return s.Plan()
}

// Account returns the times and costs of Shown for a task with rules, and nil for any other or if nothing is shown.
func (s Solved) Account() *verify.Account {
	if s.Rules == 0 {
		return nil
	}
	account, _ := verify.NewFactoryChecker(s.Factory.Factory).Account(s.Shown()) // the solver has checked it
	return account
}

// Record returns the result as the writers of package format take it.
func (s Solved) Record() format.FactoryResult {
	record := format.FactoryResult{Factory: s.Factory, TimeLimit: s.TimeLimit, ShopResult: format.ShopResult{
		Number: s.Source.Number, DueFactor: s.factor.from, DueFactorTo: s.factor.to,
		Status: format.Status(s.Status), StopReason: string(s.StopReason), Method: s.Method,
		Plan: s.Shown(), Objective: s.Objective, Bound: s.Bound, Nodes: s.Nodes, Elapsed: s.Elapsed,
	}}
	record.Changes, record.Explain, record.Promise = s.Changes(), s.Answers.Explain, s.Answers.Promise
	if s.Relaxed {
		record.Relaxation = &s.Relaxation
	}
	if s.Conflict != nil {
		record.Conflict, record.Explanation = s.Conflict.Jobs, s.ConflictText()
	}
	return record
}

// WriteResults saves the results of a batch as JSON, CSV or a workbook.
func WriteResults(w io.Writer, kind format.Kind, results []Solved) error {
	factories := make([]*format.Factory, len(results))
	for i, result := range results {
		factories[i] = result.Factory
	}
	writer, err := format.NewFactoryResultWriter(w, kind, factories)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := writer.WriteFactory(result.Record()); err != nil {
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
	if s.Planless() {
		return ""
	}
	if s.Relaxed {
		return s.Money(s.Objective)
	}
	return s.Price(s.Objective, s.Bound)
}

// BoundText gives the bound, or the relaxation's value, in the user's units.
func (s Solved) BoundText() string {
	switch {
	case s.Status == solver.Infeasible:
		return ""
	case !s.Relaxed:
		return s.Price(s.Bound, s.Objective)
	}
	// Three places more than a cost can have
	timeSteps, weightSteps := s.Units.Steps()
	places := 3 + int(math.Round(math.Log10(float64(timeSteps))+math.Log10(float64(weightSteps))))
	return s.priced(strconv.FormatFloat(s.Units.FloatCost(s.Relaxation), 'f', places, 64))
}

// ShownGap is the gap that goes with BoundText.
func (s Solved) ShownGap() float64 {
	if s.Planless() {
		return 0
	}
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
	case solver.GapLimit:
		return "within the gap"
	case solver.Relaxed:
		return "relaxation only"
	case solver.GaveUp:
		return "the methods gave up"
	default:
		return string(reason)
	}
}
