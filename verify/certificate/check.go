// Package certificate checks a proof that no schedule costs less than a bound.
//
// It uses exact integers, makes no choices of its own, shares no code with the methods, and trusts nothing in the
// file: it recomputes every bound from the instance, and sees that the cases cover every schedule.
// docs/certificates.md specifies the format and proves each step, in the order of these files: check.go (the frame),
// space.go (cases and their parts), tangent.go (the bound and what it fixes), sweep.go, togo.go and
// positions.go.
package certificate

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"github.com/cddsolve/cddsolve/problem"
)

// MaxBytes is the size of the largest certificate that Check reads.
const MaxBytes = 2 << 30

// StepError says where a certificate is false, malformed, cut short, or made for another instance.
type StepError struct {
	Line  int
	Step  string // the line's first word, if it has one
	Cause string
}

func (e *StepError) Error() string {
	if e.Step == "" {
		return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
	}
	return fmt.Sprintf("line %d, step %q: %s", e.Line, e.Step, e.Cause)
}

// ErrMemory says that a sweep of the certificate needs more memory than the check may take. It is no verdict.
var ErrMemory = errors.New("checking it needs more than the memory limit")

// Check is CheckWithin with 2 GiB of memory.
func Check(ctx context.Context, in *problem.Instance, certificate io.Reader) (problem.Cost, error) {
	return CheckWithin(ctx, in, certificate, 2<<30)
}

// CheckWithin reads a certificate as a stream, and returns the bound that it proves: no schedule of the instance costs
// less. It returns a *StepError for a faulty certificate, and any other error for an invalid instance, a failed read,
// an ended context or ErrMemory. A short certificate can be slow to check, so give one from a stranger a deadline.
func CheckWithin(ctx context.Context, in *problem.Instance, certificate io.Reader, memoryBytes int64) (problem.Cost, error) {
	if err := in.Validate(); err != nil {
		return 0, err
	}
	c := &checker{ctx: ctx, reader: newReader(certificate), space: newSpace(in), memory: memoryBytes}
	err := c.header(in)
	if err == nil && c.bound > 0 {
		err = c.steps()
	}
	if err == nil {
		err = c.footer()
	}
	switch {
	case c.failure != nil:
		return 0, c.failure
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case errors.Is(err, ErrMemory):
		return 0, err
	case err != nil:
		return 0, &StepError{c.line, c.step, err.Error()}
	}
	return problem.Cost(c.bound), nil
}

type checker struct {
	ctx context.Context
	*reader
	*space
	memory  int64    // bytes for one sweep
	bound   int64    // the claim: every schedule costs at least this
	tangent *tangent // from the latest point, while the case's counts are unchanged
}

func (c *checker) header(in *problem.Instance) error {
	if c.expect("cddsolve-certificate") != nil {
		return errors.New("this is not a cddsolve certificate")
	}
	if _, err := c.lastNumber(1, 1); err != nil {
		return fmt.Errorf("this release reads version 1 only: %w", err)
	}

	// The proof is checked against the instance whatever these two lines say. They only give a clearer message.
	digest := sha256.New()
	for _, job := range in.Jobs {
		fmt.Fprintf(digest, "%d %d %d\n", job.Length, job.Alpha, job.Beta)
	}
	if err := c.exactLine("it was made for other jobs", "jobs", fmt.Sprint(len(in.Jobs)), fmt.Sprintf("%x", digest.Sum(nil))); err != nil {
		return err
	}
	if err := c.exactLine("it was made for another due date", "due", fmt.Sprint(in.DueDate)); err != nil {
		return err
	}
	err := c.expect("bound")
	if err == nil {
		c.bound, err = c.lastNumber(0, int64(problem.CostLimit))
	}
	return err
}

func (c *checker) footer() error {
	if err := c.exactLine("words follow the end", "end"); err != nil {
		return err
	}
	return c.finish()
}

// steps checks the tree of cases, depth first. It ends when no case is open.
func (c *checker) steps() error {
	var open []func() // each enters the second part of a case whose first part is under way
	for c.ctx.Err() == nil {
		previous := c.step
		step, err := c.nextStep()
		if err != nil {
			return err
		}
		var closed bool
		var second func()
		switch step {
		case "unrestricted":
			err = c.unrestricted(previous == "bound")
		case "point":
			err = c.point(previous)
		case "screen":
			err = c.screen()
		case "fix":
			err = c.fix()
		case "branch":
			second, err = c.branch()
		case "straddle":
			second, err = c.straddle()
		case "split":
			second, err = c.split()
		case "close":
			closed, err = true, c.close()
		case "empty":
			closed, err = true, c.empty()
		case "sweep":
			closed, err = true, c.sweep()
		case "positions":
			closed, err = true, c.positions()
		case "end":
			err = fmt.Errorf("%d cases are still open", len(open)+1)
		default:
			err = errors.New("there is no such step")
		}
		if err == nil {
			err = c.endLine()
		}
		if err != nil {
			return err
		}
		if step != "point" && step != "screen" {
			c.tangent = nil
		}
		switch {
		case second != nil:
			open = append(open, second)
		case closed && len(open) == 0:
			return nil
		case closed:
			open[len(open)-1]()
			open = open[:len(open)-1]
		}
	}
	return c.ctx.Err()
}
