package shops

import (
	"context"
	"math"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// Digest lets tests put a true header on false steps.
func Digest(shop *problem.Shop) string {
	text, _ := digest(shop, func() error { return nil })
	return text
}

// Outline returns how many prices and lines of rates a certificate for the shop has, and the cost of its instant jobs.
func Outline(shop *problem.Shop) (jobs, classes int, instant problem.Cost) {
	withModel(shop, "", func(c *checker) { jobs, classes = len(c.model.jobs), len(c.model.classes) })
	return jobs, classes, instantCost(shop)
}

// withModel gives a checker some lines to read, unless the shop's numbers are too large for a model.
func withModel(shop *problem.Shop, lines string, use func(c *checker)) {
	text := strings.NewReader("cddsolve-certificate 2\n" + lines)
	_, _ = frame.Check(context.Background(), text, math.MaxInt64, func(_ int64, lines *frame.Reader, budget frame.Budget) (_ problem.Cost, err error) {
		c := &checker{Reader: lines, limits: &limits{Budget: budget}}
		if c.model, err = newModel(shop, c.limits); err == nil {
			use(c)
		}
		return 0, err
	})
}

// Outranks tells whether the second job of a shop outranks the first, which has the length 1 and some start.
func Outranks(shop *problem.Shop, start problem.Time, ends problem.Window) (outranks bool) {
	withModel(shop, "", func(c *checker) {
		j := rank(c.model.jobs[0].inShop)
		outranks = c.model.outranks(1-j, ends, j, start, start+1)
	})
	return outranks
}

// LeastCharges returns the least charge of each job under some rents, by the job's place in the shop.
func LeastCharges(shop *problem.Shop, rents []string) (least map[int]int64) {
	withModel(shop, strings.Join(rents, "\n")+"\n", func(c *checker) {
		if c.readRents() == nil {
			least = map[int]int64{}
			for j, charge := range c.rents.least {
				least[c.model.jobs[j].inShop] = int64(charge)
			}
		}
	})
	return least
}
