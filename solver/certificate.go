package solver

import (
	"errors"
	"io"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Certificate is a proof that no schedule costs less than a result's bound. Package verify/certificate checks it.
type Certificate struct {
	instance *problem.Instance
	bound    problem.Cost
	steps    io.WriterTo
}

// Write streams the certificate as text. The instance must not have changed since the solve.
func (c *Certificate) Write(w io.Writer) error {
	if c == nil {
		return errors.New("there is no certificate: solve with Options.Certify")
	}
	return proof.Write(w, c.instance, c.bound, c.steps)
}

var errCannotCertify = errors.New("it cannot write a certificate; convex and dp can")

func certifies(method plugin.Method) bool {
	switch method.(type) {
	case convex.Method, *convex.Method, dp.Method, *dp.Method:
		return true
	}
	return false
}
