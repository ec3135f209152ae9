package solver

import (
	"errors"
	"io"

	"github.com/cddsolve/cddsolve/problem"
)

// Certificate is a proof that no schedule costs less than a result's bound. Package verify/certificate checks it.
type Certificate struct {
	statement *statement // a pointer, so that the type stays comparable
}

type statement struct{ write func(io.Writer) error }

// Write streams the certificate as text. The instance or shop must not have changed since the solve.
func (c *Certificate) Write(w io.Writer) error {
	if c == nil || c.statement == nil {
		return errors.New("there is no certificate: solve with Options.Certify")
	}
	return c.statement.write(w)
}

// writeShopCertificate writes version 2 for the original shop. The bound includes the cost of the jobs that the
// reduction dropped, and steps is nil if no method proved more than that.
func writeShopCertificate(_ io.Writer, _ *problem.Shop, _ problem.Cost, _ io.WriterTo) error {
	return errors.New("a shop's certificate cannot be written yet")
}
