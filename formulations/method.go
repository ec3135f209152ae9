// Package formulations solves the common due date problem by branch-and-cut on mixed-integer models.
package formulations

import (
	"context"
	"errors"
	"io"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

// Method solves one Model by branch-and-cut. It is a plugin.Relaxer.
type Method struct {
	Model  Model
	Cuts   Cuts
	Engine Engine
	// OnVertex, if set, sees each integer vertex of F1, F2 or F3 that the search accepts.
	OnVertex func(verify.Vertex)
}

// ErrNotExportable is wrapped by the error of Export when it refuses a model.
var ErrNotExportable = errors.New("the model cannot be exported")

// Name returns the model's name.
func (m Method) Name() string { return string(m.Model) }

// Fits implements plugin.Method.
func (m Method) Fits(*problem.Instance, plugin.Limits) error { return errors.ErrUnsupported }

// Run implements plugin.Method.
func (m Method) Run(context.Context, plugin.Task) error { return errors.ErrUnsupported }

// Relax implements plugin.Relaxer.
func (m Method) Relax(context.Context, plugin.Task) (float64, error) { return 0, errors.ErrUnsupported }

// Check reports whether the engine can be used.
func (e Engine) Check() error { return nil }

// Export writes a model of the instance.
func Export(io.Writer, *problem.Instance, Model, FileFormat) error { return ErrNotExportable }
