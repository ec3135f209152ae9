package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

// Status says what is known, or claimed, about a schedule. A solver.Status converts to it.
type Status string

// The statuses that cddsolve writes.
const (
	Optimal  Status = "optimal"
	Feasible Status = "feasible"
)

// Result is one solve, in the scaled units of its Instance. The writers convert to the user's.
type Result struct {
	Number     int // of the job list in its file, from 1
	Instance   *Instance
	DueFactor  *Decimal // if the due date came from one
	Status     Status
	StopReason string
	Method     string
	Schedule   problem.Schedule
	Objective  problem.Cost
	Bound      problem.Cost
	Relaxation *float64 // if not nil, it is written as the bound
	Nodes      int64
	Elapsed    time.Duration
}

// ResultWriter writes one result or a batch to a single file.
type ResultWriter struct {
	encoder resultEncoder
	written int
	err     error
}

type resultEncoder interface {
	encode(result *Result, serial int) error
	close() error
}

var errClosed = errors.New("the result writer is closed")

// NewResultWriter returns a writer of JSON, CSV or XLSX. With JSON and CSV, each result has reached w when Write
// returns, in large pieces, so w needs no buffer. A workbook reaches w on Close.
func NewResultWriter(w io.Writer, kind Kind) (*ResultWriter, error) {
	switch kind {
	case JSON:
		return &ResultWriter{encoder: &jsonResults{output: output{w: w}}}, nil
	case CSV:
		return &ResultWriter{encoder: &csvResults{csv: csvWriter{output: output{w: w}}}}, nil
	case XLSX:
		return &ResultWriter{encoder: newSheetResults(w)}, nil
	}
	return nil, errors.New("results can be written as .json, .csv or .xlsx")
}

// Write adds a result. It refuses one whose objective is not its schedule's cost, or whose status its bound belies.
func (w *ResultWriter) Write(result Result) error {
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
func (w *ResultWriter) Close() error {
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
	case r.Status != Optimal && r.Status != Feasible:
		return fmt.Errorf("its status %q is neither %s nor %s", r.Status, Optimal, Feasible)
	case r.Relaxation != nil && (math.IsNaN(*r.Relaxation) || math.IsInf(*r.Relaxation, 0)):
		return errors.New("its relaxation is not a finite number")
	case r.Bound > r.Objective || r.Status == Optimal && r.Bound != r.Objective:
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
	"relaxed", "method", "nodes", "seconds", versionKey,
}

// summary returns all that the formats say of a result beside its schedule.
func (r *Result) summary(serial int) [len(summaryKeys)]field {
	scale := r.Instance.Scale
	bound, shortfall := exact(scale.Cost(r.Bound)), float64(r.Objective-r.Bound)
	var factor, relaxed field
	if r.DueFactor != nil {
		factor = exact(*r.DueFactor)
	}
	if r.Relaxation != nil {
		bound, shortfall = inexact(scale.FloatCost(*r.Relaxation)), float64(r.Objective)-*r.Relaxation
		relaxed = field{kind: trueField}
	}
	gap := 0.0
	if r.Objective > 0 && shortfall > 0 {
		gap = shortfall / float64(r.Objective)
	}
	return [...]field{
		whole(serial), whole(max(r.Number, 1)), whole(len(r.Instance.Jobs)), exact(scale.Time(r.Instance.DueDate)),
		factor, words(string(r.Status)), words(r.StopReason), exact(scale.Cost(r.Objective)), bound, inexact(gap),
		relaxed, words(r.Method), whole(r.Nodes), exact(Decimal{number.New(int64(r.Elapsed), 9)}), whole(version),
	}
}

// slotKeys name the fields of appendSlot.
var slotKeys = [...]string{"job", "start", "end", "earliness", "tardiness", "cost", positionKey}

func (r *Result) appendSlot(row []field, slot problem.Slot) []field {
	scale, outcome := r.Instance.Scale, r.Instance.Outcome(slot)
	return append(row,
		words(r.Instance.Label(slot.Job)), exact(scale.Time(slot.Start)), exact(scale.Time(outcome.End)),
		exact(scale.Time(outcome.Earliness)), exact(scale.Time(outcome.Tardiness)), exact(scale.Cost(outcome.Cost)),
		whole(slot.Job+1))
}
