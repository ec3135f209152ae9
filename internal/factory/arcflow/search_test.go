package arcflow

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/solved"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify"
)

var seeds = flag.Uint64("seeds", 300, "how many random factories each test draws")

type testRecord struct {
	factory     *problem.Factory
	plan        problem.Plan
	best, bound problem.Cost
	nodes       int64
	log         []string
}

func (r *testRecord) Best() problem.Cost            { return r.best }
func (r *testRecord) Plan() problem.Plan            { return r.plan }
func (r *testRecord) RaiseBound(bound problem.Cost) { r.bound = max(r.bound, bound) }
func (r *testRecord) CountNodes(nodes int64)        { r.nodes += nodes }
func (r *testRecord) Expect(Prospect)               {}

func (r *testRecord) Logf(format string, args ...any) {
	r.log = append(r.log, fmt.Sprintf(format, args...))
}

func (r *testRecord) said(words string) bool {
	return slices.ContainsFunc(r.log, func(line string) bool { return strings.Contains(line, words) })
}

func (r *testRecord) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := verify.FactoryPlan(r.factory, plan)
	if err == nil && cost < r.best {
		r.best, r.plan = cost, plan
	}
	return cost, err
}

func modelOf(t testing.TB, f *problem.Factory) *lanes.Model {
	t.Helper()
	model, err := lanes.New(f, nil)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// upTo stops a search after some work.
func upTo(limit plugin.Work) func(plugin.Work) bool {
	return func(work plugin.Work) bool {
		limit -= work
		return limit > 0
	}
}

var efforts = map[string]effort{
	"as usual":                    usualEffort,
	"by branching, on cores":      {capacityAbove: 100},
	"labelling only in the parts": {smallNetwork: 1 << 20, partLabelling: 10},
}

// The search starts both from nothing and from just above the optimum, where any rule that prunes too much shows.
func TestEveryEffortAgreesWithBruteForce(t *testing.T) {
	seen := census{}
	for seed := range *seeds / 2 {
		f, want := solved.Factory(seed)
		seen.count("factories without a plan", want == problem.CostLimit)
		for name, effort := range efforts {
			for _, from := range []problem.Cost{problem.CostLimit, min(want+1, problem.CostLimit)} {
				record := &testRecord{factory: f, best: from}
				if err := effort.solve(modelOf(t, f), record, 1<<28, upTo(1e10)); err != nil || record.best != want || record.bound != want {
					t.Fatalf("seed %d, %s, from %d: got %d and the bound %d, want %d: %v", seed, name, from, record.best, record.bound, want, err)
				}
				seen.count("searches that branched", record.nodes > 2)
			}
		}
	}
	seen.require(t, census{"factories without a plan": 15, "searches that branched": 20})
}

// These have lengths of up to 500, so the search passes through coarse grids, and with little memory it stays on one.
func TestGeneratedFactoriesAgreeWithBranch(t *testing.T) {
	seen := census{}
	for seed := range max(*seeds/300, 1) {
		for _, name := range []generate.Family{"line", "moulder", "kitchen", "replan", "jobshop", "flowshop", "works"} {
			f := generated(t, name, 10, seed+1)
			proof := &testRecord{factory: f, best: problem.CostLimit}
			if err := branch.Solve(modelOf(t, f), proof, 1<<28, meter.Endless()); err != nil {
				t.Fatal(err)
			}
			for _, memory := range []plugin.Bytes{1 << 28, 1 << 20} {
				record := &testRecord{factory: f, best: proof.best + 1, plan: proof.plan}
				err := effort{fewJobs: 4, rootLabelling: 30, partLabelling: 1}.solve(modelOf(t, f), record, memory, upTo(3e8))
				if err != nil && !errors.Is(err, plugin.ErrGaveUp) || record.bound > proof.best || record.best < proof.best {
					t.Fatalf("%s, seed %d: got %d and the bound %d, want %d: %v", name, seed, record.best, record.bound, proof.best, err)
				}
				seen.count("proofs", record.bound == record.best)
				seen.count("bounds from a coarse grid", err != nil && record.bound > proof.best/2)
			}
		}
	}
	seen.require(t, census{"proofs": 5, "bounds from a coarse grid": 2})
}

func generated(t *testing.T, family generate.Family, jobs int, seed uint64) *problem.Factory {
	t.Helper()
	f, err := family.Factory(jobs, seed)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// The prices of the machines' time lead to a plan that is clearly cheaper than the first.
func TestMultipliersLeadToBetterPlans(t *testing.T) {
	f := generated(t, "jobshop", 400, 1)
	record := &testRecord{factory: f, best: problem.CostLimit}
	first, err := record.Offer(construct.FactoryPlan(model.NewFactory(f)))
	if err == nil {
		err = Solve(modelOf(t, f), record, 1<<28, upTo(1e8))
	}
	if err != nil || record.best > first/10*9 || record.bound < record.best/2 {
		t.Errorf("from %d it reached %d and the bound %d: %v", first, record.best, record.bound, err)
	}
}

// census counts the cases that put a statement to the test. That of proptest would make a cycle of imports.
type census map[string]int

func (c census) count(what string, happened bool) {
	if happened {
		c[what]++
	}
}

func (c census) require(t *testing.T, least census) {
	t.Helper()
	for what, count := range least {
		if t.Logf("%d %s", c[what], what); c[what] < count {
			t.Errorf("want at least %d %s", count, what)
		}
	}
}
