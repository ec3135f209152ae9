// Package result writes the results of solves.
//
// A result is a summary and a slot for each job. Both are lists of fields, the same in every format. A plain shop in
// bare numbers has the fields of format 1 and no others, and each feature of a shop adds its own after those.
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
	"github.com/cddsolve/cddsolve/verify"
)

// Result is one solve, in the scaled units of its Shop. The writers convert to the user's.
type Result struct {
	Number      int // of the job list in its file, from 1
	Shop        *scaled.Shop
	DueFactor   *number.Value // if the due date came from one
	DueFactorTo *number.Value // of a window's end
	Status      own.Status
	StopReason  string
	Method      string
	Plan        problem.Plan
	Objective   problem.Cost
	Bound       problem.Cost
	Relaxation  *float64 // if not nil, it is written as the bound
	Nodes       int64
	Elapsed     time.Duration

	// These are written only for a factory. If the status is Infeasible or Unknown, Plan is the nearest.
	TimeLimit   time.Duration
	Conflict    []int
	Explanation string

	Remarks []Member // only in JSON
}

// Writer writes one result or a batch to a single file.
type Writer struct {
	encoder resultEncoder
	columns columns
	written int
	err     error
}

type resultEncoder interface {
	encode(*shown, *columns) error
	close(*columns) error
}

// shown is a result on its way into a file.
type shown struct {
	*Result
	*view
	serial  int             // in the file, from 1
	account *verify.Account // nil unless it is a plan for a factory
}

var errClosed = errors.New("the result writer is closed")

// NewWriter returns a writer of JSON, CSV or XLSX. With JSON and CSV, each result has reached w when Write
// returns, in large pieces, so w needs no buffer. A workbook reaches w on Close.
// A table has the columns that the given shops and the first result need.
func NewWriter(w io.Writer, kind own.Kind, shops []*scaled.Shop) (*Writer, error) {
	writer := &Writer{}
	switch kind {
	case own.JSON:
		return &Writer{encoder: &jsonResults{Output: encode.Output{W: w}}}, nil
	case own.CSV:
		writer.encoder = &csvResults{csv: encode.CSV{Output: encode.Output{W: w}}}
	case own.XLSX:
		writer.encoder = &sheetResults{book: encode.NewBook(w)}
	default:
		return nil, errors.New("results can be written as .json, .csv or .xlsx")
	}
	for _, shop := range shops {
		if shop == nil || shop.Validate() != nil {
			return nil, errors.New("cannot write the results of a shop that is not valid")
		}
		writer.columns.add(viewOf(shop))
	}
	return writer, nil
}

// Write adds a result. It refuses one whose objective is not its schedule's cost, or whose status its bound belies.
func (w *Writer) Write(result Result) error {
	if w.err != nil {
		return w.err
	}
	account, err := result.check()
	if err != nil {
		return fmt.Errorf("cannot write the result: %w", err)
	}
	v := viewOf(result.Shop)
	if w.written++; w.written == 1 {
		w.columns.add(v)
	}
	w.err = w.encoder.encode(&shown{&result, v, w.written, account}, &w.columns)
	return w.err
}

// Close completes the file and returns the first error in writing it. It does not close the underlying writer.
func (w *Writer) Close() error {
	if errors.Is(w.err, errClosed) {
		return nil
	}
	err := cmp.Or(w.err, w.encoder.close(&w.columns))
	w.err = errClosed
	return err
}

// check returns the account of a factory's plan.
func (r *Result) check() (*verify.Account, error) {
	switch {
	case r.Shop == nil:
		return nil, errors.New("it has no instance")
	case r.Shop.UsedRules() != 0:
		return r.checkFactory()
	}
	return nil, cmp.Or(r.checkClaims(), r.checkShop())
}

func (r *Result) checkClaims() error {
	switch {
	case r.Status != own.Optimal && r.Status != own.Feasible:
		return fmt.Errorf("its status %q is neither %s nor %s", r.Status, own.Optimal, own.Feasible)
	case r.Relaxation != nil && (math.IsNaN(*r.Relaxation) || math.IsInf(*r.Relaxation, 0)):
		return errors.New("its relaxation is not a finite number")
	case r.Bound > r.Objective || r.Status == own.Optimal && r.Bound != r.Objective:
		return fmt.Errorf("it is %s with objective %d and bound %d", r.Status, r.Objective, r.Bound)
	}
	return nil
}

func (r *Result) checkShop() error {
	shop := &r.Shop.Shop
	if len(shop.Terms) > 0 {
		if err := shop.Validate(); err != nil {
			return err
		}
	}
	if n := len(r.Plan.Machines); n != 0 && n != len(shop.Jobs) {
		return fmt.Errorf("its plan has machines for %d of %d jobs", n, len(shop.Jobs))
	}
	for _, slot := range r.Plan.Schedule {
		if slot.Job < 0 || slot.Job >= len(shop.Jobs) || slot.Start < 0 {
			return fmt.Errorf("its schedule starts job index %d at %d", slot.Job, slot.Start)
		}
		if m := r.Plan.MachineOf(slot.Job); m < 0 || int(m) >= shop.MachineCount() || shop.Length(slot.Job, m) == problem.Barred {
			return fmt.Errorf("its plan puts job index %d on machine index %d", slot.Job, m)
		}
	}
	cost, err := shop.Cost(r.Plan)
	if err == nil && cost != r.Objective {
		return fmt.Errorf("its schedule costs %d, not %d", cost, r.Objective)
	}
	return err
}
