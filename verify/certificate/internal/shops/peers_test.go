package shops_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

func TestAPeerOutranksOnlyIfEachOfItsEndsIsUntidy(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 8)), proptest.Census{}
	window := func() problem.Window {
		from := problem.Time(random.IntN(10))
		return problem.Window{From: from, To: from + problem.Time(random.IntN(8))}
	}
	for range proptest.Scaled(t, 20000) {
		shop := &problem.Shop{}
		for range 2 {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: 1, Alpha: problem.Weight(random.IntN(4)), Beta: problem.Weight(1 + random.IntN(4))})
			shop.Terms = append(shop.Terms, problem.Terms{Due: new(window()), Release: problem.Time(random.IntN(3))})
		}
		cost := func(j int, end problem.Time) problem.Cost {
			job, due := shop.Jobs[j], shop.DueOf(j)
			return problem.Cost(job.Alpha)*problem.Cost(max(due.From-end, 0)) + problem.Cost(job.Beta)*problem.Cost(max(end-due.To, 0))
		}
		start, ends := problem.Time(random.IntN(6)), window()
		want := shop.Release(1) <= start
		for end := ends.From; end <= ends.To; end++ {
			kept, exchanged := cost(0, start+1)+cost(1, end), cost(1, start+1)+cost(0, end)
			want = want && end > start+1 && (exchanged < kept || exchanged == kept && shop.DueOf(1).To < shop.DueOf(0).To)
		}
		if shops.Outranks(shop, start, ends) != want {
			t.Fatalf("want %v for the start %d and the ends %v in %s", want, start, ends, fuzz.Describe(shop))
		}
		seen.Count("outranks", want)
	}
	seen.Require(t, proptest.Census{"outranks": 1000})
}
