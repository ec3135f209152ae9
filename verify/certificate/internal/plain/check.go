// Package plain checks the steps of a version 1 certificate, which is for one machine and one due date.
//
// docs/certificates.md specifies the steps and proves each, in the order of these files: check.go (the tree of steps),
// space.go (cases and their parts), tangent.go (the bound and what it fixes), sweep.go, togo.go and positions.go.
package plain

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// Check reads the lines between the version and the end, and returns the bound that they prove for a valid instance.
func Check(in *problem.Instance, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
	c := &checker{Reader: lines, space: newSpace(in), budget: budget}
	err := c.header(in)
	if err == nil && c.bound > 0 {
		err = c.steps()
	}
	return problem.Cost(c.bound), err
}

type checker struct {
	*frame.Reader
	*space
	budget  frame.Budget
	bound   int64    // the claim: every schedule costs at least this
	tangent *tangent // from the latest point, while the case's counts are unchanged
}

func (c *checker) header(in *problem.Instance) error {
	// The proof is checked against the instance whatever these two lines say. They only give a clearer message.
	digest := sha256.New()
	for _, job := range in.Jobs {
		fmt.Fprintf(digest, "%d %d %d\n", job.Length, job.Alpha, job.Beta)
	}
	if err := c.ExactLine("it was made for other jobs", "jobs", fmt.Sprint(len(in.Jobs)), fmt.Sprintf("%x", digest.Sum(nil))); err != nil {
		return err
	}
	if err := c.ExactLine("it was made for another due date", "due", fmt.Sprint(in.DueDate)); err != nil {
		return err
	}
	err := c.Expect("bound")
	if err == nil {
		c.bound, err = c.LastNumber(0, int64(problem.CostLimit))
	}
	return err
}

// steps checks the tree of cases, depth first. It ends when no case is open.
func (c *checker) steps() error {
	var open []func() // each enters the second part of a case whose first part is under way
	for c.budget.Err() == nil {
		previous := c.Step()
		step, err := c.NextStep()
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
			err = c.EndLine()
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
	return c.budget.Err()
}
