package linear_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
	"github.com/cddsolve/cddsolve/fuzz"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestEverySafeBoundOfASearchHoldsExactly(t *testing.T) {
	proptest.OnEachEngine(t, func(t *testing.T, engine formulations.Engine, share func(int) int) {
		seen := proptest.Census{}
		proptest.ForAll(t, share(160), proptest.Reduced(fuzz.Ranges{MaxJobs: 6, MaxLength: 1 << 22, MaxWeight: 1 << 20}), func(in *problem.Instance, random *rand.Rand) error {
			all := everyFormulation()
			f, audited := all[random.IntN(len(all))], &lptest.AuditedEngine{Seen: seen}
			m := f.build(proptest.Fitted(in, f.model))
			bound, err := searchModel(m, func(columns []lp.Column, memory plugin.Bytes) (_ lp.Engine, err error) {
				audited.Engine, err = opener(engine)(columns, memory)
				audited.Columns = slices.Clone(columns)
				return audited, err
			})
			if optimum := proptest.BruteForce(m.Instance); bound > optimum {
				err = fmt.Errorf("the search proves %d, and the optimum is %d", bound, optimum)
			}
			if err = cmp.Or(audited.Fault, err); err != nil {
				return fmt.Errorf("%v: %w", f, err)
			}
			return nil
		})
		seen.Require(t, proptest.Census{"bounds": share(800), "raised bounds of binaries": share(800)})
	})
}
