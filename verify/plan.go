package verify

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// Schedule is Plan for the plain problem.
func Schedule(in *problem.Instance, schedule problem.Schedule) (problem.Cost, error) {
	if in == nil {
		return 0, in.Validate()
	}
	return Plan(in.Shop(), problem.Plan{Schedule: schedule})
}

// Plan returns the exact cost of a feasible plan for a valid shop, and an *InfeasibleError for any other plan. The
// slots may come in any order, with idle time between them. A job of length 0 overlaps neither a job nor a break.
func Plan(shop *problem.Shop, plan problem.Plan) (problem.Cost, error) {
	if shop == nil {
		return 0, shop.Validate()
	}
	c := check{shop: shop, breaks: newBreakIndex(shop)}
	if err := c.run(plan); err != nil {
		return 0, err
	}
	return c.total, nil
}

// check adds up the cost of one plan, and words its faults.
type check struct {
	shop   *problem.Shop
	breaks breakIndex
	rules  *rulesCheck // nil for a shop
	total  problem.Cost
	report InfeasibleError
}

func (c *check) run(plan problem.Plan) error {
	shop := c.shop
	if n := len(plan.Machines); n > 0 && n != len(shop.Jobs) {
		c.report.add(UnknownMachine, func() string {
			return fmt.Sprintf("the plan has machines for %d jobs, and there are %d jobs", n, len(shop.Jobs))
		})
		return c.failure()
	}
	seen, lanes := make([]bool, len(shop.Jobs)), make([]lane, shop.MachineCount())
	for _, slot := range inOrder(plan.Schedule) {
		j := slot.Job
		if j < 0 || j >= len(seen) {
			c.report.add(UnknownJob, func() string { return fmt.Sprintf("there is no job with index %d", j) })
			continue
		}
		if seen[j] {
			c.blame(RepeatedJob, j, "is scheduled more than once")
			continue
		}
		seen[j] = true
		m := plan.MachineOf(j)
		if m < 0 || int(m) >= len(lanes) {
			c.blame(UnknownMachine, j, fmt.Sprintf("is on machine %d, which the shop does not have", m+1))
			continue
		}
		length := shop.Length(j, m)
		if length == problem.Barred {
			c.blame(BarredMachine, j, fmt.Sprintf("cannot run on machine %q", shop.MachineLabel(m)))
			continue
		}
		end := slot.Start + length
		if c.rules != nil && length > 0 && end > slot.Start {
			end = c.rules.working[m].end(slot.Start, length)
		}
		if end < slot.Start {
			c.blame(OutOfRange, j, "ends after 2^63")
			continue
		}
		var cost problem.Cost
		if slot.Start < 0 {
			c.blame(BeforeZero, j, "starts before time 0")
		} else if slot.Start < shop.Release(j) {
			c.blame(BeforeRelease, j, "starts before its release time")
		} else {
			cost = c.pay(j, penalty(&shop.Jobs[j], end, shop.DueOf(j)))
		}
		busy := &lanes[m]
		if c.rules != nil {
			c.place(slot, m, end, cost, busy)
		}
		if length == 0 {
			continue
		}
		if c.breaks != nil {
			if b, hit := c.breaks.during(m, slot.Start, end); hit {
				c.blame(InBreak, j, fmt.Sprintf("runs during break %d%s", b+1, c.on(m)))
			}
		}
		if busy.used && slot.Start < busy.until {
			c.overlap(j, busy.job, m)
		}
		if !busy.used || end > busy.until {
			*busy = lane{used: true, until: end, job: j}
		}
	}
	for j, placed := range seen {
		if !placed {
			c.blame(MissingJob, j, "is missing")
		}
	}
	if c.rules != nil {
		c.checkPredecessors()
	}
	if len(c.report.Faults) > 0 {
		return c.failure()
	}
	return nil
}

// pay adds a cost of job j to the total, and returns what it added.
func (c *check) pay(j int, cost problem.Cost) problem.Cost {
	if cost >= problem.CostLimit-c.total {
		c.blame(OutOfRange, j, "takes the cost to 2^62 or beyond")
		return 0
	}
	c.total += cost
	return cost
}

func inOrder(schedule problem.Schedule) problem.Schedule {
	if slices.IsSortedFunc(schedule, func(a, b problem.Slot) int { return cmp.Compare(a.Start, b.Start) }) {
		return schedule
	}
	// Slots that start together keep their order. Sorting positions is faster than a stable sort.
	type entry struct {
		start    problem.Time
		position int
	}
	entries := make([]entry, len(schedule))
	for k, slot := range schedule {
		entries[k] = entry{slot.Start, k}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return a.position - b.position
	})
	sorted := make(problem.Schedule, len(schedule))
	for k, e := range entries {
		sorted[k] = schedule[e.position]
	}
	return sorted
}

// lane holds the job that ends last on a machine so far.
type lane struct {
	used  bool
	until problem.Time
	job   int
}

func (c *check) failure() error { return new(c.report) }

func (c *check) blame(kind FaultKind, j int, what string) {
	c.report.add(kind, func() string { return fmt.Sprintf("job %q %s", c.shop.Label(j), what) }, j)
}

func (c *check) overlap(j, earlier int, m problem.Machine) {
	c.report.add(Overlap, func() string {
		return fmt.Sprintf("job %q starts before job %q ends%s", c.shop.Label(j), c.shop.Label(earlier), c.on(m))
	}, j, earlier)
}

// on names a machine, if there is a choice.
func (c *check) on(m problem.Machine) string {
	if c.shop.MachineCount() == 1 {
		return ""
	}
	return fmt.Sprintf(" on machine %q", c.shop.MachineLabel(m))
}

// penalty returns the cost of a job that ends at end ≥ 0, or the cost limit if that is less.
func penalty(job *problem.Job, end problem.Time, due problem.Window) problem.Cost {
	switch {
	case end > due.To:
		return price(job.Beta, distance(end, due.To))
	case end < due.From:
		return price(job.Alpha, distance(end, due.From))
	}
	return 0
}

func distance(a, b problem.Time) uint64 { return uint64(max(a, b)) - uint64(min(a, b)) }

// price returns the cost of some units of time, or the cost limit if that is less.
func price(rate problem.Weight, units uint64) problem.Cost {
	high, low := bits.Mul64(uint64(rate), units)
	if high != 0 || low >= uint64(problem.CostLimit) {
		return problem.CostLimit
	}
	return problem.Cost(low)
}
