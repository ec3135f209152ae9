package factories_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/internal/testkit/fields"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/samples"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// certify returns a result and its certificate, which must prove just its bound.
func certify(t *testing.T, name string, f *problem.Factory, options solver.Options) (solver.FactoryResult, string) {
	t.Helper()
	result, text, err := proptest.CertifyFactory(f, options)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if proved, err := proptest.Proved(f, text); err != nil || proved != result.Bound {
		t.Fatalf("%s: the certificate proves %d, not %d: %v\n%.2000s", name, proved, result.Bound, err, text)
	}
	return result, text
}

func TestEverySmallSampleIsCertified(t *testing.T) {
	for _, sample := range samples.Factories(t, "small") {
		result, _ := certify(t, sample.Name, sample.Factory, solver.Options{})
		if result.StopReason != solver.Proved || result.HasPlan() != sample.Feasible || sample.Feasible && result.Bound != sample.Best {
			t.Errorf("%s: %s with the bound %d", sample.Name, result.Status, result.Bound)
		}
	}
}

func TestTheShopWithoutTheRulesIsCertified(t *testing.T) {
	proofs := 0
	for seed := range uint64(150) {
		f := testinstance.DrawFactory(seed, 5)
		result, text := certify(t, fmt.Sprint("seed ", seed), f, solver.Options{Relax: true, ColdStart: true})
		if !strings.HasPrefix(proptest.StepsOf(text), "shop\n") {
			continue
		}
		proofs++
		if _, err := proptest.Forge(text, result.Bound, proptest.Neighbours(f)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if proofs < 50 {
		t.Errorf("only %d proofs", proofs)
	}
}

func TestTheDigestCoversEveryFieldButNames(t *testing.T) {
	example := func(terms ...problem.Terms) func() *sketch.Factory {
		return func() *sketch.Factory {
			shop := &problem.Shop{
				Jobs: []problem.Job{{Length: 3, Alpha: 2, Beta: 5}, {Length: 4, Alpha: 3, Beta: 2}, {Length: 1}}, Terms: terms,
				Due: problem.Window{From: 4, To: 6}, Machines: 2, Breaks: []problem.Break{{From: 7, To: 9}},
			}
			return &sketch.Factory{
				Shop: sketch.CloneShop(shop), Pauses: []problem.Break{{From: 1, To: 3}}, Mounted: []problem.Family{"A", "B"}, MoveCost: 1, SwitchCost: 2,
				Changeovers: []problem.Changeover{{From: "A", To: "B", Time: 1, Cost: 1}},
				Rules: []sketch.JobRules{{Pin: new(problem.Time(0))}, {Previous: &problem.Placement{Start: 2}}, {
					Family: "A", After: []problem.Predecessor{{Job: 0, Wait: 1}}, Deadline: new(problem.Time(40)),
				}},
			}
		}
	}
	// The checker must agree with the solver's digest.
	digest := func(s *sketch.Factory) string {
		_, text := certify(t, "an example", s.Build(), solver.Options{WorkLimit: 1})
		return strings.Split(text, "\n")[1]
	}
	ignored := fields.Ignored(func(original, changed *sketch.Factory) bool {
		return changed.Machines >= 2 && changed.Build().Validate() == nil && digest(original) != digest(changed)
	}, example(), example(problem.Terms{Due: &problem.Window{From: 3, To: 5}, Lengths: []problem.Time{2, 4}}, problem.Terms{}, problem.Terms{}))
	if !slices.Equal(ignored, []string{"Shop.Jobs.Name", "Shop.MachineNames"}) {
		t.Errorf("the digest ignores %q", ignored)
	}
}
