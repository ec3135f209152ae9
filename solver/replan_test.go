package solver_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

func solveFrom(t *testing.T, f *problem.Factory, start problem.Plan, limits solver.Options) solver.FactoryResult {
	t.Helper()
	limits.Threads = 1
	result, err := solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Options: limits, Start: start})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func placements(plan problem.Plan) map[int]problem.Placement {
	all := map[int]problem.Placement{}
	for _, slot := range plan.Schedule {
		all[slot.Job] = problem.Placement{Machine: plan.MachineOf(slot.Job), Start: slot.Start}
	}
	return all
}

// drawProblem returns a plain problem, a shop or a factory.
func drawProblem(seed uint64, most int) *problem.Factory {
	switch seed % 4 {
	case 0:
		return problem.NewFactory(testinstance.Draw(seed, most).Shop())
	case 1:
		return problem.NewFactory(testinstance.DrawShop(seed, most))
	}
	return testinstance.DrawFactory(seed, most)
}

// scrambled is a plan that lacks jobs and keeps to no rule.
func scrambled(shop *problem.Shop, seed uint64) problem.Plan {
	random, plan := rand.New(rand.NewPCG(seed, 1)), problem.Plan{Machines: make([]problem.Machine, len(shop.Jobs))}
	for j := range shop.Jobs {
		if plan.Machines[j] = problem.Machine(random.IntN(shop.MachineCount())); random.IntN(4) > 0 {
			plan.Schedule = append(plan.Schedule, problem.Slot{Job: j, Start: problem.Time(random.IntN(30) - 3)})
		}
	}
	return plan
}

func TestAnyStartLeadsToTheOptimumAndAnOptimalOneComesBack(t *testing.T) {
	for seed := range uint64(300) {
		f := drawProblem(seed, 5)
		fresh, mended := solveFrom(t, f, problem.Plan{}, solver.Options{}), solveFrom(t, f, scrambled(f.Base(), seed), solver.Options{})
		if mended.Status != fresh.Status || mended.Objective != fresh.Objective {
			t.Fatalf("seed %d: %s at %d from a start, and %s at %d without", seed, mended.Status, mended.Objective, fresh.Status, fresh.Objective)
		}
		if !mended.HasPlan() {
			continue
		}
		if cost, err := verify.FactoryPlan(f, mended.Plan()); err != nil || cost != mended.Objective {
			t.Fatalf("seed %d: the plan costs %d, not %d: %v", seed, cost, mended.Objective, err)
		}
		for _, limits := range []solver.Options{{}, {WorkLimit: 1}} {
			if again := solveFrom(t, f, mended.Plan(), limits); !maps.Equal(placements(again.Plan()), placements(mended.Plan())) {
				t.Fatalf("seed %d: %v became %v", seed, mended.Plan(), again.Plan())
			}
		}
	}
}

func TestLikeMachinesKeepTheirJobs(t *testing.T) {
	shop, err := generate.Family("m4+own").Shop(24, 1)
	if err != nil {
		t.Fatal(err)
	}
	first := solveFrom(t, problem.NewFactory(shop), problem.Plan{}, solver.Options{})
	// The same plan on other machines, and one unit late, is not optimal, but its machines can all stay.
	old := problem.Plan{Schedule: slices.Clone(first.Schedule), Machines: slices.Clone(first.Machines)}
	f := problem.NewFactory(shop)
	for i, slot := range old.Schedule {
		old.Schedule[i].Start, old.Machines[slot.Job] = slot.Start+1, (old.Machines[slot.Job]+1)%4
		f.SetPrevious(slot.Job, placements(old)[slot.Job])
	}
	second := solveFrom(t, f, problem.Plan{}, solver.Options{})
	if second.Status != solver.Optimal || second.Objective != first.Objective || !slices.Equal(second.Machines, old.Machines) {
		t.Errorf("%s at %d, want %d; machines %v, want %v", second.Status, second.Objective, first.Objective, second.Machines, old.Machines)
	}
	if !slices.ContainsFunc(second.Reports, func(r solver.Report) bool { return r.Method == "paths" }) {
		t.Errorf("a previous plan that is free to leave was not solved as a shop: %v", second.Reports)
	}
}

func TestAStartThatFitsNoFactoryIsRefused(t *testing.T) {
	f := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 1}, {Length: 2}}})
	for _, start := range []problem.Plan{
		{Schedule: problem.Schedule{{Job: 2}}},
		{Schedule: problem.Schedule{{Job: 1}, {Job: 1}}},
		{Schedule: problem.Schedule{{Job: 1}}, Machines: []problem.Machine{0}},
		{Schedule: problem.Schedule{{Job: 1}}, Machines: []problem.Machine{0, 1}},
		{Schedule: problem.Schedule{{Job: 1, Start: problem.HorizonLimit}}},
	} {
		if _, err := solver.SolveFactory(t.Context(), f, solver.FactoryOptions{Start: start}); !errors.Is(err, problem.ErrInvalid) {
			t.Errorf("%v: %v", start, err)
		}
	}
}

func TestASoundPlanFreezesWithoutSliding(t *testing.T) {
	for seed := range uint64(300) {
		f := testinstance.DrawFactory(seed, 6)
		first := solveFrom(t, f, problem.Plan{}, solver.Options{})
		if !first.HasPlan() || len(first.Schedule) == 0 {
			continue
		}
		until := first.Schedule[len(first.Schedule)/2].Start + 1
		frozen, err := solver.Freeze(f, first.Plan(), until)
		if err != nil || len(frozen.Slid)+len(frozen.Loose) > 0 {
			t.Fatalf("seed %d: %+v, %v", seed, frozen, err)
		}
		second := solveFrom(t, frozen.Factory, scrambled(f.Base(), seed), solver.Options{})
		for j, old := range placements(first.Plan()) {
			if now := placements(second.Plan())[j]; second.Objective != first.Objective || old.Start < until && now != old {
				t.Fatalf("seed %d: job %d went from %v to %v, and the cost from %d to %d", seed, j, old, now, first.Objective, second.Objective)
			}
		}
	}
}

func TestFrozenJobsSlideJustAsFarAsNeeded(t *testing.T) {
	slid := 0
	for seed := range uint64(400) {
		f := testinstance.DrawFactoryWith(seed, 6, problem.Pauses|problem.Changeovers)
		old := scrambled(f.Base(), seed)
		frozen, err := solver.Freeze(f, old, 20)
		if err != nil {
			t.Fatal(err)
		}
		result, was := solveFrom(t, frozen.Factory, old, solver.Options{WorkLimit: 1}), placements(old)
		if !result.HasPlan() {
			t.Fatalf("seed %d: the frozen factory is %s", seed, result.Status)
		}
		// Without the other jobs, no frozen job can start sooner but in its own place.
		part, now := sketch.Of(f), placements(result.Plan())
		part.KeepJobs(frozen.Jobs)
		plan := problem.Plan{}
		for i, j := range frozen.Jobs {
			plan.Schedule, plan.Machines = append(plan.Schedule, problem.Slot{Job: i, Start: now[j].Start}), append(plan.Machines, now[j].Machine)
		}
		for i, j := range frozen.Jobs {
			if now[j].Machine != was[j].Machine || now[j].Start < was[j].Start || now[j].Start > was[j].Start != slices.Contains(frozen.Slid, j) {
				t.Fatalf("seed %d: job %d went from %v to %v, and %v slid", seed, j, was[j], now[j], frozen.Slid)
			}
			sooner := was[j].Start
			for _, k := range frozen.Jobs {
				if now[k].Machine == now[j].Machine && now[k].Start < now[j].Start && f.Base().Length(k, now[k].Machine) > 0 && f.Base().Length(j, now[j].Machine) > 0 {
					if sooner = max(sooner, now[k].Start); was[k].Start > was[j].Start {
						t.Fatalf("seed %d: job %d overtook job %d", seed, k, j)
					}
				}
			}
			for slid += min(int(now[j].Start-was[j].Start), 1); sooner < now[j].Start; sooner++ {
				plan.Schedule[i].Start = sooner
				if _, err := verify.FactoryPlan(part.Build(), plan); err == nil {
					t.Fatalf("seed %d: job %d slid to %d, though %d would do", seed, j, now[j].Start, sooner)
				}
			}
			plan.Schedule[i].Start = now[j].Start
		}
	}
	if slid < 100 {
		t.Errorf("only %d jobs slid", slid)
	}
}
