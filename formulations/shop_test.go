package formulations_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

var ti = formulations.Method{Model: formulations.TI}

func shopOptimum(t *testing.T, shop *problem.Shop) problem.Cost {
	t.Helper()
	optimum, err := verify.BruteForceShop(shop)
	if err != nil {
		t.Fatal(err)
	}
	return optimum
}

func mustProveByTI(t *testing.T, shop *problem.Shop, options solver.Options) solver.ShopResult {
	t.Helper()
	options.Threads, options.WorkLimit = 1, 2e10
	result, err := solver.SolveShop(t.Context(), shop, options)
	if optimum := shopOptimum(t, shop); err != nil || result.Status != solver.Optimal || result.Objective != optimum {
		t.Fatalf("got %+v, %v; the optimum is %d, with %s", result, err, optimum, fuzz.Describe(shop))
	}
	return result
}

func TestTIEqualsBruteForceOnShops(t *testing.T) {
	onEachEngine(t, 600, func(t *testing.T, engine formulations.Engine, cases int) {
		method, branched, loose := formulations.Method{Model: formulations.TI, Engine: engine}, 0, 0
		for seed := range uint64(cases) {
			shop := testinstance.DrawShop(seed, 7)
			if shop.Horizon() > 1000 {
				continue
			}
			result := mustProveByTI(t, shop, solver.Options{Method: method, ColdStart: seed%2 == 0})
			relaxed, err := solver.SolveShop(t.Context(), shop, solver.Options{Method: method, Relax: true, ColdStart: true})
			if err != nil || relaxed.Relaxation > float64(result.Objective) || relaxed.Relaxation < 0.7*float64(result.Objective)-1 {
				t.Fatalf("the relaxation is %v (%v), and the optimum %d", relaxed.Relaxation, err, result.Objective)
			}
			if result.Nodes > 1 {
				branched++
			}
			if relaxed.Bound < result.Objective {
				loose++
			}
		}
		if branched < cases/60 || loose < cases/100 {
			t.Errorf("only %d searches branched, and %d relaxations lay below the optimum", branched, loose)
		}
	})
}

// Large numbers make no large model where they say little.
func TestTITakesCoarseAndDistantTimes(t *testing.T) {
	const hour, far = 3_600_000, 1 << 40
	jobs := func(unit problem.Time) []problem.Job {
		return []problem.Job{{Length: 3 * unit, Alpha: 2, Beta: 3}, {Length: 4 * unit, Alpha: 1, Beta: 5}, {Length: 2 * unit, Alpha: 4, Beta: 4}}
	}
	for name, shop := range map[string]*problem.Shop{
		"milliseconds":    {Jobs: jobs(hour), Machines: 2, Due: problem.At(3 * hour), Breaks: []problem.Break{{From: hour, To: 2 * hour}}},
		"a distant date":  {Jobs: jobs(1), Machines: 2, Due: problem.At(far)},
		"a distant break": {Jobs: jobs(1), Due: problem.At(5), Breaks: []problem.Break{{From: far, To: far + 1}}},
		"a long window":   {Jobs: jobs(1), Due: problem.Window{From: 5, To: far}},
		"long overdue":    {Jobs: jobs(1), Due: problem.At(-far)},
		"many machines":   {Jobs: jobs(1), Machines: problem.MaxMachines, Due: problem.At(3)},
	} {
		t.Run(name, func(t *testing.T) { mustProveByTI(t, shop, solver.Options{Method: ti, ColdStart: true}) })
	}
}

func TestFitsShop(t *testing.T) {
	job := []problem.Job{{Length: 2, Alpha: 1, Beta: 1}, {Length: 3, Alpha: 1, Beta: 1}}
	own := []problem.Terms{{Due: new(problem.At(9))}, {Release: 1}}
	for _, c := range []struct {
		model  formulations.Model
		shop   problem.Shop
		memory plugin.Bytes
		want   string
	}{
		{"f1", problem.Shop{Jobs: job, Machines: 3}, 1 << 30, "this shop has 3 machines; use the portfolio or the method paths"},
		{"f2", problem.Shop{Jobs: job, Terms: own}, 1 << 30, "has several due dates, release times;"},
		{"f3", problem.Shop{Jobs: job, Due: problem.Window{From: 1, To: 2}}, 1 << 30, "has a due window;"},
		{"f2f3", problem.Shop{Jobs: job, Breaks: []problem.Break{{From: 1, To: 2}}}, 1 << 30, "has breaks;"},
		{"lo", problem.Shop{Jobs: job, Due: problem.At(-1)}, 1 << 30, "before the start"},
		{"f4", problem.Shop{Jobs: job, Machines: 2}, 1 << 30, "unknown model"},
		{"ti", problem.Shop{Jobs: job, Terms: own, Due: problem.At(1 << 50)}, 1 << 30, "horizon"},
		{"ti", problem.Shop{Jobs: job, Due: problem.At(-1 << 50)}, 1 << 30, "floating point"},
		{"ti", problem.Shop{Jobs: slices.Repeat(job, 501), Machines: 2}, 1 << 30, "at most 1000 jobs"},
		{"ti", problem.Shop{Jobs: job, Machines: 1000, Breaks: make([]problem.Break, 1001)}, 1 << 30, "a machine and a break"},
		{"ti", problem.Shop{Jobs: job, Machines: 2}, 1 << 10, "memory"},
	} {
		if err := (formulations.Method{Model: c.model}).FitsShop(&c.shop, plugin.Limits{Memory: c.memory}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.model, err, c.want)
		}
	}
}

type hundredths struct{ measured.Units }

func (hundredths) Span(t problem.Time) string { return fmt.Sprint(float64(t) / 100) }

func TestRefusalsCanBeGivenInOtherUnits(t *testing.T) {
	for _, c := range []struct {
		model  formulations.Model
		length problem.Time
		want   string
	}{
		{"f1", 675, "but 3 is less than the total length 6.75"},
		{"ti", 900_001, "step of 0.01, and a horizon of 9003.01 is"},
		{"f3", 1 << 25, "below 335544.32"},
	} {
		in := &problem.Instance{Jobs: []problem.Job{{Length: c.length, Beta: 1}}, DueDate: 300}
		_, err := solver.Solve(t.Context(), in, solver.Options{Method: formulations.Method{Model: c.model}})
		if err = measured.In(hundredths{}, err); !errors.Is(err, solver.ErrDoesNotFit) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.model, err, c.want)
		}
	}
}
