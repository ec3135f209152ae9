// Package factories checks the steps of a version 3 certificate, which is for any factory.
//
// docs/theory/factory-certificates.md specifies the steps and proves each, in the order of these files: header.go,
// check.go (the kinds of proof), clock.go, model.go, changeovers.go, curve.go, prefix.go, search.go, node.go, like.go, prices.go,
// grid.go, paths.go, timing.go, network.go, class.go, capacity.go, load.go and derived.go.
package factories

import (
	"errors"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

type (
	time = problem.Time
	cost = problem.Cost
)

var errOpen = errors.New("the steps so far leave room for a plan below the bound")

// Check reads the lines between the version and the end, and returns the bound that they prove for a valid factory. It is
// problem.CostLimit if they prove that there is no plan.
func Check(f *problem.Factory, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
	bound, err := readHeader(f, lines, budget)
	if err != nil || bound == 0 {
		return 0, err
	}
	kind, err := lines.NextStep()
	switch {
	case err != nil:
		return 0, err
	case kind == "shop" && bound < problem.CostLimit:
		if err := lines.EndLine(); err != nil {
			return 0, err
		}
		return bound, shops.CheckBound(withoutRules(f), bound, lines, budget)
	case kind == "conflict":
		if f, err = readConflict(f, lines, budget); err != nil {
			return 0, err
		}
		if kind, err = lines.NextStep(); err != nil {
			return 0, err
		}
		return bound, checkOnModel(kind, f, problem.CostLimit, lines, budget)
	}
	return bound, checkOnModel(kind, f, bound, lines, budget)
}

// checker holds what all steps on one model share.
type checker struct {
	*frame.Reader
	*model
	aim cost // the claim is that no plan of the model costs this or less
}

func checkOnModel(kind string, f *problem.Factory, bound cost, lines *frame.Reader, budget frame.Budget) error {
	step, known := map[string]func(*checker) error{
		"search": (*checker).search, "network": (*checker).network, "capacity": (*checker).capacity, "load": (*checker).load,
	}[kind]
	if !known {
		return errors.New("there is no such kind of proof here")
	}
	costless := bound == problem.CostLimit
	m, err := newModel(f, costless, budget)
	if err != nil {
		return err
	}
	if costless {
		bound = 1
	}
	return step(&checker{lines, m, bound - 1})
}

// numbers reads that many words of a line, each within least..most.
func numbers[T ~int64](lines *frame.Reader, count int, least, most T) ([]T, error) {
	list := make([]T, count)
	for i := range list {
		x, err := lines.Number(int64(least), int64(most))
		if err != nil {
			return nil, err
		}
		list[i] = T(x)
	}
	return list, nil
}

// readJob reads a job's number, and returns the job.
func (c *checker) readJob() (*job, error) {
	number, err := c.Number(1, int64(len(c.jobs)))
	if err != nil {
		return nil, err
	}
	return &c.jobs[number-1], nil
}

// readLink reads a job's number, and that of one of its predecessors among them.
func (c *checker) readLink() (*job, link, error) {
	job, err := c.readJob()
	if err != nil {
		return nil, link{}, err
	}
	number, err := c.Number(1, int64(len(job.before)))
	if err != nil {
		return nil, link{}, err
	}
	return job, job.before[number-1], nil
}
