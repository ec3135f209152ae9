package shops_test

import (
	"cmp"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// isUntidy applies the rule of peers to an offer, and another job that ends at some time.
func isUntidy(shop *problem.Shop, o shops.JobOffer, other int, end problem.Time) bool {
	for m := range problem.Machine(shop.MachineCount()) {
		if shop.Length(o.Job, m) != o.End-o.Start || shop.Length(other, m) != o.End-o.Start {
			return false
		}
	}
	cost := func(j int, end problem.Time) problem.Cost {
		job, due := shop.Jobs[j], shop.DueOf(j)
		return problem.Cost(job.Alpha)*problem.Cost(max(due.From-end, 0)) + problem.Cost(job.Beta)*problem.Cost(max(end-due.To, 0))
	}
	kept, exchanged := cost(o.Job, o.End)+cost(other, end), cost(other, o.End)+cost(o.Job, end)
	return end > o.End && shop.Release(other) <= o.Start &&
		cmp.Or(cmp.Compare(exchanged, kept), cmp.Compare(shop.DueOf(other).To, shop.DueOf(o.Job).To), other-o.Job) < 0
}

// drawPeers returns two peers with wide windows, and a job that lets them end long after.
func drawPeers(random *rand.Rand) *problem.Shop {
	shop := &problem.Shop{}
	for _, length := range []problem.Time{1, 1, 12} {
		from := problem.Time(random.IntN(10))
		shop.Jobs = append(shop.Jobs, problem.Job{Length: length, Alpha: problem.Weight(random.IntN(4)), Beta: problem.Weight(1 + random.IntN(4))})
		shop.Terms = append(shop.Terms, problem.Terms{Due: &problem.Window{From: from, To: from + problem.Time(random.IntN(8))}})
	}
	return shop
}

func TestForerunnersAreThePeersWhoseEveryEndIsUntidy(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 8)), proptest.Census{}
	for range proptest.Scaled(t, 2000) {
		shop, ends := proptest.Pick(random.IntN(2) == 0, drawTied, drawPeers)(random), map[int]problem.Window{}
		for _, o := range shops.JobOffers(shop, noRents(shop)) {
			for other, got := range o.Forerunners {
				span, want := ends[other]
				for end := span.From; end <= span.To; end++ {
					want = want && isUntidy(shop, o, other, end)
				}
				if got != want {
					t.Fatalf("job %d with the ends %v: want %v for %+v in %s", other, span, want, o, fuzz.Describe(shop))
				}
				seen.Count("a forerunner", want)
			}
			span, offered := ends[o.Job]
			ends[o.Job] = proptest.Pick(offered, problem.Window{From: min(span.From, o.End), To: max(span.To, o.End)}, problem.At(o.End))
		}
	}
	seen.Require(t, proptest.Census{"a forerunner": 1000})
}
