package format

import (
	"fmt"
	"io"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Status says what is known, or claimed, about a schedule. A solver.Status converts to it.
type Status string

// The statuses that cddsolve writes.
const (
	Optimal  Status = "optimal"
	Feasible Status = "feasible"
	// A factory may have no plan, for certain or as far as a search has come.
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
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

// ShopResult is a Result for a Shop.
type ShopResult struct {
	Number      int // of the job list in its file, from 1
	Shop        *Shop
	DueFactor   *Decimal // if the due date, or the beginning of a window, came from one
	DueFactorTo *Decimal // the same for a window's end
	Status      Status
	StopReason  string
	Method      string
	Plan        problem.Plan
	Objective   problem.Cost
	Bound       problem.Cost
	Relaxation  *float64 // if not nil, it is written as the bound
	Nodes       int64
	Elapsed     time.Duration
}

// FactoryResult is a Result for a Factory. Later releases may add fields.
type FactoryResult struct {
	// ShopResult needs no Shop. If its status is Infeasible or Unknown, its Plan is the nearest to one, or empty.
	ShopResult
	Factory   *Factory
	TimeLimit time.Duration // that the search had; 0 for none
	// Conflict lists the jobs whose deadlines and pins make the factory infeasible, and Explanation says so in words.
	Conflict    []int
	Explanation string
	// These may be nil, and only JSON has them.
	Changes *Changes
	Explain *Explained
	Promise *Promise

	_ struct{}
}

// NewResultWriter returns a writer of JSON, CSV or XLSX. With JSON and CSV, each result has reached w when Write
// returns, in large pieces, so w needs no buffer. A workbook reaches w on Close.
func NewResultWriter(w io.Writer, kind Kind) (*ResultWriter, error) {
	return NewShopResultWriter(w, kind, nil)
}

// NewShopResultWriter is NewResultWriter for a batch of shops. A table gets the columns that they need, such as
// machine and start_at, and the planner's own. It refuses a later result that needs others.
func NewShopResultWriter(w io.Writer, kind Kind, shops []*Shop) (*ResultWriter, error) {
	inner := make([]*scaled.Shop, len(shops))
	for i, shop := range shops {
		inner[i] = shop.inner()
	}
	return newResultWriter(w, kind, inner)
}

// NewFactoryResultWriter is NewShopResultWriter for a batch of factories.
func NewFactoryResultWriter(w io.Writer, kind Kind, factories []*Factory) (*ResultWriter, error) {
	return newResultWriter(w, kind, innerFactories(factories))
}

func newResultWriter(w io.Writer, kind Kind, shops []*scaled.Shop) (*ResultWriter, error) {
	writer, err := result.NewWriter(w, own.Kind(kind), shops)
	if err != nil {
		return nil, err
	}
	return &ResultWriter{writer}, nil
}

// Write adds a result. It refuses one whose objective is not its schedule's cost, or whose status its bound belies.
func (w *ResultWriter) Write(r Result) error {
	shop, err := r.Instance.shop()
	if err != nil {
		return err
	}
	return w.WriteShop(ShopResult{
		Number: r.Number, Shop: shop, DueFactor: r.DueFactor, Status: r.Status, StopReason: r.StopReason, Method: r.Method,
		Plan: problem.Plan{Schedule: r.Schedule}, Objective: r.Objective, Bound: r.Bound, Relaxation: r.Relaxation,
		Nodes: r.Nodes, Elapsed: r.Elapsed,
	})
}

// WriteShop is Write for a shop. A plain shop without units is written exactly as its Instance would be.
func (w *ResultWriter) WriteShop(r ShopResult) error { return w.writer.Write(r.inner(r.Shop.inner())) }

// WriteFactory is Write for a factory. One that uses no rule is written as its shop would be.
func (w *ResultWriter) WriteFactory(r FactoryResult) error { return w.writer.Write(r.forWriter()) }

func (r *FactoryResult) forWriter() result.Result {
	inner := r.inner(r.Factory.inner())
	inner.TimeLimit, inner.Conflict, inner.Explanation, inner.Remarks = r.TimeLimit, r.Conflict, r.Explanation, r.remarks()
	return inner
}

func (r *ShopResult) inner(shop *scaled.Shop) result.Result {
	return result.Result{
		Number: r.Number, Shop: shop, DueFactor: r.DueFactor.inner(), DueFactorTo: r.DueFactorTo.inner(),
		Status: own.Status(r.Status), StopReason: r.StopReason, Method: r.Method, Plan: r.Plan, Objective: r.Objective,
		Bound: r.Bound, Relaxation: r.Relaxation, Nodes: r.Nodes, Elapsed: r.Elapsed,
	}
}

// shop returns the instance as a plain shop, and nil for nil.
func (in *Instance) shop() (*Shop, error) {
	if in == nil {
		return nil, nil
	}
	if max(in.Scale.TimePlaces, in.Scale.WeightPlaces) > scaled.MaxPlaces {
		return nil, fmt.Errorf("%w: a scale has at most %d decimal places", problem.ErrInvalid, scaled.MaxPlaces)
	}
	return &Shop{Shop: *in.Shop(), Units: in.Scale.Units()}, nil
}

// Close completes the file and returns the first error in writing it. It does not close the underlying writer.
func (w *ResultWriter) Close() error { return w.writer.Close() }
