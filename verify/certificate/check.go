// Package certificate checks a proof that no schedule costs less than a bound.
//
// It uses exact integers, makes no choices of its own, shares no code with the methods, and trusts nothing in the
// file: it recomputes every bound from the instance, and sees that the cases cover every schedule.
// docs/theory/certificates.md specifies version 1 and proves each step, docs/theory/shop-certificates.md does so for
// version 2, and docs/theory/factory-certificates.md for version 3.
package certificate

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/factories"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/plain"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// MaxBytes is the size of the largest certificate that Check reads.
const MaxBytes = frame.MaxBytes

// StepError says where a certificate is false, malformed, cut short, or made for another instance. Its fields are
//
//	Line  int    // from 1
//	Step  string // the line's first word, if it has one
//	Cause string
type StepError = frame.StepError

// ErrMemory says that a sweep of the certificate needs more memory than the check may take. It is no verdict.
var ErrMemory = frame.ErrMemory

// Check is CheckWithin with 2 GiB of memory.
func Check(ctx context.Context, in *problem.Instance, certificate io.Reader) (problem.Cost, error) {
	return CheckWithin(ctx, in, certificate, 2<<30)
}

// CheckWithin is CheckShop for one machine and one due date.
func CheckWithin(ctx context.Context, in *problem.Instance, certificate io.Reader, memoryBytes int64) (problem.Cost, error) {
	if err := in.Validate(); err != nil {
		return 0, err
	}
	return CheckShop(ctx, in.Shop(), certificate, memoryBytes)
}

// CheckShop reads a certificate as a stream, and returns the bound that it proves: no plan for the shop costs less.
// It returns a *StepError for a faulty certificate, and any other error for an invalid shop, a failed read, an ended
// context or ErrMemory. A short certificate can be slow to check, so give one from a stranger a deadline.
func CheckShop(ctx context.Context, shop *problem.Shop, certificate io.Reader, memoryBytes int64) (problem.Cost, error) {
	if err := shop.Validate(); err != nil {
		return 0, err
	}
	return check(ctx, problem.NewFactory(shop), certificate, memoryBytes)
}

// CheckFactory is CheckShop for a factory. The bound is problem.CostLimit if the certificate proves that there is no plan.
func CheckFactory(ctx context.Context, factory *problem.Factory, certificate io.Reader, memoryBytes int64) (problem.Cost, error) {
	if err := factory.Validate(); err != nil {
		return 0, err
	}
	return check(ctx, factory, certificate, memoryBytes)
}

func check(ctx context.Context, f *problem.Factory, certificate io.Reader, memoryBytes int64) (problem.Cost, error) {
	rules := f.Rules()
	if move, switching := f.MoveCosts(); move == 0 && switching == 0 {
		rules &^= problem.PreviousPlan
	}
	return frame.Check(ctx, certificate, memoryBytes, func(version int64, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
		switch {
		case version > 3:
			return 0, fmt.Errorf("it has version %d, and this release reads versions 1 to 3 only", version)
		case version == 3:
			return factories.Check(f, lines, budget)
		case rules != 0:
			return 0, fmt.Errorf("it was made for other jobs: version %d knows nothing of %v", version, rules)
		case version == 2:
			return shops.Check(f.Base(), lines, budget)
		}
		in, isPlain := f.Base().Plain()
		if !isPlain {
			return 0, errors.New("it was made for other jobs: version 1 is for one machine and one due date, without releases or breaks")
		}
		return plain.Check(in, lines, budget)
	})
}
