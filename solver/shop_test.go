package solver_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

func shopFamily(t testing.TB, name generate.Family, n int) *problem.Shop {
	t.Helper()
	shop, err := name.Shop(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return shop
}

// solveShop fails the test unless SolveShop returns a consistent result.
func solveShop(ctx context.Context, t testing.TB, shop *problem.Shop, options solver.Options) solver.ShopResult {
	t.Helper()
	result, err := solver.SolveShop(ctx, shop, options)
	if err != nil {
		t.Fatal(err)
	}
	cost, err := verify.Plan(shop, result.Plan())
	if err != nil || cost != result.Objective || result.Bound > cost || (result.Status == solver.Optimal) != (result.Bound == cost) {
		t.Fatalf("%s with cost %d and bound %d verifies as %d, %v", result.Status, result.Objective, result.Bound, cost, err)
	}
	if !slices.IsSortedFunc(result.Schedule, func(a, b problem.Slot) int { return int(a.Start - b.Start) }) {
		t.Fatalf("the slots are out of order: %v", result.Schedule)
	}
	return result
}

// withInstantJobs gives about a third of the jobs the length 0, on one machine or on all.
func withInstantJobs(shop *problem.Shop, seed uint64) *problem.Shop {
	for j := int(seed % 3); j < len(shop.Jobs); j += 3 {
		if shop.Jobs[j].Length = 0; len(shop.Terms) > 0 && len(shop.Terms[j].Lengths) > 0 {
			shop.Terms[j].Lengths[int(seed/3)%shop.MachineCount()] = 0
		}
	}
	return shop
}

func TestShopsWithInstantJobsEqualBruteForce(t *testing.T) {
	for seed := range uint64(400) {
		shop := withInstantJobs(testinstance.DrawShop(seed, 7), seed)
		optimum, err := verify.BruteForceShop(shop)
		if err != nil {
			t.Fatal(err)
		}
		var last solver.Event
		var seen problem.Cost
		options := solver.Options{
			ColdStart: seed%2 == 0,
			ObservePlan: func(plan problem.Plan) {
				if seen, err = verify.Plan(shop, plan); err != nil {
					t.Errorf("seed %d: an observed plan fails: %v", seed, err)
				}
				clear(plan.Schedule)
				clear(plan.Machines)
			},
			Observe: func(event solver.Event) {
				if last = event; event.Bound > optimum || event.Kind == solver.NewSchedule && event.Objective != seen {
					t.Errorf("seed %d: got %+v after a plan of cost %d, and the optimum is %d", seed, event, seen, optimum)
				}
			},
		}
		result := solveShop(t.Context(), t, shop, options)
		if result.Objective != optimum || result.Bound != optimum || last.Objective != optimum || last.Bound != optimum {
			t.Fatalf("seed %d: got %+v after %+v, but the optimum is %d", seed, result, last, optimum)
		}
		if relaxed := solveShop(t.Context(), t, shop, solver.Options{Relax: true}); relaxed.Bound > optimum || relaxed.Relaxation > float64(optimum) {
			t.Fatalf("seed %d: the relaxation is %v with bound %d, above the optimum %d", seed, relaxed.Relaxation, relaxed.Bound, optimum)
		}
	}
}

func TestAShopOfInstantJobsNeedsNoSearch(t *testing.T) {
	shop := &problem.Shop{Machines: 2, Due: problem.At(-3), Jobs: []problem.Job{{Beta: 2}, {Beta: 5}}, Terms: []problem.Terms{{}, {Release: 4}}}
	for _, options := range []solver.Options{{}, {Relax: true}, {Certify: true}, {ColdStart: true}} {
		if result := solveShop(t.Context(), t, shop, options); result.Bound != 2*3+5*7 || options.Relax && result.Relaxation != 2*3+5*7 {
			t.Errorf("%+v: got %+v", options, result)
		}
	}
	if result := solveShop(t.Context(), t, &problem.Shop{Machines: 3}, solver.Options{}); result.StopReason != solver.Proved {
		t.Errorf("no jobs give %+v", result)
	}
}

func TestInvalidShopsAreErrors(t *testing.T) {
	for _, shop := range []*problem.Shop{nil, {Machines: -1}, {Due: problem.Window{From: 2, To: 1}}} {
		if _, err := solver.SolveShop(t.Context(), shop, solver.Options{}); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("%+v gave %v", shop, err)
		}
	}
}

func TestAPlainShopGoesToThePortfolio(t *testing.T) {
	in := family(t, "bf", 50, 2)
	want, got := solve(t.Context(), t, in, solver.Options{Threads: 1}), solveShop(t.Context(), t, in.Shop(), solver.Options{Threads: 1})
	if want.Elapsed = got.Elapsed; !reflect.DeepEqual(got.Result, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for _, certify := range []bool{false, true} {
		if forced := solve(t.Context(), t, in, solver.Options{Method: paths.Method{}, Certify: certify}); forced.Bound != want.Objective {
			t.Errorf("paths proves %d, and the portfolio %d", forced.Bound, want.Objective)
		}
	}
}

// shopMethod is a plugin.ShopMethod made of a function.
type shopMethod struct {
	method
	runShop func(plugin.ShopTask) error
}

func (m shopMethod) FitsShop(*problem.Shop, plugin.Limits) error           { return m.refusal }
func (m shopMethod) RunShop(_ context.Context, task plugin.ShopTask) error { return m.runShop(task) }

func TestWhoRunsOnAShop(t *testing.T) {
	shop := shopFamily(t, "m2+d3", 8)
	plainOnly := method{name: "plain", run: func(context.Context, plugin.Task) error { panic("it saw a shop") }}
	mine := shopMethod{method{name: "mine"}, func(task plugin.ShopTask) error {
		for task.Spend(1e5) {
			_ = task.Plan()
		}
		return nil
	}}
	const others = "convex:did_not_fit dp:did_not_fit f3:did_not_fit "
	for want, options := range map[string]solver.Options{
		"paths:won": {},
		others + "plain:did_not_fit paths:won mine:stopped": {Race: append(solver.DefaultRace(), plainOnly, mine)},
		others + "mine:did_not_fit paths:won":               {Race: append(solver.DefaultRace(), mine), Certify: true},
		"dp:did_not_fit mine:stopped paths:won":             {Race: []plugin.Method{mine, dp.Method{}, paths.Method{}}},
		"mine:stopped":                                      {Race: []plugin.Method{mine}, WorkLimit: 1e6},
		"plain:did_not_fit":                                 {Race: []plugin.Method{plainOnly}},
	} {
		if got := outcomes(solveShop(t.Context(), t, shop, options).Result); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for want, options := range map[string]solver.Options{
		"dp: it takes only one machine":                {Method: dp.Method{}},
		"plain: it takes only one machine":             {Method: plainOnly, Relax: true},
		"mine has no relaxation; paths has one":        {Method: mine, Relax: true},
		"mine: it cannot write a certificate":          {Method: mine, Certify: true},
		"plain: it cannot write a certificate for a s": {Race: []plugin.Method{plainOnly}, Certify: true},
	} {
		if _, err := solver.SolveShop(t.Context(), shop, options); !errors.Is(err, solver.ErrDoesNotFit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryStopLeavesAPlanOfALargeShop(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	inMillions := shopFamily(t, "m3+d5+release", 150)
	for j := range inMillions.Jobs {
		inMillions.Jobs[j].Length = inMillions.Jobs[j].Length*1_000_000 + problem.Time(j*j)
		inMillions.Terms[j].Release *= 1_000_000
		inMillions.Terms[j].Due = new(problem.At(inMillions.DueOf(j).To * 1_000_000))
	}
	for _, shop := range []*problem.Shop{inMillions, shopFamily(t, "m20", 10_000), shopFamily(t, "u3+own+b5", 10_000)} {
		lowest, highest := problem.CostLimit, problem.Cost(0)
		for want, result := range map[solver.StopReason]solver.ShopResult{
			solver.Interrupted: solveShop(cancelled, t, shop, solver.Options{}),
			solver.TimeLimit:   solveShop(t.Context(), t, shop, solver.Options{TimeLimit: time.Nanosecond, ColdStart: true}),
			solver.WorkLimit:   solveShop(t.Context(), t, shop, solver.Options{WorkLimit: 15e7, MemoryLimit: 32 << 20}),
		} {
			if lowest, highest = min(lowest, result.Objective), max(highest, result.Bound); result.StopReason != want || highest > lowest {
				t.Errorf("%d jobs: want %s, got %s, with a bound of %d and a plan of %d", len(shop.Jobs), want, result.StopReason, highest, lowest)
			}
		}
	}
}

func TestOneThreadIsDeterministicOnAShop(t *testing.T) {
	shop, options := shopFamily(t, "m3+own", 100), solver.Options{Threads: 1, WorkLimit: 1e8}
	first, second := solveShop(t.Context(), t, shop, options), solveShop(t.Context(), t, shop, options)
	if second.Elapsed = first.Elapsed; !reflect.DeepEqual(first, second) {
		t.Errorf("two runs differ:\n%+v\n%+v", first, second)
	}
}
