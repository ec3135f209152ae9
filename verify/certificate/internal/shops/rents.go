package shops

import (
	"fmt"
	"math/big"

	"github.com/cddsolve/cddsolve/problem"
)

// scaled is a cost times a power of two, which a step states as its shift.
type scaled int64

const (
	mostShift = 60
	// rentCap bounds a class's total rent, and stands in for any greater scaled cost.
	rentCap scaled = 1 << 60
	// mostSlack is more than a place can be dearer than another under rents, and bounds the slack under prices.
	mostSlack scaled = 1 << 61
)

// rents charge for machine time. Their cells have equal widths, and time outside the cells is free.
type rents struct {
	shift  int64
	origin problem.Time
	width  int64      // a cell is 2^width long
	sums   [][]scaled // for each class, the rent before each cell and after the last
	least  []scaled   // for each job, its least charge
	bound  *big.Int
}

func (c *checker) readRents() error {
	shift, err := c.Number(0, mostShift)
	if err != nil {
		return err
	}
	origin, err := c.Number(0, 1<<61)
	if err != nil {
		return err
	}
	width, err := c.Number(0, 61)
	if err != nil {
		return err
	}
	cells, err := c.LastNumber(1, 1<<62>>width)
	if err != nil {
		return err
	}
	c.rents = &rents{shift: shift, origin: problem.Time(origin), width: width}
	for range c.model.classes {
		if err := c.readRates(cells); err != nil {
			return err
		}
	}
	return c.rents.evaluate(c.model, c.limits)
}

func (c *checker) readRates(cells int64) error {
	if err := c.Expect("rates"); err != nil {
		return err
	}
	sums, total := []scaled{0}, scaled(0)
	for range cells {
		rate, err := c.Number(0, int64(rentCap))
		if err != nil {
			return err
		}
		if scaled(rate) > (rentCap-total)>>c.rents.width {
			return fmt.Errorf("the rents of a class add up to more than %d", rentCap)
		}
		total += scaled(rate) << c.rents.width
		sums = append(sums, total)
		if err := c.limits.hold(16); err != nil {
			return err
		}
	}
	c.rents.sums = append(c.rents.sums, sums)
	return c.EndLine()
}

// until returns the rent of one machine of a class up to a time.
func (r *rents) until(class int, t problem.Time) scaled {
	sums, since := r.sums[class], max(t-r.origin, 0)
	cell := since >> r.width
	if cell >= problem.Time(len(sums)-1) {
		return sums[len(sums)-1]
	}
	return sums[cell] + (sums[cell+1]-sums[cell])>>r.width*scaled(since-cell<<r.width)
}

// charge returns a job's capped cost plus the rent of its time, which is at most 2^61.
func (r *rents) charge(j *job, class int, start, end problem.Time) scaled {
	return min(scaled(j.cost(end)), rentCap>>r.shift)<<r.shift + r.until(class, end) - r.until(class, start)
}

// evaluate finds each job's least charge, and the bound.
func (r *rents) evaluate(m *model, limits *limits) error {
	r.bound = new(big.Int)
	for j := range m.jobs {
		least := 2 * rentCap
		for k, c := range m.classes {
			if err := limits.Err(); err != nil {
				return err
			}
			if c.lengths[j] == problem.Barred {
				continue
			}
			for _, open := range c.open {
				least = min(least, r.leastWithin(open, &m.jobs[j], k, c.lengths[j]))
			}
		}
		r.least = append(r.least, least)
		addProduct(r.bound, 1, least)
	}
	for k, c := range m.classes {
		for _, open := range c.open {
			addProduct(r.bound, -c.machines, r.until(k, open.To)-r.until(k, open.From))
		}
	}
	return nil
}

// leastWithin tries every start in an open stretch at which the charge can turn upwards.
func (r *rents) leastWithin(open problem.Window, j *job, class int, length problem.Time) scaled {
	least, first, last := 2*rentCap, max(open.From, j.release), open.To-length
	try := func(start problem.Time) {
		if first <= start && start <= last {
			least = min(least, r.charge(j, class, start, start+length))
		}
	}
	try(first)
	try(last)
	try(j.due.From - length)
	try(j.due.To - length)
	lastEdge := min((open.To-r.origin)>>r.width, problem.Time(len(r.sums[class])-1))
	for edge := max(first-r.origin, 0) >> r.width; edge <= lastEdge; edge++ {
		try(r.origin + edge<<r.width)
		try(r.origin + edge<<r.width - length)
	}
	return least
}

// slack returns by how much a job's charge can pass its least in a plan that costs at most the aim.
func (r *rents) slack(aim problem.Cost) scaled { return slackOf(aim, r.shift, r.bound) }

func addProduct(sum *big.Int, count int, x scaled) {
	sum.Add(sum, new(big.Int).Mul(big.NewInt(int64(count)), big.NewInt(int64(x))))
}

// slackOf returns aim·2^shift − bound, but at least −1 and at most mostSlack.
func slackOf(aim problem.Cost, shift int64, bound *big.Int) scaled {
	slack := big.NewInt(int64(aim))
	switch slack.Lsh(slack, uint(shift)).Sub(slack, bound); {
	case slack.Sign() < 0:
		return -1
	case slack.Cmp(big.NewInt(int64(mostSlack))) > 0:
		return mostSlack
	}
	return scaled(slack.Int64())
}
