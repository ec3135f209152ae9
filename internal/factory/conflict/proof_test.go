package conflict_test

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/conflict"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

func TestAConflictHasAProof(t *testing.T) {
	kinds := map[string]int{}
	for seed := range uint64(2500) {
		f := testinstance.DrawFactory(seed, 8)
		finder := conflict.NewFinder(f, 1<<24, meter.Endless())
		jobs := finder.Find()
		if jobs == nil {
			continue
		}
		proof := finder.Prove(jobs)
		if proof == nil {
			kinds["none"]++
			continue
		}
		var steps strings.Builder
		if _, err := proof.WriteTo(&steps); err != nil {
			t.Fatal(err)
		}
		text := proptest.Claim(f, problem.CostLimit) + steps.String() + "end\n"
		if _, err := proptest.Proved(f, text); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		kind := strings.Fields(steps.String())[0]
		if kinds[kind]++; kinds[kind] <= 60 {
			if _, err := proptest.Forge(text, problem.CostLimit, proptest.Neighbours(f)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
	// A conflict that only the whole factory shows has no proof here. The exact method gives one.
	if t.Log(kinds); kinds["load"] < 50 || kinds["conflict"] < 20 || kinds["none"] > kinds["conflict"]/2 {
		t.Error("too few proofs")
	}
}
