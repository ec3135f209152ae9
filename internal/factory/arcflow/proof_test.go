package arcflow_test

import (
	"fmt"
	"strings"
	"testing"

	method "github.com/cddsolve/cddsolve/dp/arcflow"
	"github.com/cddsolve/cddsolve/internal/factory/arcflow"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// certify counts the kinds of step in a certificate that holds.
func certify(t *testing.T, name string, f *problem.Factory, options solver.Options, seen proptest.Census) (solver.FactoryResult, string) {
	t.Helper()
	options.Method = method.Method{}
	result, text, err := proptest.CertifyFactory(f, options)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if proved, err := proptest.Proved(f, text); err != nil || proved != result.Bound {
		t.Fatalf("%s: the certificate proves %d, not %d: %v\n%.2000s", name, proved, result.Bound, err, text)
	}
	for _, step := range []string{"network", "capacity", "cut", "waits "} {
		if strings.Contains(text, "\n"+step) {
			seen[strings.TrimSpace(step)]++
		}
	}
	seen[string(result.Status)]++
	if result.Uncertified > result.Bound {
		seen["higher bounds without a certificate"]++
	}
	return result, text
}

func require(t *testing.T, seen, least proptest.Census) {
	t.Helper()
	for what, count := range least {
		if t.Logf("%s: %d", what, seen[what]); seen[what] < count {
			t.Errorf("want at least %d", count)
		}
	}
}

func TestTheRootsBoundsAreCertified(t *testing.T) {
	seen := proptest.Census{}
	for seed := range *arcflow.Seeds {
		f := testinstance.DrawFactory(seed, 7)
		if f.Rules() == 0 {
			continue
		}
		arcflow.WithCapacity(int(seed%2)*24, func() {
			result, text := certify(t, fmt.Sprint("seed ", seed), f, solver.Options{ColdStart: true, WorkLimit: 1e7}, seen)
			if seed%5 == 0 {
				if _, err := proptest.Forge(text, result.Bound, proptest.Neighbours(f)); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		})
	}
	require(t, seen, proptest.Census{"network": 30, "capacity": 30, "cut": 3, "waits": 3, "optimal": 100, "infeasible": 20, "higher bounds without a certificate": 1})
}

func TestCoarseGridsAreCertified(t *testing.T) {
	seen := proptest.Census{}
	for _, family := range []generate.Family{"line", "moulder", "kitchen", "replan", "jobshop", "flowshop", "works"} {
		for jobs, memory := range map[int]plugin.Bytes{20: 1 << 21, 70: 1 << 26} {
			f, err := family.Factory(jobs, 1)
			if err != nil {
				t.Fatal(err)
			}
			certify(t, string(family), f, solver.Options{WorkLimit: 5e7, MemoryLimit: memory}, seen)
		}
	}
	require(t, seen, proptest.Census{"network": 5, "capacity": 1, "cut": 2, "feasible": 5})
}
