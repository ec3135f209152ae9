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

// JobOffer is an offer to run a job. Jobs go by their place in the shop.
type JobOffer struct {
	Job         int
	Start, End  problem.Time
	Forerunners map[int]bool
}

// JobOffers returns those of the graph that some rents leave, the lowest first.
func JobOffers(shop *problem.Shop, rents []string) (all []JobOffer) {
	withModel(shop, strings.Join(rents, "\n")+"\nbuild 9999\n", func(c *checker) {
		if c.Expect("rents") != nil || c.readRents() != nil || c.Expect("build") != nil {
			return
		}
		if c.aim = 9999; c.build() != nil || c.graph == nil {
			return
		}
		s := &sweeper{labels: &labels{graph: c.graph}, limits: *c.limits, words: 1, forerunners: make([]uint64, len(c.graph.offers))}
		_ = s.findForerunners()
		for v, o := range c.graph.offers {
			if node(v) < firstOffer || o.job < 0 {
				continue
			}
			offer := JobOffer{c.model.jobs[o.job].inShop, o.start, o.start + c.model.classes[o.class].lengths[o.job], map[int]bool{}}
			for j, job := range c.model.jobs {
				offer.Forerunners[job.inShop] = s.forerunners[v]>>j&1 == 1
			}
			all = append(all, offer)
		}
	})
	return all
}

// LeastCharges returns the least charge of each job under some rents, by the job's place in the shop.
func LeastCharges(shop *problem.Shop, rents []string) (least map[int]int64) {
	withModel(shop, strings.Join(rents, "\n")+"\n", func(c *checker) {
		if c.Expect("rents") == nil && c.readRents() == nil {
			least = map[int]int64{}
			for j, charge := range c.rents.least {
				least[c.model.jobs[j].inShop] = int64(charge)
			}
		}
	})
	return least
}
