package factories

import (
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// network checks a Lagrangian bound in which each lane runs a path through cells of time. Its values are costs times scale.
type network struct {
	*checker
	cellWidth time
	scale     cost
	rewards   []cost
	waits     [][]wait  // by job
	dearest   exact.Int // no arc's value is larger in size, but for the cuts of its class

	loose   []cost // by job: the least value of running it beside the lanes, or not at all
	covered []bool // by lane
	value   exact.Int
}

// wait prices the rule that a job has started by a real time only if a predecessor has ended a wait before. It is listed for
// both jobs, each with its own time.
type wait struct {
	ofEnd bool
	by    time
	price cost
}

func (c *checker) network() error {
	sizes, err := numbers(c.Reader, 2, 1, never)
	if err != nil {
		return err
	}
	n := &network{checker: c, cellWidth: sizes[0], scale: cost(sizes[1]), loose: make([]cost, len(c.jobs)), covered: make([]bool, len(c.lanes))}
	if n.rewards, err = numbers(c.Reader, len(c.jobs), -cost(never), cost(never)); err != nil {
		return err
	}
	var largest cost
	for _, reward := range n.rewards {
		largest = max(largest, reward, -reward)
	}
	n.dearest = exact.Product(int64(n.scale), int64(c.aim)).Add(wide(largest))
	if err := c.EndLine(); err != nil {
		return err
	}
	if err := n.readWaits(); err != nil {
		return err
	}
	for slices.Contains(n.covered, false) {
		if err := n.readClass(); err != nil {
			return err
		}
	}
	for j, reward := range n.rewards {
		n.value = n.value.Add(wide(reward)).Add(wide(n.loose[j]))
	}
	if err := c.Expect("closed"); err != nil {
		return err
	}
	return c.closeBy(n.value, n.scale)
}

// closeBy ends the last line of a proof whose bound is a value over a scale.
func (c *checker) closeBy(value exact.Int, scale cost) error {
	if !value.Above(exact.Product(int64(scale), int64(c.aim))) {
		return fmt.Errorf("the multipliers prove only %v/%d", value, scale)
	}
	return c.EndLine()
}

func (n *network) readWaits() error {
	if err := n.Expect("waits"); err != nil {
		return err
	}
	for n.waits = make([][]wait, len(n.jobs)); n.More(); {
		job, before, err := n.readLink()
		if err != nil {
			return err
		}
		given, err := numbers(n.Reader, 2, 0, never)
		if err != nil {
			return err
		}
		by, price := given[0], cost(given[1])
		n.waits[job.index] = append(n.waits[job.index], wait{false, by, price})
		n.waits[before.index] = append(n.waits[before.index], wait{true, by - before.wait, price})
		n.dearest = n.dearest.Add(wide(price))
		if err := n.hold(128); err != nil {
			return err
		}
	}
	return nil
}

// strand is the arcs that do one thing in different cells.
type strand struct {
	cells int // that it takes
	first int // the cell of the first value
	// values has an entry to spare. Until total is called, it holds what each cell's value differs from the last by.
	values []cost
}

// charge adds a price to the arcs that leave the cells from one up to, but not including, another.
func (s *strand) charge(from, to int, price cost) {
	if from, to = max(from-s.first, 0), min(to-s.first, len(s.values)-1); from < to {
		s.values[from] += price
		s.values[to] -= price
	}
}

func (s *strand) total() {
	for i := 1; i < len(s.values); i++ {
		s.values[i] += s.values[i-1]
	}
}

// at returns the value of the arc that leaves a cell, or unreachable.
func (s *strand) at(cell int) cost {
	if cell -= s.first; cell < 0 || cell >= len(s.values)-1 {
		return unreachable
	}
	return s.values[cell]
}
