package verify_test

import (
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

func TestBruteForceFactoryMeetsTheKnownOptima(t *testing.T) {
	for _, sample := range samples.Factories(t, "small") {
		optimum, feasible, err := verify.BruteForceFactory(sample.Factory)
		if err != nil || feasible != sample.Feasible || optimum != sample.Best {
			t.Errorf("%s: %d, feasible %t, %v; want %d, feasible %t", sample.Name, optimum, feasible, err, sample.Best, sample.Feasible)
		}
	}
}

func TestBruteForceFactoryAgreesOnShops(t *testing.T) {
	for seed := range uint64(300) {
		factory := testinstance.DrawFactoryWith(seed, 4, 0)
		want, _ := verify.BruteForceShop(factory.Base())
		if optimum, feasible, err := verify.BruteForceFactory(factory); err != nil || !feasible || optimum != want {
			t.Errorf("seed %d: %d, feasible %t, %v; want %d", seed, optimum, feasible, err, want)
		}
	}
}

// The jobs are late from time 0, at 1 a unit, so the optimum is the sum of their ends and changeover costs.
func TestBruteForceFactoryOnEachRule(t *testing.T) {
	const none, all = -1, problem.AllMachines
	change := func(f *problem.Factory, from, to problem.Family, time problem.Time, cost problem.Cost) {
		f.AddChangeover(problem.Changeover{From: from, To: to, Machine: all, Time: time, Cost: cost})
	}
	for name, c := range map[string]struct {
		rules func(*problem.Factory)
		want  problem.Cost
	}{
		"no rule":              {func(*problem.Factory) {}, 2 + 5},
		"a job pauses":         {func(f *problem.Factory) { f.AddPause(problem.Pause{From: 1, To: 4, Machine: all}) }, 5 + 8},
		"it ends at a pause":   {func(f *problem.Factory) { f.AddPause(problem.Pause{From: 2, To: 4, Machine: all}) }, 2 + 7},
		"a deadline":           {func(f *problem.Factory) { f.SetDeadline(1, 3) }, 3 + 5},
		"two deadlines":        {func(f *problem.Factory) { f.SetDeadline(0, 4); f.SetDeadline(1, 4) }, none},
		"a pin":                {func(f *problem.Factory) { f.SetPin(0, 1) }, 3 + 6},
		"a wait":               {func(f *problem.Factory) { f.AddPredecessor(0, problem.Predecessor{Job: 1, Wait: 4}) }, 3 + 9},
		"within a family":      {func(f *problem.Factory) { change(f, "", "", 1, 10) }, 2 + 6 + 10},
		"any is another":       {func(f *problem.Factory) { change(f, problem.AnyFamily, "", 1, 10) }, 2 + 5},
		"a pin within a pause": {func(f *problem.Factory) { f.SetPin(0, 1); f.AddPause(problem.Pause{From: 1, To: 2}) }, none},
		"a break within a pause": {func(f *problem.Factory) {
			f.AddPause(problem.Pause{From: 1, To: 4})
			f.Base().Breaks = []problem.Break{{From: 2, To: 3}}
		}, 6 + 9},
		"a changeover pauses": {func(f *problem.Factory) {
			f.Mount(0, "old")
			change(f, "old", problem.AnyFamily, 2, 0)
			f.AddPause(problem.Pause{From: 1, To: 4})
		}, 7 + 10},
		"a move": {func(f *problem.Factory) { f.SetPrevious(1, problem.Placement{Start: 1}); f.SetMoveCosts(5, 0) }, 4 + 6},
	} {
		factory := problem.NewFactory(&problem.Shop{Jobs: []problem.Job{{Length: 2, Beta: 1}, {Length: 3, Beta: 1}}})
		c.rules(factory)
		if optimum, feasible, err := verify.BruteForceFactory(factory); err != nil || feasible != (c.want != none) || feasible && optimum != c.want {
			t.Errorf("%s: %d, feasible %t, %v; want %d", name, optimum, feasible, err, c.want)
		}
	}
}

func TestBruteForceFactoryRefusesWhatItCannotList(t *testing.T) {
	for name, shop := range map[string]*problem.Shop{
		"jobs":     {Jobs: make([]problem.Job, verify.MaxBruteForceFactoryJobs+1)},
		"machines": {Jobs: make([]problem.Job, 1), Machines: 7},
		"time":     {Jobs: []problem.Job{{Length: 1 << 40}}},
	} {
		if _, _, err := verify.BruteForceFactory(problem.NewFactory(shop)); err == nil {
			t.Errorf("too much of %s is taken", name)
		}
	}
}
