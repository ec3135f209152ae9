// Package result writes the results of solves.
package result

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Result is one solve, in the scaled units of its Instance. The writers convert to the user's.
type Result struct {
	Number     int // of the job list in its file, from 1
	Instance   *scaled.Instance
	DueFactor  *number.Value // if the due date came from one
	Status     own.Status
	StopReason string
	Method     string
	Schedule   problem.Schedule
	Objective  problem.Cost
	Bound      problem.Cost
	Relaxation *float64 // if not nil, it is written as the bound
	Nodes      int64
	Elapsed    time.Duration
}

// Writer writes one result or a batch to a single file.
type Writer struct {
	encoder resultEncoder
	written int
	err     error
}

type resultEncoder interface {
	encode(result *Result, serial int) error
	close() error
}

var errClosed = errors.New("the result writer is closed")

// NewWriter returns a writer of JSON, CSV or XLSX. With JSON and CSV, each result has reached w when Write
// returns, in large pieces, so w needs no buffer. A workbook reaches w on Close.
func NewWriter(w io.Writer, kind own.Kind) (*Writer, error) {
	switch kind {
	case own.JSON:
		return &Writer{encoder: &jsonResults{Output: encode.Output{W: w}}}, nil
	case own.CSV:
		return &Writer{encoder: &csvResults{csv: encode.CSV{Output: encode.Output{W: w}}}}, nil
	case own.XLSX:
		return &Writer{encoder: newSheetResults(w)}, nil
	}
	return nil, errors.New("results can be written as .json, .csv or .xlsx")
}

// Write adds a result. It refuses one whose objective is not its schedule's cost, or whose status its bound belies.
func (w *Writer) Write(result Result) error {
	if w.err != nil {
		return w.err
	}
	if err := result.check(); err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	w.written++
	w.err = w.encoder.encode(&result, w.written)
	return w.err
}

// Close completes the file and returns the first error in writing it. It does not close the underlying writer.
func (w *Writer) Close() error {
	if errors.Is(w.err, errClosed) {
		return nil
	}
	err := cmp.Or(w.err, w.encoder.close())
	w.err = errClosed
	return err
}

func (r *Result) check() error {
	switch {
	case r.Instance == nil:
		return errors.New("it has no instance")
	case r.Status != own.Optimal && r.Status != own.Feasible:
		return fmt.Errorf("its status %q is neither %s nor %s", r.Status, own.Optimal, own.Feasible)
	case r.Relaxation != nil && (math.IsNaN(*r.Relaxation) || math.IsInf(*r.Relaxation, 0)):
		return errors.New("its relaxation is not a finite number")
	case r.Bound > r.Objective || r.Status == own.Optimal && r.Bound != r.Objective:
		return fmt.Errorf("it is %s with objective %d and bound %d", r.Status, r.Objective, r.Bound)
	}
	for _, slot := range r.Schedule {
		if slot.Job < 0 || slot.Job >= len(r.Instance.Jobs) || slot.Start < 0 {
			return fmt.Errorf("its schedule starts job index %d at %d", slot.Job, slot.Start)
		}
	}
	cost, err := r.Instance.Cost(r.Schedule)
	if err == nil && cost != r.Objective {
		return fmt.Errorf("its schedule costs %d, not %d", cost, r.Objective)
	}
	return err
}

// summaryKeys name the fields of summary. The first tells the results of a batch apart in a table.
var summaryKeys = [...]string{
	"result", "instance", "n", "due_date", "due_factor", "status", "stop_reason", "objective", "bound", "gap",
	"relaxed", "method", "nodes", "seconds", own.VersionKey,
}

// summary returns all that the formats say of a result beside its schedule.
func (r *Result) summary(serial int) [len(summaryKeys)]encode.Field {
	scale := r.Instance.Scale
	bound, shortfall := encode.Exact(scale.Cost(r.Bound)), float64(r.Objective-r.Bound)
	var factor, relaxed encode.Field
	if r.DueFactor != nil {
		factor = encode.Exact(*r.DueFactor)
	}
	if r.Relaxation != nil {
		bound, shortfall = encode.Inexact(scale.FloatCost(*r.Relaxation)), float64(r.Objective)-*r.Relaxation
		relaxed = encode.True()
	}
	gap := 0.0
	if r.Objective > 0 && shortfall > 0 {
		gap = shortfall / float64(r.Objective)
	}
	return [...]encode.Field{
		encode.Whole(serial), encode.Whole(max(r.Number, 1)), encode.Whole(len(r.Instance.Jobs)), encode.Exact(scale.Time(r.Instance.DueDate)),
		factor, encode.Words(string(r.Status)), encode.Words(r.StopReason), encode.Exact(scale.Cost(r.Objective)), bound, encode.Inexact(gap),
		relaxed, encode.Words(r.Method), encode.Whole(r.Nodes), encode.Exact(number.New(int64(r.Elapsed), 9)), encode.Whole(own.Version),
	}
}

// slotKeys name the fields of appendSlot.
var slotKeys = [...]string{"job", "start", "end", "earliness", "tardiness", "cost", own.PositionKey}

func (r *Result) appendSlot(row []encode.Field, slot problem.Slot) []encode.Field {
	scale, outcome := r.Instance.Scale, r.Instance.Outcome(slot)
	return append(row,
		encode.Words(r.Instance.Label(slot.Job)), encode.Exact(scale.Time(slot.Start)), encode.Exact(scale.Time(outcome.End)),
		encode.Exact(scale.Time(outcome.Earliness)), encode.Exact(scale.Time(outcome.Tardiness)), encode.Exact(scale.Cost(outcome.Cost)),
		encode.Whole(slot.Job+1))
}
