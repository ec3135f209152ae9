// Package shops checks the steps of a version 2 certificate, which is for any shop.
//
// docs/theory/shop-certificates.md specifies the steps and proves each, in the order of these files: header.go, check.go
// (the tree of steps), model.go, rules.go (what holds in a tidy plan), rents.go, graph.go, build.go, prices.go, pair.go,
// watch.go, sweep.go, peers.go and tilts.go. docs/theory/README.md gives the field's name for each word used here.
// Version 3 adds the steps of earnings.go and parts.go, which docs/theory/factory-certificates.md specifies.
package shops

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// Check reads the lines between the version and the end, and returns the bound that they prove for a valid shop.
func Check(shop *problem.Shop, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
	bound, err := readHeader(shop, lines, budget)
	if err != nil {
		return 0, err
	}
	return bound, checkBound(shop, bound, lines, budget, "rents")
}

// CheckBound reads the proof of a bound within a version 3 certificate, which has two more ways to begin.
func CheckBound(shop *problem.Shop, bound problem.Cost, lines *frame.Reader, budget frame.Budget) error {
	return checkBound(shop, bound, lines, budget, "rents", "earnings", "parts")
}

func checkBound(shop *problem.Shop, bound problem.Cost, lines *frame.Reader, budget frame.Budget, openings ...string) error {
	aim := bound - 1 - instantCost(shop)
	if aim < 0 {
		return nil
	}
	c := &checker{Reader: lines, aim: aim, limits: &limits{Budget: budget}}
	var err error
	if c.model, err = newModel(shop, c.limits); err != nil {
		return err
	}
	switch step, err := lines.NextStep(); {
	case err != nil:
		return err
	case !slices.Contains(openings, step):
		return errors.New(`expected "rents" here`)
	case step == "parts":
		return readParts(shop, aim, lines, budget)
	case step == "earnings":
		return c.readEarnings()
	}
	if err := c.readRents(); err != nil {
		return err
	}
	return c.steps()
}

// limits is the budget, less what the check holds from one step to the next.
type limits struct {
	frame.Budget
	held int64
}

// allow returns an error unless there is time left, and memory for that many more bytes.
func (l *limits) allow(bytes int64) error {
	if !l.Fits(l.held + bytes) {
		return frame.ErrMemory
	}
	return l.Err()
}

func (l *limits) hold(bytes int64) error {
	l.held += bytes
	return l.allow(0)
}

// subcase is a set of plans. Its graph has paths for each of them that is tidy and costs at most the aim.
type subcase struct {
	graph  *graph // nil once the case is shown to have no such plan; its steps are then only read
	prices *prices
	labels *labels // of the graph under the prices, if they have been made
}

func (s *subcase) offers() []offer {
	if s.graph == nil {
		return nil
	}
	return s.graph.offers
}

// bytes returns the memory of a case that waits.
func (s *subcase) bytes() int64 { return 128 + int64(cap(s.offers()))*bytesPerOffer }

// workBytes returns the memory of a case while a step works on it.
func (s *subcase) workBytes() int64 {
	return s.bytes() + int64(len(s.offers()))*(workPerOffer-bytesPerOffer) + s.prices.tiltBytes()
}

type checker struct {
	*frame.Reader
	model  *model
	limits *limits
	rents  *rents
	aim    problem.Cost // the claim is that no plan of the model costs this or less

	subcase
	later []subcase // the second parts of the cases whose first parts are under way
}

// steps checks the tree of cases, depth first. It ends when no case is open.
func (c *checker) steps() error {
	step, err := c.NextStep()
	switch {
	case err != nil:
		return err
	case step == "closed" && c.rents.slack(c.aim) >= 0:
		return errors.New("the rents do not prove the bound")
	case step == "closed":
		return c.EndLine()
	case step != "build":
		return errors.New(`expected "build" or "closed" here`)
	}
	for err = c.build(); err == nil; {
		if step, err = c.NextStep(); err != nil {
			break
		}
		if step == "closed" && c.graph == nil && len(c.later) == 0 {
			return c.EndLine()
		}
		if err = c.limits.allow(c.workBytes()); err == nil {
			err = c.step(step)
		}
	}
	return err
}

func (c *checker) step(step string) error {
	switch step {
	case "prices":
		return c.readPrices()
	case "drop":
		return c.drop()
	case "pair":
		return c.pair()
	case "watch":
		return c.watch()
	case "tilt":
		return c.readTilt()
	case "sweep":
		return c.sweep()
	case "start":
		return c.part(0, math.MaxInt64, func(o *offer, time int64) bool { return o.start <= problem.Time(time) })
	case "class":
		return c.part(1, int64(len(c.model.classes)), func(o *offer, class int64) bool { return int64(o.class)+1 == class })
	case "closed":
		return c.close()
	case "end":
		return fmt.Errorf("%d cases are still open", len(c.later)+1)
	}
	return errors.New("there is no such step here")
}

// readAim reads the aim up to which a step keeps plans. It may keep more than the claim needs, never fewer.
func (c *checker) readAim() (problem.Cost, error) {
	aim, err := c.Number(0, int64(problem.CostLimit))
	if err == nil && problem.Cost(aim) < c.aim {
		err = fmt.Errorf("it keeps only plans that cost up to %d, and the bound needs all up to %d", aim, c.aim)
	}
	return problem.Cost(aim), err
}

func (c *checker) readJob() (rank, error) {
	number, err := c.Number(1, int64(len(c.model.jobs)))
	return rank(number - 1), err
}

// replace ends a line whose step makes a new graph of the case.
func (c *checker) replace(next func() (*graph, error)) error {
	if err := c.EndLine(); err != nil || c.graph == nil {
		return err
	}
	g, err := next()
	c.graph, c.labels = g, nil
	return err
}

// part reads a question about one job, and goes on with the plans that answer yes.
func (c *checker) part(least, most int64, inFirst func(o *offer, value int64) bool) error {
	j, err := c.readJob()
	if err != nil {
		return err
	}
	value, err := c.LastNumber(least, most)
	if err != nil {
		return err
	}
	var first, second subcase
	if g := c.graph; g != nil {
		first.graph = g.only(func(v node) bool { return g.offers[v].job != j || inFirst(&g.offers[v], value) })
		second.graph = g.only(func(v node) bool { return g.offers[v].job != j || !inFirst(&g.offers[v], value) })
	}
	c.subcase, c.later = first, append(c.later, second)
	c.limits.held += second.bytes()
	return nil
}

// close goes on to the next case.
func (c *checker) close() error {
	if c.graph != nil {
		return errors.New("the steps so far leave room for a plan below the bound")
	}
	last := len(c.later) - 1
	c.subcase, c.later[last], c.later = c.later[last], subcase{}, c.later[:last]
	c.limits.held -= c.bytes()
	return c.EndLine()
}
