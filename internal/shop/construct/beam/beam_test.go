package beam

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

const ample plugin.Bytes = 1 << 30

func goOn(plugin.Work) bool { return true }

func noCharge(problem.Machine, problem.Time) float64 { return 0 }

func guideFor(shop *problem.Shop, charge func(problem.Machine, problem.Time) float64, memory plugin.Bytes) *Guide {
	return NewGuide(shop, model.Calendars(shop), Charges{charge, problem.Window{To: shop.Horizon()}, memory}, goOn)
}

// run does a whole search in slices of some work.
func run(g *Guide, settings Settings, slice plugin.Work) []construct.Wish {
	search := g.Start(settings)
	for over := false; !over; {
		_, over = search.Advance(slice)
	}
	return search.Wishes()
}

func costOf(t *testing.T, g *Guide, wishes []construct.Wish) problem.Cost {
	t.Helper()
	if len(wishes) != len(g.jobs) {
		t.Fatalf("%d wishes for %d jobs", len(wishes), len(g.jobs))
	}
	plan, _ := construct.Place(g.shop, g.calendars, wishes)
	cost, err := verify.Plan(g.shop, plan)
	if err != nil {
		t.Fatal(err)
	}
	return cost
}

func TestAnyChargesGiveAPlanThatPausesDoNotChange(t *testing.T) {
	for seed := range uint64(500) {
		shop, random := testinstance.DrawShop(seed, 30), rand.New(rand.NewPCG(seed, 0))
		rate, until := float64(random.IntN(30)), problem.Time(random.Int64N(int64(shop.Horizon())))
		g := guideFor(shop, func(m problem.Machine, t problem.Time) float64 {
			return (rate + float64(m)*float64(seed%2)) * float64(min(t, until))
		}, ample)
		settings := Settings{Width: 1 + random.IntN(6), Phase: random.Float64(), Lead: random.Float64()}
		wishes := run(g, settings, 1e9)
		if costOf(t, g, wishes); !reflect.DeepEqual(wishes, run(g, settings, 1)) {
			t.Fatalf("seed %d: pauses change the plan", seed)
		}
	}
}

func TestAWideBeamMostlyFindsTheOptimum(t *testing.T) {
	const shops = 300
	missed := 0
	for seed := range uint64(shops) {
		shop := testinstance.DrawShop(seed, 5)
		optimum, err := verify.BruteForceShop(shop)
		if err != nil {
			t.Fatal(err)
		}
		if g := guideFor(shop, noCharge, ample); costOf(t, g, run(g, Settings{Width: 100}, 1e9)) != optimum {
			missed++
		}
	}
	if missed > shops/50 {
		t.Errorf("%d of %d optima are missed", missed, shops)
	}
}

// Jobs that are all overdue are best run by falling β/p, and the right charge for a moment is the β that is then left.
// The first ones are so short that no step leaves its stage.
func TestTheRightChargesLeadANarrowBeamToTheOptimum(t *testing.T) {
	shop, random := &problem.Shop{Machines: 1}, rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: 1 + problem.Time(random.IntN(20)), Beta: 1 + problem.Weight(random.IntN(15))})
	}
	var rates []float64
	var optimum problem.Cost
	var later problem.Weight
	for _, j := range construct.ByRatio(len(shop.Jobs), func(j int) float64 { return float64(shop.Jobs[j].Beta) / float64(shop.Jobs[j].Length) }) {
		job := shop.Jobs[j]
		for unit := range job.Length {
			rates = append(rates, float64(later)+float64(job.Beta)*(float64(unit)+0.5)/float64(job.Length))
		}
		later += job.Beta
		optimum += problem.Cost(later) * problem.Cost(job.Length)
	}
	charges := []float64{0}
	for _, rate := range slices.Backward(rates) {
		charges = append(charges, charges[len(charges)-1]+rate)
	}
	g := guideFor(shop, func(_ problem.Machine, t problem.Time) float64 { return charges[min(int(t), len(rates))] }, ample)
	for _, width := range []int{1, 8} {
		if cost := costOf(t, g, run(g, Settings{Width: width}, 1e9)); cost < optimum || cost > optimum+optimum/10_000 {
			t.Errorf("width %d: got %d, and the optimum is %d", width, cost, optimum)
		}
	}
}

func TestLimitsEndTheWork(t *testing.T) {
	shop := &problem.Shop{Machines: 2, Due: problem.At(300)}
	for j := range 100 {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(1 + j%17), Alpha: problem.Weight(j % 7), Beta: problem.Weight(j % 11)})
	}
	if guideFor(shop, noCharge, 1<<10) != nil {
		t.Error("a guide fits in 1 KiB")
	}
	calls := 0
	if NewGuide(shop, model.Calendars(shop), Charges{noCharge, problem.Window{To: 600}, ample}, func(plugin.Work) bool { calls++; return calls < 10 }) != nil || calls != 10 {
		t.Errorf("the guide was told to stop at call 10, and made %d", calls)
	}
	g := guideFor(shop, noCharge, 1<<20)
	if run(g, Settings{Width: 5000}, 1e4) != nil {
		t.Error("a search went on past its memory")
	}
	costOf(t, g, run(g, Settings{Width: g.WidthFor(1e15)}, 1e4))
}

func TestSmallestCountsTies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		values := make([]float64, 1+random.IntN(30))
		for i := range values {
			values[i] = float64(random.IntN(8))
		}
		sorted, k := slices.Sorted(slices.Values(values)), 1+random.IntN(len(values))
		if last, ties := smallest(values, k); last != sorted[k-1] || ties != k-slices.Index(sorted, last) {
			t.Fatalf("the %d smallest of %v end in %d times %g", k, sorted, ties, last)
		}
	}
}
