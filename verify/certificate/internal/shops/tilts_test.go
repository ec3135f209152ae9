package shops_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// A check looks at the time for each state, so the looks count its work. Tilts help only if the checker reads their moves
// and numbers its nodes as the solver does. It writes them only for long sweeps, which few shops of this size need.
func TestTheSolversTiltsShortenTheCheck(t *testing.T) {
	shop := must(generate.Family("m10").Shop(120, 2))(t)
	result, text, err := certify(shop, solver.Options{WorkLimit: 5e8})
	if err != nil {
		t.Fatal(err)
	}
	looks := func(steps []string) int {
		ctx := &countdown{t.Context(), 1 << 30}
		must(certificate.CheckShop(ctx, shop, strings.NewReader(claim(shop, result.Bound, steps...)), int64(solver.DefaultMemoryLimit)))(t)
		return 1<<30 - ctx.left
	}
	steps := stepsOf(text)
	tilted := looks(steps)
	plain := looks(slices.DeleteFunc(steps, func(step string) bool { return strings.HasPrefix(step, "tilt") }))
	if t.Logf("%d looks with tilts, and %d without", tilted, plain); 3*tilted > 2*plain {
		t.Error("the tilts save less than a third")
	}
}
