package search_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Brute force seldom sees a gap of one in a straddler's range, but the checker does. Long jobs make the search split it.
func TestTheSplitsOfAStraddlerLeaveNoGap(t *testing.T) {
	random := rand.New(rand.NewPCG(uint64(proptest.Seed(t)), 3))
	seen, methods := proptest.Census{}, []plugin.Method{convex.Method{}, dp.Method{}}
	for trial := range proptest.Scaled(t, 1500) {
		in := &problem.Instance{}
		for range 3 + random.IntN(5) {
			in.Jobs = append(in.Jobs, problem.Job{
				Length: problem.Time(1 + random.Int64N(1<<(4+random.IntN(12)))),
				Alpha:  problem.Weight(1 + random.Int64N(100)), Beta: problem.Weight(1 + random.Int64N(100)),
			})
		}
		in.DueDate = problem.Time(random.Int64N(int64(in.TotalLength())/2 + 1))
		result, text, err := proptest.Certify(in, solver.Options{Method: methods[trial%2], ColdStart: true})
		if err == nil {
			err = proptest.CheckCertificate(in, text, proptest.BruteForce(in))
		}
		if err != nil {
			t.Fatalf("%+v: got %+v, %v", in, result, err)
		}
		seen["splits"] += strings.Count(text, "\nsplit")
	}
	seen.Require(t, proptest.Census{"splits": 100})
}
