package localsearch

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func goOn(plugin.Work) bool { return true }

// flatCharge charges a rate up to some time, and more on later machines.
func flatCharge(rate float64, until problem.Time) func(problem.Machine, problem.Time) float64 {
	return func(m problem.Machine, t problem.Time) float64 { return (rate + float64(m)) * float64(min(t, until)) }
}

func family(t *testing.T, name generate.Family, n int) *problem.Shop {
	t.Helper()
	shop, err := name.Shop(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return shop
}

// checked returns the searcher's best cost, which its plan must have.
func checked(t testing.TB, s *Searcher) problem.Cost {
	t.Helper()
	cost, err := verify.Plan(s.shop, s.Plan())
	if err != nil || cost != s.Cost() {
		t.Fatalf("the plan of cost %d verifies as %d, %v", s.Cost(), cost, err)
	}
	return cost
}

func TestSmallShopsReachTheOptimum(t *testing.T) {
	for seed := range uint64(1500) {
		shop := testinstance.DrawShop(seed, 7)
		optimum, err := verify.BruteForceShop(shop)
		if err != nil {
			t.Fatal(err)
		}
		s := New(shop, seed)
		s.SetBound(optimum)
		if s.Improve(5e7, goOn); checked(t, s) != optimum {
			t.Errorf("seed %d: got %d, and the optimum is %d", seed, s.Cost(), optimum)
		}
	}
}

func TestAnyChargesGiveAPlan(t *testing.T) {
	for seed := range uint64(300) {
		shop, random := testinstance.DrawShop(seed, 40), rand.New(rand.NewPCG(seed, 0))
		rate, until := float64(random.IntN(30)), problem.Time(random.Int64N(int64(shop.Horizon())))
		s := New(shop, seed)
		s.SetCharges(beam.Charges{Until: flatCharge(rate, until), Busy: problem.Window{To: s.shop.Horizon() / 2}, Memory: 1 << random.IntN(30)})
		s.Improve(1e6, goOn)
		checked(t, s)
	}
}

// The estimate of a change is the cost of a feasible timing, so the best timing is never dearer.
func TestTheCurrentPlanAndEachEstimateAreRight(t *testing.T) {
	for seed := range uint64(400) {
		s := New(testinstance.DrawShop(seed, 40), seed)
		s.SetBound(-1)
		s.start(goOn)
		s.load(s.best)
		for range 600 {
			edits := s.change.edits[:]
			if !s.propose(moves[s.random.Below(len(moves))]) || s.barred(edits[:s.change.count]) {
				continue
			}
			estimate, fits := s.estimate(edits[:s.change.count], problem.CostLimit)
			if limit := problem.Cost(s.scale); !fits || estimate > limit {
				s.try(limit)
			} else if rise, made := s.try(estimate); !made {
				t.Fatalf("seed %d: no timing reaches the estimate %d; the rise is %d", seed, estimate, rise)
			}
		}
		current := New(s.shop, 0)
		for _, l := range slices.Concat(s.lanes...) {
			current.best.takeLane(l)
		}
		current.bestCost = s.cost
		checked(t, current)
		checked(t, s)
	}
}

func TestShortJobsKeepTheirOrderBesideAVeryLongOne(t *testing.T) {
	shop := &problem.Shop{Machines: 1, Due: problem.At(20), Jobs: []problem.Job{{Length: 1 << 48, Beta: 1}}}
	for j := range 12 {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: problem.Time(1 + j%3), Alpha: problem.Weight(1 + j%4), Beta: problem.Weight(2 + j%5)})
		shop.Breaks = append(shop.Breaks, problem.Break{From: problem.Time(4*j + 3), To: problem.Time(4*j + 4), Machine: problem.AllMachines})
	}
	if err := shop.Validate(); err != nil {
		t.Fatal(err)
	}
	s := New(shop, 1)
	s.Improve(2e6, goOn)
	checked(t, s)
}

func TestAdoptKeepsOnlyABetterPlan(t *testing.T) {
	shop := family(t, "m3+own+b2", 60)
	strong, weak := New(shop, 1), New(shop, 2)
	strong.Improve(2e7, goOn)
	weak.Improve(1e5, goOn)
	best := checked(t, strong)
	if strong.Adopt(weak.Plan()); checked(t, weak) <= best || checked(t, strong) != best {
		t.Fatalf("the plan of cost %d, given one of %d, costs %d", best, weak.Cost(), strong.Cost())
	}
	weak.Adopt(problem.Plan{})
	weak.Adopt(strong.Plan())
	for range 20 {
		if weak.Improve(1e5, goOn); checked(t, weak) > best {
			t.Fatalf("the plan of cost %d is lost for one of %d", best, weak.Cost())
		}
	}
}

func TestTheSameSeedAndCallsGiveTheSamePlan(t *testing.T) {
	shop := family(t, "u3+d5+release+b2", 200)
	search := func(seed uint64) problem.Plan {
		s := New(shop, seed)
		s.Improve(1e6, goOn)
		s.SetCharges(beam.Charges{Until: flatCharge(20, 500), Busy: problem.Window{To: s.shop.Horizon() / 2}, Memory: 1 << 26})
		s.Improve(1e7, goOn)
		return s.Plan()
	}
	if first := search(1); !reflect.DeepEqual(first, search(1)) || reflect.DeepEqual(first, search(2)) {
		t.Error("the plan does not depend on the seed alone")
	}
}

func TestASearchStopsWhenToldAndCanGoOn(t *testing.T) {
	s := New(family(t, "m3+own+release", 300), 1)
	s.SetCharges(beam.Charges{Until: flatCharge(20, 5000), Busy: problem.Window{To: s.shop.Horizon() / 2}, Memory: 1 << 26})
	for allowed := 1; allowed < 400; allowed += 1 + allowed/4 {
		calls := 0
		spend := func(work plugin.Work) bool {
			if calls++; work > 10*reportEvery {
				t.Errorf("%d work went by without a call", work)
			}
			return calls < allowed
		}
		s.Improve(1e15, spend)
		if checked(t, s); calls != allowed {
			t.Fatalf("told to stop at call %d, it made %d", allowed, calls)
		}
	}
	s.SetBound(s.Cost() - 1)
	if !s.Improve(1e15, goOn) {
		t.Error("the search ended above its bound")
	}
}
