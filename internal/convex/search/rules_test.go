package search_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/convex"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

func TestRuleSortingBoundsConstantWeights(t *testing.T) {
	instances := proptest.Adapted(fuzz.Ranges{MaxJobs: 10}, func(in *problem.Instance) {
		alpha, beta := in.Jobs[0].Alpha, in.Jobs[0].Beta
		for _, job := range in.Jobs {
			alpha, beta = min(alpha, job.Alpha), min(beta, cmp.Or(job.Beta, beta))
		}
		for j := range in.Jobs {
			if job := &in.Jobs[j]; job.Beta > 0 { // the rule must see past the others
				job.Alpha, job.Beta = alpha, beta
			}
		}
	})
	seen := proptest.Census{}
	proptest.ForAll(t, 1500, instances, func(in *problem.Instance, _ *rand.Rand) error {
		result, text, err := proptest.Certify(in, solver.Options{Method: convex.Method{}, ColdStart: true})
		if optimum := proptest.BruteForce(in); err != nil || result.Bound != optimum || result.Objective != optimum {
			return errors.Join(fmt.Errorf("got %+v; the optimum is %d", result, optimum), err)
		}
		seen.Count("proofs by sorting alone", strings.Contains(text, "\npositions 0\n"))
		seen.Count("proofs by sorting at a price", strings.Contains(text, "\npositions ") && !strings.Contains(text, "\npositions 0\n"))
		return proptest.CheckCertificate(in, text, result.Bound)
	})
	seen.Require(t, proptest.Census{"proofs by sorting alone": 200, "proofs by sorting at a price": 150})
}
