package certificate_test

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cddsolve/cddsolve/dp"
	"github.com/cddsolve/cddsolve/internal/convex/proof"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// stepsOf strips a certificate of its four opening lines and its last.
func stepsOf(text string) string {
	return strings.TrimSuffix(strings.SplitAfterN(text, "\n", 5)[4], "end\n")
}

// claim puts steps into a true frame for the instance, which a fuzzer would never find by itself.
func claim(in *problem.Instance, bound problem.Cost, steps string) string {
	var text strings.Builder
	if err := proof.Write(&text, in, bound, strings.NewReader(steps)); err != nil {
		panic(err)
	}
	return text.String()
}

// FuzzCertificate gives the checker any text as a whole certificate, and as the steps for one more than the optimum.
// The seeds are true proofs of the optimum, so they fail by the least amount possible.
func FuzzCertificate(f *testing.F) {
	const maxJobs = 7
	plainSweep := regexp.MustCompile(`(?m)^(sweep .*) 0$`) // the solver gives no sweep this small a cost-to-go
	for _, data := range proptest.SeedInstances() {
		for _, method := range []plugin.Method{nil, dp.Method{}} {
			_, text, err := proptest.Certify(proptest.InstanceOf(data, maxJobs), solver.Options{Method: method})
			if err != nil {
				f.Fatal(err)
			}
			f.Add(data, proptest.Pick(method == nil && len(data) > 30, text, stepsOf(text)))
			if withTables := plainSweep.ReplaceAllString(stepsOf(text), "$1 8"); withTables != stepsOf(text) {
				f.Add(data, withTables)
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, text string) {
		in := proptest.InstanceOf(data, maxJobs)
		optimum := proptest.BruteForce(in)
		// A forged sweep may be slow without being wrong.
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		for _, text := range []string{text, claim(in, optimum+1, text)} {
			bound, err := certificate.Check(ctx, in, strings.NewReader(text))
			if _, named := errors.AsType[*certificate.StepError](err); err != nil && !named && ctx.Err() == nil {
				t.Fatalf("the refusal names no step: %v", err)
			}
			if bound > optimum {
				t.Fatalf("accepted %d for %+v, whose optimum is %d, with\n%s", bound, *in, optimum, text)
			}
		}
	})
}
