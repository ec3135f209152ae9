package branch_test

import (
	"strings"
	"testing"

	method "github.com/cddsolve/cddsolve/dp/branch"
	"github.com/cddsolve/cddsolve/internal/factory/branch"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// certify sees that the search's proof holds, and that it proves nothing above a plan.
func certify(t *testing.T, name string, f *problem.Factory, options solver.Options) (solver.FactoryResult, string) {
	t.Helper()
	options.Method = method.Method{}
	result, text, err := proptest.CertifyFactory(f, options)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if proved, err := proptest.Proved(f, text); err != nil || proved != result.Bound {
		t.Fatalf("%s: the certificate proves %d, not %d: %v\n%.3000s", name, proved, result.Bound, err, text)
	}
	if !result.HasPlan() {
		return result, text
	}
	if _, err := proptest.Proved(f, proptest.Claim(f, result.Objective+1)+proptest.StepsOf(text)); err == nil {
		t.Fatalf("%s: the proof passes for more than a plan costs\n%.3000s", name, text)
	}
	return result, text
}

func TestTheCheckerFollowsEveryEffort(t *testing.T) {
	words := map[string]int{}
	branch.WithEachEffort(func(name string) {
		for seed := range *branch.Seeds {
			f := testinstance.DrawFactory(seed, 7)
			if fine := branch.Scaled(f, [...]problem.Time{1, 1, 61, 1 << 47}[seed%4]); fine.Validate() == nil {
				f = fine
			}
			if f.Rules() == 0 {
				continue
			}
			_, text := certify(t, name, f, solver.Options{ColdStart: true, WorkLimit: 3e6})
			for line := range strings.Lines(text) {
				word, _, _ := strings.Cut(line, " ")
				words[word]++
			}
		}
	})
	for _, word := range []string{"keep", "like", "prices", "tolls", "flows", "until", "from"} {
		if t.Logf("%s: %d", word, words[word]); words[word] == 0 {
			t.Errorf("no proof has the step %s", word)
		}
	}
}

func TestAProofPassesForNoCheaperNeighbour(t *testing.T) {
	refused := 0
	for seed := range *branch.Seeds / 4 {
		f := testinstance.DrawFactory(1<<33+seed, 5)
		if f.Rules() == 0 {
			continue
		}
		others := proptest.Neighbours(f)
		branch.WithEachEffort(func(name string) {
			result, text := certify(t, name, f, solver.Options{ColdStart: true, WorkLimit: 1e7})
			count, err := proptest.Forge(text, result.Bound, others)
			if refused += count; err != nil {
				t.Fatalf("seed %d, %s: %v", seed, name, err)
			}
		})
	}
	if t.Logf("%d refusals", refused); refused < 1000 {
		t.Error("too few forgeries were put to the test")
	}
}

func TestAStoppedSearchCertifiesItsBound(t *testing.T) {
	gaps := 0
	for _, family := range []generate.Family{"line", "moulder", "kitchen", "replan", "jobshop", "flowshop", "works+early"} {
		f, err := family.Factory(18, 1)
		if err != nil {
			t.Fatal(err)
		}
		for work := plugin.Work(1e6); work < 1e8; work *= 3 {
			result, _ := certify(t, string(family), f, solver.Options{WorkLimit: work})
			if result.Status == solver.Optimal {
				break
			} else if result.Bound > 0 {
				gaps++
			}
		}
	}
	if gaps < 5 {
		t.Errorf("only %d searches stopped with a bound", gaps)
	}
}
