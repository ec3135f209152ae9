package proptest

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/internal/convex/search"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// OnEachEngine runs a test with the share of its cases that suits each engine's speed.
func OnEachEngine(t *testing.T, test func(t *testing.T, engine formulations.Engine, share func(count int) int)) {
	t.Run("builtin", func(t *testing.T) { test(t, formulations.EngineBuiltin, func(count int) int { return count }) })
	t.Run("highs", func(t *testing.T) {
		if err := formulations.EngineHiGHS.Check(); err != nil {
			t.Skip(err)
		}
		test(t, formulations.EngineHiGHS, func(count int) int { return (count + 7) / 8 })
	})
}

// Custom is a method made of a function. It fits every instance.
type Custom struct {
	Called string
	Does   func(plugin.Task) error
}

// Name implements plugin.Method.
func (m Custom) Name() string { return m.Called }

// Fits implements plugin.Method.
func (Custom) Fits(*problem.Instance, plugin.Limits) error { return nil }

// Run implements plugin.Method.
func (m Custom) Run(_ context.Context, task plugin.Task) error { return m.Does(task) }

// Tree is the convex search without sweeps, so that it shares nothing with dp but the bound.
var Tree = Custom{Called: "tree", Does: func(task plugin.Task) error { return search.Solve(search.Tree, task) }}

// BruteForce is for valid instances of a size that it takes.
func BruteForce(in *problem.Instance) problem.Cost {
	optimum, err := verify.BruteForce(in)
	if err != nil {
		panic(err)
	}
	return optimum
}

// SolveAlone solves on one thread, and ends at a work limit rather than hang.
func SolveAlone(in *problem.Instance, options solver.Options) (solver.Result, error) {
	options.Threads = 1
	if options.WorkLimit == 0 {
		options.WorkLimit = 200_000_000
	}
	return solver.Solve(context.Background(), in, options)
}

// Fitted returns the instance with a due date that the model takes.
func Fitted(in *problem.Instance, model formulations.Model) *problem.Instance {
	if model == formulations.F1 || model == formulations.F2 {
		return WithDueDate(in, max(in.DueDate, in.TotalLength()))
	}
	return in
}

// Certify solves the instance, and returns the text of the result's certificate too.
func Certify(in *problem.Instance, options solver.Options) (solver.Result, string, error) {
	options.Certify = true
	result, err := SolveAlone(in, options)
	if err != nil {
		return result, "", err
	}
	var text strings.Builder
	err = result.Certificate.Write(&text)
	return result, text.String(), err
}

// CheckCertificate sees that the text proves exactly the bound.
func CheckCertificate(in *problem.Instance, text string, bound problem.Cost) error {
	if proved, err := certificate.Check(context.Background(), in, strings.NewReader(text)); err != nil || proved != bound {
		return errors.Join(fmt.Errorf("the certificate proves %d, not %d", proved, bound), err)
	}
	return nil
}

// CutLevels lists the choices of cuts, weakest first.
func CutLevels() []formulations.Cuts {
	return []formulations.Cuts{formulations.CutsPaper, formulations.CutsTriangles, formulations.CutsAll}
}
