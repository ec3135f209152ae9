package search_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/casetest"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

func TestRuleSweepingCandidatesTogetherEqualsBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 2))
	for trial := range proptest.Scaled(t, 6000) {
		in := casetest.Alike(random, 10)
		method := strategies[1+trial%2]
		result, err := proptest.SolveAlone(in, solver.Options{Method: method, ColdStart: trial%4 < 2})
		if optimum := proptest.BruteForce(in); err != nil || result.Bound != optimum || result.Objective != optimum {
			t.Fatalf("%v on %+v: got %+v, %v; the optimum is %d", method, in, result, err, optimum)
		}
	}
}

// A certifying search sweeps each candidate alone, so it is a second road to the optima of lists too long to enumerate.
func TestSweepingCandidatesTogetherEqualsACheckedCertificate(t *testing.T) {
	for _, family := range []generate.Family{"oneclass", "rush", "bylength", "products"} {
		for seed := range uint64(3) {
			jobs, err := family.Jobs(24, seed)
			if err != nil {
				t.Fatal(err)
			}
			in := &problem.Instance{Jobs: jobs}
			in.DueDate = in.TotalLength() * problem.Time(2+seed) / 10
			certified, text, err := proptest.Certify(in, solver.Options{})
			if err == nil {
				err = proptest.CheckCertificate(in, text, certified.Objective)
			}
			if err != nil {
				t.Fatal(err)
			}
			if result, err := proptest.SolveAlone(in, solver.Options{}); err != nil || result.Bound != certified.Objective {
				t.Errorf("%s, seed %d: got %+v, %v, and %d is certified", family, seed, result, err, certified.Objective)
			}
		}
	}
}
