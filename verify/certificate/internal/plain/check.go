// Package plain checks the steps of a version 1 certificate, which is for one machine and one due date.
//
// docs/theory/certificates.md specifies the steps and proves each, in the order of these files: check.go (the tree of
// steps), space.go (kinds and cases), parts.go (the steps that part a case), tangent.go (the bound), narrow.go (what the
// bound fixes and screens), sweep.go, layer.go and togo.go (the dynamic programme), and positions.go.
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
	for done := c.bound == 0; err == nil && !done; {
		done, err = c.step()
	}
	return problem.Cost(c.bound), err
}

type checker struct {
	*frame.Reader
	*space
	budget  frame.Budget
	bound   int64    // the claim: every schedule costs at least this
	tangent *tangent // from the latest point, while the case's counts are unchanged
	// open holds a function for each case whose first part is under way, which enters its second part.
	open     []func()
	previous string // the step before the current one, if any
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

// About what an open case and a change of a kind take, with the collector's slack.
const openBytes, changeBytes = 256, 128

// step checks one line of the tree of cases, which goes depth first, and reports whether it closed the last case.
func (c *checker) step() (done bool, err error) {
	if err := c.budget.Err(); err != nil {
		return false, err
	}
	if !c.budget.Fits(int64(len(c.open))*openBytes + int64(len(c.undo))*changeBytes) {
		return false, frame.ErrMemory
	}
	step, err := c.NextStep()
	if err != nil {
		return false, err
	}
	second, closed, err := c.apply(step)
	if err == nil {
		err = c.EndLine()
	}
	if err != nil {
		return false, err
	}
	if c.previous = step; step != "point" && step != "screen" {
		c.tangent = nil
	}
	switch {
	case second != nil:
		c.open = append(c.open, second)
	case closed && len(c.open) == 0:
		return true, nil
	case closed:
		c.open[len(c.open)-1]()
		c.open = c.open[:len(c.open)-1]
	}
	return false, nil
}

// apply checks a step, which narrows the current case, closes it, or enters its first part and returns the second.
func (c *checker) apply(step string) (second func(), closed bool, err error) {
	switch step {
	case "unrestricted":
		err = c.unrestricted()
	case "point":
		err = c.point()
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
		err = fmt.Errorf("%d cases are still open", len(c.open)+1)
	default:
		err = errors.New("there is no such step")
	}
	return second, closed, err
}
