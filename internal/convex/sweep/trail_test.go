package sweep

import (
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
)

// With α = β = 1 and room for all, the k-th longest job counts ⌊k/2⌋ times. So the optimum is known for lists whose
// trails fill many times over, with counts of several widths.
func TestLongTrailsLeadBackToTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for range 20 {
		in := &problem.Instance{}
		var optimum problem.Cost
		for length := problem.Time(150); length > 0; length-- {
			for range 1 + random.IntN(1<<random.IntN(5)) {
				in.Jobs = append(in.Jobs, problem.Job{Length: length, Alpha: 1, Beta: 1})
				optimum += problem.Cost(length) * problem.Cost(len(in.Jobs)/2)
			}
		}
		catalog := kinds.New(in)
		c := cases.Root(catalog, catalog.TotalLength, catalog.Greedy(catalog.TotalLength))
		var tangent cases.Tangent
		tangent.Touch(c, new(cases.Relaxer).Relax(c, 0.05, always), catalog.TotalWeight)
		var sweeper Sweeper
		result := sweeper.Run(c, &tangent, optimum, Budget{Memory: 1 << 30, Proceed: always}, 0)
		if result.Choice == nil || sweeper.history.size == 0 {
			t.Fatalf("got %+v, with %d trails saved", result, sweeper.history.size)
		}
		if cost, _ := c.Price(result.Choice); cost != optimum {
			t.Fatalf("the choice costs %d, not %d", cost, optimum)
		}
	}
}
