package branch

import (
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

type testRecord struct {
	factory     *problem.Factory
	best, bound problem.Cost
	nodes       int64
}

func (r *testRecord) Best() problem.Cost            { return r.best }
func (r *testRecord) RaiseBound(bound problem.Cost) { r.bound = max(r.bound, bound) }
func (r *testRecord) CountNodes(nodes int64)        { r.nodes += nodes }

func (r *testRecord) Offer(plan problem.Plan) (problem.Cost, error) {
	cost, err := verify.FactoryPlan(r.factory, plan)
	r.best = min(r.best, cost)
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

func optimumOf(t testing.TB, f *problem.Factory) problem.Cost {
	t.Helper()
	optimum, feasible, err := verify.BruteForceFactory(f)
	if err != nil {
		t.Fatal(err)
	}
	if !feasible {
		return problem.CostLimit
	}
	return optimum
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		f := testinstance.DrawFactory(seed, 6)
		record, want := &testRecord{factory: f, best: problem.CostLimit}, optimumOf(t, f)
		if err := Solve(modelOf(t, f), record, 1<<24, meter.Endless()); err != nil || record.best != want || record.bound != want {
			t.Fatalf("seed %d: got %d and the bound %d, want %d: %v", seed, record.best, record.bound, want, err)
		}
	}
}
