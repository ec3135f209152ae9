package solver_test

import (
	"errors"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// oracle returns the optimum by brute force, or problem.CostLimit, if a job of a factory has to end by a date.
type oracle func(t *testing.T, f *problem.Factory, j int, by problem.Time) problem.Cost

const whenever = problem.DateLimit

func replay(t *testing.T, f *problem.Factory, j int, by problem.Time) problem.Cost {
	t.Helper()
	if own, has := f.Deadline(j); by != whenever && (!has || by < own) {
		f = f.Clone()
		f.SetDeadline(j, by)
	}
	optimum, feasible, err := verify.BruteForceFactory(f)
	if err != nil {
		t.Skip(err)
	}
	if !feasible {
		return problem.CostLimit
	}
	return optimum
}

// enumerate is the oracle for a shop, where the date is the job's due date or the job has no penalties.
func enumerate(t *testing.T, f *problem.Factory, j int, by problem.Time) problem.Cost {
	t.Helper()
	const prohibitive = 1 << 30
	shop := sketch.CloneShop(f.Base())
	if by != whenever {
		shop.Terms = append(shop.Terms, make([]problem.Terms, len(shop.Jobs)-len(shop.Terms))...)
		shop.Jobs[j].Beta, shop.Terms[j].Due = prohibitive, &problem.Window{From: min(shop.DueOf(j).From, by), To: by}
	}
	optimum, err := verify.BruteForceShop(shop)
	if err != nil {
		t.Fatal(err)
	}
	if optimum >= prohibitive {
		return problem.CostLimit
	}
	return optimum
}

func holds(e solver.Estimate, dearer, base problem.Cost, proved bool) bool {
	if dearer < problem.CostLimit {
		dearer = max(dearer-base, 0)
	}
	return e.Least <= dearer && dearer <= e.Most && e.Least <= e.Found && e.Found <= e.Most && (e.Proved() || !proved)
}

func checkExplain(t *testing.T, f *problem.Factory, j int, limits solver.Options, optimum oracle) {
	t.Helper()
	inHand := solveFrom(t, f, problem.Plan{}, limits)
	e, err := solver.Explain(t.Context(), f, inHand, []int{j}, limits)
	if !inHand.HasPlan() && errors.Is(err, problem.ErrInvalid) {
		return
	}
	free, onTime := optimum(t, f, j, whenever), optimum(t, f, j, f.Base().DueOf(j).To)
	if err != nil || !holds(e.Extra, onTime, free, limits.WorkLimit == 0) || e.Status == solver.Infeasible != (e.Conflict != nil) {
		t.Fatalf("job %d costs %d on time and %d freely, but got %s with %+v, %v", j, onTime, free, e.Status, e.Extra, err)
	}
	if cost, err := verify.FactoryPlan(e.Factory, e.Plan()); e.HasPlan() && (err != nil || cost != e.Objective) {
		t.Fatalf("job %d: the plan costs %d, not %d: %v", j, cost, e.Objective, err)
	}
}

func checkPromise(t *testing.T, f *problem.Factory, j int, limits solver.Options, optimum oracle) {
	t.Helper()
	p, err := solver.Promise(t.Context(), f, solveFrom(t, f, problem.Plan{}, limits), []int{j}, solver.PromiseOptions{Options: limits})
	if err != nil {
		t.Fatal(err)
	}
	s := sketch.Of(f)
	s.Jobs[j].Alpha, s.Jobs[j].Beta, s.Rules[j].Deadline, s.Rules[j].Previous = 0, 0, nil, nil
	waived := s.Build()
	s = sketch.Of(waived)
	if s.Jobs[j].Length, s.Rules[j].Pin = 0, nil; len(s.Terms) > 0 {
		s.Terms[j] = problem.Terms{}
	}
	allowed, proving := max(optimum(t, s.Build(), j, whenever), optimum(t, waived, j, whenever)), limits.WorkLimit == 0
	switch {
	case p.Status == solver.Unknown && !proving, p.Status == solver.Infeasible && allowed == problem.CostLimit:
		return
	case p.Status != solver.Optimal && (proving || p.Status != solver.Feasible):
		t.Fatalf("job %d: %+v", j, p)
	case optimum(t, waived, j, p.Bound-1) <= allowed:
		t.Fatalf("job %d can be free before the bound %d", j, p.Bound)
	case p.Status == solver.Optimal && (p.End != p.Bound || optimum(t, waived, j, p.End) > allowed):
		t.Fatalf("job %d is not free at %d", j, p.End)
	}
	account, err := verify.NewFactoryChecker(waived).Account(p.Plan)
	if err != nil || account.Jobs[j].End != p.End || account.Costs.Total() > p.Without+p.Unavoidable {
		t.Fatalf("job %d: the plan does not bear out %+v: %v", j, p, err)
	}
	if p.End > p.Earliest && len(p.Earlier) == 0 && proving {
		t.Fatalf("job %d: no price between %d and %d", j, p.Earliest, p.End)
	}
	for _, offer := range p.Earlier {
		if cost := optimum(t, waived, j, offer.By); !holds(offer.Extra, cost, allowed, proving) {
			t.Fatalf("job %d costs %d by %d and %d later, but got %+v", j, cost, offer.By, allowed, offer.Extra)
		}
	}
}

func TestAnswersAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(240) {
		t.Run("", func(t *testing.T) {
			f := testinstance.DrawFactory(seed, 4)
			if seed%3 == 0 {
				f = problem.NewFactory(f.Base())
			}
			for _, limits := range []solver.Options{{Threads: 1}, {Threads: 1, WorkLimit: 1}} {
				if n := len(f.Base().Jobs); n > 0 {
					checkExplain(t, f, int(seed)%n, limits, replay)
					checkPromise(t, f, int(seed)%n, limits, replay)
				}
			}
		})
	}
}

func TestAnswersOnSampleShops(t *testing.T) {
	shops, err := samples.Load(samples.Folder(t, "CDD_SHOPS") + "/small.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for i, shop := range shops {
		t.Run("", func(t *testing.T) {
			n := len(shop.Factory.Base().Jobs)
			for j := range n {
				checkExplain(t, shop.Factory, j, solver.Options{Threads: 1}, enumerate)
			}
			checkPromise(t, shop.Factory, i%n, solver.Options{Threads: 1}, enumerate)
		})
	}
}
