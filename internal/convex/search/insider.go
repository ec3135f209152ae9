package search

import (
	"io"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Insider is what the search asks of a Task beyond the public contract. The solver's tasks have it all.
type Insider interface {
	plugin.Task
	// Catalog returns the instance's kinds, sorted once for all methods.
	Catalog() *kinds.Catalog
	// Give is Offer for a schedule that the caller will not touch again.
	Give(schedule problem.Schedule) (problem.Cost, error)
	// Certifying reports whether a bound counts only with its proof.
	Certifying() bool
	// Prove is RaiseBound with the certificate steps that prove the bound.
	Prove(bound problem.Cost, proof io.WriterTo)
}
