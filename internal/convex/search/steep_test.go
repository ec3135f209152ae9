package search_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// No cut of a long straddler's range makes up for the ratios of much shorter jobs, so those must get their sides first.
func TestAFewShortJobsAmongVeryLongOnesAreProvedQuickly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for k := range 24 {
		in := &problem.Instance{}
		for j := range 11 {
			job := problem.Job{Length: problem.Time(1 + random.IntN(200)), Alpha: problem.Weight(1 + random.IntN(160)), Beta: problem.Weight(1 + random.IntN(160))}
			if j >= k%8 {
				job.Length <<= 10 + k%3*12
			}
			in.Jobs = append(in.Jobs, job)
		}
		in.DueDate = in.TotalLength() * problem.Time(10+random.IntN(35)) / 100
		for _, method := range strategies {
			result, err := solver.Solve(t.Context(), in, solver.Options{Method: method, Threads: 1, WorkLimit: 3e7})
			if err != nil || result.Status != solver.Optimal {
				t.Fatalf("%v on %+v: got %+v, %v", method, in, result, err)
			}
		}
	}
}
