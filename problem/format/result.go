package format

import (
	"io"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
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

// MaxSheetRows is the most jobs, over all results or lists, that one workbook takes. With more, it would unpack to
// more than the readers accept.
const MaxSheetRows = encode.MaxSheetRows

// ResultWriter writes one result or a batch to a single file.
type ResultWriter struct{ writer *result.Writer }

// NewResultWriter returns a writer of JSON, CSV or XLSX. With JSON and CSV, each result has reached w when Write
// returns, in large pieces, so w needs no buffer. A workbook reaches w on Close.
func NewResultWriter(w io.Writer, kind Kind) (*ResultWriter, error) {
	writer, err := result.NewWriter(w, own.Kind(kind))
	if err != nil {
		return nil, err
	}
	return &ResultWriter{writer}, nil
}

// Write adds a result. It refuses one whose objective is not its schedule's cost, or whose status its bound belies.
func (w *ResultWriter) Write(r Result) error {
	return w.writer.Write(result.Result{
		Number: r.Number, Instance: r.Instance.inner(), DueFactor: r.DueFactor.inner(), Status: own.Status(r.Status),
		StopReason: r.StopReason, Method: r.Method, Schedule: r.Schedule, Objective: r.Objective, Bound: r.Bound,
		Relaxation: r.Relaxation, Nodes: r.Nodes, Elapsed: r.Elapsed,
	})
}

// Close completes the file and returns the first error in writing it. It does not close the underlying writer.
func (w *ResultWriter) Close() error { return w.writer.Close() }
