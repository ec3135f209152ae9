package cases

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
)

// A Choice says how many free jobs of each item of a Case are early.
type Choice []int32

// Price returns the exact cost of a choice in which no candidate straddles, and its early load among the free jobs.
// The cost is that of a schedule only if the load lies within Loads.
func (c *Case) Price(choice Choice) (cost problem.Cost, load int64) {
	total, load, earlyAlpha, tardyBeta := c.priceSides(choice, -1)
	if c.Straddled() {
		before := c.Room - load
		total += before*earlyAlpha + (c.Straddler.Length-before)*tardyBeta
	}
	return problem.Cost(total), load
}

// PriceAcross returns the exact cost of a choice in which a job of the candidate item straddles, with part of it early.
func (c *Case) PriceAcross(choice Choice, item int, part int64) problem.Cost {
	total, _, earlyAlpha, tardyBeta := c.priceSides(choice, item)
	it := &c.Items[item]
	return problem.Cost(total + part*earlyAlpha + (it.Length-part)*(tardyBeta+it.Beta))
}

// priceSides lays out both sides from the due date, without one job of the item aside. It returns their cost, the free
// early load, and each side's total weight.
func (c *Case) priceSides(choice Choice, aside int) (total, load, earlyAlpha, tardyBeta int64) {
	total, earlyAlpha, tardyBeta = c.Cost, c.EarlyAlpha, c.TardyBeta
	for _, i := range c.ByBeta {
		it := &c.Items[i]
		count := int64(it.Free - choice[i])
		if int(i) == aside {
			count--
		}
		total += count*(it.WithTardy+it.Beta*load) + it.Beta*it.Length*(count*(count+1)/2)
		load += it.Length * count
		tardyBeta += it.Beta * count
	}
	load = 0
	for i := range c.Items {
		it, count := &c.Items[i], int64(choice[i])
		total += count*(it.WithEarly+it.Alpha*load) + it.Alpha*it.Length*(count*(count-1)/2)
		load += it.Length * count
		earlyAlpha += it.Alpha * count
	}
	return total, load, earlyAlpha, tardyBeta
}

// Round fills choice from the relaxation. It walks inwards and carries each rounding error on to the next split item,
// which keeps the prefix sums, and so the cost, near those of the relaxation.
func (c *Case) Round(choice Choice) Choice {
	choice = choice[:0]
	var carry float64
	for range c.Items {
		choice = append(choice, 0)
	}
	for i := len(c.Items) - 1; i >= 0; i-- {
		it := &c.Items[i]
		count := it.Relaxed
		if count != math.Floor(count) {
			length := float64(it.Length)
			count = min(max(math.Floor(count+carry/length+0.5), 0), float64(it.Free))
			carry += (it.Relaxed - count) * length
		}
		choice[i] = int32(count)
	}
	return choice
}

// Schedule lays out a choice, with a job of the item straddler in the middle unless that is −1. The result is always
// feasible, and costs at most what Price or PriceAcross says of a schedule of the case.
func (c *Case) Schedule(catalog *kinds.Catalog, choice Choice, straddler int) problem.Schedule {
	early := make([]int32, len(catalog.Kinds))
	for list := c.early; list != nil; list = list.rest {
		for _, entry := range list.counts {
			early[entry.kind] += entry.count
		}
	}
	for i, count := range choice {
		early[c.Items[i].Kind] += count
	}
	if straddler >= 0 {
		return catalog.Schedule(early, c.Items[straddler].Kind)
	}
	return catalog.Schedule(early, c.Straddler.Kind)
}
