package construct

import (
	"cmp"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/verify"
)

func costOf(t *testing.T, shop *problem.Shop, plan problem.Plan) problem.Cost {
	t.Helper()
	cost, err := verify.Plan(shop, plan)
	if err != nil {
		t.Fatalf("%v in the plan of %+v", err, shop)
	}
	return cost
}

func TestEveryShopGetsAPlanAndAlwaysTheSame(t *testing.T) {
	for seed := range uint64(3000) {
		shop := testinstance.DrawShop(seed, 40)
		plan := Plan(shop, goOn)
		if costOf(t, shop, plan); !reflect.DeepEqual(plan, Plan(shop, goOn)) {
			t.Fatalf("seed %d: two plans differ", seed)
		}
	}
	if plan := Plan(&problem.Shop{}, goOn); plan.Schedule == nil {
		t.Error("a shop without jobs has no schedule")
	}
}

func TestAnyWishesGiveAPlanAndItsCost(t *testing.T) {
	for seed := range uint64(3000) {
		shop, random := testinstance.DrawShop(seed, 40), rand.New(rand.NewPCG(seed, 0))
		var wishes []Wish
		for _, j := range random.Perm(len(shop.Jobs)) {
			m := problem.Machine(random.IntN(shop.MachineCount()))
			if random.IntN(2) == 0 || shop.Length(j, m) == problem.Barred {
				m = problem.AllMachines
			}
			wishes = append(wishes, Wish{j, problem.Time(random.Int64N(int64(shop.Horizon()))) - 3, m})
		}
		plan, cost := Place(shop, model.Calendars(shop), wishes)
		if want := costOf(t, shop, plan); cost != want {
			t.Fatalf("seed %d: Place says %d for a plan of cost %d", seed, cost, want)
		}
		for _, wish := range wishes {
			if wish.Machine != problem.AllMachines && plan.MachineOf(wish.Job) != wish.Machine {
				t.Fatalf("seed %d: %+v is on machine %d", seed, wish, plan.MachineOf(wish.Job))
			}
		}
	}
}

// On one machine, overdue jobs are best run by falling β/p, whatever their dates.
func TestOverdueJobsGetTheirOptimum(t *testing.T) {
	for seed := range uint64(200) {
		shop, random := &problem.Shop{Machines: 1}, rand.New(rand.NewPCG(seed, 0))
		for range 7 {
			shop.Jobs = append(shop.Jobs, problem.Job{Length: 1 + problem.Time(random.IntN(9)), Alpha: problem.Weight(random.IntN(5)), Beta: problem.Weight(random.IntN(5))})
			if seed%2 == 0 {
				shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(-problem.Time(random.IntN(9))))})
			}
		}
		optimum, err := verify.BruteForceShop(shop)
		if cost := costOf(t, shop, Plan(shop, goOn)); err != nil || cost != optimum {
			t.Fatalf("seed %d: got %d, and the optimum is %d, %v", seed, cost, optimum, err)
		}
	}
}

func TestALongListWithOneDateIsNearItsBound(t *testing.T) {
	const bound = 36_451_000 // the method paths proves it
	shop, err := generate.Family("m20").Shop(10_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	if cost := costOf(t, shop, Plan(shop, goOn)); cost < bound || cost > bound+bound/1000 {
		t.Errorf("got %d, which is not within 0.1%% of %d", cost, bound)
	}
}

func TestByTimeIsExactAndStableOverAnyRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, far := range []problem.Time{0, 1 << 20, 1 << 50, 1 << 61} {
		times, want := make([]problem.Time, 500), make([]int32, 500)
		for j := range times {
			times[j], want[j] = far*problem.Time(random.IntN(3)-1)+problem.Time(random.IntN(50)), int32(j)
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(times[a], times[b]) })
		if got := ByTime(len(times), func(j int) problem.Time { return times[j] }); !slices.Equal(got, want) {
			t.Errorf("times %d apart: got %v, want %v", far, got, want)
		}
	}
}

func TestAnAuctionSellsAllOfItsRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		bids, demand, room := make([]bid, 1+random.IntN(12)), 0.0, float64(random.IntN(40))
		for i := range bids {
			bids[i] = bid{float64(random.IntN(7) - 3), float64(1 + random.IntN(5))}
			demand += bids[i].length
		}
		sale, sold := auction(slices.Clone(bids), room), 0.0
		for _, b := range bids {
			sold += sale.share(b.price) * b.length
		}
		if miss := sold - min(room, demand); max(miss, -miss) > 1e-9 {
			t.Fatalf("%v buy %g of %g at %+v", bids, sold, room, sale)
		}
	}
}

// Waiting for each release, or wishing as if there were no breaks, takes these starts past 1.8 times their bounds.
func TestReleasesAndBreaksDoNotHoldUpALongList(t *testing.T) {
	// The method paths proves these bounds.
	for family, bound := range map[generate.Family]problem.Cost{
		"own+release": 8_500_000, "d10+release": 797_000, "d5+b2": 1_882_000, "own+b3": 12_764_000, "m3+d5+b2": 630_000,
	} {
		shop, err := family.Shop(1000, 1)
		if err != nil {
			t.Fatal(err)
		}
		if cost := costOf(t, shop, Plan(shop, goOn)); cost < bound || cost > bound*3/2 {
			t.Errorf("%s: got %d, which is not within half of %d", family, cost, bound)
		}
	}
}

func TestWorkTimeSlowsByTheShareOfStoppedMachines(t *testing.T) {
	clock := newWorkClock(&problem.Shop{Machines: 2, Breaks: []problem.Break{
		{From: -3, To: 2, Machine: problem.AllMachines}, {From: 10, To: 30, Machine: 1},
		{From: 20, To: 24, Machine: problem.AllMachines}, {From: 35, To: 35, Machine: problem.AllMachines},
	}})
	for moment, work := range map[problem.Time]problem.Time{-5: -5, 2: 0, 10: 8, 14: 10, 24: 13, 30: 16, 35: 21, 40: 26} {
		if clock.work(moment) != work || clock.real(work) != moment {
			t.Errorf("%d is %d in work time, but got %d, and %d back", moment, work, clock.work(moment), clock.real(work))
		}
	}
}

func goOn() bool { return true }

func TestALargeShopGetsAPlanWheneverTimeRunsOut(t *testing.T) {
	shop, err := generate.Family("u3+own+release+b2").Shop(hurriedFrom, 1)
	if err != nil {
		t.Fatal(err)
	}
	all := 0
	full := costOf(t, shop, Plan(shop, func() bool { all++; return true }))
	for _, allowed := range []int{0, 1, all / 4, all / 2, all/2 + 2, all - 2} {
		refused := -allowed
		cost := costOf(t, shop, Plan(shop, func() bool { refused++; return refused <= 0 }))
		if refused > 3 || allowed == 0 && cost <= full {
			t.Errorf("stopped at call %d of %d, it asked %d more times and costs %d, against %d", allowed, all, refused, cost, full)
		}
	}
}
